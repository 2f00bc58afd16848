//! Proves a project's schedule and its curve optimal: `cargo run --example verify`.

use npl_dsl::{Diagnostic, Options, Query};

fn main() -> Result<(), Diagnostic> {
    let model = npl_dsl::read_file("examples/shed.npl", &Options::default()).into_result()?;

    let query = Query::new().at("duration", 14);
    let schedule = model.verify(&query, &model.solve(&query)?)?;

    let curve = model.curve()?;
    let curve = model.verify_curve(&Query::new(), &curve.points, &curve.outcome)?;

    for finding in schedule.findings.iter().chain(&curve.findings) {
        println!("{finding}");
    }
    Ok(())
}
