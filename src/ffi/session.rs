//! The live plans.

use super::progress::PrvProgress;
use super::registry::Registry;
use crate::base::{Error, Result};
use crate::io::options::Options;
use crate::io::planner::Planner;
use crate::plan::Plan;
use crate::solve::{NearestMiss, Solution};

pub static PLANS: Registry<Session> = Registry::new(Error::InvalidPlan);

/// A plan with what the ABI remembers about it.
pub struct Session {
    pub plan: Plan,
    pub options: Options,
    /// What setting options guessed or left out.
    pub notes: Vec<String>,
    /// The last solve's, until the plan changes.
    pub solution: Option<Solution>,
    /// What the last solve left in its place, if it missed a hard rule.
    pub miss: Option<NearestMiss>,
    pub progress: PrvProgress,
    /// The rest of the workbook, if the plan was read from one.
    pub planner: Option<Planner>,
}

impl Session {
    pub fn new(plan: Plan, options: Options) -> Self {
        let notes = Vec::new();
        Session { plan, options, notes, solution: None, miss: None, progress: None, planner: None }
    }

    /// The last solve's solution, if that gave this sequence.
    pub fn solution_of(&self, sequence: &[u32]) -> Option<&Solution> {
        let gave = |solution: &&Solution| {
            solution.cycle().iter().cycle().zip(sequence).all(|(own, given)| own == given)
        };
        self.solution.as_ref().filter(gave)
    }
}

/// Changes a plan, and on success forgets its solution.
pub fn change(handle: i32, edit: impl FnOnce(&mut Plan) -> Result<()>) -> Result<()> {
    let mut session = PLANS.lease(handle)?;
    edit(&mut session.plan)?;
    (session.solution, session.miss) = (None, None);
    Ok(())
}
