//! The one error of the reader.

use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

/// Why a file was refused: one line that names the file, the place in it and the way out.
#[derive(Debug, Clone)]
pub struct Error(String);

impl Error {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    /// Says where the error happened, from the inside out: `place: message`.
    pub(super) fn at(self, place: impl fmt::Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self(format!("cannot be read: {error}"))
    }
}

/// Returns early with a formatted [`Error`].
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::table::Error::new(format!($($message)*)))
    };
}
pub(super) use bail;

/// Text from a file, made fit for a message: quoted, on one line, and short.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut characters = text.trim().chars().map(printable);
    let shown: String = characters.by_ref().take(LONGEST).collect();
    format!("\"{shown}{}\"", if characters.next().is_some() { "…" } else { "" })
}

/// The first few of `items`, and how many are left out.
pub fn some_of(items: &[impl AsRef<str>]) -> String {
    const MOST: usize = 5;
    let shown: Vec<_> = items.iter().take(MOST).map(|item| quoted(item.as_ref())).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A count with its noun: "1 row", "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
