//! Turns the model, and the week's readings, into constants. `$NPL` names the command, if it is not on
//! the path, and `$EFFICIENCY` is the battery's.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let npl = env::var("NPL").unwrap_or("npl".to_owned());
    println!("cargo::rerun-if-changed={npl}");
    println!("cargo::rerun-if-changed=model");
    println!("cargo::rerun-if-env-changed=EFFICIENCY");
    let mut export = Command::new(&npl);
    export.args(["export", "model/battery.npl", "--to", "rust", "--number", "I16F16"]);
    export.args(env::var("EFFICIENCY").map(|share| format!("--set=efficiency={share}")));
    let status = export.arg("-o").arg(out.join("battery.rs")).status();
    if !status.map_err(|error| format!("cannot run {npl}: {error}"))?.success() {
        return Err("the model was not exported".into());
    }

    let week = fs::read_to_string("model/week.csv")?;
    let rows: Vec<Vec<&str>> = week.lines().map(|line| line.split(',').skip(1).collect()).collect();
    let hours = rows[1..].iter().map(|row| {
        let fields =
            rows[0].iter().zip(row).map(|(name, cell)| format!("{name}: Number::lit({cell:?}), "));
        format!("Hour {{ {}}},\n", fields.collect::<String>())
    });
    Ok(fs::write(out.join("week.rs"), format!("&[{}]", hours.collect::<String>()))?)
}
