//! The page of a frontier: the curve, its tangent, and the weights along it.

use maud::{Markup, html};
use starr_io::record::{Figures, Frontier, Point};

use super::axis::Axis;
use super::chart::{BLACK, BLUE, Chart, GREY, ORANGE, WIDE};
use super::{allocation, frame};
use crate::cell;
use crate::style::{Style, capitalised};
use crate::tables::{self, row};

/// More dots than this would hide the curve.
const DOTS: usize = 100;

/// The page of a frontier.
pub fn frontier(frontier: &Frontier) -> String {
    let model = &frontier.source.model;
    let style = &Style::new(frontier.source);
    let points: Vec<&Figures> = frontier.points.iter().map(|point| &point.figures).collect();
    let best = frontier.best.as_ref().map(|best| &best.figures);
    let body = html! {
        (frame::notice(frontier.status.name(), frontier.message))
        @if let (Some(safest), Some(richest)) = (points.first(), points.last()) {
            (frame::headlines(&[
                ("Best ratio", cell::optional(best.and_then(|best| best.ratio))),
                (&format!("Least {}", style.cvar), cell::number(safest.cvar)),
                (&format!("Largest {}", style.mean), cell::number(richest.mean)),
                ("Points", points.len().to_string()),
                ("Pivots", frontier.pivots.to_string()),
                ("Status", frontier.status.to_string()),
            ]))
            (curve(style, &points, best).figure(&format!("{} against {}", capitalised(style.mean), style.cvar)))
            (weights(style, &points, best).figure("Weights along the frontier"))
            (table(style, frontier))
        }
    };
    frame::document("Efficient frontier", frontier.source, &frame::setting(model), &body)
}

fn curve(style: &Style, points: &[&Figures], best: Option<&Figures>) -> Chart {
    let rf = style.model.rf;
    let shown = || points.iter().copied().chain(best);
    let x = Axis::numbers(style.cvar, shown().map(|point| point.cvar));
    let y = Axis::numbers(style.mean, shown().map(|point| point.mean));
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
        for point in points {
            chart.dot((point.cvar, point.mean), 3, BLUE);
        }
    }
    if let (Some(best), Some((from, to))) = (best, tangent) {
        chart.dashes(from, to, GREY);
        chart.key(format!("tangent from rf = {rf}"), GREY);
        chart.dot((best.cvar, best.mean), 6, ORANGE);
        chart.key("best ratio", ORANGE);
    }
    chart
}

fn weights(style: &Style, points: &[&Figures], best: Option<&Figures>) -> Chart {
    let x = Axis::between(style.mean, points[0].mean, points[points.len() - 1].mean);
    let mut slices: Vec<allocation::Slice> =
        points.iter().map(|point| (point.mean, point.weights.values)).collect();
    // A frontier of one portfolio has no width of its own, so it is stretched over the axis.
    slices.insert(0, (x.low, slices[0].1));
    slices.push((x.high, slices[slices.len() - 1].1));
    let mut chart = allocation::chart(x, points[0].weights.names(), &slices);
    if let Some(best) = best {
        chart.upright(best.mean, BLACK);
        chart.key("best ratio (dashed)", BLACK);
    }
    chart
}

fn table(style: &Style, frontier: &Frontier) -> Markup {
    let cells = |point: &Point| {
        tables::measures(&point.figures).into_iter().chain([point.pivots.to_string()])
    };
    let best = frontier.best.iter().map(|best| row("best ratio", cells(best)));
    let points = frontier.points.iter().zip(1..).map(|(point, number)| row(number, cells(point)));
    let header = ["point", style.mean, style.var, style.cvar, "ratio", "held", "pivots"];
    frame::table("Points", &header, best.chain(points))
}
