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
pub(crate) fn gather(entries: &mut Vec<(usize, Exact)>) {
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

/// Most coefficients are 1 or -1, which spares the two greatest common divisors that a product takes.
pub(crate) fn product(factor: &Exact, other: &Exact) -> Exact {
    match (factor.to_i128(), other.to_i128()) {
        (Some(1), _) => other.clone(),
        (Some(-1), _) => -other,
        (_, Some(1)) => factor.clone(),
        (_, Some(-1)) => -factor,
        (Some(a), Some(b)) => a.checked_mul(b).map_or_else(|| factor * other, Exact::from),
        _ => factor * other,
    }
}

fn add_product(sum: &mut Exact, factor: &Exact, other: &Exact) {
    match (sum.is_zero(), other.is_zero()) {
        (_, true) => {}
        (true, _) => *sum = product(factor, other),
        _ => {
            let term = product(factor, other);
            match sum.to_i128().zip(term.to_i128()).and_then(|(a, b)| a.checked_add(b)) {
                Some(whole) => *sum = whole.into(),
                None => *sum += &term,
            }
        }
    }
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
        add_product(&mut self.constant, factor, &other.constant);
        for (parameter, rate) in other.rates.iter().filter(|_| !factor.is_zero()) {
            match self.rates.binary_search_by_key(parameter, |rate| rate.0) {
                Ok(at) => {
                    add_product(&mut self.rates[at].1, factor, rate);
                    if self.rates[at].1.is_zero() {
                        self.rates.remove(at);
                    }
                }
                Err(at) => self.rates.insert(at, (*parameter, product(factor, rate))),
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

    /// The length in bits of its longest numerator or denominator.
    pub(crate) fn bits(&self) -> usize {
        self.rates.iter().map(|rate| rate.1.bits()).fold(self.constant.bits(), usize::max)
    }

    pub(crate) fn fix(&mut self, parameter: usize, value: &Exact) {
        if self.depends_on(parameter) {
            self.constant += &(self.rate(parameter) * value);
            self.rates.retain(|rate| rate.0 != parameter);
        }
        self.rates.iter_mut().for_each(|rate| rate.0 -= usize::from(rate.0 > parameter));
    }
}
