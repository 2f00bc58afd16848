//! What may be written at a cursor.

use std::collections::HashSet;

use super::cursor::Site;
use super::index::Symbol;
use super::rewrite::Quotes;
use super::role::{Role, if_empty};
use super::token::Spelling;
use super::{Class, Draft};
use crate::base::{Excerpt, Report, Span, column_key, fold};
use crate::language::formula::{Usage, functions, scan};
use crate::language::schema::{Kind, Schema};
use crate::language::sheet::Sheet;
use crate::language::syntax::{Table, first_word, is_quote, keyword, keywords, quoted};

/// Something that may be written at a cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// Its name.
    pub name: String,
    /// What it is.
    pub class: Class,
    /// A few words on it, such as `unlimited if empty`.
    pub detail: String,
    /// What it replaces: the part that has been typed, which is in the cursor's line.
    pub span: Span,
    /// What to write there, with any brackets and quotes.
    pub text: String,
}

struct Completer<'a> {
    draft: &'a Draft,
    offset: usize,
    /// What the next offers replace, the folded name that is begun there, and how they are written.
    span: Span,
    typed: String,
    spell: Box<dyn Fn(&str) -> String + 'a>,
    found: Vec<Completion>,
}

impl Draft {
    /// The keywords and names that suit the place at `offset` and contain what is typed there, the nearest in scope first.
    #[must_use]
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        let Some(site) = self.site(offset) else { return Vec::new() };
        let (span, typed, found) = Default::default();
        let mut completer =
            Completer { draft: self, offset, span, typed, spell: Box::new(str::to_owned), found };
        completer.at(site);
        completer.found
    }
}

impl<'a> Completer<'a> {
    fn at(&mut self, site: Site<'a>) {
        let line = self.before(self.draft.text().line_at(self.offset));
        let is_first_word = first_word(line).text == line.text;
        match site {
            Site::Opening if is_first_word => {
                self.begin(line, Spelling::Plain);
                Kind::ALL
                    .iter()
                    .for_each(|kind| self.offer(kind.keyword(), Class::Keyword, "kind of model"));
            }
            Site::Comment | Site::Opening | Site::TableName | Site::Between => {}
            Site::Statement(_) => {
                let word = first_word(line).text.to_lowercase();
                let is_naming = word == "let" && !line.text.contains('=')
                    || word == "parameter" && line.text.split(' ').count() < 4;
                if !is_first_word && !is_naming || keyword(line).is_none() {
                    self.formula(line, None);
                }
            }
            Site::Binding(import) => self.binding(import, line),
            Site::Header { table, column, piece } => self.header(table, column, self.before(piece)),
            Site::Cell { table, column, piece, .. } => self.cell(table, column, self.before(piece)),
        }
        let is_free = match site {
            Site::Between | Site::TableName | Site::Statement(None) | Site::Binding(_) => true,
            Site::Cell { column, .. } => column == 0 && self.starts_anew(line),
            _ => false,
        };
        if is_free && is_first_word {
            self.statements(line);
        }
    }

    /// The part of a piece of the line before the cursor, without the spaces that it starts with.
    fn before(&self, piece: Excerpt<'a>) -> Excerpt<'a> {
        let part = piece.part(0..self.offset - piece.span.start as usize);
        part.after(part.text.len() - part.text.trim_start().len())
    }

    /// Whether a line among a table's rows may as well begin something else.
    fn starts_anew(&self, line: Excerpt<'_>) -> bool {
        let above = &self.draft.text().text[..line.span.start as usize];
        above.ends_with('\n') || above.trim_end_matches([' ', '\t']).ends_with("\n\n")
    }

    /// Starts on offers that replace `typed`, which may begin with a bracket or a quote.
    fn begin(&mut self, typed: Excerpt<'_>, spelling: Spelling) {
        let is_quoted = typed.text.starts_with(is_quote);
        let is_bracketed = typed.text.starts_with('[') && spelling == Spelling::Operand;
        let after = &self.draft.text().text[self.offset..];
        // An editor may have closed it already.
        let is_closed =
            is_quoted && after.starts_with('"') || is_bracketed && after.starts_with(']');
        self.span = Span { end: typed.span.end + u32::from(is_closed), ..typed.span };
        self.typed = fold(
            &typed.text.chars().skip(usize::from(is_quoted || is_bracketed)).collect::<String>(),
        );
        let ruling = self.draft.ruling(self.offset).filter(|_| spelling == Spelling::Plain);
        self.spell = Box::new(move |name| {
            if is_quoted || ruling.is_some_and(|it| it.needs_quotes(name)) {
                quoted(name)
            } else {
                spelling.of(name, Quotes::IfNeeded)
            }
        });
    }

    fn offer(&mut self, name: &str, class: Class, detail: &str) {
        if !name.is_empty() && (self.typed.is_empty() || fold(name).contains(&self.typed)) {
            let (text, name, detail) = ((self.spell)(name), name.to_owned(), detail.to_owned());
            self.found.push(Completion { name, class, detail, span: self.span, text });
        }
    }

    /// Offers the symbols of these classes, but not one that exists only because it is being typed.
    fn symbols(&mut self, classes: &[Class]) {
        let own = self.draft.symbol_at(self.offset).filter(|(_, it)| it.mentions == 1);
        let is_typed = |symbol: &Symbol| own.is_some_and(|(_, own)| std::ptr::eq(own, symbol));
        for &class in classes {
            let detail = class.to_string();
            for symbol in &self.draft.index().symbols {
                if symbol.class == class && !is_typed(symbol) {
                    self.offer(&symbol.name, class, &detail);
                }
            }
        }
    }

    fn tables(&self) -> &'a [Table] {
        self.draft.stages.as_ref().map_or(&[], |stages| &stages.written.tables)
    }

