//! A project in whole numbers, and the means to solve and prove it.

use npl_core::Limit;
use npl_core::fixed::types::I16F16;
use npl_core::project::*;

pub(crate) type N = I16F16;

pub(crate) fn number(whole: i32) -> N {
    N::from_num(whole)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    pub(crate) duration: i32,
    /// Each stage's duration and rate.
    pub(crate) crashes: Vec<(i32, i32)>,
    pub(crate) release: i32,
    pub(crate) deadline: Option<i32>,
}

pub(crate) fn job(duration: i32, crashes: &[(i32, i32)]) -> Job {
    Job { duration, crashes: crashes.to_vec(), ..Job::default() }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub(crate) jobs: Vec<Job>,
    pub(crate) links: Vec<Link<N>>,
    pub(crate) events: u32,
}

impl Draft {
    pub(crate) fn with_project<R>(
        &self,
        work: impl FnOnce(Result<Project<'_, N>, ProjectError>) -> R,
    ) -> R {
        let stage = |&(duration, rate): &(i32, i32)| Crash::new(number(duration), number(rate));
        let stages: Vec<Vec<_>> =
            self.jobs.iter().map(|job| job.crashes.iter().map(stage).collect()).collect();
        let activities: Vec<_> = (self.jobs.iter().zip(&stages))
            .map(|(job, stages)| Activity {
                release: number(job.release),
                deadline: job.deadline.map(number).map_or(Limit::Unlimited, Limit::Finite),
                ..Activity::new(number(job.duration), stages)
            })
            .collect();
        work(Project::new(&activities, &self.links, self.events))
    }

    pub(crate) fn run<R>(
        &self,
        work: impl FnOnce(&Project<'_, N>, &mut Scheduler<'_, N>) -> R,
    ) -> R {
        self.with_project(|project| {
            let (project, mut memory) = (project.unwrap(), FixedStorage::<N, 64, 256>::EMPTY);
            work(&project, &mut Scheduler::new(project, memory.storage()).unwrap())
        })
    }
}

/// The duration and the extra cost of the schedule in hand, once it is proven optimal.
#[track_caller]
pub(crate) fn proven(project: &Project<'_, N>, scheduler: &Scheduler<'_, N>) -> (i32, i32) {
    let it = scheduler.schedule().unwrap();
    let (time, price) = (|moment| it.time(moment), |rule| it.price(rule));
    check::optimal(project, it.duration(), time, price, &mut [N::ZERO; 64]).unwrap();
    (it.duration().to_num(), it.extra_cost().to_fixed::<N>().unwrap().to_num())
}
