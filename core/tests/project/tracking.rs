//! Changes of durations and dates under a schedule.

use fastrand::Rng;
use npl_core::project::*;
use npl_core::{Budget, Limit};

use crate::draft::{Draft, Job, N, job, number, proven};
use crate::properties::random;

/// The written job, with its stages counted down from another duration and the last reaching to `shortest`.
fn with_durations(written: &Job, normal: i32, shortest: i32) -> Vec<(i32, i32)> {
    let moved = |&(end, rate): &(i32, i32)| ((end + normal - written.duration).max(shortest), rate);
    let mut crashes: Vec<_> = written.crashes.iter().map(moved).collect();
    crashes.last_mut().into_iter().for_each(|last| last.0 = shortest);
    crashes
}

fn change(rng: &mut Rng, written: &Draft, draft: &mut Draft, scheduler: &mut Scheduler<'_, N>) {
    let index = rng.usize(..draft.jobs.len());
    let (id, job) = (ActivityId(index as u32), &mut draft.jobs[index]);
    let result = match rng.u8(..4) {
        0 => {
            job.release = rng.i32(0..8);
            scheduler.set_release(id, number(job.release))
        }
        1 => {
            job.deadline = rng.bool().then(|| rng.i32(4..40));
            let deadline = job.deadline.map(number).map_or(Limit::Unlimited, Limit::Finite);
            scheduler.set_deadline(id, deadline)
        }
        _ => {
            job.duration = rng.i32(0..12);
            let shortest =
                rng.i32(if job.crashes.is_empty() { job.duration } else { 0 }..=job.duration);
            job.crashes = with_durations(&written.jobs[index], job.duration, shortest);
            scheduler.set_duration(id, number(job.duration), number(shortest))
        }
    };
    assert_eq!((result, scheduler.schedule().is_some()), (Ok(()), false));
}

#[test]
fn any_changes_give_a_fresh_solves_schedule() {
    let mut schedules = 0;
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let written = random(rng);
        let mut draft = written.clone();
        written.run(|_, scheduler| {
            for _ in 0..10 {
                let goals = [
                    Goal::Normal,
                    Goal::Shortest,
                    Goal::Duration(number(rng.i32(0..30))),
                    Goal::Price(number(4)),
                ];
                let goal = *rng.choice(&goals).unwrap();
                change(rng, &written, &mut draft, scheduler);
                let _ = scheduler.seek(goal, &mut Budget::of(rng.u32(..60)));
                change(rng, &written, &mut draft, scheduler);
                let outcome = scheduler.seek(goal, &mut Budget::unlimited());
                draft.run(|project, fresh| {
                    assert_eq!(outcome, fresh.seek(goal, &mut Budget::unlimited()), "seed {seed}");
                    if outcome != Outcome::Infeasible {
                        assert_eq!(
                            proven(project, scheduler),
                            proven(project, fresh),
                            "seed {seed}"
                        );
                        schedules += 1;
                    }
                });
            }
        });
    }
    assert!(schedules > 5000, "{schedules}");
}

#[test]
fn a_refused_change_leaves_the_schedule() {
    let draft = Draft { jobs: vec![job(4, &[(2, 10)]), job(3, &[])], ..Draft::default() };
    draft.run(|project, scheduler| {
        let [first, second, none] = [0, 1, 2].map(ActivityId);
        assert_eq!(scheduler.seek(Goal::Shortest, &mut Budget::unlimited()), Outcome::Reached);
        for (result, error) in [
            (scheduler.set_release(none, N::ONE), ProjectError::UnknownActivity(none)),
            (scheduler.set_release(first, -N::ONE), ProjectError::Negative(first)),
            (scheduler.set_duration(first, N::ONE, -N::ONE), ProjectError::Negative(first)),
            (scheduler.set_duration(first, N::ZERO, N::ONE), ProjectError::NotConvex(first)),
            (scheduler.set_duration(second, N::ONE, N::ZERO), ProjectError::NoStage(second)),
            (scheduler.set_duration(first, N::MAX, N::ZERO), ProjectError::TimeOverflow),
            (scheduler.set_deadline(first, Limit::Finite(N::MIN)), ProjectError::TimeOverflow),
        ] {
            assert_eq!(result, Err(error));
        }
        assert_eq!(proven(project, scheduler), (3, 10));
    });
}
