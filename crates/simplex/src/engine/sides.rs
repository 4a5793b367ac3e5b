//! The side of every priced row, and the sum of the rows that are short.

use super::lp::Lp;
use super::point::Point;
use crate::Side;
use crate::kernels::for_each_bit;

#[derive(Clone, Debug, Default)]
pub struct Sides {
    pub sides: Vec<Side>,
    /// `Σ weight · row` over the short rows, by source. Empty until it is first asked for.
    short_sum: Vec<f64>,
    /// The `(row, ±weight)` that `short_sum` has yet to take in.
    pending: Vec<(usize, f64)>,
}

impl Sides {
    pub fn new(sides: Vec<Side>) -> Self {
        Self { sides, ..Self::default() }
    }

    pub fn rows_where(&self, test: impl Fn(Side) -> bool) -> Vec<usize> {
        let mut rows = Vec::new();
        for (group, sides) in self.sides.chunks(64).enumerate() {
            // Flags first, in a loop that vectorises, since which rows pass is unpredictable.
            let mut flags = [0_u8; 64];
            flags.iter_mut().zip(sides).for_each(|(flag, &side)| *flag = u8::from(test(side)));
            // The product gathers the low bits of eight bytes into its top byte.
            let pack = |bytes: &[u8; 8]| {
                u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56
            };
            let bits =
                flags.as_chunks().0.iter().rev().fold(0, |bits, bytes| bits << 8 | pack(bytes));
            for_each_bit(bits, &mut |bit| rows.push(group * 64 + bit));
        }
        rows
    }

    #[inline]
    pub fn set(&mut self, lp: &Lp, row: usize, side: Side) {
        let is_short = side == Side::Short;
        if is_short != (self.sides[row] == Side::Short) && !self.short_sum.is_empty() {
            self.pending
                .push((row, if is_short { lp.priced.weight(row) } else { -lp.priced.weight(row) }));
        }
        self.sides[row] = side;
    }

    /// `Σ weight · row` over the short rows, by source.
    pub fn short_sum(&mut self, lp: &Lp) -> &[f64] {
        if self.short_sum.is_empty() {
            self.short_sum = vec![0.0; lp.sources()];
            let short = self.rows_where(|side| side == Side::Short).into_iter();
            self.pending = short.map(|row| (row, lp.priced.weight(row))).collect();
        }
        if !self.pending.is_empty() {
            lp.priced.add_rows(&mut self.short_sum, &self.pending, lp.parallel);
            self.pending.clear();
        }
        &self.short_sum
    }

    /// `Σ weight · max(0, −activity)`, if every row is on the side that it is marked with.
    pub fn shortfall(&mut self, lp: &Lp, point: &Point) -> f64 {
        let sum = self.short_sum(lp);
        let terms = lp.links.iter().zip(point.values());
        -terms.map(|(link, value)| link.factor * value * sum[link.source]).sum::<f64>()
    }
}
