//! Which samples to draw.

use starr_cvar::{Error, Instance, Risk};

/// Every sample keeps its weights and its returns on the rows that it left out. This many samples
/// times rows and assets come to some gigabytes.
const MOST_NUMBERS: usize = 500_000_000;

/// Far more than any percentile needs.
const MOST_SAMPLES: usize = 1_000_000;

/// How [`resample`](crate::resample) draws its samples.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ResamplePlan {
    /// How many samples.
    #[doc(hidden)]
    pub samples: usize,
    /// What fixes them.
    #[doc(hidden)]
    pub seed: u64,
    /// How many neighbouring rows are drawn at a time.
    #[doc(hidden)]
    pub block: usize,
}

impl Default for ResamplePlan {
    fn default() -> Self {
        Self { samples: 200, seed: 0, block: 1 }
    }
}

impl ResamplePlan {
    /// 200 samples of single rows, from seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how many samples are drawn.
    pub fn samples(self, samples: usize) -> Self {
        Self { samples, ..self }
    }

    /// Sets the seed. A sample depends only on this, its own number and the block.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Draws neighbouring rows together, which keeps calm and wild spells whole. A block may wrap
    /// from the last row to the first.
    pub fn block(self, block: usize) -> Self {
        Self { block, ..self }
    }

    pub(super) fn validate(&self, instance: &Instance) -> Result<(), Error> {
        let problem = instance.problem();
        let rows = problem.scenarios().scenarios();
        if instance.has_drawdown() {
            let name = if problem.risk() == Risk::Drawdown { "risk" } else { "risk_limit" };
            let reason = "cannot be drawdown when resampling: a drawdown depends on the order of \
                          the rows, and a sample has none. A backtest keeps it";
            return Err(Error::invalid(name, reason));
        }
        let most = MOST_SAMPLES.min(MOST_NUMBERS / (rows + problem.scenarios().assets()));
        if !(1..=most).contains(&self.samples) {
            let reason = format!("must be from 1 to {most} for this table, not {}", self.samples);
            return Err(Error::invalid("samples", reason));
        }
        if !(1..rows).contains(&self.block) {
            let reason = format!(
                "must be at least 1 and less than the number of rows, {rows}, so that a sample \
                 leaves some out; it is {}",
                self.block
            );
            return Err(Error::invalid("block", reason));
        }
        Ok(())
    }
}
