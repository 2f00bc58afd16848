//! Finds nodes that exist only because another node's name was mistyped.

use compact_str::CompactString;

use crate::base::{DiagnosticCode, Report, Span, fold, slip};

/// How a model uses one node's name.
pub(super) struct Mention {
    pub(super) first: Span,
    pub(super) count: usize,
    pub(super) on_branch: bool,
}

/// Pairs of names compared at most, so that a huge model is read in linear time.
const COMPARISONS: usize = 2_000_000;

/// Short names are labels (`A1`, `Bay`), where one letter more or less is meant.
const SHORTEST: usize = 4;

/// A node that is named once is a dead end. If it is also near another name, that is an error.
/// Only in a model that `is_whole` can a node be known to have no branch.
pub(super) fn check(names: &[String], mentions: &[Mention], is_whole: bool, report: &mut Report) {
    if mentions.iter().all(|mention| mention.count > 1) {
        return;
    }
    let folded: Vec<CompactString> = names.iter().map(|name| fold(name).into()).collect();
    let serials: Vec<CompactString> = names.iter().map(|name| serial(name)).collect();
    let mut by_serial: Vec<usize> = (0..names.len()).collect();
    by_serial.sort_by_key(|&node| &serials[node]);
    let mut comparisons = 0;
    for (node, mention) in mentions.iter().enumerate().filter(|(_, mention)| mention.count == 1) {
        let first = by_serial.partition_point(|&other| serials[other] < serials[node]);
        // Of two names that each stand once, the later is the slip.
        let others = by_serial[first..]
            .iter()
            .take_while(|&&other| serials[other] == serials[node])
            .filter(|&&other| other < node || mentions[other].count > 1);
        let near = others.take(COMPARISONS.saturating_sub(comparisons)).filter_map(|&other| {
            comparisons += 1;
            let long_enough =
                folded[node].chars().count().max(folded[other].chars().count()) >= SHORTEST;
            Some((slip(&folded[node], &folded[other]).filter(|_| long_enough)?, other))
        });
        if let Some((_, meant)) = near.min() {
            let otherwise = " If it is another place, list it in `sources` with supply 0";
            report.push(
                DiagnosticCode::NetworkLikelyTypo
                    .error(format!("`{}` appears only once", names[node]))
                    .label(mention.first, "only here")
                    .label(mentions[meant].first, "much like this")
                    .did_you_mean(&names[meant], otherwise),
            );
        } else if is_whole && !mention.on_branch {
            let warning = DiagnosticCode::NetworkUnconnected
                .warning(format!("no branch touches `{}`", names[node]));
            report.push(
                warning
                    .label(mention.first, "only here")
                    .hint("add a branch, or check the spelling"),
            );
        }
    }
}

/// What tells the members of a series apart: the `2` of `Plant 2`, the `B` of `Pump B` or `PumpB`.
fn serial(name: &str) -> CompactString {
    let digits = name.chars().filter(|c| c.is_numeric());
    let last_word = name
        .rsplit([' ', '_', '-'])
        .next()
        .filter(|word| word.len() < name.len() && word.chars().count() <= 2);
    let capital = name
        .chars()
        .next_back()
        .filter(|last| last.is_uppercase() && name.chars().any(char::is_lowercase));
    let letters = last_word.map(str::to_owned).or(capital.map(String::from)).unwrap_or_default();
    digits.chain(letters.to_lowercase().chars().filter(|c| !c.is_numeric())).collect()
}
