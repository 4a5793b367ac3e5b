//! Bad input. What a solve finds, an infeasible mandate included, is a status and not an error.

use std::fmt;

/// Why a problem was refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The table is empty or ragged, or a list does not match it.
    #[non_exhaustive]
    Shape {
        /// What does not fit.
        reason: String,
    },
    /// A return is NaN or infinite.
    #[non_exhaustive]
    NotFinite {
        /// Its scenario, from 0.
        row: usize,
        /// Its asset, from 0.
        column: usize,
        /// The return.
        value: f64,
    },
    /// A setting is out of range.
    #[non_exhaustive]
    Invalid {
        /// The setting, spelt as in a mandate file: `beta`, `max_weight`, `bounds.Food`.
        name: String,
        /// What is wrong with it, as the rest of a sentence that starts with the name.
        reason: String,
        /// The setting again, in its parts.
        setting: Box<Setting>,
    },
}

/// The setting that an [`Error::Invalid`] is about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    /// Its key, such as `beta` or `bounds`.
    pub key: String,
    /// The name of the limit, if the key lists several.
    pub limit: Option<String>,
    /// The asset, if the key has an entry for each.
    pub asset: Option<usize>,
    /// Another setting that this one contradicts.
    pub contradicts: Option<&'static str>,
    /// The reason, before and after the name of that other setting.
    reason: [String; 2],
}

/// How a front end spells things, so that it can put a message in its user's own words.
#[doc(hidden)]
pub trait Wording {
    /// A setting, by its key. A command line might turn `max_weight` into `--max-weight`.
    fn setting(&self, key: &str) -> String {
        key.to_owned()
    }

    /// An asset, by its column.
    fn asset(&self, index: usize) -> String;
}

/// Keys as they are, and assets as `A1`, `A2` and so on.
impl Wording for () {
    fn asset(&self, index: usize) -> String {
        format!("A{}", index.saturating_add(1))
    }
}

impl Setting {
    pub(crate) fn new(key: impl Into<String>) -> Self {
        let reason = Default::default();
        Self { key: key.into(), limit: None, asset: None, contradicts: None, reason }
    }

    pub(crate) fn of_limit(self, name: &str) -> Self {
        Self { limit: Some(name.to_owned()), ..self }
    }

    pub(crate) fn of_asset(self, asset: usize) -> Self {
        Self { asset: Some(asset), ..self }
    }

    /// The error that says `reason` of this setting.
    pub(crate) fn refuse(self, reason: impl Into<String>, wording: &dyn Wording) -> Error {
        Self { reason: [reason.into(), String::new()], ..self }.into_error(wording)
    }

    /// The error whose reason names the `other` setting between two stretches of text.
    pub(crate) fn contradict(self, before: &str, other: &'static str, after: &str) -> Error {
        let reason = [before.to_owned(), after.to_owned()];
        Self { contradicts: Some(other), reason, ..self }.into_error(&())
    }

    fn into_error(self, wording: &dyn Wording) -> Error {
        let name = self.name(wording);
        let reason = self.reason(wording);
        Error::Invalid { name, reason, setting: Box::new(self) }
    }

    fn name(&self, wording: &dyn Wording) -> String {
        let mut parts = vec![wording.setting(&self.key)];
        parts.extend(self.limit.clone());
        parts.extend(self.asset.map(|asset| wording.asset(asset)));
        parts.join(".")
    }

    fn reason(&self, wording: &dyn Wording) -> String {
        let other = self.contradicts.map(|key| wording.setting(key));
        self.reason.join(&other.unwrap_or_default())
    }
}

impl Error {
    /// An [`Error::Invalid`].
    pub fn invalid(name: impl Into<String>, reason: impl Into<String>) -> Self {
        Setting::new(name).refuse(reason, &())
    }

    /// The message, with settings and assets spelt as `wording` has them.
    #[doc(hidden)]
    pub fn describe(&self, wording: &dyn Wording) -> String {
        match self {
            Self::Invalid { setting, .. } => {
                format!("{} {}", setting.name(wording), setting.reason(wording))
            }
            _ => self.to_string(),
        }
    }

    pub(crate) fn check_length(
        name: &str,
        given: usize,
        wanted: usize,
        of: &str,
    ) -> Result<(), Self> {
        if given == wanted {
            return Ok(());
        }
        Err(Self::Shape { reason: format!("there are {given} {name} for {wanted} {of}") })
    }
}

impl From<starr_simplex::Error> for Error {
    fn from(error: starr_simplex::Error) -> Self {
        match error {
            starr_simplex::Error::Shape(reason) => Self::Shape { reason },
            starr_simplex::Error::NotFinite { row, column, value } => {
                Self::NotFinite { row, column, value }
            }
            other => Self::invalid("the problem", format!("is beyond floating point: {other}")),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shape { reason } => f.write_str(reason),
            Self::NotFinite { row, column, value } => {
                write!(f, "the return in row {row}, column {column} (counting from 0) is {value}")
            }
            Self::Invalid { name, reason, .. } => write!(f, "{name} {reason}"),
        }
    }
}

impl std::error::Error for Error {}
