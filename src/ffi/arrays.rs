//! Reading and writing the caller's memory, which may be null or unaligned.
//!
//! Inputs are copied before use, and outputs are checked before any is written. So an array may be
//! both, and a failed call leaves every output as it was.

use crate::base::{Result, ensure, error, memory};
use crate::plan::Plan;
use libc::c_char;
use std::ffi::CStr;

/// A count from the caller: not negative, and not above `limit`.
pub fn count(value: i32, name: &str, limit: usize) -> Result<usize> {
    ensure!(value >= 0, InvalidArgument, "{name} is {value}; it must not be negative");
    ensure!(value as usize <= limit, TooLarge, "{name} is {value}; the limit is {limit}");
    Ok(value as usize)
}

/// A product number from the caller.
pub fn product(plan: &Plan, number: i32) -> Result<usize> {
    let index = usize::try_from(number).map_err(|_| plan.no_such_product(number.into()))?;
    plan.product(index).map(|_| index)
}

/// Copies `length` plain numbers from `pointer`, which is null or valid for that many.
pub unsafe fn read<T: Copy>(pointer: *const T, length: usize, name: &str) -> Result<Vec<T>> {
    ensure!(length == 0 || !pointer.is_null(), InvalidArgument, "{name} is a null pointer");
    // SAFETY: the pointer is not null, so the caller vouches for `length` items.
    memory::collected((0..length).map(|index| unsafe { pointer.add(index).read_unaligned() }))
}

/// As [`read`], for an array that the caller may leave out.
pub unsafe fn read_optional<T: Copy>(pointer: *const T, length: usize) -> Result<Option<Vec<T>>> {
    // SAFETY: passed on from the caller.
    (!pointer.is_null()).then(|| unsafe { read(pointer, length, "") }).transpose()
}

/// A text that is null or ends with a zero. It must not be kept past the call.
pub unsafe fn read_text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    ensure!(!pointer.is_null(), InvalidArgument, "{name} is a null pointer");
    // SAFETY: the pointer is not null, so the caller vouches for the closing zero.
    let text = unsafe { CStr::from_ptr(pointer) }.to_str();
    text.map_err(|_| error!(InvalidArgument, "{name} is not UTF-8"))
}

/// Copies two arrays of one length as pairs.
pub unsafe fn read_pairs(
    arrays: [(*const f64, &str); 2],
    length: usize,
) -> Result<Vec<(f64, f64)>> {
    // SAFETY: passed on from the caller.
    let [first, second] = arrays.map(|(pointer, name)| unsafe { read(pointer, length, name) });
    memory::collected(first?.into_iter().zip(second?))
}

/// Copies a sequence that must have one entry for each of the plan's slots.
pub unsafe fn read_sequence(plan: &Plan, sequence: *const i32, length: i32) -> Result<Vec<u32>> {
    let slots = plan.slot_count();
    ensure!(
        usize::try_from(length) == Ok(slots),
        InvalidArgument,
        "the sequence has {length} slots, but the demands take {slots}"
    );
    // SAFETY: passed on from the caller. A negative entry becomes a product that does not exist.
    unsafe { read(sequence.cast(), slots, "sequence") }
}

/// Room for exactly the items that a call will write; nothing is written to a null pointer.
pub struct Output<T> {
    pointer: *mut T,
    length: usize,
}

impl<T: Copy> Output<T> {
    /// `pointer` must be null or valid for `capacity` items until the output is filled.
    pub unsafe fn new(pointer: *mut T, capacity: i32, needed: usize, name: &str) -> Result<Self> {
        ensure!(needed == 0 || !pointer.is_null(), InvalidArgument, "{name} is a null pointer");
        ensure!(
            capacity >= 0,
            InvalidArgument,
            "the capacity of {name} is {capacity}; it must not be negative"
        );
        ensure!(
            capacity as usize >= needed,
            BufferTooSmall,
            "{name} has room for {capacity}, and needs {needed}"
        );
        Ok(Output { pointer, length: needed })
    }

    /// As [`Output::new`], for an array that the caller may leave out.
    pub unsafe fn optional(
        pointer: *mut T,
        capacity: i32,
        needed: usize,
        name: &str,
    ) -> Result<Self> {
        if pointer.is_null() {
            return Ok(Output { pointer, length: 0 });
        }
        // SAFETY: passed on from the caller.
        unsafe { Self::new(pointer, capacity, needed, name) }
    }

    /// One value that the caller may leave out.
    pub unsafe fn single(pointer: *mut T) -> Self {
        Output { pointer, length: usize::from(!pointer.is_null()) }
    }

    pub fn set(self, value: T) {
        self.fill([value]);
    }

    pub fn fill(self, values: impl IntoIterator<Item = T>) {
        for (index, value) in values.into_iter().take(self.length).enumerate() {
            // SAFETY: the constructors checked that there is room for `length` items.
            unsafe { self.pointer.add(index).write_unaligned(value) };
        }
    }

    /// Fills the output with `pattern` again and again, at the speed of a plain copy.
    pub fn repeat(self, pattern: &[T]) {
        /// Small enough to be read back from the cache.
        const LARGEST_SOURCE: usize = 16 * 1024;
        let (bytes, total) = (self.pointer.cast::<u8>(), self.length * size_of::<T>());
        let mut source = size_of_val(pattern).min(total);
        if source == 0 {
            return;
        }
        // SAFETY: there is room for `total` bytes, and the pattern is prv's own memory.
        unsafe { bytes.copy_from_nonoverlapping(pattern.as_ptr().cast(), source) };
        let mut done = source;
        while done < total {
            let step = source.min(total - done);
            // SAFETY: the first `step` bytes are written, and end where or before the copy starts.
            unsafe { bytes.add(done).copy_from_nonoverlapping(bytes, step) };
            done += step;
            if source < LARGEST_SOURCE {
                source = done;
            }
        }
    }
}

/// Writes as much of `text` as fits, in whole characters, and a zero. Returns the size it needs.
pub unsafe fn write_text(text: &str, buffer: *mut c_char, capacity: i32) -> i32 {
    if !buffer.is_null() && capacity > 0 {
        let length = whole_characters(text, capacity as usize - 1);
        // SAFETY: the caller vouches for `capacity` bytes, which is more than `length`.
        unsafe {
            buffer.copy_from_nonoverlapping(text.as_ptr().cast(), length);
            buffer.add(length).write(0);
        }
    }
    text.len() as i32 + 1
}

/// The most bytes of `text`, up to `room`, that end between characters.
pub fn whole_characters(text: &str, room: usize) -> usize {
    (0..=room.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)
}
