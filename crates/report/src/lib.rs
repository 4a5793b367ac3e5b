//! The records of [`starr_io::record`] as people and programs read them: [`text`] for a terminal,
//! a [`page`] for a browser, [`csv`] for a spreadsheet and [`json`] for a script.
//!
//! Nothing here prints or opens a file.

mod cell;
pub mod csv;
mod history;
pub mod json;
mod mandate;
pub mod page;
mod samples;
mod style;
mod tables;
pub mod text;
mod trades;

pub use cell::{number, printable};
