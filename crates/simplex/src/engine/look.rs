//! Between passes: bringing the point and the prices up to date, and choosing a working set.

use super::Engine;
use super::objective::Objective;

impl Engine<'_> {
    /// Recomputes the point, the sides and the prices from the original entries, and chooses a
    /// working set. Says whether anything is worth entering.
    pub(super) fn look(&mut self) -> bool {
        let Self { lp, point, sides, core, .. } = self;
        core.settle(lp, point, &self.perturbation);
        let mut misplaced = 0;
        self.objective = if point.is_feasible(&core.basics) {
            if lp.price > 0.0 {
                misplaced = self.scan.run(lp, point, &self.band, &self.perturbation, sides);
            }
            Objective::optimality(lp, point, sides)
        } else {
            Objective::feasibility(lp, point)
        };
        self.row_sifter.note_scan(&self.objective, misplaced);
        core.reprice(lp, point, &self.objective);
        self.is_live = false;
        if !self.column_sifter.is_fresh() || !self.can_pivot() {
            self.renew_columns();
        }
        if !self.can_pivot() {
            return false;
        }
        if self.objective.price > 0.0
            && self.perturbation.is_promising()
            && self.scan.is_mostly_ties(self.point.tie())
        {
            // No band can be told from the rest, and pivots would only stall.
            self.perturb();
            return self.look();
        }
        self.renew_band();
        true
    }

    fn renew_band(&mut self) {
        let Self { lp, point, sides, core, band, .. } = self;
        let scan = (self.objective.price > 0.0).then_some(&self.scan);
        self.row_sifter.choose(lp, sides, scan, core, band);
        band.cover(lp, &core.columns);
        band.follow(lp, point, sides, &self.perturbation);
    }

    /// Takes more rows around the point of the last scan. Some may have crossed zero since.
    pub(super) fn widen_band(&mut self) {
        self.renew_band();
        self.band.backdate(&self.lp, &self.scan.activities, self.point.tie());
        self.band.write_sides(&self.lp, &mut self.sides);
        self.is_live = true;
    }

    /// A look that takes the rows outside the band on trust, and so reads little of the matrix.
    pub(super) fn glance(&mut self) -> bool {
        self.objective = Objective::optimality(&self.lp, &self.point, &mut self.sides);
        self.core.reprice(&self.lp, &self.point, &self.objective);
        if !self.can_pivot() || self.column_sifter.allowance(&self.lp, &self.core) == 0 {
            self.renew_columns();
            self.band.cover(&self.lp, &self.core.columns);
        }
        self.is_live && self.can_pivot()
    }

    fn can_pivot(&self) -> bool {
        self.core.choose_entering(self.objective.tolerance).is_some()
    }

    /// Brings in columns from outside the working set, if any is worth entering.
    fn renew_columns(&mut self) {
        if let Some(columns) =
            self.column_sifter.choose(&self.lp, &self.point, &self.core, &self.objective)
        {
            self.core.columns = columns;
            self.factor(&self.core.tight_rows());
            self.core.reprice(&self.lp, &self.point, &self.objective);
        }
    }
}
