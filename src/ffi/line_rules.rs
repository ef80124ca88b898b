//! Line rules: setting them, and reading how they were kept.

use super::arrays::{self, Output};
use super::constants::priority_from;
use super::guard::guard;
use super::scoring::with_sequence;
use super::session::{PLANS, change};
use crate::base::Result;
use crate::plan::{Changeovers, MAX_LINE_SLOTS, MAX_PRODUCTS, Plan};
use libc::c_char;

/// A figure that may be as large as the caller likes.
fn length(value: i32, name: &str) -> Result<usize> {
    arrays::count(value, name, usize::MAX)
}

/// `members` is null or valid for `count` items. A negative one becomes a product that does not exist.
unsafe fn read_members(members: *const i32, count: i32) -> Result<Vec<u32>> {
    // SAFETY: passed on from the caller.
    unsafe {
        arrays::read(members.cast(), arrays::count(count, "member_count", MAX_PRODUCTS)?, "members")
    }
}

/// `families` is null or has an entry for each product, and `costs` is null or a whole table.
unsafe fn with_changeovers(
    plan: i32,
    (families, family_count, costs): (*const i32, i32, *const f64),
    add: impl FnOnce(&mut Plan, Changeovers) -> Result<()>,
) -> i32 {
    // SAFETY: passed on from the caller.
    guard(|| unsafe {
        change(plan, |plan| {
            let family_count = arrays::count(family_count, "family_count", MAX_PRODUCTS)?;
            let families = &arrays::read(families.cast(), plan.product_count(), "families")?;
            let cells = if costs.is_null() { 0 } else { Plan::family_cells(family_count)? };
            let costs = arrays::read_optional(costs, cells)?;
            add(plan, Changeovers { families, family_count, costs: costs.as_deref() })
        })
    })
}

/// Adds a line rule: `least` to `most` slots of the `members` in any `span` slots running. With
/// `most` 1 it spaces them out, and with `least` 1 it limits the gap between them.
///
/// Its breach is the members too many or too few, added up over every span that reaches into the
/// sequence. One that the end of the sequence cuts short counts for `most` only.
///
/// `priority` is PRV_HARD, 1 to 9, or PRV_WITH_LEVELLING. `weight` is 0 or from 1e-30 to 1e30, and
/// has no effect on a hard rule. Rules count slots, so a pack counts once.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_add_ratio(
    plan: i32,
    members: *const i32,
    member_count: i32,
    least: i32,
    most: i32,
    span: i32,
    priority: i32,
    weight: f64,
) -> i32 {
    guard(|| {
        change(plan, |plan| {
            // SAFETY: the array is null or valid for `member_count` items.
            let members = unsafe { read_members(members, member_count)? };
            let (least, most) = (length(least, "least")?, length(most, "most")?);
            plan.add_ratio(
                &members,
                least,
                most,
                length(span, "span")?,
                priority_from(priority)?,
                weight,
            )
        })
    })
}

/// Adds a line rule: every unbroken run of the `members` is `shortest` to `longest` slots long.
/// Its breach is the slots too many or too few, added up over the runs that reach into the sequence.
/// For no longest run, give PRV_MAX_SLOTS.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_add_run(
    plan: i32,
    members: *const i32,
    member_count: i32,
    shortest: i32,
    longest: i32,
    priority: i32,
    weight: f64,
) -> i32 {
    guard(|| {
        change(plan, |plan| {
            // SAFETY: the array is null or valid for `member_count` items.
            let members = unsafe { read_members(members, member_count)? };
            let (shortest, longest) = (length(shortest, "shortest")?, length(longest, "longest")?);
            plan.add_run(&members, shortest, longest, priority_from(priority)?, weight)
        })
    })
}

