//! The prices of the outputs given with `--supply`, and the inequalities within which they hold.

use std::io::{self, Write};

use npl_dsl::network::{Bound, Inequality, NetworkPlan, Output, Outputs};

use crate::present::output::{self, Datum, Json, Listing, ROWS_SHOWN};

fn names<'a>(outputs: &'a Outputs, inequality: &'a Inequality) -> impl Iterator<Item = &'a str> {
    let sources = inequality.sources.iter();
    sources.map(|&source| outputs.sources[source].node.as_str())
}

fn value(bound: Option<&Bound>) -> Datum<'_> {
    bound.map(|bound| &bound.value).into()
}

fn reason(bound: Option<&Bound>) -> Datum<'_> {
    bound.map(|bound| bound.reason.as_str()).into()
}

fn prices<'a>(columns: [&'a str; 3], outputs: &'a Outputs, fixed: Datum<'a>) -> Listing<'a> {
    let row = move |source: &'a Output| {
        let price = source.price.as_ref().map_or(fixed.clone(), Datum::from);
        [source.node.as_str().into(), (&source.flow).into(), price]
    };
    Listing::new(columns, outputs.sources.iter().map(row))
}

pub(super) fn table(out: &mut dyn Write, plan: &NetworkPlan<'_>) -> io::Result<()> {
    let Some(outputs) = &plan.outputs else {
        return Ok(());
    };
    let balance =
        if outputs.compensated { ", the other sources giving that much less" } else { "" };
    writeln!(
        out,
        "\nIf a source gives θ more{balance}, the cost changes by θ times its marginal price.\n"
    )?;
    let columns = ["source", "gives", "marginal price"];
    let listing = prices(columns, outputs, "cannot change".into());
    output::table(out, listing, ROWS_SHOWN)?;
    if outputs.inequalities.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nThese prices hold together while every line below does, (6.1) and (6.2).\n")?;
    let rows = outputs.inequalities.iter().map(|inequality| {
        let thetas: Vec<_> = names(outputs, inequality).map(|name| format!("θ({name})")).collect();
        let (least, most) = (inequality.least.as_ref(), inequality.most.as_ref());
        [thetas.join(" + ").into(), value(least), value(most), reason(least), reason(most)]
    });
    let columns = ["change", "least", "most", "at the least", "at the most"];
    output::table(out, Listing::new(columns, rows), ROWS_SHOWN)
}

pub(super) fn json(json: &mut Json<'_>, plan: &NetworkPlan<'_>) -> io::Result<()> {
    let Some(outputs) = &plan.outputs else {
        return Ok(());
    };
    let columns = ["node", "flow", "price"];
    json.listing("outputs", prices(columns, outputs, Datum::Nothing))?;
    json.field("compensated", outputs.compensated)?;
    let rows = outputs.inequalities.iter().map(|inequality| {
        let (least, most) = (inequality.least.as_ref(), inequality.most.as_ref());
        [
            names(outputs, inequality).collect(),
            value(least),
            value(most),
            reason(least),
            reason(most),
        ]
    });
    let columns = ["sources", "least", "most", "at least", "at most"];
    json.listing("inequalities", Listing::new(columns, rows))
}
