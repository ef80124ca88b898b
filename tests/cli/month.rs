//! Orders and a calendar, from a file to each format.

use crate::run::{Folder, Run, assert_near};
use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};

const ORDERS: &str = "order,product,quantity,due,stock
1,A,8,2027-03-01,2
2,B,6,2027-03-03,
3,A,4,2027-03-03,
";
/// Eight hours on each of two days, as the second of March is a holiday.
const CALENDAR: &str = "--shift 06:00-10:00,10:00-14:00 --holiday 2027-03-02";

fn solved(plan: &str, options: &str) -> Value {
    Folder::with_plan(plan).prv(&format!("solve plan.csv --format json {options}")).ok().json()
}

fn column(table: &Value, key: &str) -> Value {
    table.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn json_has_every_table() {
    let month = solved(ORDERS, CALENDAR);
    assert_eq!((&month["takt"], &month["status"]), (&json!(3600.0), &json!("optimal")));
    assert_eq!(
        month["days"],
        json!([
            {"product": "A", "2027-03-01": 6, "2027-03-03": 4, "total": 10},
            {"product": "B", "2027-03-01": 2, "2027-03-03": 4, "total": 6},
        ])
    );
    assert_eq!(column(&month["shifts"], "2027-03-01 10:00:00"), json!([3, 1]));
    assert_eq!(column(&month["orders"], "from_stock"), json!([2, 0, 0]));
    assert_eq!(month["orders"][0]["finished"], "2027-03-01 14:00:00");
    assert_eq!(month["late_orders"], json!([]));
    assert_eq!(column(&month["stock"], "peak_stock"), json!([8, 6]));
    assert_eq!(column(&month["cumulative"], "with_stock"), json!([10, 10, 18]));
    assert_eq!(column(&month["cumulative"], "due_so_far"), json!([8, 8, 18]));
    assert_eq!(
        month["sequence"][8],
        json!({"slot": 9, "product": "B", "order": "2", "due": "2027-03-03", "date": "2027-03-03",
               "shift": 1, "start": "06:00:00", "end": "07:00:00"})
    );
}

#[test]
fn a_workbook_has_the_tables_with_real_dates_and_a_chart() {
    let folder = Folder::with_plan(ORDERS.replace("1,A,8", "=1+1,A,12"));
    folder.prv(&format!("solve plan.csv {CALENDAR} --takt 1h --allow-late -o month.xlsx")).ok();
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("month.xlsx")).unwrap();
    let sheets = ["Days", "Shifts", "Late orders", "Orders", "Stock", "Cumulative", "Sequence"];
    assert_eq!(book.sheet_names()[..7], sheets);
    let days = book.worksheet_range("Days").unwrap();
    assert!(matches!(&days[(0, 1)], Data::DateTime(date) if date.as_f64() == 46_447.0));
    assert_eq!(days[(1, 1)], Data::Float(8.0));
    let late = book.worksheet_range("Late orders").unwrap();
    assert_eq!((&late[(1, 0)], &late[(1, 10)]), (&Data::String("=1+1".into()), &Data::Float(2.0)));
    let file = std::fs::File::open(folder.path("month.xlsx")).unwrap();
    let mut parts = zip::ZipArchive::new(file).unwrap();
    let chart = std::io::read_to_string(parts.by_name("xl/charts/chart1.xml").unwrap()).unwrap();
    assert!(chart.contains("Cumulative!$C$2:$C$5") && chart.contains("Cumulative!$D$2:$D$5"));
}

#[test]
fn a_grid_gives_the_same_month_as_its_list() {
    let grid = "product,stock,1.3.2027,3.3.2027\nA,2,8,4\nB,,,6\n";
    assert_eq!(solved(grid, CALENDAR)["days"], solved(ORDERS, CALENDAR)["days"]);
}

#[test]
fn plain_demands_and_a_number_of_days_give_level_days() {
    let run = Folder::with_plan("product,demand\nA,9\nB,3\n")
        .prv("solve plan.csv --days 3 --table days")
        .ok();
    assert_eq!(run.out, "product,day_1,day_2,day_3,total\nA,3,3,3,9\nB,1,1,1,3\nTotal,4,4,4,12\n");
}

#[test]
fn a_pack_lists_all_its_orders_and_cycle_times_move_the_clock() {
    let plan = "order,product,quantity,pack size,cycle time (min)\n7,A,3,4,2\n8,A,5,4,2\n9,B,1,,\n";
    let slots = &solved(plan, "--shift 23:50-06:00 --takt 30")["sequence"];
    assert_eq!(column(slots, "order"), json!(["7 + 8", "9", "8"]));
    assert_eq!(column(slots, "end"), json!(["23:58:00", "23:58:30", "00:06:30"]));
    assert_eq!(column(slots, "day"), json!([1, 1, 1]));
}

