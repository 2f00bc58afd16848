//! Steps and tracks a network of 50 nodes and 200 branches, and prints the stack that this took.

#![no_std]
#![no_main]

use core::fmt::Write;
use core::hint::black_box;

use cortex_m_semihosting::{debug, hio};
use npl_core::fixed::types::I16F16 as Number;
use npl_core::network::{
    Branch, BranchId, Direction, Edge, FixedStorage, Goal, Network, NodeId, Outcome, Sink, Sizes,
    Source, Step, Stepper,
};
use npl_core::{Budget, Limit::Finite};

const NODES: u32 = 50;

const fn whole(value: u32) -> Number {
    Number::const_from_int(value as i32)
}

/// Each node leads to four others. Some branches have a min or a negative
/// cost, so that the stepper's preparation runs too.
static BRANCHES: [Branch<Number>; 200] = {
    let mut branches = [Branch::new(NodeId(0), NodeId(0), Finite(whole(0)), whole(0)); 200];
    let mut index = 0;
    while index < 200 {
        let from = index / 4;
        let to = (from + [1, 3, 7, 19][index as usize % 4]) % NODES;
        let cost = Number::const_from_int((index * 37 % 23) as i32 - 2);
        branches[index as usize] = Branch {
            min: whole((index % 40 == 0) as u32),
            ..Branch::new(NodeId(from), NodeId(to), Finite(whole(5 + index * 11 % 17)), cost)
        };
        index += 1;
    }
    branches
};

static SOURCES: [Source<Number>; 2] = [source(0), source(6)];
static SINKS: [Sink<Number>; 2] = [sink(30), sink(40)];

const fn source(node: u32) -> Source<Number> {
    Source::new(NodeId(node), Finite(whole(40)), whole(node))
}

const fn sink(node: u32) -> Sink<Number> {
    Sink::new(NodeId(node), Finite(whole(25)))
}

const SIZES: Sizes = Sizes::of(NODES as usize, BRANCHES.len(), SOURCES.len(), SINKS.len());
type Memory = FixedStorage<Number, { SIZES.nodes }, { SIZES.edges }>;

/// Walks the curve, then loses each branch in turn.
#[inline(never)]
fn work(stepper: &mut Stepper<'_, Number>) -> Option<()> {
    while let Step::Segment(_) | Step::Paused = stepper.step(Direction::Up, &mut Budget::of(100)) {}
    for (index, branch) in (0..).zip(&BRANCHES) {
        let edge = Edge::Branch(BranchId(index));
        for limit in [Finite(branch.min), branch.capacity] {
            stepper.set_limit(edge, limit).ok()?;
            stepper.set_cost(edge, branch.cost + Number::ONE).ok()?;
            while stepper.track(Goal::Greatest, &mut Budget::of(100)) == Outcome::Paused {}
        }
    }
    stepper.plan()?.total_flow().is_positive().then_some(())
}

/// Apart from the work, as in any firmware, so that its frame is gone by then.
#[inline(never)]
fn start(memory: &mut Memory) -> Option<Stepper<'_, Number>> {
    let network = Network::new(NODES, black_box(&BRANCHES), &SOURCES, &SINKS).ok()?;
    Stepper::new(network, memory.storage()).ok()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut MEMORY: Memory = Memory::EMPTY;
    let solved = start(MEMORY).as_mut().and_then(work);
    let stack = cortex_m_stack::stack_size() - cortex_m_stack::stack_painted();
    let printed = hio::hstdout().is_ok_and(|mut out| writeln!(out, "{stack}").is_ok());
    end(solved.filter(|()| printed).ok_or(()))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    end(Err(()))
}

fn end(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
