//! The code in docs/embedding.md is code that is compiled.

use super::stored::water;

use npl_core::network::{Goal, Outcome, Stepper};
use npl_core::{Budget, Limit::Finite};

fn after_a_burst(demand: water::Number) -> Option<water::Number> {
    let mut memory = water::Memory::EMPTY; // or in a static: it is all zero bytes
    let mut stepper = Stepper::new(water::network().ok()?, memory.storage()).ok()?;

    stepper.set_limit(water::sink::TOWN, Finite(demand)).ok()?;
    stepper.set_limit(water::branch::RESERVOIR_TO_JUNCTION, Finite(water::Number::ZERO)).ok()?;
    while stepper.track(Goal::Greatest, &mut Budget::of(500)) == Outcome::Paused {
        // The rest of this tick's work.
    }
    Some(stepper.plan()?.flow(water::source::DEEP_WELL))
}

#[expect(dead_code, reason = "only Cargo runs a build script")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = std::path::Path::new(&std::env::var("OUT_DIR")?).join("water.rs");
    let exporter = npl_dsl::export::Exporter::rust().number("I16F16".parse()?);
    print!("{}", exporter.build("water.npl", code));
    Ok(())
}

#[test]
fn the_well_makes_up_for_a_burst_pipe() {
    // The reservoir still sends 15 straight to the town.
    let from_the_well = after_a_burst(water::Number::lit("25"));
    assert_eq!(from_the_well, Some(water::Number::lit("10")));
}

#[test]
fn the_guide_shows_only_compiled_code() {
    let guide =
        [include_str!("../../../docs/embedding.md"), include_str!("../../../docs/control.md")]
            .concat();
    let rust =
        [include_str!("guide.rs"), include_str!("../../../examples/firmware/src/controller.rs")];
    let c = [
        include_str!("../../../examples/c/water.c"),
        include_str!("../../../examples/firmware/c/main.c"),
    ];
    for (fence, compiled) in [("```rust\n", rust.concat()), ("```c\n", c.concat())] {
        assert!(guide.contains(fence));
        for rest in guide.split(fence).skip(1) {
            let (code, _) = rest.split_once("```").unwrap();
            assert!(compiled.contains(code), "nothing compiles\n{code}");
        }
    }
}
