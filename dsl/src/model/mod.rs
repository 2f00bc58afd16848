//! The checked network, transport table, project and program: their data and rules, with no solving.
//! It uses `base` and `language`.

mod evaluate;
pub(crate) mod inputs;
pub(crate) mod network;
pub(crate) mod periods;
pub(crate) mod program;
pub(crate) mod project;
pub(crate) mod transport;

use std::fmt;
use std::sync::Arc;

pub(crate) use self::evaluate::unknown_let;
use self::network::{Network, Part};
use self::program::Program;
use self::project::Project;
use self::transport::Transport;
use crate::language::schema::Kind;
use crate::language::sheet::Varied;
use crate::language::syntax::Document;

/// A model that was read without errors.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) title: Option<String>,
    /// At the values written.
    pub(crate) body: Body,
    /// How its numbers move with one `let`.
    pub(crate) varied: Option<Varied>,
    /// A program's body, with that `let` less its written value as a parameter after its own.
    varied_program: Option<Program>,
    /// What it was worked out from, if that has a `let` or periods to change.
    document: Option<Arc<Document>>,
}

/// What a model holds, by kind.
#[derive(Clone, Debug)]
pub(crate) enum Body {
    Network(Network),
    Transport(Transport),
    Project(Project),
    Program(Program),
}

/// How many of one thing a model has. It displays as `1 branch` or `4 branches`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    /// How many.
    pub number: usize,
    nouns: [&'static str; 2],
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.number, self.nouns[usize::from(self.number != 1)])
    }
}

impl Model {
    /// What it describes.
    #[must_use]
    pub fn kind(&self) -> Kind {
        match self.body {
            Body::Network(_) => Kind::Network,
            Body::Transport(_) => Kind::Transport,
            Body::Project(_) => Kind::Project,
            Body::Program(_) => Kind::Program,
        }
    }

    /// The title in its first line.
    #[must_use]
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The rows and columns of a transport table.
    #[must_use]
    pub fn transport(&self) -> Option<&Transport> {
        if let Body::Transport(table) = &self.body { Some(table) } else { None }
    }

    /// The label of each period; none if it has no `periods` table.
    #[must_use]
    pub fn periods(&self) -> &[String] {
        match &self.body {
            Body::Network(network) => network.periods(),
            Body::Program(program) => program.periods.as_ref().map_or(&[], |it| &it.labels),
            Body::Transport(_) | Body::Project(_) => &[],
        }
    }

    /// How many of each thing it has, in all periods together.
    #[must_use]
    pub fn counts(&self) -> Vec<Count> {
        let count = |number, one, many| Count { number, nouns: [one, many] };
        let mut counts = match &self.body {
            Body::Network(network) => vec![
                count(network.listed_nodes(), "node", "nodes"),
                count(network.parts(Part::Branch).len(), "branch", "branches"),
                count(network.source_edges().len(), "source", "sources"),
                count(network.graph.sinks.len(), "sink", "sinks"),
            ],
            Body::Transport(table) => vec![
                count(table.sources().len(), "source", "sources"),
                count(table.destinations().len(), "destination", "destinations"),
                count(table.network.rows, "route", "routes"),
            ],
            Body::Project(project) => vec![
                count(project.activities.len(), "activity", "activities"),
                match project.events.len() {
                    0 => count(project.links.len(), "link", "links"),
                    events => count(events, "event", "events"),
                },
            ],
            Body::Program(program) => vec![
                count(program.variables.len(), "variable", "variables"),
                count(program.constraints.len(), "constraint", "constraints"),
                count(program.parameters.len(), "parameter", "parameters"),
            ],
        };
        counts.extend(
            Some(count(self.periods().len(), "period", "periods")).filter(|it| it.number > 0),
        );
        counts
    }

    /// A model that has no `let`s.
    pub(crate) fn of(title: Option<String>, body: Body) -> Self {
        Self { title, body, varied: None, varied_program: None, document: None }
    }
}

impl Body {
    /// The network that it is or stands for.
    pub(crate) fn network(&self) -> Option<&Network> {
        match self {
            Self::Network(network) => Some(network),
            Self::Transport(table) => Some(&table.network),
            _ => None,
        }
    }

    pub(crate) fn project(&self) -> Option<&Project> {
        if let Self::Project(project) = self { Some(project) } else { None }
    }
}
