//! Builds the library with its debug checks, and runs C programs against it.

use std::path::Path;
use std::process::Command;

fn run(command: &mut Command) -> String {
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success(), "{command:?}\n{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// Builds a C program with the library, and gives what it prints.
fn output(source: &str, headers: &str) -> String {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let program = target.join("tmp").join(Path::new(source).file_stem().unwrap());
    run(Command::new(env!("CARGO")).args(["build", "--quiet", "--target-dir"]).arg(target));
    run(Command::new("cc")
        .args(["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"])
        .args(["-I", headers, source, "-o"])
        .args([&program, &target.join("debug/libnpl.a")]));
    run(&mut Command::new(program))
}

#[test]
fn a_c_program_gets_answers_and_error_codes() {
    output("tests/interface.c", "include");
    output("tests/kinds.c", "include");
}

#[test]
fn a_program_with_the_first_releases_headers_runs() {
    let folder = "../../tests/released/0.1.0/exports";
    let printed = output(&format!("{folder}/water.c"), folder);
    assert!(printed.contains("curve at 50.00: 106.20") && printed.contains("demand 35.00: 69.60"));
}
