//! A Gantt chart in characters, one bar to a row.

use npl_dsl::Exact;
use npl_dsl::project::ScheduledActivity;

/// The most characters that the project's duration takes.
const WIDTH: usize = 40;

pub(super) const LEGEND: &str = "█ critical   ▒ not critical   · float   ◆ milestone";

pub(super) struct Gantt<'a> {
    end: &'a Exact,
    width: usize,
}

impl<'a> Gantt<'a> {
    pub(super) fn new(end: &'a Exact) -> Self {
        // Where it fits, a unit of time is a whole number of characters, so equal bars look equal.
        let units = end.to_i128().and_then(|units| usize::try_from(units).ok());
        let units = units.filter(|units| (1..=WIDTH).contains(units));
        let width = units.map_or(WIDTH, |units| WIDTH / units * units);
        Self { end, width }
    }

    /// The number of characters before a time.
    fn column(&self, time: &Exact) -> usize {
        let share = time.checked_div(self.end).map_or(0.0, |share| share.to_f64());
        (share.clamp(0.0, 1.0) * self.width as f64).round() as usize
    }

    /// The header: round times where they begin, and the end against the right edge.
    pub(super) fn axis(&self) -> String {
        let last = self.end.abridged(6);
        let room = self.width.saturating_sub(last.chars().count());
        let steps =
            (0..18).flat_map(|power| [1, 2, 5].map(|digit| Exact::from(digit * 10_i64.pow(power))));
        let mut text = "0".to_owned();
        if let Some(step) =
            steps.into_iter().find(|step| self.column(step) >= last.len().max(3) + 2)
        {
            let ticks = (1..WIDTH).map(|count| &step * Exact::from(count));
            for (column, label) in ticks.map(|tick| (self.column(&tick), tick.to_string())) {
                if text.len() < column && column + label.len() < room {
                    text = format!("{text:column$}{label}");
                }
            }
        }
        if self.end.is_zero() { text } else { format!("{text:room$}{last}") }
    }

    /// However short an activity is, it gets a character.
    pub(super) fn bar(&self, activity: &ScheduledActivity<'_>) -> String {
        let start = self.column(&activity.start).min(self.width - 1);
        let finish = self.column(&activity.finish).max(start + 1);
        let latest = self.column(&(&activity.finish + &activity.float)).max(finish);
        let mark = match (activity.duration.is_zero(), activity.critical) {
            (true, _) => "◆",
            (_, true) => "█",
            _ => "▒",
        };
        " ".repeat(start) + &mark.repeat(finish - start) + &"·".repeat(latest - finish)
    }
}
