//! The checker catches wrong answers.

use npl_core::fixed::types::I32F0;
use npl_core::network::check::{self, Flaw};
use npl_core::network::*;

use crate::model::Model;

fn two_routes() -> (Model<I32F0>, [Edge; 4]) {
    let mut model = Model::new(2);
    let (cheap, dear) = (model.branch(0, 1, Some(3), 1), model.branch(0, 1, None, 5));
    let edges = [cheap, dear, model.source(0, None, 0), model.sink(1, Some(4))];
    (model, edges)
}

#[test]
fn wrong_flows_and_prices_are_caught() {
    let (model, edges) = two_routes();
    let verdict = |total: i32, flows: [i32; 4], prices: [i32; 3]| {
        let flow = |edge| I32F0::from_num(flows[edges.iter().position(|it| *it == edge).unwrap()]);
        let price = |NodeId(node)| I32F0::from_num(prices[node as usize]);
        let (total, marginal) = (I32F0::from_num(total), price(NodeId(2)));
        check::optimal(&model.network(), total, marginal, flow, price, &mut [Total::ZERO; 2])
            .map(Total::to_bits)
    };
    assert_eq!(verdict(4, [3, 1, 4, 4], [0, 5, 5]), Ok(Some(8)));
    assert_eq!(verdict(4, [4, 0, 4, 4], [0, 5, 5]), Err(Flaw::OutOfBounds(edges[0])));
    assert_eq!(verdict(4, [3, 1, 4, 3], [0, 5, 5]), Err(Flaw::Unbalanced(NodeId(1))));
    assert_eq!(verdict(3, [3, 1, 4, 4], [0, 5, 5]), Err(Flaw::WrongTotal));
    assert_eq!(verdict(4, [2, 2, 4, 4], [0, 5, 5]), Err(Flaw::Mispriced(edges[0])));
    assert_eq!(verdict(4, [3, 1, 4, 4], [0, 6, 6]), Err(Flaw::Mispriced(edges[1])));
    assert_eq!(verdict(4, [3, 1, 4, 4], [0, 5, 4]), Err(Flaw::Mispriced(edges[3])));
}

#[test]
fn wrong_cuts_and_walks_are_caught() {
    let (model, [cheap, dear, source, sink]) = two_routes();
    let (network, number) = (model.network(), I32F0::from_num::<i32>);
    assert_eq!(check::greatest(&network, number(4), |_| true), Ok(()));
    assert_eq!(check::greatest(&network, number(3), |_| true), Err(Flaw::NotBlocking));
    assert_eq!(check::greatest(&network, number(3), |node| node.0 == 0), Err(Flaw::NotBlocking));
    assert_eq!(check::infeasible(&network, |_| true, false, false), Err(Flaw::NotBlocking));
    assert_eq!(check::unbounded(&network, [dear]), Err(Flaw::WrongWalk));
    assert_eq!(check::unbounded(&network, [dear, dear]), Err(Flaw::BrokenWalk(dear)));
    assert_eq!(check::ray(&network, number(1), [source, cheap]), Err(Flaw::BrokenWalk(cheap)));
    assert_eq!(check::ray(&network, number(5), [source, dear, sink]), Err(Flaw::BrokenWalk(sink)));
}
