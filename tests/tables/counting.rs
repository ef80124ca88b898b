//! Each table against the same thing counted from its definition.

use crate::case::{Case, DAY, Seen, count, covers, read, text};
use prv::ffi::*;
use std::ptr::null;

fn cases() -> impl Iterator<Item = Case> {
    (0..60).map(Case::new)
}

fn hours_and_minutes(time: usize) -> String {
    format!("{:02}:{:02}", time / 3600 % 24, time / 60 % 60)
}

fn count_or_empty(units: usize) -> Seen {
    if units == 0 { Seen::Empty } else { count(units) }
}

#[test]
fn the_sequence() {
    let codes = Vec::from_iter(PRV_COLUMN_SLOT..=PRV_COLUMN_KEY);
    for case in cases() {
        let (sequence, width) = (&case.sequence, codes.len() as i32);
        let rows = read(|out| unsafe {
            prv_plan_tabulate_sequence(
                case.plan,
                sequence.as_ptr(),
                case.slots(),
                codes.as_ptr(),
                width,
                out,
            )
        });
        let expected = case.times(sequence).into_iter().enumerate().map(|(slot, (start, end))| {
            let (product, units) = (sequence[slot] as usize, case.quantity(sequence, slot));
            let fixed = if slot == case.fixed { text("Fixed") } else { Seen::Empty };
            vec![
                count(slot + 1),
                case.name(product),
                count(units),
                text(if units == case.pack_sizes[product] { "full" } else { "part-filled" }),
                count(case.made(&sequence[..=slot], product)),
                count(start / DAY + 1),
                Seen::Time(start as f64),
                Seen::Time(end as f64),
                if slot < case.built { text("Built") } else { fixed },
                Seen::Number(case.largest_deviation(sequence, slot)),
                count(product % 10 + 1),
            ]
        });
        assert_eq!(rows, Vec::from_iter(expected));
    }
}

fn heijunka_box(case: &Case, pitch: usize, unit: i32, band: usize) -> Vec<Vec<Seen>> {
    let (sequence, pitch) = (case.sequence.as_ptr(), pitch as f64);
    read(|out| unsafe {
        prv_plan_tabulate_box(case.plan, sequence, case.slots(), pitch, unit, band as i32, out)
    })
}

#[test]
fn a_whole_box_by_slots() {
    for (case, pitch) in cases().zip([1, 2, 5, 1000].into_iter().cycle()) {
        let sequence = &case.sequence;
        let periods =
            || (0..sequence.len()).step_by(pitch).map(|at| (at, sequence.len().min(at + pitch)));
        let headings = periods().map(|(first, end)| {
            if end - first == 1 { count(end) } else { text(format!("{}-{end}", first + 1)) }
        });
        let mut expected = vec![Vec::from_iter([text("Slot")].into_iter().chain(headings))];
        for product in 0..case.units.len() {
            let made_by = |end| case.made(&sequence[..end], product);
            let units = periods().map(|(first, end)| count_or_empty(made_by(end) - made_by(first)));
            expected.push([case.name(product)].into_iter().chain(units).collect());
        }
        assert_eq!(heijunka_box(&case, pitch, PRV_PITCH_SLOTS, 0), expected);
    }
}

/// The band of `width` periods of `pitch` seconds that opens at a time.
fn band(
    case: &Case,
    starts: &[usize],
    opening: usize,
    pitch: usize,
    width: usize,
) -> Vec<Vec<Seen>> {
    let row = |key: f64, label: Seen, cell: &dyn Fn(usize) -> Seen| {
        let times = (opening..).step_by(pitch).take(width);
        let cells = times
            .map(|time| if time <= starts[starts.len() - 1] { cell(time) } else { Seen::Empty });
        Vec::from_iter([Seen::Number(key), label].into_iter().chain(cells))
    };
    let units = |time: usize, product: Option<usize>| {
        let slots = (0..starts.len()).filter(|&slot| (time..time + pitch).contains(&starts[slot]));
        let slots =
            slots.filter(|&slot| product.is_none_or(|own| case.sequence[slot] as usize == own));
        count_or_empty(slots.map(|slot| case.quantity(&case.sequence, slot)).sum())
    };
    let day = text(format!("Day {}", opening / DAY + 1));
    let mut rows = vec![row(-1.0, day, &|time| text(hours_and_minutes(time)))];
    for product in (0..case.units.len()).filter(|&product| case.units[product] > 0) {
        rows.push(row((product % 10 + 1) as f64, case.name(product), &|time| {
            units(time, Some(product))
        }));
    }
    let is_idle = |time| case.breaks.iter().any(|&pause| covers(pause, time, pitch));
    rows.push(row(-2.0, text("Total"), &|time| {
        if is_idle(time) { text("break") } else { units(time, None) }
    }));
    rows
}

