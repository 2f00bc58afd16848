//! Draws a network's plan: flows as the widths of its branches, and full ones in red.

use maud::{Markup, html};
use npl_dsl::Exact;
use npl_dsl::network::{BranchFlow, NetworkPlan, TerminalFlow};

use super::axis::{label, px};
use super::canvas::{CHARACTER, corners, shortened, svg, text};
use super::layers::{Layers, Spot, layers};
use crate::present::output::safe;

/// Beyond these a diagram is a hairball.
const MOST_NODES: usize = 40;
const MOST_BRANCHES: usize = 90;
const MOST_COLUMNS: usize = 9;
const MOST_ROWS: usize = 18;

const NODE: [f64; 2] = [120.0, 52.0];
const PITCH: [f64; 2] = [250.0, 84.0];
const MARGIN: f64 = 36.0;
const HEAD: f64 = 11.0;

/// A network laid out once, to be drawn with each of its plans.
pub(super) struct Diagram {
    layers: Layers,
    /// For each branch, how far from its usual setup it is bent to clear its parallels.
    bows: Vec<f64>,
    /// For each branch, where it meets the side of each of its nodes, from the middle.
    ports: Vec<[f64; 2]>,
}

impl Diagram {
    /// `None` for a network too large to read.
    pub(super) fn of(plan: &NetworkPlan<'_>) -> Option<Self> {
        if plan.nodes().len() > MOST_NODES || plan.branches().len() > MOST_BRANCHES {
            return None;
        }
        let ends: Vec<_> = plan.branches().map(|branch| branch.ends).collect();
        let layers = layers(
            plan.nodes().len(),
            &ends,
            &plan.sources().map(|source| source.index).collect::<Vec<_>>(),
        );
        let bow = |index: usize| {
            let parallel = |other: &&[usize; 2]| {
                **other == ends[index] || **other == [ends[index][1], ends[index][0]]
            };
            let (before, all) = (
                ends[..index].iter().filter(parallel).count(),
                ends.iter().filter(parallel).count(),
            );
            if ends[index][0] == ends[index][1] {
                before as f64
            } else {
                before as f64 - (all - 1) as f64 / 2.0
            }
        };
        let bows: Vec<f64> = (0..ends.len()).map(bow).collect();
        let ports = ports(&layers, &ends);
        (layers.columns <= MOST_COLUMNS && layers.rows <= MOST_ROWS).then_some(Self {
            layers,
            bows,
            ports,
        })
    }

    fn size(&self) -> [f64; 2] {
        let extent = |count: usize, side: usize| {
            2.0 * MARGIN + NODE[side] + PITCH[side] * count.saturating_sub(1) as f64
        };
        [extent(self.layers.columns, 0), extent(self.layers.rows, 1)]
    }

    fn centre(&self, (column, row): Spot) -> [f64; 2] {
        [MARGIN + NODE[0] / 2.0 + PITCH[0] * column as f64, self.size()[1] / 2.0 + PITCH[1] * row]
    }

    /// `heaviest` is the flow that gets the widest line, the same for all plans.
    pub(super) fn draw(&self, plan: &NetworkPlan<'_>, heaviest: &Exact) -> Markup {
        let (lines, labels): (Vec<_>, Vec<_>) = plan
            .branches()
            .enumerate()
            .map(|(index, branch)| self.branch(index, &branch, heaviest))
            .unzip();
        let content = html! {
            @for part in lines.iter().chain(&labels) { (part) }
            @for (index, node) in plan.nodes().enumerate() { (self.node(plan, index, &node.name, &node.price)) }
        };
        html! {
            .scroll tabindex="0" { (svg(self.size(), "The flow on each branch", &content)) }
            p.key { "Wider lines carry more. Red branches are full, and dashed ones carry nothing. Sources are green, and sinks blue." }
        }
    }

    fn node(&self, plan: &NetworkPlan<'_>, index: usize, name: &str, price: &Exact) -> Markup {
        let [x, y] = self.centre(self.layers.nodes[index]);
        let (gives, takes) =
            (amount("gives", plan.sources(), index), amount("takes", plan.sinks(), index));
        let class = if gives.is_some() {
            "node source"
        } else if takes.is_some() {
            "node sink"
        } else {
            "node"
        };
        let lines: Vec<String> =
            gives.into_iter().chain(takes).chain([format!("price {}", label(price))]).collect();
        let top = y - 7.0 * lines.len() as f64 + 4.0;
        html! {
            g {
                title { (safe(name)) }
                rect class=(class) x=(px(x - NODE[0] / 2.0)) y=(px(y - NODE[1] / 2.0)) width=(NODE[0]) height=(NODE[1]) rx="8" {}
                (text("name middle", [x, top], &shortened(name, 15)))
                @for (row, words) in lines.iter().enumerate() { (text("tick middle", [x, top + 14.0 * (row + 1) as f64], words)) }
            }
        }
    }

