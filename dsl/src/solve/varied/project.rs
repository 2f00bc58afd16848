//! A project as the circulation that is the dual of its linear program (Fulkerson, 1961).
//!
//! A time is minus a node's potential. "`j` comes at least `w` after `i`" is an unlimited arc
//! from `i` to `j` that costs `-w`. Each cut of an activity is an arc that costs minus the
//! duration at which the cut begins, and carries as much as the rate rises there. The cost of a
//! unit of some time is a fixed flow from its node to time zero.

use std::cmp::Ordering;

use npl_core::program::Side;

use super::points::event;
use super::{Reader, Varied};
use crate::base::{Entry, Exact};
use crate::model::Model;
use crate::model::program::{Affine, Constraint, Item, Program, Role};
use crate::solve::engine::parametric::{Circulation, Obstacle, Probe, Station};
use crate::solve::translate::Posed;
use crate::solve::{Change, Query, Status};

/// Something whose bounds are told of. Its lower and upper bound each hold unless an arc's
/// reduced cost has some sign.
struct Watched {
    name: String,
    role: Role,
    tests: [Option<(u32, Ordering)>; 2],
    bound: Option<Side>,
}

struct Dual {
    circulation: Circulation,
    /// The node of each of the program's variables that is a time. The last node is time zero.
    nodes: Vec<Option<u32>>,
    zero: u32,
    watched: Vec<Watched>,
}

pub(super) fn pose<'m>(model: &'m Model, query: &'m Query) -> Option<Varied<'m>> {
    let Posed { program, foremost, notes, .. } = Posed::along_one(model, query).ok()?;
    let mut dual = Dual::new(&program);
    for (variable, node) in program.variables.iter().zip(dual.nodes.clone()) {
        let Some(node) = node else { continue };
        dual.add_difference(&variable.item, [dual.zero, node]);
        if !variable.cost.is_zero() {
            dual.add_cost_of_time(node, &variable.cost);
        }
    }
    for constraint in &program.constraints {
        dual.add_constraint(&program, constraint)?;
    }
    // A unit of time at more than all cuts together cost makes the project as short as it can be.
    let mut urgency = None;
    if let Some((variable, _)) = foremost {
        let rates = program.variables.iter().filter(|it| it.item.role == Role::Activity);
        let price = rates.fold(Affine::from(Exact::ONE), |sum, it| sum.plus(&it.cost));
        let node = dual.nodes[variable]?;
        dual.add_cost_of_time(node, &price);
        urgency = Some((node, price));
    }
    let Dual { circulation, zero, watched, .. } = dual;
    let times =
        Times { constant: program.constant.clone(), urgency, zero, watched, has_told: false };
    Some(Varied {
        model,
        query,
        circulation,
        range: program.parameters[0].clone(),
        origin: Exact::ZERO,
        is_pinched: [false; 2],
        notes,
        reader: Box::new(times),
    })
}

fn entries(number: &Affine) -> [Entry; 2] {
    [number.constant.clone().into(), number.rate(0).into()]
}

impl Dual {
    fn new(program: &Program) -> Self {
        let mut zero = 0;
        let mut next_node = || {
            zero += 1;
            zero - 1
        };
        let variables = program.variables.iter();
        let nodes =
            variables.map(|it| (it.item.role != Role::Activity).then(&mut next_node)).collect();
        Self { circulation: Circulation::new(zero + 1, zero), nodes, zero, watched: Vec::new() }
    }

    /// The second node comes at least `time` after the first, or else pays up to `most` a unit.
    fn wait(&mut self, ends: [u32; 2], time: &Affine, most: Option<&Affine>) -> u32 {
        let upper = most.map_or([Entry::Unlimited, Entry::Whole(0)], entries);
        self.circulation.add(ends, [entries(&Affine::ZERO), upper, entries(&time.negated())])
    }

    fn add_cost_of_time(&mut self, node: u32, cost: &Affine) {
        self.circulation
            .add([node, self.zero], [entries(cost), entries(cost), entries(&Affine::ZERO)]);
    }

