//! A program as C states it. Core reads the caller's arrays in place, so they can stay in flash.

use core::ffi::c_void;
use core::mem::{MaybeUninit, transmute};

use npl_core::fixed::types::{I16F16, I32F32};
use npl_core::program::{
    self as solver, IndexSlot, Item, NumberSlot, RuleId, Sense, Side, Size, Storage, Target,
};

use crate::buffer::{Rest, bytes, counted, padded, reported};
use crate::number::{Bound, Format};
use crate::status::Status;
use crate::twin::{Twin, borrow, twin};

/// For NPL_PROGRAM_BUFFER_SIZE: what every program needs, in pointers.
pub const NPL_PROGRAM_BASE_WORDS: usize = 240;

/// An unknown, as it is when all parameters are zero.
#[repr(C)]
pub struct Variable<T> {
    /// The least value.
    pub lower: Bound<T>,
    /// The greatest value.
    pub upper: Bound<T>,
    /// Its coefficient in the objective.
    pub cost: T,
}

/// The bounds on a sum of entries, as they are when all parameters are zero.
#[repr(C)]
pub struct Rule<T> {
    /// The least value of the sum.
    pub lower: Bound<T>,
    /// The greatest value of the sum.
    pub upper: Bound<T>,
}

/// A coefficient of a rule.
#[repr(C)]
pub struct Entry<T> {
    /// The rule in whose sum it stands.
    pub rule: u32,
    /// The variable that it multiplies.
    pub variable: u32,
    /// The coefficient.
    pub coefficient: T,
}

/// Adds `rate` times a parameter to a number of the program.
#[repr(C)]
pub struct Dependency<T> {
    /// The parameter.
    pub parameter: u32,
    /// The number that moves: NPL_CONSTANT, NPL_COST, NPL_LOWER, NPL_UPPER or NPL_BOTH.
    pub target: [u32; 4],
    /// How far it moves for each unit of the parameter.
    pub rate: T,
}

/// A linear program, in I16F16 or in I32F32. Each parameter moves either costs or bounds.
/// An empty array may be null.
#[repr(C)]
pub struct Program<T> {
    /// 1 if more is better, and 0 if less is.
    pub maximize: u32,
    /// The objective's constant.
    pub constant: T,
    /// The length of `variables`.
    pub variable_count: u32,
    /// The length of `rules`.
    pub rule_count: u32,
    /// The length of `entries`.
    pub entry_count: u32,
    /// The length of `parameters`.
    pub parameter_count: u32,
    /// The length of `dependencies`.
    pub dependency_count: u32,
    /// The unknowns.
    pub variables: *const Variable<T>,
    /// The constraints.
    pub rules: *const Rule<T>,
    /// The coefficients, ascending by rule and then by variable, with no repeats.
    pub entries: *const Entry<T>,
    /// The value at which each parameter starts.
    pub parameters: *const T,
    /// How the parameters enter.
    pub dependencies: *const Dependency<T>,
}

/// Core's `Target`, `Item` and `Side` are `repr(u32)`, so each is its tag and then its fields.
const _: () = {
    // SAFETY: the sizes agree, and this variant has no padding.
    let words: [u32; 4] = unsafe { transmute(Target::Bound(Item::Rule(RuleId(7)), Side::Upper)) };
    assert!(matches!(words, [2, 1, 7, 1]));
};

fn is_target(words: [u32; 4]) -> bool {
    matches!(words, [0 | 1, ..] | [2 | 3, 0 | 1, _, 0 | 1])
}

/// The integer that C has for a format.
pub(crate) trait Bits: Twin<Core: Format> + Sized {
    /// # Safety
    /// Each array is as long as its count says, and stays as it is for good.
    unsafe fn read(program: &Program<Self>)
    -> Result<solver::Program<'static, Self::Core>, Status>;
}

macro_rules! format {
    ($bits:ty, $core:ty) => {
        twin!($bits as $core: ; |_| true);
        twin!(Variable<$bits> as solver::Variable<$core>: lower, upper, cost; |it| it.lower.is_valid() && it.upper.is_valid());
        twin!(Rule<$bits> as solver::Rule<$core>: lower, upper; |it| it.lower.is_valid() && it.upper.is_valid());
        twin!(Entry<$bits> as solver::Entry<$core>: rule, variable, coefficient; |_| true);
        twin!(Dependency<$bits> as solver::Dependency<$core>: parameter, target, rate; |it| is_target(it.target));

        impl Bits for $bits {
            unsafe fn read(it: &Program<Self>) -> Result<solver::Program<'static, $core>, Status> {
                let sense = [Sense::Minimize, Sense::Maximize].get(it.maximize as usize);
                // SAFETY: the caller's promise.
                unsafe {
                    Ok(solver::Program {
                        sense: *sense.ok_or(Status::NplErrorArgument)?,
                        constant: <$core>::from_bits(it.constant),
                        variables: borrow(it.variables, it.variable_count)?,
                        rules: borrow(it.rules, it.rule_count)?,
                        entries: borrow(it.entries, it.entry_count)?,
                        parameters: borrow(it.parameters, it.parameter_count)?,
                        dependencies: borrow(it.dependencies, it.dependency_count)?,
                    })
                }
            }
        }
    };
}
format!(i32, I16F16);
format!(i64, I32F32);

/// Places for a handle and a solver, with the program and the storage that they are made from.
type Prepared<H, S, N> = (Place<H>, Place<S>, solver::Program<'static, N>, Storage<'static, N>);
type Place<T> = &'static mut MaybeUninit<T>;

impl<T: Bits> Program<T> {
    /// Cuts a buffer into an `H`, an `S` and slots. The slots that the program can do
    /// without go to its factors.
    ///
    /// # Safety
    /// `buffer` has `size` bytes that nothing else touches, and the arrays stay as they are.
    #[inline(always)]
    pub(crate) unsafe fn prepare<H, S>(
        &self,
        buffer: *mut c_void,
        size: usize,
        has_gains: bool,
    ) -> Result<Prepared<H, S, T::Core>, Status> {
        const {
            let base = padded::<H>() + padded::<S>();
            assert!(base <= (NPL_PROGRAM_BASE_WORDS * size_of::<usize>()) as u64);
        }
        let counts = [self.variable_count, self.rule_count, self.entry_count, self.parameter_count];
        let [variables, rules, entries, parameters] =
            counted(counts).ok_or(Status::NplErrorBuffer)?;
        let Size { numbers, indices } = match has_gains {
            true => Size::with_gains(variables, rules, parameters),
            false => Size::of(variables, rules, entries, parameters),
        };
        let slots = bytes::<NumberSlot<T::Core>>(numbers) + bytes::<IndexSlot>(indices);
        let least = reported(Some(padded::<H>() + padded::<S>() + slots));
        // SAFETY: the caller's promises.
        let (mut rest, program) =
            unsafe { (Rest::of(buffer, size, least.max(size))?, T::read(self)?) };
        let more = (size - least) / (size_of::<T>() + size_of::<IndexSlot>());
        let (handle, solver) = (rest.place()?, rest.place()?);
        let storage = Storage {
            numbers: rest.filled(numbers + more, NumberSlot::EMPTY)?,
            indices: rest.filled(indices + more, IndexSlot::EMPTY)?,
        };
        Ok((handle, solver, program, storage))
    }
}
