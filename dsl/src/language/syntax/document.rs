//! Decides for each line of a model whether it is a statement, opens a table or is a row.

use std::mem::discriminant;

use super::continuation::continued;
use super::line::{Line, lines};
use super::row::{Separator, is_quote};
use super::statement::{self, Keyword, first_word, keywords};
use super::{Document, Statement, Table, table};
use crate::base::limits::{ROWS, STATEMENTS, too_many_cells};
use crate::base::{Diagnostic, DiagnosticCode, Excerpt, Report, Span, closest, column_key, listed};
use crate::language::schema::{Kind, PROFITS, Schema};

/// The table whose lines are being gathered.
struct Open<'a> {
    /// `None` for a table that was refused: its lines are passed over.
    table: Option<Table>,
    indent: usize,
    separator: Option<Separator>,
    header_indent: usize,
    lines: Vec<Excerpt<'a>>,
    /// The last row, if it is one word: it may turn out to be a table's name.
    lone_word: Option<Line<'a>>,
}

struct Parser<'a, 'r> {
    document: Document,
    open: Option<Open<'a>>,
    cells: usize,
    /// The lines of each of the document's tables.
    bodies: Vec<Vec<Excerpt<'a>>>,
    report: &'r mut Report,
}

/// Parses a model. `None` if its kind cannot be told, or if it is beyond a limit.
pub(crate) fn parse(text: Excerpt<'_>, report: &mut Report) -> Option<Document> {
    parse_with_lines(text, report).map(|(document, _)| document)
}

/// Also gives the lines below each table's name, without their comments.
pub(super) fn parse_with_lines<'a>(
    text: Excerpt<'a>,
    report: &mut Report,
) -> Option<(Document, Vec<Vec<Excerpt<'a>>>)> {
    let mut lines = lines(text).peekable();
    let document = opening(lines.next().map(|line| line.bare), text, report)?;
    let mut parser = Parser { document, open: None, cells: 0, bodies: Vec::new(), report };
    while let Some(line) = lines.next() {
        line.check_comment(parser.report);
        if let Some(keyword) = parser.line(line, lines.peek()) {
            let (joined, span) = continued(line, keyword, &mut lines);
            parser.statement(Excerpt { text: &joined, span }, keyword);
        }
        if let Some(error) = parser.excess() {
            parser.report.push(error.label(line.bare.span, "reading stopped here"));
            return None;
        } else if parser.report.is_hopeless() {
            return None;
        }
    }
    parser.close();
    Some((parser.document, parser.bodies))
}

/// Whether a text starts like a model: with a kind, a table's name or a statement.
pub(crate) fn is_model(text: Excerpt<'_>) -> bool {
    lines(text).next().is_none_or(|line| {
        let word = first_word(line.bare).text;
        let is_one_cell = !matches!(Separator::of(line.bare), Separator::Mark(_));
        let is_kind = closest(word, Kind::ALL.map(Kind::keyword)).is_some();
        let is_titled = line.bare.after(word.len()).trim().text.starts_with(is_quote);
        let has_table = || lines(text).any(|line| schema(first_word(line.bare).text).is_some());
        is_kind && (word == line.bare.text || is_titled) || (is_kind || is_one_cell) && has_table()
    })
}

fn opening(line: Option<Excerpt<'_>>, text: Excerpt<'_>, report: &mut Report) -> Option<Document> {
    let line = line.unwrap_or(text.part(0..0));
    let word = first_word(line);
    let Some(kind) =
        Kind::ALL.into_iter().find(|kind| kind.keyword().eq_ignore_ascii_case(word.text))
    else {
        let error = DiagnosticCode::SyntaxKind
            .error("a model starts with its kind")
            .label(line.span, "expected here");
        let hint = "start with `network`, `transport`, `project` or `program`";
        let meant = closest(word.text, Kind::ALL.map(Kind::keyword));
        report.push(error.suggest(meant, hint).for_word(word.text));
        return None;
    };
    let title = statement::title(line, kind).unwrap_or_else(|error| {
        report.push(error);
        None
    });
    Some(Document { title, ..Document::of_tables(kind, word.span, Vec::new()) })
}

/// The table of any kind of model that has this name.
pub(super) fn schema(name: &str) -> Option<(Kind, &'static Schema)> {
    let all = Kind::ALL
        .into_iter()
        .flat_map(|kind| kind.tables().iter().map(move |schema| (kind, schema)));
    all.into_iter().find(|(_, schema)| schema.name.eq_ignore_ascii_case(name))
}

