//! What the ABI remembers for each thread: its last message, and whether it is inside a call.
//!
//! Nothing here allocates, so it works when memory has run out and leaves nothing behind when the
//! library is unloaded.

use super::arrays::whole_characters;
use super::constants::PRV_MAX_TEXT;
use std::fmt::{self, Write};

pub use storage::{is_in_call, while_in_call, with_last_message};

/// Replaces this thread's last message.
pub fn set_last_message(text: impl fmt::Display) {
    storage::edit_message(|message| {
        message.length = 0;
        // Writing to a `Message` cannot fail.
        let _ = write!(message, "{text}");
    });
}

struct Message {
    bytes: [u8; PRV_MAX_TEXT as usize - 1],
    length: usize,
}

impl Message {
    const EMPTY: Message = Message { bytes: [0; PRV_MAX_TEXT as usize - 1], length: 0 };

    fn text(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length]).unwrap_or("")
    }
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = &mut self.bytes[self.length..];
        let fits = whole_characters(text, room.len());
        room[..fits].copy_from_slice(&text.as_bytes()[..fits]);
        self.length += fits;
        Ok(())
    }
}

#[cfg(not(all(windows, target_env = "gnu")))]
mod storage {
    use super::Message;
    use std::cell::{Cell, RefCell};

    thread_local! {
        static MESSAGE: RefCell<Message> = const { RefCell::new(Message::EMPTY) };
        static IN_CALL: Cell<bool> = const { Cell::new(false) };
    }

    pub(super) fn edit_message(edit: impl FnOnce(&mut Message)) {
        MESSAGE.with_borrow_mut(edit);
    }

    pub fn with_last_message<T>(read: impl FnOnce(&str) -> T) -> T {
        MESSAGE.with_borrow(|message| read(message.text()))
    }

    /// `call` must not unwind.
    pub fn while_in_call<T>(call: impl FnOnce() -> T) -> T {
        let outer = IN_CALL.replace(true);
        let outcome = call();
        IN_CALL.set(outer);
        outcome
    }

    pub fn is_in_call() -> bool {
        IN_CALL.get()
    }
}

/// With MinGW, `thread_local!` allocates on a thread's first use and aborts if it cannot, so a
/// fixed table stands in for it.
#[cfg(all(windows, target_env = "gnu"))]
mod storage {
    use super::Message;
    use std::ffi::c_void;
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::sync::{Mutex, MutexGuard, PoisonError};

    /// Past this many living threads with a message, they take over each other's rows in turn.
    const ROWS: usize = 256;
    /// No thread has this id.
    const NOBODY: u32 = 0;
    const DLL_THREAD_DETACH: u32 = 3;

    struct Messages {
        owners: [u32; ROWS],
        messages: [Message; ROWS],
        last_taken_over: usize,
    }

    static MESSAGES: Mutex<Messages> = Mutex::new(Messages {
        owners: [NOBODY; ROWS],
        messages: [Message::EMPTY; ROWS],
        last_taken_over: 0,
    });
    static CALLS: AtomicUsize = AtomicUsize::new(0);

    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentThreadId() -> u32;
    }

    /// Windows runs the functions in this section as threads start and end.
    #[used]
    #[unsafe(link_section = ".CRT$XLP")]
    static ON_THREAD_EVENT: extern "system" fn(*mut c_void, u32, *mut c_void) = free_row;

    /// Without this, a new thread that is given an old id would inherit its message.
    extern "system" fn free_row(_: *mut c_void, event: u32, _: *mut c_void) {
        if event == DLL_THREAD_DETACH
            && let (mut table, Some(row)) = own_row()
        {
            table.owners[row] = NOBODY;
        }
    }

    fn own_row() -> (MutexGuard<'static, Messages>, Option<usize>) {
        let table = MESSAGES.lock().unwrap_or_else(PoisonError::into_inner);
        let thread = GetCurrentThreadId();
        let row = table.owners.iter().position(|&owner| owner == thread);
        (table, row)
    }

    pub(super) fn edit_message(edit: impl FnOnce(&mut Message)) {
        let (mut table, row) = own_row();
        let row = row.or_else(|| table.owners.iter().position(|&owner| owner == NOBODY));
        let row = row.unwrap_or_else(|| {
            table.last_taken_over = (table.last_taken_over + 1) % ROWS;
            table.last_taken_over
        });
        table.owners[row] = GetCurrentThreadId();
        edit(&mut table.messages[row]);
    }

    pub fn with_last_message<T>(read: impl FnOnce(&str) -> T) -> T {
        let (table, row) = own_row();
        read(row.map_or("", |row| table.messages[row].text()))
    }

    /// `call` must not unwind.
    pub fn while_in_call<T>(call: impl FnOnce() -> T) -> T {
        CALLS.fetch_add(1, Ordering::Relaxed);
        let outcome = call();
        CALLS.fetch_sub(1, Ordering::Relaxed);
        outcome
    }

    /// Whether any thread is. In the DLL, that is the same to the panic hook: only prv can panic.
    pub fn is_in_call() -> bool {
        CALLS.load(Ordering::Relaxed) > 0
    }
}
