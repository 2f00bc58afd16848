//! What a trace tells, in the model's names and the paper's symbols.

use super::ThetaMatrix;
use crate::base::Exact;
use crate::solve::Method;

/// How a trace goes about its work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setup {
    /// One of the paper's network methods.
    pub method: Method,
    /// Whether npl chose it, because none was asked for.
    pub is_chosen: bool,
    /// Whether each plan is the cheapest for its total flow, and not only for its sources' outputs.
    pub keeps_to_curve: bool,
    /// Whether mins or negative costs call for a first plan that the paper does not have.
    pub is_prepared: bool,
    /// The name of the paper's source 0.
    pub origin: String,
    /// The name of its sink n.
    pub destination: String,
}

/// What a [`Step`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Nothing: this is the first plan.
    Start,
    /// The flow μ rises by θ.
    Send,
    /// The price λ rises by θ.
    Raise,
    /// Nothing, since any amount can be sent along its path.
    Ray,
    /// Nothing, since no more can be sent.
    End,
}

impl Action {
    /// Its stable name, such as `send`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Send => "send",
            Self::Raise => "raise",
            Self::Ray => "ray",
            Self::End => "end",
        }
    }
}

/// One search and what follows from it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// From 1; the start is 0.
    pub number: u64,
    /// What it does.
    pub action: Action,
    /// The total flow after it, μ.
    pub at: Exact,
    /// The cost after it.
    pub objective: Exact,
    /// λ after it. With several sources, the least of their prices.
    pub price: Option<Exact>,
    /// How far μ or λ rose.
    pub theta: Option<Exact>,
    /// Those that the search used or found.
    pub potentials: Vec<Potential>,
    /// What they were found from, by the Θ recursion in a small network.
    pub theta_matrix: Option<ThetaMatrix>,
    /// The path `ξ`, or one for each source that may send.
    pub paths: Vec<Path>,
    /// All that limited θ.
    pub limits: Vec<Limit>,
    /// `ρ` of (3.1.2), for each branch where it is not zero.
    pub rho: Vec<(String, i8)>,
    /// The branches that carry something after it, or did before.
    pub plan: Vec<Flow>,
    /// Each source after it.
    pub sources: Vec<Margin>,
    /// Each sink after it.
    pub sinks: Vec<Margin>,
}

/// A node's `u`, or a column's `v`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Potential {
    /// The node.
    pub node: String,
    /// Such as `u(Well)`.
    pub symbol: String,
    /// `None` for ∞.
    pub value: Option<Exact>,
    /// The value as a sum of `±d`, where the search gives one. A long one ends in another potential.
    pub sum: Option<String>,
    /// Its label, if it is in the labelled set I.
    pub label: Option<Label>,
}

/// The label `(±i, h)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// Whether the sign is `+`, and `i`. The source has neither.
    pub via: Option<(bool, String)>,
    /// `None` for ∞.
    pub amount: Option<Exact>,
}

/// A path from a source to the sink.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Path {
    /// What its amount is called: `θ`, `h`, or `θ(Well)`.
    pub symbol: String,
    /// What is sent along it; `None` along a ray.
    pub amount: Option<Exact>,
    /// The cost of each unit.
    pub price: Exact,
    /// In order.
    pub hops: Vec<Hop>,
}

/// A branch of a [`Path`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hop {
    /// Where the path is before it.
    pub from: String,
    /// Where the path is after it.
    pub to: String,
    /// Whether `ξ` is 1, and not -1.
    pub forward: bool,
}

/// An inequality: a sum of θ's is at most a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limit {
    /// Their symbols.
    pub thetas: Vec<String>,
    /// The greatest sum.
    pub value: Exact,
    /// What that value is, such as `c(A,B) − x(A,B)`.
    pub reason: String,
    /// Which of the paper's limits it is, such as `θ1` or `(6.2)`.
    pub rule: Option<&'static str>,
    /// Whether the step went as far as this.
    pub binds: bool,
}

/// A branch in the plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flow {
    /// Its position among the model's branches; the ways back of two-way branches follow them.
    pub branch: usize,
    /// Such as `x(A,B)`.
    pub symbol: String,
    /// Its `from`.
    pub from: String,
    /// Its `to`.
    pub to: String,
    /// What it carries after the step.
    pub flow: Exact,
    /// What the step added.
    pub change: Exact,
}

/// A source or a sink in the plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Margin {
    /// Its node.
    pub node: String,
    /// What it gives or takes.
    pub flow: Exact,
    /// Its remaining supply or demand; `None` if unlimited.
    pub left: Option<Exact>,
}

impl Path {
    /// Its nodes, with an arrow for the direction of each branch: `0 → A → B ← C → n`.
    #[must_use]
    pub fn route(&self) -> String {
        let start = self.hops.first().map(|hop| hop.from.clone());
        self.hops.iter().fold(start.unwrap_or_default(), |text, hop| {
            text + if hop.forward { " → " } else { " ← " } + &hop.to
        })
    }
}
