//! Exploring nodes on one live LP: solve, bound, and then prune, accept or branch.

use super::node::Node;
use super::score::{Incumbent, Scale};
use crate::Basis;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::{Answer, Sequence};
use crate::rounds::vertex::{Vertex, own_z};
use crate::search::candidate::Candidate;
use crate::search::caps::capped::Capped;
use crate::search::objective::optimise;
use crate::tolerance::{FAR_OUT, NOISE};
use starr_cvar::{Choice, Multipliers, Selection};
use std::sync::Arc;

/// The score of an infinite ratio that is only approached. It is above every finite ratio, and
/// gives way to an infinite one that is reached.
const APPROACHED: f64 = 1.0 / NOISE;

/// What a search has established so far.
#[derive(Clone, Debug)]
pub struct Findings {
    pub best: Option<Arc<Incumbent>>,
    /// The highest ceiling of any node that has been closed.
    pub closed: f64,
    pub nodes: u64,
}

pub struct Explorer<'e, 'a, 'v, 's> {
    pub capped: Capped<'a, 'v, 's>,
    pub scale: Scale<'e>,
    pub root: &'e Selection,
    pub findings: &'e mut Findings,
    /// The nodes that wait, the next one last.
    pub stack: &'e mut Vec<Node>,
}

impl Explorer<'_, '_, '_, '_> {
    /// Explores the next node. If that is interrupted, the node goes back to wait.
    pub fn step(&mut self) -> Result<(), Abort> {
        let Some(node) = self.stack.pop() else { return Ok(()) };
        if self.close_if_pruned(node.ceiling) {
            return Ok(());
        }
        let mut explored = self.explore(&node);
        if matches!(explored, Err(Abort::Imprecise)) {
            self.capped.start_cold()?;
            explored = self.explore(&Node { basis: None, ..node.clone() });
        }
        match explored {
            Ok(()) => {}
            // Its parent's ceiling still holds, and will show in the gap.
            Err(Abort::Imprecise) => self.close(node.ceiling),
            Err(abort) => {
                self.stack.push(node);
                return Err(abort);
            }
        }
        self.findings.nodes += 1;
        Ok(())
    }

    fn explore(&mut self, node: &Node) -> Result<(), Abort> {
        let selection = node.selection(self.root);
        self.capped.set_weight_ranges(selection.ranges())?;
        if let Some(basis) = &node.basis {
            self.capped.start_from(basis, basis.z());
        }
        loop {
            let z = self.z();
            let Some(Answer { vertex, multipliers }) = self.relax(selection.ranges())? else {
                return Ok(());
            };
            if vertex.is_ray {
                return self.explore_in_full(node, selection);
            }
            let (ceiling, hopeless) = self.bound(&selection, z, &vertex, &multipliers);
            let node = Node { ceiling: ceiling.min(node.ceiling), ..node.clone() };
            if self.close_if_pruned(node.ceiling) {
                return Ok(());
            }
            if selection.branching_asset(&vertex.weights).is_some() {
                self.branch(node, selection, &vertex.weights, &hopeless);
                return Ok(());
            }
            let is_better = self.offer(vertex.weights);
            if self.close_if_pruned(node.ceiling) {
                return Ok(());
            }
            // A better ratio is a new `z`, at which this node may have more to give.
            if !is_better || self.z() == z {
                return self.explore_in_full(&node, selection);
            }
        }
    }

