//! From the libraries' errors to exceptions.

use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use starr_driver::Error;
use starr_io::mandate::{self, ErrorKind};
use starr_io::{Labels as _, table};

use crate::labels::Labels;

pyo3::create_exception!(
    starr_cvar._native,
    NotFinite,
    PyValueError,
    "The row, column and value of a return that is not finite, for Python to put labels on."
);

pub fn to_exception(error: Error) -> PyErr {
    match error {
        Error::NotFinite { row, column, value, .. } => NotFinite::new_err((row, column, value)),
        other => PyValueError::new_err(other.to_string()),
    }
}

/// The same with the assets' names, which the problem may have been given without.
pub fn worded_exception(error: Error, labels: &Labels) -> PyErr {
    match error {
        Error::Invalid { .. } => PyValueError::new_err(error.describe(labels)),
        other => to_exception(other),
    }
}

/// A file that cannot be read is an `OSError`, and all else a `ValueError`.
pub fn mandate_exception(error: mandate::Error, labels: &Labels) -> PyErr {
    if let Err(raised) = labels.check() {
        return raised;
    }
    match error.kind() {
        ErrorKind::Unreadable(table::ErrorKind::Io(kind)) => {
            io::Error::new(kind, error.to_string()).into()
        }
        ErrorKind::UnknownAsset if labels.are_given().is_ok_and(|given| !given) => {
            let count = labels.assets().len();
            let last = count - 1;
            let hint = format!("an array's assets are 0 to {last}, or 'A1' to 'A{count}'");
            PyValueError::new_err(format!("{error} ({hint})"))
        }
        _ => PyValueError::new_err(error.to_string()),
    }
}
