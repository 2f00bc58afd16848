//! A horizon as C states it, and setting it up in the caller's buffer.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use npl_core::horizon::{self as solver, Engine, Horizon, HorizonError, NetworkEngine};

use super::handle::HorizonHandle;
use crate::buffer::{Rest, bytes, padded, reported};
use crate::network::{Network, slot_bytes, storage};
use crate::number::{Fixed, Number};
use crate::program::{Bits, Dependency, Program};
use crate::status::{Status, conclude, given};
use crate::twin::{borrow, twin};

/// For NPL_HORIZON_BUFFER_SIZE: what a horizon adds to its network, in pointers.
pub const NPL_HORIZON_WORDS: usize = 24;

/// Neighbouring items that each have the same thing of the next period equally far on.
#[repr(C)]
pub struct Run {
    /// The position after its last item. It begins where the run before it ends.
    pub end: u32,
    /// How far on. It is zero in the last period, and for what stands once.
    pub stride: u32,
}

/// An input that takes a number of the plan when the horizon moves on.
#[repr(C)]
pub struct Carry {
    /// The input.
    pub input: u32,
    /// The edge or the variable.
    pub item: u32,
}

twin!(Run as solver::Run: end, stride; |_| true);
twin!(Carry as solver::Carry: input, item; |_| true);

/// How a model repeats. An empty array may be null.
#[repr(C)]
pub struct Periods {
    /// The number of periods.
    pub count: u32,
    /// The first inputs are so many series, each in all its periods.
    pub series: u32,
    /// The length of `runs`.
    pub run_count: u32,
    /// The length of `carried`.
    pub carry_count: u32,
    /// They cover a network's edges and then its nodes, or a program's variables and then its rules.
    pub runs: *const Run,
    /// The initial stocks and values.
    pub carried: *const Carry,
}

/// The inputs of a network. An empty array may be null.
#[repr(C)]
pub struct Inputs {
    /// The length of `written`.
    pub count: u32,
    /// The length of `dependencies`.
    pub dependency_count: u32,
    /// The values for which the network's own numbers hold.
    pub written: *const Number,
    /// Ascending by edge, which stands in the place of a variable. Their rates are in I16F16.
    pub dependencies: *const Dependency<i32>,
}

impl Periods {
    /// # Safety
    /// Each array is as long as its count says, and stays as it is for good.
    unsafe fn read(&self) -> Result<solver::Periods<'static>, Status> {
        // SAFETY: the caller's promise.
        let (runs, carried) = unsafe {
            (borrow(self.runs, self.run_count)?, borrow(self.carried, self.carry_count)?)
        };
        Ok(solver::Periods::new(self.count, self.series, runs, carried))
    }
}

type OfNetwork = Horizon<'static, Fixed, NetworkEngine<'static, Fixed>>;

const _: () = {
    let stepper = size_of::<npl_core::network::Stepper<'_, Fixed>>() as u64;
    let added = padded::<HorizonHandle>() + padded::<OfNetwork>() - stepper;
    assert!(added <= (NPL_HORIZON_WORDS * size_of::<usize>()) as u64);
};

/// Sets up a horizon for a network in a `buffer` of NPL_HORIZON_BUFFER_SIZE bytes, as npl_init does a stepper.
///
/// # Safety
/// `buffer` has `size` bytes. While the horizon is in use, the buffer is not
/// touched or moved, and all the arrays stay as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_horizon_init(
    network: Option<&Network>,
    inputs: Option<&Inputs>,
    periods: Option<&Periods>,
    buffer: *mut c_void,
    size: usize,
    horizon: Option<&mut MaybeUninit<*mut HorizonHandle>>,
) -> Status {
    conclude(|| {
        let (network, inputs, result) = (given(network)?, given(inputs)?, given(horizon)?);
        let own = padded::<HorizonHandle>() + padded::<OfNetwork>();
        let own = own + bytes::<Fixed>(inputs.count as usize);
        let needed = reported(network.sizes().map(|sizes| own + slot_bytes(sizes, true)));
        // SAFETY: the caller's promises.
        let (mut rest, network, periods, written, dependencies) = unsafe {
            (
                Rest::of(buffer, size, needed)?,
                network.check()?,
                given(periods)?.read()?,
                borrow(inputs.written, inputs.count)?,
                borrow(inputs.dependencies, inputs.dependency_count)?,
            )
        };
        let (handle, place) = (rest.place()?, rest.place::<OfNetwork>()?);
        let memory =
            (storage(&mut rest, network.sizes(), true)?, rest.filled(written.len(), Fixed::ZERO)?);
        let horizon = Horizon::of_network(network, (written, dependencies), periods, memory)?;
        result.write(handle.write(HorizonHandle(place.write(horizon))));
        Ok(())
    })
}

