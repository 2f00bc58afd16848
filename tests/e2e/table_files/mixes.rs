//! Products against resources, read as programs.

use crate::folder::Folder;
use crate::harness::Run;

fn solved(text: &str) -> Run {
    Folder::with("mix.csv", text).npl(&["solve", "mix.csv", "--format", "json"]).expect(0)
}

#[test]
fn a_mix_is_read_either_way_round() {
    for (text, objective) in [
        ("Product,Profit,Hours,Wood\nStool,20,1,1\nTable,50,2,4\nAvailable,,40,60\n", 900),
        // At most 10 stools leave wood for 12.5 tables.
        ("Product,Profit,Hours,Wood,Max\nStool,20,1,1,10\nTable,50,2,4,\nAvailable,,40,60,\n", 825),
        (",Stool,Table,Available\nProfit,20,50,\nHours,1,2,40\nWood,1,4,60\nDemand,10,99,\n", 825),
        (
            ",Stool,Table,,\nProfit,20,50,,\nHours,1,2,<=,40\nWood,1,4,<=,60\nOrders,1,0,>=,30\n",
            850,
        ),
        // Oats give protein for 1 and milk for 2, but only 3 of oats keep within the fat.
        ("Food,Cost,Protein,Fat\nOats,2,2,1\nMilk,2,1,0\nMin,,10,\nMax,,,3\n", 14),
    ] {
        let run = solved(text);
        assert_eq!(
            (&run.json()["objective"], run.codes()),
            (&objective.into(), vec!["table::recognised"]),
            "{text}"
        );
    }
}

#[test]
fn the_plan_on_a_solver_sheet_is_no_product() {
    let run = solved(
        "Mix\n,Stool,Table,So far,,Limit\nMake,2,1,,,\nProfit,20,50,90,,\nHours,1,2,4,<=,40\nWood,1,4,6,<=,60\n",
    );
    assert_eq!(
        (run.column("variables", "value"), run.codes().contains(&"table::left_out")),
        ("20 10".to_owned(), true)
    );
}
