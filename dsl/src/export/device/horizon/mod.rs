//! A model with periods as a rolling horizon, in exact numbers: its inputs, and how its items repeat.

mod gains;
mod inputs;
mod series;

pub(super) use series::Series;

use self::inputs::Parametric;
use crate::base::{Diagnostic, DiagnosticCode, Exact, fold};
use crate::model::inputs::{Input, Inputs};
use crate::model::network::Network;
use crate::model::program::Program;
use crate::model::{Body, Model};

/// A period takes some hundreds of bytes of RAM at the least, and the trial of a longer program takes minutes.
const MOST_PERIODS: usize = 1000;

pub(super) struct Horizon {
    /// Its first parameters are the values of the inputs. For a pure network, its variables are the edges.
    pub(super) program: Program,
    /// What a device solves, unless that is the program.
    pub(super) network: Option<Network>,
    /// The value of each of those parameters as it was written.
    pub(super) written: Vec<Exact>,
    pub(super) layout: Layout,
    pub(super) notes: Vec<Diagnostic>,
}

/// All that does not depend on the number format.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) count: usize,
    /// The names of the inputs with a value for each period, and then of those with one in all.
    pub(super) columns: Vec<String>,
    pub(super) scalars: Vec<String>,
    pub(super) series: Vec<Series>,
    /// The end and the stride of each run of `npl_core::horizon::Periods`.
    pub(super) runs: Vec<[usize; 2]>,
    /// Each input that is carried, with its item.
    pub(super) carried: Vec<[usize; 2]>,
    /// Whether the periods differ in their inputs alone, so that the horizon can move on.
    pub(super) can_advance: bool,
    /// Whether its program is a network with gains.
    pub(super) has_gains: bool,
}

impl Horizon {
    /// `None` if the model has no periods.
    pub(super) fn of(model: &Model) -> Result<Option<Self>, Diagnostic> {
        let Some(inputs) = Inputs::of(model) else { return Ok(None) };
        let count = model.periods().len();
        if count > MOST_PERIODS {
            let message = format!(
                "a device's horizon has at most {MOST_PERIODS} periods, and this model has {count}"
            );
            let hint = "keep the rows of `periods` that one plan looks ahead; the firmware sets the later ones as it moves on";
            return Err(DiagnosticCode::LimitPeriods.error(message).hint(hint));
        }
        let Parametric { model, mut program, inputs: kept, can_advance, mut notes } =
            Parametric::of(&inputs)?;
        let (mut series, mut network) = (series::of(&model), None);
        let has_gains = model.body.network().is_some_and(|it| !it.gains.is_empty());
        if let Body::Network(own) = model.body {
            notes.extend(delay_warning(&own).filter(|_| can_advance));
            match has_gains {
                false => network = Some(own),
                true => program = gains::compact(&own, program, &mut series)?,
            }
        }
        let total = network
            .as_ref()
            .map_or(program.size(), |it| series::edge_count(it) + it.graph.nodes as usize);
        let runs = series::runs(&series, total);
        series.retain(|it| !it.word.is_empty());

        let written: Vec<Exact> = kept.iter().flat_map(|input| input.values.clone()).collect();
        let (columns, initials) = kept.split_at(kept.partition_point(|it| it.owner.is_none()));
        let carried = (columns.len() * count..).zip(initials).filter_map(|(index, input)| {
            let owner = fold(input.owner.as_ref()?);
            let is_own =
                |it: &&Series| ["stock", "variable"].contains(&it.word) && fold(&it.name) == owner;
            Some([index, series.iter().find(is_own)?.items[0]])
        });
        let name = |input: &&Input| input.name.clone();
        let declared = program.parameters[written.len()..].iter().map(|it| it.name.clone());
        let layout = Layout {
            count,
            columns: columns.iter().map(name).collect(),
            scalars: initials.iter().map(name).chain(declared).collect(),
            carried: carried.collect(),
            series,
            runs,
            can_advance,
            has_gains,
        };
        Ok(Some(Self { program, network, written, layout, notes }))
    }
}

fn delay_warning(network: &Network) -> Option<Diagnostic> {
    let branches = &network.graph.branches;
    let delayed = network.parts(crate::model::network::Part::Branch).find(|&branch| {
        let [from, to] = branches.ends[branch].map(|node| network.written_node(node).1);
        from != to
    })?;
    let warning = DiagnosticCode::ExportHorizon
        .warning("`advance` forgets what is on its way along a branch with a delay");
    Some(warning.label(branches.spans[delayed], "this branch has one").hint(
        "add a source, with a branch to the far end whose `min` and `capacity` are a column of `periods`, and set the arrivals there",
    ))
}
