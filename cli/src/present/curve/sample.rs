//! Keeps an even selection of a curve's points, however many there are.

use npl_dsl::Point;

/// All the points while they are few; then every second, every fourth, and so on.
/// The first, the last and the best always stay.
pub(crate) struct Sample {
    most: usize,
    stride: usize,
    seen: usize,
    /// With their positions in the curve. The last need not be on the stride.
    kept: Vec<(usize, Point)>,
}

impl Sample {
    /// Keeps between half of `most` and all of it.
    pub(crate) fn new(most: usize) -> Self {
        Self { most, stride: 1, seen: 0, kept: Vec::new() }
    }

    pub(crate) fn push(&mut self, point: Point) {
        let stays = |(position, point): &(usize, Point), stride: usize| {
            position % stride == 0 || point.best
        };
        self.kept.pop_if(|last| !stays(last, self.stride));
        if self.kept.len() >= self.most {
            self.stride *= 2;
            self.kept.retain(|kept| stays(kept, self.stride));
        }
        self.kept.push((self.seen, point));
        self.seen += 1;
    }

    /// How many points the curve has.
    pub(crate) fn seen(&self) -> usize {
        self.seen
    }

    /// The segments of which both ends are kept.
    pub(crate) fn segments(&self) -> impl Iterator<Item = [&Point; 2]> {
        let whole = self.kept.windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0);
        whole.map(|pair| [&pair[0].1, &pair[1].1])
    }

    pub(crate) fn points(
        &self,
    ) -> impl ExactSizeIterator<Item = &Point> + DoubleEndedIterator + Clone {
        self.kept.iter().map(|(_, point)| point)
    }
}
