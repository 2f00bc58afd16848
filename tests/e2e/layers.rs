//! Each folder of the source uses only those before it in its list.

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::root;

/// A module's folder and its path in the crate, with its layers from the lowest.
const ORDERS: [(&str, &str, &[&str]); 3] = [
    ("dsl/src", "", &["base", "language", "model", "input", "solve", "verify", "export", "editor"]),
    (
        "dsl/src/solve",
        "solve::",
        &[
            "engine",
            "network",
            "project",
            "translate",
            "varied",
            "program",
            "by_program",
            "dispatch",
        ],
    ),
    ("cli/src", "", &["exit", "arguments", "present", "command"]),
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(Some(path.with_extension("rs")).filter(|file| file.exists())),
    }
}

/// Whether the code names `module`, by a path from the crate or through `super`, alone or in braces.
/// `depth` is how many modules lie between the file and the parent of `module`.
fn uses(code: &str, parent: &str, module: &str, depth: usize) -> bool {
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    [format!("crate::{parent}"), format!(" {}", "super::".repeat(depth))].iter().any(|start| {
        code.split(start.as_str()).skip(1).any(|rest| {
            let list = rest.strip_prefix('{').and_then(|list| list.split(';').next());
            let name = |path: &str| {
                path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next() == Some(module)
            };
            list.map_or(name(rest), |list| list.split(',').any(name))
        })
    })
}

#[test]
fn no_layer_uses_a_later_one() {
    for (folder, parent, layers) in ORDERS {
        for (index, layer) in layers.iter().enumerate() {
            let files = sources(&root().join(folder).join(layer));
            assert!(!files.is_empty(), "{folder} has no {layer}");
            for file in
                files.iter().filter(|file| !file.components().any(|it| it.as_os_str() == "tests"))
            {
                let inner = file.strip_prefix(root().join(folder)).unwrap();
                let depth = inner.components().count() - usize::from(file.ends_with("mod.rs"));
                let code = fs::read_to_string(file).unwrap();
                for later in &layers[index + 1..] {
                    assert!(!uses(&code, parent, later, depth), "{} uses {later}", file.display());
                }
            }
        }
    }
}

#[test]
fn every_way_to_name_a_layer_is_seen() {
    for code in [
        "use crate::solve::Query;",
        "use crate::{base, solve};",
        "use super::super::solve;",
        "crate::solve::run()",
    ] {
        assert!(uses(code, "", "solve", 2), "{code}");
    }
    assert!(!uses("use super::solve;\n// crate::solve\nuse crate::solver;", "", "solve", 2));
}

#[test]
fn nothing_is_hidden_from_the_documentation() {
    for file in ["core/src", "dsl/src"].iter().flat_map(|folder| sources(&root().join(folder))) {
        assert!(!fs::read_to_string(&file).unwrap().contains("doc(hidden)"), "{}", file.display());
    }
}
