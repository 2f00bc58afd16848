//! Parameters that are given a value before the model is worked out, so that they may stand anywhere.

use std::sync::Arc;

use super::spoken;
use crate::base::{DiagnosticCode, Exact, Report, fold};
use crate::language::syntax::{Cell, Document, Statement};
use crate::model::Model;

impl Model {
    /// As [`Self::evaluate`]. If the model is wrong as it stands, each parameter that has a value in `at`
    /// is made a `let`, and it is tried again.
    pub(crate) fn evaluate_holding(
        document: Arc<Document>,
        vary: Option<&str>,
        at: &[(String, Exact)],
        report: &mut Report,
    ) -> Option<Self> {
        let value_of = |statement: &Statement| match statement {
            Statement::Parameter { name, .. } => {
                let (_, value) = at.iter().find(|(given, _)| fold(given) == fold(&name.text))?;
                Some((name.clone(), value))
            }
            _ => None,
        };
        if document.statements.iter().all(|(_, statement)| value_of(statement).is_none()) {
            return Self::evaluate(document, vary, report);
        }
        let mut trial = Report::default();
        if let Some(model) = Self::evaluate(document.clone(), vary, &mut trial) {
            trial.into_sorted().into_iter().for_each(|warning| report.push(warning));
            return (!report.has_errors()).then_some(model);
        }
        let (mut document, mut notes) = (Arc::unwrap_or_clone(document), Vec::new());
        for (_, statement) in &mut document.statements {
            let Some((name, value)) = value_of(statement) else { continue };
            let note = DiagnosticCode::ProgramHeld.note(format!(
                "`{}` is held at {}",
                name.text,
                spoken(value)
            ));
            notes.push(note.label(name.span, "taken as a fixed number").hint(
                "the model is not linear in its parameters, so this one has no gradient and no region",
            ));
            document.held.push((name.text.to_string(), value.clone()));
            let formula = Cell { text: value.to_formula().into(), span: name.span };
            *statement = Statement::Let { name, formula };
        }
        let model = Self::evaluate(document.into(), vary, report)?;
        notes.into_iter().for_each(|note| report.push(note));
        Some(model)
    }
}

impl super::Program {
    /// Whether a parameter of this name was held at this value.
    pub(crate) fn holds(&self, name: &str, value: &Exact) -> bool {
        self.held.iter().any(|held| fold(&held.0) == fold(name) && held.1 == *value)
    }
}
