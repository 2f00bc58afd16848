//! An answer that is held in memory, in each form that the command would give it.

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::program::Map;
use npl_dsl::{Curve, Diagnostic, Model, Outcome, Plan, Proof, Solution, Sources};

use super::curve::{self, CurveWriter};
use super::output::{Datum, Json, Listing, Picked};
use super::plan::presented;
use super::{Frame, Presented, diagnostics, findings, outcome_fields, picture, verdict};

const IN_MEMORY: &str = "writing to memory cannot fail";

/// An answer of `npl-dsl`, to be presented as the command does it.
///
/// Diagnostics are given in the words that they have, so a client calls [`Diagnostic::worded`] first.
///
/// ```
/// use npl::{Answer, Datum};
/// use npl_dsl::{Options, Query};
///
/// let text = "program\nmaximize x\nvariables\n  name | max\n  x | 4\n";
/// let model = npl_dsl::read_from("x.npl", text.as_bytes(), &Options::default()).into_result()?;
/// let solution = model.solve(&Query::new())?;
/// let objective = Answer::Plan(&model, &solution).field("objective");
/// assert!(matches!(objective, Some(Datum::Number(number)) if number == 4.into()));
/// # Ok::<(), npl_dsl::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Answer<'a> {
    /// What `npl solve` gives.
    Plan(&'a Model, &'a Solution<Plan<'a>>),
    /// What `npl curve` gives for one parameter.
    Curve(&'a Model, &'a Curve),
    /// What `npl curve` gives for several.
    Map(&'a Model, &'a Map),
    /// What `npl verify` gives.
    Verdict(&'a Result<Proof, Diagnostic>),
    /// The `diagnostics` of `npl check`, with the texts that they point into.
    Diagnostics(&'a [Diagnostic], &'a Sources),
}

impl Answer<'_> {
    /// The names of the fields of its JSON, in order. There is no `asked` and no `stats`.
    #[must_use]
    pub fn names(self) -> Vec<String> {
        self.pick(None).names
    }

    /// One field of its JSON, if it has that. The other lists are not worked out.
    #[must_use]
    pub fn field(self, name: &str) -> Option<Datum<'static>> {
        self.pick(Some(name)).value
    }

    /// The header and then each row of its CSV. A verdict has none.
    #[must_use]
    pub fn rows(self) -> Vec<Vec<Datum<'static>>> {
        let owned = |Listing { columns, rows }: Listing<'_>| {
            let header = columns.into_iter().map(Datum::from).collect();
            let lines = [header].into_iter().chain(rows);
            lines.map(|row| row.into_iter().map(Datum::into_owned).collect()).collect()
        };
        match self {
            Self::Plan(model, solution) => owned(presented(model, solution).csv()),
            Self::Curve(_, curve) => {
                owned(curve::listing(&curve.axes, &shown_names(curve), &curve.points))
            }
            Self::Map(_, map) => owned(map.csv()),
            Self::Verdict(_) => Vec::new(),
            Self::Diagnostics(all, sources) => {
                owned(findings::listing(all, sources, Diagnostic::clone, false))
            }
        }
    }

    /// The text for people, without colours. Its wording and layout may change in any release.
    #[must_use]
    pub fn text(self) -> String {
        written(|out| match self {
            Self::Plan(model, solution) => presented(model, solution).table(out, model),
            Self::Curve(model, curve) => {
                let shown = shown_names(curve);
                replay(curve::Table::new(out, curve.axes.clone(), &shown), model, curve)
            }
            Self::Map(model, map) => map.table(out, model),
            Self::Verdict(verdict) => verdict::text(out, verdict, &[]),
            Self::Diagnostics(all, sources) => out
                .write_all(diagnostics::render(all, sources, false, |_| String::new()).as_bytes()),
        })
    }

    /// The picture of a curve, or of a map in two parameters.
    #[must_use]
    pub fn svg(self) -> Option<String> {
        match self {
            Self::Curve(model, curve) => Some(written(|out| {
                replay(picture::CurveSvg::new(out, curve.axes.clone()), model, curve)
            })),
            Self::Map(_, map) => (map.axes.parameters.len() == 2).then(|| picture::map_svg(map)),
            _ => None,
        }
    }

    fn pick(self, wanted: Option<&str>) -> Picked {
        let mut picked = Picked { wanted: wanted.map(str::to_owned), ..Picked::default() };
        self.fields(&mut Json::Picked(&mut picked)).expect(IN_MEMORY);
        picked
    }

    fn fields(self, json: &mut Json<'_>) -> io::Result<()> {
        match self {
            Self::Plan(model, solution) => {
                framed(json, model, &solution.outcome, |json| presented(model, solution).json(json))
            }
            Self::Curve(model, curve) => {
                framed(json, model, &curve.outcome, |json| curve::fields(json, curve))
            }
            Self::Map(model, map) => framed(json, model, &map.outcome, |json| map.json(json)),
            Self::Verdict(verdict) => verdict::fields(json, verdict),
            Self::Diagnostics(all, sources) => {
                findings::fields(json, all, sources, Diagnostic::clone)
            }
        }
    }
}

fn framed(
    json: &mut Json<'_>,
    model: &Model,
    outcome: &Outcome,
    body: impl FnOnce(&mut Json<'_>) -> io::Result<()>,
) -> io::Result<()> {
    json.field("kind", model.kind().keyword())?;
    body(json)?;
    outcome_fields(json, outcome, Diagnostic::clone)
}

fn shown_names(curve: &Curve) -> Vec<String> {
    let fullest = curve.points.iter().max_by_key(|point| point.shown.len());
    fullest.into_iter().flat_map(|point| &point.shown).map(|it| it.name.clone()).collect()
}

fn replay(mut writer: impl CurveWriter, model: &Model, curve: &Curve) -> io::Result<()> {
    curve.points.iter().try_for_each(|point| writer.point(point.clone()))?;
    let frame = Frame { model, asked: Vec::new(), reading: None };
    writer.close(&frame, &curve.outcome, Duration::ZERO)
}

fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect(IN_MEMORY);
    String::from_utf8_lossy(&bytes).into_owned()
}
