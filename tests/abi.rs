//! The C ABI's statuses, messages and threads. The programs in `tests/c` call it from C.

// Every call passes pointers to live local arrays of the stated sizes, or null on purpose.
#![allow(clippy::undocumented_unsafe_blocks)]

use prv::ffi::*;
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::{cell::RefCell, thread};

fn last_error() -> String {
    let mut buffer = [0_u8; PRV_MAX_TEXT as usize];
    let size = unsafe { prv_last_error(buffer.as_mut_ptr().cast(), PRV_MAX_TEXT) };
    String::from_utf8(buffer[..size as usize - 1].to_vec()).unwrap()
}

fn new_plan(demands: &[i32]) -> i32 {
    let mut plan = 0;
    assert_eq!(unsafe { prv_plan_new(demands.len() as i32, demands.as_ptr(), &mut plan) }, PRV_OK);
    plan
}

#[track_caller]
fn assert_fails(status: i32, expected: i32, cause: &str) {
    assert!(status == expected && last_error().contains(cause), "{status}: {}", last_error());
}

#[test]
fn each_kind_of_bad_input_has_a_status_and_a_cause_and_writes_nothing() {
    let (mut sequence, mut cost) = ([-7; 8], -7.0);
    let mut solve = |count, demands: &[i32], weights: &[f64], objective, capacity| unsafe {
        let demands = if demands.is_empty() { null() } else { demands.as_ptr() };
        let weights = if weights.is_empty() { null() } else { weights.as_ptr() };
        prv_solve(count, demands, weights, objective, sequence.as_mut_ptr(), capacity, &mut cost)
    };
    let invalid = PRV_INVALID_ARGUMENT;
    assert_fails(solve(2, &[], &[], 0, 8), invalid, "demands is a null pointer");
    assert_fails(solve(-1, &[1], &[], 0, 8), invalid, "product_count is -1");
    assert_fails(solve(0, &[1], &[], 0, 8), invalid, "at least one product");
    assert_fails(solve(2, &[1, -3], &[], 0, 8), invalid, "product 1: the demand is -3");
    assert_fails(
        solve(2, &[1, 2], &[1.0, f64::NAN], 0, 8),
        invalid,
        "product 1: the weight is NaN",
    );
    assert_fails(
        solve(2, &[1, 2], &[f64::INFINITY, 1.0], 1, 8),
        invalid,
        "product 0: the weight is inf",
    );
    assert_fails(solve(2, &[1, 2], &[], 3, 8), invalid, "no objective 3");
    assert_fails(solve(2, &[1, 2], &[], 0, -1), invalid, "capacity of sequence is -1");
    assert_fails(solve(2, &[4, 5], &[], 0, 8), PRV_BUFFER_TOO_SMALL, "room for 8, and needs 9");
    assert_fails(solve(3, &[i32::MAX; 3], &[], 0, 8), PRV_TOO_LARGE, "6442450941 slots");
    assert_fails(solve(i32::MAX, &[1], &[], 0, 8), PRV_TOO_LARGE, "the limit is 100000");
    for objective in [PRV_SUM_SQUARED, PRV_SUM_ABSOLUTE, PRV_MAX_ABSOLUTE] {
        assert_fails(solve(2, &[3, 5], &[1.0, f64::MAX], objective, 8), PRV_OVERFLOW, "product 1");
    }
    assert_eq!((sequence, cost), ([-7; 8], -7.0));
    let status = unsafe { prv_solve(1, [1].as_ptr(), null(), 0, null_mut(), 1, null_mut()) };
    assert_fails(status, invalid, "sequence is a null pointer");
}

#[test]
fn arrays_may_be_unaligned_or_shared_and_nothing_is_written_past_the_sequence() {
    let mut bytes = [0xAA_u8; 1 + 4 * 10];
    let shared = bytes[1..].as_mut_ptr().cast::<i32>();
    let mut doubles = [0_u8; 4 + 8 * 3];
    let weights = doubles[4..].as_mut_ptr().cast::<f64>();
    unsafe {
        for (product, demand) in [2, 2, 4].into_iter().enumerate() {
            shared.add(product).write_unaligned(demand);
            weights.add(product).write_unaligned(2.0);
        }
        assert_eq!(prv_solve(3, shared, weights, PRV_SUM_SQUARED, shared, 10, weights), PRV_OK);
        assert_eq!(weights.read_unaligned(), 5.0);
        assert_eq!([0, 3, 4, 7].map(|slot| shared.add(slot).read_unaligned()), [2; 4]);
    }
    assert_eq!(bytes[1 + 4 * 8..], [0xAA; 8]);
}

