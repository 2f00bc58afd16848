//! Proves a schedule from the model's own numbers, with no solver code.

use crate::base::Exact;
use crate::model::project::{Moment, Project};
use crate::solve::project::Schedule;

/// The earliest times for these durations, if they keep every deadline and end by `end`.
/// Times are pushed later until all links hold, in no particular order.
fn fit(
    project: &Project,
    durations: &[Exact],
    late: Option<(usize, Exact)>,
    end: &Exact,
) -> Option<Vec<Exact>> {
    let mut times = vec![Exact::ZERO; project.moments()];
    let mut rules = Vec::new();
    for link in &project.links {
        rules.push((project.index_of(link.from), project.index_of(link.to), link.lag.clone()));
    }
    for (index, (activity, duration)) in project.activities.iter().zip(durations).enumerate() {
        times[2 * index] = activity.release.as_ref().map_or(Exact::ZERO, |it| it.value.clone());
        rules.push((2 * index, 2 * index + 1, duration.clone()));
        rules.push((2 * index + 1, 2 * index, -duration));
    }
    late.into_iter().for_each(|(activity, start)| times[2 * activity] = start);
    let mut moved = true;
    while std::mem::take(&mut moved) {
        for (from, to, lag) in &rules {
            if &times[*from] + lag > times[*to] {
                (times[*to], moved) = (&times[*from] + lag, true);
            }
        }
    }
    let in_time = project.activities.iter().enumerate().all(|(index, activity)| {
        let finish = &times[2 * index + 1];
        finish <= end && activity.deadline.as_ref().is_none_or(|it| *finish <= it.value)
    });
    in_time.then_some(times)
}

/// Checks the times, the floats, that no cut is needless, and that the prices bound the cost from below.
pub(super) fn prove(project: &Project, schedule: &Schedule<'_>) {
    let durations: Vec<Exact> = schedule.activities.iter().map(|it| it.duration.clone()).collect();
    let times = fit(project, &durations, None, &schedule.at).expect("the durations fit");
    let little = Exact::ONE.checked_div(&1000.into()).unwrap();
    for (index, it) in schedule.activities.iter().enumerate() {
        let activity = &project.activities[index];
        assert_eq!([&it.start, &it.finish], [&times[2 * index], &times[2 * index + 1]]);
        assert!(activity.shortest().duration <= it.duration && it.duration <= *it.normal_duration);
        if durations.len() > 20 {
            continue;
        }
        let slips = |by: Exact| {
            fit(project, &durations, Some((index, &it.start + by)), &schedule.at).is_some()
        };
        assert!(slips(it.float.clone()) && !slips(&it.float + &little), "the float of {}", it.name);
        let mut longer = durations.clone();
        longer[index] += &little;
        let is_needed = it.duration == *it.normal_duration
            || fit(project, &longer, None, &schedule.at).is_none();
        assert!(is_needed, "{} is shortened for nothing", it.name);
    }
    assert_eq!(lower_bound(project, schedule), schedule.objective);
}

/// What any schedule that ends in time must cost, by weak duality.
fn lower_bound(project: &Project, schedule: &Schedule<'_>) -> Exact {
    let (mut bound, mut gains) = (Exact::ZERO, vec![Exact::ZERO; project.moments()]);
    let mut rule = |from: Option<Moment>, to: Option<Moment>, time: &Exact, price: &Exact| {
        assert!(!price.is_negative());
        bound += &(time * price);
        from.into_iter().for_each(|it| gains[project.index_of(it)] -= price);
        to.into_iter().for_each(|it| gains[project.index_of(it)] += price);
    };
    for (link, priced) in project.links.iter().zip(&schedule.links) {
        rule(Some(link.from), Some(link.to), &link.lag, &priced.price);
    }
    for (index, (activity, it)) in (0..).zip(project.activities.iter().zip(&schedule.activities)) {
        let (start, finish) = (Some(Moment::Start(index)), Some(Moment::Finish(index)));
        let release = activity.release.as_ref().map_or(Exact::ZERO, |it| it.value.clone());
        rule(None, start, &release, &it.release_price);
        rule(finish, None, &-&schedule.at, &it.end_price);
        match &activity.deadline {
            Some(deadline) => rule(finish, None, &-&deadline.value, &it.deadline_price),
            None => assert!(it.deadline_price.is_zero()),
        }
    }
    let (ends, events) = gains.split_at(2 * project.activities.len());
    assert!(events.iter().all(Exact::is_zero));
    for (activity, ends) in project.activities.iter().zip(ends.chunks(2)) {
        assert_eq!(ends[0], -&ends[1]);
        let points = activity.points.iter();
        bound += &points.map(|point| &point.cost + &ends[0] * &point.duration).min().unwrap();
    }
    let ended = schedule.activities.iter().map(|it| it.end_price.clone());
    assert_eq!(schedule.price, ended.sum());
    bound
}