    /// The relaxation within the ranges that the LP has been given, or `None` if it is proved empty.
    pub fn relax(&mut self, ranges: &[(f64, f64)]) -> Result<Option<Answer>, Abort> {
        let z = self.z();
        let to_beat = self.best().map(|best| {
            if own_z(self.scale.objective()).is_some() { best.score } else { best.score.min(0.0) }
        });
        self.capped.set_cutoff(to_beat);
        let solved = if z.is_finite() { self.capped.solve(z) } else { self.capped.least_cvar() };
        let farkas = match solved {
            Ok(mut answer) => {
                clamp(&mut answer.vertex, ranges);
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

    /// The node's ceiling, and the open assets whose holding would bring it down far enough to prune.
    fn bound(
        &mut self,
        selection: &Selection,
        z: f64,
        vertex: &Vertex,
        multipliers: &Multipliers,
    ) -> (f64, Vec<usize>) {
        let Scale { goal, .. } = self.scale;
        let Some(proved) = goal.ceiling(multipliers, selection, &vertex.weights) else {
            return (f64::INFINITY, Vec::new());
        };
        let tradeoff = multipliers.tradeoff();
        let value = self.scale.value_bound(z, tradeoff, proved.value);
        let usual = vertex.excess.abs().max(goal.least_objective(tradeoff, &vertex.weights));
        let ceiling = self.scale.ceiling(z, value, usual);
        let mut hopeless = Vec::new();
        for &(loss, asset) in &proved.losses {
            if self.close_if_pruned(self.scale.ceiling(z, value - loss, usual)) {
                hopeless.push(asset);
            }
        }
        (ceiling, hopeless)
    }

    /// Decides one asset after another. A child that still allows `weights` has the same relaxation,
    /// so it is branched on at once, and only the others wait to be solved.
    fn branch(
        &mut self,
        mut node: Node,
        mut selection: Selection,
        weights: &[f64],
        hopeless: &[usize],
    ) {
        node.basis = self.basis().map(Arc::new);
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

    /// One Q(z) settles nothing here: it has a ray, or an answer that gains nothing. So the node is
    /// solved as a problem of its own.
    fn explore_in_full(&mut self, node: &Node, selection: Selection) -> Result<(), Abort> {
        let objective = self.scale.objective();
        let instance = self.scale.goal.relaxed(Some(selection.ranges()));
        let mut inner =
            Capped::new(Sequence::new(&instance, self.capped.sequence().supervisor(), None)?);
        let (vertex, ray, multipliers) = match optimise(&mut inner, objective, None) {
            Ok(Candidate::Optimum(it) | Candidate::NoExcessReturn(it)) => {
                (it.vertex, None, Some(it.multipliers))
            }
            Ok(Candidate::Riskless(vertex)) => (vertex, None, None),
            Ok(Candidate::Unbounded { start, ray, ceiling }) => (start, Some(ray), ceiling),
            Err(Abort::CapsConflict(farkas)) if instance.refute(&farkas, &[]).is_some() => {
                return Ok(());
            }
            Err(Abort::Infeasible | Abort::CapsConflict(_)) => return Err(Abort::Imprecise),
            Err(abort) => return Err(abort),
        };
        let weights = instance
            .tidy(ray.as_ref().map_or(vertex.weights.clone(), |ray| far_along(&vertex, ray)));
        if selection.branching_asset(&weights).is_some() {
            self.branch(node.clone(), selection, &weights, &[]);
            return Ok(());
        }
        match &ray {
            Some(ray) => self.offer_ray(ray, &weights),
            None => drop(self.offer(weights)),
        }
        let z =
            own_z(objective).unwrap_or(self.scale.score(ray.as_ref().unwrap_or(&vertex)).max(0.0));
        let ceiling = match multipliers {
            Some(multipliers) if z.is_finite() || own_z(objective).is_some() => {
                // Their `z` may be above the ratio by rounding, and only a cap can account for that.
                let has_cap = instance.terms().max_cvar.is_finite();
                let z = if has_cap { z } else { z.max(multipliers.tradeoff().z()) };
                self.bound(&selection, z, &vertex, &multipliers).0
            }
            // They are those of the least CVaR, and show that every portfolio here has some risk.
            Some(multipliers) if instance.bound(&multipliers, &vertex.weights) < 0.0 => APPROACHED,
            _ => f64::INFINITY,
        };
        self.close(ceiling.min(node.ceiling));
        Ok(())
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

    fn offer_ray(&mut self, ray: &Vertex, far_along: &[f64]) {
        if self.beats_best(ray) {
            let mut incumbent = self.incumbent(ray, far_along);
            if own_z(self.scale.objective()).is_none() && ray.is_riskless() {
                incumbent.score = APPROACHED;
            }
            self.findings.best = Some(Arc::new(incumbent));
        }
    }

    fn incumbent(&mut self, vertex: &Vertex, weights: &[f64]) -> Incumbent {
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

    fn basis(&mut self) -> Option<Basis> {
        self.capped.sequence().last_basis().cloned()
    }

    fn close_if_pruned(&mut self, ceiling: f64) -> bool {
        let is_pruned = self.scale.is_pruned(ceiling, self.best());
        if is_pruned {
            self.close(ceiling);
        }
        is_pruned
    }

    fn close(&mut self, ceiling: f64) {
        self.findings.closed = self.findings.closed.max(ceiling);
    }
}

/// Removes the rounding by which a weight may be outside its range, so that one that is out is 0.
fn clamp(vertex: &mut Vertex, ranges: &[(f64, f64)]) {
    if !vertex.is_ray {
        for (weight, &(min, max)) in vertex.weights.iter_mut().zip(ranges) {
            *weight = weight.clamp(min, max);
        }
    }
}

fn allows(selection: &Selection, weights: &[f64]) -> bool {
    weights.iter().zip(selection.ranges()).all(|(weight, (min, max))| (min..=max).contains(&weight))
}

/// Weights so far along a ray that they hold whatever it ever will.
fn far_along(start: &Vertex, ray: &Vertex) -> Vec<f64> {
    let largest =
        |weights: &[f64]| weights.iter().fold(0.0, |max: f64, weight| max.max(weight.abs()));
    let fastest = largest(&ray.weights);
    let step = FAR_OUT * largest(&start.weights).max(1.0) / fastest;
    let moved = |(from, rate): (&f64, &f64)| {
        if rate.abs() > NOISE * fastest { from + step * rate } else { *from }
    };
    start.weights.iter().zip(&ray.weights).map(moved).collect()
}
