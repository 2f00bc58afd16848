//! Setting a stepper up in the caller's buffer.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use npl_core::network::{ArcSlot, EdgeSlot, NodeSlot, Sizes, Stepper, Storage};

use super::model::Network;
use super::stepper::Handle;
use crate::buffer::{Rest, bytes, padded, reported};
use crate::number::Fixed;
use crate::status::{Status, conclude, given};

/// For NPL_BUFFER_SIZE: what every network needs, in pointers.
pub const NPL_BASE_WORDS: usize = 160;
/// For NPL_BUFFER_SIZE: what a node adds.
pub const NPL_NODE_BYTES: usize = 36;
/// For NPL_BUFFER_SIZE: what a branch, source or sink adds.
pub const NPL_EDGE_BYTES: usize = 24;
/// For NPL_BUFFER_SIZE: what it adds besides, so that npl_set_min can change its min.
pub const NPL_MIN_BYTES: usize = 4;

/// The bytes of a stepper's slots, with or without its mins. None asks for more alignment than a handle.
pub(crate) const fn slot_bytes(sizes: Sizes, has_mins: bool) -> u64 {
    bytes::<NodeSlot<Fixed>>(sizes.nodes)
        + bytes::<EdgeSlot<Fixed>>(sizes.edges)
        + bytes::<ArcSlot>(sizes.arcs)
        + bytes::<Fixed>(min_count(sizes, has_mins))
}

/// One for each of the caller's edges.
const fn min_count(sizes: Sizes, has_mins: bool) -> usize {
    if has_mins { sizes.edges - Sizes::of(0, 0, 0, 0).edges } else { 0 }
}

pub(crate) fn storage(
    rest: &mut Rest,
    sizes: Sizes,
    has_mins: bool,
) -> Result<Storage<'static, Fixed>, Status> {
    let storage = Storage::new(
        rest.filled(sizes.nodes, NodeSlot::EMPTY)?,
        rest.filled(sizes.edges, EdgeSlot::EMPTY)?,
        rest.filled(sizes.arcs, ArcSlot::EMPTY)?,
    );
    Ok(storage.with_mins(rest.filled(min_count(sizes, has_mins), Fixed::ZERO)?))
}

const BASE: u64 = (NPL_BASE_WORDS * size_of::<usize>()) as u64;
const EMPTY: u64 = slot_bytes(Sizes::of(0, 0, 0, 0), true);

const _: () = {
    assert!(padded::<Handle>() + EMPTY <= BASE);
    assert!(slot_bytes(Sizes::of(1, 0, 0, 0), true) - EMPTY == NPL_NODE_BYTES as u64);
    assert!(slot_bytes(Sizes::of(0, 1, 0, 0), false) - EMPTY == NPL_EDGE_BYTES as u64);
    assert!(size_of::<Fixed>() == NPL_MIN_BYTES);
};

/// The bytes that npl_init needs for a network; never more than NPL_BUFFER_SIZE.
/// It is SIZE_MAX for a null pointer, and for a network that no buffer can hold.
#[unsafe(no_mangle)]
pub extern "C" fn npl_buffer_size(network: Option<&Network>) -> usize {
    let sizes = network.and_then(Network::sizes);
    reported(sizes.map(|sizes| padded::<Handle>() + slot_bytes(sizes, true)))
}

/// Checks a network, and sets up a stepper for it in `buffer`, which needs no
/// particular alignment or content. There is nothing to free afterwards.
///
/// NPL_BUFFER_SIZE less NPL_MIN_BYTES for each edge also serves, for all but npl_set_min.
///
/// # Safety
/// `buffer` has `size` bytes. While the stepper is in use, the buffer is not
/// touched or moved, and the network's three arrays stay as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_init(
    network: Option<&Network>,
    buffer: *mut c_void,
    size: usize,
    stepper: Option<&mut MaybeUninit<*mut Handle>>,
) -> Status {
    conclude(|| {
        let (network, result) = (given(network)?, given(stepper)?);
        let whole = npl_buffer_size(Some(network));
        let lean = reported(network.sizes().map(|sizes| BASE - EMPTY + slot_bytes(sizes, false)));
        let has_mins = size >= whole;
        // SAFETY: the caller's promise about the buffer.
        let mut rest = unsafe { Rest::of(buffer, size, if has_mins { whole } else { lean }) }?;
        // SAFETY: the caller's promise about the arrays.
        let network = unsafe { network.check() }?;
        let place = rest.place()?;
        let storage = storage(&mut rest, network.sizes(), has_mins)?;
        let stepper = Stepper::new(network, storage).or(Err(Status::NplErrorBuffer))?;
        result.write(place.write(Handle { stepper }));
        Ok(())
    })
}
