//! Builds the library with its debug checks, and runs `interface.c` against it.

use std::path::Path;
use std::process::Command;

fn run(command: &mut Command) {
    let status = command.current_dir(env!("CARGO_MANIFEST_DIR")).status();
    assert!(status.unwrap().success(), "{command:?}");
}

#[test]
fn a_c_program_gets_answers_and_error_codes() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let program = target.join("tmp/interface");
    run(Command::new(env!("CARGO")).args(["build", "--quiet", "--target-dir"]).arg(target));
    run(Command::new("cc")
        .args(["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"])
        .args(["-Iinclude", "tests/interface.c", "-o"])
        .args([&program, &target.join("debug/libnpl.a")]));
    run(&mut Command::new(program));
}
