//! From a formula's text to its postfix steps.

use pest::Parser;
use pest::iterators::Pair;

use super::{Comma, Comparator, Formula, Operation, Over, Reference, Step};
use crate::base::limits::{EXPONENT, FORMULA_BYTES, NESTING, NUMBER_DIGITS};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Excerpt, Report, Span, closest, listed};
use crate::language::grammar::{Grammar, Rule, extent, name_of, stuck_at};
use crate::language::syntax::{Cell, is_quote, unquote};

/// Each function with the least and the most arguments that it takes.
const FUNCTIONS: [(&str, Operation, usize, usize); 8] = [
    ("min", Operation::Min, 1, usize::MAX),
    ("max", Operation::Max, 1, usize::MAX),
    ("sum", Operation::Sum, 1, usize::MAX),
    ("abs", Operation::Abs, 1, 1),
    ("round", Operation::Round, 1, 2),
    ("floor", Operation::Floor, 1, 1),
    ("ceil", Operation::Ceil, 1, 1),
    ("if", Operation::If, 3, 3),
];

const OVER: [(&str, Over); 3] =
    [("total", Over::Variables), ("overall", Over::Periods), ("previous", Over::Previous)];

/// The name of every function.
pub(crate) fn functions() -> impl Iterator<Item = &'static str> + Clone {
    FUNCTIONS.iter().map(|it| it.0).chain(OVER.iter().map(|it| it.0))
}

/// Where the argument of the function of this name is worked out, if not where it stands.
pub(super) fn over(function: &str) -> Option<Over> {
    OVER.iter().find(|(known, _)| known.eq_ignore_ascii_case(function)).map(|&(_, over)| over)
}

/// Compiles a formula, or reports why it cannot be read.
pub(crate) fn compile(cell: &Cell, report: &mut Report) -> Option<Formula> {
    parse(cell)
        .and_then(|pair| Compiler::formula(cell.span, pair, report))
        .map_err(|error| report.push(error))
        .ok()
}

/// Compiles each side of a comparison such as `1 <= x + y <= 5`. There may be just one.
pub(crate) fn compile_rule(cell: &Cell, report: &mut Report) -> Option<super::Rule> {
    let mut rule = super::Rule { sides: Vec::new(), comparators: Vec::new() };
    let compiled = parse(cell).and_then(|comparison| {
        for pair in comparison.into_inner() {
            match pair.as_rule() {
                Rule::comparator => {
                    rule.comparators.push((comparator(&pair), cell.span.part(extent(&pair))))
                }
                _ => rule.sides.push(Compiler::formula(cell.span, pair, report)?),
            }
        }
        Ok(rule)
    });
    compiled.map_err(|error| report.push(error)).ok()
}

fn parse(cell: &Cell) -> Result<Pair<'_, Rule>, Diagnostic> {
    if cell.text.len() > FORMULA_BYTES || depth(&cell.text) > NESTING {
        let message =
            format!("a formula may be {NESTING} brackets deep and {FORMULA_BYTES} bytes long");
        let error = DiagnosticCode::LimitFormula
            .error(message)
            .label(cell.span.part(0..1), "this one is beyond that");
        return Err(error.hint("name some of its parts with `let`"));
    }
    let mut pairs = Grammar::parse(Rule::formula, &cell.text)
        .map_err(|error| unreadable(cell, stuck_at(&error)))?;
    pairs.next().ok_or_else(|| unreadable(cell, 0))
}

/// The most round brackets open at once, outside names in square ones and texts.
fn depth(text: &str) -> usize {
    let (mut open, mut deepest, mut in_name, mut in_text) = (0usize, 0, false, false);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' | '“' | '”' | '„' if !in_name => in_text = !in_text,
            _ if in_text => {}
            '[' => in_name = true,
            ']' => in_name &= chars.next_if_eq(&']').is_some(),
            '(' if !in_name => open += 1,
            ')' if !in_name => open = open.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(open);
    }
    deepest
}

