//! Holdings and attributes, as Python hands them over: a path, or rows of text.

use std::path::PathBuf;

use pyo3::prelude::*;
use starr_io::message::Wording;
use starr_io::table::{Holdings, Listing, Source};

use crate::reader::to_exception;

#[derive(FromPyObject)]
pub enum Given {
    Path(PathBuf),
    Rows(Vec<Vec<String>>),
}

impl Given {
    /// Errors call rows by their `keyword`.
    pub fn listing(self, keyword: &str) -> PyResult<Listing> {
        match self {
            Self::Path(path) => Listing::read(Source::Path(&path)).map_err(to_exception),
            Self::Rows(rows) => Ok(Listing::from_rows(keyword, rows)),
        }
    }

    pub fn holdings(self, names: &[String], last_prices: &[(String, f64)]) -> PyResult<Holdings> {
        Holdings::new(&self.listing("holdings")?, names, last_prices, Wording::Keywords)
            .map_err(to_exception)
    }
}
