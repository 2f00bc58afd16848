//! Projects whose answers are worked out by hand, and what is refused.

use npl_core::Budget;
use npl_core::project::check::Flaw;
use npl_core::project::*;

use crate::draft::{Draft, N, job, number, proven};

fn links(pairs: &[(u32, u32)]) -> Vec<Link<N>> {
    let link = |&(first, second): &(u32, u32)| Link::after(ActivityId(first), ActivityId(second));
    pairs.iter().map(link).collect()
}

/// Paths 0-1-2 of 9, and 0-3 and 4-2 of 8. Activity 1 is the cheapest to cut, until both its neighbours are.
fn bridge() -> Draft {
    Draft {
        jobs: vec![
            job(3, &[(2, 3)]),
            job(3, &[(2, 1)]),
            job(3, &[(2, 3)]),
            job(5, &[]),
            job(5, &[]),
        ],
        links: links(&[(0, 1), (1, 2), (0, 3), (4, 2)]),
        events: 0,
    }
}

#[test]
fn an_activity_is_lengthened_again() {
    let seen = bridge().run(|project, scheduler| {
        let mut seen = Vec::new();
        while let Step::Breakpoint(_) = scheduler.step(&mut Budget::unlimited()) {
            let middle = scheduler.schedule().unwrap().duration_of(ActivityId(1));
            seen.push((proven(project, scheduler), middle.to_num()));
        }
        seen
    });
    assert_eq!(seen, [((9, 0), 3), ((8, 1), 2), ((7, 6), 3)]);
}

#[test]
fn each_goal_is_reached() {
    let goals = [
        (Goal::Shortest, Outcome::Reached, (7, 6)),
        (Goal::Normal, Outcome::Reached, (9, 0)),
        (Goal::Price(number(4)), Outcome::Reached, (8, 1)),
        (Goal::Price(number(5)), Outcome::Reached, (7, 6)),
        (Goal::Duration(N::MAX), Outcome::Reached, (9, 0)),
        (Goal::Duration(N::MIN), Outcome::TooShort, (7, 6)),
    ];
    bridge().run(|project, scheduler| {
        for (goal, outcome, place) in goals {
            assert_eq!(scheduler.seek(goal, &mut Budget::unlimited()), outcome);
            assert_eq!(proven(project, scheduler), place, "{goal:?}");
        }
    });
}

#[test]
fn a_project_with_no_activities_takes_no_time() {
    Draft::default().run(|project, scheduler| {
        assert!(matches!(scheduler.step(&mut Budget::unlimited()), Step::Breakpoint(_)));
        assert_eq!(proven(project, scheduler), (0, 0));
        assert_eq!(scheduler.step(&mut Budget::unlimited()), Step::End);
    });
}

#[test]
fn the_checker_refuses_what_is_not_optimal() {
    let (middle, side) = (ActivityId(1), ActivityId(3));
    bridge().run(|project, scheduler| {
        let _ = scheduler.seek(Goal::Duration(number(8)), &mut Budget::unlimited());
        let it = scheduler.schedule().unwrap();
        let judge = |time: &dyn Fn(Moment) -> N, price: &dyn Fn(Rule) -> N| {
            check::optimal(project, number(8), time, price, &mut [N::ZERO; 10])
        };
        let (time, price) = (|moment| it.time(moment), |rule| it.price(rule));
        let moved =
            |which, by| move |moment| time(moment) + number(if moment == which { by } else { 0 });
        let raised = |which| move |rule| price(rule) + number((rule == which).into());
        assert_eq!(judge(&time, &price), Ok(()));
        assert_eq!(
            judge(&moved(Moment::Start(middle), -1), &price),
            Err(Flaw::Broken(Rule::Link(LinkId(0))))
        );
        assert_eq!(
            judge(&moved(Moment::Finish(side), -1), &price),
            Err(Flaw::Broken(Rule::Shortest(side)))
        );
        assert_eq!(
            judge(&time, &raised(Rule::End(middle))),
            Err(Flaw::Mispriced(Rule::End(middle)))
        );
        assert_eq!(
            judge(&time, &raised(Rule::End(side))),
            Err(Flaw::Unbalanced(Moment::Finish(side)))
        );
        assert_eq!(judge(&time, &|_| N::ZERO), Err(Flaw::WrongDuration(middle)));
        assert_eq!(judge(&time, &|rule| price(rule) * 4), Err(Flaw::WrongDuration(ActivityId(0))));
    });
}

#[test]
fn unsound_projects_are_refused() {
    let first = ActivityId(0);
    let cases = [
        (job(3, &[(4, 1)]), 0, ProjectError::NotConvex(first)),
        (job(3, &[(2, 2), (1, 1)]), 0, ProjectError::NotConvex(first)),
        (job(3, &[(-1, 1)]), 0, ProjectError::Negative(first)),
        (job(3, &[]), 2, ProjectError::UnknownMoment(LinkId(0))),
        (job(20_000, &[]), 1, ProjectError::TimeOverflow),
        (job(3, &[(2, 20_000)]), 1, ProjectError::RateOverflow),
        (job(3, &[(2, 1), (1, 2)]), 1, ProjectError::Shortage(Sizes::of(2, 3, 1, 0))),
    ];
    for (faulty, follower, expected) in cases {
        let draft = Draft {
            jobs: vec![faulty, job(2, &[(1, 20_000)])],
            links: links(&[(0, follower)]),
            events: 0,
        };
        const SIZES: Sizes = Sizes::of(2, 2, 1, 0);
        let error = draft.with_project(|project| {
            let mut memory =
                FixedStorage::<N, { SIZES.network.nodes }, { SIZES.network.edges }>::EMPTY;
            project.and_then(|project| Scheduler::new(project, memory.storage())).err()
        });
        assert_eq!(error, Some(expected));
    }
}
