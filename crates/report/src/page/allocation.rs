//! Weights as stacked areas: along the frontier, or over time.

use super::axis::Axis;
use super::chart::{Chart, GREY, PALETTE, Point, WIDE};
use crate::cell::{self, printable};

/// The portfolio at one position on the horizontal axis.
pub type Slice<'a> = (f64, &'a [f64]);

/// A portfolio's largest positions, a line for each, for when it is pointed at.
pub fn hint(heading: &str, names: &[String], weights: &[f64]) -> String {
    let mut held: Vec<usize> = (0..names.len()).filter(|&asset| weights[asset] != 0.0).collect();
    held.sort_by(|&a, &b| weights[b].abs().total_cmp(&weights[a].abs()));
    let mut lines = vec![printable(heading).into_owned()];
    for &asset in held.iter().take(PALETTE.len()) {
        lines.push(format!("{} {}", printable(&names[asset]), cell::percent(weights[asset])));
    }
    if held.len() > PALETTE.len() {
        lines.push(format!("{} more", held.len() - PALETTE.len()));
    }
    lines.join("\n")
}

/// Longs pile up from zero and shorts down. The assets with most weight overall get a colour each;
/// the rest share one.
pub fn chart(x: Axis, names: &[String], slices: &[Slice]) -> Chart {
    let presence: Vec<f64> = (0..names.len())
        .map(|asset| slices.iter().map(|(_, weights)| weights[asset].abs()).sum())
        .collect();
    let mut held: Vec<usize> = (0..names.len()).filter(|&asset| presence[asset] > 0.0).collect();
    held.sort_by(|&a, &b| presence[b].total_cmp(&presence[a]));
    let (leading, rest) = held.split_at(held.len().min(PALETTE.len()));
    let mut layers: Vec<_> = leading
        .chunks(1)
        .zip(PALETTE)
        .map(|(asset, colour)| (asset, names[asset[0]].clone(), colour))
        .collect();
    match rest {
        [] => {}
        [asset] => layers.push((rest, names[*asset].clone(), GREY)),
        _ => layers.push((rest, format!("{} others", rest.len()), GREY)),
    }

    let mut areas = Vec::new();
    for side in [f64::max, f64::min] {
        let mut edge: Vec<Point> = slices.iter().map(|&(position, _)| (position, 0.0)).collect();
        for (assets, _, colour) in &layers {
            let inner = edge.clone();
            for (point, (_, weights)) in edge.iter_mut().zip(slices) {
                point.1 += assets.iter().map(|&asset| side(weights[asset], 0.0)).sum::<f64>();
            }
            if edge != inner {
                areas.push((
                    edge.iter().chain(inner.iter().rev()).copied().collect::<Vec<_>>(),
                    *colour,
                ));
            }
        }
    }

    let heights = areas.iter().flat_map(|(outline, _)| outline).map(|point| point.1);
    let mut chart = Chart::new(WIDE, x, Axis::shares("weight", heights));
    for (outline, colour) in areas {
        chart.area(outline, colour);
    }
    for (_, name, colour) in layers {
        chart.key(printable(&name), colour);
    }
    chart
}
