//! A checked model of any kind, and its curve.

use crate::answer::{Axes, Curve, Outcome, Point};
use crate::diagnostic::Diagnostic;
use crate::network::Network;
use crate::program::{self, Program};
use crate::project::Project;
use crate::query::{Query, Watcher};
use crate::schema::Kind;
use crate::sheet::Varied;
use crate::transport::Transport;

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

    /// The whole trade-off: cost against flow or duration, or a program's optimum against its parameter.
    ///
    /// An infeasible or unbounded model is an answer, told in [`Curve::outcome`].
    ///
    /// # Errors
    /// If the numbers are too large to solve, or a program does not have exactly one parameter.
    pub fn curve(&self) -> Result<Curve, Diagnostic> {
        let (query, mut points) = (Query::default(), Vec::new());
        let axes = self.axes(&query)?;
        let outcome = self.stream_curve(&query, &mut |_| true, &mut |point| {
            points.push(point);
            true
        })?;
        Ok(Curve { axes, points, outcome })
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

    /// Whether the query is answered by way of the general program.
    #[doc(hidden)]
    #[must_use]
    pub fn needs_program(&self, query: &Query) -> bool {
        matches!(self.body, Body::Program(_)) || query.vary.is_some() || query.method.is_general()
    }

    /// What the numbers of the query's curve are called.
    #[doc(hidden)]
    pub fn axes(&self, query: &Query) -> Result<Axes, Diagnostic> {
        match &self.body {
            _ if self.needs_program(query) => program::axes(self, query),
            Body::Project(project) => Ok(project.axes()),
            _ => Ok(Network::axes()),
        }
    }

    /// Hands each point of the query's curve to `emit`, which answers whether to go on.
    #[doc(hidden)]
    pub fn stream_curve(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        match (&self.body, self.needs_program(query)) {
            (Body::Network(network), false) => network.curve(query, watcher, emit),
            (Body::Transport(transport), false) => transport.network.curve(query, watcher, emit),
            (Body::Project(project), false) => project.curve(query, watcher, emit),
            _ => program::curve(self, query, watcher, emit),
        }
    }
}
