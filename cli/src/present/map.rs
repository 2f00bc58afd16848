//! The regions of a map.

use std::io::{self, Write};

use npl_dsl::Model;
use npl_dsl::program::{Linear, Map, MapAxes, Region};

use crate::present::Presented;
use crate::present::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, table};

/// Whether every region is a polygon.
pub(crate) fn has_corners(axes: &MapAxes) -> bool {
    axes.parameters.len() == 2 && axes.ranges.iter().flatten().all(Option::is_some)
}

/// A row for each region, for people.
pub(crate) fn listing(Map { axes, regions, .. }: &Map) -> Listing<'_> {
    let extent = |region: &Region| {
        if has_corners(axes) {
            let corners =
                region.corners.iter().map(|[a, b]| format!("({}, {})", number(a), number(b)));
            corners.collect::<Vec<_>>().join(" ").into()
        } else {
            region.inequalities.iter().map(|it| axes.rule(it)).collect()
        }
    };
    let row =
        move |(region, count)| [Datum::count(count), axes.formula(region).into(), extent(region)];
    let last = if has_corners(axes) {
        format!("corners ({})", axes.parameters.join(", "))
    } else {
        "where".to_owned()
    };
    Listing::new(
        ["region".to_owned(), axes.objective.to_owned(), last],
        regions.iter().zip(1..).map(row),
    )
}

/// The names as in a sentence.
pub(crate) fn parameters(axes: &MapAxes) -> String {
    match axes.parameters.split_last() {
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

fn coefficients<'a>(axes: &MapAxes, linear: &Linear) -> impl Iterator<Item = Datum<'a>> {
    (0..axes.parameters.len()).map(|parameter| linear.coefficient(parameter).into())
}

/// The fields up to the first region.
pub(crate) fn open_json(json: &mut Json<'_>, axes: &MapAxes) -> io::Result<()> {
    json.field("parameters", axes.parameters.iter().map(String::as_str).collect::<Datum<'_>>())?;
    json.open_list("regions")
}

pub(crate) fn record<'a>(axes: &'a MapAxes, region: &'a Region) -> Datum<'a> {
    let linear = |linear: &'a Linear, key| {
        [("constant", linear.constant().into()), (key, coefficients(axes, linear).collect())]
    };
    let products = region.products.iter().map(|(pair, rate)| {
        let names = pair.iter().map(|&it| axes.parameters[it].as_str()).collect();
        Datum::record([("parameters", names), ("coefficient", rate.into())])
    });
    let product = region.products.first().map(|(_, rate)| rate.clone()).unwrap_or_default();
    let product = (axes.parameters.len() == 2).then(|| ("product", product.into()));
    let objective = linear(&region.objective, "gradient")
        .into_iter()
        .chain(product)
        .chain([("products", products.collect())]);
    let corners = region.corners.iter().map(|corner| corner.iter().collect::<Datum<'_>>());
    let corners = (!region.corners.is_empty()).then(|| ("corners", corners.collect()));
    let plan = axes.plan.iter().zip(&region.plan).map(|(name, value)| {
        Datum::record([("name", name.as_str().into())].into_iter().chain(linear(value, "gradient")))
    });
    Datum::record(
        corners.into_iter().chain([
            ("objective", Datum::record(objective)),
            ("formula", axes.formula(region).into()),
            (
                "inequalities",
                region
                    .inequalities
                    .iter()
                    .map(|it| Datum::record(linear(it, "coefficients")))
                    .collect(),
            ),
            ("plan", plan.collect()),
        ]),
    )
}

pub(crate) fn columns(axes: &MapAxes) -> Vec<&str> {
    let names: Vec<&str> = axes.parameters.iter().map(String::as_str).collect();
    if has_corners(axes) {
        [&["region"], &names[..], &["objective", "formula"]].concat()
    } else {
        [&["region", "type", "name", "constant"], &names[..], &["formula"]].concat()
    }
}

/// One row for each corner; or else for the objective, each inequality, and each value of the plan.
pub(crate) fn rows<'a>(axes: &'a MapAxes, region: &Region, count: u64) -> Vec<Vec<Datum<'a>>> {
    let formula = axes.formula(region);
    if has_corners(axes) {
        let row = |corner: &[_; 2]| {
            let [a, b] = corner.clone().map(Datum::from);
            vec![
                Datum::count(count),
                a,
                b,
                region.objective_at(corner).into(),
                formula.clone().into(),
            ]
        };
        return region.corners.iter().map(row).collect();
    }
    let inequalities = region.inequalities.iter().map(|it| ("inequality", "", it, axes.rule(it)));
    let plan = axes
        .plan
        .iter()
        .zip(&region.plan)
        .map(|(name, it)| ("plan", name.as_str(), it, String::new()));
    let row = |(kind, name, linear, formula): (&'a str, &'a str, &Linear, String)| {
        let lead =
            [Datum::count(count), kind.into(), name.into(), linear.constant().clone().into()];
        lead.into_iter().chain(coefficients(axes, linear)).chain([formula.into()]).collect()
    };
    [("objective", "", &region.objective, formula)]
        .into_iter()
        .chain(inequalities)
        .chain(plan)
        .map(row)
        .collect()
}

impl Presented for Map {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        if self.regions.is_empty() {
            return writeln!(out, "No regions: {}.", self.outcome.status);
        }
        heading(out, model, &self.summary())?;
        table(out, listing(self), ROWS_SHOWN)
    }

    fn summary(&self) -> String {
        let extent = if has_corners(&self.axes) { "region's corners" } else { "region" };
        format!(
            "The {} against {}. Each formula holds within its {extent}.",
            self.axes.objective,
            parameters(&self.axes)
        )
    }

    fn json(&self, json: &mut Json<'_>) -> io::Result<()> {
        open_json(json, &self.axes)?;
        json.rest_of_list(self.regions.iter().map(|region| record(&self.axes, region)))
    }

    fn csv(&self) -> Listing<'_> {
        let rows = self
            .regions
            .iter()
            .zip(1..)
            .flat_map(|(region, count)| rows(&self.axes, region, count));
        Listing::new(columns(&self.axes), rows)
    }
}
