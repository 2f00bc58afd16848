//! Reads a product mix or a diet as a program: products against resources, either way round, with prices and limits.

use super::evidence::{figure, is_blank};
use super::header::filled;
use super::plan::number;
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, is_error_value, listed};
use crate::input::grid::Grid;
use crate::language::lexicon::concept::{
    ASIDE, BOUND, CAPACITY, COST, DEMAND, MAX, MIN, PER, PERIODIC, PROFIT, SUPPLY, TIME, TOTAL,
    UNIT,
};
use crate::language::lexicon::{Terms, may_be_keyword};
use crate::language::schema::{CONSTRAINTS, Kind, VARIABLES};
use crate::language::syntax::{Cell, Document, Origin, Row, Statement, Table};

/// A larger table is left to a model, which takes its coefficients with `total`.
const MOST_CELLS: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    fn of_sign(text: &str) -> Option<Self> {
        match text {
            "<=" | "≤" | "=<" => Some(Self::AtMost),
            ">=" | "≥" | "=>" => Some(Self::AtLeast),
            "=" | "==" => Some(Self::Equal),
            _ => None,
        }
    }

    /// What the limits under a caption such as `Available` or `Required` are.
    fn of_caption(caption: &str) -> Option<Self> {
        let terms = may_be_keyword(caption).then(|| Terms::of(caption))?;
        let allowed = TOTAL | UNIT | PERIODIC | TIME | BOUND;
        if terms.are(&[MAX], allowed | SUPPLY | CAPACITY | DEMAND)
            || terms.are(&[SUPPLY | CAPACITY | BOUND], allowed)
        {
            Some(Self::AtMost)
        } else {
            terms.are(&[MIN | DEMAND], allowed | SUPPLY).then_some(Self::AtLeast)
        }
    }

    fn sign(self) -> &'static str {
        ["<=", ">=", "="][self as usize]
    }
}

/// A table with a column for each product, and a row for the prices, for each resource and for each kind of bound.
pub(super) struct Mix {
    /// The header first, and the names first in each row.
    cells: Vec<Vec<Cell>>,
    prices: usize,
    pub(super) maximize: bool,
    products: Vec<usize>,
    /// Each resource's row, its relation, and the column of its limit.
    limits: Vec<(usize, Relation, usize)>,
    /// The rows of the products' least and greatest amounts.
    bounds: [Option<usize>; 2],
    origin: Origin,
}

/// Whether a label is that of the prices, and if so whether they are profits.
fn aim(label: &str) -> Option<bool> {
    let terms = may_be_keyword(label).then(|| Terms::of(label))?;
    let is = |concept| terms.are(&[concept], PER | UNIT);
    (is(PROFIT) || is(COST)).then(|| is(PROFIT))
}

impl Mix {
    pub(super) fn find(grid: &Grid) -> Option<Self> {
        let top = grid.lines.iter().position(|line| filled(&line.row.cells) > 1)?;
        let (lines, width) = (&grid.lines[top..], grid.columns.len());
        let is_merged = grid.merges.iter().any(|merge| merge.lines.end > top);
        if lines.len().saturating_mul(width) > MOST_CELLS || is_merged {
            return None;
        }
        let cell = |line: usize, column: usize| {
            let row = &lines[line].row;
            row.filled(column).cloned().unwrap_or(Cell::new("", row.span))
        };
        let cells = if lines.iter().skip(1).any(|line| aim(line.row.text(0)).is_some()) {
            (0..lines.len()).map(|line| (0..width).map(|it| cell(line, it)).collect()).collect()
        } else if lines[0].row.cells.iter().any(|header| aim(&header.text).is_some()) {
            (0..width).map(|column| (0..lines.len()).map(|it| cell(it, column)).collect()).collect()
        } else {
            return None;
        };
        Self::of(cells, grid.origin.clone())
    }

