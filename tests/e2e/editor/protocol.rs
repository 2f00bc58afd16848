//! The server, as an editor meets it.

use std::fs;
use std::io::Write;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::client::{Editor, uri_of};
use crate::folder::Folder;
use crate::harness::{on, root};

/// `𠮷` and `🚚` take two UTF-16 units and four bytes each.
const MODEL: &str = "network \"🚚\"
let 運賃 = 2 # 🚚 per km

sources
  node   | supply
  𠮷野家 |     40

sinks
  node | demand
  Town |     30

branches
  from   | to   | km | capacity | cost = km * 運賃
  𠮷野家 | Town |  3 |       20
  𠮷野家 | Town |  5
";

const URI: &str = "untitled:new";

/// As saved on Unix, on Windows, and with a byte-order mark that the editor passes on.
fn savings() -> [String; 3] {
    [MODEL.to_owned(), MODEL.replace('\n', "\r\n"), format!("\u{feff}{MODEL}")]
}

#[test]
fn a_slip_is_shown_as_it_is_typed_and_mended_by_its_fix() {
    for text in savings() {
        let mut editor = Editor::with(URI, &text);
        assert!(editor.diagnostics().is_empty());
        for (right, wrong, code) in [
            ("Town |  5", "Twon |  5", "npl::network::likely_typo"),
            ("network", "netwrk", "npl::syntax::kind"),
        ] {
            editor.replace(right, wrong);
            let [found] = &editor.diagnostics()[..] else { panic!("{wrong}") };
            assert_eq!((&found["code"], &found["severity"]), (&json!(code), &json!(1)));
            assert!(editor.text_in(&found["range"]).starts_with(&wrong[..4]));
            let actions = editor.ask("codeAction", "");
            assert_eq!(actions[0]["diagnostics"][0], *found);
            editor.apply(&actions[0]["edit"]["changes"][URI]);
            assert_eq!(editor.text, text);
            assert!(editor.diagnostics().is_empty());
        }
    }
}

#[test]
fn names_are_found_completed_and_renamed_in_any_script() {
    for text in savings() {
        let mut editor = Editor::with(URI, &text);
        let definition = editor.ask("definition", "𠮷野家 | Town");
        assert_eq!(definition["range"]["start"], json!({ "line": 5, "character": 2 }));
        let references = editor.ask("references", "Town");
        let references = references.as_array().unwrap().iter();
        assert_eq!(
            references.map(|it| editor.text_in(&it["range"])).collect::<Vec<_>>(),
            ["Town"; 3]
        );
        assert_eq!(editor.ask("documentHighlight", "km |").as_array().unwrap().len(), 2);
        assert_eq!(editor.ask("documentSymbol", "")[0]["name"], "運賃");
        assert_eq!(editor.ask("prepareRename", "野家")["placeholder"], "𠮷野家");

        let mut params = editor.about("野家");
        params["newName"] = "Town".into();
        let refusal = editor.request("textDocument/rename", params.clone()).unwrap_err();
        assert_eq!(refusal.message, "another node is called `Town`");
        params["newName"] = "𠮷田屋".into();
        let edit = editor.request("textDocument/rename", params).unwrap();
        editor.apply(&edit["changes"][URI]);
        assert_eq!(editor.text, text.replace("𠮷野家", "𠮷田屋"));

        editor.replace("|  5", "|  5 | | 運!");
        let list = editor.ask("completion", "!");
        editor.apply(&json!([list["items"][0]["textEdit"]]));
        assert!(editor.text.contains("|  5 | | 運賃!"));
    }
}

#[test]
fn formatting_gives_what_fmt_does_and_keeps_the_line_ends() {
    for text in savings() {
        for ragged in [text.replace("  ", "").trim_end().to_owned(), text.clone() + "\n\n"] {
            let mut editor = Editor::with(URI, &ragged);
            let edits = editor.ask("formatting", "");
            editor.apply(&edits);
            assert_eq!(editor.text, on(&ragged, "fmt -").expect(0).out);
            assert_eq!(editor.ask("formatting", ""), json!([]));
        }
    }
    assert_eq!(Editor::with(URI, "network\nlet\n").ask("formatting", ""), Value::Null);
}

