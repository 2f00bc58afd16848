//! Reads and checks the statements and tables of a `program`.

mod constraint;

use std::collections::BTreeMap;

use super::{Affine, Item, Parameter, Program, Role};
use crate::base::limits::{PROGRAM_ITEMS, too_large_program};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Names, Span};
use crate::language::formula::{Form, Value, compile};
use crate::language::sheet::{Reported, RowId, Sheet, Timing, of_one_period};
use crate::language::syntax::{Cell, Statement};
use crate::model::periods::{ItemPeriods, in_period};

struct Reader<'s, 'a> {
    sheet: &'s mut Sheet<'a>,
    program: Program,
    /// Where each parameter first moves a cost, and where a bound.
    uses: BTreeMap<usize, [Option<Span>; 2]>,
    rule_names: Names,
    rule_spans: Vec<Span>,
    /// In the rules so far. A long one counts as the short ones that would fit in its memory.
    coefficients: usize,
    /// The label of each period; none without `periods`.
    labels: Vec<String>,
    /// The period of each variable and constraint so far.
    of_items: Vec<Option<u32>>,
}

/// The program; incomplete if an error was reported.
pub(crate) fn read(sheet: &mut Sheet<'_>) -> Option<Program> {
    let document = sheet.document;
    let labels = sheet.begin_periods().ok()?.unwrap_or_default();
    let repeated = sheet.rows("variables").len() + sheet.rows("constraints").len();
    if labels.len() * repeated > PROGRAM_ITEMS {
        sheet.refuse(too_large_program(sheet.table("periods")?.span));
        return None;
    }
    let mut reader = Reader {
        labels,
        of_items: Vec::new(),
        sheet,
        program: Program::default(),
        uses: BTreeMap::new(),
        rule_names: Names::default(),
        rule_spans: Vec::new(),
        coefficients: 0,
    };
    for period in [None].into_iter().chain((0..reader.labels.len()).map(Some)) {
        reader.sheet.enter_period(period);
        for row in reader.sheet.rows("variables") {
            if reader.sheet.is_once(row) == period.is_none() {
                reader.variable(row, period);
            }
        }
    }
    reader.sheet.enter_period(None);
    let mut has_objective = false;
    // What is faulty is in the report, and the rest is still checked.
    for (_, statement) in &document.statements {
        match statement {
            Statement::Parameter { name, from, to } => reader.parameter(name, [from, to]),
            Statement::Objective { maximize, formula } => {
                has_objective = true;
                let _ = reader.objective(*maximize, formula);
            }
            _ => {}
        }
    }
    reader.constraints()?;
    if !has_objective {
        let error = DiagnosticCode::ProgramNoObjective.error("this program has no objective");
        let hint = "add a line like `minimize 2*x + y`; `minimize 0` asks only for a feasible plan";
        reader
            .sheet
            .refuse(error.label(document.span, "nothing to make least or greatest").hint(hint));
    }
    for (parameter, uses) in reader.uses {
        if let [Some(price), Some(limit)] = uses {
            let name = reader.program.parameters.get(parameter).map(|found| found.name.as_str());
            reader.sheet.refuse(in_prices_and_limits(name, price, limit));
        }
    }
    let Reader { program, labels, of_items, .. } = reader;
    let periods = (!labels.is_empty()).then(|| ItemPeriods { labels, of_items }.into());
    Some(Program { periods, held: document.held.clone(), ..program })
}

/// A parameter, or else the varied `let`, is used in both ways.
pub(crate) fn in_prices_and_limits(name: Option<&str>, price: Span, limit: Span) -> Diagnostic {
    let name = name.map_or("the varied value".to_owned(), |name| format!("`{name}`"));
    DiagnosticCode::ProgramPricesAndLimits.error(format!("{name} moves both prices and limits"),
    )
    .label(limit, "a limit moves here")
    .label(price, "a price moves here")
    .hint(
        "the optimum would not be linear between breakpoints; give the two uses names of their own, as two parameters",
    )
}

