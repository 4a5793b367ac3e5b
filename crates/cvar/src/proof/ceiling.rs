//! The Lagrangian bound under counts and least positions.
//!
//! The Lagrangian is a sum of one term for each asset, so it can be maximised over just the allowed
//! selections: an open asset is either at 0 or gains something by being held, and only as many gains
//! count as there is room for. Any multipliers give a valid bound on any node.

use super::lagrangian::{Lagrangian, Reach};
use crate::model::selection::{Choice, Selection};
use crate::risk::residual::residuals;
use crate::tolerance::{PROOF_RADIUS, ROUNDING, ZERO_SLOPE};
use crate::{Constraint, ConstraintKind, Instance, Multipliers, Tradeoff};

/// What some multipliers prove about the portfolios of one [`Selection`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ceiling {
    /// None of them has a larger value of the multipliers' tradeoff, `max_cvar` aside.
    pub value: f64,
    /// `(loss, asset)`: one that holds this open asset is at least so much lower still.
    pub losses: Vec<(f64, usize)>,
    /// `(gain, asset)` for the open assets that would gain by being held.
    pub gains: Vec<(f64, usize)>,
    /// The counts that kept some of those gains out of `value`.
    blocking: Vec<ConstraintKind>,
}

impl Instance<'_> {
    /// `weights` only tell the scale of the problem. `None` if the multipliers prove nothing.
    #[doc(hidden)]
    pub fn ceiling(
        &self,
        multipliers: &Multipliers,
        selection: &Selection,
        weights: &[f64],
    ) -> Option<Ceiling> {
        let reach = self.reach(multipliers, self.position_size(weights));
        Lagrangian::new(self, multipliers, None)?.ceiling(selection, reach)
    }

    /// The selection that the bounds force, or else a proved conflict. `weights`, if there are
    /// any, are the relaxation's.
    ///
    /// A search would have to try every selection to learn that five assets of at most 10% cannot
    /// make up the budget. So each row is first tested on its own, and turnover with the budget.
    /// That also rules out each asset whose least position would break a row by itself.
    #[doc(hidden)]
    pub fn first_selection(&self, weights: &[f64]) -> Result<Selection, Vec<Constraint>> {
        let mut selection = Selection::new(&self.terms, residuals(&self.table, weights))
            .map_err(|(kind, assets)| self.forced_conflict(kind, &assets))?;
        let alone = self.terms.rows().flat_map(|kind| [vec![(kind, 1.0)], vec![(kind, -1.0)]]);
        let with_budget = [1.0, -1.0]
            .map(|sign| vec![(ConstraintKind::Turnover, 1.0), (ConstraintKind::Budget, sign)]);
        let trials: Vec<_> =
            alone.chain(with_budget).filter_map(|it| self.priced_at(&it)).collect();
        let size = self.position_size(&[]);
        let is_negative = |value: f64| value < -ROUNDING * size;
        // The constraints that have ruled assets out. Twice round, since those may be another row's.
        let mut conflict = Vec::new();
        for lagrangian in trials.iter().chain(&trials) {
            let reach = Reach::beyond(PROOF_RADIUS * size, ZERO_SLOPE);
            let Some(ceiling) = lagrangian.ceiling(&selection, reach) else { continue };
            let mut ruled_out = ceiling.losses;
            ruled_out.retain(|&(loss, _)| is_negative(ceiling.value - loss));
            if ruled_out.is_empty() && !is_negative(ceiling.value) {
                continue;
            }
            let is_to_blame = |rule: &Constraint| {
                ceiling.blocking.is_empty()
                    || !ruled_out.is_empty()
                    || ceiling.blocking.contains(&rule.kind)
            };
            let rules = self.selection_rules().into_iter().filter(is_to_blame);
            for constraint in rules.chain(lagrangian.constraints_pressed(ZERO_SLOPE)) {
                if !conflict.contains(&constraint) {
                    conflict.push(constraint);
                }
            }
            if is_negative(ceiling.value) {
                return Err(conflict);
            }
            for (_, asset) in ruled_out {
                selection.decide(asset, Choice::Out);
            }
        }
        Ok(selection)
    }

    /// The counts and the least position.
    #[doc(hidden)]
    pub fn selection_rules(&self) -> Vec<Constraint> {
        let counts = self.terms.counts.iter().map(|count| self.constraint(count.kind, true));
        let has_least = self.terms.least_position() > 0.0;
        counts
            .chain(has_least.then(|| self.constraint(ConstraintKind::LeastPosition, false)))
            .collect()
    }

    /// The bounds of `assets` force them to be held, which `kind` does not allow.
    fn forced_conflict(&self, kind: ConstraintKind, assets: &[usize]) -> Vec<Constraint> {
        let bound = |asset, at_max| self.constraint(self.terms.bounded_by(asset, at_max), at_max);
        let mut conflict = vec![self.constraint(kind, kind != ConstraintKind::LeastPosition)];
        conflict.extend(
            assets.iter().map(|&asset| bound(asset, self.terms.weight_range(asset).1 < 0.0)),
        );
        match (kind, assets) {
            (ConstraintKind::LeastPosition, &[asset]) => {
                conflict.push(bound(asset, self.terms.weight_range(asset).1 > 0.0));
            }
            (ConstraintKind::LeastPosition, _) => {
                conflict.push(self.constraint(ConstraintKind::Budget, true))
            }
            _ => {}
        }
        conflict
    }

    /// The Lagrangian with no objective, these prices on some rows and 0 on the others. `None` if a
    /// row has no bound on the side that its price asks for.
    fn priced_at(&self, prices: &[(ConstraintKind, f64)]) -> Option<Lagrangian<'_>> {
        let price = |kind| {
            prices.iter().find(|it| it.0 == kind).map_or(0.0, |it| it.1 / self.largest_entry(kind))
        };
        let rows = self.terms.rows().map(|kind| (kind, price(kind))).collect();
        let multipliers = Multipliers { tradeoff: Tradeoff::NONE, stresses: Vec::new(), rows };
        Lagrangian::new(self, &multipliers, None).filter(|it| it.prices.len() == prices.len())
    }
}

impl Lagrangian<'_> {
    fn ceiling(&self, selection: &Selection, reach: Reach) -> Option<Ceiling> {
        let mut value = self.constant()?;
        let has_least = self.instance.terms.least_position() > 0.0;
        let mut gains = Vec::new();
        let mut losses = Vec::new();
        for (asset, &range) in selection.ranges().iter().enumerate() {
            if !selection.is_open(asset) {
                value += self.largest_term(asset, range, reach);
                continue;
            }
            let out = self.term(asset, 0.0);
            value += out;
            if range.0 == 0.0 && !has_least && self.slope(asset, 0.0, 1.0) <= 0.0 {
                // Most assets by far: holding any of it only loses.
                continue;
            }
            let ranges = selection.ways_to_hold(asset).map(|way| selection.range_under(asset, way));
            let held = ranges
                .map(|range| self.largest_term(asset, range, reach))
                .fold(f64::NEG_INFINITY, f64::max);
            if held > out {
                gains.push((held - out, asset));
            } else if held < out {
                losses.push((out - held, asset));
            }
        }
        let (gain, blocking) = selection.largest_gain(gains.clone());
        Some(Ceiling { value: value + gain, losses, gains, blocking })
    }
}
