//! SplitMix64 (Steele, Lea and Flood), so that the tests need no outside crate.

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Strictly between `low` and `high`.
    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * ((self.bits() >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
    }

    /// Student's t with 4 degrees of freedom, whose quantile function has a closed form.
    pub fn fat_tailed(&mut self) -> f64 {
        let level = self.uniform(0.0, 1.0);
        let root = (4.0 * level * (1.0 - level)).sqrt();
        2.0 * ((root.acos() / 3.0).cos() / root - 1.0).max(0.0).sqrt().copysign(level - 0.5)
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.bits() % count as u64) as usize
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform(0.0, 1.0) < probability
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        for last in (1..count).rev() {
            order.swap(last, self.below(last + 1));
        }
        order
    }
}

/// The first `count` seeds. `STARR_SEEDS=1000..5000` replaces them, for a longer hunt.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let Ok(given) = std::env::var("STARR_SEEDS") else { return 0..count };
    let (first, end) = given.split_once("..").expect("STARR_SEEDS is a range, such as 1000..5000");
    first.parse().unwrap()..end.parse().unwrap()
}
