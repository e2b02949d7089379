//! The peak memory of a solver within this process.
//!
//! The `cutbench` program counts what each thread allocates, which is exact and the same every
//! time. A library can't impose an allocator, so other programs ask Linux for resident memory.

#[cfg(target_os = "linux")]
mod resident;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local! {
    /// The bytes that this thread has allocated less those it has freed, and the most they were.
    /// With a constant start and no destructor, using it allocates nothing and can't fail.
    static HEAP: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

static MAY_RESET_PEAK: AtomicBool = AtomicBool::new(false);

/// The system's allocator, with a count for each thread.
pub struct CountingAllocator;

#[inline(always)]
fn count(bytes: isize) {
    HEAP.with(|heap| {
        let (held, peak) = heap.get();
        let held = held.wrapping_add(bytes);
        heap.set((held, if held > peak { held } else { peak }));
    });
}

// SAFETY: each call goes to `System` as it came, and counting neither allocates nor unwinds.
#[allow(unsafe_op_in_unsafe_fn)]
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        System.alloc(layout)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        System.alloc_zeroed(layout)
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        System.realloc(block, layout, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        System.dealloc(block, layout)
    }
}

/// Allows measuring resident memory. That resets the process's own peak, so it is for programs
/// that are ours to run, and not for one that merely calls this library.
pub fn measure_resident_memory() {
    MAY_RESET_PEAK.store(true, Relaxed);
}

/// Takes that back, for a process whose cases are so small that measuring would slow them.
pub fn skip_resident_memory() {
    MAY_RESET_PEAK.store(false, Relaxed);
}

/// Runs `solve` on this thread, and gives the most bytes that it added, where that can be known.
pub(crate) fn peak_of<T>(solve: impl FnOnce() -> T) -> (T, Option<u64>) {
    let (held, peak) = HEAP.get();
    // Every thread has allocated something by now, so any count shows that the allocator is ours.
    if (held, peak) != (0, 0) {
        HEAP.set((0, 0));
        let result = solve();
        let added = HEAP.replace((held, peak)).1;
        return (result, Some(added as u64));
    }
    #[cfg(target_os = "linux")]
    if MAY_RESET_PEAK.load(Relaxed) {
        return resident::peak_of(solve);
    }
    (solve(), None)
}

#[cfg(test)]
#[cfg(target_os = "linux")]
mod tests {
    use super::*;

    #[test]
    fn without_our_allocator_each_case_still_shows_its_memory() {
        measure_resident_memory();
        let fill = |bytes| peak_of(|| drop(std::hint::black_box(vec![1u8; bytes]))).1.unwrap();
        // The second of these could use the pages of the first again.
        assert!([20 << 20; 3].map(fill).iter().all(|&peak| peak > 15 << 20));
        // A case that starts within another does not run alone.
        assert!(peak_of(|| fill(0)).0 < 1 << 20);
    }
}
