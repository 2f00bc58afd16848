//! The frame of the report page, and its tables.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use npl_dsl::Outcome;

use super::canvas::STYLE;
use crate::present::diagnostics::worded;
use crate::present::output::{Datum, Listing, number, safe};

/// The page fetches nothing, whatever a name in it says.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub(super) const SLIDER_SCRIPT: PreEscaped<&str> = PreEscaped(include_str!("page.js"));

/// `facts` say what the model is, and the outcome's reason and notes stand above the content.
pub(super) fn page(title: &str, facts: &str, outcome: &Outcome, content: &Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (safe(title)) }
                style { (PreEscaped(include_str!("page.css"))) (STYLE) }
            }
            body {
                main {
                    h1 { (safe(title)) }
                    p.key { (safe(facts)) }
                    @for finding in outcome.reason.iter().chain(&outcome.notes) { p.finding { (safe(&worded(finding).message)) } }
                    (content)
                }
            }
        }
    };
    page.into_string()
}

/// The first `most` rows, then how many are left out. A column that is empty throughout is dropped.
pub(super) fn table(listing: Listing<'_>, most: usize) -> Markup {
    let part = listing.first(most);
    html! {
        @if !part.rows.is_empty() {
            table {
                thead { tr { @for (name, numeric) in &part.columns { th.number[*numeric] scope="col" { (safe(name)) } } } }
                @for row in &part.rows {
                    tr { @for datum in row { td.number[matches!(datum, Datum::Number(_))] { (safe(&datum.flattened(number))) } } }
                }
            }
        }
        @if part.more > 0 { p.key { "… and " (part.more) " more; --format csv gives them all." } }
    }
}
