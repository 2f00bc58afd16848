//! Colour at a terminal, which util-linux's `script` provides.
#![cfg(target_os = "linux")]

use std::process::{Command, Stdio};

use crate::harness::npl;

fn at_terminal(no_color: &str) -> String {
    let mut script = Command::new("script");
    script.args(["-qec", "\"$NPL\" check lost.npl", "/dev/null"]).stdin(Stdio::null());
    let output = script
        .env("NPL", env!("CARGO_BIN_EXE_npl"))
        .env("SHELL", "/bin/sh")
        .env("NO_COLOR", no_color)
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn colour_needs_a_terminal_and_yields_to_no_color() {
    let screens = [at_terminal(""), at_terminal("1"), npl("check lost.npl").err];
    assert!(screens.iter().all(|screen| screen.contains("cannot read lost.npl")), "{screens:?}");
    assert_eq!(screens.map(|screen| screen.contains('\x1b')), [true, false, false]);
}
