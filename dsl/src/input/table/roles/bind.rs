//! Gives a column of ours what a binding says: a column of the file, a formula, or nothing.

use super::Roles;
use crate::base::{Diagnostic, Exact, closest, column_key, is_nothing, listed};
use crate::input::table::header::is_called;
use crate::input::table::request::Binding;
use crate::language::schema::Holds;
use crate::language::syntax::{Cell, Heading};

impl Roles<'_> {
    pub(super) fn bind(&mut self, binding: &Binding) -> Result<(), Diagnostic> {
        let (schema, request, wanted) = (self.header.schema, self.request, binding.header());
        let known = schema.known(&binding.ours);
        let is_step = request.bindings.iter().any(|other| {
            other.span != binding.span && column_key(&other.theirs.text).contains(&binding.ours)
        });
        if known.is_none() && !is_step {
            let ours = || schema.columns.iter().map(|known| known.name);
            let error =
                request.error(format!("`{}` is not a column of `{}`", binding.ours, schema.name));
            let otherwise = format!("our name comes first, and is one of {}", listed(ours()));
            return Err(error
                .label(binding.span, "unknown")
                .suggest(closest(&binding.ours, ours()), otherwise));
        } else if self.has(&binding.ours) {
            return Err(request
                .error(format!("`{}` is bound twice", binding.ours))
                .label(binding.span, "again here")
                .hint("remove one"));
        }
        let columns = || 0..self.names.len();
        let is_text =
            known.is_some_and(|known| known.holds == Holds::Text && known.name != "two way");
        // A loose match overlooks `-`, so arithmetic comes before it.
        let may_be_loose = is_text || !self.subtracts(binding);
        let fitting =
            || columns().filter(|&column| may_be_loose || binding.spells(self.text(column)));
        let mut called: Vec<usize> = fitting()
            .filter(|&column| column_key(self.text(column)) == column_key(wanted))
            .collect();
        if called.is_empty() {
            called.extend(fitting().filter(|&column| is_called(self.text(column), wanted)));
        }
        if called.is_empty() && !may_be_loose {
            called.extend(fitting());
        }
        let is_formula = wanted.contains(['+', '-', '−', '–', '*', '/', '^', '(', '%'])
            || wanted.starts_with(|c: char| c.is_ascii_digit())
            || wanted == "inf";
        let may_be_let = request.in_model.is_some() && !wanted.contains(' ');
        let formula = match (&called[..], known) {
            (&[first, second, ..], _) => {
                return Err(self
                    .rivals(&binding.ours, [first, second])
                    .hint("rename one of them, or leave it out of the range"));
            }
            (&[column], Some(known)) if self.names[column].is_none() => {
                self.names[column] = Some(known.name);
                return Ok(());
            }
            (&[column], _) => Cell::new(
                format!("[{}]", self.text(column).replace(']', "]]")),
                binding.theirs.span,
            ),
            _ if is_nothing(wanted) => return Ok(()),
            _ if !is_text && (is_formula || may_be_let) => binding.theirs.clone(),
            _ => {
                let error = request
                    .error(format!("the file has no column `{wanted}`"))
                    .label(binding.theirs.span, "not in its header");
                return Err(error.suggest(
                    closest(wanted, self.header.texts()),
                    format!("it has {}", listed(self.header.texts())),
                ));
            }
        };
        self.formulas.push(Heading {
            name: Cell::new(&*binding.ours, binding.span),
            formula: Some(formula),
        });
        Ok(())
    }

    /// Whether a `-` in a binding is a minus sign, unless a header is spelt just so.
    fn subtracts(&self, binding: &Binding) -> bool {
        let is_operand = |part: &str| self.header.texts().any(|text| is_called(text, part));
        let mut parts = binding.theirs.text.split('-');
        match self.request.in_model {
            _ if !binding.header().contains('-') => false,
            _ if binding.has_minus() => true,
            // The other parts may be `let`s.
            Some(_) => parts.any(is_operand),
            None => parts.all(|part| is_operand(part) || part.parse::<Exact>().is_ok()),
        }
    }
}
