//! Refuses a model that would not fit in memory: an activity, a source or a rule takes far more than its row.

use crate::base::Diagnostic;
use crate::base::limits::{
    ACTIVITIES, CELL_BYTES, LINKS, PROGRAM_ITEMS, SOURCES, too_large_program, too_large_project,
    too_many_places,
};
use crate::language::schema::Kind;
use crate::language::syntax::Document;

pub(super) fn check(document: &Document) -> Result<(), Diagnostic> {
    match document.kind {
        Kind::Project => project(document),
        Kind::Program => {
            let mut rows = document.tables.iter().flat_map(|table| &table.rows);
            rows.nth(PROGRAM_ITEMS).map_or(Ok(()), |row| Err(too_large_program(row.span)))
        }
        Kind::Transport => {
            // One row is the demand.
            let excess = document.tables.iter().find_map(|table| table.rows.get(SOURCES + 1));
            excess.map_or(Ok(()), |row| Err(too_many_places(row.span)))
        }
        Kind::Network => Ok(()),
    }
}

fn project(document: &Document) -> Result<(), Diagnostic> {
    for table in &document.tables {
        let (after, mut links) = (table.column("after"), 0);
        for (index, row) in table.rows.iter().enumerate() {
            let list = after.map_or("", |after| row.text(after));
            let pieces = list.split([',', ';']).count();
            links += if pieces > 1 { pieces } else { list.split_whitespace().count() };
            if index >= ACTIVITIES || links > LINKS || list.len() > CELL_BYTES {
                return Err(too_large_project(row.span));
            }
        }
    }
    Ok(())
}
