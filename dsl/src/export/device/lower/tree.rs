//! A search tree in a format's bits, and the proof that it serves.
//!
//! A device sums whole numbers in twice the width, so its tests are exact for the rounded planes.
//! The proof cuts the box by those same planes, which gives all the points that reach each leaf.
//! An affine error is greatest at a corner, so the corners of these cells decide.

use std::collections::HashMap;

use crate::base::{Diagnostic, DiagnosticCode, Exact};
use crate::export::device::Format;
use crate::export::device::names::Group;
use crate::export::device::rounding::{Place, Rounder, Value, at_most, overflow, too_coarse};
use crate::export::device::tree::{self, Child, Form, Polytope, negated};

/// A number may be off by this share of its column's greatest size, and a border by this share of a range.
const TOLERANCE: f64 = 1e-3;

/// `(constant + coefficients · bits) >> shift`, which no bits within the ranges overflow.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    pub(crate) constant: i128,
    pub(crate) coefficients: Vec<i128>,
    pub(crate) shift: u32,
}

pub(crate) struct Tree {
    pub(crate) parameters: Group,
    pub(crate) ranges: Vec<[Value; 2]>,
    pub(crate) columns: Group,
    pub(crate) objective: Option<&'static str>,
    /// No two are alike.
    pub(crate) rows: Vec<Row>,
    /// Each test's row, and where to go on if that is negative and if it is not. Positions after the
    /// tests are the regions, and the one after those is outside.
    pub(crate) tests: Vec<[usize; 3]>,
    /// The row of each number of each region.
    pub(crate) plans: Vec<Vec<usize>>,
    /// The most tests on the way to a leaf.
    depth: usize,
    /// The greatest error of a number.
    error: f64,
}

/// Rounds forms to rows, and keeps each once.
struct Rows {
    format: Format,
    /// The greatest size of each parameter's bits.
    sizes: Vec<Exact>,
    rows: Vec<Row>,
    positions: HashMap<Row, usize>,
}

fn power(exponent: i32) -> Exact {
    Exact::from(2).pow(exponent).unwrap_or_default()
}

impl Rows {
    /// The row of a form times `factor`, with `more` added to its constant, if that cannot overflow.
    fn scaled(&self, form: &Form, factor: &Exact, more: &Exact) -> Option<Row> {
        let constant = (&form[0] * factor * Exact::from(self.format.one()) + more).floor();
        let coefficients: Vec<Exact> = form[1..].iter().map(|it| (it * factor).round()).collect();
        let terms = coefficients.iter().zip(&self.sizes).map(|(it, size)| it.abs() * size);
        let fits = terms.sum::<Exact>() + constant.abs()
            < self.format.doubled().greatest_bits().into()
            && coefficients.iter().all(|it| it.abs() <= self.format.greatest_bits().into());
        let coefficients = coefficients.iter().map(Exact::to_i128).collect::<Option<_>>()?;
        fits.then_some(Row { constant: constant.to_i128()?, coefficients, shift: 0 })
    }

    /// The exponents worth trying for a form, from the one that gives its greatest coefficient all the bits.
    fn exponents(&self, form: &Form) -> impl Iterator<Item = i32> + use<> {
        let greatest = form[1..].iter().map(|it| it.abs().to_f64()).fold(0.0, f64::max);
        let width = self.format.width() as i32;
        let first = if greatest > 0.0 { width - 1 - greatest.log2().floor() as i32 } else { 0 };
        (first - 2 * width..=first).rev()
    }

    /// A border is moved out by the coefficients' rounding and by one last place of each parameter,
    /// so that it excludes no point with an optimum, however that point was rounded.
    fn plane(&self, form: &Form, is_border: bool) -> Option<Row> {
        self.exponents(form).find_map(|exponent| {
            let factor = power(exponent);
            let margins = form[1..].iter().zip(&self.sizes).map(|(coefficient, size)| {
                let scaled = coefficient * &factor;
                (scaled.round() - &scaled).abs() * (size + Exact::ONE) + scaled.abs()
            });
            self.scaled(form, &factor, &margins.filter(|_| is_border).sum())
        })
    }

