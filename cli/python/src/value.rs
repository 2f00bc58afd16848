//! Numbers, cells and results, between Python's types and the library's.

use npl::Datum;
use npl_dsl::network::Numbers;
use npl_dsl::{Exact, Sources, TableCell, evaluate};
use pyo3::IntoPyObjectExt;
use pyo3::buffer::PyBuffer;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString, PyType};

use crate::wording::raised;

/// Up to this size, every whole number is a float.
const WHOLE_FLOATS: u64 = 1 << 53;

/// The digits of a number as Python writes them, which for a float are the fewest that read back.
fn decimal(value: &Bound<'_, PyAny>) -> PyResult<Exact> {
    let text = value.str()?.to_string();
    text.parse().map_err(|fault| PyValueError::new_err(format!("{text} cannot be read: {fault}")))
}

/// An `int`, a `Fraction` or the like; `None` for anything else.
fn rational(value: &Bound<'_, PyAny>) -> PyResult<Option<Exact>> {
    if value.is_instance_of::<PyInt>() {
        return value.extract::<i64>().map(Exact::from).or_else(|_| decimal(value)).map(Some);
    }
    match (value.getattr_opt("numerator")?, value.getattr_opt("denominator")?) {
        (Some(top), Some(bottom)) => Ok(decimal(&top)?.checked_div(&decimal(&bottom)?)),
        _ => Ok(None),
    }
}

/// A finite number of any type, or a formula as text.
pub(crate) fn exact(value: &Bound<'_, PyAny>) -> PyResult<Exact> {
    if let Ok(formula) = value.cast::<PyString>() {
        return evaluate(formula.to_str()?)
            .map_err(|it| raised(value.py(), &[it], &Sources::default()));
    }
    match rational(value)? {
        Some(number) => Ok(number),
        None if value.hasattr("__float__")? => decimal(value),
        None => Err(PyTypeError::new_err(format!("{} is not a number", value.repr()?))),
    }
}

/// A number or a formula, as a model would write it.
pub(crate) fn formula(value: &Bound<'_, PyAny>) -> PyResult<String> {
    if value.is_instance_of::<PyString>() {
        value.extract()
    } else if value.extract::<f64>().is_ok_and(|float| float == f64::INFINITY) {
        Ok("inf".to_owned())
    } else {
        Ok(exact(value)?.to_formula())
    }
}

/// `None` is an empty cell, and whatever is no number stands for its text.
pub(crate) fn cell(value: &Bound<'_, PyAny>) -> PyResult<TableCell> {
    if let Ok(text) = value.cast::<PyString>() {
        return Ok(text.to_str()?.into());
    } else if let Ok(float) = value.cast::<PyFloat>() {
        return Ok(float.value().into());
    } else if value.is_none() {
        return Ok(TableCell::default());
    } else if let Ok(flag) = value.cast::<PyBool>() {
        return Ok(if flag.is_true() { "yes" } else { "no" }.into());
    }
    Ok(match (rational(value)?, value.extract::<f64>()) {
        (Some(number), _) => number.into(),
        (None, Ok(float)) if !float.is_finite() => float.into(),
        (None, Ok(_)) if decimal(value).is_ok() => decimal(value)?.into(),
        (None, _) => value.str()?.to_str()?.into(),
    })
}

/// A buffer of floats, or any sequence of cells.
pub(crate) fn numbers(values: &Bound<'_, PyAny>) -> PyResult<Numbers> {
    if let Ok(buffer) = PyBuffer::<f64>::get(values) {
        return Ok(buffer.to_vec(values.py())?.into());
    } else if let Ok(buffer) = PyBuffer::<f32>::get(values) {
        return Ok(buffer.to_vec(values.py())?.into());
    }
    listed(&values.extract::<Vec<_>>()?)
}

/// Two attributes of each of many mappings. Each is its name, and the value of those that lack it.
pub(crate) fn attributes<'py>(
    mappings: &Bound<'py, PyList>,
    wanted: &[(Bound<'py, PyAny>, Bound<'py, PyAny>); 2],
) -> PyResult<[Numbers; 2]> {
    let mut columns = [(); 2].map(|()| Vec::with_capacity(mappings.len()));
    for mapping in mappings {
        for (column, (name, absent)) in columns.iter_mut().zip(wanted) {
            column.push(match mapping.cast_exact::<PyDict>() {
                Ok(plain) => plain.get_item(name)?.unwrap_or_else(|| absent.clone()),
                Err(_) => mapping.call_method1("get", (name, absent))?,
            });
        }
    }
    Ok([listed(&columns[0])?, listed(&columns[1])?])
}

/// As floats, which are far quicker to read, if that loses nothing.
fn listed(items: &[Bound<'_, PyAny>]) -> PyResult<Numbers> {
    let as_float = |item: &Bound<'_, PyAny>| {
        if !item.is_exact_instance_of::<PyInt>()
            && let Ok(float) = item.cast::<PyFloat>()
        {
            return Some(float.value());
        }
        let whole: i64 = item.extract().ok()?;
        (whole.unsigned_abs() <= WHOLE_FLOATS).then_some(whole as f64)
    };
    match items.iter().map(as_float).collect::<Option<Vec<f64>>>() {
        Some(floats) => Ok(floats.into()),
        None => Ok(items.iter().map(cell).collect::<PyResult<Vec<_>>>()?.into()),
    }
}

fn integer<'py>(py: Python<'py>, digits: &str) -> PyResult<Bound<'py, PyAny>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    match digits.parse::<i128>() {
        Ok(whole) => whole.into_bound_py_any(py),
        // `int` refuses a text of more than some thousand digits.
        Err(_) => {
            DECIMAL.import(py, "decimal", "Decimal")?.call1((digits,))?.call_method0("__int__")
        }
    }
}

pub(crate) fn fraction<'py>(py: Python<'py>, number: &Exact) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static ZERO: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let class = FRACTION.import(py, "fractions", "Fraction")?;
    match number.to_i128() {
        Some(0) => {
            Ok(ZERO.get_or_try_init(py, || class.call0().map(Bound::unbind))?.bind(py).clone())
        }
        Some(whole) => class.call1((whole,)),
        None => {
            let text = number.to_formula();
            let (top, bottom) = match text.split_once('/') {
                Some((top, bottom)) => (top.to_owned(), bottom.to_owned()),
                None => {
                    let (whole, places) = text.split_once('.').unwrap_or((&text, ""));
                    ([whole, places].concat(), format!("1{}", "0".repeat(places.len())))
                }
            };
            class.call1((integer(py, &top)?, integer(py, &bottom)?))
        }
    }
}

/// Numbers become `Fraction`s, and objects `npl.Record`s.
pub(crate) fn object<'py>(py: Python<'py>, datum: Datum<'_>) -> PyResult<Bound<'py, PyAny>> {
    static RECORD: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    match datum {
        Datum::Nothing => Ok(py.None().into_bound(py)),
        Datum::Flag(flag) => flag.into_bound_py_any(py),
        Datum::Number(number) => fraction(py, &number),
        Datum::Text(text) => text.into_bound_py_any(py),
        Datum::List(items) => {
            let list = PyList::empty(py);
            for item in items {
                py.check_signals()?;
                list.append(object(py, item)?)?;
            }
            Ok(list.into_any())
        }
        Datum::Record(fields) => {
            let record = RECORD.import(py, "npl._values", "Record")?.call0()?;
            for (key, value) in fields {
                record.set_item(PyString::intern(py, &key), object(py, value)?)?;
            }
            Ok(record)
        }
    }
}
