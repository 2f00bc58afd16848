//! The checked network, transport table, project and program: their data and rules, with no solving.
//! It uses `base` and `language`.

pub(crate) mod network;
pub(crate) mod program;
pub(crate) mod project;
pub(crate) mod transport;

use self::network::Network;
use self::program::Program;
use self::project::Project;
use self::transport::Transport;
use crate::language::schema::Kind;
use crate::language::sheet::Varied;

/// A model that was read without errors.
#[derive(Debug)]
pub struct Model {
    pub(crate) title: Option<String>,
    pub(crate) body: Body,
    pub(crate) varied: Option<Varied>,
}

/// What a model holds, by kind.
#[derive(Debug)]
pub enum Body {
    /// A `network`.
    Network(Network),
    /// A `transport` table.
    Transport(Transport),
    /// A `project`.
    Project(Project),
    /// A `program`.
    Program(Program),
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

    #[doc(hidden)]
    #[must_use]
    pub fn body(&self) -> &Body {
        &self.body
    }

    /// How many of each thing it has, by plural noun.
    #[doc(hidden)]
    #[must_use]
    pub fn counts(&self) -> Vec<(&'static str, usize)> {
        match &self.body {
            Body::Network(network) => network.counts().into(),
            Body::Transport(transport) => transport.counts(),
            Body::Project(project) => project.counts(),
            Body::Program(program) => program.counts(),
        }
    }
}

impl Body {
    pub(crate) fn project(&self) -> Option<&Project> {
        match self {
            Self::Project(project) => Some(project),
            _ => None,
        }
    }
}
