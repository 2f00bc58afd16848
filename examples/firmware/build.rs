//! Turns the models, and the day's readings, into constants. `$NPL` names the command, if it is not on the path.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let npl = env::var("NPL").unwrap_or("npl".to_owned());
    println!("cargo::rerun-if-changed={npl}");
    for (model, options, code) in [
        ("models/grid.npl", "--number I16F16", "grid.rs"),
        ("models/grid.npl", "--number I16F16 --table", "table.rs"),
        ("../hitchcock.npl", "--number I16F16", "hitchcock.rs"),
        ("../shed.npl", "--number I16F16", "shed.rs"),
        ("../mix.npl", "--number I32F32", "mix.rs"),
    ] {
        println!("cargo::rerun-if-changed={model}");
        let mut export = Command::new(&npl);
        export.args(["export", model, "--to", "rust"]).args(options.split(' '));
        let status = export.arg("-o").arg(out.join(code)).status();
        if !status.map_err(|error| format!("cannot run {npl}: {error}"))?.success() {
            return Err(format!("{model} was not exported").into());
        }
    }

    println!("cargo::rerun-if-changed=models/day.csv");
    let day = fs::read_to_string("models/day.csv")?;
    let hours = day.lines().skip(1).map(|line| {
        let cells = line.split(',').skip(1);
        let numbers: String = cells.map(|cell| format!("Number::lit({cell:?}), ")).collect();
        format!("[{numbers}],\n")
    });
    Ok(fs::write(out.join("day.rs"), format!("&[{}]", hours.collect::<String>()))?)
}
