//! Transport tables as a matrix and in long form.

use super::{curve, refused};
use crate::folder::Folder;

const MATRIX: &str = "Mill,X,Y,Output\nA,1,4,10\nB,3,-,10\nDemand,12,5,\n";
const LONG: &str = "Source,Destination,Cost,Supply,Demand\nA,X,1,10,12\nA,Y,4,10.0,5\nB,X,3,10,\n";
/// A sends 10 to X and B sends 2; each further unit moves one of A's to Y, for 4 - 1 + 3.
const CURVE: &str = "(0, 0) (10, 10) (12, 16) (17, 46)";

#[test]
fn every_layout_gives_the_same_curve() {
    for text in [
        MATRIX,
        LONG,
        "Mill,X,Y,Output\n,$/t,$/t,t\nA,1,4,10\nB,3,-,10\nDemand,12,5,\n",
        "From,To,Cost,Supply,Demand\n-,-,$/t,t,t\nA,X,1,10,12\nA,Y,4,10,5\nB,X,3,10,\n",
        ",Supply,X,Y\nDemand,,12,5\nA,10,1,4\nB,10,3,x\n",
        ",A,B,Demand\nX,1,3,12\nY,4,,5\nSupply,10,10,\n",
        "Shipping\n,,To,,,\n,,X,Y,Total,Total supply (t),Remarks\nFrom,A,1,4,5,10,old\n,B,3,,3,10,\n,Total,4,4,,,\n,Required,12,5,,20,\n\nCost,46\n",
    ] {
        assert_eq!(curve("ship.csv", text, &[]).expect(0).points(), CURVE, "{text}");
    }
}

#[test]
fn margins_with_other_names_are_bound() {
    let text = MATRIX.replace("Output", "Podaż").replace("Demand", "Popyt");
    let guessed = curve("ship.csv", &text, &[]).expect(0);
    assert_eq!(
        (guessed.points(), guessed.codes().contains(&"table::guess")),
        (CURVE.to_owned(), true)
    );
    refused(curve("ship.csv", &text, &["--column", "supply=Podaż"]), 1, &["--column demand=LABEL"]);
    let options = ["--column", "supply=Podaż", "--column", "demand=Popyt"];
    assert_eq!(curve("ship.csv", &text, &options).expect(0).points(), CURVE);
}

#[test]
fn a_second_matrix_is_pointed_out() {
    let run =
        curve("ship.csv", format!("{MATRIX}\n{}", MATRIX.replace("1,4", "7,7")), &[]).expect(0);
    assert_eq!(run.points(), CURVE);
    assert!(
        run.err.contains("A6:D9 also looks like") && run.err.contains("--range A1:D4"),
        "{}",
        run.err
    );
}

#[test]
fn long_form_has_capacities() {
    let text = "from,to,cost,capacity,supply,demand\nA,X,1,4,10,6\nB,X,3,,10,6\n";
    assert_eq!(curve("ship.csv", text, &[]).expect(0).points(), "(0, 0) (4, 4) (6, 10)");
}

#[test]
fn contradictions_are_refused() {
    refused(
        curve("ship.csv", LONG.replace("10.0", "11"), &[]),
        1,
        &["A's supply is given as 10 and as 11"],
    );
    refused(curve("ship.csv", format!("{LONG}a,x,2,,\n"), &[]), 1, &["listed twice"]);
    refused(
        curve("ship.csv", "from,to,cost,min,supply\nA,X,1,2,3\n", &[]),
        1,
        &["no place for `min`"],
    );
    refused(
        curve("ship.csv", "1;4;10\n3;2;10\n12;5;17\n", &[]),
        1,
        &["no headers", "`demand` down the side"],
    );
}

#[test]
fn amounts_are_found_beside_their_places() {
    let nodes = "Node,Supply/Demand\nS,4\nM,0\nT,-4\n";
    for text in [
        "From,To,Cost,Capacity,,Node,Supply/Demand\nS,M,1,3,,S,4\nM,T,1,9,,M,0\nS,T,5,9,,T,-4\n",
        &format!("From,To,Cost,Capacity\nS,M,1,3\nM,T,1,9\nS,T,5,9\n\n{nodes}"),
    ] {
        assert_eq!(
            curve("net.csv", text, &[]).expect(0).points(),
            "(0, 0) (3, 6) (4, 11)",
            "{text}"
        );
    }
    assert_eq!(curve("ship.csv", "1,4,10\n\n3,x,10\n12,5,\n", &[]).expect(0).points(), CURVE);
    let folder = Folder::with("net.csv", "From,To,Cost\nS,T,2\n")
        .and("nodes.csv", "Node,Type,Tons\nS,Supply,5\nT,Demand,3\n");
    assert_eq!(
        folder
            .npl(&["curve", "net.csv", "--with", "nodes.csv", "--format", "json"])
            .expect(0)
            .points(),
        "(0, 0) (3, 6)"
    );
    let narrow = "From,To,Cost,,Node,Supply,Capacity\nS,M,1,,S,4,\nM,T,1,,M,0,3\nS,T,5,,T,-4,\n";
    assert_eq!(curve("net.csv", narrow, &[]).expect(0).points(), "(0, 0) (3, 6) (4, 11)");
    let blocks = "Unit costs\n,X,Y\nA,1,4\nB,3,-\n\nMill,Capacity,,Shop,Orders\nA,10,,Y,5\nB,10,,X,12\n\nPlan\n,X,Y\nA,0,0\nB,0,0\n";
    assert_eq!(curve("ship.csv", blocks, &[]).expect(0).points(), CURVE);
}

#[test]
fn a_further_file_that_adds_nothing_is_an_error() {
    let folder = Folder::with("ship.csv", MATRIX).and("other.csv", "colour,size\nred,1\n");
    let other = folder.path("other.csv");
    refused(
        folder.npl(&["curve", "ship.csv", "--with", other.to_str().unwrap()]),
        1,
        &["what `other` adds"],
    );
}

#[test]
fn a_title_that_only_mentions_profit_does_not_turn_the_costs_round() {
    let run = curve("ship.csv", format!("Our profit plan\n{MATRIX}"), &[]).expect(0);
    assert_eq!((run.points(), run.codes().contains(&"table::guess")), (CURVE.to_owned(), true));
}
