//! The best allowed portfolio so far and the best bound on it, for a solve that is watched or cut
//! short. Nothing here feeds back into the solve.

use super::vertex::Vertex;
use crate::{Certificate, Objective, Portfolio, Standing};
use starr_cvar::{Instance, Multipliers};
use starr_simplex::Snapshot;

#[derive(Debug, Default)]
pub struct Scoreboard {
    /// The address of the instance that is being solved, to tell it from side problems.
    followed: Option<usize>,
    incumbent: Option<Vertex>,
    /// The multipliers that gave the least gap when it was last worked out, and the newest since.
    best_multipliers: Option<Multipliers>,
    of_last_round: Option<Multipliers>,
    of_last_snapshot: Option<Multipliers>,
}

impl Scoreboard {
    pub fn follow(&mut self, instance: &Instance) {
        self.followed = Some(std::ptr::from_ref(instance).addr());
    }

    pub fn follows(&self, instance: &Instance) -> bool {
        self.followed == Some(std::ptr::from_ref(instance).addr())
    }

    /// Keeps a portfolio that meets the mandate's rows if it is within the caps and the best so far.
    pub fn offer(&mut self, instance: &Instance, vertex: &Vertex) {
        let objective = instance.problem().objective();
        let is_met = |(measure, (_, max))| vertex.risk(measure) <= max + vertex.noise;
        let is_better = |best: &Vertex| vertex.score(objective) > best.score(objective);
        if self.follows(instance)
            && !vertex.is_ray
            && instance.terms().caps().enumerate().all(is_met)
            && self.incumbent.as_ref().is_none_or(is_better)
        {
            self.incumbent = Some(vertex.clone());
        }
    }

    /// Offers any weights, moved the least that the mandate's rows need.
    pub fn offer_weights(&mut self, instance: &Instance, weights: &[f64]) {
        let repaired = self.follows(instance).then(|| instance.repair(weights)).flatten();
        if let Some(portfolio) = repaired.and_then(|weights| instance.measure(weights).ok())
            && instance.breaches(&portfolio).is_empty()
        {
            self.offer(instance, &Vertex::measured(instance, &portfolio));
        }
    }

    pub fn note_round(&mut self, instance: &Instance, vertex: &Vertex, multipliers: &Multipliers) {
        if self.follows(instance) && !vertex.is_ray {
            self.offer(instance, vertex);
            self.of_last_round = Some(multipliers.clone());
        }
    }

    pub fn note_snapshot(&mut self, instance: &Instance, snapshot: &Snapshot, is_whole: bool) {
        let (weights, multipliers) = instance.read_snapshot(snapshot, is_whole);
        self.offer_weights(instance, &weights);
        self.of_last_snapshot = Some(multipliers);
    }

    /// The best portfolio, checked on the whole table, with its certificate unless nothing bounds it.
    pub fn best(&mut self, instance: &Instance) -> Option<(Portfolio, Option<Certificate>)> {
        let incumbent = self.incumbent.as_ref().filter(|_| self.follows(instance))?;
        let weights = instance.tidy(incumbent.weights.clone());
        let idle = instance.idle_multipliers(incumbent.ratio().unwrap_or(0.0));
        let known =
            [&mut self.best_multipliers, &mut self.of_last_round, &mut self.of_last_snapshot];
        let known = known.into_iter().filter_map(Option::take);
        let prove = |multipliers| {
            Some((instance.certify(weights.clone(), &multipliers).ok()?, multipliers))
        };
        let proofs = known.chain([idle]).filter_map(prove);
        let (proof, multipliers) =
            proofs.min_by(|a, b| a.0.certificate.gap.total_cmp(&b.0.certificate.gap))?;
        self.best_multipliers = Some(multipliers);
        let certificate = Some(proof.certificate).filter(|certificate| certificate.gap.is_finite());
        instance.breaches(&proof.portfolio).is_empty().then_some((proof.portfolio, certificate))
    }

    pub fn standing(&mut self, instance: &Instance) -> Standing {
        let Some((portfolio, certificate)) = self.best(instance) else {
            return Standing { objective: None, gap: None };
        };
        let objective = match instance.problem().objective() {
            Objective::MinCvar => Some(portfolio.cvar),
            Objective::MaxReturn => Some(portfolio.mean),
            Objective::Utility { risk_aversion } => {
                Some(portfolio.mean - risk_aversion * portfolio.cvar)
            }
            _ => portfolio.ratio,
        };
        Standing { objective, gap: certificate.map(|certificate| certificate.gap) }
    }
}
