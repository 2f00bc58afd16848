//! Times library calls for `tests/bench/run`: `npl-bench MODE FILE REPEATS`.
//!
//! Prints JSON with the least cost of the greatest flow and the median CPU time.
//! `slope` and `track-*` serve the benchmark. `curve` and `point` run the engine
//! with nothing around it, for a profiler.

mod engine;
mod instance;
mod slope;

use cpu_time::ThreadTime;
use npl_core::Number;
use npl_core::fixed::types::{I32F0, I64F0};

use instance::Instance;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [mode, path, repeats] = arguments.as_slice() else {
        panic!("usage: npl-bench slope|track-demand|track-capacity|curve|point FILE REPEATS");
    };
    let text = std::fs::read_to_string(path).expect("a readable file");
    let repeats = repeats.parse().expect("a number of repeats");
    let narrow = Instance::<I32F0>::parse(&text);
    let (objective, mut seconds) = if narrow.network().is_ok() {
        run(mode, &narrow, repeats)
    } else {
        run(mode, &Instance::<I64F0>::parse(&text), repeats)
    };
    seconds.sort_by(f64::total_cmp);
    let median = seconds[seconds.len() / 2];
    println!(r#"{{"objective": {objective}, "seconds": {median:.9}}}"#);
}

fn run<N: Number>(mode: &str, instance: &Instance<N>, repeats: usize) -> (i128, Vec<f64>) {
    let solve = match mode {
        "track-demand" => return engine::track(instance, engine::demands, repeats),
        "track-capacity" => return engine::track(instance, engine::full_branches, repeats),
        "slope" => slope::curve,
        "curve" => engine::curve,
        "point" => engine::point,
        _ => panic!("unknown mode: {mode}"),
    };
    let (objectives, seconds): (Vec<_>, _) =
        (0..repeats).map(|_| timed(|| solve(instance))).unzip();
    (objectives[0], seconds)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    (work(), start.elapsed().as_secs_f64())
}