#[test]
fn semantic_tokens_lie_on_their_words() {
    for text in savings() {
        let mut editor = Editor::with(URI, &text);
        let data: Vec<u64> =
            serde_json::from_value(editor.ask("semanticTokens/full", "")["data"].take()).unwrap();
        let (mut line, mut start, mut words) = (0, 0, Vec::new());
        for token in data.chunks(5) {
            (line, start) = (line + token[0], if token[0] == 0 { start } else { 0 } + token[1]);
            let [start, end] =
                [start, start + token[2]].map(|it| json!({ "line": line, "character": it }));
            words.push(editor.text_in(&json!({ "start": start, "end": end })).to_owned());
        }
        assert_eq!(words[..7], ["network", "\"🚚\"", "let", "運賃", "=", "2", "# 🚚 per km"]);
        assert_eq!(words[words.len() - 3..], ["𠮷野家", "Town", "5"]);
        let mut params = editor.about("");
        params["range"]["start"] = json!({ "line": 14, "character": 0 });
        let last = editor.request("textDocument/semanticTokens/range", params).unwrap();
        assert_eq!(last["data"], json!([14, 2, 4, 10, 0, 0, 7, 4, 10, 0, 0, 8, 1, 2, 0]));
    }
}

#[test]
fn hints_and_hovers_follow_the_plan() {
    let mut editor = Editor::with(URI, MODEL);
    let hints =
        ["0: cost 220 · flow 30", "5: flow 30 · price 0", "9: flow 30 · price 10", "13: flow 20"];
    assert_eq!(editor.hints(), [&hints[..], &["14:            flow 10"]].concat());
    editor.replace("|       20", "| 運賃 * 12");
    assert_eq!(editor.hints()[3], "13: flow 24");
    assert_eq!(
        editor.ask("hover", "* 12")["contents"]["value"],
        "```text\n運賃 * 12 = 24\n```\n\nThis line in the plan: flow 24"
    );

    editor.replace("40", "25");
    assert!(editor.diagnostics().is_empty());
    let reason = editor.diagnostics().remove(0);
    assert!(
        reason["code"].as_str().unwrap().starts_with("npl::infeasible") && reason["severity"] == 2
    );
    assert_eq!(editor.hints()[0], "0: infeasible; the nearest plan has cost 154 · flow 25");
    editor.replace("25", "25 +");
    assert!(editor.hints().is_empty());
}

/// The hints of the first version are still waited for when the second's diagnostics come.
#[test]
fn a_keystroke_cancels_solving() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut row = |name: &str| {
        (0..150).fold(name.to_owned(), |row, _| format!("{row}|{}", random.u32(1..1000)))
    };
    let columns: String = (0..150).map(|at| format!("|c{at}")).collect();
    let variables: String = (0..150).map(|at| row(&format!("x{at}")) + "\n").collect();
    let limits: String = (0..150).map(|at| format!("c{at}|1000\n")).collect();
    let text = format!(
        "program\nmaximize total(1)\nvariables\nname{columns}\n{variables}constraints\nname|max\n{limits}"
    );
    let mut editor = Editor::with(URI, &text);
    let [cancelled, outdated] =
        [0, 1].map(|_| editor.begin("textDocument/inlayHint", editor.about("")));
    assert!(editor.diagnostics().is_empty());
    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    editor.replace("total(1)", "totl(1)");
    assert_eq!(editor.diagnostics()[0]["code"], "npl::formula::unknown_function");
    assert_eq!(editor.response(cancelled).unwrap_err().code, ErrorCode::RequestCanceled as i32);
    assert_eq!(editor.response(outdated).unwrap_err().code, ErrorCode::ContentModified as i32);
}

