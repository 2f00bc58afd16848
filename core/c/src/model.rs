//! A network as C states it. Core reads the caller's arrays in place, so they can stay in flash.

use core::mem::offset_of;
use core::slice;

use npl_core::fixed::types::I32F0;
use npl_core::network as solver;

use crate::status::Status;

/// Stepping only adds and compares, so one format of 32 bits serves for all.
pub(crate) type Fixed = I32F0;

/// A fixed-point number. Where its point stands is the caller's choice:
/// one place for all amounts, and one for all costs and prices.
pub type Number = i32;

/// A position among a network's branches, then its sources, then its sinks.
pub type EdgeIndex = u32;

/// A bound that may be absent.
#[repr(C)]
pub struct Limit {
    /// 1 if there is no bound, else 0.
    pub unlimited: u32,
    /// The bound.
    pub value: Number,
}

/// A one-way connection between two nodes.
#[repr(C)]
pub struct Branch {
    /// The node where flow enters.
    pub from: u32,
    /// The node where it leaves.
    pub to: u32,
    /// The least flow.
    pub min: Number,
    /// The greatest flow.
    pub capacity: Limit,
    /// The cost of a unit of flow.
    pub cost: Number,
}

/// A place where flow enters the network.
#[repr(C)]
pub struct Source {
    /// The node that it feeds.
    pub node: u32,
    /// The least it must give.
    pub min: Number,
    /// The most it can give.
    pub supply: Limit,
    /// The cost of a unit given.
    pub cost: Number,
}

/// A place where flow leaves the network.
#[repr(C)]
pub struct Sink {
    /// The node that it drains.
    pub node: u32,
    /// The least it must take.
    pub min: Number,
    /// The most it takes.
    pub demand: Limit,
}

/// A network whose nodes are numbered from zero. An empty array may be null.
#[repr(C)]
pub struct Network {
    /// The number of nodes.
    pub node_count: u32,
    /// The length of `branches`.
    pub branch_count: u32,
    /// The length of `sources`.
    pub source_count: u32,
    /// The length of `sinks`.
    pub sink_count: u32,
    /// The branches.
    pub branches: *const Branch,
    /// The sources.
    pub sources: *const Source,
    /// The sinks.
    pub sinks: *const Sink,
}

/// A type that can be read as one of core's.
///
/// # Safety
/// The two have one layout, and every value whose limit has a flag of 0 or 1 is a valid `Core`.
unsafe trait Twin {
    type Core;
    fn limit(&self) -> &Limit;
}

macro_rules! twin {
    ($name:ident, $limit:ident, $($field:ident),*) => {
        const _: () = {
            assert!(size_of::<$name>() == size_of::<solver::$name<Fixed>>());
            assert!(align_of::<$name>() == align_of::<solver::$name<Fixed>>());
            assert!(offset_of!($name, $limit) == offset_of!(solver::$name<Fixed>, $limit));
            $(assert!(offset_of!($name, $field) == offset_of!(solver::$name<Fixed>, $field));)*
        };

        // SAFETY: the fields are at the same places, and all but the limit are plain integers.
        // Core's `Limit` is `repr(u32)`: a tag that is 0 for `Finite`, and then the value.
        unsafe impl Twin for $name {
            type Core = solver::$name<Fixed>;
            fn limit(&self) -> &Limit {
                &self.$limit
            }
        }
    };
}
twin!(Branch, capacity, from, to, min, cost);
twin!(Source, supply, node, min, cost);
twin!(Sink, demand, node, min);

const _: () = {
    type Core = npl_core::Limit<Fixed>;
    // SAFETY: the sizes agree, and a finite limit has no padding.
    let finite: Limit = unsafe { core::mem::transmute(Core::Finite(Fixed::from_bits(7))) };
    // SAFETY: a `repr(u32)` enum begins with its tag.
    let unlimited: u32 = unsafe { core::mem::transmute_copy(&Core::Unlimited) };
    assert!(finite.unlimited == 0 && finite.value == 7 && unlimited == 1);
};

/// # Safety
/// Unless it is null, `items` points at `count` of them, which stay as they are for `'a`.
unsafe fn borrow<'a, T: Twin>(items: *const T, count: u32) -> Result<&'a [T::Core], Status> {
    if count == 0 {
        return Ok(&[]);
    }
    if items.is_null() || !items.is_aligned() {
        return Err(Status::NplErrorArgument);
    }
    // SAFETY: the caller's promise.
    let given = unsafe { slice::from_raw_parts(items, count as usize) };
    if given.iter().any(|item| item.limit().unlimited > 1) {
        return Err(Status::NplErrorArgument);
    }
    // SAFETY: as above, and the flags are those that `Twin` asks for.
    Ok(unsafe { slice::from_raw_parts(items.cast(), count as usize) })
}

impl Network {
    /// # Safety
    /// Each array is as long as its count says, and stays as it is for `'a`.
    pub(crate) unsafe fn check<'a>(&self) -> Result<solver::Network<'a, Fixed>, Status> {
        // SAFETY: the caller's promise.
        let (branches, sources, sinks) = unsafe {
            (
                borrow(self.branches, self.branch_count)?,
                borrow(self.sources, self.source_count)?,
                borrow(self.sinks, self.sink_count)?,
            )
        };
        solver::Network::new(self.node_count, branches, sources, sinks).map_err(Status::from)
    }
}
