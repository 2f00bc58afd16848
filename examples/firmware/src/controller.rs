//! Keeps an island's power plan optimal as demand, wind and prices change, and when its cable fails.

use core::fmt::Write;

use npl_core::network::{Goal, NetworkError, Outcome, Stepper};
use npl_core::{Budget, Limit::Finite};

use crate::Fault;
use crate::grid::{self, Cost, Memory, Number, branch, sink, source};

/// The work allowed between two ticks of the controller's timer.
const TICK: Budget = Budget::of(40);

/// The town's and the works' demand, the wind, the price of gas, and the cable's capacity.
type Readings = [Number; 5];

/// What the sensors say in each hour: models/day.csv.
const DAY: &[Readings] = include!(concat!(env!("OUT_DIR"), "/day.rs"));

pub(crate) fn follow_the_day(out: &mut dyn Write, memory: &mut Memory) -> Result<(), Fault> {
    let mut stepper = Stepper::new(grid::network()?, memory.storage())?;
    for (hour, &readings) in DAY.iter().enumerate() {
        take_in(&mut stepper, readings)?;
        let mut ticks = 1;
        // A real controller would do its other work between these calls.
        while stepper.track(Goal::Greatest, &mut { TICK }) == Outcome::Paused {
            ticks += 1;
        }
        let plan = stepper.plan().ok_or(Fault)?;
        let (power, cost) = (plan.total_flow(), plan.cost().to_fixed::<Cost>().ok_or(Fault)?);
        write!(out, "hour {hour}: {power:.3} MW for {cost:.3} |")?;
        let sources = [source::WIND, source::HYDRO, source::MAINLAND, source::GAS];
        for (name, source) in grid::SOURCE_NAMES.iter().zip(sources) {
            write!(out, " {name} {},", plan.flow(source))?;
        }
        let [town, works, ..] = readings;
        if power < town + works {
            write!(out, " {} MW shed,", town + works - power)?;
        }
        writeln!(out, " ticks {ticks}")?;
    }
    Ok(())
}

fn take_in(stepper: &mut Stepper<'_, Number>, readings: Readings) -> Result<(), NetworkError> {
    let [town, works, wind, gas_price, cable] = readings;
    stepper.set_limit(sink::TOWN, Finite(town))?;
    stepper.set_limit(sink::WORKS, Finite(works))?;
    stepper.set_limit(source::WIND, Finite(wind))?;
    stepper.set_cost(source::GAS, gas_price)?;
    stepper.set_limit(branch::CABLE, Finite(cable))
}