    /// Half a last place is added, so that the shift rounds to the nearest.
    fn formula(&self, form: &Form) -> Option<Row> {
        let most = 2 * self.format.width() as i32 - 2;
        let mut shifts = self.exponents(form).map(|shift| shift.min(most)).filter(|&it| it >= 0);
        shifts.find_map(|shift| {
            let row = self.scaled(form, &power(shift), &power(shift - 1))?;
            Some(Row { shift: shift as u32, ..row })
        })
    }

    fn keep(&mut self, row: Row) -> usize {
        let position = *self.positions.entry(row.clone()).or_insert(self.rows.len());
        self.rows.extend((position == self.rows.len()).then_some(row));
        position
    }
}

impl Row {
    /// What it works out before it rounds down, in the model's units.
    fn form(&self, format: Format) -> Form {
        let numbers = [format.value(self.constant)]
            .into_iter()
            .chain(self.coefficients.iter().map(|&it| it.into()));
        numbers.map(|it| it * power(-(self.shift as i32))).collect()
    }
}

impl Tree {
    pub(crate) fn of(tree: &tree::Tree, rounder: &mut Rounder) -> Result<Self, Diagnostic> {
        let format = rounder.format;
        let ranges = tree.ranges.iter().zip(&tree.parameters.members).map(|([from, to], it)| {
            let place = Place { role: "range", owner: &it.name, span: None };
            Ok([
                rounder.number(from, Exact::floor, place)?,
                rounder.number(to, Exact::ceil, place)?,
            ])
        });
        let ranges: Vec<[Value; 2]> = ranges.collect::<Result<_, Diagnostic>>()?;
        let sizes =
            ranges.iter().map(|[from, to]| from.bits.abs().max(to.bits.abs()).into()).collect();
        let mut rows = Rows { format, sizes, rows: Vec::new(), positions: HashMap::new() };
        let position = |child| match child {
            Child::Test(test) => test,
            Child::Region(region) => tree.tests.len() + region,
            Child::Outside => tree.tests.len() + tree.formulas.len(),
        };
        let tests = tree.tests.iter().map(|test| {
            let row = rows.plane(&test.form, matches!(test.children[0], Child::Outside))?;
            Some([rows.keep(row), position(test.children[0]), position(test.children[1])])
        });
        let tests: Option<_> = tests.collect();
        let plans = tree.formulas.iter().map(|formulas| {
            formulas.iter().map(|form| rows.formula(form).map(|row| rows.keep(row))).collect()
        });
        let (tests, plans) = tests.zip(plans.collect()).ok_or_else(|| {
            overflow(
                format!("a formula of this map is too large or too steep for {format}"),
                None,
                "",
            )
        })?;
        let (parameters, columns) = (tree.parameters.clone(), tree.columns.clone());
        let (objective, rows) = (tree.objective, rows.rows);
        let mut lowered = Self {
            parameters,
            ranges,
            columns,
            objective,
            rows,
            tests,
            plans,
            depth: 0,
            error: 0.0,
        };
        lowered.prove(tree, format)?;
        Ok(lowered)
    }

    /// Each region that a leaf has, with the points that reach that leaf.
    fn cells(&mut self, format: Format) -> Vec<(usize, Polytope)> {
        let ranges: Vec<_> =
            self.ranges.iter().map(|it| it.each_ref().map(|end| format.value(end.bits))).collect();
        let (mut waiting, mut cells) = (vec![(0, 0, Polytope::of_box(&ranges))], Vec::new());
        while let Some((node, depth, cell)) = waiting.pop() {
            self.depth = self.depth.max(depth);
            if let Some(&[row, below, above]) = self.tests.get(node) {
                let form = self.rows[row].form(format);
                waiting.push((below, depth + 1, cell.clipped(&negated(&form))));
                waiting.push((above, depth + 1, cell.clipped(&form)));
            } else if node < self.tests.len() + self.plans.len() {
                cells.push((node - self.tests.len(), cell));
            }
        }
        cells
    }

