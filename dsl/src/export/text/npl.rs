//! Writes a model of any kind as a `.npl` file, with its formulas worked out.

use super::page::{Cell, quoted};
use super::{Written, on_one_line};
use crate::base::{Exact, fold};
use crate::model::network::{Edges, Network};
use crate::model::program::{Affine, Program, in_formula, written_sum};
use crate::model::project::{
    Activity, Crash, CrashLimit, CrashPrice, Link, Moment, Origin, Project, Stated,
};
use crate::model::transport::Transport;
use crate::model::{Body, Model};

/// An activity's predecessors, and the events at its tail and its head.
type Ties<'a> = (Vec<String>, [&'a str; 2]);

/// A model with the same answers, that needs no other file.
pub(super) fn npl(model: &Model) -> Written {
    let mut out = Written::default();
    out.line(format!("{} {}", model.kind(), model.title().map(quoted).unwrap_or_default()));
    match &model.body {
        Body::Network(model) => network(&mut out, model),
        Body::Transport(model) => transport(&mut out, model),
        Body::Project(model) => project(&mut out, model),
        Body::Program(model) => program(&mut out, model),
    }
    out
}

fn limit(edges: &Edges, index: usize) -> Cell {
    Cell::number(edges.limit.limit(index).as_ref())
}

fn network(out: &mut Written, network: &Network) {
    let graph = &network.graph;
    let node = |node| match network.listed(node) == node {
        true => Cell::text(&network.node_name(node)),
        false => Cell::text(&format!("entrance of {}", network.node_name(node))),
    };
    for (name, amount, edges) in
        [("sources", "supply", &graph.sources), ("sinks", "demand", &graph.sinks)]
    {
        let row = |index: usize| {
            vec![
                node(edges.ends[index][0]),
                limit(edges, index),
                Cell::amount(&edges.cost.number(index)),
            ]
        };
        if edges.len() > 0 {
            out.table(name, &["node", amount, "cost"], 2, (0..edges.len()).map(row));
        }
    }
    let edges = &graph.branches;
    let row = |index: usize| {
        let two_way = if network.two_way.binary_search(&index).is_ok() { "yes" } else { "" };
        vec![
            node(edges.ends[index][0]),
            node(edges.ends[index][1]),
            limit(edges, index),
            Cell::number(Some(&edges.cost.number(index))),
            Cell::amount(&edges.min.number(index)),
            Cell::text(two_way),
            Cell::number(network.gains.get(&index)),
            Cell::text(network.branch_names.get(&index).map_or("", String::as_str)),
        ]
    };
    out.table(
        "branches",
        &["from", "to", "capacity", "cost", "min", "two way", "gain", "name"],
        4,
        (0..network.rows).map(row),
    );
}

fn transport(out: &mut Written, table: &Transport) {
    let (graph, destinations) = (&table.network.graph, table.destinations());
    let line = |source: usize, cell: &dyn Fn(usize) -> Cell, forbidden: &str| -> Vec<Cell> {
        let cells = (0..destinations.len())
            .map(|sink| table.route(source, sink).map_or(Cell::formula(forbidden), cell));
        [Cell::text(&table.sources()[source])].into_iter().chain(cells).collect()
    };
    let corner =
        if destinations.iter().any(|name| fold(name) == "from") { "from \\ to" } else { "from" };
    let mut header: Vec<_> = [corner]
        .into_iter()
        .chain(destinations.iter().map(String::as_str))
        .chain(["supply"])
        .collect();
    let (name, sign) =
        if table.maximises() { ("profits", -Exact::ONE) } else { ("costs", Exact::ONE) };
    let cost = |branch| Cell::number(Some(&(graph.branches.cost.number(branch) * &sign)));
    let costs = (0..graph.sources.len()).map(|source| {
        let mut row = line(source, &cost, "x");
        row.push(limit(&graph.sources, source));
        row
    });
    let demands = (0..destinations.len()).map(|sink| limit(&graph.sinks, sink));
    let demands =
        [Cell::text("demand")].into_iter().chain(demands).chain([Cell::default()]).collect();
    out.table(name, &header, usize::MAX, costs.chain([demands]));
    if (0..graph.branches.len()).any(|branch| graph.branches.limit.limit(branch).is_some()) {
        header.pop();
        let rows = (0..graph.sources.len())
            .map(|source| line(source, &|branch| limit(&graph.branches, branch), ""));
        out.table("capacities", &header, usize::MAX, rows);
    }
}

fn project(out: &mut Written, project: &Project) {
    if let Some(overhead) = &project.overhead {
        out.line(format!("\noverhead {}", overhead.to_formula()));
    }
    if let Some(due) = &project.due {
        out.line(format!("\ndue {} penalty {}", due.date.to_formula(), due.penalty.to_formula()));
    }
    let names = out.distinct(
        project.activities.iter().map(|activity| activity.name.as_str()),
        on_one_line,
        fold,
    );
    let mut ties: Vec<Ties<'_>> = vec![(Vec::new(), ["", ""]); names.len()];
    for link in &project.links {
        match [link.from, link.to].map(|moment| moment.activity().map(|activity| activity as usize))
        {
            [Some(from), Some(to)] => ties[to].0.push(predecessor(&names[from], link)),
            [None, Some(to)] => ties[to].1[0] = project.name_of(link.from),
            [Some(from), None] => ties[from].1[1] = project.name_of(link.to),
            [None, None] => {}
        }
    }
    let row = |((activity, name), (after, [tail, head])): ((&Activity, &String), Ties<'_>)| {
        let texts = [name, tail, head, &after.join(", ")].map(Cell::text);
        texts.into_iter().chain(numbers(activity)).collect()
    };
    let header = [
        "name",
        "from",
        "to",
        "after",
        "duration",
        "cost",
        "crash duration",
        "max reduction",
        "crash cost",
        "crash rate",
        "release",
        "deadline",
    ];
    out.table("activities", &header, 1, project.activities.iter().zip(&names).zip(ties).map(row));
    let options = project.activities.iter().zip(&names).flat_map(|(activity, name)| {
        let points =
            activity.points[1..].iter().filter(|point| matches!(point.origin, Origin::Option(_)));
        points.map(|point| {
            vec![
                Cell::text(name),
                Cell::number(Some(&point.duration)),
                Cell::number(Some(&point.cost)),
            ]
        })
    });
    if options.clone().next().is_some() {
        out.table("options", &["activity", "duration", "cost"], 3, options);
    }
}

