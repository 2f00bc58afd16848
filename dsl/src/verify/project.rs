//! Proves a project's saved schedule, and its curve.

use super::curve::{meets, probes};
use super::judge::{Judge, Refutation, Sum, require};
use super::saved::Record;
use super::times::{Timed, Times};
use super::{Findings, NOT_SHORT};
use crate::base::Exact;
use crate::model::project::Project;
use crate::solve::project::ScheduledActivity;
use crate::solve::{At, Point, Query, Watcher};

/// `optimal` is what the result says of itself; if not, it gives the nearest schedule there is.
pub(super) fn prove_plan(
    project: &Project,
    result: &Record<'_>,
    query: &Query,
    optimal: bool,
    judge: &Judge,
) -> Findings {
    let (at, objective) = (result.number("at")?, result.number("objective")?);
    let times = read_schedule(project, result, judge)?;
    let price = times.prove(&objective)?;
    let [overhead, penalty] = time_costs(project, &at);
    let figures = [
        ("total", total(project, &objective, &at)),
        ("overhead", overhead.into()),
        ("penalty", penalty.into()),
        ("price", price.clone().into()),
    ];
    for (key, found) in figures {
        judge.agrees(&format!("`{key}`"), &result.number(key)?, &found)?;
    }
    for (saved, cost) in result.list("activities")?.zip(times.costs()) {
        let what = format!("the cost of `{}`", saved.text("name")?);
        judge.agrees(&what, &saved.number("cost")?, &cost.into())?;
    }
    let shortest = || {
        require(times.is_shortest(), || format!("a duration below {at} is possible"))
            .map(|()| "No schedule is shorter.".to_owned())
    };
    let cheapest = || {
        require(judge.same(&price, &Exact::ZERO), || {
            "by the prices, more time would cost less".to_owned()
        })
    };
    // What the last unit of time costs, and what the next would.
    let best = |[last, next]: [Exact; 2]| {
        let balanced =
            !judge.exceeds(&price, &next) && (!judge.exceeds(&last, &price) || times.is_shortest());
        require(balanced, || {
            format!("by the prices a unit of time is worth {price}, but it costs {next}")
        })
    };
    let place = query.place(&["duration", "budget", "price"])?;
    let falls_short = match place {
        Some(("duration", At::Value(asked))) => judge.exceeds(&at, asked),
        Some(("budget", At::Value(budget))) => judge.exceeds(&objective, budget),
        _ => false,
    };
    require(optimal || falls_short, || NOT_SHORT.to_owned())?;
    let answer = match place {
        None => best(prices_of_time(project, &at))
            .map(|()| Some("No other duration has a lower total.".to_owned()))?,
        Some(("price", At::Value(given))) => best([given.clone(), given.clone()])
            .map(|()| Some(format!("No other duration is better at {given} a unit of time.")))?,
        Some((_, At::Min)) => Some(shortest()?),
        Some(("duration", At::Value(asked))) if judge.same(asked, &at) => None,
        Some(("duration", At::Value(asked))) if *asked < at => {
            require(!optimal, || format!("a duration of {asked} was asked for, not {at}"))?;
            Some(shortest()?)
        }
        Some(("budget", At::Value(budget))) if optimal => {
            require(!judge.exceeds(&objective, budget), || {
                format!("the schedule costs more than the budget of {budget}")
            })?;
            let spent = judge.same(&objective, budget) && !times.is_shortest();
            if spent {
                price.is_positive().then(|| "The budget pays for no shorter one.".to_owned())
            } else {
                Some(shortest()?)
            }
        }
        Some(_) => cheapest().map(|()| Some("More time would save nothing.".to_owned()))?,
    };
    let proven = format!(
        "The schedule keeps every link and limit, and none ends by {at} for less than its {objective}."
    );
    Ok([proven].into_iter().chain(answer).collect())
}

