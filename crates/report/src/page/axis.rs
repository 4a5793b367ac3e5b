//! The range of an axis and its labelled ticks.
//!
//! Returns come in any unit, and one asset or one round gives a range of zero width, so an axis
//! must make round ticks of whatever it is given.

use unicode_width::UnicodeWidthStr;

use crate::cell::{printable, shortened};
use crate::style::Style;

/// The most intervals between ticks that the narrowest chart has room for.
const INTERVALS: f64 = 7.0;

/// Longer names are cut short on an axis; the tables give them in full.
const LABEL_WIDTH: usize = 18;

#[derive(Clone, Debug)]
pub struct Axis {
    pub title: String,
    pub low: f64,
    pub high: f64,
    /// Whether a grid line is drawn at each tick.
    pub ruled: bool,
    /// The position and label of each tick.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers the finite `values`, with a margin.
    pub fn numbers(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::linear(title, padded(extent(values)), tick_label)
    }

    /// Covers `values` and zero, labelled in percent.
    pub fn shares(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::linear(title, padded(extent(values.into_iter().chain([0.0]))), percent_label)
    }

    /// Like [`Axis::numbers`], for returns and risks.
    pub fn rates(style: &Style, title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = padded(extent(values));
        Self::between(style, title, low, high)
    }

    /// From zero to the largest of `values`, with ticks at whole numbers only.
    pub fn counts(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let mut axis = Self::numbers(title, values.into_iter().chain([0.0, 1.0]));
        axis.ticks.retain(|(value, _)| value.fract() == 0.0);
        for (value, label) in &mut axis.ticks {
            *label = tick_label(*value, 1.0);
        }
        axis
    }

    /// Covers exactly the rates `low..high`, for areas that fill the chart.
    pub fn between(style: &Style, title: &str, low: f64, high: f64) -> Self {
        let label = if style.is_in_percent() { percent_label } else { tick_label };
        Self::linear(title, extent([low, high]), label)
    }

    /// A logarithmic scale: positions on it, like `exponents`, are logarithms to base ten.
    pub fn powers_of_ten(title: &str, exponents: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(exponents);
        // A narrow range is widened to whole powers, or it might not have two ticks to read it by.
        let (low, high) =
            if high - low < 2.0 { (low.floor(), high.ceil()) } else { padded((low, high)) };
        let step = ((high - low) / INTERVALS).ceil();
        let label = |exponent: f64| match exponent as i32 {
            exponent @ -3..=5 => 10f64.powi(exponent).to_string(),
            exponent => format!("1e{exponent}"),
        };
        let ticks =
            multiples(low, high, step).map(|exponent| (exponent, label(exponent))).collect();
        Self { title: title.to_owned(), low, high, ruled: true, ticks }
    }

    /// Items `0..count` at whole positions, of which at most `room` are labelled.
    pub fn items(title: &str, count: usize, room: usize, label: impl Fn(usize) -> String) -> Self {
        let ticks = (0..count).step_by(count.div_ceil(room).max(1));
        let ticks = ticks
            .map(|item| (item as f64, shortened(&printable(&label(item)), LABEL_WIDTH)))
            .collect();
        Self {
            title: title.to_owned(),
            low: -0.5,
            high: count.max(1) as f64 - 0.5,
            ruled: false,
            ticks,
        }
    }

    /// Drops the half place that [`Axis::items`] leaves at each end for a bar.
    pub fn tight(self) -> Self {
        Self { low: self.low + 0.5, high: self.high - 0.5, ..self }
    }

    /// How far along the axis a value lies, from 0 to 1. One beyond an end is put at that end.
    pub fn share(&self, value: f64) -> f64 {
        // Halved, so that the differences cannot overflow.
        let share = (value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }

    /// The width of the longest label, in Latin characters.
    pub fn label_width(&self) -> usize {
        self.ticks.iter().map(|(_, label)| label.width()).max().unwrap_or(0)
    }

    fn linear(title: &str, (low, high): (f64, f64), label: impl Fn(f64, f64) -> String) -> Self {
        let (low, high) = (low.max(f64::MIN), high.min(f64::MAX));
        let least = (high / 2.0 - low / 2.0) / (INTERVALS / 2.0);
        let power = 10f64.powf(least.log10().floor());
        let step = power
            * [1.0, 2.0, 5.0].into_iter().find(|digit| digit * power >= least).unwrap_or(10.0);
        let ticks = multiples(low, high, step).map(|value| (value, label(value, step))).collect();
        Self { title: title.to_owned(), low, high, ruled: true, ticks }
    }
}

/// The least and largest finite value, moved apart if they are equal up to rounding.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let (low, high) = finite
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or((0.0, 0.0));
    let size = low.abs().max(high.abs());
    if size == 0.0 {
        (0.0, 1.0)
    } else if high - low <= 1e-9 * size {
        (low - 0.1 * size, high + 0.1 * size)
    } else {
        (low, high)
    }
}

/// Adds a margin, except at an end that is zero: bars stand on it.
fn padded((low, high): (f64, f64)) -> (f64, f64) {
    let margin = |end: f64| if end == 0.0 { 0.0 } else { 0.05 * (high - low) };
    (low - margin(low), high + margin(high))
}

fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    (0..=INTERVALS as u32)
        .map(move |index| (first + f64::from(index)) * step)
        .take_while(move |&value| value <= high)
}

fn percent_label(value: f64, step: f64) -> String {
    tick_label(100.0 * value, 100.0 * step) + "%"
}

/// Just enough digits to tell ticks `step` apart.
fn tick_label(value: f64, step: f64) -> String {
    let exponent = |number: f64| (number.abs().log10() + 1e-9).floor() as i32;
    match exponent(step) {
        _ if value == 0.0 => "0".to_owned(),
        last @ -5..=5 => format!("{value:.*}", (-last).max(0) as usize),
        last => format!("{value:.*e}", (exponent(value) - last).max(0) as usize),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> Vec<&str> {
        axis.ticks.iter().map(|(_, label)| label.as_str()).collect()
    }

    #[test]
    fn ticks_are_round_in_any_unit() {
        assert_eq!(
            labels(&Axis::numbers("", [0.0, 0.031])),
            ["0", "0.005", "0.010", "0.015", "0.020", "0.025", "0.030"]
        );
        assert_eq!(labels(&Axis::numbers("", [-2e7, 2e7])), ["-2e7", "-1e7", "0", "1e7", "2e7"]);
        assert_eq!(
            labels(&Axis::shares("", [1.0])),
            ["0", "20", "40", "60", "80", "100"].map(|n| format!("{n}%"))
        );
        assert_eq!(labels(&Axis::counts("", [2.0])), ["0", "1", "2"]);
        assert_eq!(labels(&Axis::powers_of_ten("", [-4.5, -2.1])), ["1e-4", "0.001", "0.01"]);
    }

    #[test]
    fn values_without_a_spread_still_give_an_axis() {
        for values in [
            &[][..],
            &[0.0],
            &[3.0],
            &[1.0, 1.0 + f64::EPSILON],
            &[f64::NAN, f64::INFINITY],
            &[-1e-300],
            &[-1e308, 1e308],
        ] {
            let axis = Axis::numbers("", values.iter().copied());
            assert!(axis.low < axis.high && axis.ticks.len() >= 2, "{values:?} gave {axis:?}");
        }
    }
}
