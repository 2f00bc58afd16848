//! What a trace tells, in the model's names and the symbols of §4.

use crate::base::Exact;
use crate::solve::theta_matrix::ThetaMatrix;

/// What a [`Step`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Nothing: this is the first schedule of §4.1.1.
    Start,
    /// The flow μ rises by θ along a critical path.
    Send,
    /// The duration λ falls by θ, and so do the times of the unlabelled nodes.
    Shorten,
    /// Nothing, since its path can take any flow: no duration is shorter.
    Shortest,
}

impl Action {
    /// Its stable name, such as `send`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Send => "send",
            Self::Shorten => "shorten",
            Self::Shortest => "shortest",
        }
    }
}

/// One search and what follows from it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// From 1; the start is 0.
    pub number: u64,
    /// What it does.
    pub action: Action,
    /// The duration after it, λ.
    pub at: Exact,
    /// The direct cost after it.
    pub objective: Exact,
    /// The cost of a unit of time after it, μ.
    pub price: Exact,
    /// How far μ rose or λ fell.
    pub theta: Option<Exact>,
    /// The critical path `ξ`. Its times add up to λ.
    pub path: Vec<Term>,
    /// With many sources, each starting activity that has a θ of its own.
    pub starts: Vec<Start>,
    /// By Kelley and Fulkerson's method, the labelled nodes in their order.
    pub labels: Vec<NodeLabel>,
    /// By the other methods, what the times of a small project were found from.
    pub theta_matrix: Option<ThetaMatrix>,
    /// All that kept θ from being greater.
    pub limits: Vec<Limit>,
    /// The activities after it. In a large project, those that carry flow or are shortened.
    pub activities: Vec<ActivityState<'a>>,
}

/// A starting activity, as a source of §6.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Start {
    /// Its start.
    pub node: String,
    /// What it sends.
    pub theta: Exact,
    /// Its critical path.
    pub path: Vec<Term>,
}

/// The label `(±i, h)` of a start, a finish or an event.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeLabel {
    /// What is labelled.
    pub node: String,
    /// The label.
    pub label: crate::solve::network::trace::Label,
}

/// A part of a critical path.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Term {
    /// Such as `D(Base)`, `d(Walls)` or `lag(Walls SS Wiring)`.
    pub symbol: String,
    /// Whether it is added, and not subtracted.
    pub is_added: bool,
    /// Its value.
    pub time: Exact,
}

/// Something that θ reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limit {
    /// `θ1`, `θ2` or `θ3`, of §4.1.3 where λ falls and of §4.2.2 where μ rises.
    pub rule: &'static str,
    /// What happens there.
    pub reason: String,
}

/// An activity `(i, j)`. Its `i` and `j` are its start and finish, or an arrow's events.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ActivityState<'a> {
    /// Its name.
    pub name: &'a str,
    /// `t_i` and `t_j`.
    pub times: [Exact; 2],
    /// Its duration, `y`.
    pub duration: Exact,
    /// The flow through it, `f`.
    pub flow: Exact,
    /// `g` and `h`: how far `f` is below its first rate, and above its last. The rate is 0 if it cannot be shortened.
    pub margins: [Exact; 2],
    /// Where λ falls: `δ_i` and `δ_j`, which are 0 in the labelled set and 1 outside it.
    pub deltas: Option<[bool; 2]>,
    /// Where λ falls: `σ`, how much shorter it gets with each unit.
    pub sigma: Option<Exact>,
}
