//! Reading a planning workbook, and its tables.

use crate::cells::Cells;
use crate::scene::{Scene, trial};
use prv::ffi::*;

const SHEETS: [&str; 12] = [
    "Plan\nProduct,Demand,Remark\nA,4,new\n104,2",
    "Products\nProduct,Pack size,Colour\nA,2,Red\n104,,Blue\nC,,Red\nGone,3,Red",
    "Orders\nOrder,Product,Quantity,Due\n71,C,1,2027-03-02",
    "Settings\nSetting,Value\nSlots built as planned,1\nBuilt as of,2027-03-01\n\
     Changeover chart by,Colour\nOptions for Orders,--where Order=71\nLast day,2027-03-02",
    "Calendar\nWhat,From,To\nShift,6:00,14:00\nBreak,9:00,9:30\nHoliday,2027-03-05",
    "Line rules\nColumn,Rule,Value\nColour,run,up to 3",
    "Previous\nProduct,Slots\nA,1",
    "Fixed slots\nSlot,Product\n2,104",
    "Built",
    "Your sequence\nProduct,Slots\nA,1",
    "Parts\nProduct,Motor\nPart weight,2\nA,1\n104,0\nC,3",
    "Sequence\nSlot,Product\n1,A",
];

fn workbook() -> Scene {
    let mut scene = Scene::default();
    scene.lists.extend(SHEETS.map(|lines| Scene::of(&Cells::typed(&format!("prv:{lines}")), &[])));
    scene
}

fn read(scene: &mut Scene) -> i32 {
    let sheets: [i32; SHEETS.len()] = std::array::from_fn(|at| scene.lists[at].sheet);
    unsafe {
        prv_sheet_read_planner(sheets.len() as i32, sheets.as_ptr(), 46_447.0, &mut scene.plan)
    }
}

#[test]
fn reading_it() {
    let outcome = trial(workbook, read);
    assert_eq!(outcome.state.plan.expect(&outcome.message).products, "A 4, 104 2, C 1");
}

#[test]
fn a_holiday_with_a_time_is_refused_at_its_cell() {
    let with_time = || {
        let mut scene = workbook();
        let calendar = format!("prv:{} 12:00", SHEETS[4]);
        scene.lists[4] = Scene::of(&Cells::typed(&calendar), &[]);
        scene
    };
    let message = trial(with_time, read).message;
    assert!(message.contains("column B: 2027-03-05 12:00 has a time"), "{message}");
}

#[test]
fn its_tables() {
    let scene = || {
        let mut scene = workbook();
        assert_eq!(read(&mut scene), PRV_OK);
        scene
    };
    for (section, columns) in
        [(PRV_PLANNER_PRODUCTS, 2), (PRV_PLANNER_ACCOUNT, 4), (PRV_PLANNER_PARTS, 4)]
    {
        let outcome = trial(scene, |scene| unsafe {
            let (sequence, mut table, [rows, width]) = ([0, 1, 2, 0, 1], 0, &mut scene.counts);
            let status =
                prv_plan_tabulate_planner(scene.plan, sequence.as_ptr(), 5, section, &mut table);
            if status == PRV_OK {
                prv_table_get_size(table, rows, width, std::ptr::null_mut());
                prv_table_free(table);
            }
            status
        });
        assert!(outcome.state.counts[0] > 1 && outcome.state.counts[1] == columns, "{outcome:?}");
    }
}
