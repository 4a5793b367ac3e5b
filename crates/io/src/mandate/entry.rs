//! A value that knows its own name, so that a complaint about it can give that.

use std::fmt::Display;

use super::error::{Error, ErrorKind, Result};
use super::value::{Shape, Value};
use crate::message::{counted, printable, quoted};

/// The most of a value that a message shows.
pub const SHOWN_CHARACTERS: usize = 80;

/// What the two numbers of a pair are.
#[derive(Clone, Copy)]
pub struct Sides {
    /// As an error asks for them.
    pub wanted: &'static str,
    /// What nothing stands for on each side.
    pub lifted: [f64; 2],
    /// Whether one number will do for both.
    pub may_be_one: bool,
}

#[derive(Clone)]
pub struct Entry<'a> {
    /// The whole name, such as `bounds.Food`.
    pub name: String,
    pub value: &'a Value,
}

impl<'a> Entry<'a> {
    pub fn new(name: impl Into<String>, value: &'a Value) -> Self {
        Self { name: name.into(), value }
    }

    /// The entry for one of its own keys.
    pub fn child(&self, key: &str, value: &'a Value) -> Self {
        Self::new(format!("{}.{key}", self.name), value)
    }

    pub fn error(&self, kind: ErrorKind, complaint: impl Display) -> Error {
        Error::new(kind, self.value.line, format_args!("{}: {complaint}", printable(&self.name)))
    }

    pub fn expected(&self, wanted: &str) -> Error {
        let Value { shape, text, .. } = self.value;
        let found = match shape {
            Shape::Table(_) | Shape::Series(_) => "a table".to_owned(),
            Shape::List(items) if text.is_empty() => {
                format!("a list of {}", counted(items.len(), "item"))
            }
            Shape::Text => quoted(text),
            Shape::Number(number) if text.is_empty() => number.to_string().to_lowercase(),
            _ => printable(text).chars().take(SHOWN_CHARACTERS).collect(),
        };
        self.error(ErrorKind::Malformed, format_args!("expected {wanted}, found {found}"))
    }

    pub fn is_nothing(&self) -> bool {
        self.value.shape == Shape::Nothing
    }

    pub fn number(&self) -> Result<f64> {
        match self.value.shape {
            Shape::Number(number) if !number.is_nan() => Ok(number),
            Shape::Text => Err(self.expected("a number without quotes, such as 0.05")),
            _ => Err(self.expected("a number")),
        }
    }

    /// A number, or `default` for nothing.
    pub fn number_or(&self, default: f64) -> Result<f64> {
        if self.is_nothing() { Ok(default) } else { self.number() }
    }

    /// A whole number that is not negative, or `None` for infinity, which lifts a limit.
    pub fn count(&self) -> Result<Option<usize>> {
        match self.value.shape {
            Shape::Number(f64::INFINITY) => Ok(None),
            Shape::Number(count) if count >= 0.0 && count.fract() == 0.0 => {
                Ok(Some(count as usize))
            }
            _ => Err(self.expected("a whole number that is not negative, such as 10")),
        }
    }

    /// Two numbers.
    pub fn pair(&self, sides: Sides) -> Result<[f64; 2]> {
        let side = |value, lifted| Self::new(&self.name, value).number_or(lifted);
        match &self.value.shape {
            Shape::List(items) if items.len() == 2 => {
                Ok([side(&items[0], sides.lifted[0])?, side(&items[1], sides.lifted[1])?])
            }
            Shape::Number(_) | Shape::Text if sides.may_be_one => Ok([self.number()?; 2]),
            _ => Err(self.expected(sides.wanted)),
        }
    }

    /// A name. Digits need no quotes, since many exchanges number their shares.
    pub fn word(&self) -> Result<&'a str> {
        match self.value.shape {
            Shape::Text | Shape::Number(_) | Shape::Other => Ok(&self.value.text),
            _ => Err(self.expected("a name in quotes")),
        }
    }
}
