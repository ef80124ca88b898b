//! The numbers that cross the ABI. A released number never changes.

use crate::base::{Error, Result, error};
use crate::line::Priority;
use crate::penalty::Goal;
use crate::plan::{Method, Objective};

/// The ABI of this header. It rises when functions or constants are added; none is ever changed.
pub const PRV_ABI_VERSION: i32 = 7;

/// Status: the call worked.
pub const PRV_OK: i32 = 0;
/// Status: a pointer is null, or a count, index, demand, weight or other value makes no sense.
pub const PRV_INVALID_ARGUMENT: i32 = 1;
/// Status: no sequence keeps every rule, or a given sequence breaks one.
pub const PRV_INFEASIBLE: i32 = 2;
/// Status: an output array is too short.
pub const PRV_BUFFER_TOO_SMALL: i32 = 3;
/// Status: the plan was never created, or has been freed.
pub const PRV_INVALID_PLAN: i32 = 4;
/// Status: the input is past a limit, such as PRV_MAX_SLOTS.
pub const PRV_TOO_LARGE: i32 = 5;
/// Status: a cost is too large for a double, or an optimum is above 1e280.
pub const PRV_OVERFLOW: i32 = 6;
/// Status: memory ran out. Nothing is lost, and a smaller plan may still work.
pub const PRV_OUT_OF_MEMORY: i32 = 7;
/// Status: the time limit ran out. See prv_plan_get_sequence.
pub const PRV_TIME_LIMIT: i32 = 8;
/// Status: the call was cancelled. See prv_plan_get_sequence.
pub const PRV_CANCELLED: i32 = 9;
/// Status: the plan is being solved or verified, and can only be cancelled or freed.
pub const PRV_BUSY: i32 = 10;
/// Status: the plan has not been solved since it last changed, or its solve gave no such result.
pub const PRV_NO_RESULT: i32 = 11;
/// Status: the settings cannot be combined.
pub const PRV_UNSUPPORTED: i32 = 12;
/// Status: a fault in prv was contained. Please report it.
pub const PRV_INTERNAL_ERROR: i32 = 13;
/// Status: no sequence that keeps every rule was found, and it is not proven that there is none.
/// See prv_plan_get_nearest_miss.
pub const PRV_NOT_FOUND: i32 = 14;

/// Objective: the least sum of weight * deviation^2, over all products and slots.
pub const PRV_SUM_SQUARED: i32 = 0;
/// Objective: the least sum of weight * |deviation|.
pub const PRV_SUM_ABSOLUTE: i32 = 1;
/// Objective: the least maximum of weight * |deviation|.
pub const PRV_MAX_ABSOLUTE: i32 = 2;

/// Goal: the least sum of the penalties.
pub const PRV_GOAL_SUM: i32 = 0;
/// Goal: the least maximum of the penalties.
pub const PRV_GOAL_MAX: i32 = 1;
/// Goal: the least maximum, and among such sequences the least sum. The cost is the maximum.
pub const PRV_GOAL_MAX_THEN_SUM: i32 = 2;

/// Method: the best that prv has. It is exact, unless the plan levels parts or has line rules.
pub const PRV_METHOD_AUTO: i32 = 0;
/// Method, a baseline: make the product with the largest shortfall next.
pub const PRV_METHOD_GREEDY: i32 = 1;
/// Method, a baseline: make units in the order of their ideal slots (earliest due date).
pub const PRV_METHOD_IDEAL_SLOT: i32 = 2;
/// Method, a baseline: Miltenburg's nearest-point heuristic, with his two-slot look-ahead.
pub const PRV_METHOD_NEAREST_POINT: i32 = 3;
/// Method: the Miltenburg-Steiner-Yeomans dynamic program. It is exact, and for small plans.
pub const PRV_METHOD_DYNAMIC_PROGRAM: i32 = 4;
/// Method, a baseline for parts: Monden's goal chasing, which makes the product that costs least now.
pub const PRV_METHOD_GOAL_CHASING: i32 = 5;
/// Method, for parts: divide the demands by their gcd, level that cycle as well as prv can, and
/// repeat it. Set beside PRV_METHOD_AUTO, it shows what repeating costs.
pub const PRV_METHOD_REPEATED_CYCLE: i32 = 6;

