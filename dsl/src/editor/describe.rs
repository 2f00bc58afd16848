//! What a name is, and what the formula at a cursor comes to.

use super::cursor::Site;
use super::index::Symbol;
use super::role::{Role, if_empty};
use super::{Class, Draft};
use crate::base::{Exact, Report, Span};
use crate::language::formula::{Form, Term, Value, compile, compile_rule};
use crate::language::sheet::{Reported, RowId, Sheet, Timing};
use crate::language::syntax::{Cell, Statement};
use crate::model::periods::in_period;
use crate::model::program::{in_formula, spoken, written_sum};

/// What there is to say of a place in a model. The wording may change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// The word or the cell that it is about.
    pub span: Span,
    /// What the name there is, such as ``column `capacity` of `branches`: unlimited if empty``.
    pub subject: Option<String>,
    /// The value of that name, and then of the whole formula, such as `km * pumping = 1.68`.
    pub equations: Vec<String>,
}

/// How many periods, rows or terms are listed.
const LISTED: usize = 8;
/// How many characters of a formula are repeated.
const REPEATED: usize = 60;

struct Evaluator<'a> {
    sheet: Sheet<'a>,
    periods: Vec<String>,
}

impl Draft {
    /// Describes the name at `offset`, and works out the formula there. A formula with variables comes to a sum of them.
    #[must_use]
    pub fn describe(&self, offset: usize) -> Option<Description> {
        let (site, named) = (self.site(offset)?, self.symbol_at(offset));
        let subject = named.and_then(|(_, symbol)| self.subject(symbol));
        let equations = self.equations(site, offset).unwrap_or_default();
        let span = match (self.token_at(offset), site) {
            (Some(token), _) => token.span,
            (None, Site::Cell { piece, .. }) => piece.span,
            _ => self.text().part(offset..offset).span,
        };
        (subject.is_some() || !equations.is_empty()).then_some(Description {
            span,
            subject,
            equations,
        })
    }

    fn subject(&self, Symbol { class, name, column, mentions, .. }: &Symbol) -> Option<String> {
        let tables = &self.stages.as_ref()?.written.tables;
        Some(match (class, *column) {
            (Class::Text, _) => return None,
            (Class::Table, _) => {
                let rows = tables.iter().find(|it| it.schema.name == name)?.rows.len();
                format!("table `{name}`: {rows} {}", if rows == 1 { "row" } else { "rows" })
            }
            (_, Some((table, column))) => {
                let table = &tables[table];
                let known =
                    table.schema.columns.iter().find(|it| table.column(it.name) == Some(column));
                let rule = known.map(|it| format!(": {}", if_empty(it.holds, it.required)));
                let rule = rule.filter(|_| table.header[column].formula.is_none());
                format!("column `{name}` of `{}`{}", table.schema.name, rule.unwrap_or_default())
            }
            _ if *mentions == 1 => format!("{class} `{name}`, named only here"),
            _ => format!("{class} `{name}`, named {mentions} times"),
        })
    }

    fn equations(&self, site: Site<'_>, offset: usize) -> Option<Vec<String>> {
        let stages = self.stages.as_ref()?;
        let (document, mut report) = (stages.converted.as_ref()?, Report::default());
        let mut sheet = Sheet::new(document, None, &mut report);
        let periods = sheet.begin_periods().ok()?.unwrap_or_default();
        let mut evaluator = Evaluator { sheet, periods };
        let row = match site {
            Site::Cell { table, row, .. } => row.map(|index| RowId { table, index }),
            _ => None,
        };
        let named = self.symbol_at(offset).and_then(|(_, it)| evaluator.symbol(it, row));
        let whole = match site {
            Site::Statement(Some(statement)) => {
                let formula = statement.formulas().find(|it| it.span.touches(offset));
                formula.and_then(|formula| evaluator.formula(&formula.text, None))
            }
            Site::Cell { table, column, .. } => {
                let role = self.index().roles[table].get(column);
                let row = row.filter(|_| matches!(role, Some(Role::Formulas | Role::Extra)));
                row.and_then(|row| {
                    evaluator.cell(row, column, &stages.written.tables[table].rows[row.index].cells)
                })
            }
            Site::Header { table, .. } => {
                let mut header = document.tables[table].header.iter();
                let column = header
                    .position(|it| it.formula.as_ref().is_some_and(|it| it.span.touches(offset)));
                column.and_then(|column| evaluator.column(table, column))
            }
            _ => None,
        };
        // A lone name has been worked out already.
        let whole = whole.filter(|it| named.as_ref().is_none_or(|named| !is_repeated(named, it)));
        Some(named.into_iter().chain(whole).collect())
    }
}

