//! A node that waits to be explored.

use crate::Basis;
use starr_cvar::{Choice, Selection};
use std::sync::Arc;

/// Only the decisions are kept, and siblings share a basis. The search is depth first, so few wait.
#[derive(Clone, Debug)]
pub struct Node {
    pub decisions: Vec<(usize, Choice)>,
    /// No portfolio in it scores more.
    pub ceiling: f64,
    /// Its parent's.
    pub basis: Option<Arc<Basis>>,
}

impl Node {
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
