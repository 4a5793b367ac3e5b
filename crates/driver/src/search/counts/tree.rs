//! The search as a whole.
//!
//! A fixed number of workers each go depth first on an LP of their own. They work in *shifts* that
//! are measured in pivots, and only between shifts do they learn of each other's portfolios and take
//! nodes from each other. So the threads decide when things happen, but never what happens.

use super::crew;
use super::explorer::{Explorer, Findings};
use super::node::Node;
use super::score::{Incumbent, Scale};
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Sequence;
use crate::rounds::supervisor::Supervisor;
use crate::search::caps::capped::Capped;
use crate::{Basis, Cause, Error, Observer, Options, Standing};
use starr_cvar::{Instance, Program, Selection};
use std::sync::Arc;

/// Enough for a desktop's cores. More would explore more nodes that a later portfolio would have pruned.
const WORKERS: usize = 8;

/// The work in a shift, in pivots. The first is short, so that a small tree soon has all threads;
/// they then double until waiting for the slowest worker costs next to nothing.
const FIRST_SHIFT: u64 = 200;
const LONGEST_SHIFT: u64 = 6400;

/// What a node costs beside its pivots, in pivots.
const NODE_WORK: u64 = 10;

/// Where a search begins.
pub struct Root {
    pub selection: Selection,
    /// The relaxation's score, or infinity.
    pub ceiling: f64,
    pub basis: Option<Basis>,
    /// Weights whose assets are worth trying first.
    pub hints: Vec<Vec<f64>>,
}

/// Where it ended.
pub struct Outcome {
    pub best: Option<Incumbent>,
    /// No allowed portfolio scores more.
    pub ceiling: f64,
    pub nodes: u64,
}

/// What a worker does before it turns to its nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Errand {
    RoundHints,
    Dive,
    Swap,
}

struct Worker<'a> {
    /// Assembled when it is first needed.
    program: Option<Program<'a>>,
    stack: Vec<Node<'a>>,
    errand: Option<Errand>,
    findings: Findings,
    pivots: u64,
    abort: Option<Abort>,
}

/// What the workers share during a shift.
struct Shift<'t, 'a> {
    relaxed: &'a Instance<'a>,
    scale: Scale<'t>,
    root: &'t Root,
    options: Options,
    work: u64,
    nodes: u64,
}

/// `relaxed` is the scale's goal without its counts. An interruption is left with the supervisor.
pub fn search<'a>(
    relaxed: &'a Instance<'a>,
    scale: Scale,
    root: &Root,
    supervisor: &mut Supervisor,
) -> Result<Outcome, Error> {
    let mut findings = Findings { best: None, closed: f64::NEG_INFINITY, nodes: 0 };
    let mut workers: Vec<Worker> = (0..WORKERS).map(|_| Worker::new(&findings)).collect();
    let basis = root.basis.clone().map(Arc::new);
    workers[0].stack.push(Node {
        decisions: Vec::new(),
        ceiling: root.ceiling,
        basis,
        parent: None,
    });
    workers[0].errand = Some(Errand::RoundHints);
    let mut work = FIRST_SHIFT;
    // The incumbent that swaps have last been tried on.
    let mut swapped = f64::NEG_INFINITY;
    loop {
        let busy: Vec<&mut Worker> = workers.iter_mut().filter(|worker| worker.is_busy()).collect();
        let shift = Shift::new(relaxed, scale, root, supervisor, work, busy.len() as u64);
        crew::for_each(supervisor, busy, |worker, observer| worker.work(&shift, observer));
        for worker in &mut workers {
            worker.report(&mut findings, supervisor)?;
        }

        let waiting = workers.iter().flat_map(|worker| &worker.stack);
        let ceiling = waiting.fold(findings.closed, |ceiling, node| ceiling.max(node.ceiling));
        let score = findings.best.as_ref().map_or(f64::NEG_INFINITY, |best| best.score);
        let is_finished = workers.iter().all(|worker| worker.stack.is_empty());
        if is_finished || !supervisor.may_search_on(|| standing(scale, &findings, ceiling)) {
            let best = findings.best.map(Arc::unwrap_or_clone);
            return Ok(Outcome { best, ceiling: ceiling.max(score), nodes: findings.nodes });
        }

        if work == FIRST_SHIFT {
            workers[1].errand = Some(Errand::Dive);
        } else if score > std::mem::replace(&mut swapped, score) {
            workers[1].errand = Some(Errand::Swap);
        }
        share_out(&mut workers, &findings);
        work = (2 * work).min(LONGEST_SHIFT);
    }
}

fn standing(scale: Scale, findings: &Findings, ceiling: f64) -> Standing {
    let best = findings.best.as_ref();
    Standing {
        objective: best.map(|best| scale.objective_at(best.score)),
        gap: best.map(|best| best.gap(ceiling)).filter(|gap| gap.is_finite()),
    }
}