/// One of core's constructors for a program.
type Constructor<N, E> = fn(
    npl_core::program::Program<'static, N>,
    solver::Periods<'static>,
    npl_core::program::Storage<'static, N>,
) -> Result<Horizon<'static, N, E>, HorizonError>;

/// # Safety
/// As for [`npl_horizon_init`].
unsafe fn init<T: Bits, E: Engine<T::Core> + 'static>(
    (program, periods): (Option<&Program<T>>, Option<&Periods>),
    (buffer, size): (*mut c_void, usize),
    result: Option<&mut MaybeUninit<*mut HorizonHandle>>,
    (construct, has_gains): (Constructor<T::Core, E>, bool),
) -> Status {
    conclude(|| {
        let (result, periods, program) = (given(result)?, given(periods)?, given(program)?);
        // SAFETY: the caller's promises.
        let (periods, (handle, place, program, storage)) =
            unsafe { (periods.read()?, program.prepare(buffer, size, has_gains)?) };
        let horizon = place.write(construct(program, periods, storage)?);
        result.write(handle.write(HorizonHandle(horizon)));
        Ok(())
    })
}

/// Sets up a horizon for a program in I16F16, whose parameters are the inputs, in a `buffer` of
/// NPL_PROGRAM_BUFFER_SIZE bytes.
///
/// # Safety
/// As for npl_horizon_init.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_horizon_init_i32(
    program: Option<&Program<i32>>,
    periods: Option<&Periods>,
    buffer: *mut c_void,
    size: usize,
    horizon: Option<&mut MaybeUninit<*mut HorizonHandle>>,
) -> Status {
    // SAFETY: the caller's promises.
    unsafe { init((program, periods), (buffer, size), horizon, (Horizon::of_program, false)) }
}

/// The same for a program in I32F32.
///
/// # Safety
/// As for npl_horizon_init.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_horizon_init_i64(
    program: Option<&Program<i64>>,
    periods: Option<&Periods>,
    buffer: *mut c_void,
    size: usize,
    horizon: Option<&mut MaybeUninit<*mut HorizonHandle>>,
) -> Status {
    // SAFETY: the caller's promises.
    unsafe { init((program, periods), (buffer, size), horizon, (Horizon::of_program, false)) }
}

/// Sets up a horizon for a network with gains in I16F16, in a `buffer` of NPL_GAINS_BUFFER_SIZE bytes.
/// It is stated as a program that minimizes, with at most two entries for each variable and a lower bound on every item.
///
/// # Safety
/// As for npl_horizon_init.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_horizon_init_gains_i32(
    program: Option<&Program<i32>>,
    periods: Option<&Periods>,
    buffer: *mut c_void,
    size: usize,
    horizon: Option<&mut MaybeUninit<*mut HorizonHandle>>,
) -> Status {
    // SAFETY: the caller's promises.
    unsafe { init((program, periods), (buffer, size), horizon, (Horizon::with_gains, true)) }
}

/// The same in I32F32.
///
/// # Safety
/// As for npl_horizon_init.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_horizon_init_gains_i64(
    program: Option<&Program<i64>>,
    periods: Option<&Periods>,
    buffer: *mut c_void,
    size: usize,
    horizon: Option<&mut MaybeUninit<*mut HorizonHandle>>,
) -> Status {
    // SAFETY: the caller's promises.
    unsafe { init((program, periods), (buffer, size), horizon, (Horizon::with_gains, true)) }
}
