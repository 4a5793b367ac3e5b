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

/// Runs a caller's own plain loops with the widest vectors that this CPU has. That changes no
/// result. `body` must be marked `#[inline(always)]`, and so must what it calls.
#[doc(hidden)]
#[inline(always)]
pub fn vectorised<R>(body: impl FnOnce() -> R) -> R {
    Kernels::default().vectorised(body)
}
