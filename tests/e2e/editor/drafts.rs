//! What the library says of a place in a model.

use std::fs;

use npl_dsl::editor::Draft;
use npl_dsl::{Query, Span};

use super::cursor;
use crate::folder::Folder;
use crate::harness::root;

fn bytes(draft: &Draft, span: Span) -> std::ops::Range<usize> {
    draft.reading().sources.locate(span).unwrap().1
}

fn awkward(name: &str) -> String {
    fs::read_to_string(root().join(format!("tests/e2e/editor/models/{name}.npl"))).unwrap()
}

/// Each line, and below it its tokens. A `!` marks a definition.
#[test]
fn tokens() {
    let half_typed = "project\nlet a = 2 *\n\nactivities from \"no.xlsx\" sheet Tasks range A1:B9\n  duration = Days\ndue a pen";
    let mut listing = String::new();
    for text in
        ["commas", "spaces", "units", "matrix"].map(awkward).into_iter().chain([half_typed.into()])
    {
        let (draft, mut start) = (Draft::read("model.npl", &text, Vec::new()), 0);
        for line in text.split_inclusive('\n') {
            let of_line = draft
                .tokens()
                .iter()
                .filter(|it| (start..start + line.len()).contains(&bytes(&draft, it.span).start));
            let tokens = of_line.map(|it| {
                format!(
                    "{}{}‹{}› ",
                    it.class,
                    if it.is_definition { "!" } else { "" },
                    &text[bytes(&draft, it.span)]
                )
            });
            listing += &format!("{}\n", tokens.collect::<String>().trim_end());
            start += line.len();
        }
    }
    insta::assert_snapshot!(listing);
}

#[test]
fn each_suggestion_is_a_fix_that_mends_the_model() {
    let folder = Folder::with("jobs.csv", "Job,Work days\nDig,4\n");
    let from_file = "project\nactivities from \"jobs.csv\"\n  name = Job\n  duration = Work days\n";
    let limits = "program\nvariables\n name | max | raw fat\n a | 1 | 2\nmaximize a\nconstraints\n name | max\n raw fat | 1\n";
    let (commas, spaces, units, matrix) =
        (awkward("commas"), awkward("spaces"), awkward("units"), awkward("matrix"));
    for (text, right, wrong) in [
        (&*commas, "program \"", "progam \""),
        (&commas, "minimize total", "minimze total"),
        (&commas, "\nconstraints", "\nconstrants"),
        (&commas, "0 to cap", "0 to capp"),
        (&commas, "  [meat tax] + 4", "  [meat tux] + 4"),
        (&commas, "(1 + [meat tax]),protein", "(1 + meattux),protein"),
        (&commas, "\"\"meat\"\", price *", "\"\"meat\"\", pricee *"),
        (&commas, "\"\"meat\"\"", "\"\"meet\"\""),
        (&commas, "total(cost", "totl(cost"),
        (&commas, "variables.protein", "variable.protein"),
        (&commas, "variables.protein", "variables.protien"),
        (&spaces, "km capacity", "km capcity"),
        (&spaces, "\"Alte Mühle\" 𠮷", "AlteMuhle 𠮷"),
        (&units, "+4h, Pour ", "+4h, Puor "),
        (&matrix, "from\tIsland", "from\tIland"),
        (&matrix, "\tsupply", "\tsuply"),
        (from_file, "duration =", "duraton ="),
        (from_file, "= Job", "= Jobb"),
        (limits, "\n raw fat", "\n raw fit"),
    ] {
        let text = text
            .replace("[Meat Tax]", "[meat tax]")
            .replace("alte mühle", "Alte Mühle")
            .replace("A B Pour ", "A SS+4h, Pour ");
        let slipped = text.replacen(right, wrong, 1);
        assert_ne!(slipped, text, "{right}");
        let draft = Draft::read(folder.path("model.npl"), &slipped, Vec::new());
        let fix = draft.reading().diagnostics.iter().find_map(|it| draft.fix(it));
        let fix = fix.unwrap_or_else(|| panic!("{wrong}: {:?}", draft.reading().diagnostics));
        let mut mended = slipped.clone();
        mended.replace_range(bytes(&draft, fix.span), &fix.text);
        assert_eq!(mended, text, "{wrong}");
    }
}