#[test]
fn a_box_by_seconds_in_bands() {
    for (case, (pitch, width)) in cases().zip([(1200, 24), (420, 7), (7200, 1)].into_iter().cycle())
    {
        let starts = Vec::from_iter(case.times(&case.sequence).into_iter().map(|time| time.0));
        let openings = (case.start..=starts[starts.len() - 1]).step_by(pitch * width);
        let bands =
            Vec::from_iter(openings.map(|opening| band(&case, &starts, opening, pitch, width)));
        let expected = bands.join(&vec![Seen::Empty; width + 2]);
        assert_eq!(heijunka_box(&case, pitch, PRV_PITCH_SECONDS, width), expected);
    }
}

fn report(case: &Case, section: i32, own: &[i32]) -> Vec<Vec<Seen>> {
    let (sequence, own_count) = (case.sequence.as_ptr(), own.len() as i32);
    read(|out| unsafe {
        prv_plan_tabulate_report(
            case.plan,
            sequence,
            case.slots(),
            own.as_ptr(),
            own_count,
            section,
            out,
        )
    })
}

fn batches(case: &Case) -> Vec<i32> {
    let mut batches = case.sequence.clone();
    batches.sort_unstable();
    batches
}

#[track_caller]
fn assert_compares(row: &[Seen], label: Seen, [own, levelled]: [f64; 2]) {
    let is = |cell: &Seen, wanted: f64| matches!(cell, Seen::Number(found) if (found - wanted).abs() < 1e-9);
    let change_is_right =
        if own > 0.0 { is(&row[3], (levelled - own) / own) } else { row[3] == Seen::Empty };
    assert!(
        row[0] == label && is(&row[1], own) && is(&row[2], levelled) && change_is_right,
        "{row:?}"
    );
}

#[test]
fn the_scores_beside_batches_and_beside_the_planners_own() {
    for case in cases() {
        let reversed = Vec::from_iter(case.sequence.iter().rev().copied());
        for (given, own, title) in
            [(&[][..], &batches(&case), "In batches"), (&reversed, &reversed, "Your sequence")]
        {
            let rows = report(&case, PRV_REPORT_SCORES, given);
            let (slots, products) = (0..own.len(), 0..case.units.len());
            let both = |figure: &dyn Fn(&[i32]) -> f64| [figure(own), figure(&case.sequence)];
            let squares = |order: &[i32], slot| -> f64 {
                products.clone().map(|product| case.deviation(order, slot, product).powi(2)).sum()
            };
            let most =
                |figure: &dyn Fn(usize) -> f64| slots.clone().map(figure).fold(0.0, f64::max);
            let run = |order: &[i32], slot: usize| {
                order[slot..].iter().take_while(|&&next| next == order[slot]).count()
            };
            let expected = [
                (
                    "Cost (squared deviations)",
                    both(&|order| slots.clone().map(|slot| squares(order, slot)).sum()),
                ),
                (
                    "Largest deviation, in slots",
                    both(&|order| most(&|slot| case.largest_deviation(order, slot))),
                ),
                ("Longest run, in slots", both(&|order| most(&|slot| run(order, slot) as f64))),
                (
                    "Changeovers",
                    both(&|order| {
                        slots.clone().filter(|&slot| run(order, slot) == 1).count() as f64 - 1.0
                    }),
                ),
            ];
            assert_eq!(rows[0], ["Score", title, "Levelled", "Change"].map(text));
            for (row, (label, figures)) in rows[1..].iter().zip(expected) {
                assert_compares(row, text(label), figures);
            }
            let keeps =
                (0..case.built).chain([case.fixed]).all(|slot| own[slot] == case.sequence[slot]);
            assert_eq!(
                rows[5][..3],
                ["Keeps the rules", if keeps { "Yes" } else { "No" }, "Yes"].map(text)
            );
        }
    }
}

