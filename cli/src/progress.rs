//! The time limit, and a bar on standard error while long work runs at a terminal.

use std::cell::OnceCell;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Work shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const TICKS: u64 = 1000;

pub(crate) struct Progress {
    started: Instant,
    deadline: Option<Instant>,
    bar: OnceCell<Option<ProgressBar>>,
}

impl Progress {
    pub(crate) fn new(deadline: Option<Instant>) -> Self {
        Self { started: Instant::now(), deadline, bar: OnceCell::new() }
    }

    /// For a result that is streamed to the terminal, where a bar would break into it.
    pub(crate) fn hide(&self) {
        self.bar.get_or_init(|| None);
    }

    /// Whether to go on. `done` is the share of the work done, if known.
    pub(crate) fn proceed(&self, done: Option<f64>) -> bool {
        let now = Instant::now();
        if now - self.started > PATIENCE
            && let Some(bar) = self.bar.get_or_init(|| io::stderr().is_terminal().then(bar))
        {
            match done {
                Some(done) => bar.set_position((done * TICKS as f64) as u64),
                None => bar.tick(),
            }
        }
        self.deadline.is_none_or(|deadline| now < deadline)
    }

    /// Clears the bar, and says how long the work took.
    pub(crate) fn end(self) -> Duration {
        self.started.elapsed()
    }
}

fn bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} solving {bar:30} {elapsed}");
    ProgressBar::new(TICKS)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
