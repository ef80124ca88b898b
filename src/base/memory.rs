//! Allocation that fails with an error. The standard kind aborts, which would close the host.

use super::error::Result;

/// An empty vector that takes `capacity` items without allocating again.
pub fn reserved<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

pub fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>> {
    let mut items = reserved(length)?;
    items.resize(length, value);
    Ok(items)
}

pub fn collected<T>(source: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut items = reserved(source.len())?;
    items.extend(source);
    Ok(items)
}

/// As [`collected`], where the number of items is not known beforehand.
pub fn gathered<T>(source: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    for item in source {
        push(&mut items, item)?;
    }
    Ok(items)
}

pub fn copied<T: Copy>(source: &[T]) -> Result<Vec<T>> {
    collected(source.iter().copied())
}

#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}
