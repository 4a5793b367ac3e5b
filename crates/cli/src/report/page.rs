//! The frame that every report shares, and its blocks of text.

use std::path::Path;

use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use starr_driver::Problem;
use starr_io::table::Summary;

use crate::input::Input;
use crate::output::{self, text};

/// Keeps a page of a long backtest quick to open; `--json` has every row.
const TABLE_ROWS: usize = 2000;

/// A longer table scrolls within its own box.
const UNSCROLLED_ROWS: usize = 30;

/// A table with this many columns takes the whole width of the page.
pub const WIDE_COLUMNS: usize = 5;

/// Wraps `body` in a whole document and saves it. `setting` says what was solved.
pub fn save(path: &Path, title: &str, input: &Input, setting: &str, body: &Markup) -> Result<()> {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) ", " (source(input)) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                header { h1 { (title) } p { (source(input)) br; (setting) } }
                main { (body) }
                footer { "starr " (env!("CARGO_PKG_VERSION")) ". Returns are per row and not annualised." }
            }
        }
    };
    output::write_file(path, |out| writeln!(out, "{}", page.0))
}

fn source(input: &Input) -> String {
    let Summary { file, scenarios, assets, first_date, last_date, .. } = &input.table.summary;
    // A page gets passed around, and the folders of its author's machine are nobody's business.
    let file = Path::new(file).file_name().unwrap_or_default().to_string_lossy();
    let size =
        format!("{} of {}", text::counted(scenarios, "scenario"), text::counted(assets, "asset"));
    let span = first_date
        .as_ref()
        .zip(last_date.as_ref())
        .map(|(first, last)| format!(", {first} to {last}"));
    format!("{}: {size}{}", text::printable(&file), span.unwrap_or_default())
}

pub fn setting(problem: &Problem) -> String {
    format!("β = {}, rf = {}", problem.beta(), problem.rf())
}

/// What kept the outcome from being a plain success, if anything did.
pub fn notice(heading: &str, message: Option<&str>) -> Markup {
    html! {
        @if let Some(message) = message {
            p.notice { strong { (heading) ": " } (text::printable(message)) }
        }
    }
}

/// A row of headline figures.
pub fn headlines(figures: &[(&str, String)]) -> Markup {
    html! { dl { @for (name, value) in figures { div { dt { (name) } dd { (value) } } } } }
}

pub fn table(
    title: &str,
    header: &[impl AsRef<str>],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> Markup {
    let mut rows = rows.into_iter();
    let shown: Vec<_> = rows.by_ref().take(TABLE_ROWS).collect();
    html! {
        figure.wide[header.len() >= WIDE_COLUMNS] {
            figcaption { (title) }
            div.scroll.long[shown.len() > UNSCROLLED_ROWS] {
                table {
                    thead { tr { @for name in header { th { (name.as_ref()) } } } }
                    tbody {
                        @for row in &shown {
                            tr { @for cell in row { td { (text::printable(cell)) } } }
                        }
                    }
                }
            }
            @if let more @ 1.. = rows.count() {
                p.note { (more) " more rows are in the output of --json." }
            }
        }
    }
}
