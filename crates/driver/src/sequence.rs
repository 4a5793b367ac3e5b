//! A sequence of rounds on one LP, each starting from the last one's basis.

use crate::vertex::Vertex;
use crate::watch::Watch;
use crate::{Basis, Error, Round, Start, guess};
use starr_cvar::{Instance, Outcome, Program, Tradeoff};

/// Why a sequence cannot go on.
#[derive(Debug)]
pub enum Halt {
    Infeasible,
    Interrupted,
    Imprecise,
    Invalid(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Invalid(error)
    }
}

pub struct Sequence<'a, 'w> {
    pub instance: &'a Instance<'a>,
    pub program: Program<'a>,
    pub watch: &'a mut Watch<'w>,
    pub rounds: Vec<Round>,
    /// The last round's basis, or the one that was given.
    pub basis: Option<Basis>,
    /// The return floor that the program has, and that samples of it must be given.
    pub floor: f64,
    /// A guess at the best ratio, from whatever the given basis was found for.
    pub last_z: Option<f64>,
    /// The best allowed portfolio so far, in case the sequence is cut short.
    pub incumbent: Option<Vertex>,
    /// Whether the program's basis has been fitted to scenarios, and is worth starting from.
    pub is_warm: bool,
}

impl<'a, 'w> Sequence<'a, 'w> {
    /// Starts from `basis`, unless the options say cold or it is for another number of assets.
    pub fn new(
        instance: &'a Instance<'a>,
        watch: &'a mut Watch<'w>,
        basis: Option<Basis>,
    ) -> Result<Self, Error> {
        let mut program = Program::new(instance, !watch.options.plain)?;
        let basis = basis
            .filter(|basis| watch.options.start == Start::Warm && program.set_basis(basis).is_ok());
        let last_z = basis.as_ref().map(Basis::z).filter(|z| z.is_finite());
        let is_warm = basis.is_some();
        Ok(Self {
            instance,
            program,
            watch,
            rounds: Vec::new(),
            basis,
            last_z,
            floor: instance.terms().min_return,
            incumbent: None,
            is_warm,
        })
    }

    /// Solves Q(z) to its optimum over all scenarios. An infinite `z` gives the least CVaR.
    pub fn solve(&mut self, z: f64) -> Result<Vertex, Halt> {
        if !self.is_warm {
            guess::start(self, z)?;
        }
        self.program.set_tradeoff(Tradeoff::at(z))?;
        let offset = if z.is_finite() { -self.instance.problem().rf() } else { 0.0 };
        let vertex = match self.watch.solve(&mut self.program, u64::MAX, offset) {
            Outcome::Optimal => self.current(),
            Outcome::Unbounded => {
                let (ray, mean, cvar) = self.program.ray().ok_or(Halt::Imprecise)?;
                Vertex::ray(self.instance, ray, mean, cvar)
            }
            Outcome::Infeasible => return Err(Halt::Infeasible),
            Outcome::Interrupted => return Err(Halt::Interrupted),
            _ => return Err(Halt::Imprecise),
        };
        // Q(0) never looks at a scenario, so after it a sample is still the better start.
        let options = self.watch.options;
        self.is_warm = options.start == Start::Warm && (z > 0.0 || options.plain || self.is_warm);
        self.record(z, &vertex);
        self.offer(vertex.clone());
        Ok(vertex)
    }

    /// Warns that the next optimum is about `share` of the frontier's length from the last, in case
    /// the way there by samples is shorter.
    pub fn expect_jump(&mut self, share: f64) {
        self.is_warm &=
            self.watch.options.plain || !guess::samples_come_nearer(self.instance, share);
    }

    /// Replaces the return floor for the rounds that follow.
    pub fn set_floor(&mut self, floor: f64) -> Result<(), Error> {
        self.floor = floor;
        self.program.set_min_return(floor)
    }

    /// The program's current portfolio.
    fn current(&self) -> Vertex {
        let (mean, cvar) = self.program.mean_and_cvar();
        Vertex::portfolio(self.instance, self.program.weights(), mean, cvar)
    }

    /// Measures weights on the whole table.
    pub fn measure(&self, weights: Vec<f64>) -> Result<Vertex, Halt> {
        let portfolio =
            self.instance.measure(self.instance.tidy(weights)).map_err(|_| Halt::Imprecise)?;
        Ok(Vertex::portfolio(self.instance, portfolio.weights, portfolio.mean, portfolio.cvar))
    }

    /// Keeps a portfolio that meets the mandate's rows if it is within the cap and the best so far.
    pub fn offer(&mut self, vertex: Vertex) {
        let score = |vertex: &Vertex| match crate::verdict::own_z(self.instance) {
            Some(z) => vertex.value(z),
            None => vertex.ratio().unwrap_or(vertex.excess.min(0.0)),
        };
        let is_allowed = !vertex.is_ray && vertex.cvar <= self.instance.terms().max_cvar;
        if is_allowed && self.incumbent.as_ref().is_none_or(|best| score(&vertex) > score(best)) {
            self.incumbent = Some(vertex);
        }
    }

    fn record(&mut self, z: f64, vertex: &Vertex) {
        let basis = self.program.basis();
        let mut round = Round {
            z,
            value: if vertex.is_ray { f64::INFINITY } else { vertex.value(z) },
            excess_return: vertex.excess,
            cvar: vertex.cvar,
            pivots: 0,
            degenerate_pivots: 0,
            side_changes: self.basis.as_ref().map_or(0, |earlier| basis.side_changes(earlier)),
            core_size: basis.core_size(),
            basis_kept: self.basis.as_ref().map_or(0.0, |earlier| basis.share_kept(earlier)),
            seconds: 0.0,
        };
        self.watch.finish_round(&mut round);
        self.rounds.push(round);
        self.basis = Some(basis);
    }
}
