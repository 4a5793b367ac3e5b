//! Picks one field from market data that has several for each asset: open, high, low, close, volume.

use super::columns::Column;
use super::row::Row;
use crate::message::{quoted, some_of};
use crate::table::cells::is_one_of;
use crate::table::error::{Result, bail, find_name};
use crate::table::options::ReadOptions;
use crate::table::setting::{ASSETS, VALUE_COLUMN};
use crate::table::summary::Summary;

const ADJUSTED: &str = "adjclose adjustedclose adjusted closeadj adjprice 調整後終値";
const CLOSE: &str = "close closelast closeprice closingprice pxlast 終値";
const PRICE: &str = "price prices last prc";
const RETURN: &str = "return returns ret dailyreturn monthlyreturn totalreturn";
const OTHER: &str =
    "open high low volume vol dividends stocksplits capitalgains 始値 高値 安値 出来高";

fn is_field(heading: &str) -> bool {
    [ADJUSTED, CLOSE, PRICE, RETURN, OTHER].iter().any(|words| is_one_of(heading, words))
}

/// Whether a header row says what its columns hold, as yfinance's `Price,Close,Close,High,…` does.
pub fn is_row_of_fields(row: &Row) -> bool {
    let headings = || row.cells().skip(1).filter(|cell| !cell.is_empty());
    headings().all(is_field)
        && headings().any(|cell| is_one_of(cell, ADJUSTED) || is_one_of(cell, CLOSE))
}

/// The field to read: the one asked for, else a return, else the best price.
fn choose(fields: &[String], options: &ReadOptions) -> Result<Option<usize>> {
    if let Some(wanted) = &options.value_column {
        return find_name(VALUE_COLUMN, wanted, fields).map(Some);
    }
    let preferred = if options.prices {
        [ADJUSTED, CLOSE, PRICE, RETURN]
    } else {
        [RETURN, ADJUSTED, CLOSE, PRICE]
    };
    Ok(preferred.iter().find_map(|words| fields.iter().position(|field| is_one_of(field, words))))
}

/// The column of values in a file with one row per date and symbol.
pub fn value_column(mut columns: Vec<Column>, options: &ReadOptions) -> Result<Column> {
    let names: Vec<String> = columns.iter().map(|column| column.name.clone()).collect();
    let readable: Vec<usize> =
        (0..columns.len()).filter(|&index| columns[index].flaw.is_none()).collect();
    match (choose(&names, options)?, &readable[..]) {
        (Some(index), _) | (None, &[index]) => Ok(columns.swap_remove(index)),
        _ if columns.len() == 1 => Ok(columns.swap_remove(0)),
        _ if columns.is_empty() => {
            bail!("has one row per date and symbol, but no column of values")
        }
        _ => bail!(
            "has one row per date and symbol; say with {VALUE_COLUMN} which of {} to read",
            some_of(&names)
        ),
    }
}

/// Keeps one column for each asset, if the columns are fields of market data.
pub fn keep_one_field(
    columns: &mut Vec<Column>,
    options: &ReadOptions,
    summary: &mut Summary,
) -> Result<()> {
    if columns.iter().all(|column| column.field.is_none()) && !split_names(columns) {
        if options.value_column.is_some() {
            bail!(
                "{VALUE_COLUMN} does not apply, since each column is an asset; pick columns with {ASSETS}"
            );
        }
        return Ok(());
    }
    let mut fields: Vec<String> =
        columns.iter().filter_map(|column| column.field.clone()).collect();
    fields.sort();
    fields.dedup();
    let Some(chosen) = choose(&fields, options)? else {
        bail!(
            "has no closing price; say with {VALUE_COLUMN} which of {} to read",
            some_of(&fields)
        );
    };
    let chosen = &fields[chosen];
    // yfinance gives a ticker that it failed to fetch an empty Adj Close, and the others none.
    let has_field = |field: &str| {
        columns.iter().filter(|column| column.field.as_deref() == Some(field)).count()
    };
    let close =
        fields.iter().find(|field| is_one_of(field, CLOSE) && options.value_column.is_none());
    let chosen = close.filter(|close| has_field(close) > has_field(chosen)).unwrap_or(chosen);
    columns.retain(|column| column.field.as_ref() == Some(chosen));
    summary.note(format!("values from {}", quoted(chosen)));
    Ok(())
}

/// Reads fields out of names such as `Close`, `AAPL.Close` or `Close_AAPL`, if that is what they are.
///
/// OPEN and LOW are tickers too, so it takes a closing price and nearly every column.
fn split_names(columns: &mut [Column]) -> bool {
    let parts: Vec<_> = columns.iter().map(|column| split_name(&column.name)).collect();
    let fields = || parts.iter().flatten().map(|(field, _)| field);
    let has = |words| fields().any(|field| is_one_of(field, words));
    let is_market_data = (has(OTHER) && (has(ADJUSTED) || has(CLOSE) || has(PRICE)))
        || (has(ADJUSTED) && has(CLOSE));
    if !is_market_data || 3 * fields().count() < 2 * columns.len() {
        return false;
    }
    for (column, (field, name)) in
        columns.iter_mut().zip(parts).filter_map(|(column, part)| Some((column, part?)))
    {
        (column.field, column.name) = (Some(field), name);
    }
    true
}

/// The field and the asset in a name. The longest field wins, so that `Adj Close` is not Adj's close.
fn split_name(name: &str) -> Option<(String, String)> {
    const JOINERS: [char; 7] = ['.', '_', ' ', ',', '(', ')', '\''];
    const LONGEST: usize = 80;
    if name.len() > LONGEST {
        return None;
    }
    if is_field(name) {
        return Some((name.into(), name.into()));
    }
    let cuts = name
        .match_indices(JOINERS)
        .map(|(at, _)| (name[..at].trim_matches(JOINERS), name[at..].trim_matches(JOINERS)));
    cuts.flat_map(|(left, right)| [(left, right), (right, left)])
        .filter(|(field, _)| is_field(field))
        .max_by_key(|(field, _)| field.len())
        .map(|(field, asset)| (field.into(), asset.into()))
}
