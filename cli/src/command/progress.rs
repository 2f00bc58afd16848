//! The time limit, and a bar on standard error while long work runs at a terminal.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use npl_dsl::Query;

/// Work shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const TICKS: u64 = 1000;

#[derive(Clone)]
pub(crate) struct Progress {
    started: Instant,
    deadline: Option<Instant>,
    may_show: bool,
    bar: Arc<OnceLock<ProgressBar>>,
}

impl Progress {
    pub(crate) fn new(deadline: Option<Instant>, may_show: bool) -> Self {
        Self { started: Instant::now(), deadline, may_show, bar: Arc::default() }
    }

    pub(crate) fn follow(&self, query: Query) -> Query {
        let Self { started, deadline, may_show, bar: shown } = self.clone();
        query.observe(move |done| {
            let now = Instant::now();
            if may_show && now - started > PATIENCE {
                let bar = shown.get_or_init(bar);
                match done {
                    Some(done) => bar.set_position((done * TICKS as f64) as u64),
                    None => bar.tick(),
                }
            }
            match deadline {
                Some(deadline) if now >= deadline => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            }
        })
    }

    /// Clears the bar, and says how long the work took.
    pub(crate) fn end(&self) -> Duration {
        self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
        self.started.elapsed()
    }
}

fn bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} solving {bar:30} {elapsed}");
    ProgressBar::new(TICKS)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
