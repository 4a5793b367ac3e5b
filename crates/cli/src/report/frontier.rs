//! The page of `starr frontier`: the curve, its tangent, and the weights along it.

use std::path::Path;

use anyhow::Result;
use maud::{Markup, html};
use starr_driver::{Frontier, Portfolio, Problem};

use super::axis::Axis;
use super::chart::{BLUE, Chart, GREY, ORANGE, WIDE};
use super::{allocation, page};
use crate::input::Input;
use crate::output::text;

/// More dots than this would hide the curve.
const DOTS: usize = 100;

pub fn write(path: &Path, input: &Input, problem: &Problem, frontier: &Frontier) -> Result<()> {
    let points: Vec<&Portfolio> = frontier.points.iter().map(|point| &point.portfolio).collect();
    let best = frontier.best.as_ref().map(|best| &best.portfolio);
    let body = html! {
        (page::notice(frontier.status.name(), frontier.message.as_deref()))
        @if let (Some(safest), Some(richest)) = (points.first(), points.last()) {
            (page::headlines(&[
                ("Best ratio", text::optional(best.and_then(|best| best.ratio))),
                ("Least CVaR", text::number(safest.cvar)),
                ("Largest mean", text::number(richest.mean)),
                ("Points", points.len().to_string()),
                ("Pivots", frontier.pivots.to_string()),
                ("Status", frontier.status.to_string()),
            ]))
            (curve(&points, best, problem.rf()).figure("Mean against CVaR")?)
            (weights(input, &points, best).figure("Weights along the frontier")?)
            (table(frontier))
        }
    };
    page::save(path, "Efficient frontier", input, &page::setting(problem), &body)
}

fn curve(points: &[&Portfolio], best: Option<&Portfolio>, rf: f64) -> Chart {
    let shown = || points.iter().copied().chain(best);
    let x = Axis::numbers("CVaR", shown().map(|point| point.cvar));
    let y = Axis::numbers("mean", shown().map(|point| point.mean));
    // The tangent is the line through (0, rf) and the best portfolio, cut to the frontier's own
    // range: with the origin in view the curve would shrink into a corner.
    let tangent = best.and_then(|best| best.ratio).map(|ratio| {
        let at = |cvar: f64| (cvar, rf + ratio * cvar);
        (at(x.low.max((y.low - rf) / ratio)), at(x.high.min((y.high - rf) / ratio)))
    });

    let mut chart = Chart::new((WIDE.0, 400), x, y);
    chart.line(points.iter().map(|point| (point.cvar, point.mean)).collect(), BLUE);
    chart.key("frontier", BLUE);
    if points.len() <= DOTS {
        points.iter().for_each(|point| chart.dot((point.cvar, point.mean), 3, BLUE));
    }
    if let (Some(best), Some((from, to))) = (best, tangent) {
        chart.dashes(from, to, GREY);
        chart.key(format!("tangent from rf = {rf}"), GREY);
        chart.dot((best.cvar, best.mean), 6, ORANGE);
        chart.key("best ratio", ORANGE);
    }
    chart
}

fn weights(input: &Input, points: &[&Portfolio], best: Option<&Portfolio>) -> Chart {
    let x = Axis::between("mean", points[0].mean, points[points.len() - 1].mean);
    let mut slices: Vec<allocation::Slice> =
        points.iter().map(|point| (point.mean, &point.weights[..])).collect();
    // A frontier of one portfolio has no width of its own, so it is stretched over the axis.
    slices.insert(0, (x.low, slices[0].1));
    slices.push((x.high, slices[slices.len() - 1].1));
    let mut chart = allocation::chart(x, input.names(), &slices);
    if let Some(best) = best {
        chart.upright(best.mean, plotters::style::BLACK);
        chart.key("best ratio (dashed)", plotters::style::BLACK);
    }
    chart
}

fn table(frontier: &Frontier) -> Markup {
    let numbered =
        frontier.points.iter().enumerate().map(|(index, point)| ((index + 1).to_string(), point));
    let rows =
        frontier.best.iter().map(|best| ("best ratio".to_owned(), best)).chain(numbered).map(
            |(name, point)| {
                let Portfolio { mean, var, cvar, ratio, .. } = point.portfolio;
                let figures = [Some(mean), Some(var), Some(cvar), ratio].map(text::optional);
                [name]
                    .into_iter()
                    .chain(figures)
                    .chain([point.portfolio.held().to_string(), point.pivots.to_string()])
                    .collect()
            },
        );
    page::table("Points", &["point", "mean", "VaR", "CVaR", "ratio", "held", "pivots"], rows)
}
