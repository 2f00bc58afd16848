//! A polyhedron by its vertices and rays: the double description method of Motzkin, Raiffa, Thompson and Thrall (1953).

use crate::base::Exact;

/// Homogeneous coordinates. The first is 1 for a vertex, and 0 for a direction.
pub(super) type Vector = Vec<Exact>;

pub(super) fn dot(a: &[Exact], b: &[Exact]) -> Exact {
    a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b).sum()
}

pub(super) fn negated(vector: &[Exact]) -> Vector {
    vector.iter().map(|it| -it).collect()
}

/// The multiple whose first coordinate that is not zero is 1 or -1.
pub(super) fn normalized(vector: &[Exact]) -> Vector {
    let size = vector.iter().find(|it| !it.is_zero()).map_or(Exact::ONE, Exact::abs);
    vector.iter().map(|it| it.checked_div(&size).unwrap_or_default()).collect()
}

/// `vector`, moved along `way` to where `halfspace` is zero.
fn moved(vector: &[Exact], way: &[Exact], halfspace: &[Exact]) -> Vector {
    let step = dot(vector, halfspace).checked_div(&dot(way, halfspace)).unwrap_or_default();
    normalized(&vector.iter().zip(way).map(|(own, way)| own - way * &step).collect::<Vector>())
}

#[derive(Clone)]
pub(super) struct Cone {
    /// Each extreme ray, with the numbers of the cuts that are zero on it, ascending.
    rays: Vec<(Vector, Vec<usize>)>,
    /// The directions that it holds both ways.
    lines: Vec<Vector>,
    cuts: usize,
}

impl Cone {
    /// All of a space with so many dimensions.
    pub(super) fn whole(dimensions: usize) -> Self {
        let unit = |axis| (0..=dimensions).map(|it| Exact::from(usize::from(it == axis))).collect();
        Self {
            rays: vec![(unit(0), Vec::new())],
            lines: (1..=dimensions).map(unit).collect(),
            cuts: 1,
        }
    }

    /// It is the sums of multiples of these.
    pub(super) fn generators(&self) -> Vec<Vector> {
        let rays = self.rays.iter().map(|(ray, _)| ray.clone());
        rays.chain(self.lines.iter().flat_map(|line| [line.clone(), negated(line)])).collect()
    }

    /// Whether a halfspace is positive anywhere on it.
    pub(super) fn reaches_into(&self, halfspace: &[Exact]) -> bool {
        self.rays.iter().any(|(ray, _)| dot(ray, halfspace).is_positive())
            || self.lines.iter().any(|line| !dot(line, halfspace).is_zero())
    }

    /// Keeps the part where a halfspace is not negative.
    pub(super) fn cut(&mut self, halfspace: &[Exact]) {
        let cut = self.cuts;
        self.cuts += 1;
        if let Some(crossing) = self.lines.iter().position(|line| !dot(line, halfspace).is_zero()) {
            let line = self.lines.swap_remove(crossing);
            self.lines.iter_mut().for_each(|other| *other = moved(other, &line, halfspace));
            for (ray, tight) in &mut self.rays {
                *ray = moved(ray, &line, halfspace);
                tight.push(cut);
            }
            let inward = if dot(&line, halfspace).is_negative() { negated(&line) } else { line };
            return self.rays.push((inward, (0..cut).collect()));
        }
        let heights: Vec<Exact> = self.rays.iter().map(|(ray, _)| dot(ray, halfspace)).collect();
        let side = |is_on: fn(&Exact) -> bool| {
            self.rays.iter().zip(&heights).filter(move |it| is_on(it.1)).map(|it| it.0)
        };
        let least_common = (halfspace.len() - self.lines.len()).saturating_sub(2);
        let mut rays: Vec<_> = side(Exact::is_positive).cloned().collect();
        rays.extend(
            side(Exact::is_zero).map(|(ray, tight)| (ray.clone(), [&tight[..], &[cut]].concat())),
        );
        for ((inside, own), (outside, other)) in side(Exact::is_positive)
            .flat_map(|it| side(Exact::is_negative).map(move |other| (it, other)))
        {
            let common: Vec<usize> = own.iter().copied().filter(|it| other.contains(it)).collect();
            // Two rays are adjacent if no third lies on every cut that both do.
            let mut sharing =
                self.rays.iter().filter(|(_, tight)| common.iter().all(|it| tight.contains(it)));
            if common.len() >= least_common && sharing.nth(2).is_none() {
                rays.push((moved(inside, outside, halfspace), [&common[..], &[cut]].concat()));
            }
        }
        self.rays = rays;
    }

    /// A point of its relative interior, unless it holds directions alone.
    pub(super) fn inside(&self) -> Option<Vector> {
        let add = |sum: Vector, ray: Vector| sum.iter().zip(ray).map(|(a, b)| a + b).collect();
        let sum = self.rays.iter().map(|(ray, _)| ray.clone()).reduce(add)?;
        sum[0].is_positive().then(|| normalized(&sum))
    }
}
