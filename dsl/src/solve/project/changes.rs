//! Which activities are shortened along a segment of the curve, and which are lengthened again.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use npl_core::network::{BranchId, Edge, Fill};

use super::dual::{Dual, edge};
use crate::base::Exact;
use crate::model::project::Project;
use crate::solve::engine::Run;
use crate::solve::{Change, Event};

/// A segment on which more activities move is told by how it differs from the one before.
const LISTED: usize = 16;

/// The activities whose durations change, ascending, each with how the new compares with the old.
pub(crate) type Moves = Vec<(usize, Ordering)>;

pub(crate) fn compare(old: &[Exact], new: &[Exact]) -> Moves {
    let moves = new.iter().zip(old).map(|(new, old)| new.cmp(old));
    moves.enumerate().filter(|(_, way)| way.is_ne()).collect()
}

/// Follows paid cuts without a pass over the activities.
///
/// A duration is pinned to a time-cost point unless the flow through the activity is
/// exactly the rate of some stretch. Only such *loose* activities can move at the next step.
pub(crate) struct DurationTracker {
    fills: Vec<Fill>,
    loose: BTreeSet<usize>,
    /// In units of the price scale: each duration, and the one below which cuts are paid for.
    durations: Vec<[i128; 2]>,
}

impl DurationTracker {
    pub(super) fn new(dual: &Dual<'_>, run: &Run<'_>) -> Self {
        let fill = |branch| match run.whole_flow(edge(branch)) {
            0 => Fill::Empty,
            _ if run.slack(edge(branch)).0 => Fill::Partial,
            _ => Fill::Full,
        };
        let activities = dual.project.activities.iter().enumerate();
        let durations = activities.map(|(index, activity)| {
            let free = &activity.points[activity.last_free()].duration;
            let whole =
                free.checked_div(&run.scales.price.unit).and_then(|it| it.round().to_i128());
            let free = whole.unwrap_or(i128::MAX);
            [dual.gap(run, index).map_or(free, |gap| gap.min(free)), free]
        });
        let mut tracker = Self {
            fills: (0..dual.graph.branches.len() as u32).map(fill).collect(),
            loose: BTreeSet::new(),
            durations: durations.collect(),
        };
        (0..tracker.durations.len()).for_each(|activity| tracker.review(dual, activity));
        tracker
    }

    /// What the last step's prices did. Its flows then decide what is loose for the next.
    pub(super) fn follow(&mut self, dual: &Dual<'_>, run: &Run<'_>) -> Moves {
        let mut moves = Moves::new();
        for &activity in &self.loose {
            let [old, free] = &mut self.durations[activity];
            let new = dual.gap(run, activity).map_or(*free, |gap| gap.min(*free));
            moves.extend((new != *old).then_some((activity, new.cmp(old))));
            *old = new;
        }
        for change in &run.changes {
            if let Edge::Branch(BranchId(branch)) = change.edge {
                self.fills[branch as usize] = change.now;
                dual.owner(branch).into_iter().for_each(|activity| self.review(dual, activity));
            }
        }
        moves
    }

    fn review(&mut self, dual: &Dual<'_>, activity: usize) {
        let has =
            |fill| dual.branches_of(activity).any(|branch| self.fills[branch as usize] == fill);
        if has(Fill::Full) && !has(Fill::Partial) {
            self.loose.insert(activity);
        } else {
            self.loose.remove(&activity);
        }
    }
}

/// A segment's moves in words, lengthened activities first. `before` is the next longer segment's.
pub(crate) fn describe(project: &Project, moves: &Moves, before: &Moves) -> Vec<Change> {
    let way_in = |moves: &Moves, activity: usize| {
        let found = moves.binary_search_by_key(&activity, |&(activity, _)| activity);
        found.map_or(Ordering::Equal, |at| moves[at].1)
    };
    let is_new = |&(activity, way): &(usize, Ordering)| way_in(before, activity) != way;
    let mut told: Moves = moves.iter().copied().filter(is_new).collect();
    let unchanged = moves.len() - told.len();
    let stopped = before.iter().filter(|(activity, _)| way_in(moves, *activity).is_eq());
    told.extend(stopped.map(|&(activity, _)| (activity, Ordering::Equal)));
    let is_whole = moves.len() <= LISTED || told.len() + 1 >= moves.len();
    if is_whole {
        told.clone_from(moves);
    }
    told.sort_by_key(|&(_, way)| (way.is_eq(), way.is_lt()));
    let change = |name, (word, phrase)| Change { name, event: Event { word, phrase } };
    let named = told.into_iter().map(|(activity, way)| {
        let event = match way {
            Ordering::Less => ("shortened", "is shortened"),
            Ordering::Greater => ("lengthened", "is lengthened again"),
            Ordering::Equal => ("held", "stops moving"),
        };
        change(project.activities[activity].name.clone(), event)
    });
    let others = || change(format!("{unchanged} others"), ("unchanged", "move as in the next row"));
    named.chain((!is_whole).then(others)).collect()
}
