//! Packs and start times.

use prv::{Error, Plan, Shift};

#[test]
fn packs_are_levelled_whole_and_the_last_may_be_part_filled() {
    let mut plan = Plan::new(&[25, 12, 0]).unwrap();
    plan.set_pack_size(0, 10).unwrap();
    plan.set_pack_size(1, 6).unwrap();
    plan.set_pack_size(2, 4).unwrap();
    let sequence = plan.solve().unwrap().sequence();
    assert_eq!(sequence, [0, 1, 0, 1, 0]);
    assert_eq!(plan.quantities(&sequence).unwrap(), [10, 6, 10, 6, 5]);
    assert!(matches!(plan.set_pack_size(0, 0), Err(Error::InvalidArgument(_))));
}

#[test]
fn packs_bring_more_units_than_the_limit_within_it() {
    let mut plan = Plan::new(&[0]).unwrap();
    assert!(matches!(plan.set_demand(0, 50_000_000), Err(Error::TooLarge(_))));
    plan.set_pack_size(0, 1000).unwrap();
    plan.set_demand(0, 50_000_000).unwrap();
    assert!(matches!(plan.set_pack_size(0, 1), Err(Error::TooLarge(_))));
    assert_eq!(plan.slot_count(), 50_000);
}

fn times(shift: Shift, quantities: &[u32]) -> Vec<(f64, f64)> {
    shift.times(quantities).unwrap().iter().map(|time| (time.start, time.end)).collect()
}

#[test]
fn work_pauses_for_breaks_in_any_order_even_overlapping_or_before_the_start() {
    let breaks = [(135.0, 140.0), (120.0, 125.0), (122.0, 130.0), (0.0, 10.0), (95.0, 100.0)];
    assert_eq!(
        times(Shift { start: 98.0, takt: 10.0, breaks: &breaks }, &[2, 1, 1]),
        [(100.0, 120.0), (130.0, 145.0), (145.0, 155.0)]
    );
}

#[test]
fn times_as_fractions_of_a_day_meet_their_breaks_exactly() {
    let day = |minutes: u32| f64::from(minutes) / 1440.0;
    for (date, takt) in
        [0.0, 46_000.0].into_iter().flat_map(|date| [1, 2, 3, 5, 8].map(|takt| (date, takt)))
    {
        let breaks = [(date + day(600), date + day(615))];
        let times =
            times(Shift { start: date + day(360), takt: day(takt), breaks: &breaks }, &[1; 300]);
        let next = (240 / takt) as usize;
        assert!(
            (times[next - 1].1 - breaks[0].0).abs() < 1e-9
                && (times[next].0 - breaks[0].1).abs() < 1e-9,
            "{date} {takt}"
        );
    }
}

#[test]
fn nonsense_times_are_refused() {
    let good = Shift { start: 0.0, takt: 1.0, breaks: &[] };
    for bad in [
        Shift { takt: 0.0, ..good },
        Shift { start: f64::NAN, ..good },
        Shift { breaks: &[(5.0, 4.0)], ..good },
    ] {
        assert!(matches!(bad.times(&[1]), Err(Error::InvalidArgument(_))), "{bad:?}");
    }
    assert!(matches!(Shift { takt: f64::MAX, ..good }.times(&[1, 1]), Err(Error::Overflow(_))));
}
