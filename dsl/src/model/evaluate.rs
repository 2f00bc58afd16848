//! Works a model out from its document: as written, following one `let`, or with another value for one.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Body, Model, network, program, project, transport};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, closest, first_error, fold, listed};
use crate::language::schema::Kind;
use crate::language::sheet::Sheet;
use crate::language::syntax::{Document, Statement};

impl Model {
    /// `None` if the report has errors.
    pub(crate) fn evaluate(
        document: Arc<Document>,
        vary: Option<&str>,
        report: &mut Report,
    ) -> Option<Self> {
        let mut sheet = Sheet::new(&document, vary, report);
        let body = match document.kind {
            Kind::Network => Some(Body::Network(network::read(&mut sheet))),
            Kind::Transport => transport::read(&mut sheet).map(Body::Transport),
            Kind::Project => project::read(&mut sheet).map(Body::Project),
            Kind::Program => program::read(&mut sheet).map(Body::Program),
        };
        let varied = sheet.finish();
        let mut model = Self::of(document.title.clone(), body.filter(|_| !report.has_errors())?);
        if let (Body::Program(program), Some(varied)) = (&mut model.body, &varied) {
            model.varied_program = Some(program.clone());
            let parameter = varied.parameter as usize;
            program.numbers_mut().for_each(|number| number.fix(parameter, &Exact::ZERO));
        }
        let may_change = document.lets().next().is_some() || !model.periods().is_empty();
        Some(Self { varied, document: may_change.then_some(document), ..model })
    }

    /// The same model with another value for a `let`, without reading its files again.
    ///
    /// # Errors
    /// If it has no such `let`, or is wrong at that value.
    pub fn with_let(&self, name: &str, value: &Exact) -> Result<Self, Diagnostic> {
        let mut document = Document::clone(self.document_with(name)?);
        for (_, formula) in document.lets_mut().filter(|(own, _)| fold(&own.text) == fold(name)) {
            formula.text = value.to_formula().into();
        }
        evaluated(document.into(), None)
    }

    /// The program with this `let` as its objective, if it has one of that name.
    pub(crate) fn with_objective(&self, name: &str) -> Option<Result<Self, Diagnostic>> {
        let mut document = Document::clone(self.document_with(name).ok()?);
        for (_, statement) in &mut document.statements {
            if let Statement::Objective { formula, .. } = statement {
                formula.text = program::in_formula(name).into();
            }
        }
        Some(evaluated(document.into(), None))
    }

    /// The model, knowing how its numbers move with `name`, if that is meant as a `let`.
    pub(crate) fn following(&self, name: &str) -> Result<Cow<'_, Self>, Diagnostic> {
        let is_known = self.varied.as_ref().is_some_and(|varied| fold(&varied.name) == fold(name));
        if is_known || !program::names_a_let(name) {
            return Ok(Cow::Borrowed(self));
        }
        evaluated(self.document_with(name)?.clone(), Some(name)).map(Cow::Owned)
    }

    /// The document, if `name` is a `let` of it that can still change.
    fn document_with(&self, name: &str) -> Result<&Arc<Document>, Diagnostic> {
        let lets = || self.document.iter().flat_map(|document| document.lets());
        let (Some(document), Some(own)) =
            (&self.document, lets().find(|own| fold(&own.text) == fold(name)))
        else {
            return Err(unknown_let(name, &lets().map(|own| &*own.text).collect::<Vec<_>>()));
        };
        if document.calendar.contains(&&*fold(name)) {
            let error = DiagnosticCode::TimeCalendar
                .error(format!("`{name}` must be a fixed number above zero"));
            return Err(error
                .label(own.span, "times were converted by this")
                .hint("do not vary it"));
        }
        Ok(document)
    }
}

fn evaluated(document: Arc<Document>, vary: Option<&str>) -> Result<Model, Diagnostic> {
    let mut report = Report::default();
    Model::evaluate(document, vary, &mut report).ok_or_else(|| first_error(report.into_sorted()))
}

pub(crate) fn unknown_let(name: &str, known: &[&str]) -> Diagnostic {
    let otherwise = if known.is_empty() {
        "it names no values".to_owned()
    } else {
        format!("it has {}", listed(known))
    };
    DiagnosticCode::UsageUnknownLet
        .error(format!("the model has no `let {name}`"))
        .suggest(closest(name, known.iter().copied()), otherwise)
}
