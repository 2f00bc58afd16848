//! The options that say which model to read, and what to ask of it.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use npl_dsl::{At, Exact, Method, Options, Query, evaluate};

/// Which model to read, and how.
#[derive(Clone, Debug, Args)]
pub(crate) struct Input {
    /// A .npl model, or a DIMACS, MPS, LP, CSV, workbook or PSPLIB file; `-` is standard input
    pub(crate) file: PathBuf,
    /// Override a `let`
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    pub(crate) set: Vec<(String, String)>,
    /// Say which column of a table file is which
    #[arg(long, value_name = "OURS=THEIRS", value_parser = binding, help_heading = "Table files")]
    pub(crate) column: Vec<(String, String)>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = "Table files")]
    pub(crate) sheet: Option<String>,
    /// The cells that hold the table, such as A3:H40
    #[arg(long, value_name = "CELLS", help_heading = "Table files")]
    pub(crate) range: Option<String>,
    /// A further table of the same model, such as the nodes of a list of branches
    #[arg(long, value_name = "FILE", help_heading = "Table files")]
    pub(crate) with: Vec<PathBuf>,
    /// The code page of a file that is not UTF-8, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = "Table files")]
    pub(crate) encoding: Option<String>,
    /// Run again each time the model or one of its tables is saved
    #[arg(long)]
    pub(crate) watch: bool,
    /// The places that the command will fix, which reading may need to know.
    #[arg(skip)]
    pub(crate) places: Vec<(String, Exact)>,
}

/// What to ask of the model.
#[derive(Clone, Debug, Default, Args)]
pub(crate) struct Solving {
    /// Where on the curve: flow, duration, price, budget or a parameter; `min` and `max` are its ends
    #[arg(long, value_name = "NAME=VALUE", value_parser = at)]
    pub(crate) at: Vec<(String, At)>,
    /// This source gives exactly so much
    #[arg(long, value_name = "NODE=VALUE", value_parser = supply)]
    pub(crate) supply: Vec<(String, Exact)>,
    /// Draw the curve against this `let`; for MPS or LP, `cost:COLUMN` or `rhs:ROW`. Several make a map
    #[arg(long, value_name = "NAME[=FROM..TO]", value_parser = varied)]
    pub(crate) vary: Vec<Varied>,
    /// The least value to vary from
    #[arg(long, value_name = "A", requires = "vary", allow_hyphen_values = true, value_parser = number)]
    pub(crate) from: Option<Exact>,
    /// The greatest value to vary to
    #[arg(long, value_name = "B", requires = "vary", allow_hyphen_values = true, value_parser = number)]
    pub(crate) to: Option<Exact>,
    /// The fast engine, or one of the paper's methods
    #[arg(long, default_value = "auto", value_parser = method())]
    method: Method,
    /// Work a program's answer out in exact fractions, however long that takes
    #[arg(long)]
    exact: bool,
    /// Stop after so many seconds, and say how far the result is proven
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
    /// Use at most so many threads; the solvers use one
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Also give timings and counts
    #[arg(long)]
    pub(crate) stats: bool,
}

/// What is to vary, and the ends of its range.
#[derive(Clone, Debug)]
pub(crate) struct Varied {
    pub(crate) name: String,
    pub(crate) ends: [Option<Exact>; 2],
}

impl Input {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.set.clone_from(&self.set);
        options.at.clone_from(&self.places);
        options.columns.clone_from(&self.column);
        options.sheet.clone_from(&self.sheet);
        options.range.clone_from(&self.range);
        options.with.clone_from(&self.with);
        options.encoding.clone_from(&self.encoding);
        options
    }
}

impl Solving {
    /// The query for the plan at the places given.
    pub(crate) fn places(&self) -> Query {
        self.at.iter().fold(Query::new(), |query, (name, at)| query.at(name, at.clone()))
    }

    pub(crate) fn query(&self) -> Query {
        let query = self.places().method(self.method).exact(self.exact);
        let query = self
            .supply
            .iter()
            .fold(query, |query, (node, output)| query.supply(node, output.clone()));
        self.ranges().fold(query, |query, Varied { name, ends: [from, to] }| {
            query.vary_open(&name, from, to)
        })
    }

    /// Each `--vary`, with `--from` and `--to` as its ends where they are given.
    pub(crate) fn ranges(&self) -> impl Iterator<Item = Varied> {
        self.vary.iter().cloned().map(|Varied { name, ends: [from, to] }| Varied {
            name,
            ends: [self.from.clone().or(from), self.to.clone().or(to)],
        })
    }

    /// The name of the first `--vary`.
    pub(crate) fn varied(&self) -> Option<&str> {
        self.vary.first().map(|varied| varied.name.as_str())
    }
}

fn sides(sides: Option<(&str, &str)>) -> Result<(String, String), String> {
    let sides = sides.map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()));
    sides
        .filter(|(name, value)| !name.is_empty() && !value.is_empty())
        .ok_or_else(|| "expected NAME=VALUE".to_owned())
}

fn pair(text: &str) -> Result<(String, String), String> {
    sides(text.split_once('='))
}

fn binding(text: &str) -> Result<(String, String), String> {
    pair(text).map_err(|_| "expected OURS=THEIRS, such as after=Predecessors".to_owned())
}

fn number(text: &str) -> Result<Exact, String> {
    evaluate(text).map_err(|error| error.to_string())
}

fn at(text: &str) -> Result<(String, At), String> {
    let (name, value) =
        pair(text).map_err(|_| "expected NAME=VALUE, such as flow=35 or duration=min")?;
    let is_amount = ["flow", "duration", "budget"].contains(&name.to_lowercase().as_str());
    if is_amount
        && value.strip_suffix('%').is_some_and(|share| share.trim().parse::<Exact>().is_ok())
    {
        return Err(format!(
            "a {name} is an amount, not a share of the curve; write a number, `min` or `max`"
        ));
    }
    let at = match value.to_lowercase().as_str() {
        "min" => At::Min,
        "max" => At::Max,
        _ => At::Value(number(&value)?),
    };
    Ok((name, at))
}

/// A name may hold `=`, so only `..` after it makes a range.
fn varied(text: &str) -> Result<Varied, String> {
    let range =
        text.rsplit_once('=').and_then(|(name, range)| Some((name, range.split_once("..")?)));
    let (name, (from, to)) = range.unwrap_or((text, ("", "")));
    let [from, to] =
        [from, to].map(|end| (!end.trim().is_empty()).then(|| number(end)).transpose());
    Ok(Varied { name: name.trim().to_owned(), ends: [from?, to?] })
}

pub(super) fn closed_range(text: &str) -> Result<(String, [Exact; 2]), String> {
    match varied(text)? {
        Varied { name, ends: [Some(from), Some(to)] } => Ok((name, [from, to])),
        _ => Err("a table needs both ends of a range, as in size=0..12".to_owned()),
    }
}

/// A node's name is free text, and may hold `=`.
fn supply(text: &str) -> Result<(String, Exact), String> {
    let (node, value) = sides(text.rsplit_once('='))?;
    Ok((node, number(&value)?))
}

fn method() -> impl TypedValueParser<Value = Method> {
    let by_name = |name: String| Method::ALL.iter().copied().find(|method| method.name() == name);
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()))
        .map(move |name| by_name(name).unwrap_or_default())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected seconds, such as 10 or 0.5".to_owned())
}
