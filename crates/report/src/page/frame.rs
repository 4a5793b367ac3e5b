//! The frame that every page shares, and its blocks of text.

use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use starr_io::message::counted;
use starr_io::record::{Model, Source};

use crate::cell::printable;
use crate::style;

/// Keeps a page of a long backtest quick to open; the JSON has every row.
const TABLE_ROWS: usize = 2000;

/// A longer table scrolls within its own box.
const UNSCROLLED_ROWS: usize = 30;

/// A table with this many columns takes the whole width of the page.
pub const WIDE_COLUMNS: usize = 5;

/// Wraps `body` in a whole document, under any warnings. `setting` says what was solved.
pub fn document(title: &str, source: &Source, setting: &str, body: &Markup) -> String {
    let subject = subject(source);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) ", " (subject) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                header { h1 { (title) } p { (subject) br; (setting) } }
                main {
                    @for warning in &source.warnings { (notice("warning", Some(warning.as_str()))) }
                    (body)
                }
                footer { "starr " (env!("CARGO_PKG_VERSION")) ". Returns are per row and not annualised." }
            }
        }
    };
    page.into_string() + "\n"
}

fn subject(source: &Source) -> String {
    let size =
        format!("{} of {}", counted(source.scenarios, "scenario"), counted(source.assets, "asset"));
    let Some(input) = &source.input else { return size };
    // A page gets passed around, and the folders of its author's machine are nobody's business.
    let file = Path::new(&input.file).file_name().unwrap_or_default().to_string_lossy();
    let span = match (&input.first_date, &input.last_date) {
        (Some(first), Some(last)) => format!(", {first} to {last}"),
        _ => String::new(),
    };
    format!("{}: {size}{span}", printable(&file))
}

pub fn setting(model: &Model) -> String {
    format!("{} at β = {}, rf = {}", style::names(model.risk)[1], model.beta, model.rf)
}

/// What kept the outcome from being a plain success, if anything did.
pub fn notice(heading: &str, message: Option<&str>) -> Markup {
    html! {
        @if let Some(message) = message {
            p.notice { strong { (heading) ": " } (printable(message)) }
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
                            tr { @for cell in row { td { (printable(cell)) } } }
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