    /// The branch's line, and its label, which goes above all lines.
    fn branch(&self, index: usize, branch: &BranchFlow<'_>, heaviest: &Exact) -> (Markup, Markup) {
        let mut setup = self.setup(index, branch.ends);
        if branch.flow.is_negative() {
            setup.reverse();
        }
        let class = if branch.full {
            "full"
        } else if branch.flow.is_zero() {
            "idle"
        } else {
            ""
        };
        let width =
            1.2 + 5.0 * branch.flow.abs().checked_div(heaviest).map_or(0.0, |share| share.to_f64());
        let words = label(&branch.flow.abs())
            + &branch
                .capacity
                .as_ref()
                .map(|capacity| format!(" of {}", label(capacity)))
                .unwrap_or_default();
        let (path, [x, y], arrow) = curve_through(&setup);
        let reach = 3.0 + CHARACTER * words.chars().count() as f64 / 2.0;
        let shape = html! {
            g class=(class) {
                title { (safe(&format!("{} {} → {}: {words}, at {} each", branch.name.unwrap_or_default(), branch.from, branch.to, label(&branch.cost)))) }
                path.branch d=(path) stroke-width=(px(width)) {}
                (arrow)
            }
        };
        (
            shape,
            html! { g class=(class) { rect.paper x=(px(x - reach)) y=(px(y - 8.0)) width=(px(2.0 * reach)) height="16" rx="4" {} (text("middle", [x, y + 4.0], &words)) } },
        )
    }

    /// The points that a branch passes, from the side of one node to the side of the other.
    fn setup(&self, index: usize, [from, to]: [usize; 2]) -> Vec<[f64; 2]> {
        let ([x1, y1], [x2, y2]) =
            (self.centre(self.layers.nodes[from]), self.centre(self.layers.nodes[to]));
        let ([start, end], bow) = (self.ports[index], self.bows[index]);
        if from == to {
            let (side, top) = (NODE[0] / 2.0, y1 - NODE[1] / 2.0 - 12.0 - 14.0 * bow);
            return vec![
                [x1 + side, y1 - 16.0],
                [x1 + side + 14.0, top],
                [x1 - side - 14.0, top],
                [x1 - side, y1 - 16.0],
            ];
        }
        let side = (NODE[0] / 2.0).copysign(x2 - x1);
        let mut setup = vec![[x1 + side, y1 + start]];
        for [x, y] in self.layers.bends[index].iter().map(|&spot| self.centre(spot)) {
            setup.extend([[x - side, y], [x + side, y]]);
        }
        if setup.len() == 1 && bow != 0.0 {
            setup.push([f64::midpoint(x1, x2), f64::midpoint(y1, y2) + 30.0 * bow]);
        }
        setup.push([x2 - side, y2 + end]);
        setup
    }
}

/// Spreads the branches that meet one side of a node, in the order of where they come from.
fn ports(layers: &Layers, ends: &[[usize; 2]]) -> Vec<[f64; 2]> {
    let toward = |branch: usize, end: usize| {
        let bend =
            if end == 0 { layers.bends[branch].first() } else { layers.bends[branch].last() };
        let (node, (column, row)) =
            (ends[branch][end], bend.copied().unwrap_or(layers.nodes[ends[branch][1 - end]]));
        ((node, column.cmp(&layers.nodes[node].0)), row)
    };
    let port = |branch: usize, end: usize| {
        let (side, row) = toward(branch, end);
        let all = (0..ends.len())
            .flat_map(|other| [(other, toward(other, 0)), (other, toward(other, 1))])
            .filter(|(_, (other, _))| *other == side);
        let above = all
            .clone()
            .filter(|&(other, (_, other_row))| (other_row, other) < (row, branch))
            .count();
        let count = all.count() as f64;
        (above as f64 - (count - 1.0) / 2.0) * ((NODE[1] - 8.0) / count).min(14.0)
    };
    (0..ends.len()).map(|branch| [port(branch, 0), port(branch, 1)]).collect()
}

/// A path that passes each point level, a place for its label, and its arrowhead.
fn curve_through(setup: &[[f64; 2]]) -> (String, [f64; 2], Markup) {
    let ([x, y], before) = (setup[setup.len() - 1], setup[setup.len() - 2]);
    let back = x + HEAD.copysign(before[0] - x);
    let stops: Vec<[f64; 2]> =
        setup[..setup.len() - 1].iter().copied().chain([[back, y]]).collect();
    let mut path = format!("M{:.1},{:.1}", setup[0][0], setup[0][1]);
    for pair in stops.windows(2) {
        let ([x1, y1], [x2, y2]) = (pair[0], pair[1]);
        let middle = f64::midpoint(x1, x2);
        path += &format!("C{middle:.1},{y1:.1} {middle:.1},{y2:.1} {x2:.1},{y2:.1}");
    }
    let place = match stops[..] {
        // Off the middle, where two branches that cross would share one place.
        [[x1, y1], [x2, y2]] => [x1 + 0.39 * (x2 - x1), y1 + 0.28 * (y2 - y1)],
        [_, [x1, y1], [x2, _], _, ..] => [f64::midpoint(x1, x2), y1],
        _ => stops[1],
    };
    (
        path,
        place,
        html! { polygon.head points=(corners([[x, y], [back, y - 6.0], [back, y + 6.0]].into_iter())) {} },
    )
}

/// What a node's rows of `sources` or of `sinks` come to, if it has any.
fn amount<'a>(
    verb: &str,
    rows: impl Iterator<Item = TerminalFlow<'a>> + Clone,
    node: usize,
) -> Option<String> {
    let rows = rows.filter(|row| row.index == node);
    let flow = rows.clone().map(|row| row.flow).reduce(|a, b| a + b)?;
    let limit = rows
        .map(|row| row.limit)
        .sum::<Option<Exact>>()
        .map(|limit| format!(" of {}", label(&limit)));
    Some(format!("{verb} {}{}", label(&flow), limit.unwrap_or_default()))
}
