//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, FromArgMatches, Parser, Subcommand, ValueEnum};
use npl_dsl::internal::{At, Method, Query, Vary, evaluate};
use npl_dsl::{Exact, Options};

use crate::command::{curve, export, fmt, new, report, verify};

const EXAMPLES: &str = "\
Examples:
  npl new network > water.npl         start from a commented model
  npl curve water.npl                 the cost of every flow
  npl solve water.npl --at flow=35    the plan for one of them
  npl curve plan.xlsx                 a project's cost against its deadline

Exit codes: 0 solved, 1 the input is wrong, 2 the command line is wrong,
3 infeasible or unbounded, 4 stopped by a limit or by lack of precision.";

/// The whole trade-off curve of a network, a project or a linear program, exactly.
#[derive(Debug, Parser)]
#[command(name = "npl", bin_name = "npl", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// The whole trade-off: each breakpoint, each segment's price, and what changes there
    #[command(
        after_help = "Examples:\n  npl curve water.npl\n  npl curve water.npl -o curve.csv\n  npl curve water.npl --vary pumping --from 0 --to 1"
    )]
    Curve(curve::Arguments),
    /// One plan, with its prices and the range over which they hold
    #[command(
        after_help = "Examples:\n  npl solve water.npl\n  npl solve water.npl --at flow=35 --set pumping=0.2\n  npl solve house.npl --at duration=min"
    )]
    Solve(Question),
    /// The paper's method, step by step
    #[command(
        after_help = "Examples:\n  npl trace shipping.npl --method iri\n  npl trace house.npl --method ford-fulkerson --format json"
    )]
    Trace(Question),
    /// Every error and warning, without solving
    #[command(after_help = "Examples:\n  npl check water.npl\n  npl check water.npl --format json")]
    Check(Inspection),
    /// One self-contained page with pictures
    Report(report::Arguments),
    /// The model in another form
    Export(export::Arguments),
    /// Whether a saved result is optimal, by arithmetic that shares nothing with the solvers
    Verify(verify::Arguments),
    /// Align the tables of models
    Fmt(fmt::Arguments),
    /// A commented starter model
    New(new::Arguments),
    /// A script that completes npl's commands in a shell
    #[command(
        after_help = "Example:\n  npl completions bash > ~/.local/share/bash-completion/completions/npl"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Which model to read, and how.
#[derive(Clone, Debug, Args)]
pub(crate) struct Input {
    /// A .npl model, or a DIMACS, MPS, CSV, workbook or PSPLIB file; `-` is standard input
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
    /// Run again each time the model or one of its tables is saved
    #[arg(long)]
    pub(crate) watch: bool,
}

/// What to ask of the model.
#[derive(Clone, Debug, Default, Args)]
pub(crate) struct Solving {
    /// Where on the curve: flow, duration, price, budget or a parameter; `min` and `max` are its ends
    #[arg(long, value_name = "NAME=VALUE", value_parser = at)]
    at: Vec<(String, At)>,
    /// This source gives exactly so much
    #[arg(long, value_name = "NODE=VALUE", value_parser = supply)]
    supply: Vec<(String, Exact)>,
    /// Draw the curve against this `let`; for MPS, `cost:COLUMN` or `rhs:ROW`
    #[arg(long, value_name = "NAME")]
    pub(crate) vary: Option<String>,
    /// The least value to vary from
    #[arg(long, value_name = "A", requires = "vary", allow_hyphen_values = true, value_parser = number)]
    from: Option<Exact>,
    /// The greatest value to vary to
    #[arg(long, value_name = "B", requires = "vary", allow_hyphen_values = true, value_parser = number)]
    to: Option<Exact>,
    /// The fast engine, or one of the paper's methods
    #[arg(long, default_value = "auto", value_parser = method())]
    method: Method,
    /// Stop after so many seconds, and say how far the result is proven
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
    /// Also give timings and counts
    #[arg(long)]
    pub(crate) stats: bool,
}

impl Input {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.set.clone_from(&self.set);
        options.columns.clone_from(&self.column);
        options.sheet.clone_from(&self.sheet);
        options.range.clone_from(&self.range);
        options
    }
}

impl Solving {
    /// These options, with those of `asked` where none is given.
    pub(crate) fn or(&self, asked: Query) -> Self {
        let mut merged = self.clone();
        if self.at.is_empty() && self.supply.is_empty() {
            (merged.at, merged.supply) = (asked.at, asked.supply);
        }
        if let Some(Vary { name, from, to }) = asked.vary.filter(|_| self.vary.is_none()) {
            (merged.vary, merged.from, merged.to) = (Some(name), from, to);
        }
        merged
    }

    pub(crate) fn query(&self) -> Query {
        let vary = self.vary.clone().map(|name| Vary {
            name,
            from: self.from.clone(),
            to: self.to.clone(),
        });
        Query { at: self.at.clone(), supply: self.supply.clone(), vary, method: self.method }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Json,
    Csv,
    Svg,
}

/// Where the result goes, and in what form.
#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub(crate) format: Format,
    pub(crate) path: Option<PathBuf>,
}

// An `Output` as it is written, where the format may be left to the file's ending.
#[derive(Debug, Args)]
struct WrittenOutput {
    /// The form of the result [default: table, or what the ending of the -o file says]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write the result to a file, replacing it only once it is whole
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl FromArgMatches for Output {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let WrittenOutput { format, path } = WrittenOutput::from_arg_matches(matches)?;
        let by_ending = || Format::from_str(path.as_ref()?.extension()?.to_str()?, true).ok();
        Ok(Self { format: format.or_else(by_ending).unwrap_or(Format::Table), path })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|output| *self = output)
    }
}

impl Args for Output {
    fn augment_args(command: clap::Command) -> clap::Command {
        WrittenOutput::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        WrittenOutput::augment_args_for_update(command)
    }
}

#[derive(Debug, Args)]
pub(crate) struct Question {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) output: Output,
}

#[derive(Debug, Args)]
pub(crate) struct Inspection {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) output: Output,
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

/// A node's name is free text, and may hold `=`.
fn supply(text: &str) -> Result<(String, Exact), String> {
    let (node, value) = sides(text.rsplit_once('='))?;
    Ok((node, number(&value)?))
}

fn method() -> impl TypedValueParser<Value = Method> {
    let by_name = |name: String| {
        Method::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, method)| method)
    };
    PossibleValuesParser::new(Method::NAMES.map(|(name, _)| name))
        .map(move |name| by_name(name).unwrap_or_default())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected seconds, such as 10 or 0.5".to_owned())
}
