//! Running the executable and reading what it says.

use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// The path of a file under `fixtures/`.
pub fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn industries() -> String {
    fixture("industries12.csv")
}

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_starr"));
    command.args(args).stdin(Stdio::null());
    command
}

pub fn starr(args: &[&str]) -> Run {
    command(args).output().unwrap().into()
}

/// Runs a command on the twelve industries.
pub fn on_industries(command: &str, options: &[&str]) -> Run {
    starr(&[&[command, &industries()], options].concat())
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().expect("ended by a signal");
        Self { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Asserts exit code 0, with all of `words` on standard output.
    #[track_caller]
    pub fn prints(&self, words: &[&str]) {
        assert_eq!(self.code, 0, "{self:?}");
        for word in words {
            assert!(self.stdout.contains(word), "no {word:?} in\n{}", self.stdout);
        }
    }

    /// Asserts exit code 2, nothing on standard output, and an error that has all of `words`.
    #[track_caller]
    pub fn fails_with(&self, words: &[&str]) {
        assert_eq!((self.code, self.stdout.as_str()), (2, ""), "{self:?}");
        let (_, error) = self.stderr.split_once("error: ").unwrap_or_else(|| panic!("{self:?}"));
        for word in words {
            assert!(error.contains(word), "no {word:?} in {error:?}");
        }
    }
}

/// A folder that lasts for one test.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        std::fs::write(&path, contents).unwrap();
        path
    }
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// The sum of an object with one number for each asset.
pub fn total(by_asset: &Value) -> f64 {
    by_asset.as_object().unwrap().values().map(number).sum()
}

#[track_caller]
pub fn assert_close(found: f64, wanted: f64) {
    assert!(
        (found - wanted).abs() <= 1e-9 * wanted.abs() + 1e-12,
        "found {found}, wanted {wanted}"
    );
}