fn predecessor(name: &str, link: &Link) -> String {
    let is_plain = matches!((link.from, link.to), (Moment::Finish(_), Moment::Start(_)));
    match (link.lag.is_zero(), is_plain) {
        (true, true) => name.to_owned(),
        (true, false) => format!("{name} {}", link.kind()),
        _ => format!(
            "{name} {}{}{}",
            link.kind(),
            if link.lag.is_negative() { "" } else { "+" },
            link.lag.to_formula()
        ),
    }
}

/// The columns from `duration` on.
fn numbers(activity: &Activity) -> [Cell; 8] {
    let mut stated: [Option<&Stated>; 4] = [None; 4];
    if let Some(Crash { limit, price }) = &activity.crash {
        match limit {
            CrashLimit::Duration(limit) => stated[0] = Some(limit),
            CrashLimit::Reduction(limit) => stated[1] = Some(limit),
        }
        match price {
            Some(CrashPrice::Total(price)) => stated[2] = Some(price),
            Some(CrashPrice::Rate(price)) => stated[3] = Some(price),
            None => {}
        }
    }
    let cell = |stated: Option<&Stated>| Cell::number(stated.map(|stated| &stated.value));
    let ([shortest, reduction, total, rate], normal) = (stated.map(cell), activity.normal());
    let [duration, cost] =
        [&normal.duration, &normal.cost].map(|number| Cell::number(Some(number)));
    [
        duration,
        cost,
        shortest,
        reduction,
        total,
        rate,
        cell(activity.release.as_ref()),
        cell(activity.deadline.as_ref()),
    ]
}

fn program(out: &mut Written, program: &Program) {
    let names = program.parameters.iter().map(|parameter| parameter.name.as_str());
    let names = names.chain(program.variables.iter().map(|variable| variable.item.name.as_str()));
    // In a statement, `#` before a space opens a comment and `|` makes a row, even within brackets.
    let names = out.distinct(
        names,
        |name| {
            on_one_line(name).replace("# ", "#").replace('|', "¦").replace(['“', '”', '„'], "\"")
        },
        fold,
    );
    let (parameters, variables) = names.split_at(program.parameters.len());
    let terms = |number: &Affine, factor: &str| {
        let times = |name: &String| {
            [in_formula(name), factor.to_owned()].join(if factor.is_empty() { "" } else { "*" })
        };
        let constant = Some((number.constant.clone(), factor.to_owned()))
            .filter(|_| !number.constant.is_zero());
        constant
            .into_iter()
            .chain(number.rates.iter().map(|(at, rate)| (rate.clone(), times(&parameters[*at]))))
            .collect::<Vec<_>>()
    };
    let formula = |number: &Affine| written_sum(terms(number, "").into_iter(), Exact::to_formula);
    for (at, (parameter, name)) in program.parameters.iter().zip(parameters).enumerate() {
        let end = |word, end: &Option<Exact>| {
            end.as_ref().map(|end| format!(" {word} {}", end.to_formula())).unwrap_or_default()
        };
        let gap = if at == 0 { "\n" } else { "" };
        out.line(format!(
            "{gap}parameter {}{}{}",
            in_formula(name),
            end("from", &parameter.from),
            end("to", &parameter.to)
        ));
    }
    let rows = program.variables.iter().zip(variables).map(|(variable, name)| {
        let [lower, upper] =
            [&variable.item.lower, &variable.item.upper].map(|bound| bound.as_ref().map(formula));
        vec![
            Cell::text(name),
            Cell::formula(lower.as_deref().unwrap_or("-∞")),
            Cell::formula(&upper.unwrap_or_default()),
        ]
    });
    out.table("variables", &["name", "min", "max"], 2, rows);
    let costs = program
        .variables
        .iter()
        .zip(variables)
        .flat_map(|(variable, name)| terms(&variable.cost, &in_formula(name)));
    let objective = written_sum(costs.chain(terms(&program.constant, "")), Exact::to_formula);
    out.line(format!("\n{} {objective}", if program.maximize { "maximize" } else { "minimize" }));
    let rows = program.constraints.iter().map(|rule| {
        let sum = rule.terms.iter().map(|(variable, coefficient)| {
            (coefficient.clone(), in_formula(&variables[*variable]))
        });
        let sum = written_sum(sum, Exact::to_formula);
        let text =
            match [&rule.item.lower, &rule.item.upper].map(|bound| bound.as_ref().map(formula)) {
                [Some(side), _] if rule.item.is_equation() => format!("{sum} = {side}"),
                [Some(lower), Some(upper)] => format!("{lower} <= {sum} <= {upper}"),
                [Some(lower), None] => format!("{sum} >= {lower}"),
                [None, upper] => format!("{sum} <= {}", upper.as_deref().unwrap_or("∞")),
            };
        vec![Cell::text(&rule.item.name), Cell::text(&text)]
    });
    if !program.constraints.is_empty() {
        out.table("constraints", &["name", "rule"], 2, rows);
    }
}
