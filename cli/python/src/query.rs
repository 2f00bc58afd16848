//! What is asked of a model, and work on it that leaves the interpreter free and stops on Ctrl-C.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use npl_dsl::{At, Exact, Method};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::value::exact;

/// A look for a signal takes the interpreter's lock, and so waits for any thread that has it.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

pub(crate) type Named<'py> = Vec<(String, Bound<'py, PyAny>)>;
type End<'py> = Option<Bound<'py, PyAny>>;

#[pyclass(frozen, module = "npl._native")]
pub(crate) struct Query {
    pub(crate) asked: npl_dsl::Query,
    pub(crate) time_limit: Option<Duration>,
}

#[pymethods]
impl Query {
    #[new]
    fn new<'py>(
        at: Named<'py>,
        supply: Named<'py>,
        vary: Vec<(String, End<'py>, End<'py>)>,
        show: Vec<String>,
        method: &str,
        is_exact: bool,
        time_limit: Option<f64>,
    ) -> PyResult<Self> {
        let mut asked = npl_dsl::Query::new().method(method_named(method)?).exact(is_exact);
        for (name, value) in at {
            asked = asked.at(&name, place(&value)?);
        }
        for (node, output) in supply {
            asked = asked.supply(&node, exact(&output)?);
        }
        for (name, from, to) in vary {
            asked = asked.vary_open(&name, end(from, f64::NEG_INFINITY)?, end(to, f64::INFINITY)?);
        }
        let asked = show.iter().fold(asked, |asked, name| asked.show(name));
        let time_limit = time_limit.filter(|&seconds| seconds != f64::INFINITY);
        let time_limit = time_limit.map(Duration::try_from_secs_f64).transpose();
        let refusal = |_| PyValueError::new_err("`time_limit` takes seconds, such as 10 or 0.5");
        Ok(Self { asked, time_limit: time_limit.map_err(refusal)? })
    }
}

fn method_named(name: &str) -> PyResult<Method> {
    Method::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
        let names: Vec<_> = Method::ALL.iter().map(|method| method.name()).collect();
        PyValueError::new_err(format!("there is no method {name:?}; there are {names:?}"))
    })
}

fn place(value: &Bound<'_, PyAny>) -> PyResult<At> {
    Ok(match value.extract::<String>().as_deref() {
        Ok("min") => At::Min,
        Ok("max") => At::Max,
        _ => At::Value(exact(value)?),
    })
}

/// An end of a range is open if it is `None` or `open`.
fn end(value: End<'_>, open: f64) -> PyResult<Option<Exact>> {
    let value = value.filter(|value| !value.extract::<f64>().is_ok_and(|float| float == open));
    value.as_ref().map(exact).transpose()
}

/// Does `work` without the interpreter's lock. If a signal's handler raises, the work stops, and that is raised.
pub(crate) fn interruptibly<T: Send>(
    py: Python<'_>,
    query: &npl_dsl::Query,
    time_limit: Option<Duration>,
    work: impl FnOnce(&npl_dsl::Query) -> T + Send,
) -> PyResult<T> {
    struct Watch {
        last_look: Instant,
        raised: Option<PyErr>,
    }
    let watch = Arc::new(Mutex::new(Watch { last_look: Instant::now(), raised: None }));
    let shared = Arc::clone(&watch);
    let query = time_limit.into_iter().fold(query.clone(), npl_dsl::Query::time_limit);
    let query = query.observe(move |_| {
        let mut watch = shared.lock().unwrap_or_else(PoisonError::into_inner);
        if watch.raised.is_none() && watch.last_look.elapsed() >= BETWEEN_LOOKS {
            watch.raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            watch.last_look = Instant::now();
        }
        if watch.raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let result = py.detach(|| work(&query));
    let raised = watch.lock().unwrap_or_else(PoisonError::into_inner).raised.take();
    raised.map_or(Ok(result), Err)
}
