//! Turns the models, and the day's readings, into constants.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use npl_dsl::export::Exporter;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let narrow = Exporter::rust().number("I16F16".parse()?);
    let wide = Exporter::rust().number("I32F32".parse()?);
    for (exporter, model, code) in [
        (&narrow, "models/grid.npl", "grid.rs"),
        (&narrow.clone().table(), "models/grid.npl", "table.rs"),
        (&narrow, "../hitchcock.npl", "hitchcock.rs"),
        (&narrow, "../shed.npl", "shed.rs"),
        (&wide, "../mix.npl", "mix.rs"),
    ] {
        print!("{}", exporter.build(model, out.join(code)));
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
