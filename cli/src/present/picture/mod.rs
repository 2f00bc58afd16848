//! Pictures: a curve as SVG, and the report page with its drawings of plans.

mod axis;
mod canvas;
mod curve;
mod gantt;
mod layers;
mod lines;
mod matrix;
mod network;
mod page;
mod plans;
mod regions;
mod report;
mod stops;

pub(crate) use curve::CurveSvg;
pub(crate) use regions::map_svg;
pub(crate) use report::{Subject, report};
