//! Choosing the instruction set by hand, so that tests can run whole solves on each.

use crate::kernels::Kernels;

/// The inner loops for one instruction set that this CPU runs.
#[derive(Clone, Copy, Debug)]
pub struct KernelSet(pub(crate) Kernels);

impl KernelSet {
    /// Every set that this CPU runs. The first is the default, and the last is the portable one.
    pub fn available() -> impl Iterator<Item = Self> {
        Kernels::available().map(Self)
    }
}
