//! Why a mandate is infeasible: a small set of constraints that cannot all hold.

use crate::{Constraint, ConstraintKind, Error, Instance, Outcome, Program};
use starr_simplex::Monitor;

/// Up to this many weight bounds in a conflict are each tested for whether they are needed. More
/// are summed up in the message anyway.
const MOST_TESTED_BOUNDS: usize = 40;

const UNBOUNDED: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

impl Instance<'_> {
    /// A small set of constraints that no portfolio meets, with a checked Farkas proof, or `None`
    /// if there is no such proof. The caps on CVaRs, counts and the least position are left aside.
    ///
    /// This is a deletion filter (Chinneck and Dravnieks, 1991): each constraint in the proof is
    /// dropped in turn, and stays dropped if the rest still conflict.
    pub fn conflict(&self) -> Result<Option<Vec<Constraint>>, Error> {
        self.conflict_with(&mut ())
    }

    /// [`conflict`](Self::conflict) under a monitor. If that stops it, the set is the smallest so far.
    #[doc(hidden)]
    pub fn conflict_with(
        &self,
        monitor: &mut dyn Monitor,
    ) -> Result<Option<Vec<Constraint>>, Error> {
        if let Some(asset) = self.terms.asset_without_room() {
            let side = |at_max| self.constraint(self.terms.bounded_by(asset, at_max), at_max);
            return Ok(Some(vec![side(false), side(true)]));
        }
        let mut program = Program::without_scenarios(self)?;
        let Some(mut conflict) = self.proved_conflict(&mut program, monitor) else {
            return Ok(None);
        };
        let mut suspects: Vec<_> = conflict.iter().map(|constraint| constraint.kind).collect();
        for kind in self.terms.rows().filter(|kind| !suspects.contains(kind)) {
            program.set_range(kind, UNBOUNDED)?;
        }
        let is_bound = |kind: &ConstraintKind| kind.asset().is_some();
        if suspects.iter().filter(|kind| is_bound(kind)).count() > MOST_TESTED_BOUNDS {
            suspects.retain(|kind| !is_bound(kind));
        }
        for kind in suspects {
            if !monitor.proceed(false) {
                break;
            }
            program.set_range(kind, UNBOUNDED)?;
            match self.proved_conflict(&mut program, monitor) {
                Some(smaller) => conflict = smaller,
                None => {
                    let of_weight = kind.asset().map(|asset| self.terms.weight_range(asset));
                    program.set_range(kind, of_weight.unwrap_or(self.terms.range(kind)))?;
                }
            }
        }
        Ok(Some(conflict))
    }

    fn proved_conflict(
        &self,
        program: &mut Program,
        monitor: &mut dyn Monitor,
    ) -> Option<Vec<Constraint>> {
        if program.solve(monitor) != Outcome::Infeasible {
            return None;
        }
        Some(self.refute(&program.multipliers(), &program.weights())?.constraints)
    }
}
