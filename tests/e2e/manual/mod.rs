//! Runs all that README.md and docs/*.md show, each page in its own copy of examples/.
//!
//! | on a page | must |
//! |---|---|
//! | an `npl` fence | be a whole model that passes `npl check`; a fragment is `text` |
//! | an `sh` fence | have every command exit with 0 |
//! | a `console` fence | follow each `$ command` with its output and then its errors; a line `...` stands for any lines. A command that fails must show its diagnostic's code, or be followed by `$ echo $?` |
//! | `title=FILE` on any fence | saves it for the commands below; a file of examples/ must be as shown |
//! | `npl …` in a sentence or a table | use real commands and options, and give an answer if it names an example |
//! | a relative link or image | lead to a file, and to a heading if it names one |
//!
//! [`desk::Desk::run`] has the rules for commands that cannot be run as written.
#![cfg(unix)]

mod codes;
mod desk;
mod fences;
mod generated;
mod links;
mod page;
mod reference;

use std::fs;

use crate::harness::root;
use desk::Desk;
use page::{Item, Page};

/// All that is untrue on a page, each with its place.
fn faults(page: &Page) -> Vec<String> {
    let desk = Desk::new();
    let fault = |(line, item): &(usize, Item)| {
        let checked = match item {
            Item::Fence(fence) => fences::check(fence, &desk),
            // That page's commands are meant to fail, and have a test of their own.
            Item::Code(_) if page.path == codes::PAGE => Ok(()),
            Item::Code(code) => fences::check_inline(code, &desk),
            Item::Link(target) => links::check(page, target),
            Item::Heading(_) | Item::Row(_) => Ok(()),
        };
        checked.err().map(|fault| format!("{}:{line}: {fault}", page.path))
    };
    page.items.iter().filter_map(fault).collect()
}

#[test]
fn every_page_is_true() {
    let files = ["", "docs/"].into_iter().flat_map(|folder| {
        let entries = fs::read_dir(root().join(folder)).unwrap();
        entries.map(move |entry| format!("{folder}{}", entry.unwrap().file_name().display()))
    });
    let pages: Vec<_> =
        files.filter(|path| path.ends_with(".md")).map(|path| Page::read(&path)).collect();
    assert!(pages.iter().any(|page| page.path == "docs/language.md"));
    let found: Vec<_> = std::thread::scope(|scope| {
        let checks: Vec<_> = pages.iter().map(|page| scope.spawn(|| faults(page))).collect();
        checks.into_iter().flat_map(|check| check.join().unwrap()).collect()
    });
    assert!(found.is_empty(), "\n{}", found.join("\n\n"));
}

#[test]
fn each_kind_of_untruth_is_caught() {
    for (text, fault) in [
        ("```npl\nnetwork\n```", "npl::table::missing"),
        ("```npl title=examples/water.npl\nnetwork\n```", "is not as shown"),
        ("```\nnpl curve examples/water.npl\n```", "needs a language"),
        ("```text\n$ npl curve examples/water.npl\n```", "mark it `console`"),
        ("```sh\nnpl curve lost.npl\n```", "exits with 1"),
        ("```sh\ncargo run --release -- curve lost.npl\n```", "exits with 1"),
        ("```sh\nnpl new nothing | cat\n```", "exits with 2"),
        ("```sh\nnpl curve lost.npl --watch\n```", "exits with 1"),
        ("```sh\nnlp curve examples/water.npl\n```", "no rule"),
        ("```sh\ntests/lost/run\n```", "no rule"),
        ("```console\n$ npl check examples/water.npl\nfine\n```", "prints"),
        ("```console\n$ npl check examples/water.npl\n...\nfine\n```", "prints"),
        ("```console\n$ npl check examples/water.npl\n```", "prints"),
        ("```console\n$ npl curve lost.npl\n...\n```", "does not show"),
        ("```console\n$ npl curve lost.npl\n...\n$ echo $?\n0\n```", "prints"),
        ("`npl curve examples/lost.npl`", "exits with 1"),
        ("`npl curve FILE --colour`", "no option --colour"),
        ("`npl bend FILE`", "no command"),
        ("[a](lost.md)", "leads nowhere"),
        ("![a](lost.svg)", "leads nowhere"),
        ("<img src=\"lost.svg\">", "leads nowhere"),
        ("[a](language.md#lost)", "no such heading"),
    ] {
        let found = faults(&Page::parse("docs/trial.md", text));
        assert!(matches!(&found[..], [only] if only.contains(fault)), "{text}\n{found:?}");
    }
}

#[test]
fn a_page_can_use_its_own_files_and_writes_none_into_the_checkout() {
    let text = "```csv title=jobs.csv\nname,duration\nA,2\n```\n\
                ```sh\nnpl export jobs.csv --to npl \\\n  -o examples/jobs.npl  # a model\n```\n\
                ```console\n$ npl solve examples/jobs.npl --at duration=1\n...\n$ echo $?\n3\n```";
    assert_eq!(faults(&Page::parse("docs/trial.md", text)), [""; 0]);
    assert!(!root().join("examples/jobs.npl").exists());
}
