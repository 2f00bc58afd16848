//! Setting a stepper up in the caller's buffer.

use core::ffi::c_void;
use core::mem::{MaybeUninit, take};
use core::slice;

use npl_core::network::{ArcSlot, EdgeSlot, NodeSlot, Sizes, Stepper, Storage};

use crate::model::{Fixed, Network};
use crate::status::{Status, conclude, given};
use crate::stepper::Handle;

/// For NPL_BUFFER_SIZE: what every network needs, in pointers.
pub const NPL_BASE_WORDS: usize = 160;
/// For NPL_BUFFER_SIZE: what a node adds.
pub const NPL_NODE_BYTES: usize = 36;
/// For NPL_BUFFER_SIZE: what a branch, source or sink adds.
pub const NPL_EDGE_BYTES: usize = 24;

/// The handle comes first, and no slot asks for more alignment, so only its start may need padding.
const fn bytes(sizes: Sizes) -> u64 {
    (align_of::<Handle>() - 1 + size_of::<Handle>()) as u64
        + sizes.nodes as u64 * size_of::<NodeSlot<Fixed>>() as u64
        + sizes.edges as u64 * size_of::<EdgeSlot<Fixed>>() as u64
        + sizes.arcs as u64 * size_of::<ArcSlot>() as u64
}

const _: () = {
    let base = bytes(Sizes::of(0, 0, 0, 0));
    assert!(base <= (NPL_BASE_WORDS * size_of::<usize>()) as u64);
    assert!(bytes(Sizes::of(1, 0, 0, 0)) - base <= NPL_NODE_BYTES as u64);
    assert!(bytes(Sizes::of(0, 1, 0, 0)) - base <= NPL_EDGE_BYTES as u64);
};

/// The bytes that npl_init needs for a network; never more than NPL_BUFFER_SIZE.
/// It is SIZE_MAX for a null pointer, and for a network that no buffer can hold.
#[unsafe(no_mangle)]
pub extern "C" fn npl_buffer_size(network: Option<&Network>) -> usize {
    let size = network.and_then(|network| {
        let counts =
            [network.node_count, network.branch_count, network.source_count, network.sink_count];
        let total: u64 = counts.into_iter().map(u64::from).sum();
        let [nodes, branches, sources, sinks] = counts.map(|count| count as usize);
        let sizes = (total < 1 << 30).then(|| Sizes::of(nodes, branches, sources, sinks))?;
        isize::try_from(bytes(sizes)).ok()
    });
    size.map_or(usize::MAX, isize::cast_unsigned)
}

/// Checks a network, and sets up a stepper for it in `buffer`, which needs no
/// particular alignment or content. There is nothing to free afterwards.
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
        given((!buffer.is_null()).then_some(()))?;
        let needed = npl_buffer_size(Some(network));
        if size < needed || needed == usize::MAX {
            return Err(Status::NplErrorBuffer);
        }
        // SAFETY: the caller's promise about the arrays.
        let network = unsafe { network.check() }?;
        // SAFETY: the caller's promise about the buffer, which is at least this long.
        let mut rest = Rest(unsafe { slice::from_raw_parts_mut(buffer.cast(), needed) });

        let sizes = network.sizes();
        let place = rest.cut(1)?.first_mut().ok_or(Status::NplErrorBuffer)?;
        let storage = Storage::new(
            rest.filled(sizes.nodes, NodeSlot::EMPTY)?,
            rest.filled(sizes.edges, EdgeSlot::EMPTY)?,
            rest.filled(sizes.arcs, ArcSlot::EMPTY)?,
        );
        result.write(place.write(Handle {
            stepper: Stepper::new(network, storage).or(Err(Status::NplErrorBuffer))?,
            nodes: network.node_count(),
            branches: network.branches().len() as u32,
            sources: network.sources().len() as u32,
            sinks: network.sinks().len() as u32,
        }));
        Ok(())
    })
}

/// What is left of the buffer.
struct Rest(&'static mut [MaybeUninit<u8>]);

impl Rest {
    fn cut<T>(&mut self, count: usize) -> Result<&'static mut [MaybeUninit<T>], Status> {
        let padding = self.0.as_ptr().addr().wrapping_neg() % align_of::<T>();
        let aligned = take(&mut self.0).get_mut(padding..);
        let parts =
            aligned.and_then(|all| all.split_at_mut_checked(count.checked_mul(size_of::<T>())?));
        let (head, rest) = parts.ok_or(Status::NplErrorBuffer)?;
        self.0 = rest;
        // SAFETY: `head` is aligned, long enough and ours alone, and any bytes are a `MaybeUninit`.
        Ok(unsafe { slice::from_raw_parts_mut(head.as_mut_ptr().cast(), count) })
    }

    fn filled<T: Copy>(&mut self, count: usize, value: T) -> Result<&'static mut [T], Status> {
        let slots = self.cut(count)?;
        slots.fill(MaybeUninit::new(value));
        // SAFETY: every slot has just been written.
        Ok(unsafe { slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), count) })
    }
}
