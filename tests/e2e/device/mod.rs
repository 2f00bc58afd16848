//! `npl export --to rust` and `--to c`.

mod build_script;
#[cfg(unix)]
pub(crate) mod c;
mod formats;
mod guide;
mod horizon;
pub(crate) mod stored;
mod tree;

use crate::harness::npl;

const WATER: &str = "examples/water.npl";
const BATTERY: &str = "examples/battery.npl";
const WINDOW: &str = "tests/e2e/device/models/window.npl";
const MIX: &str = "examples/mix.npl";
const NAMES: &str = "tests/e2e/device/models/names.npl";
const DATES: &str = "tests/e2e/device/models/dates.npl";
const ARROWS: &str = "tests/e2e/device/models/arrows.npl";
const BLEND: &str = "tests/e2e/device/models/blend.npl";

/// A place on a curve, and the optimum there.
type Point = [f64; 2];

/// The breakpoints that the desktop finds.
pub(crate) fn desktop(model: &str) -> Vec<Point> {
    let curve = npl(&format!("curve {model} --format json")).expect(0).json();
    let points = curve["points"].as_array().unwrap().iter();
    points.map(|point| ["at", "objective"].map(|field| point[field].as_f64().unwrap())).collect()
}

#[track_caller]
pub(crate) fn assert_close(found: &[Point], expected: &[Point], tolerance: f64) {
    let mut pairs = found.as_flattened().iter().zip(expected.as_flattened());
    let close = found.len() == expected.len() && pairs.all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(close, "found {found:?}, expected {expected:?}");
}
