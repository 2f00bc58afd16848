//! Reads a product mix or a diet as a program: a column for each variable, a row of prices, and a row for each limit.

use super::block::Block;
use super::evidence::is_blank;
use super::plan::number;
use crate::base::{Diagnostic, DiagnosticCode, Report};
use crate::language::lexicon::Terms;
use crate::language::lexicon::concept::{
    BOUND, CAPACITY, COST, DEMAND, MAX, MIN, PER, PROFIT, SUPPLY, TOTAL, UNIT,
};
use crate::language::schema::{CONSTRAINTS, Kind, VARIABLES};
use crate::language::syntax::{Cell, Document, Row, Statement, Table};

/// Where a block has its prices, and what its last column is.
#[derive(Clone, Copy)]
pub(super) struct Mix {
    prices: usize,
    maximize: bool,
    relation: &'static str,
}

impl Mix {
    /// One row is the `profit` or the `cost`, and it alone has nothing in the last column, which holds limits.
    pub(super) fn of(block: &Block) -> Option<Self> {
        let [Some(rows), Some(columns)] = &block.names else { return None };
        let last = columns.len() - 1;
        let mut open = (0..rows.len()).filter(|&row| is_blank(&block.cells[row][last].text));
        let prices = open.next().filter(|_| open.next().is_none())?;
        let [label, limits] = [&rows[prices], &columns[last]].map(|cell| Terms::of(&cell.text));
        let maximize = label.are(&[PROFIT], PER | UNIT);
        let relation = match () {
            () if limits.are(&[SUPPLY | CAPACITY | MAX | BOUND], TOTAL) && maximize => "<=",
            () if limits.are(&[DEMAND | MIN], TOTAL) && label.are(&[COST], PER | UNIT) => ">=",
            () => return None,
        };
        Some(Self { prices, maximize, relation })
    }

    pub(super) fn document(
        self,
        block: &Block,
        report: &mut Report,
    ) -> Result<Document, Diagnostic> {
        block.merged.clone().map_or(Ok(()), Err)?;
        let (rows, mut variables, span) = (block.places(0, ""), block.places(1, ""), block.span);
        variables.pop();
        let value =
            |cell: &Cell| Ok(number(Some(cell), &block.origin)?.unwrap_or_default().to_formula());
        let total = |cells: &[Cell]| {
            let term = |(cell, name): (&Cell, &Cell)| {
                Ok(format!("({}) * [{}]", value(cell)?, name.text.replace(']', "]]")))
            };
            Ok::<_, Diagnostic>(
                cells
                    .iter()
                    .zip(&variables)
                    .map(term)
                    .collect::<Result<Vec<_>, Diagnostic>>()?
                    .join(" + "),
            )
        };
        let mut tables = [Table::empty(&VARIABLES, span), Table::empty(&CONSTRAINTS, span)];
        tables[0].header = vec![Cell::new("name", span).into()];
        tables[0].rows = variables
            .iter()
            .map(|name| Row { span: name.span, cells: vec![name.clone()] })
            .collect();
        tables[1].header = ["name", "rule"].map(|name| Cell::new(name, span).into()).into();
        for (name, cells) in
            rows.iter().zip(&block.cells).filter(|(_, it)| !is_blank(&it[variables.len()].text))
        {
            let rule =
                format!("{} {} {}", total(cells)?, self.relation, value(&cells[variables.len()])?);
            tables[1].rows.push(Row {
                span: name.span,
                cells: vec![name.clone(), Cell::new(rule, name.span)],
            });
        }
        let (aim, sense) =
            if self.maximize { ("greatest", "at most") } else { ("least", "at least") };
        let prices = &rows[self.prices];
        let message = format!(
            "read {} as a program for the {aim} `{}`, with each other row {sense} its last figure",
            block.area, prices.text
        );
        report.push(
            DiagnosticCode::TableRecognised
                .note(message)
                .label(span, "the variables")
                .hint("each variable is 0 or more, and may be a fraction"),
        );
        let mut document = Document::of_tables(Kind::Program, span, tables.into());
        let formula = Cell::new(total(&block.cells[self.prices])?, prices.span);
        document
            .statements
            .push((prices.span, Statement::Objective { maximize: self.maximize, formula }));
        Ok(document)
    }
}
