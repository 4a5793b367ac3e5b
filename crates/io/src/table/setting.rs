//! The reader's settings, as messages name them.

use crate::message::Key;

pub const PRICES: Key = Key::switch("prices");
pub const RETURNS: Key = Key::switch("returns");
pub const PERCENT: Key = Key::switch("percent");
pub const LOG_RETURNS: Key = Key::switch("log_returns");
pub const GROSS_RETURNS: Key = Key::switch("gross_returns");
pub const FROM: Key = Key::new("from");
pub const TO: Key = Key::new("to");
pub const ASSETS: Key = Key::new("assets");
pub const EXCLUDE: Key = Key::new("exclude");
pub const PROBABILITIES: Key = Key::new("probabilities");
pub const MISSING: Key = Key::new("missing");
pub const SHEET: Key = Key::new("sheet");
pub const TABLE: Key = Key::new("table");
pub const ALLOW_REPEATED_DATES: Key = Key::switch("allow_repeated_dates");
pub const ENCODING: Key = Key::new("encoding");
pub const DELIMITER: Key = Key::new("delimiter");
pub const DECIMAL: Key = Key::new("decimal");
pub const DATE_ORDER: Key = Key::new("date_order");
pub const NUMERIC_HEADER: Key = Key::switch("numeric_header");
pub const LABEL_COLUMN: Key = Key::new("label_column");
pub const VALUE_COLUMN: Key = Key::new("value_column");
pub const SYMBOL_COLUMN: Key = Key::new("symbol_column");
pub const FOOTER_ROWS: Key = Key::new("footer_rows");
pub const ASSETS_IN_ROWS: Key = Key::switch("assets_in_rows");
pub const ASSETS_IN_COLUMNS: Key = Key::switch("assets_in_columns");
pub const MISSING_CODES: Key = Key::new("missing_codes");
