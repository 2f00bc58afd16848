//! Numbers that are linear in the parameters.

use crate::base::Exact;

/// `constant + Σ rate × parameter`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Affine {
    pub(crate) constant: Exact,
    /// Each parameter's index, ascending, with its rate, which is not zero.
    pub(crate) rates: Vec<(usize, Exact)>,
}

/// Sorts a sparse vector, joins entries of one index, and drops zeros.
pub(super) fn gather(entries: &mut Vec<(usize, Exact)>) {
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by(|later, earlier| {
        let alike = later.0 == earlier.0;
        if alike {
            earlier.1 += &later.1;
        }
        alike
    });
    entries.retain(|entry| !entry.1.is_zero());
}

impl From<Exact> for Affine {
    fn from(constant: Exact) -> Self {
        Self { constant, rates: Vec::new() }
    }
}

impl Affine {
    pub(crate) const ZERO: Self = Self { constant: Exact::ZERO, rates: Vec::new() };

    pub(crate) fn new(constant: Exact, mut rates: Vec<(usize, Exact)>) -> Self {
        gather(&mut rates);
        Self { constant, rates }
    }

    /// The parameter itself.
    pub(crate) fn parameter(parameter: usize) -> Self {
        Self::new(Exact::ZERO, vec![(parameter, Exact::ONE)])
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.rates.is_empty() && self.constant.is_zero()
    }

    pub(crate) fn depends_on(&self, parameter: usize) -> bool {
        self.rates.iter().any(|rate| rate.0 == parameter)
    }

    pub(crate) fn rate(&self, parameter: usize) -> Exact {
        let found = self.rates.iter().find(|rate| rate.0 == parameter);
        found.map_or(Exact::ZERO, |rate| rate.1.clone())
    }

    /// The value where the parameters are `at`.
    pub(crate) fn at(&self, at: &[Exact]) -> Exact {
        (self.rates.iter())
            .fold(self.constant.clone(), |sum, (parameter, rate)| sum + rate * &at[*parameter])
    }

    /// Adds `factor × other`.
    pub(crate) fn add(&mut self, factor: &Exact, other: &Self) {
        self.constant += &(factor * &other.constant);
        for (parameter, rate) in other.rates.iter().filter(|_| !factor.is_zero()) {
            match self.rates.binary_search_by_key(parameter, |rate| rate.0) {
                Ok(at) => {
                    self.rates[at].1 += &(factor * rate);
                    if self.rates[at].1.is_zero() {
                        self.rates.remove(at);
                    }
                }
                Err(at) => self.rates.insert(at, (*parameter, factor * rate)),
            }
        }
    }

    pub(crate) fn times(&self, factor: &Exact) -> Self {
        let mut product = Self::ZERO;
        product.add(factor, self);
        product
    }

    pub(crate) fn negated(&self) -> Self {
        let rates = self.rates.iter().map(|(parameter, rate)| (*parameter, -rate)).collect();
        Self { constant: -&self.constant, rates }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.add(&Exact::ONE, other);
        sum
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        if other.is_zero() { self.clone() } else { other.negated().plus(self) }
    }

    pub(crate) fn fix(&mut self, parameter: usize, value: &Exact) {
        if self.depends_on(parameter) {
            self.constant += &(self.rate(parameter) * value);
            self.rates.retain(|rate| rate.0 != parameter);
        }
        self.rates.iter_mut().for_each(|rate| rate.0 -= usize::from(rate.0 > parameter));
    }
}
