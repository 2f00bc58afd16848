//! Convex polygons in the plane of two parameters, exactly.

use crate::base::Exact;
use crate::model::program::Affine;

pub(super) type Corner = [Exact; 2];

/// Its corners, anticlockwise.
#[derive(Clone, Debug)]
pub(super) struct Polygon(pub(super) Vec<Corner>);

/// Twice the area of a triangle; positive if it turns anticlockwise.
fn turn(a: &Corner, b: &Corner, c: &Corner) -> Exact {
    (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])
}

impl Polygon {
    /// The least convex polygon around some points, starting at the least of them.
    pub(super) fn around(mut points: Vec<Corner>) -> Self {
        points.sort();
        points.dedup();
        let mut corners = Vec::new();
        for _ in 0..2 {
            let mut chain: Vec<Corner> = Vec::new();
            for point in &points {
                while matches!(&chain[..], [.., a, b] if !turn(a, b, point).is_positive()) {
                    chain.pop();
                }
                chain.push(point.clone());
            }
            chain.pop();
            corners.extend(chain);
            points.reverse();
        }
        Self(corners)
    }

    pub(super) fn twice_area(&self) -> Exact {
        self.0.windows(2).skip(1).map(|pair| turn(&self.0[0], &pair[0], &pair[1])).sum()
    }

    /// The parts where a margin is not negative and where it is not positive, if they have any area.
    pub(super) fn cut(self, margin: &Affine) -> [Option<Self>; 2] {
        let heights: Vec<_> = self.0.iter().map(|corner| margin.at(corner)).collect();
        if !heights.iter().any(Exact::is_negative) {
            return [Some(self), None];
        }
        if !heights.iter().any(Exact::is_positive) {
            return [None, Some(self)];
        }
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for (at, (corner, height)) in self.0.iter().zip(&heights).enumerate() {
            above.extend((!height.is_negative()).then(|| corner.clone()));
            below.extend((!height.is_positive()).then(|| corner.clone()));
            let next = (at + 1) % self.0.len();
            if (height * &heights[next]).is_negative() {
                let share = height.checked_div(&(height - &heights[next])).unwrap_or_default();
                let crossing = [0, 1]
                    .map(|axis| &corner[axis] + (&self.0[next][axis] - &corner[axis]) * &share);
                above.push(crossing.clone());
                below.push(crossing);
            }
        }
        [Some(Self(above)), Some(Self(below))]
    }

    /// A point inside: a mean of the corners, with weights that differ for each `attempt`.
    pub(super) fn inside(&self, attempt: usize) -> Corner {
        let weights: Vec<Exact> = (0..self.0.len())
            .map(|at| (11 + (at * at + 3) * (7 * attempt + 5) % 53).into())
            .collect();
        let total: Exact = weights.iter().cloned().sum();
        [0, 1].map(|axis| {
            let sum: Exact =
                self.0.iter().zip(&weights).map(|(corner, weight)| &corner[axis] * weight).sum();
            sum.checked_div(&total).unwrap_or_default()
        })
    }
}
