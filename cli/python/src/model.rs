//! Reads models, and puts queries to them.

use std::path::PathBuf;
use std::sync::Arc;

use npl_dsl::network::{read_graph, read_matrix};
use npl_dsl::{Diagnostic, DiagnosticCode, Kind, ModelBuilder, Options, Reading, Saved, Sources};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::answer::{Answer, Held, Solved};
use crate::query::{Named, Query, interruptibly};
use crate::value::{attributes, cell, exact, formula, numbers};
use crate::wording::{raised, reword, worded};

const KINDS: [Kind; 4] = [Kind::Network, Kind::Transport, Kind::Project, Kind::Program];

type Cells<'py> = Vec<Bound<'py, PyAny>>;

#[pyclass(frozen, module = "npl._native")]
pub(crate) struct ReadOptions(Options);

#[pymethods]
impl ReadOptions {
    #[new]
    fn new(
        set: Named<'_>,
        at: Named<'_>,
        columns: Vec<(String, String)>,
        sheet: Option<String>,
        range: Option<String>,
        with_files: Vec<PathBuf>,
        encoding: Option<String>,
    ) -> PyResult<Self> {
        let mut options = Options::default();
        for (name, value) in set {
            options.set.push((name, formula(&value)?));
        }
        for (name, value) in at {
            options.at.push((name, exact(&value)?));
        }
        options.columns = columns;
        options.sheet = sheet;
        options.range = range;
        options.with = with_files;
        options.encoding = encoding;
        Ok(Self(options))
    }
}

#[pyclass(frozen, module = "npl._native")]
pub(crate) struct Model {
    model: Arc<npl_dsl::Model>,
    sources: Sources,
    /// The warnings and notes of reading it.
    diagnostics: Vec<Diagnostic>,
}

impl Model {
    fn of(py: Python<'_>, read: impl FnOnce() -> Reading + Send) -> PyResult<Self> {
        let Reading { model, diagnostics, sources, .. } = py.detach(read);
        let model = model.ok_or_else(|| raised(py, &diagnostics, &sources))?;
        Ok(Self { model: model.into(), sources, diagnostics })
    }

    fn refusal(&self, py: Python<'_>) -> impl FnOnce(Diagnostic) -> PyErr {
        move |error| raised(py, &[error], &self.sources)
    }

    fn ask(
        &self,
        py: Python<'_>,
        query: &Query,
        work: impl FnOnce(&npl_dsl::Query) -> Result<Held, Diagnostic> + Send,
    ) -> PyResult<Answer> {
        let held = interruptibly(py, &query.asked, query.time_limit, work)?;
        let (query, sources) = (query.asked.clone(), self.sources.clone());
        Ok(Answer { held: held.map_err(self.refusal(py))?, query, sources })
    }

