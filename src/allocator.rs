//! Memory comes from mimalloc, which is much faster than the system. Very large blocks come from that, which grows
//! them in place. So do all blocks under a limit on the address space, which mimalloc takes by the gigabyte.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

const LARGE: usize = 128 << 20;

/// The size from which a block comes from the system.
static FROM: LazyLock<usize> = LazyLock::new(|| if is_limited() { 0 } else { LARGE });

#[cfg(unix)]
fn is_limited() -> bool {
    rustix::process::getrlimit(rustix::process::Resource::As).current.is_some()
}

#[cfg(not(unix))]
fn is_limited() -> bool {
    false
}

pub struct BySize;

// SAFETY: a block's size names the allocator that it came from, and the caller passes that size back.
unsafe impl GlobalAlloc for BySize {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { if layout.size() < *FROM { MiMalloc.alloc(layout) } else { System.alloc(layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if layout.size() < *FROM { MiMalloc.alloc_zeroed(layout) } else { System.alloc_zeroed(layout) }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            if layout.size() < *FROM {
                MiMalloc.dealloc(block, layout)
            } else {
                System.dealloc(block, layout)
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            if layout.size() < *FROM && size < *FROM {
                return MiMalloc.realloc(block, layout, size);
            }
            if layout.size() >= *FROM && size >= *FROM {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                std::ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    /// This test's own program runs on the allocator.
    #[test]
    fn a_block_keeps_its_content_from_one_allocator_to_the_other_and_back() {
        let mut numbers = Vec::new();
        (0..super::LARGE / 7).for_each(|number| numbers.push(number));
        assert!(numbers.iter().copied().eq(0..super::LARGE / 7));
        numbers.truncate(100);
        numbers.shrink_to_fit();
        assert!(numbers.into_iter().eq(0..100));
    }
}
