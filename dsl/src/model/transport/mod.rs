//! The `transport` kind: a network, and the matrix that it was written as.

mod layout;
mod read;

use self::layout::{Axis, Layout};
use super::network::Network;
use crate::language::sheet::Place;

pub(crate) use read::read;

/// A checked transport table.
///
/// Row `i` is source `i` at node `i`. Column `j` is sink `j`, at the node `j` after the
/// rows. The branches are the routes that are not forbidden, row by row.
#[derive(Clone, Debug)]
pub struct Transport {
    pub(crate) network: Network,
    /// The branch of each cell, row by row. It may be empty if no route is forbidden.
    routes: Vec<Option<u32>>,
    /// Whether the network's costs are profits with their signs changed.
    maximises: bool,
    costs: Layout,
    capacities: Layout,
}

/// What a number of the tables is in the network, with the index of its branch, source or sink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Cost(usize),
    Capacity(usize),
    Supply(usize),
    Demand(usize),
}

impl Transport {
    /// A table of costs that was not read from a sheet.
    pub(crate) fn of_costs(network: Network, routes: Vec<Option<u32>>) -> Self {
        let (costs, capacities) = Default::default();
        Self { network, routes, maximises: false, costs, capacities }
    }

    /// The names of the rows.
    #[must_use]
    pub fn sources(&self) -> &[String] {
        &self.names()[..self.network.graph.sources.len()]
    }

    /// The names of the columns.
    #[must_use]
    pub fn destinations(&self) -> &[String] {
        &self.names()[self.network.graph.sources.len()..]
    }

    /// The position among a plan's branches of the route from a source to a destination, unless that route is forbidden.
    #[must_use]
    pub fn route(&self, source: usize, destination: usize) -> Option<usize> {
        let width = self.destinations().len();
        let cell = (source < self.sources().len() && destination < width)
            .then(|| source * width + destination)?;
        self.routes.get(cell).map_or(Some(cell), |route| route.map(|branch| branch as usize))
    }

    /// Whether its table holds `profits`, which are to be as great as they can be.
    #[must_use]
    pub fn maximises(&self) -> bool {
        self.maximises
    }

    fn names(&self) -> &[String] {
        self.network.node_names.as_deref().unwrap_or_default()
    }

    /// What the number at a place of the sheet is, if the network holds it.
    pub(crate) fn role(&self, place: Place) -> Option<Role> {
        let Place::Cell { table, row, column, .. } = place else {
            return None;
        };
        let (layout, on_route): (_, fn(usize) -> Role) = match table {
            "capacities" => (&self.capacities, Role::Capacity),
            _ => (&self.costs, Role::Cost),
        };
        match (*layout.rows.get(row)?, *layout.columns.get(column)?) {
            (Axis::Place(source), Axis::Place(sink)) => self.route(source, sink).map(on_route),
            (Axis::Place(source), Axis::Margin) => Some(Role::Supply(source)),
            (Axis::Margin, Axis::Place(sink)) => Some(Role::Demand(sink)),
            _ => None,
        }
    }
}
