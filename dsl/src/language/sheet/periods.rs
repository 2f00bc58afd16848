//! The `periods` table, which repeats a model once for each of its rows.
//!
//! A reader goes through the same rows in each period, so a fault may be found in many. It is
//! told once, with the first period that has it, unless every period has.

use std::collections::HashMap;

use super::{Reported, RowId, Sheet};
use crate::base::limits::REPEATED_ROWS;
use crate::base::{Diagnostic, DiagnosticCode, Names, Report, Span};

/// When a formula is worked out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Period {
    /// In no one period; always so in a model without periods.
    #[default]
    Every,
    /// Before the first, where `previous` looks from there.
    Before,
    At(u32),
}

impl Period {
    pub(super) fn previous(self) -> Self {
        match self {
            Self::At(later @ 1..) => Self::At(later - 1),
            _ => Self::Before,
        }
    }
}

/// What a value has to do with periods.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timing {
    /// Whether it names anything of one period, outside `overall`.
    pub(crate) is_periodic: bool,
    /// Whether it has a sum over the periods in it.
    pub(crate) is_overall: bool,
}

impl Timing {
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            is_periodic: self.is_periodic || other.is_periodic,
            is_overall: self.is_overall || other.is_overall,
        }
    }
}

/// A diagnostic, and the periods in which it was found.
struct Finding {
    diagnostic: Diagnostic,
    periods: Vec<Period>,
}

#[derive(Default)]
pub(super) struct Periods {
    /// The position of the table, and its rows.
    table: Option<(usize, usize)>,
    is_too_large: bool,
    pub(super) now: Period,
    /// For each row of `variables`: whether it is `once`, and how many like it stand before it.
    variables: Vec<(bool, u32)>,
    /// How many are `once`, and how many are not.
    counts: [u32; 2],
    /// The report as it was before the periods were read. The sheet's own holds only the newest findings.
    earlier: Option<Report>,
    findings: Vec<Finding>,
    positions: HashMap<(DiagnosticCode, Vec<Span>), usize>,
}

impl Periods {
    /// The position of the table.
    pub(super) fn table(&self) -> Option<usize> {
        self.table.map(|(position, _)| position)
    }

    pub(super) fn count(&self) -> Option<usize> {
        self.table.map(|(_, rows)| rows)
    }

    /// The period that formulas are worked out in: the first, unless another has been entered.
    pub(super) fn present(&self) -> Period {
        if self.table.is_some() && self.now == Period::Every { Period::At(0) } else { self.now }
    }

    pub(super) fn is_first(&self) -> bool {
        matches!(self.now, Period::Every | Period::At(0))
    }

    pub(super) fn is_table(&self, table: usize) -> bool {
        self.table.is_some_and(|(own, _)| own == table)
    }

    pub(super) fn of_row(&self, row: RowId) -> Option<Period> {
        self.is_table(row.table).then_some(Period::At(row.index as u32))
    }

    pub(super) fn row(&self, period: Period) -> Option<RowId> {
        let Period::At(index) = period else { return None };
        Some(RowId { table: self.table?.0, index: index as usize })
    }

    pub(super) fn first_row(&self) -> Option<RowId> {
        self.row(Period::At(0))
    }

    pub(super) fn is_once(&self, row: usize) -> bool {
        self.variables.get(row).is_none_or(|&(is_once, _)| is_once)
    }

    /// A variable's index: those that are `once` come first, and then each period's. `None` before the first period.
    pub(super) fn variable(&self, row: usize, period: Period) -> Option<u32> {
        let [once, each] = self.counts;
        match (self.variables.get(row), period) {
            (None, _) => Some(row as u32),
            (Some(&(true, rank)), _) => Some(rank),
            (Some(&(false, rank)), Period::At(period)) => Some(once + period * each + rank),
            _ => None,
        }
    }
}

