//! The example of §7.

use npl_core::Budget;
use npl_core::Limit::Unlimited;
use npl_core::fixed::types::I16F16;
use npl_core::network::{Direction, Goal};
use npl_core::paper::{Method, Proposal};

use crate::model::Model;

/// The total flow and its cost after each step that sends.
fn steps(method: Method) -> Vec<(i32, i32)> {
    let costs = [[10, 20, 5, 9, 10], [3, 10, 8, 30, 6], [1, 20, 7, 10, 4]];
    let capacities = [[2, 3, 5, 5, 1], [1, 8, 2, 1, 1], [3, 1, 2, 2, 3]];
    let mut model = Model::<I16F16>::new(8);
    for (i, supply) in [9, 4, 8].into_iter().enumerate() {
        model.source(i as u32, Some(supply), 0);
        for j in 0..5 {
            model.branch(i as u32, 3 + j as u32, Some(capacities[i][j]), costs[i][j]);
        }
    }
    for (node, demand) in (3..).zip([3, 5, 4, 6, 3]) {
        model.sink(node, Some(demand));
    }
    let mut steps = vec![];
    model.solve(method, Goal::Least, |solver| {
        loop {
            let proposal = solver.propose(Direction::Up, Unlimited, &mut Budget::unlimited());
            solver.accept();
            let cost: I16F16 = solver.cost().to_fixed().unwrap();
            match proposal {
                Proposal::Send { .. } => steps.push((solver.total_flow().to_num(), cost.to_num())),
                Proposal::Raise(_) => {}
                _ => return model.prove(solver, None, Budget::unlimited()),
            }
        }
    });
    steps
}

#[test]
fn one_parameter_takes_seven_steps() {
    for method in [Method::Iri, Method::FordFulkerson] {
        let mut steps = steps(method);
        assert_eq!(steps.len(), 7);
        // Two paths cost 10, and either may come first.
        assert!([(16, 90), (19, 120)].contains(&steps.remove(4)));
        assert_eq!(steps, [(3, 3), (6, 15), (10, 35), (15, 80), (20, 130), (21, 150)]);
        assert_eq!(steps, self::steps(Method::CheapestSources));
    }
}

#[test]
fn many_sources_take_fewer() {
    let steps = steps(Method::ManySources);
    assert!(steps.len() <= 5, "{steps:?}");
    assert_eq!((steps[0].0, steps.last()), (7, Some(&(21, 150))));
}