#[test]
fn a_due_time_makes_an_order_late_that_its_date_would_not() {
    let folder = Folder::with_plan(ORDERS);
    let run = folder.prv(&format!("solve plan.csv {CALENDAR} --takt 1h --due-time 11:00"));
    assert_eq!(run.code, Some(3));
    assert!(run.err.contains("by 2027-03-01 11:00 the line is 1 unit short"), "{}", run.err);
}

#[test]
fn the_rest_of_the_month_is_levelled_from_what_was_built() {
    let resume = format!("{CALENDAR} --resume 2027-03-03T08:00");
    let folder = Folder::with_plan(ORDERS).and("built.csv", "product,quantity\nA,7\nB,3\n");
    let listed =
        folder.prv(&format!("solve plan.csv {resume} --built built.csv --format json")).ok().json();
    let counted = solved(
        "order,product,quantity,due,built\n1,A,6,2027-03-01,6\n2,B,6,2027-03-03,3\n3,A,4,2027-03-03,1\n",
        &resume,
    );
    for month in [&listed, &counted] {
        assert_eq!(
            month["days"][0],
            json!({"product": "A", "built": 7, "2027-03-03": 3, "total": 10})
        );
        assert_eq!(month["takt"], 3600.0);
        assert_eq!(column(&month["orders"], "status"), json!(["built", "on time", "on time"]));
    }
    assert_eq!(
        (&listed["sequence"][9]["start"], &listed["sequence"][10]["start"]),
        (&Value::Null, &json!("08:00:00"))
    );
    folder.prv(&format!("solve plan.csv {resume} --built built.csv -o rest.xlsx")).ok();
}

#[test]
fn units_built_for_a_later_order_do_not_cover_an_earlier_one() {
    let plan = "order,product,quantity,due,built\n1,A,2,2027-03-01,0\n2,A,2,2027-03-05,2\n";
    let month = solved(plan, "--resume 2027-03-03 --takt 60 --allow-late");
    assert_eq!(column(&month["orders"], "status"), json!(["late", "built"]));
}

#[test]
fn a_holiday_with_hours_is_refused_as_a_part_of_a_day() {
    for hours in ["2027-03-02 12:00-14:00", "2027-03-02 00:00 - 06:00"] {
        let folder = Folder::with_plan(ORDERS);
        let output = folder.command("solve plan.csv --holiday").arg(hours).output().unwrap();
        Run::from(output).refuses(&format!("{hours} has a time of day"));
    }
}

#[test]
fn a_span_of_holidays_may_end_in_its_last_minute() {
    let calendar = format!("{CALENDAR}T00:00..2027-03-02T23:59:59");
    assert_eq!(solved(ORDERS, &calendar)["days"], solved(ORDERS, CALENDAR)["days"]);
}

#[test]
fn the_period_ends_at_the_time_of_its_last_date() {
    let (plan, shift) = ("product,demand\nA,12\n", "--from 2027-03-01 --shift 06:00-14:00");
    assert_eq!(solved(plan, &format!("{shift} --to 2027-03-02T10:00"))["takt"], 3600.0);
    let run = Folder::with_plan(plan)
        .prv(&format!("solve plan.csv {shift} --to 2027-03-02T09:00 --takt 1h"));
    run.exits(3).says("more than the calendar has up to 2027-03-02 09:00");
    let nights = solved(plan, "--from 2027-03-01 --shift 22:00-06:00 --to 2027-03-03T02:00");
    assert_eq!(
        nights["days"],
        json!([{"product": "A", "2027-03-01": 8, "2027-03-02": 4, "total": 12}])
    );
}

#[test]
fn a_time_to_resume_is_on_the_first_working_day() {
    let folder = Folder::with_plan("order,product,quantity,due\n1,A,2,2027-03-09\n");
    for (options, date, start) in [
        ("--resume 10:00", "2027-03-01", "10:00:00"),
        ("--resume 10:00 --from 2027-03-06", "2027-03-08", "10:00:00"),
        ("--resume 02:00 --from 2027-03-02 --shift 22:00-06:00", "2027-03-02", "02:00:00"),
    ] {
        let run = folder.prv(&format!("solve plan.csv --takt 1h --format json {options}")).ok();
        let first = &run.json()["sequence"][0];
        assert_eq!((&first["date"], &first["start"]), (&json!(date), &json!(start)), "{options}");
        assert_eq!(run.err.contains("work starts on 2027-03-01"), !options.contains("--from"));
    }
}