fn read_schedule<'a>(
    project: &'a Project,
    result: &Record<'_>,
    judge: &'a Judge,
) -> Result<Times<'a>, Refutation> {
    let mut activities = Vec::new();
    for (saved, activity) in
        result.rows("activities", project.activities.len())?.zip(&project.activities)
    {
        saved.is_named("name", &activity.name)?;
        let prices = [
            saved.number("release_price")?,
            saved.number("deadline_price")?,
            saved.number("end_price")?,
        ];
        activities.push(Timed {
            start: saved.number("start")?,
            duration: saved.number("duration")?,
            finish: saved.number("finish")?,
            prices,
        });
    }
    let links = result
        .rows("links", project.links.len())?
        .map(|link| link.number("price"))
        .collect::<Result<_, _>>()?;
    Ok(Times::new(project, judge, result.number("at")?, activities, links))
}

/// The overhead and the penalty of ending at `at`.
fn time_costs(project: &Project, at: &Exact) -> [Exact; 2] {
    let late = project.due.iter().filter(|due| *at > due.date);
    [
        project.overhead.iter().map(|rate| rate * at).sum(),
        late.map(|due| &due.penalty * (at - &due.date)).sum(),
    ]
}

fn total(project: &Project, objective: &Exact, at: &Exact) -> Sum {
    Sum::of(time_costs(project, at).iter().chain([objective]))
}

/// The overhead and penalty of a unit of time just before `at`, and just after.
fn prices_of_time(project: &Project, at: &Exact) -> [Exact; 2] {
    [Exact::gt, Exact::ge].map(|is_late| {
        let penalty =
            project.due.iter().filter(|due| is_late(at, &due.date)).map(|due| &due.penalty);
        project.overhead.iter().chain(penalty).cloned().sum()
    })
}

pub(super) fn prove_curve(
    project: &Project,
    points: &[Point],
    whole: bool,
    judge: &Judge,
    watcher: Watcher<'_>,
) -> Findings {
    let (first, last) = (&points[0], &points[points.len() - 1]);
    for probe in probes(points) {
        let query = Query {
            at: vec![("duration".to_owned(), At::Value(probe[0].clone()))],
            ..Query::default()
        };
        let solution = project.solve(&query, watcher)?;
        let schedule = judge.witness(solution.outcome, solution.schedule)?;
        let timed = |it: ScheduledActivity<'_>| Timed {
            start: it.start,
            duration: it.duration,
            finish: it.finish,
            prices: [it.release_price, it.deadline_price, it.end_price],
        };
        let (activities, links) = (
            schedule.activities.into_iter().map(timed),
            schedule.links.into_iter().map(|link| link.price),
        );
        let times =
            Times::new(project, judge, schedule.at.clone(), activities.collect(), links.collect());
        let is_cheapest = judge.same(&times.prove(&schedule.objective)?, &Exact::ZERO);
        let covers = judge.same(&schedule.at, &probe[0]) || (schedule.at < probe[0] && is_cheapest);
        require(covers, || format!("no schedule was found to take {}", probe[0]))?;
        meets(judge, &probe, &schedule.objective)?;
        require(
            !whole || probe[0] != first.at || (schedule.at == first.at && times.is_shortest()),
            || format!("a duration below {} is possible", first.at),
        )?;
        require(probe[0] != last.at || is_cheapest, || {
            format!("a duration above {} may cost less", last.at)
        })?;
    }
    for point in points {
        point.total.iter().try_for_each(|claimed| {
            judge.agrees("`total`", claimed, &total(project, &point.objective, &point.at))
        })?;
    }
    require(first.slope_before.is_none() && last.slope.is_none(), || {
        "a project's curve has two ends".to_owned()
    })?;
    Ok(whole
        .then(|| {
            format!(
                "No schedule is shorter than {}, and none longer than {} is cheaper.",
                first.at, last.at
            )
        })
        .into_iter()
        .collect())
}
