//! The basis as a Python object.

use crate::errors::to_exception;
use pyo3::prelude::*;
use pyo3::types::PyType;

/// Where a solve ended, for another to start from.
///
/// It is only a hint: a stale one costs time but cannot change an answer. It pickles, `str(basis)`
/// gives it as text, and `Basis(text)` reads that back.
#[pyclass(module = "starr_cvar", frozen, eq)]
#[derive(PartialEq)]
pub struct Basis(pub starr_driver::Basis);

#[pymethods]
impl Basis {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(to_exception)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.__str__(),))
    }
}