#[test]
fn a_freed_plan_stays_stale_and_a_changed_one_forgets_its_result() {
    let (plan, mut sequence) = (new_plan(&[2, 4]), [0; 6]);
    let (mut length, mut repeats) = (0, 0);
    unsafe {
        assert_fails(
            prv_plan_get_cycle(plan, &mut length, &mut repeats),
            PRV_NO_RESULT,
            "no solve",
        );
        assert_eq!(prv_plan_solve(plan, sequence.as_mut_ptr(), 6, null_mut()), PRV_OK);
        assert_fails(prv_plan_fix_slot(plan, 6, 0), PRV_INVALID_ARGUMENT, "no slot 6");
        assert_eq!(prv_plan_get_cycle(plan, &mut length, &mut repeats), PRV_OK);
        assert_eq!((length, repeats), (3, 2));
        assert_eq!(prv_plan_fix_slot(plan, 5, 0), PRV_OK);
        assert_eq!(prv_plan_get_cycle(plan, &mut length, &mut repeats), PRV_NO_RESULT);
    }
    assert_eq!(prv_plan_free(plan), PRV_OK);
    let other = new_plan(&[1]);
    for stale in [plan, 0, -1, i32::MAX] {
        assert_fails(
            prv_plan_set_penalty(stale, 0, 1.0, 1.0, 2.0),
            PRV_INVALID_PLAN,
            "does not exist",
        );
        assert_eq!(prv_plan_free(stale), PRV_INVALID_PLAN);
    }
    assert_eq!(prv_plan_free(other), PRV_OK);
}

#[test]
fn text_is_cut_between_characters_and_belongs_to_its_thread() {
    let plan = new_plan(&[1]);
    assert_eq!(unsafe { prv_plan_set_name(plan, 0, c"쏘나타".as_ptr()) }, PRV_OK);
    assert_fails(prv_plan_set_demand(plan, 0, -1), PRV_INVALID_ARGUMENT, "product \"쏘나타\"");
    assert_eq!(thread::spawn(last_error).join().unwrap(), "");
    let mut buffer = [b'#'; 16];
    let size = unsafe { prv_last_error(buffer.as_mut_ptr().cast(), 14) };
    assert_eq!(size as usize, last_error().len() + 1);
    assert_eq!(&buffer, "product \"쏘\0###".as_bytes());
    assert_eq!(prv_plan_free(plan), PRV_OK);
}

thread_local! {
    /// Tells the test that the solve has begun, and holds the solve until the test has acted.
    static GATE: RefCell<Option<(Sender<()>, Receiver<()>)>> = const { RefCell::new(None) };
}

extern "system" fn wait_at_gate(_: i32, _: f64) -> i32 {
    if let Some((begun, go_on)) = GATE.take() {
        begun.send(()).unwrap();
        go_on.recv().unwrap();
    }
    0
}

/// Solves on another thread, and runs `meanwhile` while that is under way. Returns its status.
fn during_a_solve(plan: i32, meanwhile: impl FnOnce()) -> i32 {
    assert_eq!(unsafe { prv_plan_set_progress(plan, Some(wait_at_gate)) }, PRV_OK);
    let ((begun, has_begun), (go_on, may_go_on)) = (channel(), channel());
    let solver = thread::spawn(move || {
        GATE.set(Some((begun, may_go_on)));
        let mut sequence = [-7; 12];
        let status = unsafe { prv_plan_solve(plan, sequence.as_mut_ptr(), 12, null_mut()) };
        assert_eq!(status == PRV_OK, sequence != [-7; 12]);
        status
    });
    has_begun.recv().unwrap();
    meanwhile();
    go_on.send(()).unwrap();
    solver.join().unwrap()
}

