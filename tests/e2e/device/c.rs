//! Exported C, compiled strictly and run.

use std::fs;
use std::process::Command;

use super::{BLEND, DATES, MIX, NAMES, Point, WATER, assert_close, desktop};
use crate::harness::{npl, on, root};

/// What a program with this `main` prints, after including an exported header twice.
pub(crate) fn output(header: &str, main: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let [model, source, program] =
        ["model.h", "main.c", "main"].map(|name| folder.path().join(name));
    fs::write(model, header).unwrap();
    let includes = "#include \"model.h\"\n#include \"model.h\"\n#include <stdio.h>";
    fs::write(&source, format!("{includes}\nint main(void) {{\n{main}\nreturn 0;\n}}\n")).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args(["-std=c99", "-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror", "-I"]);
    compiler.arg(root().join("core/c/include")).arg(source).arg("-o").arg(&program);
    let compiled = compiler.output().unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap()
}

/// A model's export from standard input, whose prefix is `model`.
fn header(model: &str, options: &str) -> String {
    on(&fs::read_to_string(root().join(model)).unwrap(), &format!("export - --to c {options}"))
        .expect(0)
        .out
}

#[test]
fn a_network_is_a_header_named_after_its_file() {
    insta::assert_snapshot!(npl(&format!("export {WATER} --to c")).expect(0).out);
}

#[test]
fn awkward_names_come_through_whole() {
    let main = r#"
        for (size_t edge = 0; edge < 3; edge++) puts(model_edge_name(edge));
        printf("%s %d\n", model_node_name(model_network()->sources[0].node), model_edge_name(99) == NULL);"#;
    let expected = "??/ (São Paulo → a*/b/*)\nsay \"hi\" \\ (a*/b/* → 東京)\n@P `[x]` <b> (a*/b/* → a-b)\nSão Paulo 1\n";
    assert_eq!(output(&header(NAMES, ""), main), expected);
}

#[test]
fn a_network_may_have_no_sources_or_sinks() {
    let header = on("p min 2 1\na 1 2 0 5 3\n", "export - --to c").expect(0).out;
    assert_eq!(output(&header, r#"printf("%d", model_network()->sinks == NULL);"#), "1");
}

#[test]
fn tables_of_every_kind_have_the_desktops_curves() {
    let main = r#"
        model_number at = model_row(0)[0], found;
        if (model_objective(at - 1, &found) || model_plan(at, MODEL_COLUMNS, &found)) return 1;
        for (size_t point = 0; point < MODEL_POINTS; point++) {
            model_number next = model_row(point)[0], places[] = {at + (next - at) / 4, next};
            for (int place = point == 0; place < 2 && model_objective(places[place], &found); place++) {
                printf("%.9f %.9f\n", (double)places[place] / MODEL_ONE, (double)found / MODEL_ONE);
            }
            at = next;
        }
        if (model_objective(at + 1, &found)) puts("0 0");"#;
    for (model, number, tolerance) in [
        (NAMES, "I8F24", 1e-5),
        ("examples/hitchcock.npl", "I16F16", 1e-9),
        (DATES, "I20F12", 1e-9),
        (MIX, "I32F32", 1e-7),
        (BLEND, "I16F16", 1e-9),
    ] {
        let printed = output(&header(model, &format!("--table --number {number}")), main);
        let numbers: Vec<f64> =
            printed.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let points = desktop(model);
        let quarter =
            |pair: &[Point]| [0, 1].map(|axis| 0.75 * pair[0][axis] + 0.25 * pair[1][axis]);
        let rest = points.windows(2).flat_map(|pair| [quarter(pair), pair[1]]);
        assert_close(
            numbers.as_chunks().0,
            &[points[0]].into_iter().chain(rest).collect::<Vec<_>>(),
            tolerance,
        );
    }
}

#[test]
fn a_tables_plan_between_breakpoints_is_the_desktops() {
    let main = r#"
        model_number start, duration;
        model_plan(14 * MODEL_ONE, MODEL_START_ROOF, &start);
        model_plan(14 * MODEL_ONE, MODEL_DURATION_WALLS, &duration);
        printf("%g %g", (double)start / MODEL_ONE, (double)duration / MODEL_ONE);"#;
    let plan = npl("solve examples/shed.npl --at duration=14 --format json").expect(0).json();
    let expected =
        format!("{} {}", plan["activities"][3]["start"], plan["activities"][1]["duration"]);
    assert_eq!(output(&header("examples/shed.npl", "--table"), main), expected);
}
