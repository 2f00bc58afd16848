//! One plan of a network, from Rust: `cargo run --example solve`.

use npl_dsl::{Diagnostic, Options, Plan, Query};

fn main() -> Result<(), Diagnostic> {
    let model = npl_dsl::read_file("examples/water.npl", &Options::default()).into_result()?;
    let solution = model.solve(&Query::new().at("flow", 35))?;
    if let Some(reason) = solution.outcome.reason {
        return Err(reason);
    }
    if let Some(Plan::Network(plan)) = solution.plan {
        println!("a flow of {} costs {}", plan.at, plan.objective);
        for branch in plan.branches().filter(|branch| !branch.flow.is_zero()) {
            println!("  {} to {}: {}", branch.from, branch.to, branch.flow);
        }
    }
    Ok(())
}