/// The texts offered at `‸`, without the functions.
fn offered(marked: &str) -> String {
    let (text, offset) = cursor(marked);
    let all = Draft::read("model.npl", &text, Vec::new()).completions(offset);
    let texts = all.into_iter().filter(|it| it.detail != "function").map(|it| it.text);
    texts.collect::<Vec<_>>().join(" ")
}

#[test]
fn completions_suit_the_place() {
    let network = "network\nlet [fuel price] = 2\nsinks\n  node, demand\n  \"Town, east\", 5\n\nbranches\n  from | to | km | cost\n  Well | Town, east | 3\n";
    let program = "program\nparameter t\nvariables\n  name | kind | fat\n  oat milk | drink | 1\n  rye | grain | 2\n\n";
    let project = "project\nlet cure = 2\nactivities\n  name | after | duration\n  Dig deep | | 1\n  Pour | | 1\n";
    for (start, rest, wanted) in [
        ("# a comment\n", "pro‸", "project program"),
        (network, "\n‸", "Town, east Well sources nodes periods let"),
        (network, "\nsou‸", "sources"),
        (network, "  ‸", "Town, east Well"),
        (network, "  Well | to‸", "Town, east"),
        (network, "  Well | Town | 2 | k‸", "km"),
        (network, "  Well | Town | 2 | 2 * (fu‸", "[fuel price]"),
        (network, "  Well | Town | 2 | [fuel p‸]", "[fuel price]"),
        (network, "  Well | Town | 2‸", ""),
        (network, "  Well # to‸", ""),
        (network, "\nsources\n  ‸", "node supply cost"),
        (network, "\nsources\n  node | ‸", "supply cost"),
        (network, "\nsources\n  node, supply\n  t‸", "\"Town, east\""),
        (network, "\nsources\n  node | cost = f‸", "[fuel price] inf"),
        (network, "\nlet f‸", ""),
        (network, "\nlet all = sum(sinks.‸", "node demand"),
        (network, "\nlet all = sum(si‸", "sinks"),
        (program, "minimize ‸", "t [oat milk] rye inf"),
        (program, "minimize total(fa‸", "fat"),
        (program, "minimize total(if(kind = \"‸", "\"drink\" \"grain\""),
        (project, "  Roof | Pour, d‸", "Dig deep"),
        (project, "  Roof | Pour FS+cu‸", "cure"),
        (project, "  D‸", ""),
        (
            "transport\ncosts\n  from | Lyon | Nice\n  A | 1 | 2\n",
            "capacities\n  from | Lyon | ‸",
            "Nice",
        ),
    ] {
        assert_eq!(offered(&format!("{start}{rest}")), wanted, "{rest}");
    }
}

fn described(text: &str, marked: &str) -> String {
    let offset = text.find(&marked.replace('‸', "")).unwrap() + marked.find('‸').unwrap();
    let description = Draft::read("model.npl", text, Vec::new()).describe(offset);
    let lines = description.into_iter().flat_map(|it| it.subject.into_iter().chain(it.equations));
    lines.collect::<Vec<_>>().join("; ")
}