impl<'a> Parser<'a, '_> {
    /// The limit that the lines so far have passed.
    fn excess(&self) -> Option<Diagnostic> {
        if self.open.as_ref().is_some_and(|open| open.lines.len() > ROWS + 1) {
            Some(too_many_cells())
        } else if self.document.statements.len() > STATEMENTS {
            let error = DiagnosticCode::LimitStatements.error("the model has too many statements");
            Some(
                error
                    .hint(format!("it may have {STATEMENTS}; put long lists of values in a table")),
            )
        } else {
            None
        }
    }

    /// Passes over the titles of a pasted block, once `line` turns out to be its header.
    fn drop_titles(&mut self, line: Line<'_>) {
        const MOST_TITLES: usize = 5;
        let Some(open) =
            self.open.as_mut().filter(|open| (1..=MOST_TITLES).contains(&open.lines.len()))
        else {
            return;
        };
        let Some(table) = open.table.as_ref().filter(|table| table.outside.is_none()) else {
            return;
        };
        let known = |line: Excerpt<'_>| {
            let pieces = Separator::of(line).cut(line).into_iter();
            pieces.filter(|piece| table.schema.known(&column_key(piece.text)).is_some()).count()
        };
        let is_title = |title: &Excerpt<'_>| {
            let separator = Separator::of(*title);
            let filled =
                separator.cut(*title).into_iter().filter(|piece| !piece.text.trim().is_empty());
            known(*title) == 0 && (separator == Separator::Spaces || filled.count() == 1)
        };
        if open.lines.iter().all(is_title)
            && known(line.whole) > usize::from(!table.schema.is_matrix)
        {
            let note =
                DiagnosticCode::TableTitle.note("a line above the header is taken as a title");
            self.report.push(
                note.label(open.lines[0].trim().span, "passed over")
                    .hint("start it with `#` to say so"),
            );
            open.lines.clear();
            open.separator = None;
        }
    }

    /// Takes back a row such as `arcs` or `sink`, once `line` turns out to be the header of another table.
    fn catch_misnamed_table(&mut self, line: Line<'_>) {
        let Some(open) = &mut self.open else { return };
        let (Some(name), Some(table)) = (open.lone_word.take(), &open.table) else { return };
        let cells = Separator::of(line.whole).cut(line.whole);
        let known = |schema: &Schema| {
            cells.iter().filter(|cell| schema.known(&column_key(cell.text)).is_some()).count()
        };
        let meant = self.document.kind.tables().iter().find(|schema| {
            let is_absent =
                self.document.tables.iter().chain([table]).all(|it| it.schema.name != schema.name);
            is_absent && known(schema) > known(table.schema).max(1)
        });
        if let Some(schema) = meant {
            open.lines.pop();
            self.close();
            self.refuse_stray(name, Some(schema.name));
        }
    }

    /// Takes a line, unless it starts a statement: then it gives the keyword.
    fn line(&mut self, line: Line<'a>, next: Option<&Line<'_>>) -> Option<&'static Keyword> {
        self.drop_titles(line);
        self.catch_misnamed_table(line);
        let named = schema(first_word(line.bare).text);
        if let Some((kind, schema)) = self
            .further_table(line, next)
            .or(named.filter(|&(kind, _)| self.opens_table(line, kind)))
        {
            self.close();
            self.open_table(line, kind, schema);
        } else if let Some(keyword) =
            statement::keyword(line.bare).filter(|keyword| self.is_statement(line, keyword))
        {
            self.close();
            return Some(keyword);
        } else if self.is_stray(line) {
            self.close();
            self.refuse_stray(line, self.closest_keyword(first_word(line.bare).text));
        } else if let Some(open) = &mut self.open {
            let is_lone_word =
                !open.lines.is_empty() && first_word(line.bare).text == line.bare.text;
            open.lone_word = is_lone_word.then_some(line);
            if open.separator.is_none() {
                (open.separator, open.header_indent) =
                    (Some(Separator::of(line.whole)), line.indent);
            }
            open.lines.push(line.whole);
        }
        None
    }

    /// The table that the line opens, if that is `periods` or `nodes`. These are also likely names of
    /// rows, so within a table the line must stand out, or else be followed by a header.
    fn further_table(
        &self,
        line: Line<'_>,
        next: Option<&Line<'_>>,
    ) -> Option<(Kind, &'static Schema)> {
        let word = first_word(line.bare).text;
        let (kind, schema) = [self.document.kind, Kind::Network].into_iter().find_map(|kind| {
            Some((
                kind,
                kind.further_tables().iter().find(|it| it.name.eq_ignore_ascii_case(word))?,
            ))
        })?;
        let Some(open) = &self.open else { return Some((kind, schema)) };
        let header = next.map(|next| Separator::of(next.whole).cut(next.whole)).unwrap_or_default();
        let is_name = |cell: &&Excerpt<'_>| {
            cell.text.trim().starts_with(|c: char| c.is_alphabetic() || is_quote(c))
        };
        let is_known = |cell: &&Excerpt<'_>| schema.known(&column_key(cell.text)).is_some();
        let is_header = match schema.columns {
            [] => line.after_blank && header.iter().filter(is_name).count() == header.len().max(2),
            _ => header.iter().filter(is_known).count() > 1,
        };
        let is_outdented = line.indent <= open.indent && open.header_indent > open.indent;
        let opening =
            statement::table_opening(line.bare).ok().filter(|_| !self.looks_like_row(line))?;
        (opening.is_some() || is_outdented || is_header && kind == self.document.kind)
            .then_some((kind, schema))
    }

    /// Whether the line is set as a row of the open table: cut by its mark, or indented like its header.
    fn looks_like_row(&self, line: Line<'_>) -> bool {
        self.open.as_ref().is_some_and(|open| match open.separator {
            Some(mark @ Separator::Mark(_)) => mark.divides(line.bare),
            Some(_) => open.header_indent > open.indent && line.indent >= open.header_indent,
            None => line.bare.text.contains('|'),
        })
    }

    fn opens_table(&self, line: Line<'_>, kind: Kind) -> bool {
        let well_formed = statement::table_opening(line.bare).is_ok();
        let rest = line.bare.after(first_word(line.bare).text.len()).trim();
        let names_file =
            first_word(rest).text.eq_ignore_ascii_case("from") && !self.looks_like_row(line);
        let own = kind == self.document.kind;
        // `profits` is also a likely name for a row.
        let is_profits = first_word(line.bare).text.eq_ignore_ascii_case(PROFITS.name);
        if is_profits && self.open.is_some() && !(own && (line.after_blank || names_file)) {
            return false;
        }
        self.open.is_none()
            || (own && (well_formed || names_file))
            || (well_formed && line.after_blank && !self.looks_like_row(line))
    }

    fn is_statement(&mut self, line: Line<'_>, keyword: &Keyword) -> bool {
        let Some(open) = &self.open else { return true };
        let unmistakable = keyword.word == "let"
            && !line.bare.text.contains('|')
            && statement::statement(line.bare, keyword).is_ok();
        let foreign = keyword.kind.is_some_and(|kind| kind != self.document.kind);
        let by_spaces = open.separator == Some(Separator::Spaces);
        if unmistakable {
            return true;
        } else if self.looks_like_row(line) || (foreign && !line.after_blank) {
            return false;
        } else if !by_spaces || line.after_blank || line.indent < open.header_indent {
            return true;
        }
        // Unindented and cut at spaces, `overhead 175` reads as an activity too.
        if keyword.word == "overhead" && Separator::Spaces.cut(line.bare).len() == 2 {
            let error =
                DiagnosticCode::SyntaxRowOrStatement.error("this could be a row or a statement");
            let hint =
                "for a row, put the name in quotes; for a statement, leave a blank line above it";
            self.report.push(error.label(line.bare.span, "which is it?").hint(hint));
            return true;
        }
        keyword.word != "overhead" && statement::statement(line.bare, keyword).is_ok()
    }

    /// Whether a line is neither a known statement nor a row: most often a misspelt or forgotten keyword.
    fn is_stray(&self, line: Line<'_>) -> bool {
        let Some(open) = &self.open else { return true };
        if open.separator.is_none() || self.looks_like_row(line) {
            return false;
        }
        let word = first_word(line.bare).text;
        let outdented = line.indent <= open.indent && open.header_indent > open.indent;
        let one_cell = open.separator != Some(Separator::Spaces) || word == line.bare.text;
        let lacks_let = matches!(open.separator, Some(Separator::Mark(_)))
            && open
                .table
                .as_ref()
                .is_some_and(|table| table.outside.is_none() && table.schema.name != "constraints")
            && line.bare.text[word.len()..].starts_with(" = ");
        lacks_let
            || one_cell && (outdented || (line.after_blank && self.closest_keyword(word).is_some()))
    }

    fn closest_keyword(&self, word: &str) -> Option<&'static str> {
        let kind = self.document.kind;
        closest(
            word,
            kind.tables()
                .iter()
                .map(|schema| schema.name)
                .chain(keywords(kind).map(|keyword| keyword.word)),
        )
    }

    fn refuse_stray(&mut self, line: Line<'a>, suggestion: Option<&'static str>) {
        let (kind, word) = (self.document.kind, first_word(line.bare));
        let names = || kind.tables().iter().chain(kind.further_tables()).map(|schema| schema.name);
        let (tables, suggestion) = (listed(names()), suggestion.or(closest(word.text, names())));
        let error = DiagnosticCode::SyntaxUnknownStatement
            .error("this line is not a statement, a table's name or a row")
            .label(line.bare.span, "not understood");
        let otherwise =
            format!("a {kind} has the tables {tables}; name a value with `let name = …`");
        self.report.push(error.suggest(suggestion, otherwise).for_word(word.text));
        // Read on as the table that was meant, so that its own errors show too.
        let meant = suggestion
            .and_then(schema)
            .filter(|(_, schema)| word.text == line.bare.text && self.table(schema).is_none());
        self.begin(line, meant.map(|(_, schema)| Table::empty(schema, word.span)));
    }

    fn table(&self, schema: &Schema) -> Option<&Table> {
        self.document.tables.iter().find(|table| table.schema.name == schema.name)
    }

    fn begin(&mut self, line: Line<'a>, table: Option<Table>) {
        self.open = Some(Open {
            table,
            indent: line.indent,
            separator: None,
            header_indent: 0,
            lines: Vec::new(),
            lone_word: None,
        });
    }

    fn open_table(&mut self, line: Line<'a>, kind: Kind, schema: &'static Schema) {
        let name = first_word(line.bare);
        let table = match self.table(schema) {
            _ if kind != self.document.kind => Err(self.foreign(name, kind)),
            Some(first) => Err(repeated(name, first.span)),
            None => statement::table_opening(line.bare)
                .map(|outside| Table { outside, ..Table::empty(schema, name.span) }),
        };
        let table = table.map_err(|error| self.report.push(error)).ok();
        self.begin(line, table);
    }

    fn close(&mut self) {
        let Some(Open { table: Some(mut table), lines, .. }) = self.open.take() else {
            return;
        };
        if let Some(outside) = &mut table.outside {
            let bindings = lines.iter().map(|line| statement::binding(line.trim()));
            outside.bindings = bindings
                .filter_map(|binding| binding.map_err(|error| self.report.push(error)).ok())
                .collect();
        } else {
            table::fill(&mut table, &lines, &mut self.cells, self.report);
        }
        self.document.tables.push(table);
        self.bodies.push(lines);
    }

    fn statement(&mut self, line: Excerpt<'_>, keyword: &Keyword) {
        if let Some(kind) = keyword.kind.filter(|&kind| kind != self.document.kind) {
            return self.report.push(self.foreign(first_word(line), kind));
        }
        let statement = match statement::statement(line, keyword) {
            Ok(statement) => statement,
            Err(error) => return self.report.push(error),
        };
        let single = !matches!(statement, Statement::Let { .. } | Statement::Parameter { .. });
        let alike =
            |(_, other): &&(Span, Statement)| discriminant(other) == discriminant(&statement);
        match single.then(|| self.document.statements.iter().find(alike)).flatten() {
            Some(&(first, _)) => self.report.push(repeated(first_word(line), first)),
            None => self.document.statements.push((line.span, statement)),
        }
    }

    fn foreign(&self, word: Excerpt<'_>, kind: Kind) -> Diagnostic {
        let own = self.document.kind;
        DiagnosticCode::SyntaxWrongKind
            .error(format!("a {own} has no `{}`", word.text))
            .label(word.span, format!("this belongs in a {kind}"))
            .label(self.document.span, "the model's kind")
            .hint(format!(
                "a {own} has the tables {}",
                listed(own.tables().iter().map(|schema| schema.name))
            ))
    }
}

fn repeated(word: Excerpt<'_>, first: Span) -> Diagnostic {
    DiagnosticCode::SyntaxRepeated
        .error(format!("a model has only one `{}`", word.text))
        .label(word.span, "again here")
        .label(first, "first here")
        .hint("join the two, or remove one")
}
