//! Why a mandate is infeasible: a small set of constraints that cannot all hold.

use crate::proof::bound::Lagrangian;
use crate::tolerance::{ROUNDING, VIOLATION};
use crate::{Constraint, ConstraintKind, Error, Instance, Multipliers, Outcome, Program};

/// Up to this many weight bounds in a conflict are each tested for whether they are needed.
const MOST_TESTED_BOUNDS: usize = 40;

impl Instance<'_> {
    /// A small set of constraints that no portfolio meets, with a checked Farkas proof, or `None`
    /// if there is no such proof. The CVaR cap is left aside.
    ///
    /// This is a deletion filter (Chinneck and Dravnieks, 1991): each constraint in the proof is
    /// dropped in turn, and stays dropped if the rest still conflict.
    pub fn conflict(&self) -> Result<Option<Vec<Constraint>>, Error> {
        let mut program = Program::without_scenarios(self)?;
        let Some(mut conflict) = self.proved_conflict(&mut program) else { return Ok(None) };
        let is_weight = |kind| matches!(kind, ConstraintKind::Weight(_));
        let mut suspects: Vec<_> = conflict.iter().map(|constraint| constraint.kind).collect();
        for kind in self.terms.rows().filter(|kind| !suspects.contains(kind)) {
            program.set_range(kind, (f64::NEG_INFINITY, f64::INFINITY))?;
        }
        if suspects.iter().filter(|&&kind| is_weight(kind)).count() > MOST_TESTED_BOUNDS {
            suspects.retain(|&kind| !is_weight(kind));
        }
        for kind in suspects {
            program.set_range(kind, (f64::NEG_INFINITY, f64::INFINITY))?;
            match self.proved_conflict(&mut program) {
                Some(smaller) => conflict = smaller,
                None => program.set_range(kind, self.terms.range(kind))?,
            }
        }
        Ok(Some(conflict))
    }

    fn proved_conflict(&self, program: &mut Program) -> Option<Vec<Constraint>> {
        if program.solve(&mut ()) != Outcome::Infeasible {
            return None;
        }
        self.refuted_by(&program.multipliers(), self.position_size(&program.weights()))
    }

    /// With no objective, the Lagrangian is at least 0 at any allowed portfolio. So if its maximum
    /// is negative there is none, and the constraints that it leans on are the conflict.
    fn refuted_by(&self, multipliers: &Multipliers, size: f64) -> Option<Vec<Constraint>> {
        let lagrangian = Lagrangian::new(self, multipliers, &vec![0.0; self.assets()]);
        let weighed =
            |&(kind, price): &(ConstraintKind, f64)| price.abs() * self.largest_entry(kind);
        let largest = lagrangian.prices.iter().map(weighed).fold(0.0, f64::max);
        if lagrangian.maximum(crate::tolerance::PROOF_RADIUS * size) >= -ROUNDING * largest * size {
            return None;
        }
        let noise = VIOLATION * largest;
        let rows = lagrangian.prices.iter().filter(|price| weighed(price) > noise);
        let rows = rows.map(|&(kind, price)| self.constraint(kind, price > 0.0));
        let bounds = (0..self.assets()).filter_map(|asset| {
            let kind = ConstraintKind::Weight(asset);
            let (min, max) = self.terms.range(kind);
            let at_max = lagrangian.slope(asset, max, 1.0) > noise;
            (at_max || lagrangian.slope(asset, min, -1.0) < -noise)
                .then(|| self.constraint(kind, at_max))
        });
        Some(rows.chain(bounds).collect())
    }
}
