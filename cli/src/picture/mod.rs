//! Pictures.

use std::io::{self, Write};

pub(crate) struct CurveSvg;

impl CurveSvg {
    pub(crate) fn new(_: &mut dyn Write, _: npl_dsl::Axes) -> Self {
        Self
    }
}

impl crate::curve::CurveWriter for CurveSvg {
    fn point(&mut self, _: npl_dsl::Point) -> io::Result<()> {
        Err(io::Error::other("not built yet"))
    }

    fn close(
        self,
        _: &crate::job::Job<'_>,
        _: &npl_dsl::Outcome,
        _: std::time::Duration,
    ) -> io::Result<()> {
        Ok(())
    }
}
