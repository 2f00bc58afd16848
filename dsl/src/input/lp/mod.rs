//! Reads linear programs in the CPLEX LP format, as GLPK, HiGHS, PuLP and Pyomo write it.

mod tokens;

use std::collections::{HashMap, HashSet};
use std::iter::Peekable;

use npl_core::program::Side;

use self::tokens::{Section, Sense, Token, tokens};
use super::mps::values::{Read, fault, huge_limit, limit, number};
use crate::base::limits::{COEFFICIENTS, PROGRAM_ITEMS, too_large_program};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Excerpt, Report, Span};
use crate::model::program::{Affine, Constraint, Item, Program, Role};

/// Whether it opens with an objective, and has a line `End`.
pub(super) fn recognises(text: Excerpt<'_>) -> bool {
    let opening = tokens(text).next().map(|(token, _)| token);
    matches!(opening, Some(Token::Section(Section::Minimize | Section::Maximize)))
        && text.text.lines().any(|line| line.trim().eq_ignore_ascii_case("end"))
}

/// The program; incomplete if an error was reported.
pub(super) fn read(text: Excerpt<'_>, report: &mut Report) -> Program {
    let mut reader = Reader {
        tokens: tokens(text).peekable(),
        last: text.part(0..0).span,
        program: Program::default(),
        columns: HashMap::new(),
        row_names: HashSet::new(),
        coefficients: 0,
    };
    reader.file(report).unwrap_or_else(|error| report.push(error));
    huge_limit(&reader.program).into_iter().for_each(|warning| report.push(warning));
    reader.program
}

struct Reader<'a, T: Iterator<Item = (Token, Excerpt<'a>)>> {
    tokens: Peekable<T>,
    /// Where the last token taken stands.
    last: Span,
    program: Program,
    columns: HashMap<&'a str, usize>,
    row_names: HashSet<&'a str>,
    coefficients: usize,
}

/// A sum of terms, and its constant.
#[derive(Default)]
struct Expression {
    terms: Vec<(usize, Exact)>,
    constant: Exact,
}

/// A number with its sign, which may be unlimited.
struct Limit<'a> {
    is_negative: bool,
    size: Excerpt<'a>,
}

impl Limit<'_> {
    fn on(&self, side: Side) -> Read<Option<Exact>> {
        let is_outward = self.is_negative == (side == Side::Lower);
        let size = limit(self.size, if is_outward { Side::Upper } else { Side::Lower })?;
        Ok(size.map(|size| if self.is_negative { -size } else { size }))
    }
}

