//! The cases of `tests/grids.txt`, as texts and as typed cells.

use crate::cells::Cells;
use crate::scene::{Outcome, Scene, trial};
use prv::ffi::*;

const GRIDS: &str = include_str!("../grids.txt");

fn is_row(line: &&str) -> bool {
    !["--", "= ", "~", "! "].iter().any(|start| line.starts_with(start))
}

fn holds(expected: &str, read: &Outcome) -> bool {
    match expected.split_once(' ').unwrap() {
        ("=", wanted) => read.state.plan.as_ref().is_some_and(|plan| plan.products == wanted),
        ("~", text) => read.notes.contains(text),
        ("~!", text) => !read.notes.contains(text),
        ("!", text) => read.status == PRV_INVALID_ARGUMENT && read.message.contains(text),
        other => panic!("{other:?}"),
    }
}

fn try_every_grid(cells_of: fn(&str) -> Cells) {
    assert!(GRIDS.contains("\n# "));
    for case in GRIDS.split("\n# ").skip(1) {
        let (title, body) = case.split_once('\n').unwrap();
        // An abort names no case, but the last title printed with --nocapture does.
        println!("{title}");
        let (rows, rest): (Vec<_>, Vec<_>) = body.trim_end().lines().partition(is_row);
        let (options, expected): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|line| line.starts_with("--"));
        let cells = cells_of(&rows.join("\n"));
        let filled =
            trial(|| Scene::of(&Cells::default(), &options), |scene| cells.add_to(scene.sheet));
        let read = trial(|| Scene::of(&cells, &options), Scene::read_plan);
        assert_eq!(filled.state.cells, read.state.cells, "{title}");
        for line in expected {
            assert!(holds(line, &read), "{title}: not {line}, but {read:?}");
        }
    }
}

#[test]
fn every_grid_of_texts_may_run_out_of_memory() {
    try_every_grid(Cells::texts);
}

#[test]
fn every_grid_of_typed_cells_may_run_out_of_memory() {
    try_every_grid(Cells::typed);
}
