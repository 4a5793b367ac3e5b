//! A node that waits to be explored.

use crate::Basis;
use starr_cvar::{Choice, Selection, Subproblem};
use std::sync::Arc;

/// Only the decisions are kept, and siblings share a parent. The search is depth first, so few wait.
#[derive(Clone, Debug)]
pub struct Node<'a> {
    pub decisions: Vec<(usize, Choice)>,
    /// No portfolio in it scores more.
    pub ceiling: f64,
    /// Where the whole LP last stood on the way to it.
    pub basis: Option<Arc<Basis>>,
    pub parent: Option<Arc<Parent<'a>>>,
}

/// A solved relaxation, from which its children can be solved by a few dual pivots.
#[derive(Debug)]
pub struct Parent<'a> {
    pub subproblem: Subproblem<'a>,
    /// The `z` that it was solved at, and `v(z)` where the subproblem began.
    pub z: f64,
    pub first_value: f64,
}

impl Node<'_> {
    pub fn selection(&self, root: &Selection) -> Selection {
        let mut selection = root.clone();
        for &(asset, choice) in &self.decisions {
            selection.decide(asset, choice);
        }
        selection
    }

    pub fn child(&self, asset: usize, choice: Choice) -> Self {
        let mut child = self.clone();
        child.decisions.push((asset, choice));
        child
    }
}
