//! An allocator that fails when it is told to.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shortage {
    /// Every later allocation fails too.
    Lasting,
    /// Only one fails, so a failure that is passed over shows as a wrong result.
    Passing,
}

thread_local! {
    /// How many more allocations this thread may make.
    static ALLOWED: Cell<usize> = const { Cell::new(usize::MAX) };
    static SHORTAGE: Cell<Shortage> = const { Cell::new(Shortage::Lasting) };
    static RAN_SHORT: Cell<bool> = const { Cell::new(false) };
}

struct Rationed;

unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = ALLOWED.get().checked_sub(1) else {
            RAN_SHORT.set(true);
            if SHORTAGE.get() == Shortage::Passing {
                ALLOWED.set(usize::MAX);
            }
            return null_mut();
        };
        ALLOWED.set(left);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

/// Lets `call` make `allowed` allocations. Gives its result, and whether it asked for more.
pub fn rationed<T>(allowed: usize, shortage: Shortage, call: impl FnOnce() -> T) -> (T, bool) {
    SHORTAGE.set(shortage);
    ALLOWED.set(allowed);
    let result = call();
    ALLOWED.set(usize::MAX);
    (result, RAN_SHORT.take())
}
