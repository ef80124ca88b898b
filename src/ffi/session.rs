//! The live plans.

use super::progress::PrvProgress;
use super::registry::Registry;
use crate::base::{Error, Result};
use crate::io::read::Planner;
use crate::plan::Plan;
use crate::solve::{NearestMiss, Solution};
use std::time::Duration;

pub static PLANS: Registry<Session> = Registry::new(Error::InvalidPlan);

/// A plan with what the ABI remembers about it.
pub struct Session {
    pub plan: Plan,
    /// The last solve's, until the plan changes.
    pub solution: Option<Solution>,
    /// What the last solve left in its place, if it missed a hard rule.
    pub miss: Option<NearestMiss>,
    pub time_limit: Option<Duration>,
    pub progress: PrvProgress,
    /// The rest of the workbook, if the plan was read from one.
    pub planner: Option<Planner>,
}

impl Session {
    pub fn new(plan: Plan) -> Self {
        Session {
            plan,
            solution: None,
            miss: None,
            time_limit: None,
            progress: None,
            planner: None,
        }
    }
}

/// Whether a solution is the one that gave a sequence.
pub fn gave(solution: &Solution, sequence: &[u32]) -> bool {
    solution.cycle().iter().cycle().zip(sequence).all(|(own, given)| own == given)
}

/// Changes a plan, and on success forgets its solution.
pub fn change(handle: i32, edit: impl FnOnce(&mut Plan) -> Result<()>) -> Result<()> {
    let mut session = PLANS.lease(handle)?;
    edit(&mut session.plan)?;
    (session.solution, session.miss) = (None, None);
    Ok(())
}
