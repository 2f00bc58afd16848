//! Proves a schedule optimal by its prices, which form a flow from the project's start to its end (§4).

use super::checker::{Bounded, Checker, Refutation, Sum, reaches, refuted, require};
use crate::base::{Exact, Span};
use crate::model::project::{Activity, Moment, Project, TimeCost};

/// An activity in a claimed schedule.
#[derive(Clone)]
pub(super) struct ClaimedActivity {
    pub(super) start: Exact,
    pub(super) duration: Exact,
    pub(super) finish: Exact,
    pub(super) cost: Exact,
    /// Of its release, its deadline, and finishing by the end.
    pub(super) prices: [Exact; 3],
}

/// `to` comes at least `lag` after `from`.
struct Precedence {
    ends: [usize; 2],
    lag: Exact,
    price: Exact,
    what: String,
    span: Span,
}

/// A project with a claimed schedule. The origin of time and the end follow its moments.
pub(super) struct ClaimedSchedule<'a> {
    project: &'a Project,
    checker: &'a Checker,
    activities: Vec<ClaimedActivity>,
    times: Vec<Exact>,
    precedences: Vec<Precedence>,
}

impl<'a> ClaimedSchedule<'a> {
    /// An event is taken to be as early as the activities that lead to it allow.
    pub(super) fn new(
        project: &'a Project,
        checker: &'a Checker,
        end: Exact,
        activities: Vec<ClaimedActivity>,
        link_prices: Vec<Exact>,
    ) -> Self {
        let (origin, last) = (project.moments(), project.moments() + 1);
        let mut times = vec![Exact::ZERO; last];
        times.push(end);
        let mut precedences = Vec::new();
        for (index, (timed, activity)) in activities.iter().zip(&project.activities).enumerate() {
            let [start, finish] = [Moment::Start, Moment::Finish]
                .map(|moment| project.index_of(moment(index as u32)));
            (times[start], times[finish]) = (timed.start.clone(), timed.finish.clone());
            let (name, span, [release, deadline, ending]) =
                (&activity.name, activity.span, timed.prices.clone());
            let earliest =
                activity.release.as_ref().map(|release| release.value.clone()).unwrap_or_default();
            precedences.push(Precedence {
                ends: [origin, start],
                lag: earliest,
                price: release,
                what: format!("from its release to the start of `{name}`"),
                span,
            });
            precedences.push(Precedence {
                ends: [finish, last],
                lag: Exact::ZERO,
                price: ending,
                what: format!("from the finish of `{name}` to the end"),
                span,
            });
            let what = format!("from the finish of `{name}` to its deadline");
            precedences.extend(activity.deadline.as_ref().map(|latest| Precedence {
                ends: [finish, origin],
                lag: -&latest.value,
                price: deadline,
                what,
                span,
            }));
        }
        for (link, price) in project.links.iter().zip(link_prices) {
            let ends = [link.from, link.to].map(|moment| project.index_of(moment));
            if matches!(link.to, Moment::Event(_)) {
                times[ends[1]] = (&times[ends[0]] + &link.lag).max(times[ends[1]].clone());
            }
            let what = format!(
                "on the link from `{}` to `{}`",
                project.name_of(link.from),
                project.name_of(link.to)
            );
            precedences.push(Precedence {
                ends,
                lag: link.lag.clone(),
                price,
                what,
                span: link.span,
            });
        }
        Self { project, checker, activities, times, precedences }
    }

    fn slack(&self, precedence: &Precedence) -> Sum {
        Sum::of([
            self.times[precedence.ends[1]].clone(),
            -&self.times[precedence.ends[0]],
            -&precedence.lag,
        ])
    }

