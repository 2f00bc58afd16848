//! The forward and backward passes of the critical path method, in exact numbers.

use crate::base::Exact;
use crate::model::project::{Link, Moment, Project};

/// Rounds of [`Passes::relax`]. One is enough, unless lengthening an activity can make another earlier.
const ROUNDS: usize = 64;

/// Why a moment comes no earlier.
#[derive(Clone, Copy)]
pub(crate) enum Cause<'a> {
    /// Its release, or time zero.
    Release,
    Link(&'a Link),
    /// The other end of its activity.
    Duration,
}

/// The earliest time of each moment, by [`Project::index_of`].
pub(crate) struct Earliest<'a> {
    pub(crate) times: Vec<Exact>,
    pub(crate) causes: Vec<Cause<'a>>,
    /// The last finish.
    pub(crate) end: Exact,
}

pub(crate) struct Passes<'a> {
    project: &'a Project,
    /// The links written in each activity's row.
    rows: Vec<&'a [Link]>,
}

impl<'a> Passes<'a> {
    pub(crate) fn new(project: &'a Project) -> Self {
        let row = |link: &Link| link.to.activity().or(link.from.activity());
        let mut rows = vec![&[][..]; project.activities.len()];
        for links in project.links.chunk_by(|a, b| row(a) == row(b)) {
            rows[row(&links[0]).unwrap_or(0) as usize] = links;
        }
        Self { project, rows }
    }

    /// The links to an activity's start or finish.
    pub(crate) fn links_into(&self, activity: usize) -> impl Iterator<Item = &'a Link> {
        self.rows[activity].iter().filter(|link| link.to.activity().is_some())
    }

    /// The link from an arrow to its head.
    pub(crate) fn links_to_events(&self, activity: usize) -> impl Iterator<Item = &'a Link> {
        self.rows[activity].iter().filter(|link| link.to.activity().is_none())
    }

    /// The earliest times with these durations.
    pub(crate) fn earliest(&self, durations: &[Exact]) -> Earliest<'a> {
        self.forward(|activity, _| [(); 2].map(|()| durations[activity].clone()))
    }

    /// The earliest times at any cost. That is not always with all at their shortest:
    /// an activity whose finish is held back starts the sooner, the longer it is.
    pub(crate) fn soonest(&self) -> Earliest<'a> {
        self.forward(|index, _| {
            let activity = &self.project.activities[index];
            [activity.shortest(), activity.normal()].map(|point| point.duration.clone())
        })
    }

    /// `range` gives an activity's least and greatest duration, knowing when it can start.
    fn forward(&self, mut range: impl FnMut(usize, &Exact) -> [Exact; 2]) -> Earliest<'a> {
        let project = self.project;
        let mut pass = Earliest {
            times: vec![Exact::ZERO; project.moments()],
            causes: vec![Cause::Release; project.moments()],
            end: Exact::ZERO,
        };
        let follow = |pass: &mut Earliest<'a>, link: &'a Link| {
            let time = &pass.times[project.index_of(link.from)] + &link.lag;
            pass.delay(project.index_of(link.to), time, Cause::Link(link));
        };
        for &activity in &project.order {
            let (index, [start, finish]) = (activity as usize, project.ends_of(activity));
            if let Some(release) = &project.activities[index].release {
                pass.times[start] = release.value.clone();
            }
            self.links_into(index).for_each(|link| follow(&mut pass, link));
            let [least, greatest] = range(index, &pass.times[start]);
            pass.delay(start, &pass.times[finish] - greatest, Cause::Duration);
            let done = &pass.times[start] + least;
            if done > pass.times[finish] || matches!(pass.causes[finish], Cause::Release) {
                (pass.times[finish], pass.causes[finish]) = (done, Cause::Duration);
            }
            self.links_to_events(index).for_each(|link| follow(&mut pass, link));
            if pass.times[finish] > pass.end {
                pass.end = pass.times[finish].clone();
            }
        }
        pass
    }

    /// The latest times with these durations that keep every deadline and end by `end`.
    pub(crate) fn latest(&self, durations: &[Exact], end: &Exact) -> Vec<Exact> {
        self.backward(durations, end, |_, _| {})
    }

    /// `allowed` is told how late each activity may finish, if its start need not move.
    fn backward(
        &self,
        durations: &[Exact],
        end: &Exact,
        mut allowed: impl FnMut(usize, &Exact),
    ) -> Vec<Exact> {
        let project = self.project;
        let mut times = vec![end.clone(); project.moments()];
        let hasten = |times: &mut [Exact], moment: usize, time: Exact| {
            if time < times[moment] {
                times[moment] = time;
            }
        };
        let follow = |times: &mut [Exact], link: &Link| {
            let time = &times[project.index_of(link.to)] - &link.lag;
            hasten(times, project.index_of(link.from), time);
        };
        for &activity in project.order.iter().rev() {
            let (index, [start, finish]) = (activity as usize, project.ends_of(activity));
            self.links_to_events(index).for_each(|link| follow(&mut times, link));
            if let Some(deadline) = &project.activities[index].deadline {
                hasten(&mut times, finish, deadline.value.clone());
            }
            allowed(index, &times[finish]);
            let time = &times[finish] - &durations[index];
            hasten(&mut times, start, time);
            times[finish] = &times[start] + &durations[index];
            self.links_into(index).for_each(|link| follow(&mut times, link));
        }
        times
    }

    /// Gives back every cut that is not needed to keep the deadlines and to end by `end`.
    /// In a cheapest schedule, only a cut that costs nothing can be such.
    pub(crate) fn relax(&self, durations: &mut [Exact], end: Option<&Exact>) {
        let activities = &self.project.activities;
        if !self.project.has_free_cuts() {
            return;
        }
        let end = end.cloned().unwrap_or_else(|| {
            let normal = activities.iter().map(|it| it.normal().duration.clone());
            let releases =
                activities.iter().filter_map(|it| Some(it.release.as_ref()?.value.clone()));
            let lags = self.project.links.iter().map(|link| link.lag.abs());
            normal.chain(releases).chain(lags).sum()
        });
        let mut allowed = vec![Exact::ZERO; activities.len()];
        for _ in 0..ROUNDS {
            self.backward(durations, &end, |index, time| allowed[index] = time.clone());
            let mut changed = false;
            self.forward(|index, start| {
                let room =
                    (&allowed[index] - start).min(activities[index].normal().duration.clone());
                if room > durations[index] {
                    (durations[index], changed) = (room, true);
                }
                [(); 2].map(|()| durations[index].clone())
            });
            if !changed {
                break;
            }
        }
    }
}

impl<'a> Earliest<'a> {
    fn delay(&mut self, moment: usize, time: Exact, cause: Cause<'a>) {
        if time > self.times[moment] {
            (self.times[moment], self.causes[moment]) = (time, cause);
        }
    }
}

impl Project {
    /// The indices of an activity's start and finish.
    pub(crate) fn ends_of(&self, activity: u32) -> [usize; 2] {
        [Moment::Start(activity), Moment::Finish(activity)].map(|moment| self.index_of(moment))
    }
}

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
}
