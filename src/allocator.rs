//! The binary's allocator. A derivation is mostly small, short-lived trees, on which the system's allocator spends a
//! quarter of a run, and the general-purpose replacements take longer to start than they save.
//!
//! Small blocks come from one fixed arena, a stretch a thread, until it is used up. All else goes to the system.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, UnsafeCell};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering};

const ARENA_BYTES: usize = 8 << 20;
const STRETCH_BYTES: usize = 32 << 10;
/// Blocks come in multiples of this, and are aligned to it.
const GRAIN: usize = 16;
const SIZES: usize = 64;

#[repr(align(4096))]
struct Arena(UnsafeCell<[u8; ARENA_BYTES]>);

// SAFETY: each stretch goes to one thread, and no two blocks of it overlap.
unsafe impl Sync for Arena {}

static ARENA: Arena = Arena(UnsafeCell::new([0; ARENA_BYTES]));
static BYTES_TAKEN: AtomicUsize = AtomicUsize::new(0);

struct Stock {
    /// The part of this thread's stretch that has never been handed out, as offsets into the arena.
    unused: Cell<(usize, usize)>,
    /// For each size, the block freed last. A free block starts with the address of the one freed before it.
    freed: [Cell<*mut u8>; SIZES],
}

thread_local! {
    static STOCK: Stock = const { Stock { unused: Cell::new((0, 0)), freed: [const { Cell::new(null_mut()) }; SIZES] } };
}

fn size_index(layout: Layout) -> usize {
    (layout.size() - 1) / GRAIN
}

fn is_in_arena(block: *mut u8) -> bool {
    block.addr().wrapping_sub(ARENA.0.get().addr()) < ARENA_BYTES
}

/// The next stretch of the arena, as an offset into it.
#[cold]
fn take_stretch() -> Option<usize> {
    let more = |taken: usize| (taken < ARENA_BYTES).then_some(taken + STRETCH_BYTES);
    let start = BYTES_TAKEN.fetch_update(Ordering::Relaxed, Ordering::Relaxed, more).ok()?;
    // One call for all of its pages costs half as much as a fault for each.
    #[cfg(target_os = "linux")]
    // SAFETY: the range is inside the arena, and its contents stay as they are. Failure is harmless.
    unsafe {
        libc::madvise(ARENA.0.get().wrapping_byte_add(start).cast(), STRETCH_BYTES, libc::MADV_POPULATE_WRITE);
    }
    Some(start)
}

/// A block that has never been used. It is kept out of line so that the reuse of a freed one is a few instructions.
#[inline(never)]
fn fresh(layout: Layout) -> *mut u8 {
    let bytes = (size_index(layout) + 1) * GRAIN;
    let small = |stock: &Stock| {
        let (start, end) = Some(stock.unused.get())
            .filter(|(start, end)| end - start >= bytes)
            .or_else(|| take_stretch().map(|start| (start, start + STRETCH_BYTES)))?;
        stock.unused.set((start + bytes, end));
        Some(ARENA.0.get().cast::<u8>().wrapping_add(start))
    };
    let block = (size_index(layout) < SIZES && layout.align() <= GRAIN).then(|| STOCK.with(small)).flatten();
    // SAFETY: the layout is one that `alloc` was given.
    block.unwrap_or_else(|| unsafe { System.alloc(layout) })
}

pub struct SmallBlocks;

// SAFETY: a block of the arena is in use or on exactly one thread's list, and is as large and as aligned as any layout
// of its size index. Every other block is the system's, and goes back to it with the layout that it came with.
unsafe impl GlobalAlloc for SmallBlocks {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let reused = |stock: &Stock| {
            let list =
                stock.freed.get(size_index(layout)).filter(|list| layout.align() <= GRAIN && !list.get().is_null())?;
            // SAFETY: `dealloc` wrote an address at the start of the block.
            Some(list.replace(unsafe { list.get().cast::<*mut u8>().read() }))
        };
        STOCK.with(reused).unwrap_or_else(|| fresh(layout))
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives up the block, which has room for an address.
        unsafe {
            if is_in_arena(block) {
                STOCK.with(|stock| block.cast::<*mut u8>().write(stock.freed[size_index(layout)].replace(block)));
            } else {
                System.dealloc(block, layout);
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the new size, and no more is copied than both blocks hold.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if !is_in_arena(block) {
                return System.realloc(block, layout, size);
            }
            if size_index(wanted) == size_index(layout) {
                return block;
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    /// Runs under the allocator, past the end of the arena, with blocks freed by threads that did not make them.
    #[test]
    fn blocks_keep_their_contents() {
        let make = |seed: usize| {
            let mut blocks: Vec<Vec<u8>> =
                (0..30_000).map(|index| vec![(seed + index) as u8; 1 + index % 300]).collect();
            blocks.iter_mut().step_by(3).for_each(|block| block.resize(block.len() * 3, block[0]));
            blocks.iter_mut().step_by(5).for_each(|block| *block = block[..1].to_vec());
            blocks
        };
        for round in 0..3 {
            let makers = [0, 1, 2].map(|seed| std::thread::spawn(move || (round + seed, make(round + seed))));
            for (seed, blocks) in makers.map(|maker| maker.join().unwrap()) {
                let is_intact =
                    |(index, block): (usize, &Vec<u8>)| block.iter().all(|byte| *byte == (seed + index) as u8);
                assert!(blocks.iter().enumerate().all(is_intact));
            }
        }
    }
}
