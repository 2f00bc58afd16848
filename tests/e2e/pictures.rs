//! `--format svg` and the report page. tests/browser/run also tries the page in a browser.

use crate::harness::{npl, on};

/// The headings of the plans that the slider chooses among, and the one shown first.
fn plans(page: &str) -> (Vec<&str>, &str) {
    let sections = || page.split("<section class=\"plan\"").skip(1);
    let heading = |section| -> &str {
        str::split_once(section, "<h2>").unwrap().1.split_once("</h2>").unwrap().0
    };
    let shown: Vec<_> =
        sections().filter(|section| !section.starts_with(" hidden")).map(heading).collect();
    assert_eq!(shown.len(), 1);
    (sections().map(heading).collect(), shown[0])
}

#[test]
fn a_curve_is_drawn_with_a_dot_for_each_point() {
    let svg = npl("curve examples/water.npl --format svg").expect(0).out;
    assert!(svg.starts_with("<svg ") && svg.trim_end().ends_with("</svg>"));
    assert_eq!(svg.matches("<circle").count(), 4);
    assert!(
        svg.contains("flow 30: 57.6\nReservoir → Junction is full") && svg.contains("price 1.92")
    );
}

#[test]
fn the_slider_stops_at_every_breakpoint_and_starts_where_solve_would() {
    let page = npl("report examples/water.npl").expect(0).out;
    let (all, first) = plans(&page);
    assert_eq!(first, "At flow = 50: cost 106.2");
    assert!(
        ["At flow = 30: cost 57.6", "At flow = 35: cost 69.6", "At flow = 40: cost 81.6"]
            .iter()
            .all(|plan| all.contains(plan)),
        "{all:?}"
    );
    assert_eq!(
        plans(&npl("report examples/shed.npl").expect(0).out).1,
        "At duration = 13: cost 3850, total 6125"
    );
    assert_eq!(
        plans(&npl("report examples/hitchcock.npl").expect(0).out).1,
        "At flow = 21: cost 150"
    );
}

#[test]
fn a_varied_let_is_followed_by_the_plans() {
    let page = npl("report examples/water.npl --vary pumping --from 0 --to 1").expect(0).out;
    assert!(plans(&page).0.contains(&"At pumping = 0.25: cost 192.5"));
}

#[test]
fn a_page_fetches_nothing() {
    let page =
        npl("report examples/house.npl").expect(0).out.replace("http://www.w3.org/2000/svg", "");
    assert!(
        ["://", "src=", "href=", "url(", "@import"]
            .iter()
            .all(|reference| !page.contains(reference))
    );
}

#[test]
fn two_parameters_give_a_map() {
    let model = "program\nparameter a from 0 to 2\nparameter b from 0 to 2\nvariables\nname\nx\ny\nmaximize a*x + b*y\nconstraints\nrule\nx + y <= 1";
    for command in ["report -", "curve - --format svg"] {
        assert_eq!(
            on(model, command).expect(0).out.matches("<polygon class=\"region\"").count(),
            2,
            "{command}"
        );
    }
}

#[test]
fn a_large_network_is_summarised() {
    let rows: String = (1..=400).map(|k| format!("A|n{k}|1|{k}\nn{k}|B\n")).collect();
    let page = on(
        &format!(
            "network\nsources\nnode\nA\nsinks\nnode\nB\nbranches\nfrom|to|capacity|cost\n{rows}"
        ),
        "report -",
    )
    .expect(0)
    .out;
    assert!(
        page.contains("Of 800 branches, 800 carry flow and 400 of those are full")
            && !page.contains("class=\"node")
    );
    assert!(page.len() < 150_000, "{}", page.len());
}

#[test]
fn names_stay_text() {
    let name = "</svg><script>x('&\u{1b}')</script>";
    let models = [
        format!(
            "network \"{name}\"\nsources\nnode\n{name}\nsinks\nnode|demand\nB|1\nbranches\nfrom|to|cost|name\n{name}|B|1|{name}"
        ),
        format!("transport\ncosts\nfrom|{name}|supply\n{name}|1|1\ndemand|1"),
        format!("project\nactivities\nname|duration|max reduction|crash rate\n{name}|2|1|1"),
        format!(
            "program\nparameter [{name}!] from 0 to 1\nvariables\nname|max\n{name}|1\nmaximize ([{name}!] - 0.5) * [{name}]"
        ),
    ];
    for (model, command) in
        models.iter().flat_map(|model| [(model, "report -"), (model, "curve - --format svg")])
    {
        let out = on(model, command).expect(0).out;
        assert!(
            out.contains("&lt;script&gt;") && !out.contains("<script>x") && !out.contains('\u{1b}'),
            "{command} {model}"
        );
    }
}

#[test]
fn a_model_with_no_optimum_still_gets_its_page() {
    let run = on("network\nbranches\nfrom|to|cost\nA|B|-1\nB|A|0", "report -").expect(3);
    assert!(run.out.contains("the cost has no lower bound"));
}

#[test]
fn a_least_total_at_the_due_date_is_drawn() {
    let model = "project\noverhead 1\ndue 3 penalty 9\nactivities\nname|duration|max reduction|crash rate\nA|4|2|5";
    // The totals are 12, 8 and 13 at 2, 3 and 4, and only the ends are points of the curve.
    for command in ["curve - --format svg", "report -"] {
        assert!(on(model, command).expect(0).out.contains(">least: 8<"), "{command}");
    }
    assert!(on(model, "curve -").out.contains(" 8 ┤"));
    // With a small penalty the totals are 12, 8 and 5: the total bends at 3, and is least at 4.
    let drawing =
        on(&model.replace("penalty 9", "penalty 1"), "curve - --format svg").expect(0).out;
    assert!(drawing.contains("<title>duration 3: 8") && drawing.contains(">least: 5<"));
}

#[test]
fn a_project_in_whole_days_slides_by_whole_days() {
    assert_eq!(plans(&npl("report examples/shed.npl").expect(0).out).0.len(), 4);
}

#[test]
fn a_long_schedule_is_drawn_whole_in_parts() {
    let rows: String = (1..=70).map(|k| format!("T{k}|{k}\n")).collect();
    let page = on(&format!("project\nactivities\nname|duration\n{rows}"), "report -").expect(0).out;
    assert_eq!(page.matches("When each activity is done").count(), 3);
    assert_eq!(page.matches("class=\"bar\"").count(), 70);
}

#[test]
fn an_untitled_page_has_its_files_name_without_the_folder() {
    assert!(npl("report examples/kitchen.csv").expect(0).out.contains("<h1>kitchen.csv</h1>"));
}

#[test]
fn the_readme_shows_the_picture_that_is_drawn() {
    let shown = std::fs::read_to_string(crate::harness::root().join("docs/pictures/house.svg"));
    assert_eq!(shown.unwrap(), npl("curve examples/house.npl --format svg").expect(0).out);
}