/// Adds a line rule whose breach is the cost of all steps into the sequence's slots, above `allowance`.
///
/// `families` has each product's, from 0 to below `family_count`. `costs` has a row for each family
/// left, with an entry for each family entered, or is NULL for 1 at each change of family. A hard
/// rule with an allowance of 0 forbids every step that has a cost.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_add_changeovers(
    plan: i32,
    families: *const i32,
    family_count: i32,
    costs: *const f64,
    allowance: f64,
    priority: i32,
    weight: f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_changeovers(plan, (families, family_count, costs), |plan, changeovers| {
            plan.add_changeovers(changeovers, allowance, priority_from(priority)?, weight)
        })
    }
}

/// Makes the line stand for `seconds` times the cost of each step, with `families` and `costs` as in
/// prv_plan_add_changeovers. Calls add up. It is no line rule: it moves the slots' times, and so what
/// due dates and the calendar allow. The takt must then be given.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_add_changeover_times(
    plan: i32,
    families: *const i32,
    family_count: i32,
    costs: *const f64,
    seconds: f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_changeovers(plan, (families, family_count, costs), |plan, changeovers| {
            plan.add_changeover_times(changeovers, seconds)
        })
    }
}

/// Records what the line made just before slot 0, in order. It counts only for line rules and
/// changeover times, and its products need no demand. It replaces any earlier record.
/// What this and the built slots have done by themselves breaks no hard rule.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_previous(
    plan: i32,
    products: *const i32,
    count: i32,
) -> i32 {
    guard(|| {
        change(plan, |plan| {
            let count = arrays::count(count, "count", MAX_LINE_SLOTS)?;
            // SAFETY: the array is null or valid for `count` items.
            plan.set_previous(&unsafe { arrays::read(products.cast(), count, "products")? })
        })
    })
}

/// Scales the work of a search for line rules or level parts, from 0.001 to 1000. It starts at 1,
/// which takes about a second. Work is counted in steps, so results repeat on any machine.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_effort(plan: i32, effort: f64) -> i32 {
    guard(|| change(plan, |plan| plan.set_effort(effort)))
}

/// Drops the line rules, the changeover times and the previous products.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_clear_line_rules(plan: i32) -> i32 {
    guard(|| {
        change(plan, |plan| {
            plan.clear_line_rules();
            Ok(())
        })
    })
}

/// Gives the number of line rules. They count from 0, in the order in which they were added.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_line_rule_count(plan: i32, rule_count: *mut i32) -> i32 {
    guard(|| {
        let count = PLANS.lease(plan)?.plan.line_rule_count();
        // SAFETY: the pointer is null or valid.
        unsafe { Output::new(rule_count, 1, 1, "rule_count")? }.set(count as i32);
        Ok(())
    })
}

/// Names a line rule in messages and tables. The plan's last result is kept.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_line_rule_name(
    plan: i32,
    rule: i32,
    name: *const c_char,
) -> i32 {
    guard(|| {
        let plan = &mut PLANS.lease(plan)?.plan;
        let rule = usize::try_from(rule).map_err(|_| plan.no_such_line_rule(rule.into()))?;
        // SAFETY: the name is null or ends with a zero.
        plan.set_line_rule_name(rule, unsafe { arrays::read_text(name, "name")? })
    })
}

/// Gives each line rule's breach, unweighted, for any sequence that holds exactly the demands.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_score_line_rules(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    breaches: *mut f64,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            Output::new(breaches, capacity, plan.line_rule_count(), "breaches")?
                .fill(plan.breaches(sequence)?);
            Ok(())
        })
    }
}

/// Gives one rule's breach, shared out over the slots. A slot is charged where the rule gives way, as
/// at the member that is one too many, or at the last slot of a run that is too short.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_breaches(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    rule: i32,
    breaches: *mut f64,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            let rule = usize::try_from(rule).map_err(|_| plan.no_such_line_rule(rule.into()))?;
            Output::new(breaches, capacity, sequence.len(), "breaches")?
                .fill(plan.breaches_by_slot(sequence, rule)?);
            Ok(())
        })
    }
}
