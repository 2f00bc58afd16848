//! A network's plan.

use std::io::{self, Write};

use npl_dsl::network::{BranchFlow, NetworkPlan, TerminalFlow};
use npl_dsl::{Exact, Model, Outcome, Status};

use super::{Solved, outputs, price_range, transport};
use crate::present::Presented;
use crate::present::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, table};
use crate::present::periods::Timeline;
use crate::present::workbook::with_status;

impl Presented for Solved<'_, NetworkPlan<'_>> {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        let Some(plan) = self.plan else {
            return writeln!(out, "No plan: {}.", self.outcome.status);
        };
        heading(out, model, &summary(plan, self.outcome))?;
        if let Some(timeline) = Timeline::of_network(model, plan) {
            return timeline.write(out);
        }
        if let Some(table) = model.transport().filter(|table| transport::is_readable(table)) {
            transport::shipments(out, table, plan)?;
            return outputs::table(out, plan);
        }
        let all = plan.branches().len();
        let shown: Vec<_> = if all <= ROWS_SHOWN {
            plan.branches().collect()
        } else {
            plan.branches_in_use().map(|(_, branch)| branch).collect()
        };
        let idle = all - shown.len();
        let row = |branch: BranchFlow<'_>| {
            let [name, from, to] = [branch.name.unwrap_or_default(), &branch.from, &branch.to]
                .map(|text| text.to_owned().into());
            [
                name,
                from,
                to,
                branch.flow.into(),
                branch.capacity.into(),
                branch.cost.into(),
                Some(branch.gain).filter(|gain| *gain != Exact::ONE).into(),
                branch.full.then_some("full").into(),
            ]
        };
        table(
            out,
            Listing::new(
                ["name", "from", "to", "flow", "capacity", money(plan), "gain", ""],
                shown.into_iter().map(row),
            ),
            ROWS_SHOWN,
        )?;
        if idle > 0 {
            writeln!(out, "  Of {all} branches, {idle} carry nothing and are left out.")?;
        }
        for listing in [
            terminals(["source", "gives", "supply", "price"], plan.sources()),
            terminals(["sink", "takes", "demand", "price"], plan.sinks()),
            nodes("node", plan),
        ] {
            writeln!(out)?;
            table(out, listing, if all <= ROWS_SHOWN { ROWS_SHOWN } else { ROWS_SHOWN / 4 })?;
        }
        outputs::table(out, plan)
    }

    fn json(&self, json: &mut Json<'_>) -> io::Result<()> {
        json.field("at", self.plan.map(|plan| &plan.at))?;
        json.field("objective", self.plan.map(|plan| &plan.objective))?;
        let Some(plan) = self.plan else {
            return Ok(());
        };
        json.field("below", price_range(plan.below.as_ref()))?;
        json.field("above", price_range(plan.above.as_ref()))?;
        let branches = plan.branches().map(|branch| {
            let fields = [
                ("from", branch.from.into()),
                ("to", branch.to.into()),
                ("flow", branch.flow.into()),
            ];
            let more = [("name", branch.name), ("period", branch.period)].into_iter();
            let more = more.filter_map(|(key, text)| Some((key, text?.into())));
            Datum::record(fields.into_iter().chain(more))
        });
        json.list("branches", branches)?;
        json.listing("nodes", nodes("name", plan))?;
        json.listing("sources", terminals(["node", "flow", "supply", "price"], plan.sources()))?;
        json.listing("sinks", terminals(["node", "flow", "demand", "price"], plan.sinks()))?;
        if plan.stocks().len() > 0 {
            json.listing("stocks", stocks(plan))?;
        }
        outputs::json(json, plan)
    }

    fn csv(&self) -> Listing<'_> {
        let branches = || self.plan.into_iter().flat_map(|plan| plan.branches());
        let rows = self.plan.iter().flat_map(|plan| {
            plan.branches().map(|branch| {
                let [from_price, to_price] = branch.ends.map(|node| plan.price(node).into());
                [
                    branch.from.into(),
                    branch.to.into(),
                    branch.flow.into(),
                    branch.capacity.into(),
                    branch.cost.into(),
                    from_price,
                    to_price,
                    branch.name.into(),
                ]
            })
        });
        Listing::new(
            ["from", "to", "flow", "capacity", "cost", "from price", "to price", "name"],
            rows,
        )
        .and(
            branches().next().is_some_and(|it| it.period.is_some()),
            "period",
            branches().map(|it| it.period),
        )
    }

    fn summary(&self) -> String {
        with_status(
            self.plan.map(|plan| summary(plan, self.outcome)).unwrap_or_default(),
            self.outcome,
        )
    }

    fn sheets<'a>(&'a self, model: &'a Model) -> Vec<(&'static str, Listing<'a>)> {
        let mut sheets = vec![("Plan", self.csv())];
        if let Some(plan) = self.plan {
            sheets
                .extend(Timeline::of_network(model, plan).map(|it| ("Periods", it.into_listing())));
            sheets.push((
                "Sources",
                terminals(["source", "gives", "supply", "price"], plan.sources()),
            ));
            sheets.push(("Sinks", terminals(["sink", "takes", "demand", "price"], plan.sinks())));
            sheets.push(("Sensitivity", nodes("node", plan)));
        }
        sheets
    }
}

