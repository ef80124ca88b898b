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

/// `Clone` for what allocates.
pub trait TryClone: Sized {
    fn try_clone(&self) -> Result<Self>;
}

impl TryClone for String {
    fn try_clone(&self) -> Result<Self> {
        let mut copy = String::new();
        copy.try_reserve_exact(self.len())?;
        copy.push_str(self);
        Ok(copy)
    }
}

impl<T: TryClone> TryClone for Vec<T> {
    fn try_clone(&self) -> Result<Self> {
        let mut items = reserved(self.len())?;
        self.iter().try_for_each(|item| item.try_clone().map(|copy| items.push(copy)))?;
        Ok(items)
    }
}

impl<T: TryClone> TryClone for Option<T> {
    fn try_clone(&self) -> Result<Self> {
        self.as_ref().map(T::try_clone).transpose()
    }
}

impl<A: TryClone, B: TryClone> TryClone for (A, B) {
    fn try_clone(&self) -> Result<Self> {
        Ok((self.0.try_clone()?, self.1.try_clone()?))
    }
}

/// Implements [`TryClone`] for types that are `Copy`, or for a struct: the fields before the
/// semicolon are `Copy`, and those after it allocate. A field that is left out does not compile.
macro_rules! try_clone {
    ($name:ident { $($plain:ident),*; $($owned:ident),* }) => {
        impl $crate::base::memory::TryClone for $name {
            fn try_clone(&self) -> $crate::base::error::Result<Self> {
                Ok($name {
                    $($plain: self.$plain,)*
                    $($owned: $crate::base::memory::TryClone::try_clone(&self.$owned)?,)*
                })
            }
        }
    };
    ($($plain:ty),+) => {$(
        impl $crate::base::memory::TryClone for $plain {
            fn try_clone(&self) -> $crate::base::error::Result<Self> {
                Ok(*self)
            }
        }
    )+};
}
pub(crate) use try_clone;

try_clone!(bool, u32, usize, f64);