    /// The item is the second node's time less the first's.
    fn add_difference(&mut self, item: &Item, [earlier, later]: [u32; 2]) {
        let lower = item.lower.as_ref().map(|least| self.wait([earlier, later], least, None));
        let upper =
            item.upper.as_ref().map(|most| self.wait([later, earlier], &most.negated(), None));
        self.watch(item, [lower, upper].map(|arc| Some((arc?, Ordering::Greater))));
    }

    /// A constraint is a difference of two times, plus an activity's cuts if it sets its duration.
    fn add_constraint(&mut self, program: &Program, constraint: &Constraint) -> Option<()> {
        let time = |is_later: bool| {
            let mut terms =
                constraint.terms.iter().filter(|(_, factor)| factor.is_positive() == is_later);
            // The terms of a link from a moment to itself have cancelled.
            terms.find_map(|&(variable, _)| self.nodes[variable]).unwrap_or(self.zero)
        };
        let [start, finish] = [time(false), time(true)];
        let cuts = constraint.terms.iter().filter(|&&(variable, _)| self.nodes[variable].is_none());
        let cuts: Vec<_> = cuts.map(|&(variable, _)| &program.variables[variable]).collect();
        if cuts.is_empty() {
            self.add_difference(&constraint.item, [start, finish]);
            return Some(());
        }
        let mut duration = constraint.item.lower.clone()?;
        self.wait([finish, start], &duration.negated(), None);
        let mut rate = &Affine::ZERO;
        for cut in cuts {
            let arc = self.wait([start, finish], &duration, Some(&cut.cost.minus(rate)));
            self.watch(
                &cut.item,
                [Some((arc, Ordering::Less)), Some((arc + 1, Ordering::Greater))],
            );
            duration = duration.minus(cut.item.upper.as_ref()?);
            rate = &cut.cost;
        }
        self.wait([start, finish], &duration, None);
        Some(())
    }

    fn watch(&mut self, item: &Item, tests: [Option<(u32, Ordering)>; 2]) {
        if item.role != Role::Implied && !item.is_equation() {
            self.watched.push(Watched {
                name: item.name.clone(),
                role: item.role,
                tests,
                bound: None,
            });
        }
    }
}

struct Times {
    /// What the activities cost at their normal durations.
    constant: Affine,
    /// A node whose time has a price that is no part of the objective.
    urgency: Option<(u32, Affine)>,
    zero: u32,
    watched: Vec<Watched>,
    has_told: bool,
}

impl Reader for Times {
    fn objective(&self, station: &Station<'_>) -> [Exact; 2] {
        let line = |number: &Affine| [number.at(std::slice::from_ref(&station.at)), number.rate(0)];
        let ([fixed, fixed_slope], [dual, dual_slope]) =
            (line(&self.constant), station.objective());
        let [mut value, mut slope] = [fixed - dual, fixed_slope - dual_slope];
        if let Some((node, price)) = &self.urgency {
            let time = station.basis.potential(self.zero) - station.basis.potential(*node);
            let [time, time_slope] =
                station.exact([time.base.into(), time.rate.into()], &station.units.cost);
            let [price, price_slope] = line(price);
            value -= &(&price * &time);
            slope -= &(price * time_slope + price_slope * time);
        }
        [value, slope]
    }

    /// Each problem is infeasible where its dual is unbounded.
    fn status(&self, obstacle: Obstacle) -> Status {
        match obstacle {
            Obstacle::Infeasible => Status::Unbounded,
            Obstacle::Unbounded => Status::Infeasible,
        }
    }

    fn changes(&mut self, station: &Station<'_>, probe: Probe) -> Vec<Change> {
        let holds = |test: Option<(u32, Ordering)>| {
            test.is_some_and(|(arc, sign)| station.basis.reduced_cost_sign(arc, probe) != sign)
        };
        let mut changes = Vec::new();
        for item in &mut self.watched {
            let mut sides = [Side::Lower, Side::Upper].into_iter().zip(item.tests);
            let now = sides.find(|&(_, test)| holds(test)).map(|(side, _)| side);
            let was = std::mem::replace(&mut item.bound, now);
            let event = event(item.role, [was, now], false).filter(|_| self.has_told);
            changes.extend(event.map(|event| Change { name: item.name.clone(), event }));
        }
        self.has_told = true;
        changes
    }
}