    fn prove(&mut self, tree: &tree::Tree, format: Format) -> Result<(), Diagnostic> {
        let (place, width) = (format.value(1).to_f64(), self.plans[0].len());
        let (mut errors, mut sizes) = (vec![0f64; width], vec![0f64; width]);
        let spans: Vec<f64> = tree.ranges.iter().map(|[from, to]| (to - from).to_f64()).collect();
        for (region, cell) in self.cells(format) {
            let greatest =
                |form: &Form| cell.values(form).iter().map(Exact::to_f64).fold(0.0, f64::max);
            let reach = |form: &Form| greatest(form).max(greatest(&negated(form)));
            let steepness = |form: &Form| {
                form[1..].iter().zip(&spans).map(|(it, span)| it.abs().to_f64() * span).sum::<f64>()
            };
            // How far the cell passes the region's borders, as a share of the ranges.
            let beyond =
                tree.inequalities[region].iter().map(|it| greatest(&negated(it)) / steepness(it));
            let beyond = beyond.fold(0.0, f64::max);
            if beyond > TOLERANCE {
                return Err(too_coarse(format!(
                    "{format} is too coarse for the borders of this map"
                )));
            }
            for (column, (exact, &row)) in
                tree.formulas[region].iter().zip(&self.plans[region]).enumerate()
            {
                let mut difference = self.rows[row].form(format);
                difference.iter_mut().zip(exact).for_each(|(own, exact)| *own -= exact);
                difference[0] -= &(format.value(1) * power(-1));
                let is_whole = (&exact[0] * Exact::from(format.one())).is_whole()
                    && exact[1..].iter().all(Exact::is_whole);
                let rounding = if is_whole { 0.0 } else { place / 2.0 };
                let rounding = rounding
                    + if is_whole && self.rows[row].shift == 0 { 0.0 } else { reach(&difference) };
                errors[column] = errors[column].max(rounding + beyond * steepness(exact));
                sizes[column] = sizes[column].max(reach(exact));
            }
        }
        let names = self.columns.members.iter().map(|it| &*it.name).chain(self.objective);
        for (name, (error, size)) in names.zip(errors.iter().zip(sizes)) {
            if size + error + place >= format.bound(1).to_f64() {
                let message = format!(
                    "`{name}` reaches {}, and {format} holds only numbers below {} in size",
                    at_most(size),
                    format.bound(1)
                );
                return Err(overflow(message, None, ""));
            } else if *error > TOLERANCE * size {
                return Err(too_coarse(format!(
                    "in {format}, `{name}` could be off by {}, which is over 0.1% of its size",
                    at_most(*error)
                )));
            }
        }
        self.error = errors.into_iter().fold(0.0, f64::max);
        Ok(())
    }

    /// The bits of the type that holds any position of a row, a test or a region.
    pub(crate) fn index_bits(&self) -> usize {
        let greatest = self.rows.len().max(self.tests.len() + self.plans.len());
        [8, 16].into_iter().find(|bits| greatest < 1 << bits).unwrap_or(32)
    }

    /// Its flash and its worst look-up, as a sentence.
    fn extent(&self, format: Format) -> String {
        let (number, parameters) = (format.width() as usize / 8, self.ranges.len());
        let indices = 3 * self.tests.len() + self.plans.len() * self.plans[0].len();
        let bytes = self.rows.len() * ((2 + parameters) * number + 1)
            + indices * self.index_bits() / 8
            + 2 * parameters * number;
        let (regions, depth) = (self.plans.len(), self.depth);
        format!(
            "{regions} region{} in {bytes} bytes of flash; a look-up makes at most {} comparisons, {depth} of them in the tree",
            if regions == 1 { "" } else { "s" },
            2 * parameters + depth,
        )
    }

    pub(crate) fn note(&self, format: Format) -> Diagnostic {
        DiagnosticCode::ExportTree.note(format!("the table has {}", self.extent(format)))
    }

    pub(super) fn proof(&self, format: Format) -> Vec<String> {
        vec![
            format!("Size: {}.", self.extent(format)),
            "Overflow: impossible. Every point that has an optimum reaches a region in the device's own arithmetic,".to_owned(),
            format!("and each number there is off by at most {}.", at_most(self.error)),
        ]
    }
}
