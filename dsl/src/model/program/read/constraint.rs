//! Reads a row of `constraints`.

use super::{Reader, has_variables, within};
use crate::base::limits::{COEFFICIENTS, too_large_program};
use crate::base::{DiagnosticCode, Exact, Span};
use crate::language::formula::{Comparator, Form, Formula, Rule, Value, compile_rule};
use crate::language::sheet::{Field, Reported, RowId, Timing};
use crate::model::program::{Constraint, Item, Role};

/// A row of `constraints`, compiled.
struct Written {
    row: RowId,
    name: String,
    span: Span,
    rule: Rule,
    /// Its `min` and `max`, if it compares nothing itself.
    limits: Option<[Field; 2]>,
}

/// A row's values in the present period, and what compares them.
struct Sides {
    /// In their written order, or ascending for a row with `min` and `max`.
    sides: Vec<(Value, Span)>,
    comparator: Comparator,
    timing: Timing,
}

impl Reader<'_, '_> {
    /// Reads every row in every period, and then those that stand once. `None` if there are too many coefficients.
    pub(super) fn constraints(&mut self) -> Option<()> {
        let rows = self.sheet.rows("constraints");
        let mut rows: Vec<Written> = rows.filter_map(|row| self.written(row).ok()).collect();
        let mut single = Vec::new();
        if rows.iter().any(|written| written.limits.is_some()) {
            rows.iter().for_each(|written| self.check_unread_limits(written));
        }
        for period in self.periods() {
            self.sheet.enter_period(period);
            rows.retain(|written| {
                let Ok((mut constraint, timing)) = self.constraint(written) else { return true };
                if timing.is_periodic {
                    constraint.item.name = self.enter_item(&written.name, period);
                    self.program.constraints.push(constraint);
                } else {
                    single.push(constraint);
                }
                timing.is_periodic
            });
            if self.coefficients > COEFFICIENTS {
                return None;
            }
        }
        self.sheet.enter_period(None);
        self.program.constraints.extend(single);
        Some(())
    }

    /// With no `rule`, a row limits the `total` of the column that has its name.
    fn written(&mut self, row: RowId) -> Result<Written, Reported> {
        let (name, field) = (self.rule_name(row), self.sheet.field(row, "rule"));
        let (rule, span) =
            match (self.sheet.text(field), self.sheet.text(self.sheet.field(row, "name"))) {
                (Some(cell), _) => {
                    (compile_rule(cell, self.sheet.report).ok_or(Reported)?, cell.span)
                }
                (None, Some(cell)) => {
                    let sides = vec![Formula::total_of(&cell.text, cell.span)];
                    (Rule { sides, comparators: Vec::new() }, self.sheet.row_span(row))
                }
                (None, None) => return Err(self.no_rule(row)),
            };
        let limits = rule
            .comparators
            .is_empty()
            .then(|| ["min", "max"].map(|end| self.sheet.further_field(row, end)));
        let limits =
            limits.filter(|limits| limits.iter().any(|limit| self.sheet.is_filled(*limit)));
        if limits.is_none() && self.sheet.text(field).is_none() {
            return Err(self.no_rule(row));
        }
        Ok(Written { row, name, span, rule, limits })
    }

    /// Where some rows take `min` and `max`, warns of a rule that leaves its own unused.
    fn check_unread_limits(&mut self, written: &Written) {
        for end in ["min", "max"].into_iter().filter(|_| written.limits.is_none()) {
            let field = self.sheet.further_field(written.row, end);
            if let Some(cell) = self.sheet.text(field).filter(|_| !written.rule.names(end)) {
                let warning =
                    DiagnosticCode::TableIgnoredColumn.warning(format!("this `{end}` is ignored"));
                let hint = "write the limit in the rule, or leave the comparison out of the rule";
                self.sheet
                    .report
                    .push(warning.label(cell.span, "the rule has its own limits").hint(hint));
            }
        }
    }

    fn no_rule(&mut self, row: RowId) -> Reported {
        let hint = "write one like `x + y <= 5`; or name a column of `variables`, and give the `min` or `max` of its total";
        self.refuse(
            DiagnosticCode::TableEmptyCell,
            "this row has no `rule`",
            (self.sheet.row_span(row), "here"),
            hint,
        )
    }

    fn sides(&mut self, written: &Written) -> Result<Sides, Reported> {
        let evaluate =
            |side: &Formula| Ok((self.sheet.timed_formula(side, Some(written.row))?, side.span));
        let mut sides: Vec<Result<_, Reported>> = written.rule.sides.iter().map(evaluate).collect();
        let comparator = match written.limits {
            None => self.comparator(&written.rule.comparators, written.span)?,
            Some(limits) => {
                let [min, max] =
                    [(limits[0], true), (limits[1], false)].map(|(limit, negative)| {
                        let unlimited = (Value::Infinite { negative }, Timing::default());
                        Ok((
                            self.sheet.timed_value(limit)?.unwrap_or(unlimited),
                            self.sheet.span(limit),
                        ))
                    });
                sides.insert(0, min);
                sides.push(max);
                Comparator::AtMost
            }
        };
        let sides = sides.into_iter().collect::<Result<Vec<_>, _>>()?;
        let timing = sides.iter().fold(Timing::default(), |timing, ((_, own), _)| timing.or(*own));
        let sides = sides.into_iter().map(|((value, _), span)| (value, span)).collect();
        Ok(Sides { sides, comparator, timing })
    }

