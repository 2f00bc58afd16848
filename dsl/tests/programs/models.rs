//! Small awkward models. Where a `let` may vary, it is `v`, written as 1.

use std::fmt::Write;

use fastrand::Rng;

/// Which numbers use `v`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Moves {
    Prices,
    Limits,
}

pub(crate) struct Maker<'r> {
    pub(crate) rng: &'r mut Rng,
    pub(crate) moves: Moves,
}

impl Maker<'_> {
    /// A number in tenths or whole, which is the same at `v = 1` whether or not it moves.
    fn number(&mut self, role: Moves, least: i32, most: i32) -> String {
        let tenths = ["", "", ".5", ".1"][self.rng.usize(..4)];
        let number = format!("{}{tenths}", self.rng.i32(least..=most));
        if role != self.moves || self.rng.u8(..3) > 0 {
            return number;
        }
        format!("{number} + {}*(v - 1)", self.rng.i32(-2..=3))
    }

    /// As [`Self::number`], but empty one time in `odds`.
    fn optional(&mut self, odds: u8, role: Moves, least: i32, most: i32) -> String {
        if self.rng.u8(..odds) == 0 { String::new() } else { self.number(role, least, most) }
    }

    fn rarely(&mut self, text: &str) -> String {
        if self.rng.u8(..8) == 0 { text.to_owned() } else { String::new() }
    }

    pub(crate) fn any(&mut self) -> String {
        match self.rng.u8(..5) {
            0 | 1 => self.network(),
            2 => self.transport(),
            _ => self.project(),
        }
    }

    fn network(&mut self) -> String {
        let nodes = self.rng.usize(2..=5);
        let mut text = "network\nlet v = 1\nsources\nnode | supply | cost\n".to_owned();
        for node in 0..self.rng.usize(1..=2) {
            let (supply, cost) =
                (self.optional(4, Moves::Limits, 3, 12), self.optional(2, Moves::Prices, 0, 3));
            writeln!(text, "n{node} | {supply} | {cost}").unwrap();
        }
        text += "sinks\nnode | demand\n";
        for node in (0..nodes).rev().take(self.rng.usize(1..=2)) {
            writeln!(text, "n{node} | {}", self.optional(4, Moves::Limits, 0, 5)).unwrap();
        }
        text += "branches\nfrom | to | capacity | cost | min | two way\n";
        for _ in 0..self.rng.usize(nodes..=3 * nodes) {
            let (from, to, capacity) = (
                self.rng.usize(..nodes),
                self.rng.usize(..nodes),
                self.optional(5, Moves::Limits, 1, 6),
            );
            let two_way = self.rarely("yes");
            let (least, min) =
                if two_way.is_empty() { (-1, self.rarely("0.5")) } else { (0, String::new()) };
            writeln!(
                text,
                "n{from} | n{to} | {capacity} | {} | {min} | {two_way}",
                self.number(Moves::Prices, least, 6)
            )
            .unwrap();
        }
        text
    }

    fn transport(&mut self) -> String {
        let mut costs = "transport\nlet v = 1\ncosts\nfrom | a | b | c | supply\n".to_owned();
        let mut capacities = "capacities\nfrom | a | b | c\n".to_owned();
        for source in 0..self.rng.usize(1..=3) {
            let row = [(); 3].map(|()| self.optional(8, Moves::Prices, 1, 5)).join(" | ");
            writeln!(costs, "s{source} | {row} | {}", self.number(Moves::Limits, 4, 12)).unwrap();
            writeln!(
                capacities,
                "s{source} | {}",
                [(); 3].map(|()| self.optional(2, Moves::Limits, 1, 5)).join(" | ")
            )
            .unwrap();
        }
        format!(
            "{costs}demand | {} |\n{capacities}",
            [(); 3].map(|()| self.number(Moves::Limits, 0, 4)).join(" | ")
        )
    }

    fn project(&mut self) -> String {
        let mut text = "project\nlet v = 1\n".to_owned();
        if self.rng.bool() {
            writeln!(text, "overhead {}", self.number(Moves::Prices, 0, 9)).unwrap();
        }
        if self.rng.bool() {
            writeln!(
                text,
                "due {} penalty {}",
                self.number(Moves::Limits, 5, 14),
                self.number(Moves::Prices, 0, 9)
            )
            .unwrap();
        }
        text += "activities\nname | after | duration | cost | max reduction | crash rate | release | deadline\n";
        for activity in 0..self.rng.usize(1..=6) {
            let mut after = Vec::new();
            for earlier in 0..activity {
                let (kind, lag) = (
                    ["FS", "FS", "SS", "FF", "SF"][self.rng.usize(..5)],
                    self.number(Moves::Limits, -1, 2),
                );
                after.extend(self.rng.bool().then(|| format!("a{earlier} {kind}+({lag})")));
            }
            let [duration, cut] =
                [(4, 7), (0, 3)].map(|(least, most)| self.number(Moves::Limits, least, most));
            let [cost, rate] = [(); 2].map(|()| self.number(Moves::Prices, 0, 5));
            let [release, deadline] = [(0, 4), (8, 16)]
                .map(|(least, most)| self.number(Moves::Limits, least, most))
                .map(|it| self.rarely(&it));
            writeln!(
                text,
                "a{activity} | {} | {duration} | {cost} | {cut} | {rate} | {release} | {deadline}",
                after.join(", ")
            )
            .unwrap();
        }
        text
    }
}