/// A term's own place if it is written in `whole`, and not in a `let` that `whole` names.
fn within(term: Span, whole: Span) -> Span {
    if whole.to(term) == whole { term } else { whole }
}

fn has_variables(form: &Form) -> bool {
    form.terms.iter().any(|term| term.variable.is_some())
}

impl Reader<'_, '_> {
    fn refuse(
        &mut self,
        code: DiagnosticCode,
        message: &str,
        (span, label): (Span, &str),
        hint: &str,
    ) -> Reported {
        self.sheet.refuse(code.error(message).label(span, label).hint(hint))
    }

    fn parameter(&mut self, name: &Cell, ends: [&Option<Cell>; 2]) {
        let [from, to] =
            ends.map(|end| self.sheet.statement_number(end.as_ref()?, "parameter").ok());
        if from.is_some() && to.is_some() && from > to {
            let place = (name.span, "its range is empty");
            self.refuse(
                DiagnosticCode::ProgramEmptyRange,
                "a parameter's `from` is above its `to`",
                place,
                "swap the two",
            );
        }
        self.program.parameters.push(Parameter { name: name.text.to_string(), from, to });
    }

    /// The part of a form without variables, as a limit written at `span`.
    fn limit(&mut self, form: &Form, span: Span) -> Affine {
        let mut rates = Vec::new();
        for term in form.terms.iter().filter(|term| term.variable.is_none()) {
            let parameter = term.parameter.unwrap_or_default() as usize;
            self.uses.entry(parameter).or_default()[1].get_or_insert(within(term.span, span));
            rates.push((parameter, term.coefficient.clone()));
        }
        Affine::new(form.constant.clone(), rates)
    }

    /// A bound, or `None` if it is unlimited on its own side.
    fn bound(
        &mut self,
        value: Value,
        is_lower: bool,
        span: Span,
    ) -> Result<Option<Affine>, Reported> {
        match value {
            Value::Infinite { negative } if negative == is_lower => Ok(None),
            Value::Infinite { .. } => Err(self.refuse(
                DiagnosticCode::ProgramUnreachableBound,
                "no value can reach this bound",
                (span, "unlimited on the wrong side"),
                "write `-inf` for no lower bound, and `inf` for no upper bound",
            )),
            Value::Finite(form) if has_variables(&form) => Err(self.refuse(
                DiagnosticCode::ProgramVariableInBound,
                "a bound cannot depend on a variable",
                (span, "this names a variable"),
                "write the comparison as a rule of its own in `constraints`",
            )),
            Value::Finite(form) => Ok(Some(self.limit(&form, span))),
        }
    }

    fn variable(&mut self, row: RowId, period: Option<usize>) {
        let name = self
            .sheet
            .required_text(row, "name")
            .map_or(String::new(), |cell| cell.text.to_string());
        let fields = ["min", "max"].map(|column| self.sheet.field(row, column));
        let spans = fields.map(|field| self.sheet.span(field));
        let defaults = [Value::from(Exact::ZERO), Value::Infinite { negative: false }];
        let [lower, upper] = [0, 1].map(|end| {
            let value = self.sheet.timed_value(fields[end])?;
            let (value, timing) =
                value.unwrap_or_else(|| (defaults[end].clone(), Timing::default()));
            if timing.is_periodic && period.is_none() {
                return Err(self.sheet.refuse(of_one_period(spans[end])));
            }
            self.bound(value, end == 0, spans[end])
        });
        let (lower, upper) = (lower.unwrap_or(None), upper.unwrap_or(None));
        let width = upper.as_ref().zip(lower.as_ref()).map(|(upper, lower)| upper.minus(lower));
        if width.is_some_and(|width| width.rates.is_empty() && width.constant.is_negative()) {
            self.refuse(
                DiagnosticCode::ProgramMinAboveMax,
                &format!("`{name}` has its max below its min"),
                (spans[1], "too low"),
                "an empty min is 0; write `-inf` there to let the variable be negative",
            );
        }
        let (name, span) = (self.enter_item(&name, period), Some(self.sheet.row_span(row)));
        self.program
            .add_variable(Item { name, role: Role::Variable, lower, upper, span }, Affine::ZERO);
    }