    fn rule_name(&mut self, row: RowId) -> String {
        let Some(cell) = self.sheet.text(self.sheet.field(row, "name")) else {
            return format!("rule {}", row.index + 1);
        };
        match self.rule_names.enter(&cell.text) {
            (_, true) => self.rule_spans.push(cell.span),
            (first, false) => self.sheet.report.push(
                DiagnosticCode::ProgramRepeatedName
                    .warning(format!("two rules are called `{}`", cell.text))
                    .label(cell.span, "again here")
                    .label(self.rule_spans[first as usize], "first here")
                    .hint("both hold; rename one to tell them apart in the results"),
            ),
        }
        cell.text.to_string()
    }

    fn constraint(&mut self, written: &Written) -> Result<(Constraint, Timing), Reported> {
        if self.coefficients > COEFFICIENTS {
            return Err(Reported);
        }
        let Sides { mut sides, comparator, timing } = self.sides(written)?;
        // From here on the sides ascend.
        let descends = comparator == Comparator::AtLeast;
        if descends {
            sides.reverse();
        }
        let is_sum = |(value, _): &(Value, Span)| matches!(value, Value::Finite(form) if has_variables(form));
        let (first, other) = (usize::from(descends), usize::from(!descends));
        let middle = match sides.len() {
            3 => 1,
            _ if is_sum(&sides[other]) && !is_sum(&sides[first]) => other,
            _ => first,
        };
        let (value, span) = sides.remove(middle);
        let mut sum = self.finite(value, span)?;
        if let [(Value::Finite(form), _)] = &mut sides[..] {
            // Variables on the other side join the sum.
            let (terms, rest) = form.terms.drain(..).partition(|term| term.variable.is_some());
            form.terms = rest;
            sum = sum.minus(Form { constant: Exact::ZERO, terms });
        }
        if let Some(cell) = self.sheet.text(self.sheet.field(written.row, "rule")) {
            self.check_for_variables(&sum, timing, cell);
        }
        let offset = self.limit(&sum, span);
        let mut bounds = [None, None];
        for (position, (value, span)) in sides.into_iter().enumerate() {
            let is_lower = position < middle;
            bounds[usize::from(!is_lower)] =
                self.bound(value, is_lower, span)?.map(|bound| bound.minus(&offset));
        }
        let [mut lower, mut upper] = bounds;
        if comparator == Comparator::Equal {
            lower = lower.or(upper);
            upper = lower.clone();
            if lower.is_none() {
                self.finite(Value::Infinite { negative: false }, written.span)?;
            }
        }
        let terms = self.coefficients(sum, written.span)?;
        self.coefficients += terms.iter().map(|(_, value)| 1 + value.bits() / 256).sum::<usize>();
        if self.coefficients > COEFFICIENTS {
            return Err(self.sheet.refuse(too_large_program(written.span)));
        }
        let item = Item {
            name: written.name.clone(),
            role: Role::Constraint,
            lower,
            upper,
            span: Some(written.span),
        };
        Ok((Constraint::new(item, terms), timing))
    }

    /// The one comparator of `a <= b`, `a = b` or `a <= b <= c`.
    fn comparator(
        &mut self,
        found: &[(Comparator, Span)],
        whole: Span,
    ) -> Result<Comparator, Reported> {
        use Comparator::{AtLeast, AtMost, Equal};
        if let Some(&(_, span)) =
            found.iter().find(|(found, _)| !matches!(found, AtLeast | AtMost | Equal))
        {
            let (message, hint) = (
                "a rule must allow equality",
                "write `<=`, `>=` or `=`: an optimum lies on its limits",
            );
            return Err(self.refuse(
                DiagnosticCode::ProgramStrictRule,
                message,
                (span, "this does not"),
                hint,
            ));
        }
        match *found {
            [(only, _)] => Ok(only),
            [(first, _), (second, _)] if first == second && first != Equal => Ok(first),
            _ => Err(self.refuse(
                DiagnosticCode::ProgramNotARule,
                "this is not a rule",
                (
                    whole,
                    if found.is_empty() {
                        "nothing is compared"
                    } else {
                        "these comparisons do not make one range"
                    },
                ),
                "write it like `x + y <= 5`, or `1 <= x + y <= 5`",
            )),
        }
    }

    fn coefficients(&mut self, sum: Form, whole: Span) -> Result<Vec<(usize, Exact)>, Reported> {
        let mut terms = Vec::new();
        for term in sum.terms {
            match (term.variable, term.parameter) {
                (Some(variable), None) => terms.push((variable as usize, term.coefficient)),
                (Some(_), Some(_)) => {
                    return Err(self.refuse(
                        DiagnosticCode::ProgramVaryingCoefficient,
                        "a coefficient in a rule cannot vary",
                        (within(term.span, whole), "this varies, and multiplies a variable"),
                        "what varies may stand in the objective, or on its own in a rule or a bound",
                    ));
                }
                (None, _) => {}
            }
        }
        Ok(terms)
    }
}
