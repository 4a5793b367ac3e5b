//! Looks up names as people type them: exactly, or else regardless of letter case and spacing.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::fmt;

use unicode_normalization::UnicodeNormalization;

use crate::message::{quoted, some_of};

/// A name is suggested if at least this share of it needs no edit.
const LEAST_LIKENESS: f64 = 0.5;

/// An index of names. Building it is linear in their number, and each lookup that succeeds is constant.
///
/// ```
/// let assets = ["Food", "Oil"].map(String::from);
/// let names = starr_io::names::Names::new(&assets);
/// assert_eq!(names.find(" oil"), Ok(1));
/// assert!(names.find("Fod").unwrap_err().to_string().contains("did you mean \"Food\""));
/// ```
#[derive(Debug)]
pub struct Names<'a> {
    names: &'a [String],
    exact: HashMap<&'a str, usize>,
    /// The names under each folded spelling. Built at the first inexact lookup.
    loose: OnceCell<HashMap<String, Vec<usize>>>,
}

impl<'a> Names<'a> {
    /// Indexes `names`. Of equal names, the first is found.
    pub fn new(names: &'a [String]) -> Self {
        let exact = names.iter().enumerate().rev().map(|(index, name)| (name.as_str(), index));
        Self { names, exact: exact.collect(), loose: OnceCell::new() }
    }

    /// The place of `wanted`, or of the only name that differs from it in case or spacing alone.
    pub fn get(&self, wanted: &str) -> Option<usize> {
        self.exact.get(wanted).copied().or_else(|| match self.alike(wanted) {
            &[only] => Some(only),
            _ => None,
        })
    }

    /// As [`get`](Self::get), with an error that suggests the nearest name.
    pub fn find(&self, wanted: &str) -> Result<usize, NameError> {
        if let Some(index) = self.get(wanted) {
            return Ok(index);
        }
        let name = |index: usize| self.names[index].clone();
        Err(match *self.alike(wanted) {
            [first, second, ..] => {
                NameError::Ambiguous { wanted: wanted.into(), names: [name(first), name(second)] }
            }
            _ => NameError::Unknown {
                wanted: wanted.into(),
                nearest: nearest(wanted, self.names.iter().map(String::as_str)).map(String::from),
                examples: some_of(self.names),
            },
        })
    }

    fn alike(&self, wanted: &str) -> &[usize] {
        let loose = self.loose.get_or_init(|| {
            let mut loose = HashMap::<_, Vec<_>>::new();
            for (index, name) in self.names.iter().enumerate() {
                loose.entry(folded(name)).or_default().push(index);
            }
            loose
        });
        loose.get(&folded(wanted)).map_or(&[], Vec::as_slice)
    }
}

/// Why a name was not found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameError {
    /// No name matches.
    #[non_exhaustive]
    Unknown {
        /// The name as given.
        wanted: String,
        /// The most similar name, if any is similar.
        nearest: Option<String>,
        /// The first few names, in words.
        examples: String,
    },
    /// Several names match loosely, and none exactly.
    #[non_exhaustive]
    Ambiguous {
        /// The name as given.
        wanted: String,
        /// The first two that match.
        names: [String; 2],
    },
}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Unknown { wanted, .. } | Self::Ambiguous { wanted, .. }) = self;
        write!(f, "{} ", quoted(wanted))?;
        match self {
            Self::Ambiguous { names: [first, second], .. } => {
                write!(f, "could be {} or {}; spell it exactly", quoted(first), quoted(second))
            }
            Self::Unknown { nearest: Some(nearest), .. } => {
                write!(f, "is not found; did you mean {}?", quoted(nearest))
            }
            Self::Unknown { examples, .. } if examples.is_empty() => write!(f, "is not found"),
            Self::Unknown { examples, .. } => write!(f, "is not found; the names are {examples}"),
        }
    }
}

impl std::error::Error for NameError {}

/// The first of the `candidates` that are most like `wanted`, unless even that one is unlike it.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = folded(wanted);
    let mut best = None;
    for candidate in candidates {
        let likeness = likeness(&wanted, &folded(candidate));
        if likeness >= LEAST_LIKENESS && best.is_none_or(|(most, _)| likeness > most) {
            best = Some((likeness, candidate));
        }
    }
    best.map(|(_, candidate)| candidate)
}

/// A name without what people do not see or mean: case, spacing, width, and how accents are stored.
pub fn folded(name: &str) -> String {
    let composed: String = name.nfkc().collect();
    composed.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// The name of an asset that has none: `A1` for index 0.
pub fn default_name(index: usize) -> String {
    format!("A{}", index + 1)
}

/// From 0 to 1. Only the starts are compared, since the cost is the product of the lengths.
fn likeness(wanted: &str, candidate: &str) -> f64 {
    let start = |text: &str| text.chars().take(64).collect::<String>();
    let by_edits = strsim::normalized_damerau_levenshtein(&start(wanted), &start(candidate));
    let is_part = wanted.len() >= 3 && candidate.contains(wanted);
    if is_part { by_edits.max(LEAST_LIKENESS) } else { by_edits }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_name_wins_and_a_loose_one_must_be_unique() {
        let names = ["abc", "ABC", "Oil"].map(String::from);
        let names = Names::new(&names);
        assert_eq!((names.find("ABC"), names.find(" oil ")), (Ok(1), Ok(2)));
        let message = |wanted| names.find(wanted).unwrap_err().to_string();
        assert_eq!(message("Abc"), r#""Abc" could be "abc" or "ABC"; spell it exactly"#);
        assert_eq!(message("zzzz"), r#""zzzz" is not found; the names are "abc", "ABC", "Oil""#);
    }

    #[test]
    fn many_names_are_found_in_another_case() {
        let names: Vec<String> = (0..20_000).map(default_name).collect();
        let index = Names::new(&names);
        for (place, name) in names.iter().enumerate() {
            assert_eq!(index.find(&name.to_lowercase()), Ok(place));
        }
    }
}