/// Tells everybody the best portfolio, and gives each idle worker the shallowest node of whoever
/// has the shallowest to spare. That is the largest piece of work, and the furthest from the others'.
fn share_out(workers: &mut [Worker], findings: &Findings) {
    for idle in 0..workers.len() {
        workers[idle].findings.best.clone_from(&findings.best);
        let donors = (0..workers.len()).filter(|&donor| workers[donor].stack.len() > 1);
        let donor = donors.min_by_key(|&donor| workers[donor].stack[0].decisions.len());
        if let Some(donor) = donor.filter(|_| !workers[idle].is_busy()) {
            let node = workers[donor].stack.remove(0);
            workers[idle].stack.push(node);
        }
    }
}

impl<'t, 'a> Shift<'t, 'a> {
    /// Each of the `busy` workers gets an equal share of what the limits have left.
    fn new(
        relaxed: &'a Instance<'a>,
        scale: Scale<'t>,
        root: &'t Root,
        supervisor: &Supervisor,
        work: u64,
        busy: u64,
    ) -> Self {
        let mut options = supervisor.options().clone();
        let share = |limit: u64, spent: u64| limit.saturating_sub(spent) / busy.max(1);
        options.time_limit = None;
        options.pivot_limit = options.pivot_limit.map(|limit| share(limit, supervisor.pivots()));
        let nodes =
            options.node_limit.map_or(u64::MAX, |limit| share(limit, supervisor.nodes()).max(1));
        Self { relaxed, scale, root, options, work, nodes }
    }
}

impl<'a> Worker<'a> {
    fn new(findings: &Findings) -> Self {
        let findings = findings.clone();
        Self { program: None, stack: Vec::new(), errand: None, findings, pivots: 0, abort: None }
    }

    fn is_busy(&self) -> bool {
        !self.stack.is_empty() || self.errand.is_some()
    }

    fn work(&mut self, shift: &Shift<'_, 'a>, observer: &mut dyn Observer) {
        let mut supervisor = Supervisor::start(&shift.options, observer);
        self.abort = self.work_under(shift, &mut supervisor).err();
        self.pivots = supervisor.pivots();
    }

    fn work_under(
        &mut self,
        shift: &Shift<'_, 'a>,
        supervisor: &mut Supervisor,
    ) -> Result<(), Abort> {
        let program = match self.program.take() {
            Some(program) => program,
            None => Program::new(shift.relaxed, !shift.options.plain)?,
        };
        let mut explorer = Explorer {
            capped: Capped::new(Sequence::on(program, supervisor)),
            scale: shift.scale,
            root: &shift.root.selection,
            findings: &mut self.findings,
            stack: &mut self.stack,
        };
        if let Some(errand) = self.errand.take() {
            run_errand(&mut explorer, errand, shift.root)?;
        }
        while !explorer.stack.is_empty() && explorer.findings.nodes < shift.nodes {
            explorer.step()?;
            let pivots = explorer.capped.sequence().supervisor().pivots();
            if pivots + NODE_WORK * explorer.findings.nodes >= shift.work {
                break;
            }
        }
        self.program = Some(explorer.capped.into_sequence().into_program());
        Ok(())
    }

    /// Adds the last shift's work to the totals. Among equals the earlier worker's portfolio stays.
    fn report(&mut self, total: &mut Findings, supervisor: &mut Supervisor) -> Result<(), Error> {
        let score = |findings: &Findings| findings.best.as_ref().map(|best| best.score);
        if score(&self.findings) > score(total) {
            total.best.clone_from(&self.findings.best);
        }
        total.closed = total.closed.max(self.findings.closed);
        let nodes = std::mem::take(&mut self.findings.nodes);
        total.nodes += nodes;
        supervisor.add_work(std::mem::take(&mut self.pivots), nodes);
        match self.abort.take() {
            Some(Abort::Invalid(error)) => return Err(error),
            // Neither the clock nor the observer stopped it, so its share of the pivots did.
            Some(_) if supervisor.may_continue() => {
                supervisor.interrupt(Cause::PivotLimit { pivots: supervisor.pivots() });
            }
            _ => {}
        }
        Ok(())
    }
}

fn run_errand(explorer: &mut Explorer, errand: Errand, root: &Root) -> Result<(), Abort> {
    let best_basis = explorer.best().and_then(|best| best.basis.clone());
    if let Some(basis) =
        best_basis.as_ref().filter(|_| errand == Errand::Swap).or(root.basis.as_ref())
    {
        explorer.capped.start_from(basis, basis.z());
    }
    match errand {
        Errand::RoundHints => {
            for hint in &root.hints {
                explorer.round(hint)?;
            }
        }
        Errand::Dive => drop(explorer.dive(root.selection.ranges().to_vec(), None)?),
        Errand::Swap => explorer.swap()?,
    }
    Ok(())
}
