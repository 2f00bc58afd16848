//! Topological sort by depth-first search: puts activities after all that they wait for, and
//! reports the cycles that prevent it.

use super::{Link, Moment, Project};
use crate::base::{Diagnostic, DiagnosticCode, Report};

/// Links labelled in one cycle; a longer one is cut short.
const SHOWN: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    /// On the path, at this depth.
    Open(usize),
    Done,
}

/// The activities in an order that every link follows, unless a cycle is reported.
pub(super) fn sort(project: &Project, report: &mut Report) -> Vec<u32> {
    let activities = project.activities.len();
    let vertex = |moment| match moment {
        Moment::Start(activity) | Moment::Finish(activity) => activity as usize,
        Moment::Event(event) => activities + event as usize,
    };
    let mut into = vec![Vec::new(); activities + project.events.len()];
    for link in &project.links {
        into[vertex(link.to)].push(link);
    }
    let mut visits = vec![Visit::Unseen; into.len()];
    let mut order = Vec::with_capacity(activities);
    // Each vertex on the path, and how many of its links have been followed backwards.
    let mut path: Vec<(usize, usize)> = Vec::new();
    // No link of the path above this depth is in a reported cycle, so that one slip is one error.
    let mut clean_from = 0;
    for root in 0..activities {
        if visits[root] == Visit::Unseen {
            visits[root] = Visit::Open(0);
            path.push((root, 0));
        }
        while let Some((at, followed)) = path.last_mut() {
            let Some(link) = into[*at].get(*followed) else {
                visits[*at] = Visit::Done;
                order.extend((*at < activities).then_some(*at as u32));
                path.pop();
                clean_from = clean_from.min(path.len());
                continue;
            };
            *followed += 1;
            let next = vertex(link.from);
            match visits[next] {
                Visit::Unseen => {
                    visits[next] = Visit::Open(path.len());
                    path.push((next, 0));
                }
                Visit::Open(depth) if depth >= clean_from => {
                    let links = path[depth..].iter().rev();
                    let links = links.map(|&(at, followed)| into[at][followed - 1]);
                    report.push(cycle(project, links));
                    clean_from = path.len();
                }
                Visit::Open(_) | Visit::Done => {}
            }
        }
    }
    order
}

/// The error for links that each lead to the next one's activity, and the last to the first's.
fn cycle<'a>(project: &Project, links: impl Iterator<Item = &'a Link>) -> Diagnostic {
    let links: Vec<&Link> = links.collect();
    let mut waits = Vec::new();
    for (position, link) in links.iter().enumerate() {
        // An arrow waits at its tail, for the arrow that ends there.
        let before = match link.from {
            Moment::Event(_) => links[(position + links.len() - 1) % links.len()].from,
            moment => moment,
        };
        if link.to.activity().is_some() {
            waits.push((link.span, project.name_of(before), project.name_of(link.to)));
        }
    }
    // A cycle of arrows alone is told by its events.
    let events = links.iter().filter(|link| link.from.activity().is_none());
    let mut chain: Vec<&str> = events.map(|link| project.name_of(link.from)).collect();
    let what = if chain.len() == waits.len() {
        "the event "
    } else {
        chain = waits.iter().map(|wait| wait.1).collect();
        ""
    };
    if chain.len() > SHOWN {
        chain.splice(SHOWN.., ["…"]);
    }
    chain.push(chain[0]);
    let error = DiagnosticCode::ProjectCycle.error(format!(
        "{what}`{}` waits for itself: {}",
        chain[0],
        chain.join(" → ")
    ));
    let labelled = waits.iter().take(SHOWN).fold(error, |error, (span, before, after)| {
        error.label(*span, format!("`{after}` waits for `{before}`"))
    });
    labelled.hint("remove one of these links")
}
