//! The frame that every page shares, and its blocks of text.

use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use starr_io::message::counted;
use starr_io::record::{Figures, Source};

use crate::cell::printable;
use crate::mandate;
use crate::style::{Style, capitalised};

/// Keeps a page of a long backtest quick to open; the JSON has every row.
const TABLE_ROWS: usize = 2000;

/// A longer table says how long it is.
const UNCOUNTED_ROWS: usize = 12;

/// A longer table scrolls within its own box.
const UNSCROLLED_ROWS: usize = 20;

/// A name may be broken over lines if it is longer than a date.
const UNBROKEN_CELL: usize = 10;

/// A table with this many columns takes the whole width of the page.
pub const WIDE_COLUMNS: usize = 6;

/// Wraps `body` in a whole document, under any warnings. `setting` says what was solved.
pub fn document(title: &str, source: &Source, setting: &str, body: &Markup) -> String {
    let subject = subject(source);
    let year = source.periods_per_year.map(|rows| format!(" Rows in a year: {rows}."));
    let year = year.unwrap_or_default();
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
                footer { "starr " (env!("CARGO_PKG_VERSION")) ". Figures are per row unless they say otherwise." (year) }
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

pub fn setting(source: &Source) -> String {
    let style = Style::new(source);
    format!("β = {}, rf = {}", style.model.beta, style.typed(style.model.rf))
}

/// The constraints and the costs, with a portfolio's use of each if there is one.
pub fn mandate(source: &Source, names: &[String], figures: Option<&Figures>) -> Markup {
    let (header, rows) = mandate::table(source, names, figures);
    let costs = mandate::costs(source).map(|costs| format!("Costs: {costs}."));
    noted_table("Mandate", &header, rows, costs)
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
    html! { dl { @for (name, value) in figures { div { dt { (capitalised(name)) } dd { (value) } } } } }
}

pub fn table(
    title: &str,
    header: &[impl AsRef<str>],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> Markup {
    noted_table(title, header, rows, None)
}

pub fn noted_table(
    title: &str,
    header: &[impl AsRef<str>],
    rows: impl IntoIterator<Item = Vec<String>>,
    note: Option<String>,
) -> Markup {
    let mut rows = rows.into_iter();
    let shown: Vec<_> = rows.by_ref().take(TABLE_ROWS).collect();
    let more = rows.count();
    html! {
        figure.wide[header.len() >= WIDE_COLUMNS] {
            figcaption {
                (title)
                @if shown.len() > UNCOUNTED_ROWS { " " small { (shown.len() + more) " rows" } }
            }
            div.scroll.long[shown.len() > UNSCROLLED_ROWS] {
                table {
                    thead { tr { @for name in header { th { (name.as_ref()) } } } }
                    tbody {
                        @for row in &shown {
                            tr.named[row.first().is_some_and(|name| name.len() > UNBROKEN_CELL)] {
                                @for cell in row { td { (printable(cell)) } }
                            }
                        }
                    }
                }
            }
            @if let Some(note) = note { p.note { (note) } }
            @if more > 0 {
                p.note { (more) " more rows are in the output of --json." }
            }
        }
    }
}
