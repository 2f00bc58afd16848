//! The names of things that are repeated for each period.

/// `make[March]`.
pub(crate) fn in_period(name: &str, period: Option<&str>) -> String {
    period.map_or_else(|| name.to_owned(), |period| format!("{name}[{period}]"))
}

/// The periods of a program.
#[derive(Debug)]
pub(crate) struct ItemPeriods {
    pub(crate) labels: Vec<String>,
    /// For each variable and then each constraint: its period, unless it stands once.
    pub(crate) of_items: Vec<Option<u32>>,
}

impl ItemPeriods {
    /// An item's name as it was written, and its period.
    pub(crate) fn split<'a>(&'a self, item: usize, name: &'a str) -> (&'a str, Option<&'a str>) {
        let period =
            self.of_items.get(item).copied().flatten().map(|it| &*self.labels[it as usize]);
        (&name[..name.len() - period.map_or(0, |period| period.len() + "[]".len())], period)
    }
}
