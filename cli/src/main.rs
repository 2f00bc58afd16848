//! The `npl` command.

fn main() {}