#[test]
fn after_a_short_pack_just_the_rest_of_the_demand_is_made() {
    let clock = "--pack-size 12 --takt 60 --resume 2027-03-01T10:00";
    let folder = Folder::with_plan("order,product,quantity,due\n1,A,50,2027-03-01T10:27\n")
        .and("counted.csv", "order,product,quantity,due,built\n1,A,50,2027-03-01T10:27,23\n")
        .and("built.csv", "product,quantity\nA,23\n");
    for input in ["plan.csv --built built.csv", "counted.csv"] {
        let run = folder.prv(&format!("solve {input} {clock} --format json")).ok();
        let month = run.says("the other 27 start a new pack of 12").json();
        assert_eq!(
            month["days"],
            json!([{"product": "A", "built": 23, "2027-03-01": 27, "total": 50}])
        );
        let [quantities, ends] = ["quantity", "end"].map(|key| column(&month["sequence"], key));
        assert!(quantities.as_array().unwrap().ends_with(&[12, 12, 3].map(Value::from)));
        assert_eq!(ends.as_array().unwrap().last().unwrap(), "10:27:00");
    }
    // The result lists the short pack, and can be scored and gone on from.
    folder.prv(&format!("solve plan.csv --built built.csv {clock} -o rest.csv")).ok();
    folder.prv(&format!("score plan.csv rest.csv --built built.csv {clock}")).ok();
    let later = folder.prv(&format!("solve plan.csv --built rest.csv --built-slots 3 {clock}"));
    assert_eq!(later.ok().numbers("quantity")[3..], [12.0, 3.0]);
}

#[test]
fn short_packs_take_their_own_time_and_may_go_beyond_the_orders() {
    let folder = Folder::with_plan("order,product,quantity\n1,A,20\n2,B,12\n")
        .and("built.csv", "product,quantity\nB,5\nA,23\n");
    let run = folder.prv("solve plan.csv --built built.csv --pack-size 12 --takt 60 --days 1").ok();
    assert_eq!(run.numbers("quantity"), [5.0, 12.0, 11.0, 7.0]);
    assert_eq!(run.column("end"), ["00:05:00", "00:17:00", "00:28:00", "00:35:00"]);
    let plain = folder.and("plain.csv", "product,demand\nA,20\nB,12\n");
    plain.prv("solve plain.csv --built built.csv --pack-size 12").refuses("23 of \"A\" are built");
}

#[test]
fn a_built_column_costs_the_same_in_any_order_of_the_rows() {
    let [one, other] = ["A,9,1\nB,2,1\n", "B,2,1\nA,9,1\n"]
        .map(|rows| solved(&format!("product,demand,built\n{rows}"), "")["cost"].as_f64().unwrap());
    assert_near(one, other);
}

#[test]
fn stock_may_come_from_a_file_of_its_own() {
    let folder =
        Folder::with_plan(ORDERS).and("stock.csv", "Material,Unrestricted\nB,1\nZ,9\nB,2\n");
    let run = folder
        .prv(&format!("solve plan.csv {CALENDAR} --takt 60 --stock stock.csv --format json"))
        .ok();
    assert_eq!(column(&run.json()["products"], "demand"), json!([12, 3]));
    assert!(run.err.contains("passed over 1 row"));
}

#[test]
fn a_month_can_be_scored_and_verified() {
    let folder = Folder::with_plan(ORDERS).and("batches.csv", "product,quantity\nB,6\nA,10\n");
    folder.prv(&format!("solve plan.csv {CALENDAR} --prices -o proof.csv")).ok();
    assert!(
        folder
            .prv(&format!("verify plan.csv proof.csv {CALENDAR}"))
            .ok()
            .out
            .starts_with("optimal")
    );
    let run = folder.prv(&format!("score plan.csv batches.csv {CALENDAR} --table late-orders"));
    assert_eq!(run.code, Some(3));
    assert!(
        run.out.ends_with("1,A,8,2,,2027-03-01,12,2027-03-03 10:00:00,late,4,2\n"),
        "{}",
        run.out
    );
    assert!(run.err.contains("order \"1\" is due on 2027-03-01, but slot 9"));
}

#[test]
fn options_that_need_a_calendar_or_make_none_are_refused() {
    let folder = Folder::with_plan(ORDERS);
    for (options, cause) in [
        ("--allow-late", "need a calendar"),
        ("--table days", "needs a calendar"),
        ("--break 09:00-09:15", "need --takt or a calendar"),
        ("--from 03/04/2027", "--from: \"03/04/2027\" could be 4 March or 3 April"),
        ("--holiday 2027-03-04..2027-03-02", "before it starts"),
        ("--holiday 2027-03-02T12:00", "--holiday: 2027-03-02 12:00 has a time of day"),
        ("--holiday 2027-03-02T12:00..14:00", "2027-03-02 12:00 has a time of day"),
        ("--holiday 2027-03-02..2027-03-04T06:00", "2027-03-04 06:00 has a time of day"),
        ("--workdays weekends", "write days such as mon-fri"),
        ("--shift 06:00-14:00,13:00-21:00", "overlap"),
        ("--from 2027-04-01", "the takt cannot be worked out"),
    ] {
        let run = folder.prv(&format!("solve plan.csv {options}"));
        assert!(run.code == Some(2) && run.err.contains(cause), "{options}: {}", run.err);
    }
}
