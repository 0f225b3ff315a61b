//! Memory comes from mimalloc, which is much faster than the system. Only very large blocks come from that, which
//! grows them in place and takes them back at once; without that, the largest position outgrows 4 GB.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout, System};

const LARGE: usize = 128 << 20;

pub struct BySize;

// SAFETY: a block's size names the allocator that it came from, and the caller passes that size back.
unsafe impl GlobalAlloc for BySize {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { if layout.size() < LARGE { MiMalloc.alloc(layout) } else { System.alloc(layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if layout.size() < LARGE { MiMalloc.alloc_zeroed(layout) } else { System.alloc_zeroed(layout) }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            if layout.size() < LARGE {
                MiMalloc.dealloc(block, layout)
            } else {
                System.dealloc(block, layout)
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            if layout.size() < LARGE && size < LARGE {
                return MiMalloc.realloc(block, layout, size);
            }
            if layout.size() >= LARGE && size >= LARGE {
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
