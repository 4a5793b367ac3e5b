//! The page of a frontier: the curve among the assets, its tangent, and the weights along it.

use maud::{Markup, html};
use starr_io::record::{Figures, Frontier};

use super::axis::Axis;
use super::chart::{BLACK, BLUE, Chart, GREY, INK, ORANGE, Point, RED, WIDE};
use super::landmarks::Landmarks;
use super::{allocation, frame};
use crate::cell::{self, printable, shortened};
use crate::style::{Style, capitalised};
use crate::tables::{self, row};

/// More dots than this would hide the curve.
const DOTS: usize = 100;

/// An asset is named only if no other name is within these shares of each axis, and in so many columns.
const NAME_ROOM: Point = (0.2, 0.055);
const NAME_COLUMNS: usize = 8;
const MOST_NAMES: usize = 15;

/// The page of a frontier. Without the `landmarks` it shows neither the assets nor the holdings.
pub fn frontier(frontier: &Frontier, landmarks: Option<&Landmarks>) -> String {
    let style = &Style::new(frontier.source);
    let points: Vec<&Figures> = frontier.points.iter().map(|point| &point.figures).collect();
    let best = frontier.best.as_ref().map(|best| &best.figures);
    let body = html! {
        (frame::notice(frontier.status.name(), frontier.message))
        @if let (Some(safest), Some(richest)) = (points.first(), points.last()) {
            (frame::headlines(&[
                ("Best ratio", cell::optional(best.and_then(|best| best.ratio))),
                (&format!("Least {}", style.cvar), style.rate(safest.cvar)),
                (&format!("Largest {}", style.mean), style.rate(richest.mean)),
                ("Points", points.len().to_string()),
                ("Status", frontier.status.to_string()),
            ]))
            @let title = format!("{} against {}", capitalised(style.mean), style.cvar);
            (curve(style, &points, best, landmarks).figure(&title))
            (weights(style, &points, best).figure("Weights along the frontier"))
            (table(style, frontier))
            (frame::mandate(frontier.source, safest.weights.names(), None))
        }
    };
    frame::document("Efficient frontier", frontier.source, &frame::setting(frontier.source), &body)
}

fn curve(
    style: &Style,
    points: &[&Figures],
    best: Option<&Figures>,
    landmarks: Option<&Landmarks>,
) -> Chart {
    let place = |figures: &Figures| (figures.cvar, figures.mean);
    let assets = landmarks.map_or(&[][..], |landmarks| &landmarks.assets);
    let holdings = landmarks.and_then(|landmarks| landmarks.holdings);
    let efficient = points.iter().copied().chain(best).map(place);
    let shown: Vec<Point> = efficient.chain(assets.iter().copied()).chain(holdings).collect();
    let x = Axis::rates(style, style.cvar, shown.iter().map(|point| point.0));
    let y = Axis::rates(style, style.mean, shown.iter().map(|point| point.1));
    // The tangent is the line through (0, rf) and the best portfolio, cut to the chart's own range:
    // with the origin in view the curve would shrink into a corner.
    let rf = style.model.rf;
    let tangent = best.and_then(|best| best.ratio).map(|ratio| {
        let at = |cvar: f64| (cvar, rf + ratio * cvar);
        (at(x.low.max((y.low - rf) / ratio)), at(x.high.min((y.high - rf) / ratio)))
    });
    let named = named(&x, &y, assets);

    let mut chart = Chart::new((WIDE.0, 400), x, y);
    let dot = |chart: &mut Chart, name: &str, (cvar, mean): Point, radius, colour| {
        chart.dot((cvar, mean), radius, colour);
        let [mean, cvar] = [mean, cvar].map(|value| style.rate(value));
        chart.hint(format!("{name}\n{} {mean}\n{} {cvar}", style.mean, style.cvar));
    };
    chart.line(points.iter().copied().map(place).collect(), BLUE);
    chart.key("frontier", BLUE);
    let names = points[0].weights.names();
    for (name, &asset) in names.iter().zip(assets) {
        dot(&mut chart, &printable(name), asset, 3, GREY);
    }
    for asset in named {
        chart.text(assets[asset], shortened(&printable(&names[asset]), NAME_COLUMNS), INK);
    }
    for (index, point) in points.iter().enumerate().step_by(points.len().div_ceil(DOTS)) {
        dot(&mut chart, &format!("point {}", index + 1), place(point), 3, BLUE);
    }
    if let (Some(best), Some((from, to))) = (best, tangent) {
        chart.dashes(from, to, ORANGE);
        dot(&mut chart, "best ratio", place(best), 6, ORANGE);
        chart.key("best ratio, and its tangent from rf", ORANGE);
    }
    if let Some(holdings) = holdings {
        dot(&mut chart, "holdings", holdings, 6, RED);
        chart.key("holdings", RED);
    }
    if !assets.is_empty() {
        chart.key("each asset alone", GREY);
    }
    chart
}

/// The assets whose names have room, from the largest mean down.
fn named(x: &Axis, y: &Axis, assets: &[Point]) -> Vec<usize> {
    let is_clear = |a: Point, b: Point| {
        (x.share(a.0) - x.share(b.0)).abs() > NAME_ROOM.0
            || (y.share(a.1) - y.share(b.1)).abs() > NAME_ROOM.1
    };
    let mut by_mean: Vec<usize> = (0..assets.len()).collect();
    by_mean.sort_by(|&a, &b| assets[b].1.total_cmp(&assets[a].1));
    let mut named: Vec<usize> = Vec::new();
    for asset in by_mean {
        if named.len() < MOST_NAMES && named.iter().all(|&it| is_clear(assets[asset], assets[it])) {
            named.push(asset);
        }
    }
    named
}

fn weights(style: &Style, points: &[&Figures], best: Option<&Figures>) -> Chart {
    let names = points[0].weights.names();
    let x = Axis::between(style, style.mean, points[0].mean, points[points.len() - 1].mean);
    let mut slices: Vec<allocation::Slice> =
        points.iter().map(|point| (point.mean, point.weights.values)).collect();
    // A frontier of one portfolio has no width of its own, so it is stretched over the axis.
    slices.insert(0, (x.low, slices[0].1));
    slices.push((x.high, slices[slices.len() - 1].1));
    let mut chart = allocation::chart(x, names, &slices);
    if let Some(best) = best {
        chart.upright(best.mean, BLACK);
        chart.key("best ratio (dashed)", BLACK);
    }
    let stride = points.len().div_ceil(DOTS);
    for point in (1..=points.len()).step_by(stride) {
        let (mean, weights) = slices[point];
        let neighbours = [point.saturating_sub(stride), (point + stride).min(slices.len() - 1)];
        let [from, to] = neighbours.map(|neighbour| mean.midpoint(slices[neighbour].0));
        let heading = format!("point {point}, {} {}", style.mean, style.rate(mean));
        chart.hint_between(from, to, allocation::hint(&heading, names, weights));
    }
    chart
}

fn table(style: &Style, frontier: &Frontier) -> Markup {
    let line = |line: tables::Line| {
        let number = line.number.map(|number| number.to_string());
        let name: Vec<String> =
            number.into_iter().chain(line.is_best.then(|| "best ratio".into())).collect();
        row(name.join(", "), tables::point(style, &line.figures))
    };
    frame::table("Points", &tables::points(style), tables::lines(frontier).into_iter().map(line))
}