    /// A refutation is an answer, and any other failure to prove is an error.
    fn prove(
        &self,
        py: Python<'_>,
        asked: &npl_dsl::Query,
        work: impl FnOnce(&npl_dsl::Query) -> Result<npl_dsl::Proof, Diagnostic> + Send,
    ) -> PyResult<Answer> {
        let query = Query { asked: asked.clone(), time_limit: None };
        self.ask(py, &query, |query| match work(query) {
            Err(error) if error.typed_code() != DiagnosticCode::VerifyRefuted => Err(error),
            verdict => Ok(Held::Verdict(verdict.map_err(|refutation| worded(&refutation)))),
        })
    }
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, options: &ReadOptions) -> PyResult<Self> {
        Self::of(py, || npl_dsl::read_file(path, &options.0))
    }

    #[staticmethod]
    fn parse(py: Python<'_>, name: &str, bytes: &[u8], options: &ReadOptions) -> PyResult<Self> {
        Self::of(py, || npl_dsl::read_from(name, bytes, &options.0))
    }

    /// Each table is its name, its header and its rows.
    #[staticmethod]
    fn of_tables<'py>(
        py: Python<'py>,
        kind: &str,
        lets: Named<'py>,
        statements: Vec<String>,
        tables: Vec<(String, Cells<'py>, Vec<Cells<'py>>)>,
    ) -> PyResult<Self> {
        let known = KINDS.into_iter().find(|known| known.keyword() == kind).ok_or_else(|| {
            let kinds = KINDS.map(Kind::keyword);
            PyValueError::new_err(format!("there is no kind {kind:?}; there are {kinds:?}"))
        })?;
        let mut builder = ModelBuilder::new(known);
        for (name, value) in lets {
            builder = builder.statement(&format!("let {name} = {}", formula(&value)?));
        }
        builder = statements.iter().fold(builder, |builder, line| builder.statement(line));
        let line = |values: &Cells<'py>| values.iter().map(cell).collect::<PyResult<Vec<_>>>();
        for (name, header, rows) in tables {
            let rows = rows.iter().map(line).collect::<PyResult<Vec<_>>>()?;
            builder = builder.table(&name, line(&header)?, rows);
        }
        Self::of(py, || builder.read(&Options::default()))
    }

    /// The edges are given node by node, `degrees` of them for each. `wanted` has the name and the
    /// default of the attribute that is the capacity, and of the one that is the cost.
    #[staticmethod]
    fn of_graph<'py>(
        nodes: Vec<String>,
        demands: &Bound<'py, PyAny>,
        degrees: Vec<usize>,
        heads: &Bound<'py, PyList>,
        data: &Bound<'py, PyList>,
        wanted: [(Bound<'py, PyAny>, Bound<'py, PyAny>); 2],
        is_two_way: bool,
    ) -> PyResult<Self> {
        let (py, mut ends) = (data.py(), Vec::with_capacity(heads.len()));
        let tails = (0..).zip(degrees).flat_map(|(tail, degree)| std::iter::repeat_n(tail, degree));
        for (tail, head) in tails.zip(heads) {
            ends.push([tail, head.extract()?]);
        }
        let (demands, [capacities, costs]) = (numbers(demands)?, attributes(data, &wanted)?);
        Self::of(py, || read_graph(nodes, demands, ends, capacities, costs, is_two_way))
    }

    #[staticmethod]
    fn of_matrix(
        rows: Vec<String>,
        columns: Vec<String>,
        costs: &Bound<'_, PyAny>,
        supplies: &Bound<'_, PyAny>,
        demands: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let py = costs.py();
        let (costs, supplies, demands) = (numbers(costs)?, numbers(supplies)?, numbers(demands)?);
        Self::of(py, || read_matrix([rows, columns], costs, supplies, demands))
    }

    fn kind(&self) -> &'static str {
        self.model.kind().keyword()
    }

    fn title(&self) -> Option<&str> {
        self.model.title()
    }

    fn counts(&self) -> Vec<String> {
        self.model.counts().iter().map(ToString::to_string).collect()
    }

    /// How many rows and columns a transport table has.
    fn shape(&self) -> Option<(usize, usize)> {
        self.model.transport().map(|table| (table.sources().len(), table.destinations().len()))
    }

    /// What a place on its own curve is called.
    fn parameter(&self, py: Python<'_>) -> PyResult<String> {
        Ok(self.model.axes(&npl_dsl::Query::new()).map_err(self.refusal(py))?.parameter)
    }

    fn diagnostics(&self) -> Answer {
        Answer::of_diagnostics(self.diagnostics.iter().map(worded).collect(), &self.sources)
    }

    fn with_let(&self, name: &str, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (py, value) = (value.py(), exact(value)?);
        let model = py.detach(|| self.model.with_let(name, &value)).map_err(self.refusal(py))?;
        let (sources, diagnostics) = (self.sources.clone(), self.diagnostics.clone());
        Ok(Self { model: model.into(), sources, diagnostics })
    }

    fn has_map(&self, query: &Query) -> bool {
        self.model.has_map(&query.asked)
    }

    fn solve(&self, py: Python<'_>, query: &Query) -> PyResult<Answer> {
        self.ask(py, query, |query| {
            let solved = Solved::try_new(Arc::clone(&self.model), |model| {
                let mut solution = model.solve(query)?;
                reword(&mut solution.outcome);
                Ok(solution)
            });
            solved.map(Held::Plan)
        })
    }

    fn curve(&self, py: Python<'_>, query: &Query) -> PyResult<Answer> {
        self.ask(py, query, |query| {
            let mut curve = self.model.curve_with(query)?;
            reword(&mut curve.outcome);
            Ok(Held::Curve(Arc::clone(&self.model), curve))
        })
    }

    fn map(&self, py: Python<'_>, query: &Query) -> PyResult<Answer> {
        self.ask(py, query, |query| {
            let mut map = self.model.map(query)?;
            reword(&mut map.outcome);
            Ok(Held::Map(Arc::clone(&self.model), map))
        })
    }

    fn verify(&self, py: Python<'_>, answer: &Answer) -> PyResult<Answer> {
        let (model, asked) = (&self.model, &answer.query);
        match &answer.held {
            Held::Plan(plan) => {
                self.prove(py, asked, |query| model.verify(query, plan.borrow_dependent()))
            }
            Held::Curve(_, curve) => self
                .prove(py, asked, |query| model.verify_curve(query, &curve.points, &curve.outcome)),
            Held::Map(_, map) => {
                self.prove(py, asked, |query| model.verify_map(query, &map.regions, &map.outcome))
            }
            _ => Err(PyTypeError::new_err("only a plan, a curve or a map can be verified")),
        }
    }

    fn verify_saved(&self, py: Python<'_>, path: PathBuf) -> PyResult<Answer> {
        self.prove(py, &npl_dsl::Query::new(), |query| {
            self.model.verify_saved(query, &Saved::read_file(path)?)
        })
    }
}
