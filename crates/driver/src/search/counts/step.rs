//! Exploring one node: solve it, bound it, and then prune, accept or branch.

use super::explorer::Explorer;
use super::node::Node;
use crate::rounds::abort::Abort;
use crate::rounds::sequence::Answer;
use std::ops::ControlFlow::Continue;
use std::sync::Arc;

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
}