/// Priority of a line rule: it must be kept. Priorities 1 to 9 are soft: the least weighted breach at
/// 1 comes first, then that at 2, and the cost last.
pub const PRV_HARD: i32 = 0;
/// Priority of a line rule: its weight times its breach is added to the cost.
pub const PRV_WITH_LEVELLING: i32 = -1;
/// The lowest priority of a soft line rule.
pub const PRV_LOWEST_PRIORITY: i32 = 9;

/// The most slots that a plan may have.
pub const PRV_MAX_SLOTS: i32 = 10_000_000;
/// The most products that a plan may have.
pub const PRV_MAX_PRODUCTS: i32 = 100_000;
/// The most points that a penalty curve may have.
pub const PRV_MAX_CURVE_POINTS: i32 = 1000;
/// The most slots for which prv_plan_get_tables works.
pub const PRV_MAX_TABLE_SLOTS: i32 = 2000;
/// The most parts that a bill of materials may have.
pub const PRV_MAX_PARTS: i32 = 2000;
/// The most products that a plan with parts may have.
pub const PRV_MAX_PARTS_PRODUCTS: i32 = 2000;
/// The most slots that a plan with parts may have.
pub const PRV_MAX_PARTS_SLOTS: i32 = 100_000;
/// The most line rules that a plan may have. Times the slots, or the products, they may be 10 million.
pub const PRV_MAX_LINE_RULES: i32 = 2000;
/// The most slots that a plan with line rules may have. It limits a span and the previous products too.
pub const PRV_MAX_LINE_SLOTS: i32 = 100_000;
/// The most families in a table of changeover costs or times.
pub const PRV_MAX_FAMILIES: i32 = 2000;
/// The most points that a trade-off may be asked for.
pub const PRV_MAX_TRADEOFF_POINTS: i32 = 100;
/// The most daily breaks that a clock may have.
pub const PRV_MAX_BREAKS: i32 = 1440;
/// The most shifts that a day may have.
pub const PRV_MAX_SHIFTS: i32 = 24;
/// The most days that a calendar may span, and the most holidays.
pub const PRV_MAX_DAYS: i32 = 4096;
/// The most orders that a plan may have. Due quantities and releases have the same limit each.
pub const PRV_MAX_ORDERS: i32 = 1_000_000;
/// A buffer of this many bytes holds any text that prv returns, but for names, notes and tables.
pub const PRV_MAX_TEXT: i32 = 2048;

/// As a window's last slot: to the end, however long the plan becomes.
pub const PRV_LAST_SLOT: i32 = 2_147_483_647;
/// As the product in prv_plan_get_deviations: the largest deviation of any product.
pub const PRV_ALL_PRODUCTS: i32 = -1;

// cbindgen needs the limits as literals.
const _: () = assert!(
    PRV_MAX_SLOTS as usize == crate::base::limits::MAX_SLOTS
        && PRV_MAX_PRODUCTS as usize == crate::plan::MAX_PRODUCTS
        && PRV_MAX_CURVE_POINTS as usize == crate::penalty::MAX_CURVE_POINTS
        && PRV_MAX_TABLE_SLOTS as usize == crate::score::MAX_TABLE_SLOTS
        && PRV_MAX_PARTS as usize == crate::plan::MAX_PARTS
        && PRV_MAX_PARTS_PRODUCTS as usize == crate::base::limits::MAX_PARTS_PRODUCTS
        && PRV_MAX_PARTS_SLOTS as usize == crate::plan::MAX_PARTS_SLOTS
        && PRV_LOWEST_PRIORITY as u8 == crate::line::LOWEST_PRIORITY
        && PRV_MAX_LINE_RULES as usize == crate::plan::MAX_LINE_RULES
        && PRV_MAX_LINE_SLOTS as usize == crate::plan::MAX_LINE_SLOTS
        && PRV_MAX_FAMILIES as usize == crate::plan::MAX_FAMILIES
        && PRV_MAX_TRADEOFF_POINTS as usize == crate::solve::MAX_TRADEOFF_POINTS
        && PRV_MAX_BREAKS as usize == crate::plan::MAX_BREAKS
        && PRV_MAX_SHIFTS as usize == crate::plan::MAX_SHIFTS
        && PRV_MAX_DAYS as usize == crate::time::MAX_DAYS
        && PRV_MAX_ORDERS as usize == crate::plan::MAX_ORDERS
);

