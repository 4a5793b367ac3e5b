//! The headings of columns that are not assets, as lists for [`is_one_of`].

use crate::table::cells::is_one_of;

pub const DATE: &str =
    "date dates datum fecha datetime timestamp caldt yyyymm yyyymmdd 日付 年月 年月日 日期";
pub const YEAR: &str = "year yr jahr année 年";
pub const MONTH: &str = "month monat mois 月";
pub const DAY: &str = "day tag jour 日";
/// Some of these are also tickers, so they count only above whole numbers.
pub const TIME: &str = "time period week quarter";
/// Above whole numbers these count rows, and are never dates.
pub const ROW: &str = "scenario scenarios sim simulation trial obs observation row rownames";
/// These are tickers as often as not, so the numbers must bear them out.
pub const INDEX: &str = "index idx id no nr n t x";
/// These mark a column of words as the labels, wherever it is.
pub const NAME: &str = "scenario label name id period";
/// These name each row's asset, in words or by a number.
pub const CODE: &str = "symbol ticker tic permno isin cusip ric code 銘柄 銘柄コード コード";
/// These do so only in words: above numbers they are the name of an asset.
const SYMBOL: &str = "asset security instrument stock";

/// Whether a heading says beyond doubt that its column is not an asset.
pub fn is_label_heading(heading: &str) -> bool {
    is_one_of(heading, DATE) || is_one_of(heading, "scenario")
}

/// Whether a heading says that numbers under it are not years, or Excel's days.
pub fn is_row_number_heading(heading: &str) -> bool {
    is_one_of(heading, ROW) || is_one_of(heading, "id no nr")
}

/// Whether a heading says that its column names each row's asset.
pub fn is_symbol_heading(heading: &str) -> bool {
    is_one_of(heading, CODE) || is_one_of(heading, SYMBOL)
}
