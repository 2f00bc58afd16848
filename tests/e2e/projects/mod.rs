//! Projects, as a planner meets them.

mod reading;
mod solving;

/// A project whose activities have this header and these rows, with ` / ` for each line end.
fn project(header: &str, rows: &str) -> String {
    format!("project\nactivities\n{header}\n{}\n", rows.replace(" / ", "\n"))
}