impl<'a, T: Iterator<Item = (Token, Excerpt<'a>)>> Reader<'a, T> {
    fn peek(&mut self) -> Option<Token> {
        self.tokens.peek().map(|(token, _)| *token)
    }

    fn take(&mut self, wanted: Token) -> Option<Excerpt<'a>> {
        let (_, text) = self.tokens.next_if(|(token, _)| *token == wanted)?;
        self.last = text.span;
        Some(text)
    }

    fn unexpected(&mut self, hint: &str) -> Diagnostic {
        match self.tokens.peek() {
            Some((Token::NotLinear, text)) => {
                not_linear("a product, a power or an implication", text.span)
            }
            next => {
                let span = next.map_or(self.last, |(_, text)| text.span);
                fault(DiagnosticCode::LpSyntax, "this is not valid in a CPLEX LP file", span, hint)
            }
        }
    }

    fn file(&mut self, report: &mut Report) -> Read {
        self.program.maximize = self.take(Token::Section(Section::Maximize)).is_some();
        if !self.program.maximize && self.take(Token::Section(Section::Minimize)).is_none() {
            let hint = "start with `Minimize` or `Maximize`; lp_solve's format, with `max: …;`, is another one";
            return Err(self.unexpected(hint));
        }
        self.take(Token::Label);
        let objective = self.expression()?;
        self.program.constant = objective.constant.into();
        for (variable, cost) in objective.terms {
            self.program.variables[variable].cost.constant += &cost;
        }
        let mut section = None;
        while self.take(Token::Section(Section::End)).is_none() && !report.is_hopeless() {
            let read = match (self.peek(), section) {
                (
                    Some(Token::Section(
                        next @ (Section::Constraints | Section::Bounds | Section::Discrete),
                    )),
                    _,
                ) => {
                    section = self.take(Token::Section(next)).and(Some(next));
                    Ok(())
                }
                (None, _) => {
                    return Err(
                        self.unexpected("the file ends without `End`, and may have been cut short")
                    );
                }
                (Some(Token::Section(_)), _) => {
                    return Err(self.unexpected("a program has one objective"));
                }
                (_, Some(Section::Constraints)) => self.constraint(),
                (_, Some(Section::Bounds)) => self.bound(),
                (_, Some(_)) => {
                    return Err(not_linear("variables that are not continuous", self.last));
                }
                (_, None) => {
                    return Err(self.unexpected(
                        "join the terms with `+` or `-`, and then write `Subject To`",
                    ));
                }
            };
            if let Err(error) = read {
                report.push(error);
                self.tokens.next_if(|it| !matches!(it.0, Token::Section(_)));
                while self
                    .tokens
                    .next_if(|it| !matches!(it.0, Token::Label | Token::Section(_)))
                    .is_some()
                {}
            }
            if self.program.size() > PROGRAM_ITEMS || self.coefficients > COEFFICIENTS {
                return Err(too_large_program(self.last));
            }
        }
        match self.peek() {
            Some(_) if !report.has_errors() => {
                Err(self.unexpected("only comments may follow `End`"))
            }
            _ => Ok(()),
        }
    }

    /// Whether a run of signs is negative; `None` if there is none.
    fn sign(&mut self) -> Option<bool> {
        let mut is_negative = None;
        while let Some(sign @ (Token::Plus | Token::Minus)) = self.peek() {
            self.take(sign);
            is_negative = Some(is_negative.unwrap_or(false) != (sign == Token::Minus));
        }
        is_negative
    }

    fn sense(&mut self) -> Option<Sense> {
        let Token::Sense(sense) = self.peek()? else { return None };
        self.take(Token::Sense(sense)).and(Some(sense))
    }

    fn variable(&mut self, name: Excerpt<'a>) -> usize {
        *self.columns.entry(name.text).or_insert_with(|| {
            let (lower, span) = (Some(Affine::ZERO), Some(name.span));
            let item =
                Item { name: name.text.to_owned(), role: Role::Variable, lower, upper: None, span };
            self.program.add_variable(item, Affine::ZERO)
        })
    }

    fn expression(&mut self) -> Read<Expression> {
        let sign = self.sign();
        let size = self.take(Token::Number);
        self.expression_from(sign, size)
    }

    /// An expression whose first sign and number, if it has them, are taken already.
    fn expression_from(
        &mut self,
        mut sign: Option<bool>,
        mut size: Option<Excerpt<'a>>,
    ) -> Read<Expression> {
        let mut sum = Expression::default();
        loop {
            let value = size.map_or(Ok(Exact::ONE), number)?;
            let value = if sign == Some(true) { -value } else { value };
            match self.take(Token::Name) {
                Some(name) => sum.terms.push((self.variable(name), value)),
                None if size.is_some() => sum.constant += &value,
                None if sign.is_some() => return Err(self.unexpected("a term follows each sign")),
                None => return Ok(sum),
            }
            self.coefficients += 1;
            if self.coefficients > COEFFICIENTS {
                return Err(too_large_program(self.last));
            }
            sign = self.sign();
            if sign.is_none() {
                return Ok(sum);
            }
            size = self.take(Token::Number);
        }
    }

    /// `expression <= 4`, `1 <= expression` or `1 <= expression <= 4`, with any senses. It gives
    /// the expression, and each limit with the sense in which the expression stands to it.
    fn relation(&mut self) -> Read<(Expression, Vec<(Sense, Limit<'a>)>)> {
        let (sign, size, mut limits) = (self.sign(), self.take(Token::Number), Vec::new());
        let expression = match size.and_then(|size| Some((self.sense()?, size))) {
            Some((sense, size)) => {
                limits.push((sense.reversed(), Limit { is_negative: sign == Some(true), size }));
                self.expression()?
            }
            None => self.expression_from(sign, size)?,
        };
        self.right_side(&mut limits)?;
        Ok((expression, limits))
    }

    fn right_side(&mut self, limits: &mut Vec<(Sense, Limit<'a>)>) -> Read {
        if let Some(sense) = self.sense() {
            let (is_negative, size) = (self.sign() == Some(true), self.take(Token::Number));
            let size = size.ok_or_else(|| self.unexpected("the right-hand side is one number"))?;
            limits.push((sense, Limit { is_negative, size }));
        }
        if matches!(limits[..], [(first, _), (second, _)] if first == second || [first, second].contains(&Sense::Equal))
        {
            return Err(fault(
                DiagnosticCode::LpSyntax,
                "these two limits are not a range",
                self.last,
                "write it like `1 <= x <= 4`",
            ));
        }
        Ok(())
    }

    fn constraint(&mut self) -> Read {
        let label = self.take(Token::Label);
        let start =
            label.map(|it| it.span).or(self.tokens.peek().map(|it| it.1.span)).unwrap_or(self.last);
        let (expression, limits) = self.relation()?;
        if limits.is_empty() {
            return Err(self.unexpected("a constraint ends in `<=`, `>=` or `=`, and a number"));
        }
        let label = label.map(|it| it.text.trim_end_matches([':', ' ', '\t']));
        if let Some(name) = label.filter(|name| !self.row_names.insert(name)) {
            return Err(fault(
                DiagnosticCode::ProgramRepeatedName,
                format!("two constraints are called `{name}`"),
                start,
                "rename one",
            ));
        }
        let name = label
            .map_or_else(|| format!("row {}", self.program.constraints.len() + 1), str::to_owned);
        let mut item = Item {
            name,
            role: Role::Constraint,
            lower: None,
            upper: None,
            span: Some(start.to(self.last)),
        };
        restrict(&mut item, &limits, &expression.constant)?;
        let anchor = if item.upper.is_some() { Side::Upper } else { Side::Lower };
        self.program
            .constraints
            .push(Constraint { anchor, ..Constraint::new(item, expression.terms) });
        Ok(())
    }

    fn bound(&mut self) -> Read {
        const FORMS: &str = "a bound is like `x <= 4`, `1 <= x <= 4`, `x = 2` or `x free`";
        let start = self.tokens.peek().map_or(self.last, |it| it.1.span);
        let (sign, size) = (self.sign(), self.take(Token::Number));
        let mut limits = Vec::new();
        if let Some(size) = size {
            let sense = self.sense().ok_or_else(|| self.unexpected(FORMS))?;
            limits.push((sense.reversed(), Limit { is_negative: sign == Some(true), size }));
        }
        let name = self.take(Token::Name).filter(|_| size.is_some() || sign.is_none());
        let variable =
            name.map(|name| self.variable(name)).ok_or_else(|| self.unexpected(FORMS))?;
        self.right_side(&mut limits)?;
        let is_free = |it: &(Token, Excerpt<'_>)| it.1.text.eq_ignore_ascii_case("free");
        if limits.is_empty() && self.tokens.next_if(is_free).is_none() {
            return Err(self.unexpected(FORMS));
        }
        let item = &mut self.program.variables[variable].item;
        item.span = Some(start.to(self.last));
        if limits.is_empty() {
            (item.lower, item.upper) = (None, None);
        }
        restrict(item, &limits, &Exact::ZERO)
    }
}

/// Gives an item its limits, less a constant that stands beside it.
fn restrict(item: &mut Item, limits: &[(Sense, Limit<'_>)], constant: &Exact) -> Read {
    for (sense, limit) in limits {
        let on = |side| limit.on(side).map(|value| value.map(|value| (value - constant).into()));
        if *sense != Sense::AtMost {
            item.lower = on(Side::Lower)?;
        }
        if *sense != Sense::AtLeast {
            item.upper = on(Side::Upper)?;
        }
    }
    Ok(())
}

fn not_linear(what: &str, span: Span) -> Diagnostic {
    let hint =
        "npl solves linear programs in continuous variables; remove this to solve the relaxation";
    fault(DiagnosticCode::LpNotLinear, format!("this program has {what}"), span, hint)
}