#[test]
fn a_table_file_is_followed_as_it_is_saved_and_as_it_is_typed() {
    let csv = |cost: &str| format!("from;to;cost\r\n𠮷野家;Town;{cost}\r\n");
    let folder = Folder::with("Röhren 1.csv", csv("1/0 +"));
    let text =
        format!("{}branches from \"./Röhren 1.csv\"\n", MODEL.split("branches").next().unwrap());
    let table = uri_of(&folder.path("Röhren 1.csv"));
    let mut editor = Editor::with(&uri_of(&folder.path("model.npl")), &text);
    let summary = editor.diagnostics().remove(0);
    assert_eq!(editor.text_in(&summary["range"]), "./Röhren 1.csv");
    assert!(summary["message"].as_str().unwrap().starts_with("line 2: this is not a number"));
    let found = editor.diagnostics_of(&table, |_| true);
    assert_eq!(found[0]["range"]["start"], json!({ "line": 1, "character": 10 }));
    assert_eq!(editor.ask("definition", "Röhren")["uri"], table);
    assert_eq!(editor.ask("references", "Town")[1]["uri"], table);

    fs::write(folder.path("Röhren 1.csv"), csv("3")).unwrap();
    assert!(editor.diagnostics().is_empty() && editor.diagnostics_of(&table, |_| true).is_empty());
    assert_eq!(editor.hints()[0], "0: cost 90 · flow 30");
    editor.receive(|it| {
        matches!(it, Message::Request(it) if it.method == "workspace/inlayHint/refresh")
            .then_some(())
    });

    editor.open(&table, "csv", &csv("=運賃 * 2"));
    assert_eq!(editor.hints()[0], "0: cost 120 · flow 30");
    let mut params = editor.about("");
    params["textDocument"]["uri"] = table.clone().into();
    assert_eq!(
        editor.request("textDocument/inlayHint", params.clone()).unwrap()[0]["label"],
        " flow 30"
    );
    assert_eq!(editor.request("textDocument/formatting", params).unwrap(), Value::Null);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": table } }));
    assert_eq!(editor.hints()[0], "0: cost 90 · flow 30");
}

#[test]
fn a_fault_in_a_workbook_is_shown_where_the_model_names_it() {
    let book = fs::read(root().join("tests/e2e/table_files/cases/xlwt_formula_cost.xls")).unwrap();
    let folder = Folder::with("book.xls", book);
    let mut editor =
        Editor::with(&uri_of(&folder.path("model.npl")), "network\nbranches from \"book.xls\"\n");
    let found = editor.diagnostics().into_iter().find(|it| it["severity"] == 1).unwrap();
    assert_eq!(editor.text_in(&found["range"]), "book.xls");
    let message = found["message"].as_str().unwrap();
    assert!(message.starts_with("book.xls, sheet ") && message.contains(", cell "), "{message}");
}

#[test]
fn the_server_keeps_to_the_protocol() {
    let code = |answer: Result<Value, lsp_server::ResponseError>| answer.unwrap_err().code;
    let mut editor = Editor::start();
    assert_eq!(
        code(editor.request("shutdown", Value::Null)),
        ErrorCode::ServerNotInitialized as i32
    );
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));

    let mut editor = Editor::with(URI, "network\nlet");
    assert_eq!(
        code(editor.request("workspace/symbol", json!({}))),
        ErrorCode::MethodNotFound as i32
    );
    let no_position = json!({ "textDocument": { "uri": URI } });
    assert_eq!(
        code(editor.request("textDocument/hover", no_position.clone())),
        ErrorCode::InvalidParams as i32
    );
    let mut beyond = editor.about("");
    beyond["position"] = json!({ "line": 99, "character": 99 });
    assert_eq!(editor.request("textDocument/hover", beyond).unwrap(), Value::Null);
    assert!(!editor.diagnostics().is_empty());
    editor.notify("textDocument/didClose", no_position);
    assert!(editor.diagnostics_of(URI, |_| true).is_empty());
    assert_eq!(editor.request("shutdown", Value::Null).unwrap(), Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    let mut editor = Editor::start();
    editor.server.stdin.as_mut().unwrap().write_all(b"Content-Length: 2\r\n\r\n{]").unwrap();
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
}
