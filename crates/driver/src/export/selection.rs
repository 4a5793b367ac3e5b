//! Counts and least positions, by a binary column for each asset that they concern.

use super::builder::Builder;
use super::expression::Expression;
use super::program::numbered;
use super::reach;
use crate::{ConstraintKind, Error, Sense};

pub(super) fn state(builder: &mut Builder) -> Result<(), Error> {
    let instance = builder.instance;
    let terms = instance.terms();
    let least = terms.range(ConstraintKind::LeastPosition).0;
    let ranges = reach::ranges(terms);
    let mut is_concerned = vec![least > 0.0; ranges.len()];
    for &asset in terms.counts.iter().flat_map(|count| &count.assets) {
        is_concerned[asset] = true;
    }

    let mut held = vec![Expression::default(); ranges.len()];
    for asset in builder.assets().filter(|&asset| is_concerned[asset]) {
        let (lower, upper) = ranges[asset];
        if lower.is_infinite() || upper.is_infinite() {
            let reason = format!(
                "must be finite for {}, or follow from a limit on the gross exposure: a mixed-integer \
                 program can only switch off a weight that has a bound",
                instance.problem().name(asset)
            );
            let key = ConstraintKind::Weight(asset).key(lower.is_finite());
            return Err(Error::invalid(key, reason));
        }
        held[asset] = switch(builder, asset, (lower, upper), least);
    }

    for count in &terms.counts {
        let name = match count.kind {
            ConstraintKind::GroupCount(index) => {
                numbered(count.kind.name(), index, &terms.limits[index].name)
            }
            kind => kind.name().into(),
        };
        let sum = |sum: Expression, &asset: &usize| sum.plus(1.0, &held[asset]);
        let sum = count.assets.iter().fold(Expression::default(), sum);
        builder.between(&name, &sum, terms.range(count.kind));
    }
    Ok(())
}

/// Holds a weight at 0, or within one of the stretches that it may take, with a binary for each.
/// That is the convex hull of its values. Returns their sum, which is 1 if the asset is held.
fn switch(builder: &mut Builder, asset: usize, range: (f64, f64), least: f64) -> Expression {
    let (lower, upper) = range;
    let stretches = if least > 0.0 {
        vec![("is_long", lower.max(least), upper), ("is_short", lower, upper.min(-least))]
    } else {
        vec![("is_held", lower, upper)]
    };
    let mut held = Expression::default();
    let mut above_floor = Expression::column(asset);
    let mut above_ceiling = Expression::column(asset);
    for (prefix, from, to) in stretches {
        if from <= to {
            let binary = builder.program.add_binary(builder.name(prefix, asset));
            held.terms.push((binary, 1.0));
            above_floor.terms.push((binary, -from));
            above_ceiling.terms.push((binary, -to));
        }
    }
    let name = builder.name("position", asset);
    builder.row(format!("{name}.max"), &above_ceiling, Sense::AtMost, 0.0);
    if least > 0.0 || builder.instance.terms().weight_range(asset).0 != 0.0 {
        builder.row(format!("{name}.min"), &above_floor, Sense::AtLeast, 0.0);
    }
    if held.terms.len() > 1 {
        builder.row(builder.name("side", asset), &held, Sense::AtMost, 1.0);
    }
    held
}
