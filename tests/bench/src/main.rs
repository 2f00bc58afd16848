//! Times library calls for `tests/bench/run`: `npl-bench MODE FILE`.
//!
//! Prints JSON with an objective and the median CPU time. `curve`, `solve` and `vary` take any
//! model, and leave out only reading and writing. `slope` and `track-*` take a generated network.

mod engine;
mod instance;
mod library;
mod slope;

use cpu_time::ThreadTime;
use npl_core::Number;
use npl_core::fixed::types::{I32F0, I64F0};
use npl_dsl::{Exact, Model};

use instance::Instance;

/// Repeats stop once they have taken this many seconds, or there are this many.
const ENOUGH_SECONDS: f64 = 0.6;
const ENOUGH_REPEATS: usize = 15;

/// The limits that `track-*` cuts and restores.
const CHANGES: usize = 500;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [mode, path] = arguments.as_slice() else {
        panic!("usage: npl-bench curve|solve|vary|slope|track-demand|track-capacity FILE");
    };
    let (objective, mut seconds) = match mode.as_str() {
        "curve" => on_model(library::curve, path, false),
        "solve" => on_model(library::solve, path, false),
        "vary" => on_model(library::vary, path, true),
        _ => {
            let text = std::fs::read_to_string(path).expect("a readable file");
            let narrow = Instance::<I32F0>::parse(&text);
            if narrow.network().is_ok() {
                on_network(mode, &narrow)
            } else {
                on_network(mode, &Instance::<I64F0>::parse(&text))
            }
        }
    };
    seconds.sort_by(f64::total_cmp);
    let median = seconds[seconds.len() / 2];
    println!(r#"{{"objective": {objective}, "seconds": {median:.9}}}"#);
}

fn on_model(work: fn(&Model) -> Exact, path: &str, is_varied: bool) -> (String, Vec<f64>) {
    let model = library::read(path, is_varied);
    repeated(|| work(&model))
}

fn on_network<N: Number>(mode: &str, instance: &Instance<N>) -> (String, Vec<f64>) {
    let choice = match mode {
        "track-demand" => engine::demands,
        "track-capacity" => engine::full_branches,
        "slope" => return repeated(|| slope::curve(instance)),
        _ => panic!("unknown mode: {mode}"),
    };
    let (objective, seconds) = engine::track(instance, choice, CHANGES);
    (objective.to_string(), seconds)
}

fn repeated<T: ToString>(work: impl Fn() -> T) -> (String, Vec<f64>) {
    let (objective, first) = timed(&work);
    let mut seconds = vec![first];
    while seconds.iter().sum::<f64>() < ENOUGH_SECONDS && seconds.len() < ENOUGH_REPEATS {
        seconds.push(timed(&work).1);
    }
    (objective.to_string(), seconds)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    (work(), start.elapsed().as_secs_f64())
}
