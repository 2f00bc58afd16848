//! A tournament tree: the greatest of many scores, at a cost that follows the number that changed.

/// The scores that one node compares. Sixteen fill two cache lines, and are compared without branches.
const FANOUT: usize = 16;

/// The score of an index that does not take part.
pub(super) const ABSENT: f64 = f64::NEG_INFINITY;

#[derive(Default)]
struct Level {
    groups: Vec<[f64; FANOUT]>,
    /// The groups whose greatest score is not yet in the level above.
    stale: Vec<u32>,
    is_stale: Vec<bool>,
}

impl Level {
    #[inline]
    fn set(&mut self, index: usize, score: f64) {
        let group = index / FANOUT;
        self.groups[group][index % FANOUT] = score;
        if !std::mem::replace(&mut self.is_stale[group], true) {
            self.stale.push(group as u32);
        }
    }
}

/// The leaves come first, and the last level is one group.
#[derive(Default)]
pub(super) struct Tournament(Vec<Level>);

fn greatest(scores: &[f64; FANOUT]) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    let half: [f64; 8] = std::array::from_fn(|at| larger(scores[at], scores[at + 8]));
    let quarter: [f64; 4] = std::array::from_fn(|at| larger(half[at], half[at + 4]));
    larger(larger(quarter[0], quarter[2]), larger(quarter[1], quarter[3]))
}

impl Tournament {
    /// Every index below `length` is absent.
    pub(super) fn new(mut length: usize) -> Self {
        let mut levels = Vec::new();
        while levels.is_empty() || length > 1 {
            length = length.div_ceil(FANOUT).max(1);
            let groups = vec![[ABSENT; FANOUT]; length];
            levels.push(Level { groups, stale: Vec::new(), is_stale: vec![false; length] });
        }
        Self(levels)
    }

    /// The score must not be NaN.
    #[inline]
    pub(super) fn set(&mut self, index: usize, score: f64) {
        let leaves = &mut self.0[0];
        if leaves.groups[index / FANOUT][index % FANOUT] != score {
            leaves.set(index, score);
        }
    }

    pub(super) fn contains(&self, index: usize) -> bool {
        self.0[0].groups[index / FANOUT][index % FANOUT] != ABSENT
    }

    /// Brings the tree up to date, and gives the greatest score.
    fn replay(&mut self) -> f64 {
        for height in 1..self.0.len() {
            let (below, above) = self.0.split_at_mut(height);
            let below = &mut below[height - 1];
            for group in below.stale.drain(..) {
                below.is_stale[group as usize] = false;
                above[0].set(group as usize, greatest(&below.groups[group as usize]));
            }
        }
        self.0.last().map_or(ABSENT, |top| greatest(&top.groups[0]))
    }

    /// The least index whose score passes a test that every greater score passes too.
    fn descend(&self, passes: impl Fn(f64) -> bool) -> Option<usize> {
        self.0.iter().rev().try_fold(0, |group, level| {
            Some(FANOUT * group + level.groups[group].iter().position(|&score| passes(score))?)
        })
    }

    /// The index with the greatest score, and that score.
    pub(super) fn best(&mut self) -> Option<(usize, f64)> {
        let best = self.replay();
        Some((self.descend(|score| score >= best && score != ABSENT)?, best))
    }

    /// The least index that takes part.
    pub(super) fn first(&mut self) -> Option<usize> {
        self.replay();
        self.descend(|score| score != ABSENT)
    }

    /// The indices whose scores are at least `floor`, which is finite.
    pub(super) fn at_least(&mut self, floor: f64) -> Vec<usize> {
        self.replay();
        self.0.iter().rev().fold(vec![0], |groups, level| {
            let members = groups.iter().flat_map(|group| FANOUT * group..FANOUT * (group + 1));
            members.filter(|index| level.groups[index / FANOUT][index % FANOUT] >= floor).collect()
        })
    }
}
