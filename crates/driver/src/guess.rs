//! Shortcuts to a good first basis and a good first `z`. They affect speed alone: whatever they
//! leave, the rounds that follow are solved to their optimum on the whole table.

use crate::sequence::{Halt, Sequence};
use crate::watch::Watch;
use crate::{Basis, Start};
use starr_cvar::{Instance, Outcome, Program, Tradeoff};
use starr_simplex::knob;

const LONG_TABLE: usize = 10_000;
const SAMPLING_ERROR: f64 = 12.0;
const MOST_BURSTS: usize = 200;

/// Whether samples would end nearer to an optimum than a start that is `share` of the frontier's
/// length away. Their error falls with the root of the table's length.
pub fn samples_come_nearer(instance: &Instance, share: f64) -> bool {
    let scenarios = instance.problem().scenarios().scenarios();
    scenarios >= LONG_TABLE && share * (scenarios as f64).sqrt() > SAMPLING_ERROR
}

/// Gives the sequence a cold start for Q(z), by way of samples if the table is long.
pub fn start(sequence: &mut Sequence, z: f64) -> Result<(), Halt> {
    let tradeoff = Tradeoff::at(z);
    let sampled = !sequence.watch.options.plain && z > 0.0;
    climb_samples(sequence, sampled, |program, watch, _, _| {
        program.set_tradeoff(tradeoff)?;
        watch.solve(program, u64::MAX, f64::NAN);
        Ok(z)
    })?;
    Ok(())
}

/// The `z` from which to look for the best ratio.
pub fn first_z(sequence: &mut Sequence) -> Result<f64, Halt> {
    let options = sequence.watch.options;
    let last = sequence.last_z;
    if options.plain || options.z0.is_some() {
        return Ok(options.z0.or(last).unwrap_or(0.0));
    }
    let rf = sequence.instance.problem().rf();
    let z = match last.filter(|&z| z > 0.0) {
        Some(z) => z,
        None => climb_samples(sequence, true, |program, watch, z, tail| {
            chase(program, watch, z, rf, (knob("ROUGH", 1.0) / tail).max(knob("SETTLED", 0.001)))
        })?,
    };
    let z = chase(&mut sequence.program, sequence.watch, z, rf, knob("SETTLED", 0.001))?;
    sequence.is_warm = options.start == Start::Warm && z > 0.0;
    Ok(z)
}

/// Starts cold on the smallest sample, and lets `improve` work on ever larger ones, each from the
/// last one's basis and `z`. Leaves the result in the sequence's own program.
fn climb_samples(
    sequence: &mut Sequence,
    sampled: bool,
    improve: impl Fn(&mut Program, &mut Watch, f64, f64) -> Result<f64, Halt>,
) -> Result<f64, Halt> {
    let mut last: Option<(Basis, f64)> = None;
    let resume = |program: &mut Program, last: Option<(Basis, f64)>| match last {
        Some((basis, z)) => program.set_basis(&basis).map(|()| z),
        None => program.start_cold(),
    };
    for count in sample_sizes(sequence.instance).into_iter().filter(|_| sampled) {
        let mut program = Program::on_sample(sequence.instance, count)?;
        program.set_min_return(sequence.floor)?;
        let z = resume(&mut program, last)?;
        let z = improve(
            &mut program,
            sequence.watch,
            z,
            count as f64 * (1.0 - sequence.instance.problem().beta()),
        )?;
        last = Some((program.basis(), z));
    }
    Ok(resume(&mut sequence.program, last)?)
}

/// From the smallest up. The smallest still has enough scenarios in its tail to mean something.
fn sample_sizes(instance: &Instance) -> Vec<usize> {
    let problem = instance.problem();
    let least = (knob("TAIL", 25.0) / problem.beta().min(1.0 - problem.beta()))
        .max(knob("ROWS", 400.0)) as usize;
    let shrink = knob("RATIO", 5.0) as usize;
    let mut sizes: Vec<_> =
        std::iter::successors(Some(problem.scenarios().scenarios() / shrink), |size| {
            Some(size / shrink)
        })
        .take_while(|&size| size >= least)
        .collect();
    sizes.reverse();
    sizes
}

/// Moves `z` up to the current portfolio's ratio after every few pivots, and not only at each
/// optimum, so that no effort goes into finishing a Q(z) whose `z` is already known to be too low.
fn chase(
    program: &mut Program,
    watch: &mut Watch,
    mut z: f64,
    rf: f64,
    accuracy: f64,
) -> Result<f64, Halt> {
    for burst in 0..MOST_BURSTS {
        if z == 0.0 {
            break;
        }
        program.set_tradeoff(Tradeoff::at(z))?;
        let pivots = knob("BURST", 6.0) as u64 + (burst as f64 * knob("BURSTG", 1.0)) as u64;
        let outcome = watch.solve(program, pivots, f64::NAN);
        if watch.interruption.is_some()
            || !matches!(outcome, Outcome::Optimal | Outcome::Interrupted)
        {
            break;
        }
        let (mean, cvar) = program.mean_and_cvar();
        let ratio = knob("SHY", 1.0) * (mean - rf) / cvar;
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!("chase z {z} ratio {ratio} {outcome:?}");
        }
        if !(mean > rf && ratio > 0.0 && ratio < 1e6 * z) {
            // No ratio to go by. If more pivots may bring one, carry on.
            match outcome == Outcome::Interrupted && cvar > 0.0 {
                true => continue,
                false => break,
            }
        }
        let settled =
            (ratio - z).abs() <= accuracy * z && (burst > 0 || outcome == Outcome::Optimal);
        z = ratio;
        if settled {
            break;
        }
    }
    Ok(z)
}
