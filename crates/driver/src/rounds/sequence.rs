//! A sequence of rounds on one LP, each starting from the last one's basis.

use super::abort::Abort;
use super::newton::Scope;
use super::samples;
use super::supervisor::{Purpose, Supervisor};
use super::tracking::track_ratio;
use super::vertex::Vertex;
use crate::tolerance::FAR_OUT;
use crate::{Basis, Error, Options, Round, Start};
use starr_cvar::{Aim, Instance, Multipliers, Outcome, Program, Subproblem, Suggestion, Tradeoff};

/// Where the next round starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NextStart {
    /// From a first portfolio, by way of samples if the table is long.
    Afresh,
    /// From the program's basis as it stands.
    Here,
}

/// The answer to one Q(z).
#[derive(Clone, Debug)]
pub struct Answer {
    pub vertex: Vertex,
    /// What proves that nothing beats the vertex at this `z`. They mean nothing for a ray.
    pub multipliers: Multipliers,
}

pub struct Sequence<'a, 'v, 's> {
    instance: &'a Instance<'a>,
    program: Program<'a>,
    supervisor: &'v mut Supervisor<'s>,
    next_start: NextStart,
    rounds: Vec<Round>,
    /// The last round's basis, or the one that was given.
    last_basis: Option<Basis>,
    /// A guess at the best ratio, from whatever the given basis was found for.
    given_z: Option<f64>,
}

impl<'a, 'v, 's> Sequence<'a, 'v, 's> {
    /// Starts from `basis`, unless the options say cold or it is for another number of assets.
    pub fn new(
        instance: &'a Instance<'a>,
        supervisor: &'v mut Supervisor<'s>,
        basis: Option<&Basis>,
    ) -> Result<Self, Error> {
        let program = Program::new(instance, !supervisor.options().plain)?;
        let mut sequence = Self::on(program, supervisor);
        if let Some(basis) = basis
            && sequence.start_from(basis, basis.z())
        {
            sequence.last_basis = Some(basis.clone());
        }
        Ok(sequence)
    }

    /// Goes on with a program that is already assembled.
    pub fn on(program: Program<'a>, supervisor: &'v mut Supervisor<'s>) -> Self {
        supervisor.trigger.note_sequence();
        Self {
            instance: program.instance(),
            program,
            supervisor,
            next_start: NextStart::Afresh,
            rounds: Vec::new(),
            last_basis: None,
            given_z: None,
        }
    }

