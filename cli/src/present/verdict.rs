//! Whether a result was proven right.

use std::io::{self, Write};

use npl_dsl::{Diagnostic, Proof};

use super::output::{Datum, Json, safe};

type Verdict = Result<Proof, Diagnostic>;

/// How closely a proof holds, to follow a word like "Verified".
pub(crate) fn precision(proof: &Proof) -> String {
    match &proof.tolerance {
        None => "in exact arithmetic".to_owned(),
        Some(tolerance) => format!("to a relative tolerance of {:e}", tolerance.to_f64()),
    }
}

/// `set` has the `let`s that were overridden.
pub(crate) fn text(
    out: &mut dyn Write,
    verdict: &Verdict,
    set: &[(String, String)],
) -> io::Result<()> {
    let Ok(proof) = verdict else {
        return writeln!(out, "Refuted.");
    };
    let set: String =
        set.iter().map(|(name, formula)| format!(", with {name} = {formula}")).collect();
    writeln!(out, "Verified {}{}.", precision(proof), safe(&set))?;
    proof.findings.iter().try_for_each(|finding| writeln!(out, "  {}", safe(finding)))
}

pub(crate) fn json(out: &mut dyn Write, verdict: &Verdict) -> io::Result<()> {
    let mut json = Json::open(out)?;
    fields(&mut json, verdict)?;
    json.close()
}

pub(super) fn fields(json: &mut Json<'_>, verdict: &Verdict) -> io::Result<()> {
    json.field("verified", verdict.is_ok())?;
    match verdict {
        Ok(proof) => {
            json.field("tolerance", proof.tolerance.clone().unwrap_or_default())?;
            json.field("findings", proof.findings.iter().map(String::as_str).collect::<Datum<'_>>())
        }
        Err(refutation) => json.field("reason", refutation.message.as_str()),
    }
}
