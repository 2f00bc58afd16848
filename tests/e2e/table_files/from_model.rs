//! `TABLE from "file"`.

use super::books::{rows, xlsx};
use super::{KITCHEN, KITCHEN_CURVE, refused};
use crate::folder::Folder;
use crate::harness::Run;

fn with_model(folder: Folder, model: &str) -> Run {
    folder.and("model.npl", model).npl(&["curve", "model.npl", "--format", "json"])
}

#[test]
fn a_path_is_relative_to_the_model() {
    let run = with_model(
        Folder::with("my plan.csv", KITCHEN),
        "project\nactivities from \"my plan.csv\"",
    );
    assert_eq!(run.expect(0).points(), KITCHEN_CURVE);
}

#[test]
fn sheet_range_and_bindings_pick_the_cells() {
    let cells = "Old|1\n\nStep|Needs|Weeks|Cut|Extra per week (k$)\nA||4|1|0.5\nB|A|2||\nSigned";
    let folder = Folder::with(
        "plan.xlsx",
        xlsx(&[("Other", rows("name|duration\nZ|9")), ("Tasks", rows(cells))]),
    );
    let model = "project\nlet scale = 1000\nactivities from \"plan.xlsx\" sheet \"Tasks\" range A3:E5\n  name = Step\n  after = Needs\n  max reduction = Cut\n  crash rate = if(Cut > 0, [Extra per week] * scale, 0)";
    assert_eq!(with_model(folder, model).expect(0).points(), "(5, 500) (6, 0)");
}

#[test]
fn matrices_and_routes_come_from_files() {
    let folder = || {
        Folder::with("costs.csv", "Costs\n,X,supply\nA,1,10\nB,3,10\ndemand,6\n")
            .and("limits.csv", "Limits\n,X\nA,4\n")
            .and("routes.csv", "from,to,cost,capacity,supply,demand\nA,X,1,4,10,6\nB,X,3,,10,6\n")
    };
    for tables in
        ["costs from \"costs.csv\"\ncapacities from \"limits.csv\"", "costs from \"routes.csv\""]
    {
        assert_eq!(
            with_model(folder(), &format!("transport\n{tables}")).expect(0).points(),
            "(0, 0) (4, 4) (6, 10)",
            "{tables}"
        );
    }
}

#[test]
fn errors_are_shown_where_they_are() {
    let run = |csv: &str, rest: &str| {
        with_model(Folder::with("plan.csv", csv), &format!("project\nactivities from {rest}"))
    };
    refused(run(&KITCHEN.replace("1800", "18OO"), "\"plan.csv\""), 1, &["plan.csv:4:"]);
    refused(run(KITCHEN, "\"lost.csv\""), 1, &["file::unreadable", "model.npl:2:"]);
    refused(
        run(KITCHEN, "\"plan.csv\"\n  after = Before"),
        1,
        &["no column `Before`", "model.npl:3:"],
    );
    refused(run("name,Czas\nA,1\n", "\"plan.csv\""), 1, &["`duration = Czas` below"]);
}

#[test]
fn a_binding_keeps_its_minus_sign() {
    for (binding, cost) in [("-Toll", -4), ("Toll-rebate", 3)] {
        let folder = Folder::with("net.csv", "From,To,Toll,Toll rebate,Capacity\nS,T,4,100,1\n");
        let model = format!(
            "network\nlet rebate = 1\nsources\nnode\nS\nsinks\nnode\nT\nbranches from \"net.csv\"\n  cost = {binding}"
        );
        assert_eq!(with_model(folder, &model).expect(0).points(), format!("(0, 0) (1, {cost})"));
    }
}
