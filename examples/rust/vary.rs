//! The least cost against the price of pumping, a point at a time: `cargo run --example vary`.

use std::ops::ControlFlow;
use std::time::Duration;

use npl_dsl::{Diagnostic, Options, Query};

fn main() -> Result<(), Diagnostic> {
    let model = npl_dsl::read_file("examples/water.npl", &Options::default()).into_result()?;
    let query = Query::new().vary("pumping", 0, 1).time_limit(Duration::from_secs(10));
    let outcome = model.stream_curve(&query, |point| {
        println!("at pumping = {} the cost is {}", point.at, point.objective);
        ControlFlow::Continue(())
    })?;
    println!("{}", outcome.status);
    Ok(())
}
