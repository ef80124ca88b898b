//! Applies options to a plan that is already there.

use super::line::{self, ProductColumns};
use super::sheet::Sheet;
use super::{penalty, rules};
use crate::base::memory::TryClone;
use crate::base::{Result, error};
use crate::io::options::{Effect, OptionSpec, Options};
use crate::plan::Plan;

/// Applies the options that wait until all of a plan's cells have been read.
pub fn finish(plan: &mut Plan, options: &Options) -> Result<()> {
    plan.set_method(options.run.method);
    options.effort.map_or(Ok(()), |effort| plan.set_effort(effort))?;
    rules::hold_named(plan, &options.fixes).map_err(|error| error.at("--fix"))
}

/// A plan and its options with one more option set, and what there is to say about it.
pub struct Changed {
    /// `None` if the option leaves the plan as it is.
    pub plan: Option<Plan>,
    pub options: Options,
    pub notes: Vec<String>,
}

/// `before` has the options that the plan has had so far.
pub fn change(plan: &Plan, before: &Options, option: &OptionSpec, typed: &str) -> Result<Changed> {
    let refusal = |cause| Err(error!(InvalidArgument, "{cause}"));
    // Lists must not be added a second time, so this has the one option, and how values are written.
    let mut alone = Sheet::default();
    alone.options.decimal = before.decimal;
    alone.options.calendar.date_order = before.calendar.date_order;
    let apply: fn(&mut Plan, &Options, &Options, &Sheet) -> Result<()> = match option.effect {
        Effect::Command => return refusal("only the command takes it"),
        Effect::Reading => return refusal("it says how cells are read, so give it to the sheet"),
        Effect::Kept | Effect::TimeLimit => |_, _, _, _| Ok(()),
        Effect::Penalties => |plan, before, now, _| penalty::replace(plan, before, now),
        Effect::PackSize => |plan, before, now, _| set_pack_sizes(plan, before, now),
        Effect::Limit => |plan, before, now, _| set_limits(plan, before, now),
        Effect::Blend => |plan, _, now, _| plan.set_parts_blend(now.blend),
        Effect::Effort => |plan, _, now, _| plan.set_effort(now.effort.unwrap_or(plan.effort)),
        Effect::Method => |plan, _, now, _| {
            plan.set_method(now.run.method);
            Ok(())
        },
        Effect::FixedSlots => |plan, _, _, alone| rules::hold_named(plan, &alone.options.fixes),
        Effect::LineRules => {
            |plan, _, _, alone| line::add_options(plan, alone, &ProductColumns::default())
        }
        Effect::Calendar => |plan, _, _, alone| alone.options.calendar.add_to(plan, None),
    };
    option.set(&mut alone.options, typed)?;
    let mut options = before.try_clone()?;
    // The plan itself keeps what these add, and other calls may clear it.
    if !matches!(option.effect, Effect::FixedSlots | Effect::LineRules | Effect::Calendar) {
        option.set(&mut options, typed)?;
    }
    let changes_plan = !matches!(option.effect, Effect::Kept | Effect::TimeLimit);
    let mut plan = changes_plan.then(|| plan.try_clone()).transpose()?;
    plan.iter_mut().try_for_each(|plan| apply(plan, before, &options, &alone))?;
    Ok(Changed { plan, options, notes: alone.take_notes() })
}

/// Here and below, a product has a value of its own if that differs from the option's so far.
fn set_pack_sizes(plan: &mut Plan, before: &Options, now: &Options) -> Result<()> {
    for product in 0..plan.product_count() {
        if plan.products[product].pack_size == before.pack_size {
            plan.set_pack_size(product, now.pack_size)?;
        }
    }
    Ok(())
}

fn set_limits(plan: &mut Plan, before: &Options, now: &Options) -> Result<()> {
    let [before, now] = [before, now].map(|options| options.limit.unwrap_or(f64::INFINITY));
    for product in 0..plan.product_count() {
        if plan.products[product].rules.limit == before {
            plan.set_deviation_limit(product, now)?;
        }
    }
    Ok(())
}
