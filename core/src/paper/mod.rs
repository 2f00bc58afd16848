//! The paper's network methods, plainly written, to be read beside it (§3, §6, §7).
//!
//! | section | [`Method`] | file |
//! |---|---|---|
//! | §3.1 | `FordFulkerson` | `labelling.rs` |
//! | §3.2 | `Iri` | `theta.rs`, `iri.rs` |
//! | §6, §7 | `ManySources`, `CheapestSources` | `theta.rs`, `many_sources.rs` |
//!
//! A [`Solver`] starts from any optimal plan. The paper starts from the empty one;
//! with mins or negative costs, a [`Stepper`](crate::network::Stepper) prepares the
//! first. A step has two halves: [`propose`](Solver::propose) solves the restricted
//! problems and leaves their labels, potentials, paths and limits to be read, and
//! [`accept`](Solver::accept) moves. Each step searches afresh, so these methods are
//! far slower than the stepper.
//!
//! The paper's source 0 is the [`Place::Origin`], and its sink n the [`Place::Destination`].
//! A potential `u` is a cost *to* the sink, so it falls where a price rises: `u = λ - price`.
//!
//! ```
//! use npl_core::fixed::types::I16F16;
//! use npl_core::network::{Branch, Direction, Network, NodeId, Sink, Source};
//! use npl_core::paper::{EdgeSlot, Method, NodeSlot, Proposal, Sizes, Solver, Storage};
//! use npl_core::{Budget, Limit::{Finite, Unlimited}};
//!
//! let number = I16F16::from_num::<i32>;
//! let (well, town) = (NodeId(0), NodeId(1));
//! let branches = [
//!     Branch::new(well, town, Finite(number(30)), number(2)),
//!     Branch::new(well, town, Unlimited, number(5)),
//! ];
//! let sources = [Source::new(well, Unlimited, number(0))];
//! let sinks = [Sink::new(town, Finite(number(50)))];
//! let network = Network::new(2, &branches, &sources, &sinks)?;
//!
//! const SIZES: Sizes = Sizes::of(2, 2, 1, 1);
//! let (mut nodes, mut edges) = ([NodeSlot::EMPTY; SIZES.nodes], [EdgeSlot::EMPTY; SIZES.edges]);
//! let mut solver = Solver::empty(network, Method::Iri, Storage::new(&mut nodes, &mut edges))?;
//!
//! let mut steps = Vec::new();
//! while let Proposal::Send { amount, price } =
//!     solver.propose(Direction::Up, Unlimited, &mut Budget::unlimited())
//! {
//!     steps.push((amount, price));
//!     solver.accept();
//! }
//! assert_eq!(steps, [(number(30), number(2)), (number(20), number(5))]);
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```

mod iri;
mod labelling;
mod many_sources;
mod prices;
mod residual;
mod solver;
mod start;
mod storage;
mod theta;

pub use labelling::Label;
pub use residual::{Passage, Place};
pub use solver::{Method, Proposal, Solver};
pub use start::StartError;
pub use storage::{EdgeSlot, NodeSlot, Sizes, Storage};
