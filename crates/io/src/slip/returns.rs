//! The size of a table's returns, from a sample that costs far less than any solve.

use starr_driver::Scenarios;

/// A typical return, as a fraction, is below this.
const LARGE_RETURN: f64 = 0.25;

/// No percentage is a worse loss than this, and no typical one is as large: such cells are money.
const WHOLE_IN_PERCENT: f64 = 100.0;

/// Fractions lie beyond ±1 less often than this.
const OFTEN: f64 = 0.02;

/// How many cells are looked at first, and how many if those leave the unit in doubt.
const GLANCE: usize = 256;
const CLOSER_LOOK: usize = 20_000;

/// A prime, so that the sample repeats no column before it has met them all.
const COLUMN_STRIDE: usize = 1_000_003;

/// Zeros are left out, since a sparse table is mostly those.
#[derive(Clone, Copy)]
pub struct Size {
    /// The median of the absolute returns.
    pub typical: f64,
    /// The lowest return, or 0.
    pub worst: f64,
    share_beyond_one: f64,
}

impl Size {
    /// `None` if every cell that was looked at is zero.
    pub fn of(scenarios: &Scenarios) -> Option<Self> {
        let is_plain = |size: &Self| size.is_of_fractions() && size.share_beyond_one == 0.0;
        Self::sampled(scenarios, GLANCE)
            .filter(is_plain)
            .or_else(|| Self::sampled(scenarios, CLOSER_LOOK))
    }

    /// Whether other settings can be judged as fractions too.
    pub fn is_of_fractions(&self) -> bool {
        self.typical <= LARGE_RETURN
    }

    pub fn is_of_percentages(&self) -> bool {
        let may_be = self.worst >= -WHOLE_IN_PERCENT && self.typical < WHOLE_IN_PERCENT;
        let loses_more_than_all = self.worst < -1.0 && self.share_beyond_one > OFTEN;
        may_be && (!self.is_of_fractions() || loses_more_than_all)
    }

    fn sampled(scenarios: &Scenarios, cells: usize) -> Option<Self> {
        let (rows, columns) = (scenarios.scenarios(), scenarios.assets());
        let cells = cells.min(rows * columns);
        let stride = COLUMN_STRIDE % columns;
        let mut sizes = Vec::with_capacity(cells);
        let mut worst = 0.0_f64;
        for cell in 0..cells {
            let value = scenarios.get(cell * rows / cells, cell * stride % columns)?;
            if value != 0.0 && value.is_finite() {
                sizes.push(value.abs());
                worst = worst.min(value);
            }
        }
        let middle = sizes.len().checked_sub(1)? / 2;
        let typical = *sizes.select_nth_unstable_by(middle, f64::total_cmp).1;
        let beyond_one = sizes.iter().filter(|&&size| size > 1.0).count();
        Some(Self { typical, worst, share_beyond_one: beyond_one as f64 / sizes.len() as f64 })
    }
}

/// The median size of the returns, if they look like fractions.
pub fn typical_fraction(scenarios: &Scenarios) -> Option<f64> {
    let size = Size::of(scenarios)?;
    (size.is_of_fractions() && !size.is_of_percentages()).then_some(size.typical)
}
