//! The tables of a resampling, which the text and the page share.

use starr_driver::Risk;
use starr_io::message::counted;
use starr_io::record::{Resampling, Solution};

use crate::cell;
use crate::style::Style;
use crate::tables::{Row, row};
use crate::trades::side_by_side;

pub const WEIGHTS: [&str; 6] = ["asset", "optimum", "average", "5%", "95%", "held in"];

/// What the columns of [`figures`] mean.
pub const READING: &str = "Each sample's optimum is measured on the rows that it was fitted on, and\n\
                           out of sample on those that it left out. Expect the latter.";

/// A fit has room to dodge its own tail once it has this many free weights for each scenario there.
const FREE_PER_SCENARIO: f64 = 2.0;

/// So few free weights are not worth a remark, however thin the tail.
const FEW_WEIGHTS: usize = 8;

/// How one asset's weight varies over the samples.
pub struct Range<'a> {
    pub name: &'a str,
    pub optimum: Option<f64>,
    pub average: f64,
    pub low: f64,
    pub high: f64,
    pub held_share: f64,
}

impl Range<'_> {
    pub fn row(&self) -> Row {
        let optimum = self.optimum.map_or("-".into(), cell::percent);
        let [average, low, high] = [self.average, self.low, self.high].map(cell::percent);
        row(self.name, [optimum, average, low, high, cell::share(Some(self.held_share))])
    }
}

/// The assets that any sample holds, the largest average position first.
pub fn ranges<'a>(run: &Resampling<'a>) -> Vec<Range<'a>> {
    let (Some(average), Some(low), Some(high), Some(held)) =
        (run.weights, run.low, run.high, run.held_share)
    else {
        return Vec::new();
    };
    let range = |(asset, name): (usize, &'a String)| Range {
        name,
        optimum: run.optimum.map(|optimum| optimum.weights.values[asset]),
        average: average.values[asset],
        low: low.values[asset],
        high: high.values[asset],
        held_share: held.values[asset],
    };
    let mut ranges: Vec<Range> = average.names().iter().enumerate().map(range).collect();
    ranges.retain(|range| range.held_share > 0.0 || range.optimum.is_some_and(|it| it != 0.0));
    ranges.sort_by(|a, b| b.average.abs().total_cmp(&a.average.abs()));
    ranges
}

/// The figures of one solve, beside the samples' in and out of sample.
pub fn figures(run: &Resampling) -> (Vec<&'static str>, Vec<Row>) {
    let all = [
        ("whole table", run.optimum.map(|optimum| optimum.measures)),
        ("samples, fitted", run.fitted),
        ("out of sample", run.out_of_sample),
    ];
    let known = all.into_iter().filter_map(|(name, measures)| Some((name, measures?)));
    let (mut header, columns): (Vec<_>, Vec<_>) = known.unzip();
    header.insert(0, "");
    (header, side_by_side(&Style::new(run.source), &columns))
}

/// How the samples were drawn.
pub fn plan(run: &Resampling) -> String {
    let blocks = match run.block {
        1 => String::new(),
        rows => format!(" in blocks of {rows} rows"),
    };
    format!("{}{blocks} from seed {}", counted(run.samples, "sample"), run.seed)
}

/// Points a solve to a resampling, if far more weights were free than the tail has scenarios.
pub fn caution(Solution { answer, explanation, .. }: &Solution) -> Option<String> {
    let model = &answer.source.model;
    let mut is_free: Vec<bool> =
        answer.figures?.weights.values.iter().map(|&it| it != 0.0).collect();
    for asset in explanation.binding.as_ref()?.iter().filter_map(|it| it.constraint.asset()) {
        is_free[asset] = false;
    }
    let traded = answer.rebalance.as_ref().map_or(usize::MAX, |rebalance| rebalance.trades.len());
    let free = is_free.iter().filter(|&&is_free| is_free).count().min(traded);
    let tail = ((1.0 - model.beta) * answer.source.scenarios as f64).max(1.0);
    let command = if model.risk == Risk::Drawdown { "backtest" } else { "resample" };
    (free > FEW_WEIGHTS && free as f64 > FREE_PER_SCENARIO * tail).then(|| {
        format!(
            "{free} weights were free to fit a tail of {}, so these figures flatter.\n\
             `{command}` shows what they are worth out of sample.",
            counted(tail.round() as usize, "scenario")
        )
    })
}