fn unreadable(cell: &Cell, stuck: usize) -> Diagnostic {
    let (before, rest) = (cell.text[..stuck].trim_end(), &cell.text[stuck..]);
    let unclosed = cell.text.matches('(').count() > cell.text.matches(')').count();
    let next = rest.chars().next();
    let hint = match next {
        _ if unclosed => "a bracket is not closed",
        None => "a value must follow",
        Some(c)
            if (c.is_alphabetic() || c == '(')
                && before.ends_with(|c: char| c.is_ascii_digit() || c == ')') =>
        {
            "to multiply, write `*`; leave units out of a number"
        }
        Some(c) if c.is_alphabetic() => {
            "write a name that has spaces in square brackets, like `[crash cost]`"
        }
        Some(',') => "write decimals with a point, like `1.5`",
        _ => "a formula has numbers, names, `+ - * / ^ %`, comparisons, brackets and functions",
    };
    let error = DiagnosticCode::FormulaSyntax.error("this is not a number or a formula").hint(hint);
    match next {
        Some(c) => error.label(cell.span.part(stuck..stuck + c.len_utf8()), "not expected here"),
        None => error.label(cell.span, "this ends too soon"),
    }
}

fn comparator(pair: &Pair<'_, Rule>) -> Comparator {
    match pair.as_str() {
        "<" => Comparator::Less,
        "<=" | "=<" | "≤" => Comparator::AtMost,
        ">=" | "=>" | "≥" => Comparator::AtLeast,
        ">" => Comparator::Greater,
        "=" | "==" => Comparator::Equal,
        _ => Comparator::Unequal,
    }
}

fn wrong_arguments(function: &str, call: Span, count: usize, takes: &str) -> Diagnostic {
    let error = DiagnosticCode::FormulaArguments
        .error(format!("wrong number of arguments to `{function}`"));
    error.label(call, format!("{count} here")).hint(format!("it takes {takes}"))
}

fn stray_text(span: Span) -> Diagnostic {
    let error = DiagnosticCode::FormulaSyntax.error("a text is not a number").label(span, "here");
    error.hint("a text can only be compared with a column, as in `if(kind = \"meat\", cost, 0)`")
}

/// The parts of a formula without the levels that hold them.
fn leaves<'i>(pair: &Pair<'i, Rule>) -> impl Iterator<Item = Pair<'i, Rule>> + use<'i> {
    let levels = [Rule::comparison, Rule::sum, Rule::product, Rule::factor];
    pair.clone().into_inner().flatten().filter(move |pair| !levels.contains(&pair.as_rule()))
}

fn lone_atom<'i>(pair: &Pair<'i, Rule>) -> Option<Pair<'i, Rule>> {
    let mut leaves = leaves(pair);
    leaves.next().filter(|_| leaves.next().is_none())
}

/// The table and the column, if these arguments are just `table.column`.
fn table_column(arguments: &Pair<'_, Rule>) -> Option<Reference> {
    let mut parts = leaves(arguments);
    let (table, dot, column) = (parts.next()?, parts.next()?, parts.next()?);
    (dot.as_rule() == Rule::column && parts.next().is_none())
        .then(|| Reference::Sum { table: name_of(&table), column: name_of(&column) })
}

struct Compiler<'r> {
    cell: Span,
    formula: Formula,
    report: &'r mut Report,
}

type Compiled = Result<(), Diagnostic>;

