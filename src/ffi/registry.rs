//! The live plans, by handle. A handle is not reused until two billion others have been issued.
//!
//! A call takes its plan out of the registry and puts it back afterwards, so the lock is held only
//! for a moment, and a plan that is freed meanwhile is dropped by the call that has it.

use super::progress::PrvProgress;
use crate::{Error, Plan, Result, Solution};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::ops::{Deref, DerefMut};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A plan with what the ABI remembers about it.
pub struct Session {
    pub plan: Plan,
    /// The last solve's, until the plan changes.
    pub solution: Option<Solution>,
    pub time_limit: Option<Duration>,
    pub progress: PrvProgress,
}

struct Entry {
    /// `None` while a call has it.
    session: Option<Session>,
    /// Whether that call is a long one, which other calls do not wait for.
    busy: bool,
    cancelled: bool,
}

struct Registry {
    entries: HashMap<i32, Entry, BuildHasherDefault<DefaultHasher>>,
    last_handle: i32,
}

static REGISTRY: Mutex<Registry> = Mutex::new(Registry {
    entries: HashMap::with_hasher(BuildHasherDefault::new()),
    last_handle: 0,
});
static CHANGED: Condvar = Condvar::new();

fn lock() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn insert(plan: Plan) -> Result<i32> {
    let mut registry = lock();
    registry.entries.try_reserve(1)?;
    loop {
        let handle = registry.last_handle % i32::MAX + 1;
        registry.last_handle = handle;
        if let std::collections::hash_map::Entry::Vacant(place) = registry.entries.entry(handle) {
            let session = Session { plan, solution: None, time_limit: None, progress: None };
            place.insert(Entry { session: Some(session), busy: false, cancelled: false });
            return Ok(handle);
        }
    }
}

pub fn remove(handle: i32) -> Result<()> {
    let mut registry = lock();
    let entry = registry.entries.remove(&handle);
    if registry.entries.is_empty() {
        // Leaves nothing allocated for when the library is unloaded.
        registry.entries = HashMap::default();
    }
    drop(registry);
    CHANGED.notify_all();
    entry.map(drop).ok_or(Error::InvalidPlan(handle))
}

pub fn cancel(handle: i32) -> Result<()> {
    let mut registry = lock();
    let entry = registry.entries.get_mut(&handle).ok_or(Error::InvalidPlan(handle))?;
    entry.cancelled = entry.busy;
    Ok(())
}

/// Whether the long call on a plan should stop, because of a cancel or because the plan is gone.
pub fn is_cancelled(handle: i32) -> bool {
    lock().entries.get(&handle).is_none_or(|entry| entry.cancelled)
}

/// A session that one call has to itself.
pub struct Lease {
    handle: i32,
    session: Option<Session>,
}

/// Takes a plan for a short call.
pub fn lease(handle: i32) -> Result<Lease> {
    take(handle, false)
}

/// Takes a plan for a call that can be cancelled.
pub fn lease_for_long(handle: i32) -> Result<Lease> {
    take(handle, true)
}

/// Changes a plan, and on success forgets its solution.
pub fn change(handle: i32, edit: impl FnOnce(&mut Plan) -> Result<()>) -> Result<()> {
    let mut session = lease(handle)?;
    edit(&mut session.plan)?;
    session.solution = None;
    Ok(())
}

fn take(handle: i32, busy: bool) -> Result<Lease> {
    let mut registry = lock();
    loop {
        let entry = registry.entries.get_mut(&handle).ok_or(Error::InvalidPlan(handle))?;
        if entry.busy {
            return Err(Error::Busy(handle));
        }
        if let Some(session) = entry.session.take() {
            (entry.busy, entry.cancelled) = (busy, false);
            return Ok(Lease { handle, session: Some(session) });
        }
        registry = CHANGED.wait(registry).unwrap_or_else(PoisonError::into_inner);
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if let Some(entry) = lock().entries.get_mut(&self.handle) {
            (entry.session, entry.busy) = (self.session.take(), false);
        }
        CHANGED.notify_all();
    }
}

impl Deref for Lease {
    type Target = Session;

    fn deref(&self) -> &Session {
        self.session.as_ref().expect("a lease holds its session until it is dropped")
    }
}

impl DerefMut for Lease {
    fn deref_mut(&mut self) -> &mut Session {
        self.session.as_mut().expect("a lease holds its session until it is dropped")
    }
}
