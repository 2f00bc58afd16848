//! What is asked of a model, and the means to follow and stop the work.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use npl_core::Budget;

use crate::base::{Control, Diagnostic, Exact, closest, fold, listed, text, usage};
use crate::model::network::Network;
use crate::model::program::Parameter;

/// A place on a curve. Any exact number converts to one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum At {
    /// This value.
    Value(Exact),
    /// The least possible.
    Min,
    /// The greatest possible.
    Max,
}

impl<T: Into<Exact>> From<T> for At {
    fn from(value: T) -> Self {
        Self::Value(value.into())
    }
}

/// How to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fast engine.
    #[default]
    Auto,
    /// Labelling (§3.1); Kelley and Fulkerson's method for a project (§4.1).
    FordFulkerson,
    /// The Θ-matrix (§3.2, §4.2).
    Iri,
    /// One set of potentials for all sources (§6).
    ManySources,
    /// The general primal-dual method (§1).
    PrimalDual,
    /// Double parametrization (§2).
    Double,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::FordFulkerson,
        Self::Iri,
        Self::ManySources,
        Self::PrimalDual,
        Self::Double,
    ];

    /// Whether it solves the general program, whatever the model's kind.
    pub(crate) fn is_general(self) -> bool {
        matches!(self, Self::PrimalDual | Self::Double)
    }

    /// Its stable name, such as `ford-fulkerson`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::FordFulkerson => "ford-fulkerson",
            Self::Iri => "iri",
            Self::ManySources => "many-sources",
            Self::PrimalDual => "primal-dual",
            Self::Double => "double",
        }
    }
}

/// A question to a model, and the means to follow and stop the work on it.
///
/// The empty query asks for a network's plan that meets every demand, a project's schedule of
/// least total cost, or a program's optimum at the start of its parameters' ranges.
#[derive(Clone, Default)]
#[must_use]
pub struct Query {
    pub(crate) at: Vec<(String, At)>,
    pub(crate) supply: Vec<(String, Exact)>,
    pub(crate) vary: Option<Parameter>,
    /// For a map, the parameters after the first.
    pub(crate) vary_too: Vec<Parameter>,
    pub(crate) show: Vec<String>,
    pub(crate) method: Method,
    pub(crate) exact: bool,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) observer: Option<Arc<Observer>>,
}

type Observer = dyn Fn(Option<f64>) -> ControlFlow<()> + Send + Sync;

impl fmt::Debug for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { at, supply, vary, method, exact, .. } = self;
        write!(
            f,
            "Query {{ at: {at:?}, supply: {supply:?}, vary: {vary:?}, method: {method:?}, exact: {exact}, .. }}"
        )
    }
}

impl Query {
    /// The empty query.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes a network's `flow`, a project's `duration`, the `price` or `budget` of either, or a
    /// parameter of a program.
    pub fn at(mut self, name: &str, place: impl Into<At>) -> Self {
        self.at.push((name.to_owned(), place.into()));
        self
    }

    /// Has a source of a network give exactly so much.
    pub fn supply(mut self, node: &str, output: impl Into<Exact>) -> Self {
        self.supply.push((node.to_owned(), output.into()));
        self
    }

    /// Draws the curve against a `let`, or against a program's `cost:VARIABLE` or `rhs:CONSTRAINT`.
    ///
    /// Several make a [map](crate::Model::map), which also takes a network's `supply:NODE` and `price:NODE`.
    pub fn vary(self, name: &str, from: impl Into<Exact>, to: impl Into<Exact>) -> Self {
        self.vary_open(name, Some(from.into()), Some(to.into()))
    }

    /// As [`vary`](Self::vary), where an end that is `None` is open.
    pub fn vary_open(mut self, name: &str, from: Option<Exact>, to: Option<Exact>) -> Self {
        let parameter = Parameter { name: name.to_owned(), from, to };
        match self.vary {
            None => self.vary = Some(parameter),
            Some(_) => self.vary_too.push(parameter),
        }
        self
    }

    pub(crate) fn varied(&self) -> impl Iterator<Item = &Parameter> {
        self.vary.iter().chain(&self.vary_too)
    }

    /// Whether a map's parameters decide a network's total flow, so that demands are only limits: they
    /// hold a source's price, or the output of every source.
    pub(crate) fn leaves_flow_free(&self, network: &Network) -> bool {
        let of_sources = || self.varied().filter_map(|it| it.name.split_once(':'));
        let is_given = |ends: &[u32; 2]| {
            of_sources().any(|(_, node)| fold(node) == fold(&network.node_name(ends[1])))
        };
        of_sources().any(|(kind, _)| fold(kind) == "price")
            || network.graph.sources.ends.iter().all(is_given)
    }

    /// Adds a part of the plan to each point of a curve: a variable, a `let` of variables, the flow of a
    /// branch, a source or a sink, a node's stock, or an activity's duration. It takes one solve a point.
    pub fn show(mut self, name: &str) -> Self {
        self.show.push(name.to_owned());
        self
    }

    /// Solves by this method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether a program's answer is worked out in exact fractions however long that takes, and not only when it is cheap.
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Stops each call after so long, with [`Status::Stopped`](crate::Status::Stopped) and what is proven by then.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Calls `observer` many times a second, with the share of the work done if that is known.
    /// If it breaks, the work stops as at a time limit. That is how another thread cancels it.
    pub fn observe(
        self,
        observer: impl Fn(Option<f64>) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// The watcher of one call, whose time runs from now.
    pub(crate) fn watcher(&self) -> impl FnMut(Option<f64>) -> bool {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        move |done| {
            self.observer.as_ref().is_none_or(|observer| observer(done).is_continue())
                && deadline.is_none_or(|deadline| Instant::now() < deadline)
        }
    }

    /// The one `--at`, for a model whose curve has these ways to name a place.
    pub(crate) fn place(
        &self,
        names: &[&'static str],
    ) -> Result<Option<(&'static str, &At)>, Diagnostic> {
        match &self.at[..] {
            [] => Ok(None),
            [(name, at)] => match names.iter().find(|known| known.eq_ignore_ascii_case(name)) {
                Some(known) => Ok(Some((known, at))),
                None => Err(usage(format!("this model has no `{name}` to be at")).suggest(
                    closest(name, names.iter().copied()),
                    text![Control::At, " takes ", listed(names)],
                )),
            },
            _ => Err(usage(text!["one ", Control::At, " fixes the place on this model's curve"])
                .hint("give only one")),
        }
    }

    /// Refuses `--at` and `--supply`, for a curve that has nothing else to fix.
    pub(crate) fn whole_curve(&self) -> Result<(), Diagnostic> {
        if self.at.is_empty() && self.supply.is_empty() {
            return Ok(());
        }
        Err(usage(text![
            "a curve covers every place, and ",
            Control::At,
            " and ",
            Control::Supply,
            " pick one"
        ])
        .hint(text!["use ", Control::Solve, " for the plan there"]))
    }
}

/// Is asked many times a second whether to go on, and told the share of the work done if that is known.
pub(crate) type Watcher<'a> = &'a mut dyn FnMut(Option<f64>) -> bool;

/// The work between two questions to a [`Watcher`]: about a millisecond's.
pub(crate) const SLICE: Budget = Budget::of(200_000);