    /// The full name of the next variable or constraint.
    fn enter_item(&mut self, name: &str, period: Option<usize>) -> String {
        self.of_items.push(period.map(|period| period as u32));
        in_period(name, period.map(|period| &*self.labels[period]))
    }

    /// Each period's position, or else `None` once.
    fn periods(&self) -> impl Iterator<Item = Option<usize>> + use<> {
        let count = self.labels.len();
        (0..count.max(1)).map(move |period| (count > 0).then_some(period))
    }

    fn finite(&mut self, value: Value, span: Span) -> Result<Form, Reported> {
        match value {
            Value::Finite(form) => Ok(form),
            Value::Infinite { .. } => {
                let hint = "only a bound can be `inf`";
                Err(self.refuse(
                    DiagnosticCode::ValueNotFinite,
                    "this must be finite",
                    (span, "unlimited"),
                    hint,
                ))
            }
        }
    }

    fn objective(&mut self, maximize: bool, cell: &Cell) -> Result<(), Reported> {
        let formula = compile(cell, self.sheet.report).ok_or(Reported)?;
        self.program.maximize = maximize;
        for period in self.periods() {
            self.sheet.enter_period(period);
            let Ok((value, timing)) = self.sheet.timed_formula(&formula, None) else { continue };
            if timing.is_periodic && timing.is_overall {
                let hint = "leave `overall` out, or put it round every part that is of one period";
                let message = "the objective is summed over the periods already";
                self.refuse(
                    DiagnosticCode::PeriodsSummedTwice,
                    message,
                    (cell.span, "this would sum twice"),
                    hint,
                );
            } else if let Ok(mut form) = self.finite(value, cell.span) {
                if cell.text != "0" {
                    self.check_for_variables(&form, timing, cell);
                }
                form.terms.retain(|term| !term.is_once || period == Some(0));
                self.add_costs(form, cell.span);
            }
            if !timing.is_periodic {
                break;
            }
        }
        self.sheet.enter_period(None);
        Ok(())
    }

    /// Warns of an objective or a rule with no variable. One that differs by period may have some in another.
    fn check_for_variables(&mut self, form: &Form, timing: Timing, cell: &Cell) {
        if has_variables(form) {
            return;
        }
        let text = cell.text.to_lowercase();
        let Some((_, rest)) = text.split_once("variables.") else {
            if !timing.is_periodic {
                let warning =
                    DiagnosticCode::ProgramNoVariable.warning("this depends on no variable");
                let hint = "name a variable in it, or leave it out; `minimize 0` asks only for a feasible plan";
                self.sheet
                    .report
                    .push(warning.label(cell.span, "the same in every plan").hint(hint));
            }
            return;
        };
        let column = rest.split(')').next().unwrap_or(rest);
        let hint = format!("to multiply each row by its variable, write `total({column})`");
        let warning = DiagnosticCode::ProgramColumnSum.warning("this depends on no variable");
        self.sheet
            .report
            .push(warning.label(cell.span, "`sum` adds up the cells alone").hint(hint));
    }

    fn add_costs(&mut self, form: Form, span: Span) {
        self.program.constant.constant += &form.constant;
        for term in form.terms {
            let unit =
                term.parameter.map_or(Exact::ONE.into(), |index| Affine::parameter(index as usize));
            let Some(variable) = term.variable else {
                self.program.constant.add(&term.coefficient, &unit);
                continue;
            };
            self.program.variables[variable as usize].cost.add(&term.coefficient, &unit);
            if let Some(parameter) = term.parameter {
                self.uses.entry(parameter as usize).or_default()[0]
                    .get_or_insert(within(term.span, span));
            }
        }
    }
}
