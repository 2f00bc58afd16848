//! `export --to mps`, `dimacs` and `npl`.

use insta::assert_snapshot;

use super::program;
use crate::harness::{curve_of, npl, on};

#[test]
fn each_form_is_written() {
    assert_snapshot!("mix_mps", npl("export examples/mix.npl --to mps").screen());
    assert_snapshot!("water_dimacs", npl("export examples/water.npl --to dimacs").screen());
    assert_snapshot!("bakery_npl", npl("export examples/bakery.npl --to npl").screen());
    npl("export examples/mix.npl --to dimacs").expect(2);
}

#[test]
fn rounding_is_reported_and_a_model_keeps_its_fractions() {
    let model = program("maximize x", &["x + y/3 <= 1"]);
    assert_eq!(on(&model, "export - --to lp").expect(0).codes(), ["export::rounded"]);
    assert!(on(&model, "export - --to npl").out.contains("x + 1/3*y <= 1"));
}

#[test]
fn awkward_names_survive() {
    let network = "network \"A \"\"title\"\" # here\"\nsources\n node,supply\n \"# 1 | a\",4\nsinks\n node,demand\n let,4\n\
        branches\n from,to,cost\n \"# 1 | a\",\"5\"\" pipe\",1\n \"5\"\" pipe\",branches,1\n branches,let,1/3\n";
    let transport = "transport\ncosts\n to;from;\"a=b\";supply\n s;1;2;5\n demand;1;2\n";
    let project = "project\nactivities\n name|after|duration|max reduction|crash rate\n Cut, then sand||3|1|2\n Gloss|Cut, then sand SS+1/3|4|1|5\n";
    let mps = "NAME\nROWS\n N obj\n G #\nCOLUMNS\n inf obj 1 # 1\n a]|b obj 2 # 1\n min obj 3 # 1\nRHS\n # 3\nBOUNDS\n UP inf 1\n MI a]|b\nENDATA\n";
    for model in [network, transport, project] {
        let written = on(model, "export - --to npl").expect(0);
        assert_eq!(
            (curve_of(&written.out), written.err.as_str()),
            (curve_of(model), ""),
            "{}",
            written.out
        );
    }
    for model in [network, transport, project, mps] {
        for form in ["npl", "mps"] {
            let written = on(model, &format!("export - --to {form}")).expect(0).out;
            let [found, wanted] = [&written, model].map(|text| {
                on(text, "solve - --format json").expect(0).json()["objective"].as_f64().unwrap()
            });
            assert!((found - wanted).abs() < 1e-12, "{written}");
        }
    }
}