    fn of(cells: Vec<Vec<Cell>>, origin: Origin) -> Option<Self> {
        let text =
            |row: usize, column: usize| cells[row].get(column).map_or("", |cell| &*cell.text);
        let (rows, columns) = (1..cells.len(), 1..cells[0].len());
        let mut aims = rows.clone().filter_map(|row| Some((row, aim(text(row, 0))?)));
        let (prices, maximize) = aims.next().filter(|_| aims.next().is_none())?;
        let signs = columns
            .clone()
            .find(|&it| rows.clone().any(|row| Relation::of_sign(text(row, it)).is_some()));
        let captioned = columns.clone().filter(|&it| signs.is_none() && is_blank(text(prices, it)));
        let captioned: Vec<(usize, Relation)> =
            captioned.filter_map(|it| Some((it, Relation::of_caption(text(0, it))?))).collect();
        let limits_of = |row: usize| {
            let signed = signs.and_then(|it| Some((it + 1, Relation::of_sign(text(row, it))?)));
            let all = captioned.iter().copied().chain(signed);
            all.filter(move |&(it, _)| !is_blank(text(row, it)))
                .map(move |(it, relation)| (row, relation, it))
        };
        let limits: Vec<_> = rows.clone().flat_map(limits_of).collect();
        let is_product = |&column: &usize| {
            !is_blank(text(prices, column))
                && !text(0, column).is_empty()
                && !Terms::of(text(0, column)).mention(TOTAL | ASIDE)
        };
        let mut products: Vec<usize> =
            (1..signs.unwrap_or(columns.end)).filter(is_product).collect();
        // A Solver sheet shows what its present plan uses, next to the signs.
        if let Some((&last, others)) =
            products.split_last().filter(|(last, _)| Some(**last + 1) == signs)
        {
            let value = |row: usize, column: usize| figure(text(row, column)).unwrap_or_default();
            let is_plan = |plan: usize| {
                let used = |row: usize| {
                    others.iter().map(|&it| value(row, it) * value(plan, it)).sum::<Exact>()
                };
                limits_of(plan).next().is_none()
                    && limits.iter().all(|&(row, ..)| used(row) == value(row, last))
            };
            if rows.clone().take(20).any(is_plan) {
                products.pop();
            }
        }
        // What can be sold is a greatest amount; what is needed, a least.
        let bound = |row: usize| {
            let is_sales = maximize && Terms::of(text(row, 0)).are(&[DEMAND], PERIODIC);
            let relation =
                Relation::of_caption(text(row, 0)).filter(|_| limits_of(row).next().is_none());
            relation.map(|relation| if is_sales { Relation::AtMost } else { relation })
        };
        let bounds = [Relation::AtLeast, Relation::AtMost]
            .map(|it| rows.clone().find(|&row| bound(row) == Some(it)));
        let is_entry =
            |text: &str| is_blank(text) || figure(text).is_some() || is_error_value(text);
        let mut used_rows = limits.iter().map(|&(row, ..)| row).chain([prices]);
        let is_sound = products.len() > 1
            && !limits.is_empty()
            && limits.iter().all(|&(row, ..)| row != prices)
            && used_rows.all(|row| products.iter().all(|&it| is_entry(text(row, it))));
        is_sound.then_some(Self { cells, prices, maximize, products, limits, bounds, origin })
    }

    fn value(&self, row: usize, column: usize) -> Result<Option<String>, Diagnostic> {
        Ok(number(Some(&self.cells[row][column]), &self.origin)?.map(|it| it.to_formula()))
    }

    /// The sum of a row's figures times their products.
    fn total(&self, row: usize) -> Result<String, Diagnostic> {
        let term = |&column: &usize| {
            let name = self.cells[0][column].text.replace(']', "]]");
            Ok(format!("({}) * [{name}]", self.value(row, column)?.as_deref().unwrap_or("0")))
        };
        Ok(self.products.iter().map(term).collect::<Result<Vec<_>, Diagnostic>>()?.join(" + "))
    }

