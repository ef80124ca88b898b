//! A plan and a sequence to their tables. `named` lists those that a caller can ask for by name.

mod beside_own;
mod chart;
#[cfg(feature = "files")]
pub mod files;
mod heijunka;
mod line;
mod month;
mod named;
mod objective;
mod outcome;
mod outline;
mod paging;
mod periods;
mod picking;
mod planner;
mod reference;
mod schedule;
mod scores;
mod sequence;
mod summary;
mod table;
mod value;

pub(crate) use beside_own::{Section, beside_own};
pub(crate) use heijunka::{BoxLayout, BoxProducts, HeijunkaBox};
pub(crate) use line::{line_rules, priorities, priority_scores, tradeoff};
pub use named::{NamedTable, TABLES};
pub use objective::objective;
pub use outcome::Outcome;
pub use outline::Outline;
pub(crate) use periods::{MAX_BOX_COLUMNS, Pitch};
pub(crate) use picking::pick_list;
pub(crate) use planner::PlannerTable;
pub(crate) use reference::reference;
pub use schedule::Schedule;
pub(crate) use sequence::{SlotColumn, sequence};
pub use summary::{Provenance, SummaryLine, figure, tolerance};
pub(crate) use table::{MAX_TABLE_CELLS, Stored};
pub use table::{StoredTable, Table};
pub use value::Value;
