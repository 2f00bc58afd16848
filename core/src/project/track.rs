//! Changing durations and dates under a schedule. Each is the cost of a branch of the dual.

use super::problem::{Activity, ActivityId, ProjectError, Rule};
use super::scheduler::Scheduler;
use crate::network::EdgeState;
use crate::{Limit, Number};

impl<'a, N: Number> Scheduler<'a, N> {
    /// Changes an activity's normal and shortest durations. For one that is over, give the time
    /// that it took as both.
    ///
    /// Its crash stages keep their lengths and rates, counted down from the new normal duration,
    /// and the last one reaches to `shortest`. The next [`seek`](Self::seek) gets back to the
    /// optimum from the present times and prices, and until then there is no
    /// [`schedule`](Self::schedule). This takes a pass over the activities.
    ///
    /// # Errors
    /// If there is no such activity, `shortest` is negative or above `normal`, it is below and the
    /// activity has no stage, or a chain might be too long for the format. Nothing is changed then.
    pub fn set_duration(
        &mut self,
        id: ActivityId,
        normal: N,
        shortest: N,
    ) -> Result<(), ProjectError> {
        let activity = self.activity(id)?;
        if shortest.is_negative() {
            return Err(ProjectError::Negative(id));
        } else if shortest > normal {
            return Err(ProjectError::NotConvex(id));
        } else if shortest < normal && activity.crashes.is_empty() {
            return Err(ProjectError::NoStage(id));
        }
        let stages = (self.project.first_stage(id)..).zip(activity.stages());
        let stages = stages.map(|(branch, (before, _))| {
            (branch, (activity.duration - before.duration).saturating_sub(normal))
        });
        let ends = [(Rule::Shortest(id), -shortest), (Rule::Longest(id), normal)];
        let costs = ends.map(|(rule, cost)| (self.branch(rule), cost)).into_iter().chain(stages);
        self.admit(costs.clone().map(|(_, cost)| cost))?;
        costs.into_iter().try_for_each(|(branch, cost)| self.change(branch, None, cost))
    }

    /// Changes an activity's earliest start, as [`set_duration`](Self::set_duration) does its
    /// durations, and in constant time.
    ///
    /// # Errors
    /// If there is no such activity, or the date is negative or too late for the format.
    pub fn set_release(&mut self, id: ActivityId, release: N) -> Result<(), ProjectError> {
        self.activity(id)?;
        if release.is_negative() {
            return Err(ProjectError::Negative(id));
        }
        self.change(self.branch(Rule::Release(id)), None, -release)
    }

    /// Changes an activity's latest finish, as [`set_release`](Self::set_release) does its earliest start.
    ///
    /// # Errors
    /// If there is no such activity, or the date is too far off for the format.
    pub fn set_deadline(&mut self, id: ActivityId, deadline: Limit<N>) -> Result<(), ProjectError> {
        self.activity(id)?;
        let (capacity, cost) = super::dual::deadline_terms(deadline);
        self.change(self.branch(Rule::Deadline(id)), Some(capacity), cost)
    }

    fn activity(&self, id: ActivityId) -> Result<&'a Activity<'a, N>, ProjectError> {
        self.project.activities().get(id.0 as usize).ok_or(ProjectError::UnknownActivity(id))
    }

    fn branch(&self, rule: Rule) -> u32 {
        self.project.branch(rule).unwrap_or(0)
    }

    /// Refuses several costs at once, unless they fit beside all the present ones.
    fn admit(&self, costs: impl Iterator<Item = N>) -> Result<(), ProjectError> {
        self.stepper.has_room_for(costs).then_some(()).ok_or(ProjectError::TimeOverflow)
    }

    fn change(
        &mut self,
        branch: u32,
        capacity: Option<Limit<N>>,
        cost: N,
    ) -> Result<(), ProjectError> {
        let old = self.stepper.state(branch);
        let new = EdgeState { limit: capacity.unwrap_or(old.limit), cost, ..old };
        self.stepper.change(branch, &new).or(Err(ProjectError::TimeOverflow))?;
        (self.settled, self.ended) = (false, false);
        Ok(())
    }
}