    pub(super) fn document(&self, report: &mut Report) -> Result<Document, Diagnostic> {
        let prices = &self.cells[self.prices][0];
        let mut variables = Table::empty(&VARIABLES, prices.span);
        variables.header =
            ["name", "min", "max"].map(|name| Cell::new(name, prices.span).into()).into();
        for &column in &self.products {
            let mut row = Row {
                span: self.cells[0][column].span,
                cells: vec![self.cells[0][column].clone()],
            };
            for (at, bound) in (1..).zip(self.bounds).filter_map(|(at, it)| Some((at, it?))) {
                let cell = &self.cells[bound][column];
                let value = number(Some(cell), &self.origin)?;
                value.into_iter().for_each(|value| row.set(at, Cell::of_number(&value, cell.span)));
            }
            variables.rows.push(row);
        }
        let mut constraints = Table::empty(&CONSTRAINTS, prices.span);
        constraints.header =
            ["name", "rule"].map(|name| Cell::new(name, prices.span).into()).into();
        for limits in self.limits.chunk_by(|a, b| a.0 == b.0) {
            for &(row, relation, column) in limits {
                let (mut name, span) = (self.cells[row][0].clone(), self.cells[row][column].span);
                if limits.len() > 1 {
                    name.text.extend([" ", &self.cells[0][column].text]);
                }
                let limit = self.value(row, column)?.unwrap_or_default();
                let rule =
                    Cell::new(format!("{} {} {limit}", self.total(row)?, relation.sign()), span);
                constraints.rows.push(Row { span, cells: vec![name, rule] });
            }
        }
        self.explain(report);
        let mut document =
            Document::of_tables(Kind::Program, prices.span, vec![variables, constraints]);
        let formula = Cell::new(self.total(self.prices)?, prices.span);
        document
            .statements
            .push((prices.span, Statement::Objective { maximize: self.maximize, formula }));
        Ok(document)
    }

    /// Says what was read as what, and warns of the figures that were not.
    fn explain(&self, report: &mut Report) {
        let prices = &self.cells[self.prices][0];
        let mut message = format!(
            "read as a program for the {} `{}` of {}, within limits on {}",
            if self.maximize { "greatest" } else { "least" },
            prices.text,
            listed(self.products.iter().map(|&column| &self.cells[0][column].text)),
            listed(self.limits.chunk_by(|a, b| a.0 == b.0).map(|it| &self.cells[it[0].0][0].text)),
        );
        for (row, what) in self.bounds.into_iter().zip(["least", "most"]) {
            message.extend(
                row.map(|row| {
                    format!(", with `{}` as the {what} of each", self.cells[row][0].text)
                }),
            );
        }
        let note =
            DiagnosticCode::TableRecognised.note(message).label(prices.span, "the objective");
        report.push(
            note.hint(
                "each amount may be a fraction, and is 0 or more unless a bound says otherwise",
            ),
        );
        let is_read = |row: usize, column: usize| {
            let limits = &self.limits[self.limits.partition_point(|it| it.0 < row)..];
            let limits = &limits[..limits.partition_point(|it| it.0 == row)];
            let has_row =
                row == self.prices || self.bounds.contains(&Some(row)) || !limits.is_empty();
            has_row && self.products.binary_search(&column).is_ok()
                || limits.iter().any(|it| it.2 == column)
        };
        let places =
            (1..self.cells.len()).flat_map(|row| (1..self.cells[0].len()).map(move |it| (row, it)));
        let mut unread = places
            .filter(|&(row, it)| figure(&self.cells[row][it].text).is_some() && !is_read(row, it));
        if let Some((row, column)) = unread.next() {
            let message =
                format!("figures with no price or no limit are left out ({})", 1 + unread.count());
            let warning = DiagnosticCode::TableLeftOut
                .warning(message)
                .label(self.cells[row][column].span, "the first of them");
            report
                .push(warning.hint("a product needs its profit or cost, and a resource its limit"));
        }
    }
}
