//! What a front end was given for a key, before anything is known about the key.

/// A value from a file, a flag or a keyword.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// What sort of value it is, and what it holds.
    pub shape: Shape,
    /// The value as it was written, without any quotes: the name if it stands for one, and what an
    /// error shows of it. It may be left empty for a number or a list.
    pub text: String,
    /// The asset that it stands for, if the front end has labels that are not text and knows it.
    pub asset: Option<usize>,
    /// Its line, from 1, if it comes from a file.
    pub line: Option<usize>,
}

/// The sorts of [`Value`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Python's `None`, which lifts a bound.
    Nothing,
    /// A number.
    Number(f64),
    /// A string.
    Text,
    /// Items in an order.
    List(Vec<Value>),
    /// Items whose order means nothing. It serves only as a group of assets.
    Set(Vec<Value>),
    /// Keys with their values.
    Table(Vec<(Value, Value)>),
    /// Labels with their values: a table, whose values also serve as a group of assets.
    Series(Vec<(Value, Value)>),
    /// Anything else, such as a date or a truth value.
    Other,
}

impl Value {
    /// A value that is not from a file.
    pub fn new(shape: Shape, text: impl Into<String>) -> Self {
        Self { shape, text: text.into(), asset: None, line: None }
    }

    /// A number that is not from a file.
    pub fn number(number: f64) -> Self {
        Self::new(Shape::Number(number), "")
    }

    /// Its keys and their values, if it has any.
    pub(super) fn pairs(&self) -> Option<&[(Value, Value)]> {
        match &self.shape {
            Shape::Table(pairs) | Shape::Series(pairs) => Some(pairs),
            _ => None,
        }
    }
}
