//! A basis as text, for storing. Version 1 has these lines, with one `asset` line for each asset:
//!
//! ```text
//! starr-basis 1
//! z 0.0866
//! level B 0.052
//! rows LBBB
//! scenarios 0 ..s.T..
//! asset U 0.2 B 0.11
//! end
//! ```
//!
//! A status is `B` (basic), `L` or `U` (at a bound) or `F` (held between them); an asset has a status and
//! a value for each of its pieces. A scenario is `.` (clear of the tail), `T` (at the VaR level) or `s` (in the
//! tail), after the number of the first one.

use super::basis::{Asset, Basis};
use super::pieces::MOST_PIECES;
use crate::Error;
use starr_simplex::{Side, Status};
use std::fmt;
use std::str::FromStr;

const HEADER: &str = "starr-basis 1";
const STATUSES: [(Status, char); 4] =
    [(Status::Basic, 'B'), (Status::AtLower, 'L'), (Status::AtUpper, 'U'), (Status::Between, 'F')];
const SIDES: [(Side, char); 3] = [(Side::Clear, '.'), (Side::Tight, 'T'), (Side::Short, 's')];

fn spell<T: PartialEq>(letters: &[(T, char)], items: impl IntoIterator<Item = T>) -> String {
    items
        .into_iter()
        .filter_map(|item| Some(letters.iter().find(|pair| pair.0 == item)?.1))
        .collect()
}

fn read<T: Copy>(letters: &[(T, char)], word: &str) -> Option<Vec<T>> {
    word.chars().map(|letter| Some(letters.iter().find(|pair| pair.1 == letter)?.0)).collect()
}

fn spell_column((status, value): (Status, f64)) -> String {
    format!("{} {value:?}", spell(&STATUSES, [status]))
}

fn read_column(words: &[&str]) -> Option<(Status, f64)> {
    let [status, value] = words else { return None };
    let [status] = read(&STATUSES, status)?[..] else { return None };
    Some((status, value.parse().ok().filter(|value: &f64| value.is_finite())?))
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}\nz {:?}", self.z)?;
        writeln!(f, "level {}", spell_column(self.level))?;
        writeln!(f, "rows {}", spell(&STATUSES, self.rows.iter().copied()))?;
        writeln!(f, "scenarios {} {}", self.first_row, spell(&SIDES, self.sides.iter().copied()))?;
        for asset in &self.assets {
            let pieces: Vec<_> = asset.pieces().map(spell_column).collect();
            writeln!(f, "asset {}", pieces.join(" "))?;
        }
        writeln!(f, "end")
    }
}

impl FromStr for Basis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut lines = text.trim_start_matches('\u{feff}').trim().lines().map(str::trim);
        if lines.next() != Some(HEADER) {
            return Err(Error::invalid("basis", format!("does not start with \"{HEADER}\"")));
        }
        let mut number = 1;
        let words = lines.map(|line| line.split_whitespace().collect()).chain([Vec::new()]);
        let parsed = parse(words.inspect(|_| number += 1));
        parsed.ok_or_else(|| {
            Error::invalid("basis", format!("is damaged or cut short at line {number}"))
        })
    }
}

fn parse<'a>(mut lines: impl Iterator<Item = Vec<&'a str>>) -> Option<Basis> {
    let ["z", z] = lines.next()?[..] else { return None };
    let z = z.parse().ok().filter(|&z: &f64| z >= 0.0)?;
    let ["level", ref level @ ..] = lines.next()?[..] else { return None };
    let level = read_column(level)?;
    let ["rows", rows] = lines.next()?[..] else { return None };
    let rows = read(&STATUSES, rows)?;
    let ["scenarios", first_row, sides] = lines.next()?[..] else { return None };
    let (first_row, sides) = (first_row.parse().ok()?, read(&SIDES, sides)?);
    let mut assets = Vec::new();
    loop {
        match lines.next()?[..] {
            ["asset", ref words @ ..] if (1..=2 * MOST_PIECES).contains(&words.len()) => {
                let pieces: Vec<_> = words.chunks(2).map(read_column).collect::<Option<_>>()?;
                assets.push(Asset::new(&pieces));
            }
            ["end"] => return Some(Basis { z, level, assets, rows, first_row, sides }),
            _ => return None,
        }
    }
}
