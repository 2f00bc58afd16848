//! Draws a transport table's plan as its matrix of shipments.

use maud::{Markup, html};
use npl_dsl::network::Transport;
use npl_dsl::network::{NetworkPlan, TerminalFlow};

use super::axis::label;
use crate::present::output::safe;

pub(super) fn matrix(transport: &Transport, plan: &NetworkPlan<'_>) -> Markup {
    let (verb, full) = if plan.maximises() { ("earns", "more") } else { ("costs", "less") };
    let routes: Vec<_> = plan.branches().collect();
    let of_limit = |row: &TerminalFlow<'_>| {
        label(&row.flow)
            + &row.limit.as_ref().map(|limit| format!(" of {}", label(limit))).unwrap_or_default()
    };
    html! {
        .scroll tabindex="0" {
            table.matrix {
                tr {
                    td {}
                    @for name in transport.destinations() { th.number scope="col" { (safe(name)) } }
                    th.number.margin scope="col" { "ships" }
                    th.number.margin scope="col" { "u" }
                }
                @for (row, source) in plan.sources().enumerate() {
                    tr {
                        th scope="row" { (safe(&source.node)) }
                        @for column in 0..transport.destinations().len() {
                            @match transport.route(row, column).map(|route| &routes[route]) {
                                None => td.margin title="forbidden" { "×" },
                                Some(route) if route.flow.is_zero() => td title={ (verb) " " (label(&route.cost)) } { "·" },
                                Some(route) => td.used.full[route.full] title={ (verb) " " (label(&route.cost)) } { (label(&route.flow)) @if route.full { "*" } },
                            }
                        }
                        td.margin { (of_limit(&source)) }
                        td.margin { (label(&-&source.price)) }
                    }
                }
                tr.margin { th scope="row" { "receives" } @for sink in plan.sinks() { td { (of_limit(&sink)) } } }
                tr.margin { th scope="row" { "v" } @for sink in plan.sinks() { td { (label(&sink.price)) } } }
            }
        }
        p.key { "A route in use " (verb) " u + v, or " (full) " if it is full (*). A route marked × is forbidden." }
    }
}
