//! Bounded convex polytopes by their vertices, cut exactly: the double description method (Motzkin and others, 1953).

use crate::base::Exact;

/// `constant + coefficients · x`, with the constant first.
pub(crate) type Form = Vec<Exact>;

pub(crate) fn value(form: &[Exact], point: &[Exact]) -> Exact {
    let terms = form[1..].iter().zip(point).filter(|(coefficient, _)| !coefficient.is_zero());
    terms.map(|(coefficient, x)| coefficient * x).sum::<Exact>() + &form[0]
}

pub(crate) fn negated(form: &[Exact]) -> Form {
    form.iter().map(|it| -it).collect()
}

#[derive(Clone)]
pub(crate) struct Vertex {
    pub(crate) point: Vec<Exact>,
    /// The same in floats, for choices that need not be exact.
    pub(super) near: Vec<f64>,
    /// The cuts on which it lies, ascending.
    tight: Vec<u32>,
}

#[derive(Clone)]
pub(crate) struct Polytope {
    pub(crate) vertices: Vec<Vertex>,
    cuts: u32,
}

impl Vertex {
    fn new(point: Vec<Exact>, tight: Vec<u32>) -> Self {
        Self { near: point.iter().map(Exact::to_f64).collect(), point, tight }
    }
}

impl Polytope {
    pub(crate) fn of_box(ranges: &[[Exact; 2]]) -> Self {
        let corner = |corner: usize| {
            let ends = (0..ranges.len()).map(|axis| (axis, corner >> axis & 1));
            let (point, tight) = ends
                .map(|(axis, end)| (ranges[axis][end].clone(), (2 * axis + end) as u32))
                .unzip();
            Vertex::new(point, tight)
        };
        Self {
            vertices: (0..1 << ranges.len()).map(corner).collect(),
            cuts: 2 * ranges.len() as u32,
        }
    }

    pub(crate) fn values(&self, form: &[Exact]) -> Vec<Exact> {
        self.vertices.iter().map(|vertex| value(form, &vertex.point)).collect()
    }

    /// The part where a form is not negative. It may have no volume, or no vertex.
    pub(crate) fn clipped(&self, form: &[Exact]) -> Self {
        self.clipped_by(&self.values(form))
    }

    /// The parts where a form is negative and where it is positive, each if it has any volume.
    pub(super) fn split(self, form: &[Exact]) -> [Option<Self>; 2] {
        let values = self.values(form);
        match [Exact::is_negative, Exact::is_positive].map(|side| values.iter().any(side)) {
            [true, true] => [negated(&values), values].map(|values| Some(self.clipped_by(&values))),
            [true, false] => [Some(self), None],
            [false, _] => [None, Some(self)],
        }
    }

    fn clipped_by(&self, values: &[Exact]) -> Self {
        let side = |test: fn(&Exact) -> bool| {
            self.vertices.iter().zip(values).filter(move |(_, it)| test(it))
        };
        let mut vertices: Vec<Vertex> =
            side(Exact::is_positive).map(|(it, _)| it.clone()).collect();
        for (vertex, _) in side(Exact::is_zero) {
            vertices.push(Vertex {
                tight: [&vertex.tight[..], &[self.cuts]].concat(),
                ..vertex.clone()
            });
        }
        for (inner, height) in side(Exact::is_positive) {
            for (outer, depth) in side(Exact::is_negative) {
                let Some(mut tight) = self.edge_between(inner, outer) else { continue };
                let share = height.checked_div(&(height - depth)).unwrap_or_default();
                let point = inner.point.iter().zip(&outer.point).map(|(a, b)| a + (b - a) * &share);
                tight.push(self.cuts);
                vertices.push(Vertex::new(point.collect(), tight));
            }
        }
        Self { vertices, cuts: self.cuts + 1 }
    }

    /// The cuts that two vertices share, if no third vertex lies on them all.
    fn edge_between(&self, a: &Vertex, b: &Vertex) -> Option<Vec<u32>> {
        let lies_on = |vertex: &Vertex, cut: &u32| vertex.tight.binary_search(cut).is_ok();
        let shared: Vec<u32> = a.tight.iter().copied().filter(|cut| lies_on(b, cut)).collect();
        let on_all = self.vertices.iter().filter(|it| shared.iter().all(|cut| lies_on(it, cut)));
        (shared.len() + 1 >= a.point.len() && on_all.take(3).count() == 2).then_some(shared)
    }
}
