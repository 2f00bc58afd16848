//! `npl lsp` over its standard streams, and the library's interface that it is a client of.

mod client;
mod drafts;
mod half_typed;
mod protocol;
mod renaming;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::harness::root;

/// The examples, the starters and some awkward models; or else all in the folder that `NPL_MODELS` names.
fn models() -> Vec<(PathBuf, String)> {
    fn below(path: &Path) -> Vec<PathBuf> {
        match fs::read_dir(path) {
            Ok(entries) => entries.flat_map(|entry| below(&entry.unwrap().path())).collect(),
            Err(_) => vec![path.to_owned()],
        }
    }
    let own = ["examples", "cli/src/command/starters", "tests/e2e/editor", "tests/e2e/device"];
    let folders = std::env::var_os("NPL_MODELS")
        .map_or(own.map(|folder| root().join(folder)).to_vec(), |folder| vec![folder.into()]);
    let mut paths: Vec<_> = folders.iter().flat_map(|folder| below(folder)).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "npl"));
    paths.sort();
    assert!(!paths.is_empty());
    let model = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        (if path.ends_with("year/battery.npl") { ONE_DAY.join("battery.npl") } else { path }, text)
    };
    paths.into_iter().map(model).collect()
}

/// A folder with the first day of the year's hours, which is as good to edit and far quicker to solve.
static ONE_DAY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("one day");
    let hours = fs::read_to_string(root().join("examples/year/hours.csv")).unwrap();
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("hours.csv"), hours.split_inclusive('\n').take(25).collect::<String>())
        .unwrap();
    folder
});

/// A text without its `‸`, and the offset of that.
fn cursor(marked: &str) -> (String, usize) {
    (marked.replace('‸', ""), marked.find('‸').unwrap())
}
