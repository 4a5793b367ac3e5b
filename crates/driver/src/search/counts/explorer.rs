//! Exploring nodes on one live LP: solve, bound, and then prune, accept or branch.

use super::node::{Node, Parent};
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
use starr_simplex::Reached;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

/// The score of an infinite ratio that is only approached. It is above every finite ratio, and
/// gives way to an infinite one that is reached.
const APPROACHED: f64 = 1.0 / NOISE;

/// The dual simplex goes this much further than it must, for the assets that it does not see. If
/// that is not enough, it goes twice as far again.
const OVERSHOOT: f64 = 1.05;

/// Beyond this many waiting nodes, no more parents are kept.
const MOST_WITH_PARENTS: usize = 2000;

/// What a search has established so far.
#[derive(Clone, Debug)]
pub struct Findings {
    pub best: Option<Arc<Incumbent>>,
    /// The highest ceiling of any node that has been closed.
    pub closed: f64,
    pub nodes: u64,
}

/// What some multipliers prove about a node.
struct Bound {
    /// On `v(z)`.
    value: f64,
    /// On the score.
    ceiling: f64,
    /// The open assets whose holding would bring it down far enough to prune.
    hopeless: Vec<usize>,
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
    /// Explores the next node. If that is interrupted, the node goes back to wait.
    pub fn step(&mut self) -> Result<(), Abort> {
        let Some(node) = self.stack.pop() else { return Ok(()) };
        if self.close_if_pruned(node.ceiling) {
            return Ok(());
        }
        let mut explored = self.explore(&node);
        if matches!(explored, Err(Abort::Imprecise)) {
            self.capped.start_cold()?;
            explored = self.explore(&Node { basis: None, parent: None, ..node.clone() });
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

    fn explore(&mut self, node: &Node<'a>) -> Result<(), Abort> {
        let selection = node.selection(self.root);
        let Continue(nearer) = self.follow_parent(node, &selection)? else { return Ok(()) };
        self.capped.set_weight_ranges(selection.ranges())?;
        if let Some(basis) = nearer.as_ref().or(node.basis.as_deref()) {
            self.capped.start_from(basis, basis.z());
        }
        let mut is_hasty = self.capped.has_caps();
        loop {
            let z = self.z();
            let Some(Answer { vertex, multipliers }) = self.relax(selection.ranges(), is_hasty)?
            else {
                return Ok(());
            };
            if vertex.is_ray {
                return self.explore_in_full(node, selection);
            }
            let bound = self.bound(&selection, z, &vertex.weights, &multipliers);
            let node = Node { ceiling: bound.ceiling.min(node.ceiling), ..node.clone() };
            if self.close_if_pruned(node.ceiling) {
                return Ok(());
            }
            if selection.branching_asset(&vertex.weights).is_some() {
                let parent = self.parent(&selection, &vertex);
                let node = Node { basis: self.basis().map(Arc::new), parent, ..node };
                self.branch(node, selection, &vertex.weights, &bound.hopeless);
                return Ok(());
            }
            let is_better = self.offer(vertex.weights);
            if self.close_if_pruned(node.ceiling) {
                return Ok(());
            }
            // A better ratio is a new `z`, at which this node may have more to give.
            let has_new_z = is_better && self.z() != z;
            if !std::mem::take(&mut is_hasty) && !has_new_z {
                return self.explore_in_full(&node, selection);
            }
        }
    }

    /// Tries to prune or branch by dual pivots from the parent's optimum, as most nodes allow.
    /// Otherwise gives the basis that they came to, if any, for the whole LP to go on from.
    fn follow_parent(
        &mut self,
        node: &Node<'a>,
        selection: &Selection,
    ) -> Result<ControlFlow<(), Option<Basis>>, Abort> {
        let z = self.z();
        let Some(parent) = node.parent.as_ref().filter(|parent| parent.z == z) else {
            return Ok(Continue(None));
        };
        let Some(mut subproblem) = parent.subproblem.narrowed(selection.ranges()) else {
            return Ok(Continue(None));
        };
        let needed_fall =
            self.to_beat().map_or(f64::INFINITY, |to_beat| parent.first_value - to_beat);
        let mut cutoff = OVERSHOOT * needed_fall;
        let (weights, bound) = loop {
            let reached = subproblem.solve(cutoff, self.capped.sequence().supervisor());
            if reached == Reached::Interruption {
                return Err(Abort::Interrupted);
            }
            let (weights, multipliers) = subproblem.read();
            let bound = self.bound(selection, z, &weights, &multipliers);
            if self.close_if_pruned(bound.ceiling) {
                return Ok(Break(()));
            }
            match reached {
                Reached::Optimum => break (weights, bound),
                Reached::Cutoff if cutoff > 0.0 && cutoff < 4.0 * needed_fall => {
                    cutoff = 2.0 * subproblem.fall()
                }
                Reached::Cutoff => cutoff = f64::INFINITY,
                _ => return Ok(Continue(None)),
            }
        };
        let mut weights = self.scale.goal.tidy(weights);
        clamp(&mut weights, selection.ranges());
        let must_branch = subproblem.fall() < needed_fall
            && !subproblem.is_worn()
            && selection.branching_asset(&weights).is_some()
            && self.bears_out(&weights);
        if !must_branch {
            return Ok(Continue(Some(subproblem.basis())));
        }
        let parent = Some(Arc::new(Parent { subproblem, ..**parent }));
        let node = Node { ceiling: bound.ceiling.min(node.ceiling), parent, ..node.clone() };
        self.branch(node, selection.clone(), &weights, &bound.hopeless);
        Ok(Break(()))
    }

    /// Whether a subproblem's optimum really keeps the node from being pruned. It holds the caps only
    /// by their prices, and a drawdown only by the peaks that it began with.
    fn bears_out(&mut self, weights: &[f64]) -> bool {
        let goal = self.scale.goal;
        if !self.capped.has_caps() && !goal.has_drawdown() {
            return true;
        }
        let vertex = Vertex::portfolio(goal, goal.read(weights));
        self.capped.is_within_caps(&vertex)
            && self.to_beat().is_none_or(|it| vertex.value(self.z()) > it)
    }

    /// The relaxation that has just been solved, as a parent.
    fn parent(&mut self, selection: &Selection, optimum: &Vertex) -> Option<Arc<Parent<'a>>> {
        let has_room = self.stack.len() < MOST_WITH_PARENTS;
        let subproblem = has_room.then(|| self.capped.sequence().subproblem()).flatten()?;
        let z = self.z();
        // Under caps the optimum is a mix, and the LP stands at the last prices that were tried.
        let first_value = if self.capped.has_caps() {
            let (weights, multipliers) = subproblem.read();
            self.bound(selection, z, &weights, &multipliers).value
        } else {
            optimum.value(z)
        };
        Some(Arc::new(Parent { subproblem, z, first_value }))
    }

    /// The value of Q(z) that a node must pass to be of interest.
    fn to_beat(&self) -> Option<f64> {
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
        let solved = if z.is_finite() { self.capped.solve(z) } else { self.capped.least_cvar() };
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
    fn bound(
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
    fn branch(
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

    /// One Q(z) settles nothing here: it has a ray, or an answer that gains nothing. So the node is
    /// solved as a problem of its own.
    fn explore_in_full(&mut self, node: &Node<'a>, selection: Selection) -> Result<(), Abort> {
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
            self.branch(Node { parent: None, ..node.clone() }, selection, &weights, &[]);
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
                self.bound(&selection, z, &vertex.weights, &multipliers).ceiling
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
fn clamp(weights: &mut [f64], ranges: &[(f64, f64)]) {
    for (weight, &(min, max)) in weights.iter_mut().zip(ranges) {
        *weight = weight.clamp(min, max);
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
