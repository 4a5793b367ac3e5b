//! Shortcuts to a good first basis and a good first `z`. They affect speed alone: whatever they
//! leave, the rounds that follow are solved to their optimum on the whole table.

use crate::probe::OVERSHOOT;
use crate::sequence::{Halt, Sequence};
use crate::tolerance::RISKLESS;
use crate::watch::Watch;
use crate::{Basis, Start};
use starr_cvar::{Instance, Outcome, Program, Tradeoff};

/// Each sample is this many times smaller than the next.
const SAMPLE_RATIO: usize = 5;

/// The smallest sample has at least this many scenarios in its tail, and this many in all.
const LEAST_TAIL: f64 = 25.0;
const LEAST_SAMPLE: f64 = 400.0;

/// A table shorter than this is crossed quickly by pivots alone.
const LONG_TABLE: usize = 10_000;

/// The samples end about this share of the frontier's length from the optimum, over the root of the
/// table's length.
const SAMPLING_ERROR: f64 = 12.0;

/// The chase updates `z` after this many pivots at first, and after one more each time.
const FIRST_BURST: u64 = 6;
const LAST_BURST: u64 = 200;

/// The chase ends once a burst changes `z` by less than this, relatively. Newton's method is
/// quadratic from there.
const SETTLED: f64 = 1e-3;

/// If Q(z) is still unbounded at this many times the first `z`, a riskless ray is to blame.
const MOST_RAISED: f64 = 100.0;

/// Whether samples would end nearer to an optimum than a start that is `share` of the frontier's
/// length away.
pub fn samples_come_nearer(instance: &Instance, share: f64) -> bool {
    let scenarios = instance.problem().scenarios().scenarios();
    scenarios >= LONG_TABLE && share * (scenarios as f64).sqrt() > SAMPLING_ERROR
}

/// Gives the sequence a cold start for Q(z), by way of samples if the table is long.
pub fn start(sequence: &mut Sequence, z: f64) -> Result<(), Halt> {
    if sequence.watch.options.plain || z == 0.0 {
        sequence.program.start_cold()?;
        return Ok(());
    }
    let improve = |program: &mut Program, watch: &mut Watch, _, _| {
        program.set_tradeoff(Tradeoff::at(z))?;
        watch.solve(program, u64::MAX, f64::NAN);
        Ok(z)
    };
    climb_samples(sequence, improve).map(drop)
}

/// The `z` from which to look for the best ratio.
pub fn first_z(sequence: &mut Sequence) -> Result<f64, Halt> {
    let (options, problem) = (sequence.watch.options, sequence.instance.problem());
    if options.plain || options.z0.is_some() {
        return Ok(options.z0.or(sequence.last_z).unwrap_or(0.0));
    }
    let z = match sequence.last_z.filter(|&z| z > 0.0) {
        Some(z) => z,
        // A sample's own ratio is off by about one part in the size of its tail.
        None => climb_samples(sequence, |program, watch, z, count| {
            let tail = count as f64 * (1.0 - problem.beta());
            chase(program, watch, z, problem.rf(), SETTLED.max(1.0 / tail))
        })?,
    };
    let z = chase(&mut sequence.program, sequence.watch, z, problem.rf(), SETTLED)?;
    sequence.is_warm = options.start == Start::Warm && z > 0.0;
    Ok(z)
}

/// Starts cold on the smallest sample, and calls `improve(program, watch, z, scenarios)` on ever
/// larger ones, each from the last one's basis and `z`. Leaves the result in the sequence's program.
fn climb_samples(
    sequence: &mut Sequence,
    improve: impl Fn(&mut Program, &mut Watch, f64, usize) -> Result<f64, Halt>,
) -> Result<f64, Halt> {
    let mut last: Option<(Basis, f64)> = None;
    let resume = |program: &mut Program, last: Option<(Basis, f64)>| match last {
        Some((basis, z)) => program.set_basis(&basis).map(|()| z),
        None => program.start_cold(),
    };
    for count in sample_sizes(sequence.instance).into_iter().rev() {
        let mut program = Program::on_sample(sequence.instance, count)?;
        program.set_min_return(sequence.floor)?;
        let z = resume(&mut program, last)?;
        let z = improve(&mut program, sequence.watch, z, count)?;
        last = Some((program.basis(), z));
        if sequence.watch.interruption.is_some() {
            break;
        }
    }
    Ok(resume(&mut sequence.program, last)?)
}

/// From the largest down.
fn sample_sizes(instance: &Instance) -> Vec<usize> {
    let (scenarios, beta) = (instance.problem().scenarios().scenarios(), instance.problem().beta());
    let least = (LEAST_TAIL / beta.min(1.0 - beta)).max(LEAST_SAMPLE) as usize;
    let sizes = std::iter::successors(Some(scenarios), |size| Some(size / SAMPLE_RATIO));
    sizes.skip(1).take_while(|&size| size >= least).collect()
}

/// Moves `z` to the current portfolio's ratio after every few pivots, and not only at each optimum,
/// so that no effort goes into finishing a Q(z) whose `z` is already known to be too low.
fn chase(
    program: &mut Program,
    watch: &mut Watch,
    mut z: f64,
    rf: f64,
    accuracy: f64,
) -> Result<f64, Halt> {
    // Below the floor, Q(z) has been unbounded.
    let (first, mut floor) = (z, 0.0_f64);
    for burst in FIRST_BURST..=LAST_BURST {
        if z == 0.0 || watch.interruption.is_some() {
            break;
        }
        program.set_tradeoff(Tradeoff::at(z))?;
        let is_optimal = match watch.solve(program, burst, f64::NAN) {
            Outcome::Optimal => true,
            Outcome::Interrupted => false,
            Outcome::Unbounded if floor < MOST_RAISED * first => {
                (z, floor) = (OVERSHOOT * z, OVERSHOOT * z);
                continue;
            }
            _ => break,
        };
        let (mean, cvar) = program.mean_and_cvar();
        if mean > rf && cvar > RISKLESS * (mean - rf) {
            let last = std::mem::replace(&mut z, floor.max((mean - rf) / cvar));
            // After an optimum the step is Newton's, which squares the error. Otherwise the first
            // burst proves nothing: its `z` came from other scenarios, and may match by chance.
            let change = (z / last - 1.0).abs();
            let error = if is_optimal { change * change } else { change };
            if error <= accuracy && (is_optimal || burst > FIRST_BURST) {
                break;
            }
        } else if is_optimal || cvar <= 0.0 {
            break;
        }
    }
    Ok(z)
}
