//! A NumPy array as scenarios.

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use starr_driver::Scenarios;

use crate::errors::to_exception;

/// Borrows an array that is contiguous in C or in Fortran order.
pub fn scenarios<'a>(returns: &'a PyReadonlyArray2<f64>) -> PyResult<Scenarios<'a>> {
    let borrow =
        if returns.is_c_contiguous() { Scenarios::from_rows } else { Scenarios::from_columns };
    borrow(returns.as_slice()?, returns.shape()[1]).map_err(to_exception)
}
