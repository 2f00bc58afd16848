//! Reads a row of `constraints`.

use super::{Reader, has_variables, within};
use crate::base::limits::{COEFFICIENTS, too_large_program};
use crate::base::{DiagnosticCode, Exact, Span};
use crate::language::formula::{Comparator, Form, Formula, Value, compile_rule};
use crate::language::sheet::{Reported, RowId};
use crate::model::program::{Constraint, Item, Role};

impl Reader<'_, '_> {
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

    pub(super) fn rule(&mut self, row: RowId) -> Result<(), Reported> {
        let name = self.rule_name(row);
        let cell = self.sheet.required_text(row, "rule")?;
        let compiled = compile_rule(cell, self.sheet.report).ok_or(Reported)?;
        let evaluate = |side: &Formula| Ok((self.sheet.formula(side, Some(row))?, side.span));
        let sides: Vec<Result<_, Reported>> = compiled.sides.iter().map(evaluate).collect();
        let comparator = self.comparator(&compiled.comparators, cell.span)?;
        let mut sides = sides.into_iter().collect::<Result<Vec<_>, _>>()?;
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
                self.finite(Value::Infinite { negative: false }, cell.span)?;
            }
        }
        let terms = self.coefficients(sum, cell.span)?;
        self.coefficients += terms.iter().map(|(_, value)| 1 + value.bits() / 256).sum::<usize>();
        if self.coefficients > COEFFICIENTS {
            return Err(self.sheet.refuse(too_large_program(cell.span)));
        }
        let item = Item { name, role: Role::Constraint, lower, upper, span: Some(cell.span) };
        self.program.constraints.push(Constraint::new(item, terms));
        Ok(())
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
