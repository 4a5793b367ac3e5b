//! Whether rows run from the oldest to the newest, as a drawdown needs.

use crate::message::quoted;
use crate::table::days_of;

/// What their labels say about the order of some rows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowOrder {
    /// The labels are dates or numbers that rise, or there are none.
    OldestFirst,
    /// They neither rise nor fall throughout: they are names, or they repeat.
    Unknown(Step),
    /// They are dates out of order, or they count down.
    Wrong(Step),
}

/// The first two neighbouring labels that do not rise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step([String; 2]);

impl RowOrder {
    /// That of rows with these labels.
    pub fn of(labels: &[String]) -> Self {
        let days = days_of(labels);
        let places: Vec<Vec<f64>> = match &days {
            Some(days) => days.iter().map(|&day| vec![day]).collect(),
            None => labels.iter().map(|label| numbers_in(label)).collect(),
        };
        let Some(row) = places.windows(2).position(|pair| pair[0] >= pair[1]) else {
            return Self::OldestFirst;
        };
        let step = Step([labels[row].clone(), labels[row + 1].clone()]);
        let is_wrong = match days {
            Some(_) => !places.is_sorted(),
            None => places.is_sorted_by(|earlier, later| earlier > later),
        };
        if is_wrong { Self::Wrong(step) } else { Self::Unknown(step) }
    }

    /// Why no drawdown can be taken of the rows, if that is certain.
    pub fn refusal(&self) -> Option<String> {
        let Self::Wrong(step) = self else { return None };
        Some(format!("a drawdown needs the oldest row first, but {step}; sort the rows by date"))
    }
}

impl std::fmt::Display for Step {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} comes before {}", quoted(&self.0[0]), quoted(&self.0[1]))
    }
}

/// The label as a number, or else the numbers in it, as in `week 10`.
fn numbers_in(label: &str) -> Vec<f64> {
    match label.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => vec![number],
        _ => {
            let runs = label.split(|character: char| !character.is_ascii_digit());
            runs.filter_map(|digits| digits.parse().ok()).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_rise_fall_or_say_nothing() {
        let order = |labels: &str| match RowOrder::of(
            &labels.split(',').map(String::from).collect::<Vec<_>>(),
        ) {
            RowOrder::OldestFirst => "right",
            RowOrder::Unknown(_) => "unknown",
            RowOrder::Wrong(_) => "wrong",
        };
        for labels in ["31.12.2019,31.01.2020", "week 9,week 10", "-2,-1,0", "only"] {
            assert_eq!(order(labels), "right", "{labels}");
        }
        for labels in ["2020-01,2020-03,2020-02", "week 10,week 9", "0,-1,-2"] {
            assert_eq!(order(labels), "wrong", "{labels}");
        }
        for labels in ["boom,bust", "2020-01,2020-01,2020-02", "2020-01,2020-02,Lehman", "1,3,2"] {
            assert_eq!(order(labels), "unknown", "{labels}");
        }
    }
}
