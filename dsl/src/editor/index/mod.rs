//! The symbol table of a draft: every word with its place, and what it names.

mod formulas;
mod lines;
mod tables;

use compact_str::CompactString;
use foldhash::HashMap;

use super::role::{Role, is_destination, reserved, roles};
use super::token::Spelling;
use super::{Class, Draft, Token};
use crate::base::{Report, Span, fold_key};
use crate::language::sheet::Sheet;

/// Something that a model names.
#[derive(Debug)]
pub(super) struct Symbol {
    pub(super) class: Class,
    /// As it is first spelt.
    pub(super) name: CompactString,
    /// Whether the language or a table file decides its name.
    pub(super) is_fixed: bool,
    /// For a column: its table and its position there.
    pub(super) column: Option<(usize, usize)>,
    pub(super) mentions: u32,
    /// Its defining token's span, and whether that defines it or only mentions it first.
    definition: Option<(Span, bool)>,
}

#[derive(Debug, Default)]
pub(super) struct Index {
    /// Ascending, so those of the model's own text come first.
    pub(super) tokens: Vec<Token>,
    /// In an order that does not depend on their names.
    pub(super) symbols: Vec<Symbol>,
    /// Of each column of each table. An extra column that a formula reads as numbers holds `Formulas`.
    pub(super) roles: Vec<Vec<Role>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// A folded name.
    Named(Class, CompactString),
    Column(usize, usize),
}

struct Indexer<'a> {
    draft: &'a Draft,
    sheet: Sheet<'a>,
    index: Index,
    keys: HashMap<Key, u32>,
    /// The columns of formulas whose cells have yet to be scanned.
    pending: Vec<(usize, usize)>,
}

impl Index {
    pub(super) fn of(draft: &Draft) -> Self {
        let (mut index, mut report) = (Self::default(), Report::default());
        if let Some(stages) = &draft.stages {
            let sheet = Sheet::new(&stages.written, None, &mut report);
            index.roles = (0..stages.written.tables.len()).map(|it| roles(&sheet, it)).collect();
            let mut indexer =
                Indexer { draft, sheet, index, keys: HashMap::default(), pending: Vec::new() };
            // Names come before the formulas that mention them.
            indexer.names();
            indexer.statements();
            stages.imports.iter().for_each(|table| indexer.import(table));
            indexer.formulas();
            indexer.unread_statements();
            index = indexer.index;
        }
        index.tokens.extend(lines::comments(draft.text()));
        index.finish();
        index
    }

    /// Sorts the tokens, drops any that overlaps an earlier one, and marks the definitions.
    fn finish(&mut self) {
        self.tokens.sort_by_key(|token| token.span);
        self.tokens.dedup_by(|later, earlier| later.span.start < earlier.span.end);
        for token in &mut self.tokens {
            let symbol = token.symbol.map(|symbol| &self.symbols[symbol as usize]);
            token.is_definition =
                symbol.and_then(|it| it.definition).is_some_and(|it| it.0 == token.span);
        }
    }
}

impl Token {
    fn word(span: Span, class: Class) -> Self {
        Self { span, class, is_definition: false, symbol: None, spelling: Spelling::Plain }
    }
}

impl Indexer<'_> {
    /// Adds a token that names nothing.
    fn word(&mut self, span: Span, class: Class) {
        if span.start < span.end && self.draft.is_own(span) {
            self.index.tokens.push(Token::word(span, class));
        }
    }

    fn symbol(&mut self, key: Key, class: Class, name: &str) -> u32 {
        let symbols = &mut self.index.symbols;
        *self.keys.entry(key).or_insert_with(|| {
            let (name, is_fixed) = (name.into(), matches!(class, Class::Table | Class::Text));
            symbols.push(Symbol {
                class,
                name,
                is_fixed,
                column: None,
                mentions: 0,
                definition: None,
            });
            symbols.len() as u32 - 1
        })
    }

    fn named(&mut self, class: Class, name: &str) -> u32 {
        self.symbol(Key::Named(class, fold_key(name)), class, name)
    }

    /// The symbol that a column's header is.
    fn column(&mut self, table: usize, column: usize) -> u32 {
        let whole = &self.sheet.document.tables[table];
        if is_destination(&self.sheet, table, column) {
            return self.named(Class::Destination, &whole.header[column].name.text);
        }
        let id =
            self.symbol(Key::Column(table, column), Class::Column, whole.written_header(column));
        let symbol = &mut self.index.symbols[id as usize];
        if symbol.column.replace((table, column)).is_none() {
            symbol.is_fixed =
                whole.origin.is_file || reserved(&self.sheet, table, column).is_some();
        }
        id
    }

    /// Adds a token that names a symbol. Until one `defines` it, the first stands as its definition.
    fn mention(&mut self, id: u32, span: Span, spelling: Spelling, defines: bool) {
        let symbol = &mut self.index.symbols[id as usize];
        symbol.mentions += 1;
        if symbol.definition.is_none_or(|(_, is_defined)| defines && !is_defined) {
            symbol.definition = Some((span, defines));
        }
        self.index.tokens.push(Token {
            symbol: Some(id),
            spelling,
            ..Token::word(span, symbol.class)
        });
    }
}