impl Sheet<'_> {
    /// Finds the table of periods, and refuses one that makes the model too large.
    pub(super) fn find_periods(&mut self) {
        let tables = &self.document.tables;
        let Some(position) = tables.iter().position(|table| table.schema.name == "periods") else {
            return;
        };
        let (table, all) =
            (&tables[position], tables.iter().map(|it| it.rows.len()).sum::<usize>());
        let (count, rows) = (table.rows.len(), all - table.rows.len());
        self.periods.is_too_large = count.saturating_mul(rows) > REPEATED_ROWS;
        if self.periods.is_too_large {
            let error = DiagnosticCode::LimitPeriods
                .error(format!("{count} periods of {rows} rows each are too many"));
            let hint = format!("periods times rows may be {REPEATED_ROWS}; use longer periods");
            self.report.push(error.label(table.span, "each repeats the other tables").hint(hint));
        }
        if count == 0 {
            let error = DiagnosticCode::TableNoRows.error("`periods` has no rows");
            self.report.push(
                error
                    .label(table.span, "here")
                    .hint("add a row for each period, or remove the table"),
            );
        }
        self.periods.table = Some((position, count));
    }

    /// The label of each period, if the model has periods; `Err` if it cannot be repeated for them.
    /// From here on, a diagnostic that repeats is told once.
    pub(crate) fn begin_periods(&mut self) -> Result<Option<Vec<String>>, Reported> {
        let Some((_, count)) = self.periods.table else { return Ok(None) };
        if count == 0 || self.periods.is_too_large {
            return Err(Reported);
        }
        let (mut labels, mut spans) = (Names::default(), Vec::new());
        for row in self.rows("periods") {
            let label = self.text(row.at(0)).ok_or_else(|| self.missing(row.at(0), "label"))?;
            spans.push(label.span);
            if let (first, false) = labels.enter(&label.text) {
                let error = DiagnosticCode::PeriodsRepeated
                    .error(format!("two periods are called `{}`", label.text));
                let error = error
                    .label(label.span, "again here")
                    .label(spans[first as usize], "first here");
                return Err(self.refuse(
                    error.hint("the first column labels the periods, so make each one differ"),
                ));
            }
        }
        for row in self.rows("variables") {
            let field = self.further_field(row, "once");
            let is_once = self.flag(field).unwrap_or(false);
            let rank = &mut self.periods.counts[usize::from(!is_once)];
            self.periods.variables.push((is_once, *rank));
            *rank += 1;
        }
        self.periods.earlier = Some(std::mem::take(self.report));
        Ok(Some(labels.into_spellings()))
    }

    /// Reads what follows in this period, or with `None` in no one period.
    pub(crate) fn enter_period(&mut self, period: Option<usize>) {
        self.attribute(self.periods.now);
        self.periods.now = period.map_or(Period::Every, |period| Period::At(period as u32));
    }

    /// Whether a row of `variables` stands for one variable in all.
    pub(crate) fn is_once(&self, row: RowId) -> bool {
        self.periods.is_once(row.index)
    }

    /// The row of `variables` and the period of the variable with this index.
    pub(crate) fn variable_at(&self, index: u32) -> Option<(usize, Option<usize>)> {
        let (variables, [once, each]) = (&self.periods.variables, self.periods.counts);
        if variables.is_empty() {
            return Some((index as usize, None));
        }
        let (entry, period) = match index.checked_sub(once) {
            None => ((true, index), None),
            Some(later) => ((false, later.checked_rem(each)?), Some((later / each) as usize)),
        };
        Some((variables.iter().position(|it| *it == entry)?, period))
    }

    /// Notes that the newest findings are of this period.
    pub(super) fn attribute(&mut self, period: Period) {
        if self.periods.earlier.is_none() {
            return;
        }
        let Periods { findings, positions, .. } = &mut self.periods;
        for diagnostic in std::mem::take(self.report).into_sorted() {
            let spans = diagnostic.labels.iter().map(|label| label.span).collect();
            let position =
                *positions.entry((diagnostic.typed_code(), spans)).or_insert(findings.len());
            match findings.get_mut(position) {
                Some(finding) => finding.periods.push(period),
                None => findings.push(Finding { diagnostic, periods: vec![period] }),
            }
        }
    }

    /// Puts each finding in the report once.
    pub(crate) fn end_periods(&mut self) {
        self.enter_period(None);
        let Some(earlier) = self.periods.earlier.take() else { return };
        *self.report = earlier;
        for Finding { mut diagnostic, mut periods } in std::mem::take(&mut self.periods.findings) {
            periods.sort_unstable();
            periods.dedup();
            let is_everywhere =
                periods[0] == Period::Every || Some(periods.len()) >= self.periods.count();
            let first = self.periods.row(periods[0].max(Period::At(0))).filter(|_| !is_everywhere);
            if let Some(label) = first.and_then(|row| self.text(row.at(0))) {
                let more = periods.len() - 1;
                let others = if more == 0 { String::new() } else { format!(" and {more} more") };
                diagnostic.message += &format!(", in the period `{}`{others}", label.text);
                diagnostic = diagnostic.label(label.span, "in this period");
            }
            self.report.push(diagnostic);
        }
    }
}
