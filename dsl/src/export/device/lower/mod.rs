//! A model in a format's bits, shown to fit it.
//!
//! Networks and projects only add and compare, so where the point stands does not
//! matter to them: core's own bounds are asked of the bits, as whole numbers.

mod horizon;
mod network;
mod program;
mod project;
mod table;
mod tree;
mod trial;

use npl_core::{Limit, Number};

pub(super) use horizon::{Engine, Horizon};
pub(super) use network::{EdgeData, Network};
pub(super) use program::{Dependency, Program};
pub(super) use project::Project;
pub(super) use table::{MOST_NUMBERS, Rows, Table, answered, too_large};
pub(super) use tree::Tree;
pub(super) use trial::can_try;

use super::Format;
use super::rounding::{Rounder, Value};
use crate::base::Diagnostic;
use crate::model::{Body, Model};

pub(super) enum Lowered {
    Network(Network),
    Project(Box<Project>),
    Program(Box<Program>),
    Horizon(Box<Horizon>),
    Table(Rows),
    Tree(Tree),
}

impl Lowered {
    pub(super) fn of(model: &Model, rounder: &mut Rounder) -> Result<Self, Diagnostic> {
        let network = match &model.body {
            Body::Network(network) => network,
            Body::Transport(transport) => &transport.network,
            Body::Project(project) => {
                return Ok(Self::Project(Project::of(project, rounder)?.into()));
            }
            Body::Program(program) => {
                let mut lowered = Program::rounded(program, &[], rounder)?;
                lowered.try_out(program, None, rounder.format)?;
                return Ok(Self::Program(lowered.into()));
            }
        };
        let lowered = Network::rounded(network, network::numbers(network), rounder)?;
        lowered.check(rounder.format).map(|()| Self::Network(lowered))
    }

    /// Why nothing overflows, as lines of a comment.
    pub(super) fn proof(&self, format: Format) -> Vec<String> {
        match self {
            Self::Network(network) => network.proof(format),
            Self::Project(_) => Project::proof(format),
            Self::Program(program) => program.proof("over the parameters' ranges"),
            Self::Horizon(horizon) => horizon.proof(format),
            Self::Tree(tree) => tree.proof(format),
            Self::Table(_) => vec![
                "Overflow: impossible. Every value looked up lies between two that are stored."
                    .to_owned(),
            ],
        }
    }
}

/// The number with a value's bits. `N` has the width that the value was rounded for.
fn number<N: Number>(value: &Value) -> N {
    N::Bits::try_from(value.bits).map_or(N::ZERO, N::from_bits)
}

fn limit<N: Number>(value: Option<&Value>) -> Limit<N> {
    value.map_or(Limit::Unlimited, |value| Limit::Finite(number(value)))
}