#[test]
fn each_product_and_each_part() {
    for case in cases() {
        let (own, products) = (batches(&case), case.units.len());
        let largest = |product| {
            [&own, &case.sequence].map(|order| {
                (0..order.len())
                    .map(|slot| case.deviation(order, slot, product))
                    .fold(0.0, f64::max)
            })
        };
        let rows = report(&case, PRV_REPORT_PRODUCTS, &[]);
        assert_eq!((rows.len(), report(&case, PRV_REPORT_PARTS, &[]).len()), (products + 1, 1));
        for product in 0..products {
            assert_compares(&rows[product + 1], case.name(product), largest(product));
        }

        // In packs of one, a part that only the first product takes deviates as that product does.
        let mut usage = vec![0.0; 2 * products];
        usage[1] = 1.0;
        for (product, (units, &size)) in (0..).zip(case.units.iter().zip(&case.pack_sizes)) {
            assert_eq!(
                prv_plan_set_demand(case.plan, product, units.div_ceil(size) as i32),
                PRV_OK
            );
            assert_eq!(prv_plan_set_pack_size(case.plan, product, 1), PRV_OK);
        }
        assert_eq!(unsafe { prv_plan_set_parts(case.plan, 2, usage.as_ptr(), null()) }, PRV_OK);
        assert_eq!(unsafe { prv_plan_set_part_name(case.plan, 1, c"Seat".as_ptr()) }, PRV_OK);
        let rows = report(&case, PRV_REPORT_PARTS, &[]);
        assert_compares(&rows[1], text("Part 1"), [0.0; 2]);
        assert_compares(&rows[2], text("Seat"), largest(0));
    }
}

#[test]
fn the_facts() {
    for case in cases() {
        let end = case.times(&case.sequence).pop().unwrap().1;
        let day = if end < DAY { String::new() } else { format!(", day {}", end / DAY + 1) };
        let end = text(hours_and_minutes(end.next_multiple_of(60)) + &day);
        let sizes = [case.units.iter().sum(), case.sequence.len(), case.built].map(count);
        assert_eq!(
            report(&case, PRV_REPORT_FACTS, &[]).concat(),
            [&sizes[..], &[end, Seen::Empty]].concat()
        );

        let (mut solved, mut cost) = (case.sequence.clone(), 0.0);
        let status =
            unsafe { prv_plan_solve(case.plan, solved.as_mut_ptr(), case.slots(), &mut cost) };
        assert_eq!(
            (status, &report(&case, PRV_REPORT_FACTS, &[])[4][0]),
            (PRV_OK, &Seen::Number(cost))
        );
    }
}

#[test]
fn the_chart_loses_no_peak() {
    for case in cases() {
        let rows = report(&case, PRV_REPORT_CHART, &[]);
        assert_eq!(
            (rows.len(), &rows[0][..]),
            (98, &["Time", "In batches", "Levelled"].map(text)[..])
        );
        let length = case.times(&case.sequence).pop().unwrap().1 - case.start;
        for (column, order) in [(1, &batches(&case)), (2, &case.sequence)] {
            let times = case.times(order);
            let step_of = |slot: usize| (96 * (times[slot].1 - case.start)).div_ceil(length);
            let deviation = |slot| case.largest_deviation(order, slot);
            for (step, row) in rows[1..].iter().enumerate() {
                let peak = (0..order.len())
                    .filter(|&slot| step_of(slot) == step)
                    .map(deviation)
                    .reduce(f64::max);
                let standing = (0..order.len()).rfind(|&slot| step_of(slot) < step).map(deviation);
                assert_eq!(row[column], Seen::Number(peak.or(standing).unwrap_or(0.0)));
            }
        }
        let halfway = case.start + length / 2;
        let day = if length > DAY { format!("Day {} ", halfway / DAY + 1) } else { String::new() };
        assert_eq!(
            [&rows[49][0], &rows[50][0]],
            [&text(day + &hours_and_minutes(halfway)), &Seen::Empty]
        );
    }
}
