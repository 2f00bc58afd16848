//! Seeded projects with every feature. Each schedule is proven from the model alone.

mod proof;
mod random;

use std::collections::BTreeMap;

use fastrand::Rng;

use self::proof::prove;
use super::Schedule;
use super::passes::Passes;
use super::trace::Action;
use crate::base::Exact;
use crate::model::Body;
use crate::model::project::Project;
use crate::solve::{At, Method, Point, Query, Status};

const METHODS: [Method; 3] = [Method::Auto, Method::FordFulkerson, Method::Iri];

fn read(text: &str) -> Project {
    let reading = crate::read_from("test.npl", text.as_bytes(), &crate::Options::default());
    match reading.model.map(|model| model.body) {
        Some(Body::Project(project)) => project,
        _ => panic!("{text}{:?}", reading.diagnostics),
    }
}

fn by(method: Method) -> Query {
    Query { method, ..Query::default() }
}

/// Empty if a deadline is impossible.
fn curve(project: &Project, method: Method) -> Vec<Point> {
    let mut points = Vec::new();
    let outcome = project.curve(&by(method), &mut |_| true, &mut |point| {
        points.push(point);
        true
    });
    let expected = if points.is_empty() { Status::Infeasible } else { Status::Optimal };
    assert_eq!(outcome.unwrap().status, expected);
    points
}

fn cost_at(points: &[Point], duration: &Exact) -> Exact {
    let left = points.iter().rfind(|point| point.at <= *duration).unwrap();
    &left.objective + left.slope.clone().unwrap_or_default() * (duration - &left.at)
}

fn solve<'a>(project: &'a Project, method: Method, at: Option<(&str, &Exact)>) -> Schedule<'a> {
    let at = at.map(|(name, value)| (name.to_owned(), At::Value(value.clone())));
    let query = Query { at: at.into_iter().collect(), ..by(method) };
    let solution = project.solve(&query, &mut |_| true).unwrap();
    assert_eq!(solution.outcome.status, Status::Optimal);
    let schedule = solution.plan.unwrap();
    prove(project, &schedule);
    schedule
}

/// Calls `test` with each seeded project that has a schedule, and its curve.
fn for_small_projects(seeds: u64, mut test: impl FnMut(&mut Rng, &Project, &[Point])) {
    struct Shown(String);
    impl Drop for Shown {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("{}", self.0);
            }
        }
    }
    let mut segments = 0;
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let text = Shown(random::small(&mut rng));
        let project = read(&text.0);
        let points = curve(&project, Method::Auto);
        if !points.is_empty() {
            segments += points.len() as u64 - 1;
            test(&mut rng, &project, &points);
        }
    }
    assert!(segments > seeds);
}

/// The activities that a point names, each with its word.
fn told(point: &Point) -> BTreeMap<&str, &str> {
    let changes = point.changes.iter().filter(|change| change.event.word != "best");
    changes.map(|change| (change.name.as_str(), change.event.word)).collect()
}

/// The activities that differ between two schedules, each with the word for that.
fn moved<'a>(shorter: &Schedule<'a>, longer: &Schedule<'_>) -> BTreeMap<&'a str, &'static str> {
    let pairs = shorter.activities.iter().zip(&longer.activities);
    let differing = pairs.filter(|(new, old)| new.duration != old.duration);
    differing
        .map(|(new, old)| {
            (new.name, if new.duration < old.duration { "shortened" } else { "lengthened" })
        })
        .collect()
}

#[test]
fn the_three_methods_agree() {
    for_small_projects(300, |_, project, points| {
        assert!(
            points.windows(2).all(|pair| pair[0].at < pair[1].at && pair[0].slope != pair[1].slope)
        );
        for method in [Method::FordFulkerson, Method::Iri] {
            assert_eq!(curve(project, method), points, "{method:?}");
            let mut last = None;
            let outcome = project.trace(&by(method), &mut |_| true, &mut |step| {
                assert_eq!(step.objective, cost_at(points, &step.at));
                let signed = step
                    .path
                    .iter()
                    .map(|it| if it.is_added { it.time.clone() } else { -&it.time });
                assert!(step.path.is_empty() || signed.sum::<Exact>() == step.at);
                assert_eq!(step.theta.is_some(), !step.limits.is_empty());
                last = Some((step.action, step.at));
                true
            });
            assert_eq!(outcome.unwrap().status, Status::Optimal);
            assert_eq!(last, Some((Action::Shortest, points[0].at.clone())));
        }
    });
}

#[test]
fn every_schedule_is_proven_and_on_the_curve() {
    let mut lengthened = 0;
    for_small_projects(250, |rng, project, points| {
        let method = METHODS[rng.usize(..3)];
        let at = |name, value: &Exact| solve(project, method, Some((name, value)));
        let schedules: Vec<_> = points.iter().map(|point| at("duration", &point.at)).collect();
        for (index, (point, schedule)) in points.iter().zip(&schedules).enumerate() {
            assert_eq!((&schedule.at, &schedule.objective), (&point.at, &point.objective));
            let Some(longer) = schedules.get(index + 1) else {
                break;
            };
            assert_eq!(told(point), moved(schedule, longer));
            lengthened += told(point).values().filter(|word| **word == "lengthened").count();
            let third = (&longer.at - &point.at).checked_div(&3.into()).unwrap();
            let inside = at("duration", &(&point.at + &third));
            assert_eq!(inside.objective, cost_at(points, &(&point.at + &third)));
            if inside.objective > longer.objective {
                assert_eq!(at("budget", &inside.objective).at, inside.at);
                assert_eq!(inside.below.map(|it| -it.price), point.slope);
            }
        }
        assert_eq!(Passes::new(project).soonest().end, points[0].at);
    });
    assert!(lengthened > 0);
}

#[test]
fn the_best_duration_is_the_shortest_with_the_least_total() {
    for_small_projects(400, |_, project, points| {
        let (schedule, normal) = (solve(project, Method::Auto, None), &points[points.len() - 1].at);
        if project.least_total().is_none() {
            return assert_eq!(schedule.at, *normal);
        }
        let due = project.due.iter().map(|due| (&due.date).clamp(&points[0].at, normal));
        let places = points.iter().map(|point| &point.at).chain(due);
        let best = places.map(|at| (project.total(&cost_at(points, at), at), at)).min().unwrap();
        assert_eq!((schedule.total, &schedule.at), best);
        assert!(points.iter().all(|point| point.best == (point.at == schedule.at)));
    });
}

#[test]
fn a_large_project_tells_the_same_changes_in_fewer_words() {
    let project = read(&random::without_ties(&mut Rng::with_seed(1), 300));
    let points = curve(&project, Method::Auto);
    let (mut moving, mut abridged) = (BTreeMap::new(), 0);
    let at = |point: &Point| solve(&project, Method::Auto, Some(("duration", &point.at)));
    let schedules: Vec<_> = points.iter().map(at).collect();
    for (point, pair) in points.iter().zip(schedules.windows(2)).rev() {
        if told(point).values().any(|word| *word == "unchanged") {
            abridged += 1;
        } else {
            moving.clear();
        }
        moving.extend(told(point));
        moving.retain(|_, word| matches!(*word, "shortened" | "lengthened"));
        assert_eq!(moving, moved(&pair[0], &pair[1]), "at {}", point.at);
    }
    assert!(abridged > 0);
}