fn is_repeated(first: &str, second: &str) -> bool {
    let name = |equation: &str| equation.split(" = ").next().map(str::to_lowercase);
    first.ends_with(second) || name(first) == name(second)
}

/// Whether a formula is just a number, so that its value says nothing new.
pub(super) fn is_literal(formula: &str) -> bool {
    formula.parse::<Exact>().is_ok()
}

/// `formula = value`, on one line of a readable length.
fn equation(formula: &str, value: &str) -> String {
    let formula = formula.trim_start_matches('=').split_whitespace().collect::<Vec<_>>().join(" ");
    match formula.char_indices().nth(REPEATED) {
        _ if formula.replace(' ', "") == value.replace(' ', "") => formula,
        Some((cut, _)) => format!("{}… = {value}", &formula[..cut]),
        None => format!("{formula} = {value}"),
    }
}

/// The first few of `count` items, with commas between them.
fn first_few(count: usize, item: impl FnMut(usize) -> String) -> String {
    let items = (0..count.min(LISTED)).map(item).chain((count > LISTED).then(|| "…".to_owned()));
    items.collect::<Vec<_>>().join(", ")
}

impl Evaluator<'_> {
    /// The value of a `let`, or of a column: in `row` if it is that table's, and else in its first rows.
    fn symbol(&mut self, symbol: &Symbol, row: Option<RowId>) -> Option<String> {
        let (document, name) = (self.sheet.document, in_formula(&symbol.name));
        match (symbol.class, symbol.column) {
            (Class::Let, _) => {
                let formula = document.statements.iter().find_map(|(_, it)| match it {
                    Statement::Let { name, formula } if name.text == symbol.name => Some(formula),
                    _ => None,
                })?;
                Some(format!("{name} = {}", equation(&formula.text, &self.value_of(&name, None)?)))
            }
            (_, Some((table, column))) => match row.filter(|row| row.table == table) {
                Some(row) => Some(equation(&name, &self.value_at(row, column)?)),
                None => self.column(table, column),
            },
            _ => None,
        }
    }

    fn formula(&mut self, formula: &str, row: Option<RowId>) -> Option<String> {
        let value = self.value_of(formula, row).filter(|_| !is_literal(formula))?;
        Some(equation(formula, &value)).filter(|it| it.ends_with(&format!(" = {value}")))
    }

    /// A cell's formula or else its column's, with its value. `written` are the row's cells before times were converted.
    fn cell(&mut self, row: RowId, column: usize, written: &[Cell]) -> Option<String> {
        let table = &self.sheet.document.tables[row.table];
        let own = written.get(column).filter(|cell| !cell.text.is_empty());
        let formula =
            own.or(table.header[column].formula.as_ref()).filter(|it| !is_literal(&it.text))?;
        if self.sheet.known(row.table, column).is_some_and(|known| known.name == "rule") {
            return self.rule(&formula.text, row);
        }
        Some(equation(&formula.text, &self.value_at(row, column)?))
    }

    /// A constraint with each side worked out, in the first period.
    fn rule(&mut self, rule: &str, row: RowId) -> Option<String> {
        let sides = compile_rule(
            &Cell::new(rule, Span { start: 0, end: rule.len() as u32 }),
            self.sheet.report,
        )?;
        self.sheet.enter_period((!self.periods.is_empty()).then_some(0));
        let mut text = String::new();
        for (index, side) in sides.sides.iter().enumerate() {
            let value = self.sheet.formula(side, Some(row)).ok()?;
            text += &self.worded(&value);
            text.extend(
                sides.comparators.get(index).map(|(_, it)| format!(" {} ", &rule[it.range()])),
            );
        }
        Some(text).filter(|text| text != rule)
    }

    /// The values of a column in its first rows.
    fn column(&mut self, table: usize, column: usize) -> Option<String> {
        let whole = &self.sheet.document.tables[table];
        let mut is_numeric = false;
        let values = first_few(whole.rows.len(), |index| {
            self.enter_period_of(RowId { table, index });
            let value = self.sheet.value(RowId { table, index }.at(column)).ok().flatten();
            is_numeric |= value.is_some();
            value.map_or("–".to_owned(), |value| self.worded(&value))
        });
        let name = in_formula(whole.written_header(column));
        is_numeric.then(|| format!("{name} = {values}"))
    }

    /// Enters the period that a row of `periods` is, and else the first. Says whether it is such a row.
    fn enter_period_of(&mut self, row: RowId) -> bool {
        let is_period = self.sheet.table_named("periods") == Some(row.table);
        let period = if is_period { row.index } else { 0 };
        self.sheet.enter_period((period < self.periods.len()).then_some(period));
        is_period
    }

    fn value_of(&mut self, formula: &str, row: Option<RowId>) -> Option<String> {
        let formula = compile(&Cell::new(formula, Span::default()), self.sheet.report)?;
        self.in_each_period(|sheet| sheet.timed_formula(&formula, row))
    }

    fn value_at(&mut self, row: RowId, column: usize) -> Option<String> {
        let value = |sheet: &mut Sheet<'_>| sheet.timed_value(row.at(column))?.ok_or(Reported);
        if self.enter_period_of(row) {
            return value(&mut self.sheet).ok().map(|(value, _)| self.worded(&value));
        }
        self.in_each_period(value)
    }

    /// One value, or those of the first periods if it differs by period.
    fn in_each_period(
        &mut self,
        value: impl Fn(&mut Sheet<'_>) -> Result<(Value, Timing), Reported>,
    ) -> Option<String> {
        self.sheet.enter_period((!self.periods.is_empty()).then_some(0));
        let (first, timing) = value(&mut self.sheet).ok()?;
        if !timing.is_periodic {
            return Some(self.worded(&first));
        }
        Some(first_few(self.periods.len(), |period| {
            self.sheet.enter_period(Some(period));
            let value = value(&mut self.sheet).map_or("?".to_owned(), |it| self.worded(&it.0));
            format!("{value} ({})", self.periods[period])
        }))
    }

    fn worded(&self, value: &Value) -> String {
        let Form { constant, terms } = match value {
            Value::Infinite { negative } => {
                return if *negative { "-inf" } else { "inf" }.to_owned();
            }
            Value::Finite(form) => form,
        };
        if terms.is_empty() {
            return constant.abridged(10);
        }
        let mut form = Form { constant: constant.clone(), terms: terms.clone() };
        form.gather();
        let terms =
            form.terms.iter().take(LISTED).map(|it| (it.coefficient.clone(), self.factors(it)));
        let constant = (!constant.is_zero()).then(|| (constant.clone(), String::new()));
        let sum = written_sum(constant.into_iter().chain(terms), spoken);
        if form.terms.len() > LISTED { format!("{sum} + …") } else { sum }
    }

    /// The parameter and the variable that a term multiplies.
    fn factors(&self, term: &Term) -> String {
        let statements = self.sheet.document.statements.iter();
        let mut parameters = statements.filter_map(|(_, statement)| match statement {
            Statement::Parameter { name, .. } => Some(in_formula(&name.text)),
            _ => None,
        });
        let variable = term.variable.and_then(|index| {
            let (row, period) = self.sheet.variable_at(index)?;
            let row = self.sheet.rows("variables").nth(row)?;
            let name = in_formula(&self.sheet.text(self.sheet.field(row, "name"))?.text);
            Some(in_period(&name, period.and_then(|it| self.periods.get(it)).map(String::as_str)))
        });
        let parameter = term.parameter.and_then(|index| parameters.nth(index as usize));
        parameter.into_iter().chain(variable).collect::<Vec<_>>().join("*")
    }
}
