//! Sends each question to the solver that suits the model's kind.

use super::{Axes, Curve, Outcome, Point, Query, Watcher, by_program};
use crate::base::Diagnostic;
use crate::model::network::Network;
use crate::model::{Body, Model};

impl Model {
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
            _ if self.needs_program(query) => by_program::axes(self, query),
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
            _ => by_program::curve(self, query, watcher, emit),
        }
    }
}
