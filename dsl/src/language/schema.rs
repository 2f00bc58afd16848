//! The tables and columns of each kind of model.

use std::fmt;

/// What a model describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Flow along branches.
    Network,
    /// Shipments in a table of routes.
    Transport,
    /// Activities that can be shortened at a price.
    Project,
    /// A general linear program.
    Program,
}

impl Kind {
    pub(crate) const ALL: [Self; 4] =
        [Self::Network, Self::Transport, Self::Project, Self::Program];

    /// The word that opens a model of this kind.
    #[must_use]
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Network => "network",
            Self::Transport => "transport",
            Self::Project => "project",
            Self::Program => "program",
        }
    }

    pub(crate) fn tables(self) -> &'static [Schema] {
        match self {
            Self::Network => &[BRANCHES, SOURCES, SINKS],
            Self::Transport => &[COSTS, PROFITS, CAPACITIES],
            Self::Project => &[ACTIVITIES, OPTIONS],
            Self::Program => &[VARIABLES, CONSTRAINTS],
        }
    }

    /// The tables that only a model can have, and no table file on its own.
    pub(crate) fn further_tables(self) -> &'static [Schema] {
        match self {
            Self::Network => &[NODES, PERIODS],
            Self::Program => &[PERIODS],
            Self::Transport | Self::Project => &[],
        }
    }

    /// Whether this is the table that a model of this kind cannot do without, or one that stands in for it.
    pub(crate) fn is_main(self, schema: &Schema) -> bool {
        schema.name == self.tables()[0].name
            || self == Self::Transport && schema.name == PROFITS.name
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.keyword())
    }
}

/// What a column holds, which decides what a formula sees in its empty cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Text,
    /// A number with no default.
    Number,
    /// A number that is 0 when empty.
    NumberOrZero,
    /// A limit that is absent when empty.
    Limit,
}

/// A column that the solver reads.
#[derive(Debug)]
pub(crate) struct Known {
    pub(crate) name: &'static str,
    pub(crate) holds: Holds,
    pub(crate) required: bool,
    /// Other headers that people give this column, as column keys.
    pub(crate) synonyms: &'static [&'static str],
}

/// A table that the solver reads.
#[derive(Debug)]
pub(crate) struct Schema {
    pub(crate) name: &'static str,
    pub(crate) required: bool,
    /// Whether its headers are the user's names, and not `columns`.
    pub(crate) is_matrix: bool,
    pub(crate) columns: &'static [Known],
}

impl Schema {
    /// The column that has this key.
    pub(crate) fn known(&self, key: &str) -> Option<&'static Known> {
        self.columns.iter().find(|known| known.name == key)
    }

    /// The numeric columns that have a meaning only in some models, and are otherwise free for any use.
    pub(crate) fn further_columns(&self) -> &'static [&'static str] {
        match self.name {
            "branches" => &["gain", "delay"],
            "variables" => &["initial", "once"],
            "constraints" => &["min", "max"],
            _ => &[],
        }
    }
}

pub(crate) const fn required(
    name: &'static str,
    holds: Holds,
    synonyms: &'static [&'static str],
) -> Known {
    Known { name, holds, required: true, synonyms }
}

pub(crate) const fn optional(
    name: &'static str,
    holds: Holds,
    synonyms: &'static [&'static str],
) -> Known {
    Known { name, holds, required: false, synonyms }
}

pub(crate) const fn table(name: &'static str, required: bool, columns: &'static [Known]) -> Schema {
    Schema { name, required, is_matrix: false, columns }
}

use Holds::{Limit, Number, NumberOrZero, Text};

const UNIT_COST: &[&str] = &[
    "price",
    "unit cost",
    "cost per unit",
    "unit price",
    "costs",
    "shipping cost",
    "transport cost",
    "freight",
];
const LOWER: &[&str] =
    &["minimum", "lower", "lower bound", "lower limit", "lb", "lo", "low", "at least", "min flow"];