pub(crate) fn of_any_kind(rng: &mut Rng) -> String {
    let moves = if rng.bool() { Moves::Prices } else { Moves::Limits };
    Maker { rng, moves }.any()
}

pub(crate) fn project(rng: &mut Rng) -> String {
    Maker { rng, moves: Moves::Prices }.project()
}

/// A degenerate program. Each parameter is declared as given, and moves prices or limits.
pub(crate) fn program(rng: &mut Rng, parameters: &[(&str, &str)]) -> String {
    let roles: Vec<_> = parameters.iter().map(|&(name, _)| (name, rng.bool())).collect();
    let number = |rng: &mut Rng, is_price: bool, least: i32| {
        let mut text = format!("({}", rng.i32(least..=least + 4));
        for (name, _) in roles.iter().filter(|role| role.1 == is_price) {
            write!(text, " + {}*{name}", rng.i32(-1..=1)).unwrap();
        }
        text + ")"
    };
    let mut text = "program\n".to_owned();
    parameters.iter().for_each(|(name, range)| writeln!(text, "parameter {name} {range}").unwrap());
    let (variables, mut objective) = (rng.usize(1..=5), number(rng, true, 0));
    text += "variables\nname | min | max\n";
    for variable in 0..variables {
        let min = ["0", "0", "-1", "-inf"][rng.usize(..4)];
        let max = if rng.u8(..4) == 0 { String::new() } else { number(rng, false, 1) };
        writeln!(text, "x{variable} | {min} | {max}").unwrap();
        write!(objective, " + {}*x{variable}", number(rng, true, -2)).unwrap();
    }
    writeln!(
        text,
        "{} {objective}\nconstraints\nname | rule",
        ["minimize", "maximize"][rng.usize(..2)]
    )
    .unwrap();
    for rule in 0..rng.usize(1..=4) {
        let sum: Vec<_> =
            (0..variables).map(|variable| format!("{}*x{variable}", rng.i32(-1..=3))).collect();
        let (sum, side) = (sum.join(" + "), number(rng, false, 0));
        let rule_text = match rng.u8(..6) {
            0 => format!("{sum} = {side}"),
            1 => format!("{} <= {sum} <= {side}", number(rng, false, -5)),
            2 => format!("{sum} >= -{side}"),
            _ => format!("{side} >= {sum}"),
        };
        writeln!(text, "r{rule} | {rule_text}").unwrap();
    }
    text
}
