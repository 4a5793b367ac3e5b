//! One worker's view of the search, and what it can do to a node: relax, bound, accept, close or branch.

use super::node::Node;
use super::score::{Incumbent, Scale};
use crate::Basis;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Answer;
use crate::rounds::vertex::{Vertex, own_z};
use crate::search::caps::capped::Capped;
use crate::tolerance::NOISE;
use starr_cvar::{Choice, Multipliers, Selection};
use std::sync::Arc;

/// What a search has established so far.
#[derive(Clone, Debug)]
pub struct Findings {
    pub best: Option<Arc<Incumbent>>,
    /// The highest ceiling of any node that has been closed.
    pub closed: f64,
    pub nodes: u64,
}

/// What some multipliers prove about a node.
pub struct Bound {
    /// On `v(z)`.
    pub value: f64,
    /// On the score.
    pub ceiling: f64,
    /// The open assets whose holding would bring it down far enough to prune.
    pub hopeless: Vec<usize>,
}

pub struct Explorer<'e, 'a, 'v, 's> {
    pub capped: Capped<'a, 'v, 's>,
    pub scale: Scale<'e>,
    pub root: &'e Selection,
    pub findings: &'e mut Findings,
    /// The nodes that wait, the next one last.
    pub stack: &'e mut Vec<Node<'a>>,
}

impl<'a> Explorer<'_, 'a, '_, '_> {
    /// The value of Q(z) that a node must pass to be of interest.
    pub fn to_beat(&self) -> Option<f64> {
        let score = self.best()?.score;
        Some(if own_z(self.scale.objective()).is_some() { score } else { score.min(0.0) })
    }

    /// The relaxation within the ranges that the LP has been given, or `None` if it is proved empty.
    /// Under caps, a hasty answer is optimal only as far as it takes to tell whether it is of interest.
    pub fn relax(
        &mut self,
        ranges: &[(f64, f64)],
        is_hasty: bool,
    ) -> Result<Option<Answer>, Abort> {
        let z = self.z();
        self.capped.set_cutoff(self.to_beat(), is_hasty);
        // Whatever has less CVaR than an incumbent meets `max_cvar`. And an answer that is cut off
        // may break that cap without proving that it cannot be met.
        let needs_cap = z.is_infinite() && self.best().is_none();
        let solved = if needs_cap { self.capped.least_cvar() } else { self.capped.solve(z) };
        let farkas = match solved {
            Ok(mut answer) => {
                if !answer.vertex.is_ray {
                    clamp(&mut answer.vertex.weights, ranges);
                }
                return Ok(Some(answer));
            }
            Err(Abort::Infeasible) => self.capped.sequence().farkas_multipliers(),
            Err(Abort::CapsConflict(multipliers)) => *multipliers,
            Err(abort) => return Err(abort),
        };
        match self.scale.goal.relaxed(Some(ranges)).refute(&farkas, &[]) {
            Some(_) => Ok(None),
            None => Err(Abort::Imprecise),
        }
    }

    /// What `multipliers` prove about a node. `weights` only tell the scale of the problem.
    pub fn bound(
        &mut self,
        selection: &Selection,
        z: f64,
        weights: &[f64],
        multipliers: &Multipliers,
    ) -> Bound {
        let scale = self.scale;
        let tradeoff = multipliers.tradeoff();
        let Some(proved) = scale.goal.ceiling(multipliers, selection, weights) else {
            return Bound { value: f64::INFINITY, ceiling: f64::INFINITY, hopeless: Vec::new() };
        };
        let value = scale.value_bound(z, tradeoff, proved.value);
        let best = self.best().and_then(|best| best.portfolio.as_ref());
        let excess = best.map_or(0.0, |best| best.mean - scale.goal.problem().rf());
        let usual = excess.max(scale.goal.least_objective(tradeoff, weights));
        let mut hopeless = Vec::new();
        for &(loss, asset) in &proved.losses {
            if self.close_if_pruned(scale.ceiling(z, value - loss, usual)) {
                hopeless.push(asset);
            }
        }
        Bound { value, ceiling: scale.ceiling(z, value, usual), hopeless }
    }

    /// Decides one asset after another. A child that still allows `weights` has the same relaxation,
    /// so it is branched on at once, and only the others wait to be solved.
    pub fn branch(
        &mut self,
        mut node: Node<'a>,
        mut selection: Selection,
        weights: &[f64],
        hopeless: &[usize],
    ) {
        for &asset in hopeless {
            selection.decide(asset, Choice::Out);
            node.decisions.push((asset, Choice::Out));
        }
        while let Some(asset) =
            selection.branching_asset(weights).filter(|_| allows(&selection, weights))
        {
            let nearest = selection.nearest_way(asset, weights[asset]);
            let other_ways = selection.ways_to_hold(asset).filter(|&way| Some(way) != nearest);
            self.stack.extend(other_ways.map(|way| node.child(asset, way)));
            let mut next = Choice::Out;
            if let Some(nearest) = nearest {
                let holds_first = selection.would_round_up(weights[asset]);
                next = if holds_first { nearest } else { Choice::Out };
                self.stack.push(node.child(asset, if holds_first { Choice::Out } else { nearest }));
            }
            selection.decide(asset, next);
            node.decisions.push((asset, next));
        }
        self.stack.push(node);
    }

    /// Keeps `weights` if the whole table shows them to be allowed, and the best so far.
    pub fn offer(&mut self, weights: Vec<f64>) -> bool {
        let goal = self.scale.goal;
        let Ok(portfolio) = goal.measure(weights) else { return false };
        let vertex = Vertex::measured(goal, &portfolio);
        let is_better = self.beats_best(&vertex) && goal.breaches(&portfolio).is_empty();
        if is_better {
            let incumbent = self.incumbent(&vertex, &vertex.weights);
            self.findings.best =
                Some(Arc::new(Incumbent { portfolio: Some(portfolio), ..incumbent }));
        }
        is_better
    }

    pub fn incumbent(&mut self, vertex: &Vertex, weights: &[f64]) -> Incumbent {
        Incumbent {
            score: self.scale.score(vertex),
            size: self.scale.size(vertex),
            portfolio: None,
            ranges: self.root.rounded(weights).ranges().to_vec(),
            basis: self.basis(),
        }
    }

    /// Whether a vertex scores more than the incumbent, by more than rounding.
    pub fn beats_best(&self, vertex: &Vertex) -> bool {
        self.best().is_none_or(|best| best.gap(self.scale.score(vertex)) > NOISE)
    }

    pub fn best(&self) -> Option<&Incumbent> {
        self.findings.best.as_deref()
    }

    pub fn z(&self) -> f64 {
        self.scale.z(self.best())
    }

    pub fn basis(&mut self) -> Option<Basis> {
        self.capped.sequence().last_basis().cloned()
    }

    pub fn close_if_pruned(&mut self, ceiling: f64) -> bool {
        let is_pruned = self.scale.is_pruned(ceiling, self.best());
        if is_pruned {
            self.close(ceiling);
        }
        is_pruned
    }

    pub fn close(&mut self, ceiling: f64) {
        self.findings.closed = self.findings.closed.max(ceiling);
    }
}

/// Removes the rounding by which a weight may be outside its range, so that one that is out is 0.
pub fn clamp(weights: &mut [f64], ranges: &[(f64, f64)]) {
    for (weight, &(min, max)) in weights.iter_mut().zip(ranges) {
        *weight = weight.clamp(min, max);
    }
}

fn allows(selection: &Selection, weights: &[f64]) -> bool {
    weights.iter().zip(selection.ranges()).all(|(weight, (min, max))| (min..=max).contains(&weight))
}