/// The total, and how far the prices hold.
fn summary(plan: &NetworkPlan<'_>, outcome: &Outcome) -> String {
    let lead = if outcome.status == Status::Optimal {
        "A"
    } else {
        "What was asked cannot be done. The nearest is this: a"
    };
    let about = if outcome.exact { "" } else { "about " };
    let (costs, saves) = if plan.maximises() { ("earns", "forgoes") } else { ("costs", "saves") };
    let mut text =
        format!("{lead} flow of {} {costs} {about}{}.", number(&plan.at), number(&plan.objective));
    let sides = [
        (&plan.below, format!("less {saves}"), "down"),
        (&plan.above, format!("more {costs}"), "up"),
    ];
    for (stretch, verb, way) in
        sides.into_iter().filter_map(|(stretch, verb, way)| Some((stretch.as_ref()?, verb, way)))
    {
        let until = stretch.until.as_ref().map_or("without end".to_owned(), |flow| {
            format!("{way} to a flow of {}", number(flow))
        });
        text += &format!(" Each unit {verb} {}, {until}.", number(&stretch.price));
    }
    text
}

fn terminals<'a>(
    columns: [&'a str; 4],
    rows: impl Iterator<Item = TerminalFlow<'a>> + Clone + 'a,
) -> Listing<'a> {
    let (periods, cells) = (rows.clone().map(|row| row.period), |row: TerminalFlow<'a>| {
        [row.node.into(), row.flow.into(), row.limit.into(), row.price.into()]
    });
    Listing::new(columns, rows.map(cells)).and(
        periods.clone().next().flatten().is_some(),
        "period",
        periods,
    )
}

fn nodes<'a>(name: &'a str, plan: &'a NetworkPlan<'a>) -> Listing<'a> {
    let has_capacities = plan.nodes().any(|node| node.flow.is_some());
    Listing::new([name, "price"], plan.nodes().map(|node| [node.name.into(), node.price.into()]))
        .and(has_capacities, "flow", plan.nodes().map(|node| node.flow))
        .and(has_capacities, "entry price", plan.nodes().map(|node| node.entry_price))
        .and(
            plan.nodes().next().is_some_and(|it| it.period.is_some()),
            "period",
            plan.nodes().map(|node| node.period),
        )
}

fn stocks<'a>(plan: &'a NetworkPlan<'a>) -> Listing<'a> {
    let rows = plan
        .stocks()
        .map(|it| [it.node.into(), it.stock.into(), it.storage.into(), it.period.into()]);
    Listing::new(["node", "stock", "storage", "period"], rows)
}

/// What a branch's figure for each unit is called.
pub(crate) fn money(plan: &NetworkPlan<'_>) -> &'static str {
    if plan.maximises() { "profit" } else { "cost" }
}
