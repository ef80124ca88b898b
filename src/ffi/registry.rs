//! Live objects, by handle. A handle is not reused until two billion others have been issued.
//!
//! A call takes its object out of the registry and puts it back afterwards, so the lock is held
//! only for a moment, and an object that is freed meanwhile is dropped by the call that has it.

use crate::base::{Error, Result};
use std::collections::{HashMap, hash_map};
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Shared by all registries, so that a handle of one kind is not mistaken for one of another.
static ISSUED: AtomicU32 = AtomicU32::new(0);

struct Entry<T> {
    /// `None` while a call has it.
    object: Option<T>,
    /// Whether that call is a long one, which other calls do not wait for.
    busy: bool,
    cancelled: bool,
}

type Entries<T> = HashMap<i32, Entry<T>, BuildHasherDefault<DefaultHasher>>;

pub struct Registry<T> {
    entries: Mutex<Entries<T>>,
    changed: Condvar,
    /// The error for a handle that is not in it.
    missing: fn(i32) -> Error,
}

/// An object that one call has to itself.
pub struct Lease<T: 'static> {
    registry: &'static Registry<T>,
    handle: i32,
    object: Option<T>,
}

impl<T> Registry<T> {
    pub const fn new(missing: fn(i32) -> Error) -> Self {
        let entries = Mutex::new(HashMap::with_hasher(BuildHasherDefault::new()));
        Registry { entries, changed: Condvar::new(), missing }
    }

    fn lock(&self) -> MutexGuard<'_, Entries<T>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn insert(&self, object: T) -> Result<i32> {
        let mut entries = self.lock();
        entries.try_reserve(1)?;
        loop {
            let handle = (ISSUED.fetch_add(1, Ordering::Relaxed) % i32::MAX as u32) as i32 + 1;
            if let hash_map::Entry::Vacant(place) = entries.entry(handle) {
                place.insert(Entry { object: Some(object), busy: false, cancelled: false });
                return Ok(handle);
            }
        }
    }

    pub fn remove(&self, handle: i32) -> Result<()> {
        let mut entries = self.lock();
        let entry = entries.remove(&handle);
        if entries.is_empty() {
            // Leaves nothing allocated for when the library is unloaded.
            *entries = HashMap::default();
        }
        drop(entries);
        self.changed.notify_all();
        entry.map(drop).ok_or_else(|| (self.missing)(handle))
    }

    pub fn cancel(&self, handle: i32) -> Result<()> {
        let mut entries = self.lock();
        let entry = entries.get_mut(&handle).ok_or_else(|| (self.missing)(handle))?;
        entry.cancelled = entry.busy;
        Ok(())
    }

    /// Whether the long call on an object should stop, because of a cancel or because it is gone.
    pub fn is_cancelled(&self, handle: i32) -> bool {
        self.lock().get(&handle).is_none_or(|entry| entry.cancelled)
    }

    /// Takes an object for a short call.
    pub fn lease(&'static self, handle: i32) -> Result<Lease<T>> {
        self.take(handle, false)
    }

    /// Takes an object for a call that can be cancelled.
    pub fn lease_for_long(&'static self, handle: i32) -> Result<Lease<T>> {
        self.take(handle, true)
    }

    fn take(&'static self, handle: i32, busy: bool) -> Result<Lease<T>> {
        let mut entries = self.lock();
        loop {
            let entry = entries.get_mut(&handle).ok_or_else(|| (self.missing)(handle))?;
            if entry.busy {
                return Err(Error::Busy(handle));
            }
            if let Some(object) = entry.object.take() {
                (entry.busy, entry.cancelled) = (busy, false);
                return Ok(Lease { registry: self, handle, object: Some(object) });
            }
            entries = self.changed.wait(entries).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

impl<T> Drop for Lease<T> {
    fn drop(&mut self) {
        if let Some(entry) = self.registry.lock().get_mut(&self.handle) {
            (entry.object, entry.busy) = (self.object.take(), false);
        }
        self.registry.changed.notify_all();
    }
}

impl<T> Deref for Lease<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.object.as_ref().expect("a lease holds its object until it is dropped")
    }
}

impl<T> DerefMut for Lease<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.object.as_mut().expect("a lease holds its object until it is dropped")
    }
}