#[test]
fn another_thread_can_cancel_and_the_sequence_so_far_is_not_called_optimal() {
    let plan = new_plan(&[3, 4, 5]);
    assert_eq!(prv_plan_fix_slot(plan, 0, 0), PRV_OK);
    let status = during_a_solve(plan, || {
        assert_fails(prv_plan_fix_slot(plan, 1, 0), PRV_BUSY, "is being solved");
        assert_eq!(prv_plan_cancel(plan), PRV_OK);
    });
    assert_eq!(status, PRV_CANCELLED);
    let (mut sequence, mut cost, mut bound, mut optimal) = ([0; 12], 0.0, -1.0, -1);
    unsafe {
        assert_eq!(prv_plan_get_sequence(plan, sequence.as_mut_ptr(), 12, &mut cost), PRV_OK);
        assert_eq!(prv_plan_check_rules(plan, sequence.as_ptr(), 12), PRV_OK);
        assert_eq!(prv_plan_get_bound(plan, &mut bound, &mut optimal), PRV_OK);
    }
    assert!(optimal == 0 && (0.0..=cost).contains(&bound));

    assert_eq!(prv_plan_cancel(plan), PRV_OK);
    assert_eq!(during_a_solve(plan, || ()), PRV_OK, "an earlier cancel has no effect");
    assert_eq!(during_a_solve(plan, || assert_eq!(prv_plan_free(plan), PRV_OK)), PRV_CANCELLED);
}

#[test]
fn a_callback_may_call_back_in_and_a_time_limit_stops_the_solve() {
    static INNER: AtomicI32 = AtomicI32::new(-1);
    extern "system" fn reenter(plan: i32, _: f64) -> i32 {
        INNER.store(prv_plan_clear_rules(plan), SeqCst);
        1
    }
    let (plan, mut sequence) = (new_plan(&[3, 4, 5]), [0; 12]);
    unsafe {
        assert_eq!(prv_plan_set_progress(plan, Some(reenter)), PRV_OK);
        assert_fails(
            prv_plan_solve(plan, sequence.as_mut_ptr(), 12, null_mut()),
            PRV_CANCELLED,
            "cancelled",
        );
        assert_eq!(INNER.load(SeqCst), PRV_BUSY);
        assert_eq!(prv_plan_set_progress(plan, None), PRV_OK);
        assert_eq!(prv_plan_set_time_limit(plan, 1e-12), PRV_OK);
        assert_fails(
            prv_plan_solve(plan, sequence.as_mut_ptr(), 12, null_mut()),
            PRV_TIME_LIMIT,
            "time limit",
        );
        assert_eq!(prv_plan_set_time_limit(plan, 0.0), PRV_OK);
        assert_eq!(prv_plan_solve(plan, sequence.as_mut_ptr(), 12, null_mut()), PRV_OK);
    }
    assert_eq!(prv_plan_free(plan), PRV_OK);
}

#[cfg(feature = "test-panic")]
#[test]
fn a_panic_becomes_a_status() {
    assert_fails(prv_test_panic(), PRV_INTERNAL_ERROR, "a panic on request");
}

#[test]
fn the_warning_belongs_to_the_last_solve_and_is_cut_to_fit() {
    let (plan, mut sequence) = (new_plan(&[2, 3]), [0; 5]);
    let (mut text, mut size) = ([b'?'; 10], 0);
    let mut get = || unsafe {
        let status = prv_plan_get_warning(plan, text.as_mut_ptr().cast(), 10, &mut size);
        (status, text, size)
    };
    let mut solve = || unsafe { prv_plan_solve(plan, sequence.as_mut_ptr(), 5, null_mut()) };
    assert_eq!(get(), (PRV_NO_RESULT, *b"??????????", 0));
    assert_eq!((solve(), get()), (PRV_OK, (PRV_OK, *b"\0?????????", 1)));
    assert_eq!(prv_plan_set_penalty(plan, 0, 1e15, 1e15, 2.0), PRV_OK);
    assert_eq!(solve(), PRV_OK);
    let (status, text, size) = get();
    assert!(status == PRV_OK && &text == b"product 1\0" && size > 10);
    assert_eq!(prv_plan_free(plan), PRV_OK);
}
