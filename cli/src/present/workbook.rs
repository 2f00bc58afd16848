//! Results as an Excel workbook. Names are written as text, so none is ever run as a formula.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use npl_dsl::{Axes, Model, Outcome, Point, Status};
use rust_xlsxwriter::{Chart, ChartType, Format, Workbook, Worksheet, XlsxError};

use super::Presented;
use super::curve::listing;
use super::diagnostics::worded;
use super::output::{Datum, Listing, is_standard_input, safe};
use crate::exit::{Failure, usage};

/// The header's row, below a sentence on what the sheet holds.
const HEADER: u32 = 2;
/// In pixels. A long list of changes would otherwise push the chart out of sight.
const WIDEST: u32 = 360;

pub(crate) struct Book(Workbook);

fn unwritable(error: XlsxError) -> io::Error {
    io::Error::other(format!("a workbook cannot hold it: {error}"))
}

impl Book {
    /// An empty workbook, unless it would be written to a terminal.
    pub(crate) fn to(path: Option<&Path>) -> Result<Self, Failure> {
        if path.is_none_or(is_standard_input) && io::stdout().is_terminal() {
            return Err(usage(
                "a workbook is not text",
                "write it to a file, with `-o result.xlsx`",
            ));
        }
        Ok(Self(Workbook::new()))
    }

    /// Adds the curve's points, with a chart of them.
    pub(crate) fn curve(
        mut self,
        model: &Model,
        axes: &Axes,
        shown: &[String],
        points: &[Point],
        outcome: &Outcome,
    ) -> io::Result<Self> {
        let sentence = format!(
            "The {} against {}. Each {} holds from its row to the next.",
            axes.objective, axes.parameter, axes.slope
        );
        let rows = listing(axes, shown, points);
        let beside = rows.columns.len() as u16 + 1;
        let sheet =
            self.sheet("Curve", &with_status(sentence, outcome), rows).map_err(unwritable)?;
        if points.len() > 1 {
            let (mut chart, last) =
                (Chart::new(ChartType::ScatterStraightWithMarkers), HEADER + points.len() as u32);
            let column = |column| ("Curve", HEADER + 1, column, last, column);
            for heights in [1].into_iter().chain(axes.has_total.then_some(3)) {
                chart
                    .add_series()
                    .set_categories(column(0))
                    .set_values(column(heights))
                    .set_name(("Curve", HEADER, heights));
            }
            chart.x_axis().set_name(("Curve", HEADER, 0));
            chart.y_axis().set_name(("Curve", HEADER, 1));
            match model.title().filter(|title| !title.starts_with('=')) {
                Some(title) => chart.title().set_name(&*safe(title)),
                None => chart.title().set_hidden(),
            };
            if !axes.has_total {
                chart.legend().set_hidden();
            }
            sheet
                .insert_chart(HEADER, beside, chart.set_width(640).set_height(384))
                .map_err(unwritable)?;
        }
        Ok(self)
    }

    pub(crate) fn sheets(mut self, result: &dyn Presented, model: &Model) -> io::Result<Self> {
        for (name, listing) in result.sheets(model) {
            self.sheet(name, &result.summary(), listing).map_err(unwritable)?;
        }
        Ok(self)
    }

    fn sheet(
        &mut self,
        name: &str,
        sentence: &str,
        listing: Listing<'_>,
    ) -> Result<&mut Worksheet, XlsxError> {
        let (sheet, bold) = (self.0.add_worksheet().set_name(name)?, Format::new().set_bold());
        for (column, name) in listing.columns.iter().enumerate() {
            sheet.write_string_with_format(
                HEADER,
                column.try_into().unwrap_or(u16::MAX),
                safe(name),
                &bold,
            )?;
        }
        for (row, cells) in (HEADER + 1..).zip(listing.rows) {
            for (column, datum) in (0..).zip(cells) {
                match datum {
                    Datum::Nothing => continue,
                    Datum::Number(number) => sheet.write_number(row, column, number.to_f64()),
                    datum => {
                        sheet.write_string(row, column, safe(&datum.flattened(ToString::to_string)))
                    }
                }?;
            }
        }
        sheet
            .set_autofit_max_width(WIDEST)
            .autofit()
            .write_string(0, 0, safe(sentence))?
            .set_freeze_panes(HEADER + 1, 0)
    }

    pub(crate) fn write(mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.0.save_to_buffer().map_err(unwritable)?)
    }
}

/// A workbook is passed on without the command's messages, so it says itself if the answer is not whole.
pub(super) fn with_status(sentence: String, outcome: &Outcome) -> String {
    match outcome.reason.as_ref().filter(|_| outcome.status != Status::Optimal) {
        Some(reason) => {
            format!("{sentence} The status is {}: {}.", outcome.status, worded(reason).message)
        }
        None => sentence,
    }
}
