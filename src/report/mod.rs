//! A plan and a sequence to their tables.
//!
//! The sequence and the scores are worked out a cell at a time, so that the command can stream
//! them. The others, and all that cross the ABI, are held whole in a [`Block`].

mod block;
mod chart;
mod heijunka;
mod line;
mod month;
mod objective;
mod outline;
mod paging;
mod periods;
mod picking;
mod planner;
mod report;
mod schedule;
mod scores;
mod sequence;
mod summary;
mod value;

pub use block::Block;
pub(crate) use block::{MAX_TABLE_CELLS, Stored};
pub use heijunka::{Band, BoxLayout, BoxProducts, HeijunkaBox};
pub use line::{
    PriorityScore, line_rules, priorities, priority_scores, tradeoff, without_line_rules,
};
pub use month::MonthTable;
pub use objective::objective;
pub use outline::Outline;
pub use paging::BoxRow;
pub use periods::{MAX_BOX_COLUMNS, Pitch};
pub use picking::pick_list;
pub(crate) use planner::PlannerTable;
pub(crate) use report::{Section, report};
pub use schedule::Schedule;
pub use scores::{ScoreColumn, Scores};
pub(crate) use sequence::sequence;
pub use sequence::{SlotColumn, SlotValues};
pub use summary::{Provenance, SummaryLine, WARNING, figure, plan_line, summary, tolerance};
pub use value::Value;
