//! A project's schedule and totals from the answers of its general program.

use super::passes::Passes;
use super::{Project, Schedule, ScheduledActivity, ScheduledLink};
use crate::answer::Point;
use crate::exact::Exact;
use crate::network::Stretch;
use crate::program::Plan;

impl Project {
    /// How long it takes with nothing shortened, if that meets the deadlines.
    pub(crate) fn normal_end(&self) -> Option<Exact> {
        let durations: Vec<_> =
            self.activities.iter().map(|activity| activity.normal().duration.clone()).collect();
        let earliest = Passes::new(self).earliest(&durations);
        let finishes = earliest.times.iter().skip(1).step_by(2);
        let mut deadlines = self.activities.iter().map(|activity| &activity.deadline).zip(finishes);
        deadlines
            .all(|(deadline, finish)| deadline.as_ref().is_none_or(|it| *finish <= it.value))
            .then_some(earliest.end)
    }

    /// Gives the points of a curve their totals, and marks the least unless it lies between two.
    pub(crate) fn add_totals(&self, curve: &mut [Point]) {
        let best = self.best_duration(curve);
        for point in curve.iter_mut().filter(|_| self.axes().has_total) {
            point.total = Some(self.total(&point.objective, &point.at));
            point.best = best.as_ref() == Some(&point.at);
        }
    }

    /// The shortest duration of least total cost, or the longest of the curve if time has no price.
    pub(crate) fn best_duration(&self, curve: &[Point]) -> Option<Exact> {
        let at_due = self.due.as_ref().and_then(|due| {
            let point = curve.iter().rfind(|point| point.at < due.date)?;
            let cost = &point.objective + point.slope.as_ref()? * (&due.date - &point.at);
            Some((cost, &due.date))
        });
        let places = curve.iter().map(|point| (point.objective.clone(), &point.at)).chain(at_due);
        let best = places.min_by_key(|(cost, duration)| (self.total(cost, duration), *duration));
        let best = best.filter(|_| self.axes().has_total).map(|(_, duration)| duration);
        best.or(curve.last().map(|point| &point.at)).cloned()
    }

    /// The earliest schedule with the durations of `timed`, which ends by `end`, and the prices of `priced`.
    ///
    /// The variables begin with the moments. The rules end with two for each
    /// activity, of which the second keeps it within the project, and then the links.
    pub(crate) fn schedule_from(
        &self,
        timed: &Plan,
        end: &Exact,
        priced: &Plan,
        [below, above]: [Option<Stretch>; 2],
    ) -> Schedule<'_> {
        let (passes, count) = (Passes::new(self), self.activities.len());
        let moments = timed.variables.chunks_exact(2).take(count);
        let mut durations: Vec<_> = moments.map(|ends| &ends[1].value - &ends[0].value).collect();
        passes.relax(&mut durations, Some(end));
        let earliest = passes.earliest(&durations);
        let latest = passes.latest(&durations, &earliest.end);
        let (rules, links) =
            priced.constraints.split_at(priced.constraints.len() - self.links.len());
        let rules = &rules[rules.len() - 2 * count..];
        let scheduled = |(index, duration): (usize, Exact)| {
            let (activity, [start, finish]) = (&self.activities[index], self.ends_of(index as u32));
            ScheduledActivity {
                name: &activity.name,
                cost: activity.cost_at(&duration),
                duration,
                normal_duration: &activity.normal().duration,
                normal_cost: &activity.normal().cost,
                start: earliest.times[start].clone(),
                finish: earliest.times[finish].clone(),
                float: &latest[start] - &earliest.times[start],
                critical: latest[start] <= earliest.times[start],
                release_price: priced.variables[start].price.clone(),
                deadline_price: -&priced.variables[finish].price,
                end_price: rules[2 * index + 1].price.clone(),
            }
        };
        let activities: Vec<_> = durations.into_iter().enumerate().map(scheduled).collect();
        let links = self.links.iter().zip(links).map(|(link, line)| ScheduledLink {
            ends: [link.from, link.to].map(|moment| Some(moment.activity()? as usize)),
            from: self.name_of(link.from),
            to: self.name_of(link.to),
            kind: link.kind(),
            lag: &link.lag,
            price: line.price.clone(),
        });
        let objective = activities.iter().map(|activity| activity.cost.clone()).sum();
        let [overhead, penalty] = self.time_costs(&earliest.end);
        Schedule {
            total: self.total(&objective, &earliest.end),
            at: earliest.end,
            objective,
            overhead,
            penalty,
            is_best: false,
            price: activities.iter().map(|activity| activity.end_price.clone()).sum(),
            below,
            above,
            activities,
            links: links.collect(),
        }
    }
}
