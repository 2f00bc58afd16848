//! Exports keep to what GLPK, Clp and HiGHS all read alike, or warn.

use insta::assert_snapshot;

use super::optimum;
use crate::harness::{npl, on};

fn program(objective: &str, rule: &str) -> String {
    format!("program\n{objective}\nvariables\n name\n x\nconstraints\n name|rule\n r|{rule}\n")
}

#[test]
fn the_lp_format_is_written() {
    assert_snapshot!(npl("export examples/mix.npl --to lp").screen());
}

#[test]
fn a_constant_is_a_fixed_variable() {
    for form in ["mps", "lp"] {
        let written = on(&program("minimize x + 100", "x >= 2"), &format!("export - --to {form}"));
        assert!(written.out.contains("CONSTANT") && written.codes().is_empty(), "{}", written.out);
        assert_eq!(optimum(&written.out).0, "102");
    }
}

#[test]
fn no_number_has_more_places_than_clp_reads() {
    for (rule, number, codes) in [
        ("x/300 >= 1", " 0.0033333333333333333333\n", &["export::rounded"][..]),
        ("x/30000 >= 1", " 3.3333333333333333333e-5\n", &["export::rounded"]),
        ("x >= 1.5e-30", " 1.5e-30\n", &[]),
        ("x*1e-12 >= 1", " 0.000000000001\n", &["export::not_portable"]),
        ("x >= 2e25", " 2e25\n", &["export::not_portable"]),
    ] {
        let written = on(&program("minimize x", rule), "export - --to mps").expect(0);
        assert!(written.out.contains(number), "{}", written.out);
        assert_eq!(written.codes(), codes, "{rule}");
    }
}

#[test]
fn maximizing_draws_a_warning_only_in_mps() {
    let model = program("maximize 3*x", "x <= 4");
    assert_eq!(on(&model, "export - --to mps").codes(), ["export::not_portable"]);
    let written = on(&model, "export - --to lp");
    assert_eq!((optimum(&written.out).0.as_str(), written.err.as_str()), ("12", ""));
}

#[test]
fn a_range_and_names_that_are_keywords_survive_in_lp() {
    let mps = "NAME\nROWS\n N obj\n G end\n G end_min\nCOLUMNS\n inf obj 1 end 1\n 2b obj -1 end_min 1\n 2b end 1\n\
        RHS\n end 3\nRANGES\n end 4\nENDATA\n";
    assert_eq!(optimum(&on(mps, "export - --to lp").expect(0).out).0, "-7");
}

#[test]
fn a_negative_min_becomes_an_arc_the_other_way() {
    let written =
        on("p min 2 2\nn 1 5\nn 2 -5\na 2 1 -9 9 1\na 2 1 -2 -1 3\n", "export - --to dimacs");
    assert!(written.out.ends_with("a 2 1 0 9 1\na 1 2 0 9 -1\na 1 2 1 2 -3\n"), "{}", written.out);
    assert_eq!(optimum(&written.out).0, "-9");
}

#[test]
fn a_picture_holds_no_character_that_xml_forbids() {
    let model = "network \"x\u{fffe}\u{ffff}\"\nsources\n node,supply\n a,5\nsinks\n node\n b\nbranches\n from,to\n a,b\n";
    let picture = on(model, "curve - --format svg").expect(0).out;
    assert!(picture.contains("x\\u{fffe}") && !picture.contains(['\u{fffe}', '\u{ffff}']));
}
