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
//!
//! Version 2 is written only for a basis that needs it. After `scenarios` it may have a line
//! `span START STATUS VALUE LINK` for each span of a drawdown, and a line `limit PRICE STATUS VALUE
//! SIDES` for each risk limit, which its own spans follow.

use super::basis::{Asset, Basis, BlockBasis, SpanBasis};
use super::pieces::MOST_PIECES;
use crate::Error;
use starr_simplex::{Side, Status};
use std::fmt;
use std::str::FromStr;

const HEADERS: [&str; 2] = ["starr-basis 1", "starr-basis 2"];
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
        let own = &self.blocks[0];
        let needs_second = self.blocks.len() > 1 || !own.spans.is_empty();
        writeln!(f, "{}\nz {:?}", HEADERS[usize::from(needs_second)], own.price)?;
        writeln!(f, "level {}", spell_column(own.level))?;
        writeln!(f, "rows {}", spell(&STATUSES, self.rows.iter().copied()))?;
        for (index, block) in self.blocks.iter().enumerate() {
            let sides = spell(&SIDES, block.sides.iter().copied());
            if index == 0 {
                writeln!(f, "scenarios {} {sides}", self.first_row)?;
            } else {
                writeln!(f, "limit {:?} {} {sides}", block.price, spell_column(block.level))?;
            }
            for span in &block.spans {
                let link = spell(&STATUSES, [span.link]);
                writeln!(f, "span {} {} {link}", span.start, spell_column(span.carried))?;
            }
        }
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
        if !lines.next().is_some_and(|first| HEADERS.contains(&first)) {
            let [first, second] = HEADERS;
            return Err(Error::invalid(
                "basis",
                format!("does not start with \"{first}\" or \"{second}\""),
            ));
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
    let read_price = |word: &str| word.parse().ok().filter(|&price: &f64| price >= 0.0);
    let ["z", z] = lines.next()?[..] else { return None };
    let price = read_price(z)?;
    let ["level", ref level @ ..] = lines.next()?[..] else { return None };
    let level = read_column(level)?;
    let ["rows", rows] = lines.next()?[..] else { return None };
    let rows = read(&STATUSES, rows)?;
    let ["scenarios", first_row, sides] = lines.next()?[..] else { return None };
    let first_row = first_row.parse().ok()?;
    let mut blocks =
        vec![BlockBasis { price, level, sides: read(&SIDES, sides)?, spans: Vec::new() }];
    let mut assets = Vec::new();
    loop {
        match lines.next()?[..] {
            ["limit", price, status, value, sides] => blocks.push(BlockBasis {
                price: read_price(price).filter(|price| price.is_finite())?,
                level: read_column(&[status, value])?,
                sides: read(&SIDES, sides)?,
                spans: Vec::new(),
            }),
            ["span", start, status, value, link] => {
                let [link] = read(&STATUSES, link)?[..] else { return None };
                let spans = &mut blocks.last_mut()?.spans;
                let earlier = spans.last().map_or(0, |span| span.start);
                let start = start.parse().ok().filter(|&start| start > earlier)?;
                spans.push(SpanBasis { start, carried: read_column(&[status, value])?, link });
            }
            ["asset", ref words @ ..] if (1..=2 * MOST_PIECES).contains(&words.len()) => {
                let pieces: Vec<_> = words.chunks(2).map(read_column).collect::<Option<_>>()?;
                assets.push(Asset::new(&pieces));
            }
            ["end"] => return Some(Basis { assets, rows, first_row, blocks }),
            _ => return None,
        }
    }
}
