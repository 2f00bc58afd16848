//! Small networks whose answers are known, and what is refused.

use npl_core::Budget;
use npl_core::fixed::types::{I16F16, I32F0, I64F0, I64F64, I128F0};
use npl_core::network::*;

use crate::model::Model;

fn corners(model: &Model<I32F0>) -> Vec<(i32, i32)> {
    model.curve(Budget::unlimited()).iter().map(|it| (it.end.to_num(), it.price.to_num())).collect()
}

/// A reservoir (0) and a well (1) feed a town (3) through a junction (2). Node 4 is loose.
fn water() -> Model<I32F0> {
    let mut model = Model::new(5);
    model.source(0, Some(40), 0);
    model.source(1, Some(25), 150);
    model.sink(3, Some(50));
    model.branch(0, 2, Some(30), 144);
    model.branch(0, 3, Some(15), 240);
    model.branch(1, 2, None, 48);
    model.branch(2, 3, Some(45), 48);
    model
}

#[test]
fn water_has_its_curve_and_prices() {
    assert_eq!(corners(&water()), [(30, 192), (40, 240), (50, 246)]);
    water().run(|stepper| {
        assert_eq!(stepper.seek(Goal::Greatest, &mut Budget::unlimited()), Outcome::Reached);
        let plan = stepper.plan().unwrap();
        assert_eq!([0, 1, 2, 3, 4].map(|node| plan.price(NodeId(node))), [6, 150, 198, 246, 0]);
        assert_eq!((plan.marginal_price().to_num(), plan.cost().to_bits()), (246, Some(10620)));
        assert_eq!(stepper.steps(), 3);
    });
}

#[test]
fn there_is_no_plan_until_one_is_prepared() {
    water().run(|stepper| {
        assert_eq!(stepper.step(Direction::Up, &mut Budget::of(0)), Step::Paused);
        assert!(stepper.plan().is_none());
    });
}

#[test]
fn an_empty_network_has_one_point() {
    assert_eq!(corners(&Model::new(0)), []);
}

#[test]
fn infeasible_comes_before_unbounded() {
    let mut model = Model::<I32F0>::new(2);
    model.branch(0, 0, None, -1);
    model.branch(0, 1, Some(2), 0);
    model.branches[1].min = I32F0::ONE;
    let outcome = |model: &Model<_>| model.run(|it| it.seek(Goal::Least, &mut Budget::unlimited()));
    assert_eq!(outcome(&model), Outcome::Infeasible);
    model.branch(1, 0, Some(1), 0);
    assert_eq!(outcome(&model), Outcome::Unbounded);
}

#[test]
fn unsound_networks_are_refused() {
    let refusal = |spoil: fn(&mut Model<I32F0>)| {
        let mut model = water();
        spoil(&mut model);
        model.try_network().unwrap_err()
    };
    let (branch, sink) = (Edge::Branch(BranchId(1)), Edge::Sink(SinkId(0)));
    assert_eq!(refusal(|it| it.branches[1].to = NodeId(5)), NetworkError::UnknownNode(branch));
    assert_eq!(refusal(|it| it.sinks[0].node = NodeId(5)), NetworkError::UnknownNode(sink));
    assert_eq!(refusal(|it| it.branches[1].min = I32F0::MAX), NetworkError::MinAboveLimit(branch));
    assert_eq!(refusal(|it| it.sinks[0].min = I32F0::NEG_ONE), NetworkError::NegativeMin(sink));
    assert_eq!(refusal(|it| it.branches[1].min = I32F0::MIN), NetworkError::AmountOverflow);
    assert_eq!(refusal(|it| it.branches[1].cost = I32F0::MIN), NetworkError::CostOverflow);
    assert_eq!(refusal(|it| it.nodes = u32::MAX), NetworkError::TooLarge);
}

#[test]
fn a_shortage_says_how_much_is_needed() {
    let (model, mut memory) = (water(), FixedStorage::<_, 9, 8>::EMPTY);
    let shortage = Stepper::new(model.network(), memory.storage()).unwrap_err();
    let message = "the network needs 9 node, 9 edge and 18 arc slots, but has 9, 8 and 16";
    assert_eq!(shortage.to_string(), message);
}

#[test]
fn fifty_nodes_and_two_hundred_branches_fit_in_8_kib() {
    const SIZES: Sizes = Sizes::of(50, 200, 10, 10);
    let storage = size_of::<FixedStorage<I16F16, { SIZES.nodes }, { SIZES.edges }>>();
    assert!(storage + size_of::<Stepper<'_, I16F16>>() <= 8192);
}

#[test]
fn totals_are_exact_in_every_width() {
    let total = Total::ZERO.plus_product(I16F16::from_num(-30000.5), I16F16::from_num(1000.25));
    assert_eq!(total.to_fixed(), Some(I64F64::from_num(-30_008_000.125)));
    assert_eq!(total.to_fixed(), Some(I64F0::from_num(-30_008_001)));
    assert_eq!(total.to_fixed::<I16F16>(), None);

    // -2^127 * (2^127 - 1) = -2^254 + 2^127
    let total = Total::ZERO.plus_product(I128F0::MIN, I128F0::MAX);
    let mut bytes = [0; 32];
    (bytes[15], bytes[31]) = (0x80, 0xc0);
    assert_eq!((total.to_le_bytes(), total.to_bits()), (bytes, None));

    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let [a, b, c] = [(); 3].map(|()| I128F0::from_bits(rng.i128(..) >> rng.u32(1..100)));
        let expanded = Total::ZERO.plus_product(a, c).plus_product(c, b);
        assert_eq!(Total::ZERO.plus_product(a + b, c), expanded);
    }
}

#[test]
fn a_full_builder_refuses_an_edge_and_keeps_the_rest() {
    let model = water();
    let mut builder = Builder::<I32F0, 3, 2, 0>::EMPTY;
    let nodes = [(); 4].map(|()| builder.node());
    assert_eq!(nodes, [0, 1, 2, 3].map(NodeId));
    let added: Vec<_> = model.branches.iter().map(|&branch| builder.branch(branch)).collect();
    let [.., last_added, refused] = [0, 1, 2, 3].map(|index| Edge::Branch(BranchId(index)));
    assert_eq!(added[2..], [Ok(last_added), Err(NetworkError::NoRoom(refused))]);
    assert_eq!(builder.sink(model.sinks[0]), Err(NetworkError::NoRoom(Edge::Sink(SinkId(0)))));
    assert_eq!(builder.network().unwrap().branches(), &model.branches[..3]);

    let astray = builder.source(Source { node: NodeId(4), ..model.sources[0] }).unwrap();
    assert_eq!(builder.network().err(), Some(NetworkError::UnknownNode(astray)));
}
