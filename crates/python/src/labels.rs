//! A table's labels, fetched from Python only when they are asked for. Taking them out of pandas
//! would be a third of what a call adds to a quick solve.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};

use pyo3::prelude::*;
use starr_io::RowOrder;

/// Wraps the package's `Labels`.
pub struct Labels<'py> {
    object: Bound<'py, PyAny>,
    is_for_display: bool,
    assets: usize,
    names: OnceCell<Vec<String>>,
    /// The first exception from a look-up, which has no way to return it.
    raised: Cell<Option<PyErr>>,
}

impl<'py> Labels<'py> {
    /// For records that Python will put its own labels on.
    pub fn new(object: &Bound<'py, PyAny>, assets: usize) -> Self {
        Self {
            object: object.clone(),
            is_for_display: false,
            assets,
            names: OnceCell::new(),
            raised: Cell::new(None),
        }
    }

    /// For text and pages.
    pub fn for_display(object: &Bound<'py, PyAny>, assets: usize) -> Self {
        Self { is_for_display: true, ..Self::new(object, assets) }
    }

    /// The names of the assets, if anything has needed them.
    pub fn fetched(&self) -> Option<&[String]> {
        self.names.get().map(Vec::as_slice)
    }

    /// Whether the assets have labels of their own.
    pub fn are_given(&self) -> PyResult<bool> {
        self.object.getattr("are_given")?.extract()
    }

    /// Raises what a look-up raised, if any did.
    pub fn check(&self) -> PyResult<()> {
        self.raised.take().map_or(Ok(()), Err)
    }

    fn keep_error<T>(&self, outcome: PyResult<T>) -> Option<T> {
        outcome.map_err(|error| self.raised.set(self.raised.take().or(Some(error)))).ok()
    }
}

impl starr_io::Labels for Labels<'_> {
    fn assets(&self) -> &[String] {
        self.names.get_or_init(|| {
            let names = self.object.getattr("names").and_then(|names| names.extract());
            self.keep_error(names).unwrap_or_else(|| vec![String::new(); self.assets])
        })
    }

    fn row(&self, row: usize) -> Cow<'_, str> {
        let text = self.object.call_method1("row_text", (row, self.is_for_display));
        Cow::Owned(self.keep_error(text.and_then(|text| text.extract())).unwrap_or_default())
    }

    fn rows_per_year(&self) -> Option<f64> {
        let rows = self.object.call_method0("rows_per_year").and_then(|rows| rows.extract());
        self.keep_error(rows).flatten()
    }

    fn row_order(&self) -> RowOrder {
        let rows = self.object.call_method0("rows_in_doubt").and_then(|rows| rows.extract());
        RowOrder::of(&self.keep_error::<Vec<String>>(rows).unwrap_or_default())
    }

    fn wants_packed(&self) -> bool {
        !self.is_for_display
    }
}

impl starr_driver::Wording for Labels<'_> {
    fn asset(&self, index: usize) -> String {
        starr_io::Labels::assets(self)[index].clone()
    }
}
