//! Seeded projects with every feature: each answer carries its own proof.

use fastrand::Rng;
use npl_core::Budget;
use npl_core::project::*;

use crate::draft::{Draft, Job, N, number, proven};

pub(crate) fn random(rng: &mut Rng) -> Draft {
    let (count, events) = (rng.u32(1..12), rng.u32(0..3));
    let job = |rng: &mut Rng| {
        let (duration, mut crashes) = (rng.i32(0..10), Vec::new());
        let mut stage = (duration, 0);
        for _ in 0..rng.u32(0..4) {
            stage = (rng.i32(stage.0 / 2..=stage.0), stage.1 + rng.i32(0..6));
            crashes.push(stage);
        }
        let release = rng.i32(-20..8).max(0);
        let deadline = (rng.u32(0..8) == 0).then(|| rng.i32(4..25));
        Job { duration, crashes, release, deadline }
    };
    let moment = |rng: &mut Rng, activity, usual: fn(ActivityId) -> Moment| match rng.u32(0..8) {
        0 => Moment::Start(ActivityId(activity)),
        1 => Moment::Finish(ActivityId(activity)),
        2 if events > 0 => Moment::Event(EventId(activity % events)),
        _ => usual(ActivityId(activity)),
    };
    let link = |rng: &mut Rng| {
        let second = rng.u32(1..count);
        let first = rng.u32(0..second);
        let (from, to) = (moment(rng, first, Moment::Finish), moment(rng, second, Moment::Start));
        Link::new(from, to, number(rng.i32(-2..3)))
    };
    Draft {
        jobs: (0..count).map(|_| job(rng)).collect(),
        links: (0..rng.u32(0..2 * count - 1)).map(|_| link(rng)).collect(),
        events,
    }
}

/// The least time that a chain of rules takes, once each is shown to lead to the next.
fn length(draft: &Draft, chain: &[Rule]) -> i32 {
    let terms = |rule: &Rule| {
        let job = |ActivityId(index)| &draft.jobs[index as usize];
        let (start, finish) = (|id| Some(Moment::Start(id)), |id| Some(Moment::Finish(id)));
        match *rule {
            Rule::Release(id) => (None, start(id), job(id).release),
            Rule::Shortest(id) => {
                let shortest = job(id).crashes.last().map_or(job(id).duration, |last| last.0);
                (start(id), finish(id), shortest)
            }
            Rule::Longest(id) => (finish(id), start(id), -job(id).duration),
            Rule::Deadline(id) => (finish(id), None, -job(id).deadline.unwrap()),
            Rule::End(id) => (finish(id), None, 0),
            Rule::Link(LinkId(index)) => {
                let link = draft.links[index as usize];
                (Some(link.from), Some(link.to), link.lag.to_num())
            }
            _ => panic!("{rule:?}"),
        }
    };
    let terms: Vec<_> = chain.iter().map(terms).collect();
    for (one, next) in terms.iter().zip(terms.iter().cycle().skip(1)) {
        assert_eq!(one.1, next.0, "{chain:?}");
    }
    terms.iter().map(|term| term.2).sum()
}

/// Each breakpoint's duration and cost, found on small budgets. Empty if there is no schedule.
fn curve(
    draft: &Draft,
    project: &Project<'_, N>,
    scheduler: &mut Scheduler<'_, N>,
) -> Vec<(i32, i32)> {
    let (mut points, mut rates) = (Vec::<(i32, i32)>::new(), Vec::<i32>::new());
    loop {
        match scheduler.step(&mut Budget::of(7)) {
            Step::Paused => assert!(scheduler.schedule().is_none()),
            Step::Breakpoint(point) => {
                let (duration, cost) = proven(project, scheduler);
                assert_eq!(point.duration, duration);
                if let Some((&(longer, cheaper), rate)) = points.last().zip(rates.last()) {
                    assert!(duration < longer);
                    assert_eq!(cost - cheaper, rate * (longer - duration));
                }
                points.push((duration, cost));
                rates.extend(point.rate.map(N::to_num::<i32>));
            }
            Step::End | Step::Infeasible => break,
        }
    }
    assert!(rates.is_sorted_by(|a, b| a < b));
    let length = length(draft, &scheduler.chain().collect::<Vec<_>>());
    assert!(points.last().map_or(length > 0, |last| length == last.0));
    points
}

#[test]
fn every_breakpoint_and_every_duration_is_proven() {
    let (mut segments, mut infeasible) = (0, 0);
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let draft = random(&mut rng);
        draft.run(|project, scheduler| {
            let mut pairs: Vec<_> = {
                let points = curve(&draft, project, scheduler);
                infeasible += usize::from(points.is_empty());
                points.windows(2).map(|pair| (pair[0], pair[1])).collect()
            };
            rng.shuffle(&mut pairs);
            for ((longer, cheaper), (shorter, dearer)) in pairs {
                let time = rng.i32(shorter..=longer);
                let cost = cheaper + (dearer - cheaper) / (longer - shorter) * (longer - time);
                let goal = Goal::Duration(number(time));
                while scheduler.seek(goal, &mut Budget::of(7)) == Outcome::Paused {}
                assert_eq!(proven(project, scheduler), (time, cost), "seed {seed}");
                segments += 1;
            }
        });
    }
    assert!(segments > 2000 && infeasible > 50, "{segments} {infeasible}");
}