    pub fn into_program(self) -> Program<'a> {
        self.program
    }

    pub fn instance(&self) -> &'a Instance<'a> {
        self.instance
    }

    pub fn options(&self) -> &'s Options {
        self.supervisor.options()
    }

    pub fn supervisor(&mut self) -> &mut Supervisor<'s> {
        self.supervisor
    }

    pub fn last_basis(&self) -> Option<&Basis> {
        self.last_basis.as_ref()
    }

    /// Starts the next round from `basis`, and the search for the ratio from `z`. Says whether it will.
    pub fn start_from(&mut self, basis: &Basis, z: f64) -> bool {
        let is_taken = self.options().start == Start::Warm && self.program.set_basis(basis).is_ok();
        if is_taken {
            self.next_start = NextStart::Here;
            self.given_z = z.is_finite().then_some(z);
        }
        is_taken
    }

    /// Overrides where the next round starts, whatever the options say.
    pub fn set_next_start(&mut self, start: NextStart) {
        self.next_start = start;
    }

    /// Starts the next round from a first portfolio, with no sample between.
    pub fn start_cold(&mut self) -> Result<(), Error> {
        self.program.start_cold()?;
        self.next_start = NextStart::Here;
        Ok(())
    }

    /// Warns that the next optimum is about `share` of the frontier's length from the last, in case
    /// the way there by samples is shorter.
    pub fn expect_jump(&mut self, share: f64) {
        if !self.options().plain && samples::come_nearer(self.instance, share) {
            self.next_start = NextStart::Afresh;
        }
    }

    /// Tells the Newton start's trigger that the next round is one of a search over the caps' prices.
    pub fn note_capped_round(&mut self, has_new_caps: bool) {
        self.supervisor
            .trigger
            .note_capped_round(has_new_caps, self.next_start == NextStart::Afresh);
    }

    /// Replaces the return floor for the rounds that follow.
    pub fn set_floor(&mut self, floor: f64) -> Result<(), Error> {
        self.program.set_min_return(floor)
    }

    /// The `z` from which to look for the best ratio. Unless the options fix it, or a given
    /// one is not to be `improved`, finding it takes pivots, which leave the program near the optimum.
    pub fn first_z(&mut self, improved: bool) -> Result<f64, Error> {
        let options = self.options();
        self.supervisor.trigger.stop_watching();
        if options.plain || options.z0.is_some() {
            return Ok(options.z0.or(self.given_z).unwrap_or(0.0));
        }
        self.supervisor.trigger.watch(self.instance, Scope::Round);
        let tail_share = 1.0 - self.instance.problem().beta();
        let z = match self.given_z {
            Some(z) if !improved => return Ok(z),
            Some(z) if z > 0.0 => z,
            _ => samples::climb(
                &mut self.program,
                self.supervisor,
                |sample, supervisor, z, rows| {
                    // A sample's own ratio is off by about one part in the size of its tail.
                    track_ratio(sample, supervisor, z, 1.0 / (rows as f64 * tail_share))
                },
            )?,
        };
        let z = track_ratio(&mut self.program, self.supervisor, z, 0.0)?;
        let is_warm = options.start == Start::Warm && z > 0.0;
        self.next_start = if is_warm { NextStart::Here } else { NextStart::Afresh };
        Ok(z)
    }

    /// One round: the optimum over all scenarios of a tradeoff, less each risk limit's CVaR at the
    /// price that `limits` gives it. No cap on a CVaR is enforced here.
    pub fn solve(&mut self, tradeoff: Tradeoff, limits: &[f64]) -> Result<Answer, Abort> {
        debug_assert!(limits.iter().all(|&price| price >= 0.0), "risk at a negative price");
        // A warm round may take no pivot, and would then never ask.
        if !self.supervisor.may_continue() {
            return Err(Abort::Interrupted);
        }
        let z = tradeoff.z();
        let prices_scenarios = z > 0.0 || limits.iter().any(|&price| price > 0.0);
        self.program.set_prices(tradeoff, limits)?;
        if self.supervisor.trigger.scope() != Some(Scope::Caps) {
            self.supervisor.trigger.watch(self.instance, Scope::Round);
        }
        if self.next_start == NextStart::Afresh {
            self.start_afresh(prices_scenarios)?;
        }
        let offset = tradeoff.value(-self.instance.problem().rf(), 0.0);
        let outcome = self.pivot(Purpose::Round { offset })?;
        if self.supervisor.trigger.scope() == Some(Scope::Round) {
            self.supervisor.trigger.stop_watching();
        }
        let vertex = match outcome {
            Outcome::Optimal => Vertex::portfolio(self.instance, self.program.read(usize::MAX)),
            Outcome::Unbounded => {
                Vertex::ray(self.instance, self.program.read_ray().ok_or(Abort::Imprecise)?)
            }
            outcome => return Err(Abort::from(outcome)),
        };
        // Q(0) never looks at a scenario, so after it a sample is still the better start.
        if self.options().start == Start::Cold || (vertex.is_ray && self.is_far_out()) {
            self.next_start = NextStart::Afresh;
        } else if prices_scenarios || self.options().plain {
            self.next_start = NextStart::Here;
        }
        self.record(z, &vertex);
        let multipliers = self.program.multipliers();
        self.supervisor.scoreboard.note_round(self.instance, &vertex, &multipliers);
        Ok(Answer { vertex, multipliers })
    }

    /// Solves the program from where it stands, by way of the Newton start if that falls due.
    fn pivot(&mut self, purpose: Purpose) -> Result<Outcome, Abort> {
        if !self.supervisor.trigger.is_due() {
            let outcome = self.supervisor.solve(&mut self.program, purpose);
            if outcome != Outcome::Interrupted || self.supervisor.interruption().is_some() {
                return Ok(outcome);
            }
        }
        if self.supervisor.trigger.scope() == Some(Scope::Caps) {
            return Err(Abort::StartIsDue);
        }
        self.approach(Aim::AsPriced, &[])?;
        Ok(self.supervisor.solve(&mut self.program, purpose))
    }

    /// Runs the Newton start, for an aim within `caps`: each a measure and its largest CVaR.
    pub fn approach(
        &mut self,
        aim: Aim,
        caps: &[(usize, f64)],
    ) -> Result<Option<Suggestion>, Error> {
        let suggestion = self.supervisor.approach(&mut self.program, aim, caps)?;
        self.supervisor.trigger.note_start(aim, suggestion.is_some());
        if suggestion.is_some() && self.options().start == Start::Warm {
            self.next_start = NextStart::Here;
        }
        Ok(suggestion)
    }

    /// Whether the simplex has followed a ray so far that it has few digits left to come back with.
    fn is_far_out(&self) -> bool {
        let usual = self.instance.position_size(&[]).max(1.0);
        self.instance.position_size(&self.program.weights()) > FAR_OUT * usual
    }

    fn start_afresh(&mut self, prices_scenarios: bool) -> Result<(), Error> {
        if self.options().plain || !prices_scenarios {
            self.program.start_cold()?;
            return Ok(());
        }
        samples::climb(&mut self.program, self.supervisor, |sample, supervisor, z, _| {
            supervisor.solve(sample, Purpose::Guess { pivots: u64::MAX });
            Ok(z)
        })?;
        Ok(())
    }

    /// Holds each weight to a range within its own, for the rounds that follow.
    pub fn set_weight_ranges(&mut self, ranges: &[(f64, f64)]) -> Result<(), Error> {
        self.program.set_weight_ranges(ranges)
    }

    /// The last round's optimum, on which narrower ranges can be tried quickly.
    pub fn subproblem(&self) -> Option<Subproblem<'a>> {
        self.program.subproblem()
    }

    /// After a round that found the ranges and rows to conflict, what should prove it.
    pub fn farkas_multipliers(&self) -> Multipliers {
        self.program.farkas_multipliers()
    }

    /// Where the simplex stands, which need not be optimal or even allowed.
    pub fn current_weights(&self) -> Vec<f64> {
        self.program.weights()
    }

    /// A portfolio of modest size within the mandate's rows and bounds. On its way to a ray, the
    /// simplex itself may have gone so far that the budget is lost in rounding.
    pub fn any_portfolio(&mut self) -> Result<Vertex, Abort> {
        let mut constraints = self.program.constraints()?;
        match constraints.solve(self.supervisor) {
            Outcome::Optimal => self.measure(constraints.weights()),
            outcome => Err(Abort::from(outcome)),
        }
    }

    /// Measures weights on the whole table.
    pub fn measure(&self, weights: Vec<f64>) -> Result<Vertex, Abort> {
        let weights = self.instance.tidy(weights);
        let portfolio = self.instance.measure(weights).map_err(|_| Abort::Imprecise)?;
        Ok(Vertex::measured(self.instance, &portfolio))
    }

    /// Notes a portfolio that meets the mandate's rows, in case the sequence is cut short.
    pub fn offer(&mut self, vertex: &Vertex) {
        self.supervisor.scoreboard.offer(self.instance, vertex);
    }

    /// Counts the rounds of a side problem among these.
    pub fn adopt_rounds(&mut self, rounds: Vec<Round>) {
        self.rounds.extend(rounds);
    }

    /// Ends at the basis of a side problem.
    pub fn adopt_basis(&mut self, basis: Option<Basis>) {
        if let Some(basis) = basis.filter(|basis| self.start_from(basis, basis.z())) {
            self.last_basis = Some(basis);
        }
    }

    /// The rounds, and the basis from which a later solve would best start.
    pub fn finish(self) -> (Vec<Round>, Option<Basis>) {
        let is_midway = self.supervisor.interruption().is_some();
        let basis = if is_midway { Some(self.program.basis()) } else { self.last_basis };
        (self.rounds, basis)
    }

    fn record(&mut self, z: f64, vertex: &Vertex) {
        let basis = self.program.basis();
        let earlier = self.last_basis.as_ref();
        let mut round = Round {
            z,
            value: if vertex.is_ray { f64::INFINITY } else { vertex.value(z) },
            excess_return: vertex.excess,
            cvar: vertex.cvar,
            pivots: 0,
            degenerate_pivots: 0,
            side_changes: earlier.map_or(0, |earlier| basis.side_changes(earlier)),
            core_size: basis.core_size(),
            basis_kept: earlier.map_or(0.0, |earlier| basis.share_kept(earlier)),
            seconds: 0.0,
        };
        self.supervisor.finish_round(&mut round);
        self.rounds.push(round);
        self.last_basis = Some(basis);
    }
}
