//! An answer, which stays in the library's form until a part of it is asked for.

use std::sync::Arc;

use npl::Datum;
use npl_dsl::program::Map;
use npl_dsl::{Curve, Diagnostic, Model, Outcome, Plan, Proof, Query, Severity, Solution, Sources};
use pyo3::prelude::*;

use crate::value::{exact, fraction, object};

type Planned<'m> = Solution<Plan<'m>>;

self_cell::self_cell! {
    /// A plan, with the model that it borrows its names from.
    pub(crate) struct Solved {
        owner: Arc<Model>,
        #[covariant]
        dependent: Planned,
    }
}

pub(crate) enum Held {
    Plan(Solved),
    Curve(Arc<Model>, Curve),
    Map(Arc<Model>, Map),
    Verdict(Result<Proof, Diagnostic>),
    Diagnostics(Vec<Diagnostic>),
}

/// A branch's position, those of its two nodes, and its flow.
type Flow<'py> = (usize, usize, usize, Bound<'py, PyAny>);

/// Its diagnostics are already in the package's words.
#[pyclass(frozen, module = "npl._native")]
pub(crate) struct Answer {
    pub(crate) held: Held,
    pub(crate) query: Query,
    pub(crate) sources: Sources,
}

impl Answer {
    pub(crate) fn of_diagnostics(diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        Self { held: Held::Diagnostics(diagnostics), query: Query::new(), sources: sources.clone() }
    }

    fn presented(&self) -> npl::Answer<'_> {
        match &self.held {
            Held::Plan(plan) => npl::Answer::Plan(plan.borrow_owner(), plan.borrow_dependent()),
            Held::Curve(model, curve) => npl::Answer::Curve(model, curve),
            Held::Map(model, map) => npl::Answer::Map(model, map),
            Held::Verdict(verdict) => npl::Answer::Verdict(verdict),
            Held::Diagnostics(all) => npl::Answer::Diagnostics(all, &self.sources),
        }
    }
}

#[pymethods]
impl Answer {
    fn names(&self) -> Vec<String> {
        self.presented().names()
    }

    /// `None` also if there is no such field.
    fn field<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        object(py, py.detach(|| self.presented().field(name)).into())
    }

    fn rows<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        object(py, py.detach(|| self.presented().rows()).into_iter().map(Datum::List).collect())
    }

    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| self.presented().text())
    }

    fn svg(&self, py: Python<'_>) -> Option<String> {
        py.detach(|| self.presented().svg())
    }

    /// Its errors or its warnings, as an answer of their own; `None` if it has none.
    fn findings(&self, of_errors: bool) -> Option<Self> {
        let told = |it: &Outcome| it.notes.iter().chain(&it.reason).cloned().collect();
        let mut found: Vec<Diagnostic> = match &self.held {
            Held::Plan(plan) => told(&plan.borrow_dependent().outcome),
            Held::Curve(_, curve) => told(&curve.outcome),
            Held::Map(_, map) => told(&map.outcome),
            Held::Verdict(verdict) => verdict.as_ref().err().into_iter().cloned().collect(),
            Held::Diagnostics(all) => all.clone(),
        };
        found.retain(|it| {
            it.severity == if of_errors { Severity::Error } else { Severity::Warning }
        });
        (!found.is_empty()).then(|| Self::of_diagnostics(found, &self.sources))
    }

    /// A curve's optimum at a place; `None` off the curve.
    fn objective_at<'py>(&self, at: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Held::Curve(_, curve) = &self.held else { return Ok(None) };
        curve.objective_at(&exact(at)?).map(|value| fraction(at.py(), &value)).transpose()
    }

    /// The branches in use; `None` unless this has a network's plan.
    fn flows<'py>(&self, py: Python<'py>) -> PyResult<Option<Vec<Flow<'py>>>> {
        let Held::Plan(solved) = &self.held else { return Ok(None) };
        let Some(Plan::Network(plan)) = &solved.borrow_dependent().plan else { return Ok(None) };
        let flows = plan.branches_in_use().map(|(position, branch)| {
            Ok((position, branch.ends[0], branch.ends[1], fraction(py, &branch.flow)?))
        });
        flows.collect::<PyResult<_>>().map(Some)
    }
}