    /// The tables that the model lacks, and the keywords of its statements.
    fn statements(&mut self, typed: Excerpt<'_>) {
        let Some(kind) = self.draft.stages.as_ref().map(|it| it.written.kind) else { return };
        self.begin(typed, Spelling::Plain);
        for schema in kind.tables().iter().chain(kind.further_tables()) {
            if self.tables().iter().all(|table| table.schema.name != schema.name) {
                self.offer(schema.name, Class::Table, "table");
            }
        }
        keywords(kind)
            .for_each(|keyword| self.offer(keyword.word, Class::Keyword, keyword.example));
    }

    /// The language's columns of a table, less those that are `taken`.
    fn reserved_columns(&mut self, schema: &Schema, taken: &HashSet<String>) {
        let known = schema.columns.iter().map(|it| (it.name, if_empty(it.holds, it.required)));
        for (name, detail) in
            known.chain(schema.further_columns().iter().map(|&it| (it, "optional")))
        {
            if !taken.contains(name) {
                self.offer(name, Class::Column, detail);
            }
        }
    }

    fn header(&mut self, position: usize, column: usize, typed: Excerpt<'_>) {
        if let Some(at) = typed.text.find('=') {
            return self.formula(typed.after(at + 1), Some(position));
        }
        let table = &self.tables()[position];
        let others = table.header.iter().filter(|it| !it.name.span.touches(self.offset));
        let taken: HashSet<_> = others.map(|it| column_key(&it.name.text)).collect();
        self.begin(typed, Spelling::Plain);
        if table.schema.name == "capacities" && column > 0 {
            self.symbols(&[Class::Destination]);
            self.found.retain(|it| !taken.contains(&column_key(&it.name)));
        } else if !table.schema.is_matrix || column > 0 {
            self.reserved_columns(table.schema, &taken);
        }
    }

    fn binding(&mut self, import: &Table, line: Excerpt<'_>) {
        let table = self.tables().iter().position(|it| it.schema.name == import.schema.name);
        if let Some(at) = line.text.find('=') {
            return self.formula(line.after(at + 1), table);
        }
        let bindings = import.outside.iter().flat_map(|outside| &outside.bindings);
        self.begin(line, Spelling::Plain);
        self.reserved_columns(
            import.schema,
            &bindings.map(|it| column_key(&it.name.text)).collect(),
        );
    }

    fn cell(&mut self, table: usize, column: usize, typed: Excerpt<'a>) {
        match self.draft.index().roles[table].get(column) {
            Some(Role::Names(Class::Constraint, _)) => {
                self.begin(typed, Spelling::Plain);
                self.columns(self.tables().iter().position(|it| it.schema.name == "variables"));
            }
            Some(&Role::Names(class, defines)) if !defines || class == Class::Node => {
                self.begin(typed, Spelling::Plain);
                self.symbols(&[class]);
            }
            Some(Role::Predecessors) => {
                let item = typed.after(typed.text.rfind([',', ';']).map_or(0, |at| at + 1));
                self.begin(self.before(item), Spelling::Link);
                self.symbols(&[Class::Activity]);
                if let Some(sign) = item.text.find(['+', '-']).filter(|_| self.found.is_empty()) {
                    self.formula(item.after(sign), Some(table));
                }
            }
            Some(Role::Flags) => {
                self.begin(typed, Spelling::Plain);
                ["yes", "no"].iter().for_each(|word| self.offer(word, Class::Keyword, ""));
            }
            Some(Role::Formulas | Role::Extra) => self.formula(typed, Some(table)),
            Some(Role::Names(..)) | None => {}
        }
    }

    /// The columns of a table that a formula may name.
    fn columns(&mut self, table: Option<usize>) {
        let Some(table) = table.map(|table| &self.tables()[table]) else { return };
        let detail = format!("column of {}", table.schema.name);
        for column in usize::from(table.schema.is_matrix)..table.header.len() {
            self.offer(table.written_header(column), Class::Column, &detail);
        }
    }

    /// `text` is a formula up to the cursor. A letter is added to see how the word there would be used.
    fn formula(&mut self, text: Excerpt<'_>, table: Option<usize>) {
        let Some(stages) = &self.draft.stages else { return };
        let lexemes = scan(&format!("{}x", text.text));
        let Some(last) = lexemes.last().filter(|it| it.range.end > text.text.len()) else { return };
        let mut report = Report::default();
        let sheet = Sheet::new(&stages.written, None, &mut report);
        let table = if last.is_in_total { sheet.table_named("variables") } else { table };
        let typed = text.after(last.range.start);
        self.begin(typed, Spelling::Operand);
        match &last.usage {
            Usage::ColumnOf(table) => self.columns(sheet.table_named(table)),
            Usage::Text(Some(name)) => {
                let Some((table, column)) = sheet.compared_column(name, table) else { return };
                let mut seen = HashSet::new();
                let texts = self.tables()[table].rows.iter().map(|row| row.text(column));
                texts
                    .filter(|it| seen.insert(*it))
                    .for_each(|it| self.offer(it, Class::Text, name));
            }
            Usage::Text(None) => {}
            _ => {
                self.columns(table);
                self.columns(sheet.table_named("periods").filter(|&it| Some(it) != table));
                self.symbols(&[Class::Let, Class::Parameter, Class::Variable]);
                if text.text[..last.range.start].trim_end().to_lowercase().ends_with("sum(") {
                    self.symbols(&[Class::Table]);
                }
                functions().for_each(|name| self.offer(name, Class::Function, "function"));
                self.offer("inf", Class::Number, "unlimited");
            }
        }
    }
}