#[test]
fn formulas_are_worked_out_where_they_stand() {
    let stock = fs::read_to_string(root().join("examples/classics/stock.npl")).unwrap();
    let (commas, spaces, units) = (awkward("commas"), awkward("spaces"), awkward("units"));
    for (text, marked, wanted) in [
        (&commas, "let ‸cap", "let `cap`, named 4 times; cap = 2 * [Meat Tax] + 4 = 4.2"),
        (
            &commas,
            "(1 + [meat tax]), pr‸ice)",
            "column `price` of `variables`; price = 1.6; if(kind = \"meat\", price * (1 + [meat tax]), price) = 1.76",
        ),
        (&commas, "0.9,‸,8", "price * (1 + [meat tax]) = 0.99"),
        (&commas, "oats ‸/ 2", "[Fish, smoked] <= 0.5*Oats"),
        (&commas, "‸max,kind", "column `max` of `variables`: unlimited if empty; max = 4.2, 2, 8"),
        (&commas, "Milk,‸8", ""),
        (&spaces, "km ‸* toll", "cost = 6, 8, 5"),
        (&units, "| 2 w‸ks", "2 wks = 12"),
        (
            &stock,
            "[unit cost] ‸* make",
            "[unit cost] * make + 2 * stock = 10*make[January] + 2*stock[January] (January), 14*make[February] + 2*stock[February] (February), 11*make[March] + 2*stock[March] (March), 15*make[April] + 2*stock[April] (April)",
        ),
        (
            &stock,
            "make - ‸orders",
            "column `orders` of `periods`; orders = 60, 120, 70, 130; stock[January] = -40 + make[January]",
        ),
    ] {
        assert_eq!(described(text, marked), wanted, "{marked}");
    }
}

/// Each annotated line's first word, with its figures.
fn annotated(text: &str) -> Vec<String> {
    let draft = Draft::read("model.npl", text, Vec::new());
    let annotations = draft.solve(&Query::new()).unwrap().plan.unwrap();
    let line = |it: npl_dsl::editor::Annotation| {
        let figures = it.figures.iter().map(|figure| {
            let values: Vec<_> = figure.values.iter().map(ToString::to_string).collect();
            format!("{} {}", figure.name, values.join(",")).trim().to_owned()
        });
        format!(
            "{}: {}",
            text[bytes(&draft, it.span)].split(" |").next().unwrap(),
            figures.collect::<Vec<_>>().join("; ")
        )
    };
    annotations.into_iter().map(line).collect()
}

#[test]
fn each_row_has_its_part_of_the_plan() {
    // Buying in January and keeping 4 costs 1 + 1, against 5 in February.
    let stored = "network\nperiods\n  month | tariff\n  Jan | 1\n  Feb | 5\n\nsources\n  node | cost\n  Grid | tariff\nsinks\n  node | demand\n  Home | 6\n\nnodes\n  node | storage | holding cost\n  Home | 4 | 1\nbranches\n  from | to | two way\n  Home | Grid | yes\n";
    assert_eq!(
        annotated(stored),
        [
            "network: cost 24; flow 12",
            "Grid: flow 10,2; price 1,5",
            "Home: flow 6,6; price 1,5",
            "Home: stock 4,0",
            "Home: flow 0,0; back 10,2"
        ]
    );
    let project = "project\noverhead 10\nactivities\n  name | after | duration | crash duration | crash rate\n  A | | 4 | 3 | 6\n  B | | 1\n  C | A, B | 2\n";
    assert_eq!(
        annotated(project),
        [
            "project: duration 5; cost 6; total 56",
            "A: start 0; finish 3; float 0; cut 1",
            "B: start 0; finish 1; float 2",
            "C: start 3; finish 5; float 0"
        ]
    );
    let program = "program\nlet gain = 3*a + b\nvariables\n  name\n  a\n  b\nmaximize gain\nconstraints\n  rule\n  a + b <= 4\n";
    assert_eq!(
        annotated(program),
        [
            "program: maximum 12",
            "gain: 12",
            "a: 4",
            "b: 0; reduced cost -2",
            "a + b <= 4: 4; price 3"
        ]
    );
    let assignment = "transport\nprofits\n  who | Cook | Drive\n  Ann | 5 | 1\n  Bob | 4 | 3\n";
    let rows = annotated(assignment);
    assert_eq!(rows[0], "transport: profit 8; flow 2");
    assert!(
        rows[1].starts_with("Ann: to Cook 1; price")
            && rows[2].starts_with("Bob: to Drive 1; price")
    );
    assert_eq!(rows.len(), 3);
}
