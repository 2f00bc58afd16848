//! What the dual's branches are called in the terms of §4.

use npl_core::fixed::types::I128F0;
use npl_core::network::{BranchId, Edge};
use npl_core::paper;

use super::step::{Limit, Term};
use crate::base::Exact;
use crate::model::project::{Activity, Link, Moment};
use crate::solve::project::dual::Dual;
use crate::solve::project::explain::shown;

type Passage = paper::Passage<I128F0>;

/// What a branch stands for.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    /// From the activity's start to its finish, at one of its points; and whether it is the first such.
    Point(&'a Activity, bool),
    /// From its finish back to its start.
    Longest(&'a Activity),
    Link(&'a Link),
    Release(&'a Activity),
    Deadline(&'a Activity),
    End(&'a Activity),
}

pub(super) struct Terms<'a> {
    dual: &'a Dual<'a>,
    meanings: Vec<Option<Meaning<'a>>>,
    /// With many sources, the branch that each stands for.
    releases: Vec<u32>,
}

impl<'a> Terms<'a> {
    pub(super) fn of(dual: &'a Dual<'a>) -> Self {
        let branches = &dual.graph.branches;
        let mut meanings = vec![None; branches.len()];
        let mut name = |rule: Option<u32>, meaning| {
            rule.into_iter().for_each(|branch| meanings[branch as usize] = Some(meaning));
        };
        for (index, (activity, ties)) in dual.project.activities.iter().zip(&dual.ties).enumerate()
        {
            for (position, branch) in dual.branches_of(index).enumerate() {
                let [from, to] = branches.ends[branch as usize];
                let point = Meaning::Point(activity, position == 0);
                name(Some(branch), if from < to { point } else { Meaning::Longest(activity) });
            }
            name(ties.release, Meaning::Release(activity));
            name(ties.deadline, Meaning::Deadline(activity));
            name(ties.end, Meaning::End(activity));
        }
        for (link, &rule) in dual.project.links.iter().zip(&dual.links) {
            name(rule, Meaning::Link(link));
        }
        let has_many =
            dual.graph.sources.ends.iter().all(|ends| ends[0] as usize != dual.beginning());
        let releases =
            dual.ties.iter().filter_map(|ties| ties.release.filter(|_| has_many)).collect();
        Self { dual, meanings, releases }
    }

    /// What is passed, and how much later its head is than its tail when it is tight.
    fn read(&self, passage: Passage) -> Option<(Meaning<'a>, Exact)> {
        let branch = match passage.edge {
            Edge::Branch(BranchId(branch)) => branch,
            Edge::Source(source) => *self.releases.get(source.0 as usize)?,
            Edge::Sink(_) => return None,
        };
        let time = -self.dual.graph.branches.cost.number(branch as usize);
        Some((self.meanings[branch as usize]?, time))
    }

    fn name(&self, meaning: Meaning<'_>) -> String {
        match meaning {
            Meaning::Point(activity, _) | Meaning::Longest(activity) => activity.name.clone(),
            Meaning::Link(link) => {
                let [from, to] = [link.from, link.to].map(|it| self.dual.project.name_of(it));
                match (link.from, link.to) {
                    (Moment::Event(_), _) => to.to_owned(),
                    (_, Moment::Event(_)) => from.to_owned(),
                    _ => format!("{from} {} {to}", link.kind()),
                }
            }
            Meaning::Release(activity) => format!("the release of {}", activity.name),
            Meaning::Deadline(activity) => format!("the deadline of {}", activity.name),
            Meaning::End(activity) => format!("the finish of {}", activity.name),
        }
    }

    /// A passage as a term of λ. A rule that takes no time is none.
    pub(super) fn term(&self, passage: Passage) -> Option<Term> {
        let (meaning, time) = self.read(passage)?;
        let (symbol, points_back) = match meaning {
            Meaning::Point(it, _) if time == it.normal().duration => {
                (format!("D({})", it.name), false)
            }
            Meaning::Point(it, _) if time == it.shortest().duration => {
                (format!("d({})", it.name), false)
            }
            Meaning::Point(it, _) => (format!("y({})", it.name), false),
            Meaning::Longest(it) => (format!("D({})", it.name), true),
            Meaning::Deadline(it) => (format!("deadline({})", it.name), true),
            Meaning::Release(it) if !time.is_zero() => (format!("release({})", it.name), false),
            Meaning::Link(_) if !time.is_zero() => (format!("lag({})", self.name(meaning)), false),
            _ => return None,
        };
        Some(Term {
            symbol,
            is_added: passage.forward != points_back,
            time: if points_back { -time } else { time },
        })
    }

    /// §4.1.3: what it means that λ has fallen until this passage has no slack.
    pub(super) fn time_limit(&self, passage: Passage) -> Option<Limit> {
        let (meaning, time) = self.read(passage)?;
        let name = self.name(meaning);
        let (rule, reason) = match (meaning, passage.forward) {
            (Meaning::Point(_, false), true) => {
                ("θ2", format!("{name} is down to {}", shown(&time)))
            }
            (Meaning::Point(..), false) | (Meaning::Longest(_), _) => {
                ("θ3", format!("{name} is back up to {}", shown(&time.abs())))
            }
            (Meaning::Link(link), _) if !ties_an_arrow(link) => {
                ("θ1", format!("the link {name} has no slack left"))
            }
            _ => ("θ1", format!("{name} has no slack left")),
        };
        Some(Limit { rule, reason })
    }

    /// §4.2.2: what it means that μ has risen until this passage has no room.
    pub(super) fn flow_limit(&self, passage: Passage) -> Option<Limit> {
        let (meaning, _) = self.read(passage)?;
        let name = self.name(meaning);
        let (rule, reason) = match (meaning, passage.forward) {
            (Meaning::Point(..), true) => ("θ2", format!("f({name}) rises to its rate")),
            (Meaning::Point(_, false), false) => ("θ3", format!("f({name}) falls to its rate")),
            // An arrow's own branch carries the same flow, and says so.
            (Meaning::Link(link), _) if ties_an_arrow(link) => return None,
            _ => ("θ1", format!("f({name}) falls to 0")),
        };
        Some(Limit { rule, reason })
    }
}

/// Whether a link only ties an end of an arrow to its event.
fn ties_an_arrow(link: &Link) -> bool {
    matches!((link.from, link.to), (Moment::Event(_), _) | (_, Moment::Event(_)))
}
