//! The regions of a program with two parameters.

use std::io::{self, Write};

use npl_dsl::internal::Query;
use npl_dsl::program::{self, Map, Region};
use npl_dsl::{Model, Outcome};

use crate::arguments::Output;
use crate::exit::{Exit, Failure};
use crate::job::Job;
use crate::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, table};
use crate::plan::{Presented, present};

/// Lists the regions of a program with two free parameters; `None` for any other query.
pub(crate) fn regions(
    job: &Job<'_>,
    query: &Query,
    output: &Output,
) -> Option<Result<Exit, Failure>> {
    program::has_map(job.model, query)
        .then(|| present(job, output, |watcher| program::map(job.model, query, watcher)))
}

impl Presented for Map {
    fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        if self.regions.is_empty() {
            return writeln!(out, "No regions: {}.", self.outcome.status);
        }
        let [a, b] = &self.parameters;
        heading(
            out,
            model,
            &format!(
                "The objective against {a} and {b}. Each formula holds within its region's corners."
            ),
        )?;
        let row = |(region, number_of): (&Region, u64)| {
            let corners: Vec<_> = region
                .corners
                .iter()
                .map(|[a, b]| format!("({}, {})", number(a), number(b)))
                .collect();
            [Datum::count(number_of), region.formula.clone().into(), corners.join(" ").into()]
        };
        let columns = ["region".to_owned(), "objective".to_owned(), format!("corners ({a}, {b})")];
        table(out, Listing::new(columns, self.regions.iter().zip(1..).map(row)), ROWS_SHOWN)
    }

    fn json(&self, json: &mut Json<'_>) -> io::Result<()> {
        json.field(
            "parameters",
            self.parameters.iter().map(String::as_str).collect::<Datum<'_>>(),
        )?;
        let row = |region: &Region| {
            let [constant, a, b, product] = region.objective.clone();
            let objective = [
                ("constant", constant.into()),
                ("gradient", [a, b].into_iter().collect()),
                ("product", product.into()),
            ];
            let corners = region.corners.iter().map(|corner| corner.iter().collect::<Datum<'_>>());
            [corners.collect(), Datum::record(objective), region.formula.clone().into()]
        };
        json.listing(
            "regions",
            Listing::new(["corners", "objective", "formula"], self.regions.iter().map(row)),
        )
    }

    /// One row for each corner.
    fn csv(&self) -> Listing<'_> {
        let rows = self.regions.iter().zip(1..).flat_map(|(region, number_of)| {
            region.corners.iter().map(move |corner| {
                let [a, b] = corner.each_ref().map(Datum::from);
                [
                    Datum::count(number_of),
                    a,
                    b,
                    region.objective_at(corner).into(),
                    region.formula.as_str().into(),
                ]
            })
        });
        let [a, b] = self.parameters.each_ref().map(String::as_str);
        Listing::new(["region", a, b, "objective", "formula"], rows)
    }
}
