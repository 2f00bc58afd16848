//! What is asked of a model, and the means to follow and stop the work.

use npl_core::Budget;

use crate::base::{Diagnostic, Exact, closest, listed};

/// The value in `--at NAME=VALUE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum At {
    /// This value.
    Value(Exact),
    /// The least possible.
    Min,
    /// The greatest possible.
    Max,
}

/// How to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    /// Every method with its name on the command line.
    pub const NAMES: [(&'static str, Self); 6] = [
        ("auto", Self::Auto),
        ("ford-fulkerson", Self::FordFulkerson),
        ("iri", Self::Iri),
        ("many-sources", Self::ManySources),
        ("primal-dual", Self::PrimalDual),
        ("double", Self::Double),
    ];

    /// Whether it solves the general program, whatever the model's kind.
    pub(crate) fn is_general(self) -> bool {
        matches!(self, Self::PrimalDual | Self::Double)
    }

    /// Its name on the command line.
    #[must_use]
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, method)| *method == self).map_or("", |(name, _)| name)
    }
}

/// `--vary NAME --from A --to B`. An absent end is open.
#[derive(Clone, Debug)]
pub struct Vary {
    /// A `let`, `cost:COLUMN` or `rhs:ROW`.
    pub name: String,
    /// The least value.
    pub from: Option<Exact>,
    /// The greatest value.
    pub to: Option<Exact>,
}

/// A question to a model.
#[derive(Clone, Debug, Default)]
pub struct Query {
    /// Where on the curve.
    pub at: Vec<(String, At)>,
    /// Sources that give exactly so much.
    pub supply: Vec<(String, Exact)>,
    /// A value to draw the curve against.
    pub vary: Option<Vary>,
    /// How to solve.
    pub method: Method,
}

impl Query {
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
                    format!("`--at` takes {}", listed(names)),
                )),
            },
            _ => {
                Err(usage("one `--at` fixes the place on this model's curve").hint("give only one"))
            }
        }
    }

    /// Refuses `--at` and `--supply`, for a curve that has nothing else to fix.
    pub(crate) fn whole_curve(&self) -> Result<(), Diagnostic> {
        if self.at.is_empty() && self.supply.is_empty() {
            return Ok(());
        }
        Err(usage("a curve covers every place, and `--at` and `--supply` pick one")
            .hint("use `npl solve` for the plan there"))
    }
}

/// The command line asks for something that does not suit the model.
pub(crate) fn usage(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("npl::usage::option", message)
}

/// Is asked many times a second whether to go on, and told the share of the work done if that is known.
pub type Watcher<'a> = &'a mut dyn FnMut(Option<f64>) -> bool;

/// The work between two questions to a [`Watcher`]: about a millisecond's.
pub(crate) const SLICE: Budget = Budget::of(200_000);
