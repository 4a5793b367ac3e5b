//! Files and their formats: from a path or a pipe to text, or to a matrix.

#[cfg(feature = "archives")]
pub mod archive;
pub mod encoding;
pub mod folder;
pub mod npy;
#[cfg(feature = "parquet")]
pub mod parquet;
pub mod signature;
pub mod source;
#[cfg(feature = "workbooks")]
pub mod workbook;
