//! The whole curves of a transport table, a project and a program, and a look-up with no solver.

use core::fmt::{self, Display, Write};

use npl_core::network::Direction;
use npl_core::paper::{self, EdgeSlot, Method, NodeSlot, Proposal};
use npl_core::project::{self, Scheduler};
use npl_core::{Budget, Limit, program};

use crate::{Fault, hitchcock, mix, shed, table};

fn point(
    out: &mut dyn Write,
    curve: &str,
    at: &dyn Display,
    objective: &dyn Display,
) -> fmt::Result {
    write!(out, "{curve} at {at:.3}: {objective:.3} |")
}

/// The grid's cost and imports, from its table.
pub(crate) fn look_up(out: &mut dyn Write) -> Result<(), Fault> {
    for power in [const { table::Number::lit("37.5") }, const { table::Number::lit("60") }] {
        point(out, "table", &power, &table::objective(power).ok_or(Fault)?)?;
        let imports = table::plan(power, table::source::MAINLAND).ok_or(Fault)?;
        writeln!(out, " Mainland {imports}")?;
    }
    Ok(())
}

/// The example of the paper's §7, by Iri's method.
#[inline(never)]
pub(crate) fn transport(out: &mut dyn Write) -> Result<(), Fault> {
    use hitchcock::{BRANCHES, Cost, NODES, SINKS, SOURCES};
    const SIZES: paper::Sizes =
        paper::Sizes::of(NODES as usize, BRANCHES.len(), SOURCES.len(), SINKS.len());
    let (mut nodes, mut edges) = ([NodeSlot::EMPTY; SIZES.nodes], [EdgeSlot::EMPTY; SIZES.edges]);
    let storage = paper::Storage::new(&mut nodes, &mut edges);
    let mut solver = paper::Solver::empty(hitchcock::network()?, Method::Iri, storage)?;
    let mut last_price = None;
    loop {
        let price = match solver.propose(Direction::Up, Limit::Unlimited, &mut Budget::unlimited())
        {
            Proposal::Send { price, .. } => Some(price),
            Proposal::End => None,
            _ => return Err(Fault),
        };
        if price != last_price {
            let cost = solver.cost().to_fixed::<Cost>().ok_or(Fault)?;
            point(out, "hitchcock", &solver.total_flow(), &cost)?;
            writeln!(out, " steps {}", solver.steps())?;
        }
        if price.is_none() {
            return Ok(());
        }
        solver.accept();
        last_price = price;
    }
}

/// A project, from its normal duration down to its shortest.
#[inline(never)]
pub(crate) fn project(out: &mut dyn Write) -> Result<(), Fault> {
    let mut memory = shed::Memory::EMPTY;
    let mut scheduler = Scheduler::new(shed::project()?, memory.storage())?;
    while let project::Step::Breakpoint(_) = scheduler.step(&mut Budget::unlimited()) {
        let schedule = scheduler.schedule().ok_or(Fault)?;
        let extra = schedule.extra_cost().to_fixed::<shed::Cost>().ok_or(Fault)?;
        point(out, "shed", &schedule.duration(), &(shed::NORMAL_COST + extra))?;
        writeln!(out, " Walls {}", schedule.duration_of(shed::activity::WALLS))?;
    }
    Ok(())
}

/// A program, over its parameter's range.
#[inline(never)]
pub(crate) fn program(out: &mut dyn Write) -> Result<(), Fault> {
    let mut memory = mix::Memory::EMPTY;
    let mut solver = program::Solver::new(mix::PROGRAM, memory.storage())?;
    // Each step of this method ends at a corner.
    let sweep = mix::sweep::T.by(program::Method::Double);
    solver.solve(&mut Budget::unlimited());
    loop {
        let optimum = solver.optimum().ok_or(Fault)?;
        let at = solver.parameter(mix::parameter::T).ok_or(Fault)?;
        point(out, "mix", &at, &optimum.objective().ok_or(Fault)?)?;
        let doors = optimum.value(program::Item::Variable(mix::variable::DOORS));
        writeln!(out, " doors {:.3}", doors.ok_or(Fault)?)?;
        match solver.step(&sweep, &mut Budget::unlimited()) {
            program::Step::Segment(_) => {}
            program::Step::End(program::Status::Optimal) => return Ok(()),
            _ => return Err(Fault),
        }
    }
}
