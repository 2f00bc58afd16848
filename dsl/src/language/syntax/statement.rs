//! Parses the lines that are not rows.

use pest::Parser;
use pest::iterators::Pair;

use super::row::unquote;
use super::{Cell, Heading, Outside, Statement};
use crate::base::{Diagnostic, DiagnosticCode, Excerpt};
use crate::language::grammar::{Grammar, Rule, extent, name_of, stuck_at};
use crate::language::schema::Kind;

/// A word that starts a statement.
pub(crate) struct Keyword {
    pub(crate) word: &'static str,
    /// The only kind of model that has it.
    pub(super) kind: Option<Kind>,
    pub(crate) example: &'static str,
    /// Whether its formula may go on in the next line.
    pub(super) may_continue: bool,
}

const KEYWORDS: [Keyword; 8] = {
    const fn keyword(word: &'static str, kind: Option<Kind>, example: &'static str) -> Keyword {
        Keyword { word, kind, example, may_continue: false }
    }
    const fn long(word: &'static str, kind: Option<Kind>, example: &'static str) -> Keyword {
        Keyword { may_continue: true, ..keyword(word, kind, example) }
    }
    [
        long("let", None, "let rate = 0.12"),
        keyword("overhead", Some(Kind::Project), "overhead 175"),
        keyword("due", Some(Kind::Project), "due 30 penalty 500"),
        keyword("parameter", Some(Kind::Program), "parameter t from 0 to 10"),
        long("minimize", Some(Kind::Program), "minimize 2*x + 3*y"),
        long("minimise", Some(Kind::Program), "minimise 2*x + 3*y"),
        long("maximize", Some(Kind::Program), "maximize 2*x + 3*y"),
        long("maximise", Some(Kind::Program), "maximise 2*x + 3*y"),
    ]
};

/// The statements that a model of this kind may have.
pub(crate) fn keywords(kind: Kind) -> impl Iterator<Item = &'static Keyword> {
    KEYWORDS.iter().filter(move |keyword| keyword.kind.is_none_or(|only| only == kind))
}

/// The letters, digits and underscores that a line starts with.
pub(crate) fn first_word(line: Excerpt<'_>) -> Excerpt<'_> {
    line.part(
        0..line.text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(line.text.len()),
    )
}

/// The keyword that a line starts with.
pub(crate) fn keyword(line: Excerpt<'_>) -> Option<&'static Keyword> {
    let word = first_word(line).text;
    KEYWORDS.iter().find(|keyword| keyword.word.eq_ignore_ascii_case(word))
}

fn cell(line: Excerpt<'_>, pair: &Pair<'_, Rule>) -> Cell {
    let excerpt = line.part(extent(pair)).trim();
    match pair.as_rule() {
        Rule::word | Rule::bracketed => Cell { text: name_of(pair).into(), span: excerpt.span },
        Rule::quoted => unquote(excerpt),
        _ => excerpt.into(),
    }
}

fn malformed(line: Excerpt<'_>, stuck: usize, example: &str) -> Diagnostic {
    let rest = line.after(stuck).trim();
    let (span, label) = if rest.text.is_empty() {
        (line.span, "this ends too soon")
    } else {
        (rest.span, "not expected here")
    };
    DiagnosticCode::SyntaxStatement
        .error(format!("cannot read this `{}` line", first_word(line).text))
        .label(span, label)
        .hint(format!("write it like `{example}`"))
}

/// The title in the opening statement of a model of this kind.
pub(super) fn title(line: Excerpt<'_>, kind: Kind) -> Result<Option<String>, Diagnostic> {
    let pairs = Grammar::parse(Rule::opening, line.text).map_err(|error| {
        malformed(line, stuck_at(&error), &format!("{kind} \"A title in quotes\""))
    })?;
    Ok(pairs
        .flatten()
        .find(|pair| pair.as_rule() == Rule::quoted)
        .map(|pair| cell(line, &pair).text.into()))
}

/// The statement on a line that starts with `keyword`.
pub(super) fn statement(line: Excerpt<'_>, keyword: &Keyword) -> Result<Statement, Diagnostic> {
    let pairs = Grammar::parse(Rule::statement, line.text)
        .map_err(|error| malformed(line, stuck_at(&error), keyword.example))?;
    let pairs: Vec<_> = pairs.flatten().collect();
    let part = |rules: &[Rule]| {
        pairs.iter().find(|pair| rules.contains(&pair.as_rule())).map(|pair| cell(line, pair))
    };
    let name = part(&[Rule::word, Rule::bracketed]).unwrap_or_default();
    let rest = part(&[Rule::rest]);
    Ok(match keyword.word {
        "let" => Statement::Let { name, formula: rest.unwrap_or_default() },
        "overhead" => Statement::Overhead { rate: rest.unwrap_or_default() },
        "due" => Statement::Due {
            date: part(&[Rule::before_penalty]).unwrap_or_default(),
            penalty: rest.unwrap_or_default(),
        },
        "parameter" => Statement::Parameter { name, from: part(&[Rule::before_to]), to: rest },
        _ => Statement::Objective {
            maximize: part(&[Rule::maximize]).is_some(),
            formula: rest.unwrap_or_default(),
        },
    })
}

/// The outside file that a table's first line names, if any.
pub(super) fn table_opening(line: Excerpt<'_>) -> Result<Option<Outside>, Diagnostic> {
    let pairs = Grammar::parse(Rule::table, line.text).map_err(|error| {
        let name = first_word(line).text;
        malformed(
            line,
            stuck_at(&error),
            &format!("{name}` alone, or `{name} from \"file.xlsx\" sheet \"Name\" range A1:F20"),
        )
    })?;
    let pairs: Vec<_> = pairs.flat_map(Pair::into_inner).collect();
    let find = |rule| pairs.iter().find(|pair| pair.as_rule() == rule);
    let argument = |rule| {
        find(rule)
            .and_then(|pair| pair.clone().into_inner().next_back())
            .map(|pair| cell(line, &pair))
    };
    Ok(find(Rule::quoted).map(|path| Outside {
        path: cell(line, path),
        sheet: argument(Rule::sheet),
        range: argument(Rule::range),
        bindings: Vec::new(),
    }))
}

/// A line such as `after = Predecessors`, below a table from a file.
pub(super) fn binding(line: Excerpt<'_>) -> Result<Heading, Diagnostic> {
    let pairs = Grammar::parse(Rule::binding, line.text).map_err(|_| {
        DiagnosticCode::SyntaxBinding
            .error("a table from a file has no rows here, only bindings")
            .label(line.span, "not a binding")
            .hint("bind a column like `after = Predecessors`")
    })?;
    let mut cells = pairs.flat_map(Pair::into_inner).map(|pair| cell(line, &pair));
    Ok(Heading { name: cells.next().unwrap_or_default(), formula: cells.next() })
}
