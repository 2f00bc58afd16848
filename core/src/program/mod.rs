//! General parametric linear programs (§1, §2 and §5).
//!
//! A [`Program`] describes the problem over borrowed slices, so it can be a
//! `const`. A [`Solver`] works on it in the caller's [`Storage`]:
//!
//! ```
//! use npl_core::fixed::types::I32F32 as N;
//! use npl_core::program::*;
//! use npl_core::{Budget, Limit::{Finite, Unlimited}};
//!
//! const fn n(whole: i64) -> N {
//!     N::const_from_int(whole)
//! }
//! const X: VariableId = VariableId(0);
//! const Y: VariableId = VariableId(1);
//! const T: ParameterId = ParameterId(0);
//!
//! // Maximize t·x + 2y, where x + y ≤ 4.
//! const PROGRAM: Program<N> = Program {
//!     sense: Sense::Maximize,
//!     constant: n(0),
//!     variables: &[
//!         Variable { lower: Finite(n(0)), upper: Unlimited, cost: n(0) },
//!         Variable { lower: Finite(n(0)), upper: Unlimited, cost: n(2) },
//!     ],
//!     rules: &[Rule { lower: Unlimited, upper: Finite(n(4)) }],
//!     entries: &[
//!         Entry { rule: RuleId(0), variable: X, coefficient: n(1) },
//!         Entry { rule: RuleId(0), variable: Y, coefficient: n(1) },
//!     ],
//!     parameters: &[n(0)],
//!     dependencies: &[Dependency { parameter: T, target: Target::Cost(X), rate: n(1) }],
//! };
//! const SIZE: Size = PROGRAM.size();
//!
//! let mut numbers = [NumberSlot::EMPTY; SIZE.numbers];
//! let mut indices = [IndexSlot::EMPTY; SIZE.indices];
//! let storage = Storage { numbers: &mut numbers, indices: &mut indices };
//! let mut solver = Solver::new(PROGRAM, storage).unwrap();
//!
//! let sweep = Sweep::new(T, Direction::Up);
//! let Step::Segment(first) = solver.step(&sweep, &mut Budget::unlimited()) else { panic!() };
//! assert_eq!((first.to, first.objective, first.slope), (Finite(n(2)), n(8), n(0)));
//! ```
//!
//! # Signs
//!
//! Variables and rules are both [`Item`]s, with a *value* between two bounds
//! and a *price*. A rule's value is its left-hand side. An item's price is the
//! change in the objective for each unit by which the bound that holds it is
//! raised: the paper's `y_i` for a rule, and the reduced cost `w_j` for a
//! variable. A plan that minimizes is optimal when each item with a positive
//! price is at its lower bound, and each with a negative price at its upper
//! bound. For one that maximizes, the signs are the other way round.
//!
//! # Precision
//!
//! Programs divide, so results are rounded. Rules and variables are scaled by
//! powers of two, so that typical numbers are near one. After that, a format
//! with `F` fraction bits takes a difference below `2^(-9F/16)` for none: about
//! 1e-11 in `I64F64`, 4e-6 in `I32F32` and 2e-3 in `I16F16`. Residuals are held
//! to the same tolerance before any answer is given.
//!
//! So a verdict is about the program within that tolerance. An optimum may break a
//! rule by so much, and a pivot too small to trust is taken for zero, which can make a
//! solvable program seem infeasible or unbounded. [`Checker`] tests a verdict, again
//! within a tolerance. Only `npl-dsl` proves one exactly.

mod arithmetic;
mod certificate;
mod check;
mod condition;
mod crash;
mod dual;
mod elimination;
mod factor;
mod gains;
mod layer;
mod matrix;
mod optimum;
mod outcome;
mod pricing;
mod primal;
mod problem;
mod ranging;
mod ratio;
mod refinement;
mod restricted;
mod scaling;
mod several;
mod solver;
mod storage;
mod sweep;
mod tableau;

pub use certificate::Bound;
pub use check::{CheckSlot, Checker, Flaw};
pub use condition::{Condition, ConditionKind};
pub(crate) use gains::GainSolver;
pub use optimum::Optimum;
pub use outcome::{Failure, ProgramError, Status};
pub use problem::{
    Dependency, Entry, Item, ParameterId, Program, Rule, RuleId, Sense, Side, Target, Variable,
    VariableId,
};
pub use ranging::Leeway;
pub use several::Rates;
pub use solver::Solver;
pub use storage::{IndexSlot, NumberSlot, Size, Storage};
pub use sweep::{Direction, Method, Segment, Step, Sweep};
