//! A plan over periods, as one series of numbers for each thing in it.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::io::{self, Write};

use npl_dsl::network::NetworkPlan;
use npl_dsl::program::ProgramPlan;
use npl_dsl::{Exact, Model};

use super::output::{Datum, Listing, ROWS_SHOWN, table};

/// More columns than this are put in a further table.
const COLUMNS: usize = 8;
/// More series than this are not read on a screen.
const SERIES_SHOWN: usize = 3 * COLUMNS;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    /// What sources give and sinks take, or a program's variables.
    Amount,
    /// Along branches.
    Flow,
    Stock,
    Price,
}

pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) measure: Measure,
    /// One for each period; `None` where a branch would arrive too late.
    pub(crate) values: Vec<Option<Exact>>,
}

pub(crate) struct Timeline<'a> {
    pub(crate) periods: &'a [String],
    pub(crate) series: Vec<Series>,
    positions: HashMap<&'a str, usize>,
    /// The series of each thing, by its name and what tells it from others of that name.
    known: HashMap<(String, usize), usize>,
}

impl<'a> Timeline<'a> {
    /// `None` for a model without periods.
    fn new(model: &'a Model) -> Option<Self> {
        let periods = Some(model.periods()).filter(|periods| !periods.is_empty())?;
        let positions = periods.iter().map(String::as_str).zip(0..).collect();
        Some(Self { periods, series: Vec::new(), positions, known: HashMap::new() })
    }

    pub(crate) fn of_network(model: &'a Model, plan: &NetworkPlan<'_>) -> Option<Self> {
        let mut line = Self::new(model)?;
        plan.sources().for_each(|it| {
            line.add(format!("{} gives", it.node), 0, Measure::Amount, it.period, it.flow)
        });
        plan.sinks().for_each(|it| {
            line.add(format!("{} takes", it.node), 0, Measure::Amount, it.period, it.flow)
        });
        plan.stocks().for_each(|it| {
            line.add(format!("{} keeps", it.node), 0, Measure::Stock, Some(it.period), it.stock)
        });
        for it in plan.branches() {
            let name = it.name.map_or_else(|| format!("{} → {}", it.from, it.to), str::to_owned);
            line.add(name, it.series, Measure::Flow, it.period, it.flow);
        }
        plan.nodes().for_each(|it| {
            line.add(format!("price at {}", it.name), 0, Measure::Price, it.period, it.price)
        });
        Some(line)
    }

    pub(crate) fn of_program(model: &'a Model, plan: &ProgramPlan) -> Option<Self> {
        let mut line = Self::new(model)?;
        for it in &plan.variables {
            line.add(it.name.clone(), 0, Measure::Amount, it.period.as_deref(), it.value.clone());
        }
        let mut alike = HashMap::new();
        for it in &plan.constraints {
            let rank =
                *alike.entry((&it.name, &it.period)).and_modify(|rank| *rank += 1).or_insert(0);
            line.add(
                format!("price of {}", it.name),
                rank,
                Measure::Price,
                it.period.as_deref(),
                it.price.clone(),
            );
        }
        Some(line)
    }

    /// Several rows of one source, or of one sink, are added up.
    fn add(
        &mut self,
        name: String,
        rank: usize,
        measure: Measure,
        period: Option<&str>,
        value: Exact,
    ) {
        let Some(&period) = period.and_then(|period| self.positions.get(period)) else { return };
        let index = *self.known.entry((name, rank)).or_insert_with_key(|(name, _)| {
            self.series.push(Series {
                name: name.clone(),
                measure,
                values: vec![None; self.periods.len()],
            });
            self.series.len() - 1
        });
        *self.series[index].values[period].get_or_insert_default() += &value;
    }

    /// A row for each period.
    pub(crate) fn listing<'s>(
        periods: &'s [String],
        series: Vec<impl Borrow<Series> + 's>,
    ) -> Listing<'s> {
        let columns: Vec<_> = series.iter().map(|it| it.borrow().name.clone()).collect();
        let rows = periods.iter().enumerate().map(move |(index, period)| {
            let values = series.iter().map(|it| it.borrow().values[index].as_ref().into());
            [Datum::from(period.as_str())].into_iter().chain(values).collect::<Vec<_>>()
        });
        Listing::new(["period".to_owned()].into_iter().chain(columns), rows)
    }

    pub(crate) fn into_listing(self) -> Listing<'a> {
        Self::listing(self.periods, self.series)
    }

    /// The amounts, and then the prices.
    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (prices, amounts): (Vec<_>, Vec<_>) =
            self.series.iter().partition(|it| it.measure == Measure::Price);
        let is_narrow = self.series.len() <= COLUMNS;
        let groups =
            if is_narrow { vec![self.series.iter().collect()] } else { vec![amounts, prices] };
        let tables = groups
            .iter()
            .flat_map(|group: &Vec<_>| group[..group.len().min(SERIES_SHOWN)].chunks(COLUMNS));
        for (index, series) in tables.enumerate() {
            out.write_all(if index > 0 { b"\n" } else { b"" })?;
            table(out, Self::listing(self.periods, series.to_vec()), ROWS_SHOWN)?;
        }
        match groups.iter().map(|group| group.len().saturating_sub(SERIES_SHOWN)).sum() {
            0usize => Ok(()),
            more => writeln!(
                out,
                "  {more} more columns are left out; --format json or xlsx gives them all"
            ),
        }
    }
}