const UPPER: &[&str] = &[
    "cap",
    "capacity",
    "max",
    "maximum",
    "limit",
    "upper",
    "upper bound",
    "upper limit",
    "ub",
    "up",
    "hi",
    "high",
    "at most",
    "max flow",
    "max capacity",
];
const AFTER: &[&str] = &[
    "predecessors",
    "predecessor",
    "immediate predecessors",
    "immediate predecessor",
    "pred",
    "preds",
    "depends on",
    "depends",
    "dependencies",
    "deps",
    "preceded by",
    "prerequisites",
];

pub(crate) const BRANCHES: Schema = table(
    "branches",
    true,
    &[
        required("from", Text, &["source", "origin", "tail"]),
        required("to", Text, &["destination", "target", "head"]),
        optional("capacity", Limit, UPPER),
        optional("cost", NumberOrZero, UNIT_COST),
        optional("min", NumberOrZero, LOWER),
        optional("name", Text, &[]),
        optional("two way", Text, &["both ways", "bidirectional", "undirected"]),
    ],
);

pub(crate) const SOURCES: Schema = table(
    "sources",
    false,
    &[
        required("node", Text, &["name", "source"]),
        optional(
            "supply",
            Limit,
            &[
                "capacity",
                "output",
                "max",
                "available",
                "maximum",
                "limit",
                "ub",
                "stock",
                "production",
            ],
        ),
        optional("cost", NumberOrZero, UNIT_COST),
    ],
);

pub(crate) const SINKS: Schema = table(
    "sinks",
    false,
    &[
        required("node", Text, &["name", "sink"]),
        optional(
            "demand",
            Limit,
            &[
                "need",
                "requirement",
                "required",
                "load",
                "max",
                "maximum",
                "capacity",
                "limit",
                "ub",
                "needs",
                "orders",
            ],
        ),
    ],
);

pub(crate) const COSTS: Schema = Schema {
    name: "costs",
    required: true,
    is_matrix: true,
    columns: &[optional("supply", Limit, &[])],
};

/// In place of `costs`, to be maximised.
pub(crate) const PROFITS: Schema = Schema { name: "profits", required: false, ..COSTS };

pub(crate) const CAPACITIES: Schema =
    Schema { name: "capacities", required: false, is_matrix: true, columns: &[] };

pub(crate) const ACTIVITIES: Schema = table(
    "activities",
    true,
    &[
        optional("name", Text, &["activity", "task"]),
        required("duration", Number, &["time", "normal time", "normal duration"]),
        optional("after", Text, AFTER),
        optional("from", Text, &[]),
        optional("to", Text, &[]),
        optional("cost", NumberOrZero, &["normal cost"]),
        optional(
            "crash duration",
            Number,
            &["crash time", "min duration", "minimum duration", "min time", "crash"],
        ),
        optional("max reduction", NumberOrZero, &[]),
        optional("crash cost", Number, &[]),
        optional(
            "crash rate",
            Number,
            &["slope", "cost slope", "crash cost per day", "crash cost per week"],
        ),
        optional(
            "release",
            NumberOrZero,
            &["earliest start", "not before", "release date", "release time"],
        ),
        optional("deadline", Limit, &["latest finish", "due"]),
    ],
);

pub(crate) const OPTIONS: Schema = table(
    "options",
    false,
    &[
        required("activity", Text, &["name", "task"]),
        required("duration", Number, &["time"]),
        required("cost", Number, &[]),
    ],
);

pub(crate) const VARIABLES: Schema = table(
    "variables",
    true,
    &[
        required("name", Text, &["variable"]),
        optional("min", NumberOrZero, LOWER),
        optional("max", Limit, UPPER),
    ],
);

pub(crate) const CONSTRAINTS: Schema = table(
    "constraints",
    false,
    &[optional("name", Text, &[]), optional("rule", Text, &["constraint", "formula"])],
);

const PERIODS: Schema = table("periods", false, &[]);

pub(crate) const NODES: Schema = table(
    "nodes",
    false,
    &[
        required("node", Text, &["name"]),
        optional("capacity", Limit, &["throughput", "max", "limit"]),
        optional("storage", NumberOrZero, &["store", "max stock", "size"]),
        optional("holding cost", NumberOrZero, &["cost", "storage cost"]),
        optional("initial", NumberOrZero, &["stock", "initial stock", "start"]),
        optional("final", NumberOrZero, &["final stock", "end"]),
    ],
);
