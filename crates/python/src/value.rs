//! A mandate's values, from the form that `_mandate.describe` gives them.

use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyString};
use starr_io::mandate::{Shape, Value};

type Object<'py> = Bound<'py, PyAny>;

/// `described` is a float, or a tuple of its shape, its contents, its text and its asset.
pub fn value(described: &Object) -> PyResult<Value> {
    if let Ok(number) = described.cast::<PyFloat>() {
        return Ok(Value::number(number.value()));
    }
    let (shape, contents, text, asset): (Bound<PyString>, Object, String, _) =
        described.extract()?;
    let shape = match shape.to_str()? {
        "nothing" => Shape::Nothing,
        "number" => Shape::Number(contents.extract()?),
        "text" => Shape::Text,
        "list" => Shape::List(items(&contents)?),
        "set" => Shape::Set(items(&contents)?),
        "table" => Shape::Table(pairs(&contents)?),
        "series" => Shape::Series(pairs(&contents)?),
        _ => Shape::Other,
    };
    let mut value = Value::new(shape, text);
    value.asset = asset;
    Ok(value)
}

fn items(list: &Object) -> PyResult<Vec<Value>> {
    list.try_iter()?.map(|item| value(&item?)).collect()
}

fn pairs(list: &Object) -> PyResult<Vec<(Value, Value)>> {
    let pairs: Vec<(Object, Object)> = list.extract()?;
    pairs.iter().map(|(key, item)| Ok((value(key)?, value(item)?))).collect()
}
