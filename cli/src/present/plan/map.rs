//! The regions of a program with two parameters.

use std::io::{self, Write};

use npl_dsl::Model;
use npl_dsl::program::{Map, Region};

use crate::present::Presented;
use crate::present::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, table};

impl Presented for Map {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        if self.regions.is_empty() {
            return writeln!(out, "No regions: {}.", self.outcome.status);
        }
        let (a, b) = (&self.parameters()[0], &self.parameters()[1]);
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
            self.parameters().iter().map(String::as_str).collect::<Datum<'_>>(),
        )?;
        let row = |region: &Region| {
            let objective = [
                ("constant", region.constant().into()),
                ("gradient", region.gradient().iter().collect()),
                ("product", region.product(0, 1).into()),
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
        let [a, b] = [0, 1].map(|axis| self.parameters()[axis].as_str());
        Listing::new(["region", a, b, "objective", "formula"], rows)
    }
}
