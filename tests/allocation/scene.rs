//! All that a call on a sheet could change, and the trial of such a call.

use crate::cells::Cells;
use crate::ration::Shortage::{Lasting, Passing};
use crate::ration::rationed;
use libc::c_char;
use prv::ffi::*;
use std::ffi::{CStr, CString};
use std::ptr::null_mut;

pub const ROOM: i32 = 16;

/// A handle is 0 until a call creates it.
#[derive(Default)]
pub struct Scene {
    pub sheet: i32,
    pub plan: i32,
    pub lists: Vec<Scene>,
    pub integers: [[i32; ROOM as usize]; 2],
    pub counts: [i32; 2],
    pub numbers: [f64; ROOM as usize],
}

/// How a call ended, and what it left.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub message: String,
    pub notes: String,
    pub state: State,
}

#[derive(Debug, PartialEq)]
pub struct State {
    pub plan: Option<PlanSeen>,
    /// The ABI gives no cells back, so this is what they read as, and the notes on that.
    pub cells: Option<(Result<PlanSeen, String>, String)>,
    pub integers: [[i32; ROOM as usize]; 2],
    pub counts: [i32; 2],
    pub numbers: [f64; ROOM as usize],
}

#[derive(Debug, PartialEq)]
pub struct PlanSeen {
    /// Those that have a demand, as in "A 4, B 2".
    pub products: String,
    pub parts: i32,
    had_result: bool,
    /// A sequence and its cost stand for the penalties and rules.
    pub solved: Result<(Vec<i32>, f64), String>,
}

impl Scene {
    pub fn empty() -> Self {
        let mut scene = Scene::default();
        assert_eq!(unsafe { prv_sheet_new(&mut scene.sheet) }, PRV_OK);
        scene
    }

    pub fn of(cells: &Cells, options: &[&str]) -> Self {
        let scene = Scene::empty();
        assert_eq!(cells.add_to(scene.sheet), PRV_OK);
        for option in options {
            let option = CString::new(*option).unwrap();
            assert_eq!(unsafe { prv_sheet_set_option(scene.sheet, option.as_ptr()) }, PRV_OK);
        }
        scene
    }

    /// Adds a plan that has been solved, so that losing its result would show.
    pub fn with_plan(mut self, lines: &str) -> Self {
        let source = Scene::of(&Cells::typed(lines), &[]);
        assert_eq!(unsafe { prv_sheet_read_plan(source.sheet, &mut self.plan) }, PRV_OK);
        solve(self.plan).unwrap();
        self
    }

    pub fn read_plan(&mut self) -> i32 {
        unsafe { prv_sheet_read_plan(self.sheet, &mut self.plan) }
    }

    fn outcome(&self, status: i32) -> Outcome {
        let message = if status == PRV_OK { String::new() } else { last_error() };
        Outcome { status, message, notes: self.notes(), state: self.state() }
    }

    fn notes(&self) -> String {
        text(|buffer, room| unsafe { prv_sheet_get_notes(self.sheet, buffer, room, null_mut()) })
    }

    fn state(&self) -> State {
        let Scene { integers, counts, numbers, .. } = *self;
        let plan = (self.plan != 0).then(|| see(self.plan));
        let cells = (self.sheet != 0).then(|| (self.cells_as_plan(), self.notes()));
        State { plan, cells, integers, counts, numbers }
    }

    fn cells_as_plan(&self) -> Result<PlanSeen, String> {
        let mut read = Scene::default();
        match unsafe { prv_sheet_read_plan(self.sheet, &mut read.plan) } {
            PRV_OK => Ok(see(read.plan)),
            _ => Err(last_error()),
        }
    }
}

impl Drop for Scene {
    fn drop(&mut self) {
        prv_sheet_free(self.sheet);
        prv_plan_free(self.plan);
    }
}

/// Fails each allocation of `call` in turn, on a fresh scene. It must either end as it does with
/// memory to spare, or run out, change nothing, and end so when it is tried again.
#[track_caller]
pub fn trial(scene: impl Fn() -> Scene, call: impl Fn(&mut Scene) -> i32) -> Outcome {
    let finish = |mut scene: Scene| {
        let status = call(&mut scene);
        scene.outcome(status)
    };
    let (before, truth) = (scene().state(), finish(scene()));
    // Looking at a scene reads its cells and solves its plan, so a retry needs a pass of its own.
    for (shortage, retries) in [(Lasting, false), (Lasting, true), (Passing, false)] {
        for allowed in 0.. {
            let mut scene = scene();
            let (status, ran_short) = rationed(allowed, shortage, || call(&mut scene));
            let when = format!("{shortage:?} after {allowed} allocations");
            match status == PRV_OUT_OF_MEMORY && ran_short {
                true if retries => assert_eq!(finish(scene), truth, "{when}"),
                true => assert_eq!(scene.state(), before, "{when}"),
                false => assert_eq!(scene.outcome(status), truth, "{when}"),
            }
            if !ran_short {
                break;
            }
        }
    }
    truth
}

fn text(copy: impl FnOnce(*mut c_char, i32) -> i32) -> String {
    let mut buffer = [0_u8; PRV_MAX_TEXT as usize];
    copy(buffer.as_mut_ptr().cast(), PRV_MAX_TEXT);
    CStr::from_bytes_until_nul(&buffer).unwrap().to_str().unwrap().to_owned()
}

pub fn last_error() -> String {
    text(|buffer, room| unsafe { prv_last_error(buffer, room) })
}

fn see(plan: i32) -> PlanSeen {
    let (mut demands, mut parts) = ([0; ROOM as usize], 0);
    assert_eq!(unsafe { prv_plan_get_demands(plan, demands.as_mut_ptr(), ROOM) }, PRV_OK);
    assert_eq!(unsafe { prv_plan_get_part_count(plan, &mut parts) }, PRV_OK);
    let name = |product| {
        text(|buffer, room| unsafe { prv_plan_get_name(plan, product, buffer, room, null_mut()) })
    };
    let wanted = (0..).zip(demands).filter(|product| product.1 > 0);
    let products = Vec::from_iter(wanted.map(|(at, demand)| format!("{} {demand}", name(at))));
    let had_result = unsafe { prv_plan_get_bound(plan, null_mut(), null_mut()) } == PRV_OK;
    PlanSeen { products: products.join(", "), parts, had_result, solved: solve(plan) }
}

fn solve(plan: i32) -> Result<(Vec<i32>, f64), String> {
    let (mut slots, mut cost) = (0, 0.0);
    assert_eq!(unsafe { prv_plan_get_size(plan, null_mut(), &mut slots) }, PRV_OK);
    assert_eq!(prv_plan_set_parts_effort(plan, 0.001), PRV_OK);
    let mut sequence = vec![0; slots as usize];
    match unsafe { prv_plan_solve(plan, sequence.as_mut_ptr(), slots, &mut cost) } {
        PRV_OK => Ok((sequence, cost)),
        _ => Err(last_error()),
    }
}
