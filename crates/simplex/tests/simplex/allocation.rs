//! No pivot allocates.

use crate::common::Regression;
use crate::stack::Stack;
use starr_simplex::{Monitor, Outcome, Pivot};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes unchanged to the system allocator.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Audit(u64);

impl Monitor for Audit {
    fn proceed(&mut self, _feasible: bool) -> bool {
        self.0 = ALLOCATIONS.get();
        true
    }

    fn pivoted(&mut self, pivot: &Pivot) {
        assert_eq!(ALLOCATIONS.get(), self.0, "{pivot:?}");
    }
}

#[test]
fn no_pivot_allocates() {
    for seed in 0..6 {
        let regression = Regression::new(3000, 90, seed);
        let (mut solver, mut audit) = (regression.solver(), Audit(0));
        solver.set_sifting(seed % 2 == 0);
        assert_eq!(solver.solve_with(&mut audit), Outcome::Optimal);
        assert!(solver.pivots() > 50 && audit.0 > 0, "the audit saw nothing");
    }
}

#[test]
fn no_pivot_on_several_blocks_allocates() {
    for seed in 0..6 {
        let stack = Stack::new(1500, 40, seed);
        let mut solver = stack.solver(seed % 2 == 0);
        assert_eq!(solver.solve_with(&mut Audit(0)), Outcome::Optimal);
        assert!(solver.pivots() > 20, "the audit saw nothing");
    }
}