    /// Checks that the schedule keeps every rule, costs `objective`, and is the cheapest to end when it does.
    /// Gives the price of time that proves it: a slope of the curve, negated.
    pub(super) fn prove(&self, objective: &Exact) -> Result<Exact, Refutation> {
        let mut inflow = vec![Sum::default(); self.times.len()];
        for precedence in &self.precedences {
            let slack =
                Bounded { value: &self.slack(precedence), lower: Some(&Exact::ZERO), upper: None };
            let kept = self.checker.feasible(&slack).and_then(|()| {
                self.checker.complementary(&slack, &precedence.price.clone().into())
            });
            kept.map_err(|fault| {
                refuted(
                    format!("the spare time {} {fault}", precedence.what),
                    Some(precedence.span),
                )
            })?;
            inflow[precedence.ends[0]].add(&-&precedence.price);
            inflow[precedence.ends[1]].add(&precedence.price);
        }
        for (index, (timed, activity)) in
            self.activities.iter().zip(&self.project.activities).enumerate()
        {
            let [enters, leaves] = [2 * index, 2 * index + 1].map(|moment| &inflow[moment]);
            self.prove_activity(timed, activity, enters, leaves).map_err(|fault| {
                refuted(format!("`{}`: {fault}", activity.name), Some(activity.span))
            })?;
        }
        for (name, inflow) in self.project.events.iter().zip(&inflow[2 * self.activities.len()..]) {
            require(self.checker.equal(inflow, &Exact::ZERO), || {
                format!("the prices do not balance at the event `{name}`")
            })?;
        }
        let mut costs = Sum::default();
        for (timed, activity) in self.activities.iter().zip(&self.project.activities) {
            let cost = direct_cost(activity, &timed.duration);
            costs.add(&cost);
            if cost != timed.cost {
                self.checker.agrees(
                    &format!("the cost of `{}`", activity.name),
                    &timed.cost,
                    &cost.into(),
                )?;
            }
        }
        self.checker.agrees("`objective`", objective, &costs)?;
        let latest =
            self.activities.iter().map(|timed| timed.finish.clone()).max().unwrap_or_default();
        self.checker.agrees("`at`", &self.times[self.times.len() - 1], &latest.into())?;
        Ok(inflow.pop().unwrap_or_default().value)
    }

    /// The price that passes through an activity must lie between the rates on either side of its duration.
    fn prove_activity(
        &self,
        timed: &ClaimedActivity,
        activity: &Activity,
        enters: &Sum,
        leaves: &Sum,
    ) -> Result<(), String> {
        let (checker, duration, price) = (self.checker, &timed.duration, &enters.value);
        if !checker.equal(&Sum::of([&timed.start, duration]), &timed.finish) {
            return Err(format!(
                "it cannot start at {}, take {duration} and finish at {}",
                timed.start, timed.finish
            ));
        }
        let bounded = Bounded {
            value: &duration.clone().into(),
            lower: Some(&activity.shortest().duration),
            upper: Some(&activity.normal().duration),
        };
        checker.feasible(&bounded).map_err(|fault| format!("its duration {fault}"))?;
        if !checker.equal(leaves, &-price) {
            return Err(format!("a price of {price} enters it, and {} leaves", -&leaves.value));
        }
        for pair in activity.points.windows(2) {
            let rate = rate(&pair[0], &pair[1]);
            if checker.exceeds(duration, &pair[1].duration) && checker.above(enters, &rate) {
                return Err(format!(
                    "its time is worth {price} a unit, and more can be cut for {rate}"
                ));
            }
            if checker.exceeds(&pair[0].duration, duration) && checker.below(enters, &rate) {
                return Err(format!("its time is worth {price} a unit, and it was cut for {rate}"));
            }
        }
        Ok(())
    }

    /// Whether a chain with no spare time, of activities that cannot give way, leads from the origin to the end.
    pub(super) fn is_shortest(&self) -> bool {
        let tight = self
            .precedences
            .iter()
            .filter(|precedence| self.checker.equal(&self.slack(precedence), &Exact::ZERO));
        let mut steps: Vec<_> =
            tight.map(|precedence| (precedence.ends[0], precedence.ends[1])).collect();
        for (index, (timed, activity)) in
            self.activities.iter().zip(&self.project.activities).enumerate()
        {
            let (start, finish) = (2 * index, 2 * index + 1);
            steps.extend(
                self.checker
                    .same(&timed.duration, &activity.shortest().duration)
                    .then_some((start, finish)),
            );
            steps.extend(
                self.checker
                    .same(&timed.duration, &activity.normal().duration)
                    .then_some((finish, start)),
            );
        }
        self.activities.is_empty() || reaches(steps, self.times.len() - 2, self.times.len() - 1)
    }
}

pub(super) fn rate(longer: &TimeCost, shorter: &TimeCost) -> Exact {
    (&shorter.cost - &longer.cost)
        .checked_div(&(&longer.duration - &shorter.duration))
        .unwrap_or_default()
}

/// The cost is convex, so it is the greatest of its straight lines.
fn direct_cost(activity: &Activity, duration: &Exact) -> Exact {
    let lines = activity
        .points
        .windows(2)
        .map(|pair| &pair[0].cost + rate(&pair[0], &pair[1]) * (&pair[0].duration - duration));
    lines.max().unwrap_or_else(|| activity.normal().cost.clone())
}
