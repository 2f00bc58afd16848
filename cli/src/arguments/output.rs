//! The options that say where a result goes, and in what form.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Args, FromArgMatches, ValueEnum, value_parser};

/// Each command offers those up to some last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Json,
    Csv,
    Xlsx,
    Svg,
}

/// Where the result goes, in one of the formats up to `LAST`.
#[derive(Clone, Debug)]
pub(crate) struct Output<const LAST: usize = { Format::Csv as usize }> {
    pub(crate) format: Format,
    pub(crate) path: Option<PathBuf>,
}

impl<const LAST: usize> FromArgMatches for Output<LAST> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let path = matches.get_one::<PathBuf>("path").cloned();
        let by_ending = || Format::from_str(path.as_ref()?.extension()?.to_str()?, true).ok();
        let format = matches.get_one("format").copied().or_else(by_ending).unwrap_or(Format::Table);
        if format as usize > LAST {
            let message =
                "this command cannot write a file with that ending; see `--format` in its help";
            return Err(clap::Error::raw(ErrorKind::InvalidValue, message));
        }
        Ok(Self { format, path })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|output| *self = output)
    }
}

impl<const LAST: usize> Args for Output<LAST> {
    fn augment_args(command: clap::Command) -> clap::Command {
        let offered =
            Format::value_variants()[..=LAST].iter().filter_map(Format::to_possible_value);
        let format = Arg::new("format")
            .long("format")
            .value_name("FORMAT")
            .value_parser(
                PossibleValuesParser::new(offered).try_map(|name| Format::from_str(&name, false)),
            )
            .help(
                "The form of the result [default: table, or what the ending of the -o file says]",
            );
        let path = Arg::new("path")
            .short('o')
            .long("output")
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .help("Write the result to a file, replacing it only once it is whole");
        command.args([format, path])
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}
