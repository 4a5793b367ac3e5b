//! Numbers and names as a person reads them.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const SIGNIFICANT_DIGITS: i32 = 5;

/// Whether a terminal would act on the character rather than show it: control codes, and the marks
/// that reorder text.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with its control codes spelled out. Every name that comes from a file passes through
/// here.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return text.into();
    }
    let spell = |character: char| match is_control(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(spell).collect()
}

/// The text in at most so many columns. It loses its middle, since names often differ at the end.
pub fn shortened(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.to_owned();
    }
    let fitting = |characters: &mut dyn Iterator<Item = char>, mut room: usize| -> Vec<char> {
        let fits = |character: &char| {
            room.checked_sub(character.width().unwrap_or(0)).map(|left| room = left).is_some()
        };
        characters.take_while(fits).collect()
    };
    let head = fitting(&mut text.chars(), columns / 2);
    let tail = fitting(&mut text.chars().rev(), columns.saturating_sub(1) / 2);
    head.into_iter().chain(['…']).chain(tail.into_iter().rev()).collect()
}

/// Five significant digits, whatever the unit: returns may be fractions or millions of a currency.
pub fn number(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !value.is_finite() {
        return value.to_string();
    }
    match value.abs().log10().floor() as i32 {
        exponent @ -5..12 => {
            format!("{value:.*}", (SIGNIFICANT_DIGITS - 1 - exponent).max(0) as usize)
        }
        _ => format!("{value:.*e}", SIGNIFICANT_DIGITS as usize - 1),
    }
}

/// As [`number`], or a dash for a figure that does not apply.
pub fn optional(value: Option<f64>) -> String {
    value.map_or_else(|| "-".into(), number)
}

/// A fraction in percent. One too small for two decimals is not passed off as zero.
pub fn percent(fraction: f64) -> String {
    match 100.0 * fraction {
        0.0 => "0.00%".into(),
        tiny if tiny.abs() < 0.005 => format!("{tiny:.0e}%"),
        huge if huge.abs() >= 1e9 => format!("{huge:.2e}%"),
        percent => format!("{percent:.2}%"),
    }
}

/// A fraction that somebody typed, in percent and with the digits that they gave it.
pub fn typed_percent(fraction: f64) -> String {
    format!("{}%", typed(100.0 * fraction))
}

/// A number that somebody typed, without the last digits that arithmetic on it leaves.
pub fn typed(value: f64) -> String {
    let tidy: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    if tidy == 0.0 || (1e-6..1e12).contains(&tidy.abs()) {
        (tidy + 0.0).to_string()
    } else {
        format!("{tidy:e}")
    }
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.1 => format!("{:.2} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

/// A share in whole percent, or a dash.
pub fn share(fraction: Option<f64>) -> String {
    fraction.map_or("-".into(), |fraction| format!("{:.0}%", 100.0 * fraction + 0.0))
}

/// For figures that range over orders of magnitude.
pub fn scientific(value: f64, decimals: usize) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.decimals$e}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_five_digits_in_any_unit() {
        let shown = [0.0123456, -1.5, 1234567.8, 1.5e-9, -0.0, f64::INFINITY].map(number);
        assert_eq!(shown, ["0.012346", "-1.5000", "1234568", "1.5000e-9", "0", "inf"]);
        assert_eq!([0.12346, -0.0, 2e-7].map(percent), ["12.35%", "0.00%", "2e-5%"]);
    }
}
