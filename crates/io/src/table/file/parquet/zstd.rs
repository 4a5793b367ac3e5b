//! Unpacks pages of Zstandard. The `parquet` crate would do so with the C library, which takes longer
//! to build than the crate itself.

use std::fmt::Display;
use std::io::Read;

use bytes::Bytes;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::ParquetError;
use parquet::file::serialized_reader::SerializedPageReader;
use ruzstd::decoding::StreamingDecoder;

use crate::table::limits::STREAM_BYTES;

/// Wraps a reader that has been told that the pages are not compressed.
pub struct ZstdPages(pub SerializedPageReader<Bytes>);

impl PageReader for ZstdPages {
    fn get_next_page(&mut self) -> parquet::errors::Result<Option<Page>> {
        let Some(mut page) = self.0.get_next_page()? else { return Ok(None) };
        // The levels at the start of a page of version 2 are never compressed.
        let (buffer, levels) = match &mut page {
            Page::DataPageV2 { is_compressed: false, .. } => return Ok(Some(page)),
            Page::DataPageV2 { buf, def_levels_byte_len, rep_levels_byte_len, .. } => {
                (buf, *def_levels_byte_len as usize + *rep_levels_byte_len as usize)
            }
            Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. } => (buf, 0),
        };
        let fault = |cause: &dyn Display| ParquetError::General(cause.to_string());
        let (levels, mut packed) =
            buffer.split_at_checked(levels).ok_or_else(|| fault(&"a page ends early"))?;
        let mut unpacked = levels.to_vec();
        while !packed.is_empty() {
            let frame = StreamingDecoder::new(&mut packed).map_err(|cause| fault(&cause))?;
            frame.take(STREAM_BYTES - unpacked.len() as u64).read_to_end(&mut unpacked)?;
            if unpacked.len() as u64 >= STREAM_BYTES {
                return Err(fault(&"a page is too large"));
            }
        }
        *buffer = unpacked.into();
        Ok(Some(page))
    }

    fn peek_next_page(&mut self) -> parquet::errors::Result<Option<PageMetadata>> {
        self.0.peek_next_page()
    }

    fn skip_next_page(&mut self) -> parquet::errors::Result<()> {
        self.0.skip_next_page()
    }
}

impl Iterator for ZstdPages {
    type Item = parquet::errors::Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
