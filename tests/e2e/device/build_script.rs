//! What a `build.rs` gets from `npl-dsl`.

use std::fs;

use npl_dsl::export::Exporter;

use crate::harness::npl_with;

#[test]
fn cargo_is_told_of_each_file_and_finding() {
    let folder = tempfile::tempdir().unwrap();
    let [model, table, code] =
        ["plan.npl", "tasks.csv", "plan.rs"].map(|name| folder.path().join(name));
    fs::write(&model, "project\nactivities from \"tasks.csv\"\n").unwrap();
    let build = |duration: &str| {
        fs::write(&table, format!("name,after,duration\nDig,,2\nPour,Dig,{duration}\n")).unwrap();
        let lines = Exporter::rust().number("I16F16".parse().unwrap()).build(&model, &code);
        lines.replace(&format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR), "")
    };
    let refused = build("50000");
    assert!(!code.exists());
    insta::assert_snapshot!([refused, build("-1"), build("0.1")].join("\n"));
    let command = npl_with(&["export", model.to_str().unwrap(), "--to", "rust"], "").expect(0);
    assert_eq!(fs::read_to_string(code).unwrap(), command.out);
}
