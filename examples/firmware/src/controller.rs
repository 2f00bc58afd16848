//! Plans a home battery's next 24 hours each hour. c/main.c is the same in C.

use core::fmt::Write;

use npl_core::Budget;
use npl_core::horizon::{HorizonError, Status};

use crate::Fault;
use crate::battery::{Horizon, Memory, Number, PERIODS, source, stock};

/// The work allowed between two ticks of the controller's timer.
const TICK: Budget = Budget::of(500);
const HOURS: usize = 168;

/// An hour's forecasts, and its load as it turns out.
struct Hour {
    tariff: Number,
    load: Number,
    sun: Number,
    metered: Number,
}

/// The rows of model/week.csv.
const WEEK: &[Hour] = include!(concat!(env!("OUT_DIR"), "/week.rs"));

fn take_in(
    horizon: &mut Horizon,
    last: &Hour,
    load: Number,
    stock: Number,
) -> Result<(), HorizonError> {
    horizon.set_tariff(PERIODS - 1, last.tariff)?;
    horizon.set_load(PERIODS - 1, last.load)?;
    horizon.set_sun(PERIODS - 1, last.sun)?;
    horizon.set_load(0, load)?;
    horizon.set_initial_battery(stock)
}

pub(crate) fn follow_the_week(out: &mut dyn Write, memory: &mut Memory) -> Result<(), Fault> {
    let mut horizon = Horizon::new(memory)?;
    let mut measured = const { Number::lit("2") };
    for (hour, (now, last)) in WEEK.iter().zip(&WEEK[PERIODS - 1..]).take(HOURS).enumerate() {
        take_in(&mut horizon, last, now.metered, measured)?;
        let mut ticks = 1;
        while horizon.solve(&mut { TICK }) == Status::Paused {
            ticks += 1; // The rest of this tick's work.
        }
        let bought = horizon.value(source::GRID[0]).ok_or(Fault)?;
        let planned = horizon.value(stock::BATTERY[0]).ok_or(Fault)?;
        let cost = horizon.objective().ok_or(Fault)?;
        writeln!(
            out,
            "hour {hour} stock {measured:.6} cost {cost:.4} buys {bought:.3} ticks {ticks}"
        )?;
        // The battery loses a little by itself, so what is measured is not what was planned.
        measured = planned - planned / 256;
        horizon.advance();
    }
    Ok(())
}
