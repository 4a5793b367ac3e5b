//! The allocator: mimalloc, kept from touching memory that it would not use, and a message in place
//! of an abort when memory runs out.

#![allow(unsafe_code, reason = "an allocator is an unsafe trait")]

use std::alloc::{GlobalAlloc, Layout};
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use mimalloc::MiMalloc;

/// About what a short solve takes from the system, in mimalloc's pages of several sizes.
const SOLVE_BYTES: usize = 6 << 20;

/// The size of the system's smallest page.
const PAGE_BYTES: usize = 4096;

/// For a block of these sizes mimalloc opens a 4 MB page for each size class and thread, and the system
/// clears half of that at the first touch. Larger blocks get just their own memory, so these ask for one.
const AWKWARD_SIZES: RangeInclusive<usize> = (80 << 10)..=(512 << 10);

/// They do so only while under this many are in use. Many would fill their pages, and waste more by asking.
const FEW_BLOCKS: usize = 24;

/// A table of this many bytes is large enough for the memory beside it to matter.
const LARGE_TABLE: usize = 64 << 20;

/// With this many scenarios, the solver's own vectors and bands are worth huge pages.
const MANY_SCENARIOS: usize = 1 << 16;

/// A block of this many bytes is not cut from what smaller ones have freed.
const LARGE_BLOCK: usize = 4 << 20;

/// How many blocks of awkward sizes are in use.
static AWKWARD_BLOCKS: AtomicUsize = AtomicUsize::new(0);

/// Whether memory counts for more than the time to touch it.
static IS_FRUGAL: AtomicBool = AtomicBool::new(false);

/// Keeps the memory beside a large table small. The table has its huge pages by now, and the solver's
/// small blocks would leave theirs mostly empty.
pub fn suit_table(scenarios: usize, assets: usize) {
    if scenarios * assets * size_of::<f64>() >= LARGE_TABLE && scenarios < MANY_SCENARIOS {
        IS_FRUGAL.store(true, Ordering::Relaxed);
        // A refusal costs only memory.
        #[cfg(target_os = "linux")]
        let _ = rustix::thread::disable_transparent_huge_pages(true);
    }
}

/// Runs `work`, while an idle thread of the pool touches the memory that a solve will then reuse.
/// The system clears each page at its first touch, which can take as long as a short solve.
pub fn while_warming<T>(work: impl FnOnce() -> T) -> T {
    // It is freed only afterwards, or `work` might take it.
    let mut memory = Vec::new();
    rayon::in_place_scope(|scope| {
        if rayon::current_num_threads() > 1 {
            scope.spawn(|_| {
                memory.reserve_exact(SOLVE_BYTES);
                for page in memory.spare_capacity_mut().chunks_mut(PAGE_BYTES) {
                    std::hint::black_box(page[0].write(0_u8));
                }
            });
        }
        work()
    })
}

/// mimalloc asks the system for huge pages and reuses what is freed. First touching small pages would
/// otherwise take as long as a mid-sized solve itself, and slow every pass over a large table.
pub struct Allocator {
    /// What the process exits with when memory runs out.
    pub exit_code: u8,
}

// SAFETY: every call goes to mimalloc, for a block at least as large as the caller's, and its result
// is returned as it is, unless the process ends. mimalloc knows each block's size, and takes only the
// alignment from an old layout. Nothing here unwinds or allocates.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc`.
        self.checked(unsafe { MiMalloc.alloc(prepare(layout)) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc_zeroed`.
        self.checked(unsafe { MiMalloc.alloc_zeroed(prepare(layout)) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note_freed(layout);
        // SAFETY: the caller keeps the contract of `realloc`, and `block` came from mimalloc.
        self.checked(unsafe { MiMalloc.realloc(block, layout, prepare_size(size)) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note_freed(layout);
        // SAFETY: the caller keeps the contract of `dealloc`, and `block` came from mimalloc.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

impl Allocator {
    #[inline]
    fn checked(&self, block: *mut u8) -> *mut u8 {
        if block.is_null() { self.give_up() } else { block }
    }

    /// Any allocation may be the one that fails, in the reader, a crate under it or the solver, and
    /// on several threads at once. The first of them speaks.
    #[cold]
    fn give_up(&self) -> ! {
        static HAS_FAILED: AtomicBool = AtomicBool::new(false);
        if HAS_FAILED.swap(true, Ordering::Relaxed) {
            loop {
                std::thread::sleep(std::time::Duration::MAX);
            }
        }
        let message = "error: the input is too large to fit in memory; give a smaller table, or allow more memory\n";
        // Standard error has no buffer to allocate, and if it is closed the exit code still tells.
        let _ = io::stderr().write_all(message.as_bytes());
        std::process::exit(self.exit_code.into())
    }
}

#[inline]
fn prepare(layout: Layout) -> Layout {
    if layout.size() < *AWKWARD_SIZES.start() {
        return layout;
    }
    Layout::from_size_align(prepare_size(layout.size()), layout.align()).unwrap_or(layout)
}

/// Makes way for a block, and returns the size to ask for.
fn prepare_size(size: usize) -> usize {
    if size >= LARGE_BLOCK && IS_FRUGAL.load(Ordering::Relaxed) {
        // SAFETY: it only hands free memory back to the system, and any thread may call it.
        unsafe { libmimalloc_sys::mi_collect(true) };
    }
    if AWKWARD_SIZES.contains(&size) && AWKWARD_BLOCKS.fetch_add(1, Ordering::Relaxed) < FEW_BLOCKS
    {
        return AWKWARD_SIZES.end() + 1;
    }
    size
}

#[inline]
fn note_freed(layout: Layout) {
    if AWKWARD_SIZES.contains(&layout.size()) {
        AWKWARD_BLOCKS.fetch_sub(1, Ordering::Relaxed);
    }
}
