//! Runs the models and commands of a page.

use super::desk::Desk;
use super::page::Fence;
use crate::harness::{Run, npl};

/// Languages whose fences hold no command and no whole model.
/// The Python package's own tests run `pycon`.
const SHOWN: [&str; 10] =
    ["text", "csv", "json", "toml", "rust", "c", "mps", "dimacs", "math", "pycon"];

pub(super) fn check(Fence { language, title, text }: &Fence, desk: &Desk) -> Result<(), String> {
    if let Some(name) = title {
        desk.save(name, text)?;
    }
    match language.split(',').next().unwrap_or_default() {
        "npl" => {
            desk.save("shown.npl", text)?;
            succeed("npl check shown.npl", &[0], desk)
        }
        "sh" => {
            let script = text.replace("\\\n", "");
            let lines = script.lines().map(str::trim);
            lines
                .filter(|line| !line.is_empty() && !line.starts_with('#'))
                .try_for_each(|line| succeed(line, &[0], desk))
        }
        "console" => console(text, desk),
        "text" if text.starts_with("$ npl ") => {
            Err("this shows a run: mark it `console`".to_owned())
        }
        language if SHOWN.contains(&language) => Ok(()),
        _ => Err(format!("a fence needs a language: npl, sh, console, {}", SHOWN.join(", "))),
    }
}

/// A command in a sentence may have placeholders, and may be there to show a model with no optimum.
pub(super) fn check_inline(code: &str, desk: &Desk) -> Result<(), String> {
    let Some(line) = code.strip_prefix("npl ") else {
        return Ok(());
    };
    if line.contains(" examples/") {
        return succeed(code, &[0, 3], desk);
    }
    let mut words = line.split_whitespace().take_while(|word| *word != "|");
    let command = words.next().unwrap_or_default();
    let is_placeholder = !command.starts_with(|c: char| c.is_ascii_lowercase());
    let help = npl(&format!("help {command}"));
    if is_placeholder {
        Ok(())
    } else if help.code != 0 {
        Err(format!("`{code}`: there is no command {command}"))
    } else {
        let is_known = |option: &&str| help.out.split_whitespace().any(|word| word == *option);
        let unknown = words.filter(|word| word.starts_with("--")).find(|option| !is_known(option));
        unknown.map_or(Ok(()), |option| Err(format!("`{code}`: there is no option {option}")))
    }
}

fn succeed(line: &str, codes: &[i32], desk: &Desk) -> Result<(), String> {
    match desk.run(line)? {
        Some(run) if !codes.contains(&run.code) => {
            Err(format!("`{line}` exits with {}\n{}", run.code, run.err))
        }
        _ => Ok(()),
    }
}

fn console(text: &str, desk: &Desk) -> Result<(), String> {
    let text = text.strip_prefix("$ ").ok_or("a `console` fence starts with `$ `")?;
    let mut turns =
        text.split("\n$ ").map(|turn| turn.split_once('\n').unwrap_or((turn, ""))).peekable();
    let mut last_code = 0;
    while let Some((line, shown)) = turns.next() {
        let run = match line {
            "echo $?" => Run { code: 0, out: last_code.to_string(), err: String::new() },
            _ => {
                desk.run(line)?.ok_or(format!("`{line}` is not run, so its output is unchecked"))?
            }
        };
        let printed = format!("{}{}", run.out, run.err);
        if !agree(&lines(shown), &lines(&printed)) {
            return Err(format!("`{line}` prints\n{printed}"));
        }
        let is_admitted =
            shown.contains("npl::") || turns.peek().is_some_and(|(next, _)| *next == "echo $?");
        if run.code != 0 && !is_admitted {
            return Err(format!("`{line}` exits with {}, which the page does not show", run.code));
        }
        last_code = run.code;
    }
    Ok(())
}

/// Editors strip the spaces that end a line, and the blank lines that end a block.
fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn agree(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| agree(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && agree(rest, &printed[1..]),
    }
}