pub(super) fn status_of(error: &Error) -> i32 {
    match error {
        Error::InvalidArgument(_) => PRV_INVALID_ARGUMENT,
        Error::Infeasible(_) => PRV_INFEASIBLE,
        Error::BufferTooSmall(_) => PRV_BUFFER_TOO_SMALL,
        Error::InvalidPlan(_) => PRV_INVALID_PLAN,
        Error::TooLarge(_) => PRV_TOO_LARGE,
        Error::Overflow(_) => PRV_OVERFLOW,
        Error::OutOfMemory => PRV_OUT_OF_MEMORY,
        Error::TimeLimit => PRV_TIME_LIMIT,
        Error::Cancelled => PRV_CANCELLED,
        Error::Busy(_) => PRV_BUSY,
        Error::NoResult(_) => PRV_NO_RESULT,
        Error::Unsupported(_) => PRV_UNSUPPORTED,
        Error::NotFound(_) => PRV_NOT_FOUND,
        Error::Internal(_) => PRV_INTERNAL_ERROR,
    }
}

pub(super) fn status_text(status: i32) -> &'static str {
    match status {
        PRV_OK => "ok",
        PRV_INVALID_ARGUMENT => "invalid argument",
        PRV_INFEASIBLE => "infeasible",
        PRV_BUFFER_TOO_SMALL => "buffer too small",
        PRV_INVALID_PLAN => "invalid plan",
        PRV_TOO_LARGE => "too large",
        PRV_OVERFLOW => "overflow",
        PRV_OUT_OF_MEMORY => "out of memory",
        PRV_TIME_LIMIT => "time limit",
        PRV_CANCELLED => "cancelled",
        PRV_BUSY => "busy",
        PRV_NO_RESULT => "no result",
        PRV_UNSUPPORTED => "unsupported",
        PRV_INTERNAL_ERROR => "internal error",
        PRV_NOT_FOUND => "not found",
        _ => "unknown status",
    }
}

pub(super) fn objective_from(number: i32) -> Result<Objective> {
    match number {
        PRV_SUM_SQUARED => Ok(Objective::SumSquared),
        PRV_SUM_ABSOLUTE => Ok(Objective::SumAbsolute),
        PRV_MAX_ABSOLUTE => Ok(Objective::MaxAbsolute),
        _ => Err(error!(InvalidArgument, "there is no objective {number}")),
    }
}

pub(super) fn goal_from(number: i32) -> Result<Goal> {
    match number {
        PRV_GOAL_SUM => Ok(Goal::Sum),
        PRV_GOAL_MAX => Ok(Goal::Max),
        PRV_GOAL_MAX_THEN_SUM => Ok(Goal::MaxThenSum),
        _ => Err(error!(InvalidArgument, "there is no goal {number}")),
    }
}

pub(super) fn priority_from(number: i32) -> Result<Priority> {
    match number {
        PRV_HARD => Ok(Priority::Hard),
        PRV_WITH_LEVELLING => Ok(Priority::WithLevelling),
        1..=PRV_LOWEST_PRIORITY => Ok(Priority::Soft(number as u8)),
        _ => Err(error!(
            InvalidArgument,
            "there is no priority {number}; give 0 for hard, 1 to {PRV_LOWEST_PRIORITY} for soft, or -1 to blend with the levelling"
        )),
    }
}

pub(super) fn method_from(number: i32) -> Result<Method> {
    match number {
        PRV_METHOD_AUTO => Ok(Method::Auto),
        PRV_METHOD_GREEDY => Ok(Method::Greedy),
        PRV_METHOD_IDEAL_SLOT => Ok(Method::IdealSlot),
        PRV_METHOD_NEAREST_POINT => Ok(Method::NearestPoint),
        PRV_METHOD_DYNAMIC_PROGRAM => Ok(Method::DynamicProgram),
        PRV_METHOD_GOAL_CHASING => Ok(Method::GoalChasing),
        PRV_METHOD_REPEATED_CYCLE => Ok(Method::RepeatedCycle),
        _ => Err(error!(InvalidArgument, "there is no method {number}")),
    }
}
