//! Proves a project's schedule, and its curve.

use super::checker::{Checker, Refutation, Sum, require, require_count};
use super::curve::{meets, probes};
use super::saved::Record;
use super::times::{ClaimedActivity, ClaimedSchedule};
use super::{Findings, NOT_SHORT};
use crate::base::Exact;
use crate::model::project::Project;
use crate::solve::project::{Schedule, ScheduledActivity};
use crate::solve::{At, Point, Query, Watcher};

/// A project's schedule.
#[derive(Clone)]
pub(super) struct ScheduleClaim {
    at: Exact,
    objective: Exact,
    /// In the order of [`FIGURES`].
    figures: Vec<Exact>,
    activities: Vec<ClaimedActivity>,
    link_prices: Vec<Exact>,
}

const FIGURES: [&str; 4] = ["total", "overhead", "penalty", "price"];

impl ScheduleClaim {
    pub(super) fn of(schedule: &Schedule<'_>) -> Self {
        let activity = |it: ScheduledActivity<'_>| ClaimedActivity {
            start: it.start,
            duration: it.duration,
            finish: it.finish,
            cost: it.cost,
            prices: [it.release_price, it.deadline_price, it.end_price],
        };
        let Schedule { at, objective, total, overhead, penalty, price, .. } = schedule;
        Self {
            at: at.clone(),
            objective: objective.clone(),
            figures: [total, overhead, penalty, price].map(Exact::clone).into(),
            activities: schedule.activities.iter().cloned().map(activity).collect(),
            link_prices: schedule.links.iter().map(|link| link.price.clone()).collect(),
        }
    }

    pub(super) fn read(project: &Project, result: &Record<'_>) -> Result<Self, Refutation> {
        let mut activities = Vec::new();
        let rows = result.rows("activities", project.activities.len())?;
        for (saved, activity) in rows.zip(&project.activities) {
            saved.is_named("name", &activity.name)?;
            let [release, deadline, end] =
                ["release_price", "deadline_price", "end_price"].map(|key| saved.number(key));
            activities.push(ClaimedActivity {
                start: saved.number("start")?,
                duration: saved.number("duration")?,
                finish: saved.number("finish")?,
                cost: saved.number("cost")?,
                prices: [release?, deadline?, end?],
            });
        }
        Ok(Self {
            at: result.number("at")?,
            objective: result.number("objective")?,
            figures: FIGURES.iter().map(|key| result.number(key)).collect::<Result<_, _>>()?,
            activities,
            link_prices: result
                .list("links")?
                .map(|it| it.number("price"))
                .collect::<Result<_, _>>()?,
        })
    }
}

/// `optimal` is what the result says of itself; if not, it gives the nearest schedule there is.
pub(super) fn prove_plan(
    project: &Project,
    claim: ScheduleClaim,
    query: &Query,
    optimal: bool,
    checker: &Checker,
) -> Findings {
    let ScheduleClaim { at, objective, figures, activities, link_prices } = claim;
    require_count("activities", activities.len(), project.activities.len())?;
    require_count("links", link_prices.len(), project.links.len())?;
    let times = ClaimedSchedule::new(project, checker, at.clone(), activities, link_prices);
    let price = times.prove(&objective)?;
    let [overhead, penalty] = time_costs(project, &at);
    let found =
        [total(project, &objective, &at), overhead.into(), penalty.into(), price.clone().into()];
    for ((key, stated), found) in FIGURES.iter().zip(&figures).zip(&found) {
        checker.agrees(&format!("`{key}`"), stated, found)?;
    }
    let shortest = || {
        require(times.is_shortest(), || format!("a duration below {at} is possible"))
            .map(|()| "No schedule is shorter.".to_owned())
    };
    let cheapest = || {
        require(checker.same(&price, &Exact::ZERO), || {
            "by the prices, more time would cost less".to_owned()
        })
    };
    // What the last unit of time costs, and what the next would.
    let best = |[last, next]: [Exact; 2]| {
        let balanced = !checker.exceeds(&price, &next)
            && (!checker.exceeds(&last, &price) || times.is_shortest());
        require(balanced, || {
            format!("by the prices a unit of time is worth {price}, but it costs {next}")
        })
    };
    let place = query.place(&["duration", "budget", "price"])?;
    let falls_short = match place {
        Some(("duration", At::Value(asked))) => checker.exceeds(&at, asked),
        Some(("budget", At::Value(budget))) => checker.exceeds(&objective, budget),
        _ => false,
    };
    require(optimal || falls_short, || NOT_SHORT.to_owned())?;
    let answer = match place {
        None => best(prices_of_time(project, &at))
            .map(|()| Some("No other duration has a lower total.".to_owned()))?,
        Some(("price", At::Value(given))) => best([given.clone(), given.clone()])
            .map(|()| Some(format!("No other duration is better at {given} a unit of time.")))?,
        Some((_, At::Min)) => Some(shortest()?),
        Some(("duration", At::Value(asked))) if checker.same(asked, &at) => None,
        Some(("duration", At::Value(asked))) if *asked < at => {
            require(!optimal, || format!("a duration of {asked} was asked for, not {at}"))?;
            Some(shortest()?)
        }
        Some(("budget", At::Value(budget))) if optimal => {
            require(!checker.exceeds(&objective, budget), || {
                format!("the schedule costs more than the budget of {budget}")
            })?;
            let spent = checker.same(&objective, budget) && !times.is_shortest();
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
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    let (first, last) = (&points[0], &points[points.len() - 1]);
    for probe in probes(points) {
        let query = Query::new().at("duration", probe[0].clone());
        let schedule = checker.witness(project.solve(&query, watcher)?)?;
        let ScheduleClaim { at, activities, link_prices, .. } = ScheduleClaim::of(&schedule);
        let times = ClaimedSchedule::new(project, checker, at, activities, link_prices);
        let is_cheapest = checker.same(&times.prove(&schedule.objective)?, &Exact::ZERO);
        let covers =
            checker.same(&schedule.at, &probe[0]) || (schedule.at < probe[0] && is_cheapest);
        require(covers, || format!("no schedule was found to take {}", probe[0]))?;
        meets(checker, &probe, &schedule.objective)?;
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
            checker.agrees("`total`", claimed, &total(project, &point.objective, &point.at))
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