impl Compiler<'_> {
    fn formula(
        cell: Span,
        pair: Pair<'_, Rule>,
        report: &mut Report,
    ) -> Result<Formula, Diagnostic> {
        let formula = Formula { span: cell.part(extent(&pair)), ..Formula::default() };
        let mut compiler = Compiler { cell, formula, report };
        compiler.level(pair)?;
        Ok(compiler.formula)
    }

    fn span(&self, pair: &Pair<'_, Rule>) -> Span {
        self.cell.part(extent(pair))
    }

    fn apply(&mut self, operation: Operation, arguments: usize, span: Span) {
        self.formula.steps.push((Step::Apply(operation, arguments), span));
    }

    fn load(&mut self, reference: Reference, span: Span) {
        self.formula.steps.push((Step::Load(self.formula.references.len()), span));
        self.formula.references.push((reference, span));
    }

    /// Operands with operators of one precedence between them, taken from the left.
    fn level(&mut self, pair: Pair<'_, Rule>) -> Compiled {
        if pair.as_rule() == Rule::factor {
            return self.factor(pair);
        }
        let (whole, chained) = (self.span(&pair), pair.as_rule() == Rule::comparison);
        let mut parts = pair.into_inner();
        if chained && parts.len() > 3 {
            let error =
                DiagnosticCode::FormulaSyntax.error("a formula compares two values at a time");
            return Err(error
                .label(whole, "more than two here")
                .hint("multiply comparisons to need both: `(a < b) * (b < c)`"));
        }
        if chained && let Some(compiled) = self.text_comparison(parts.clone().collect(), whole) {
            return compiled;
        }
        parts.next().map_or(Ok(()), |first| self.level(first))?;
        while let (Some(operator), Some(operand)) = (parts.next(), parts.next()) {
            let span = Span { start: whole.start, end: self.span(&operand).end };
            self.level(operand)?;
            let operation = match operator.as_rule() {
                Rule::plus => Operation::Add,
                Rule::minus => Operation::Subtract,
                Rule::times => Operation::Multiply,
                Rule::over => Operation::Divide,
                _ => Operation::Compare(comparator(&operator)),
            };
            self.apply(operation, 2, span);
        }
        Ok(())
    }

    /// `kind = "meat"` or `"meat" <> kind`, if one side is a name and the other a text.
    fn text_comparison(&mut self, parts: Vec<Pair<'_, Rule>>, span: Span) -> Option<Compiled> {
        let [left, sign, right] = &parts[..] else { return None };
        [left, right].iter().find(|side| side.as_str().starts_with(is_quote))?;
        let (name, text) = match [lone_atom(left)?, lone_atom(right)?] {
            [text, name] | [name, text] if text.as_rule() == Rule::quoted => (name, text),
            _ => return None,
        };
        let comparator = comparator(sign);
        if !matches!(name.as_rule(), Rule::word | Rule::bracketed)
            || !matches!(comparator, Comparator::Equal | Comparator::Unequal)
        {
            return Some(Err(stray_text(self.span(&text))));
        }
        let text = unquote(Excerpt { text: text.as_str(), span }).text.into();
        self.load(Reference::Matches { column: name_of(&name), text }, span);
        self.formula.steps.push((Step::Number(Exact::ONE), span));
        self.apply(Operation::Compare(comparator), 2, span);
        Some(Ok(()))
    }

    /// Signed atoms joined by `^`, taken from the right, each sign after its power.
    fn factor(&mut self, pair: Pair<'_, Rule>) -> Compiled {
        let whole = self.span(&pair);
        let mut negated = vec![false];
        let mut parts = pair.into_inner().peekable();
        while let Some(part) = parts.next() {
            match part.as_rule() {
                Rule::plus => {}
                Rule::minus => negated.last_mut().into_iter().for_each(|last| *last = !*last),
                Rule::caret => negated.push(false),
                Rule::percent => self.apply(Operation::Percent, 1, whole),
                _ => {
                    let suffix = parts
                        .next_if(|next| matches!(next.as_rule(), Rule::arguments | Rule::column));
                    self.atom(part, suffix)?;
                }
            }
        }
        if negated.len() > 2 || negated == [true, false] || negated == [true, true] {
            let warning = DiagnosticCode::FormulaPowerOrder
                .warning("a spreadsheet would read this differently");
            let hint = "here `-a^b` is `-(a^b)` and `a^b^c` is `a^(b^c)`; brackets leave no doubt";
            self.report.push(warning.label(whole, "read as in mathematics").hint(hint));
        }
        while let Some(negate) = negated.pop() {
            if negate {
                self.apply(Operation::Negate, 1, whole);
            }
            if !negated.is_empty() {
                self.apply(Operation::Power, 2, whole);
            }
        }
        Ok(())
    }

    fn atom(&mut self, pair: Pair<'_, Rule>, suffix: Option<Pair<'_, Rule>>) -> Compiled {
        let span = self.span(&pair);
        match (pair.as_rule(), suffix) {
            (Rule::number, _) => {
                let number = pair.as_str().parse().map_err(|_| {
                    let error = DiagnosticCode::LimitNumber.error("this number is too long").label(span, "here");
                    error.hint(format!("a number may have {NUMBER_DIGITS} digits and an exponent up to {EXPONENT}; `inf` is unlimited"))
                })?;
                self.formula.steps.push((Step::Number(number), span));
            }
            (Rule::quoted, _) => return Err(stray_text(span)),
            (Rule::infinity, _) => self.formula.steps.push((Step::Infinity, span)),
            (Rule::group, _) => pair.into_inner().try_for_each(|inner| self.level(inner))?,
            (_, None) => self.load(Reference::Name(name_of(&pair)), span),
            (_, Some(arguments)) if arguments.as_rule() == Rule::arguments => {
                self.call(&pair, arguments)?
            }
            (_, Some(column)) => {
                let error = DiagnosticCode::FormulaSyntax.error("a whole column is not one value");
                let hint = format!("its total is `sum({}{})`", pair.as_str(), column.as_str());
                return Err(error.label(span.to(self.span(&column)), "a whole column").hint(hint));
            }
        }
        Ok(())
    }

    /// Notes the commas of a call that may be part of a number, and refuses those that surely are.
    fn commas(&mut self, arguments: &Pair<'_, Rule>, least: usize) -> Compiled {
        let (text, base) = (arguments.as_str(), arguments.as_span().start());
        let starts: Vec<usize> = arguments
            .clone()
            .into_inner()
            .skip(1)
            .map(|next| next.as_span().start() - base)
            .collect();
        let is_mixed = starts.iter().any(|&start| !text[..start].ends_with(','));
        for &start in &starts {
            let Some(before) = text[..start].strip_suffix(',') else { continue };
            let stem = before.trim_end_matches(|c: char| c.is_ascii_digit());
            let whole = before.len() - stem.len();
            let digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
            let is_name = stem.ends_with(|c: char| c.is_alphabetic() || c == '_');
            // `1.000,5` may be one number, and `0.5,1` is two.
            if whole == 0 || digits == 0 || is_name || stem.ends_with('.') && whole != 3 {
                continue;
            }
            let span = self.cell.part(base + stem.len()..base + start + digits);
            if digits > 1 && text[start..].starts_with('0') {
                let message = format!(
                    "`{}` would be read as two arguments",
                    &text[stem.len()..start + digits]
                );
                let error = DiagnosticCode::NumberAmbiguous.error(message);
                return Err(error.label(span, "this looks like one number").hint(Comma::HINT));
            } else if starts.len() >= least {
                let is_suspect = starts.len() > 1 && (is_mixed || digits == 3 && whole <= 3);
                self.formula.commas.push(Comma { span, is_suspect });
            }
        }
        Ok(())
    }

    fn call(&mut self, name: &Pair<'_, Rule>, arguments: Pair<'_, Rule>) -> Compiled {
        let (written, span) = (name.as_str(), self.span(name).to(self.span(&arguments)));
        if let Some(over) = over(written) {
            let mut arguments = arguments.into_inner();
            let count = arguments.len();
            let argument = arguments.next().filter(|_| count == 1);
            let argument = argument.ok_or_else(|| wrong_arguments(written, span, count, "1"))?;
            let argument = Self::formula(self.cell, argument, self.report)?;
            self.load(Reference::Over(over, argument.into()), span);
            return Ok(());
        }
        let Some(&(_, operation, least, most)) =
            FUNCTIONS.iter().find(|(known, ..)| known.eq_ignore_ascii_case(written))
        else {
            let names = functions();
            let error = DiagnosticCode::FormulaUnknownFunction
                .error(format!("there is no function `{written}`"));
            let otherwise =
                format!("the functions are {}; to multiply, write `*`", listed(names.clone()));
            return Err(error
                .label(self.span(name), "unknown")
                .suggest(closest(written, names), otherwise)
                .for_word(written));
        };
        if let Some(column) = table_column(&arguments).filter(|_| operation == Operation::Sum) {
            self.load(column, span);
            return Ok(());
        }
        self.commas(&arguments, least)?;
        let mut arguments = arguments.into_inner();
        let count = arguments.len();
        if !(least..=most).contains(&count) {
            let takes = match most {
                usize::MAX => format!("{least} or more"),
                _ if most > least => format!("{least} or {most}"),
                _ => least.to_string(),
            };
            return Err(wrong_arguments(written, span, count, &takes));
        }
        arguments.try_for_each(|argument| self.level(argument))?;
        self.apply(operation, count, span);
        Ok(())
    }
}
