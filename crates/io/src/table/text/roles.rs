//! Decides which columns label the rows and which may hold assets.

use super::headings::{self, is_symbol_heading};
use super::layout::Block;
use super::row::Kind;
use crate::message::quoted;
use crate::table::cells::is_one_of;
use crate::table::error::{Result, bail, find_name};
use crate::table::options::ReadOptions;
use crate::table::setting::LABEL_COLUMN;
use crate::table::{date, number};

/// So many whole numbers in a row, each above the last, are no accident.
pub const TELLING_RUN: usize = 8;

pub struct Roles {
    /// The columns that together label a row: usually one; several for year, month and day.
    pub label: Vec<usize>,
    /// The column that may name each row's asset, in a file with one row per date and symbol.
    pub symbol: Option<usize>,
    /// The columns to read as numbers.
    pub values: Vec<usize>,
    /// Further columns of row numbers or parts of dates.
    pub ignored: Vec<usize>,
}

impl Roles {
    pub fn assign(block: &Block, options: &ReadOptions) -> Result<Self> {
        let columns = || 0..block.width();
        let is_words = |column| holds_words(block, column);
        let (label, mut ignored) = match options.label_column.as_deref() {
            Some("none") => (Vec::new(), Vec::new()),
            given => {
                let counters: Vec<usize> =
                    columns().filter(|&column| is_counter(block, column)).collect();
                let label = match given {
                    Some(wanted) => vec![find_column(block, wanted)?],
                    None => find_label(block, &counters)?,
                };
                (label, counters)
            }
        };
        let free = |column: &usize| !label.contains(column);
        let is_named_symbol = |&column: &usize| {
            let name = block.name(column);
            // Codes repeat, unlike the prices of an asset whose ticker is RIC.
            let repeats = |codes: Vec<f64>| codes[1..].contains(&codes[0]);
            (is_symbol_heading(name) && is_words(column))
                || (is_one_of(name, headings::CODE)
                    && whole_numbers(block, column).is_some_and(repeats))
        };
        let symbol = (columns().filter(free).find(is_named_symbol))
            .or_else(|| columns().filter(free).find(|&column| is_words(column)))
            .filter(|_| !label.is_empty());
        ignored.retain(|column| free(column) && Some(*column) != symbol);
        let values = columns().filter(|column| free(column) && !ignored.contains(column)).collect();
        Ok(Self { label, symbol, values, ignored })
    }
}

fn find_column(block: &Block, wanted: &str) -> Result<usize> {
    let names: Vec<String> = (0..block.width()).map(|column| block.name(column).into()).collect();
    match wanted.parse() {
        Ok(position) if (1..=block.width()).contains(&position) => Ok(position - 1),
        _ => find_name(LABEL_COLUMN, wanted, &names),
    }
}

fn find_label(block: &Block, counters: &[usize]) -> Result<Vec<usize>> {
    let named = |words| (0..block.width()).find(|&column| is_one_of(block.name(column), words));
    let is_label_like = |column: &usize| counters.contains(column) || holds_words(block, *column);
    if let Some(date) = block.date_column.or_else(|| named(headings::DATE)) {
        let is_time = |&column: &usize| block.column(column).next().is_some_and(date::is_time);
        return Ok([Some(date), Some(date + 1).filter(is_time)].into_iter().flatten().collect());
    }
    let parts = [headings::YEAR, headings::MONTH, headings::DAY]
        .map(|words| named(words).filter(is_label_like));
    if let [Some(_), Some(_), _] = parts {
        return Ok(parts.into_iter().flatten().collect());
    }
    if let Some(column) =
        named(headings::NAME).filter(|&column| holds_words(block, column) && counters.is_empty())
    {
        return Ok(vec![column]);
    }
    let first_filled = (0..block.width())
        .find(|&column| !block.name(column).is_empty() || block.column(column).next().is_some());
    let first = first_filled.unwrap_or(0);
    let is_symbols = is_symbol_heading(block.name(first)) && !counters.is_empty();
    if holds_words(block, first) && !is_symbols {
        return Ok(vec![first]);
    }
    if let Some(&counter) =
        counters.iter().find(|&&column| !block.name(column).is_empty()).or(counters.first())
    {
        return Ok(vec![counter]);
    }
    if whole_numbers(block, first)
        .is_some_and(|numbers| numbers.len() >= TELLING_RUN && runs_one_way(&numbers))
        && block.width() > 1
    {
        bail!(
            "the first column, which starts with {}, holds whole numbers that only rise or only fall; pass \
             {} if they are dates or row numbers, or {} if they are an asset",
            quoted(block.sample[0].cell(first)),
            LABEL_COLUMN.to(first + 1),
            LABEL_COLUMN.to("none")
        );
    }
    Ok(Vec::new())
}

fn holds_words(block: &Block, column: usize) -> bool {
    let mut kinds =
        block.column(column).map(Kind::of).filter(|&kind| kind != Kind::Placeholder).peekable();
    kinds.peek().is_some() && kinds.all(|kind| !kind.is_number())
}

/// Whether a column of numbers counts rows or time.
fn is_counter(block: &Block, column: usize) -> bool {
    let name = block.name(column);
    let named = |words| is_one_of(name, words);
    // pandas leaves its index unnamed, and calls it "Unnamed: 0" when it has read it back.
    let is_index = (column == 0 && block.header.is_some() && name.is_empty())
        || name.starts_with("Unnamed: 0")
        || name == "#";
    let Some(numbers) = whole_numbers(block, column) else {
        // Years with a fraction, and Excel's days with a time.
        let is_time =
            |times: Vec<f64>| times.iter().all(|&time| time > 1000.0) && runs_one_way(&times);
        return (is_index || named("time year")) && numbers_in(block, column).is_some_and(is_time);
    };
    if is_index
        || [headings::TIME, headings::ROW, headings::YEAR, headings::MONTH, headings::DAY]
            .into_iter()
            .any(named)
    {
        return true;
    }
    if numbers.len() < 2 || block.width() == 1 {
        return false;
    }
    let counts = numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    if column == 0 && named(headings::INDEX) && numbers[0] != numbers[1] {
        return counts || is_beside_fractions(block, column);
    }
    (counts && numbers[0] <= 1.0 && numbers.len() >= TELLING_RUN)
        || (column == 0 && runs_one_way(&numbers) && is_beside_fractions(block, column))
}

/// Whether the other numbers are returns below 1, which whole numbers cannot be mixed up with.
/// In a few rows it takes a loss to tell returns from probabilities or a cash rate.
fn is_beside_fractions(block: &Block, column: usize) -> bool {
    let others =
        (0..block.width()).filter(|&other| other != column).flat_map(|other| block.column(other));
    let values: Vec<f64> = others.filter_map(number::with_either_mark).collect();
    let is_telling =
        |&value: &f64| value < 0.0 || (value > 0.0 && block.sample.len() >= TELLING_RUN);
    values.iter().all(|value| value.abs() < 1.0) && values.iter().any(is_telling)
}

fn numbers_in(block: &Block, column: usize) -> Option<Vec<f64>> {
    block.sample.iter().map(|row| number::with_either_mark(row.cell(column))).collect()
}

/// The sample's cells in a column, if all are whole and none is negative.
fn whole_numbers(block: &Block, column: usize) -> Option<Vec<f64>> {
    let whole =
        |cell| number::with_either_mark(cell).filter(|value| value.fract() == 0.0 && *value >= 0.0);
    block.sample.iter().map(|row| whole(row.cell(column))).collect()
}

fn runs_one_way(numbers: &[f64]) -> bool {
    numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b)
}
