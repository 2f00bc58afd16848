//! The command line: each command and its options.

mod output;
mod question;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
pub(crate) use output::{Format, Output};
pub(crate) use question::{Input, Solving, Varied};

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
    Curve(Curve),
    /// One plan, with its prices and the range over which they hold
    #[command(
        after_help = "Examples:\n  npl solve water.npl\n  npl solve water.npl --at flow=35 --set pumping=0.2\n  npl solve house.npl --at duration=min"
    )]
    Solve(Question<{ Format::Xlsx as usize }>),
    /// The paper's method, step by step
    #[command(
        after_help = "Examples:\n  npl trace shipping.npl --method iri\n  npl trace house.npl --method ford-fulkerson --format json"
    )]
    Trace(Question<{ Format::Csv as usize }>),
    /// Every error and warning, without solving
    #[command(after_help = "Examples:\n  npl check water.npl\n  npl check water.npl --format json")]
    Check(Inspection),
    /// One self-contained page with pictures
    Report(Report),
    /// The model in another form
    Export(Export),
    /// Whether a saved result is optimal, by arithmetic that shares nothing with the solvers
    Verify(Verify),
    /// Align the tables of models
    Fmt(Fmt),
    /// A commented starter model
    New(New),
    /// A language server for editors, on standard input and output
    #[command(after_help = "Example:\n  npl lsp    what an editor is set up to run for .npl files")]
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long)]
        stdio: bool,
    },
    /// A script that completes npl's commands in a shell
    #[command(
        after_help = "Example:\n  npl completions bash > ~/.local/share/bash-completion/completions/npl"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(crate) struct Question<const LAST: usize> {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) output: Output<LAST>,
}

#[derive(Debug, Args)]
pub(crate) struct Inspection {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) output: Output,
}

#[derive(Debug, Args)]
pub(crate) struct Curve {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) output: Output<{ Format::Svg as usize }>,
    /// Add a variable, a `let` of variables, a flow, a stock or a duration to each point
    #[arg(long, value_name = "NAME")]
    pub(crate) show: Vec<String>,
    /// Prove every segment and both ends, by arithmetic that shares nothing with the solvers
    #[arg(long)]
    pub(crate) certify: bool,
}

#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  npl report house.npl -o house.html\n  npl report water.npl --vary pumping --from 0 --to 1 -o pumping.html"
)]
pub(crate) struct Report {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) solving: Solving,
    /// Write the page to a file, replacing it only once it is whole
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Form {
    /// A model
    Npl,
    /// A network, for other flow solvers
    Dimacs,
    /// A linear program, for other solvers
    Mps,
    /// The same in CPLEX LP format, which also states that it maximizes
    Lp,
    /// Constants for npl-core, for firmware
    Rust,
    /// A header for npl's C library, for firmware
    C,
}

#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  npl export plan.xlsx --to npl -o plan.npl\n  npl export water.npl --to rust --number I16F16 -o src/water.rs\n  npl export water.npl --to c --table -o water.h"
)]
pub(crate) struct Export {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The form to write
    #[arg(long, value_enum, value_name = "FORM")]
    pub(crate) to: Form,
    /// For rust and c: the fixed-point format, such as I16F16 [default: the first that fits]
    #[arg(long, value_name = "FORMAT")]
    pub(crate) number: Option<npl_dsl::export::Format>,
    /// For rust and c: a look-up table of the curve or the map, which needs no solver
    #[arg(long)]
    pub(crate) table: bool,
    /// A `let` that the look-up table takes as a parameter
    #[arg(long, value_name = "NAME=FROM..TO", value_parser = question::closed_range, requires = "table")]
    pub(crate) vary: Vec<(String, [npl_dsl::Exact; 2])>,
    /// Write the result to a file, replacing it only once it is whole
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub(crate) path: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Example:
  npl solve water.npl --format json -o plan.json
  npl verify water.npl plan.json

A result records the --at, --supply, --set and --vary that it answers; those given here take their place.")]
pub(crate) struct Verify {
    #[command(flatten)]
    pub(crate) input: Input,
    /// What `npl solve` or `npl curve` wrote with `--format json`; `-` is standard input
    pub(crate) result: PathBuf,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) output: Output<{ Format::Json as usize }>,
}

#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  npl fmt water.npl\n  npl fmt --check models/*.npl\n  npl fmt - < water.npl"
)]
pub(crate) struct Fmt {
    /// The models, each replaced only once its new text is whole; `-` aligns standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Change nothing; list the files that are not aligned, and exit with 1 if there are any
    #[arg(long)]
    pub(crate) check: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Kind {
    /// Flow along branches: cost against flow
    Network,
    /// A table of routes from sources to destinations
    Transport,
    /// Activities that can be shortened: cost against deadline
    Project,
    /// A linear program: its optimum against a parameter
    Program,
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  npl new project -o plan.npl\n  npl new network | npl curve -")]
pub(crate) struct New {
    /// What the model describes
    #[arg(ignore_case = true)]
    pub(crate) kind: Kind,
    /// Write it to a new file
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub(crate) path: Option<PathBuf>,
}
