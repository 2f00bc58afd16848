//! `npl export`: the model in another form.

use npl_dsl::export::{self, Exporter, to_text};

use super::job::{conclude, with_model};
use crate::arguments::{Export, Form, Solving};
use crate::exit::{Exit, usage};
use crate::present::diagnostics;
use crate::present::output::write_to;

pub(crate) fn run(arguments: &Export) -> Exit {
    let is_code = matches!(arguments.to, Form::Rust | Form::C);
    if !is_code && (arguments.table || arguments.number.is_some()) {
        let refusal = usage(
            "`--number` and `--table` are for source code",
            "leave them out, or use `--to rust` or `--to c`",
        );
        return conclude(Err(refusal), &Default::default());
    }
    with_model(&arguments.input, &Solving::default(), arguments.path.as_deref(), |job| {
        let text = |form| to_text(job.model, form).map(|written| (written.text, written.notes));
        let (text, notes) = match arguments.to {
            Form::Npl => text(export::Form::Npl),
            Form::Dimacs => text(export::Form::Dimacs),
            Form::Mps => text(export::Form::Mps),
            Form::Lp => text(export::Form::Lp),
            Form::Rust | Form::C => {
                exporter(arguments).export(job.model).map(|code| (code.text, code.notes))
            }
        }?;
        diagnostics::show(&notes, job.sources);
        write_to(arguments.path.as_deref(), |out| {
            Ok(out.write_all(text.as_bytes()).map(|()| Exit::Solved)?)
        })
    })
}

fn exporter(arguments: &Export) -> Exporter {
    let file = &arguments.input.file;
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let mut exporter = match arguments.to {
        Form::C => Exporter::c(&stem),
        _ => Exporter::rust(),
    };
    if let Some(number) = arguments.number {
        exporter = exporter.number(number);
    }
    for (name, [from, to]) in arguments.vary.iter().cloned() {
        exporter = exporter.vary(&name, from, to);
    }
    if arguments.table { exporter.table() } else { exporter }
}
