//! Powers, by the method that suits the shape of the base, with their size foreseen.

use super::distributed::{Distributed, Frame};
use super::gather::Gatherer;
use super::monomial::checked_degree;
use super::{Context, Poly, Terms, power_recurrence};
use crate::dense::{self, with_field};
use crate::fault::{Fault, Outcome};
use crate::ring::{Coeff, Int, Ring, WordModulus};

/// How many terms are looked at to judge the shape of the base.
const SHAPE_SAMPLE: usize = 64;

/// The recurrence costs a pass over a coefficient of the power for each word of the base.
const MAX_RECURRENCE_WORDS: u64 = 48;

/// The size of a power this low is not worth estimating.
const MAX_UNCHECKED_EXPONENT: u64 = 3;

impl Poly {
    /// For an exponent that is not negative. `0^0` is 1.
    pub fn pow(&self, exponent: &Int, cx: &Context) -> Outcome<Poly> {
        // In an extension, a power of the numerator can gain a factor of the denominator.
        let may_cancel = cx.ring.extension().is_some() && !self.denominator().is_one();
        if may_cancel && self.is_constant() {
            let bits = |power: &Poly| power.bits().max(power.denominator().bits());
            let product = |a: &Poly, b: &Poly| a.mul(b, cx);
            return cx.ring.by_squaring(Poly::one(cx), self, exponent, product, bits, &cx.budget);
        }
        let numerator = match self.as_constant() {
            Some(value) => Poly::constant(cx.ring.pow(value, exponent, &cx.budget)?),
            None => self
                .numerator()
                .pow_numerator(exponent.to_u64().ok_or(Fault::DegreeOverflow)?, cx)?,
        };
        if self.denominator().is_one() {
            return Ok(numerator);
        }
        let denominator = cx.ring.pow(&self.denominator().clone().into(), exponent, &cx.budget)?;
        match may_cancel {
            true => numerator.over(denominator.integer(), cx),
            false => Ok(numerator.over_coprime(denominator.integer().clone())),
        }
    }

    pub fn pow_u64(&self, exponent: u64, cx: &Context) -> Outcome<Poly> {
        self.pow(&exponent.into(), cx)
    }

    fn pow_numerator(&self, exponent: u64, cx: &Context) -> Outcome<Poly> {
        if exponent <= 1 {
            return Ok(if exponent == 0 { Poly::one(cx) } else { self.clone() });
        }
        let flat = self.flat(cx)?;
        if flat.terms().len() == 1 {
            return raise_each_term(&flat, exponent, cx);
        }
        if cx.ring.is_domain() {
            checked_degree(u128::from(self.degree()) * u128::from(exponent))?;
        }
        let may_be_nilpotent = cx.ring.extension().is_some() && !cx.ring.is_domain();
        if exponent > MAX_UNCHECKED_EXPONENT && !may_be_nilpotent {
            cx.budget.foresee(expected_bytes(flat.terms(), exponent, cx)?)?;
        }
        // Modulo a prime p, f^p is f with every term raised to the power p.
        let small_modulus = cx.ring.modulus().and_then(Int::to_u64).filter(|&n| n <= exponent);
        if let Some(p) = small_modulus.filter(|_| cx.ring.is_finite_field()) {
            let high = self.pow_numerator(exponent / p, cx)?;
            return raise_each_term(&*high.flat(cx)?, p, cx)?
                .mul(&self.pow_numerator(exponent % p, cx)?, cx);
        }
        if let Some(var) = self.dense_variable(cx) {
            return with_field!(cx.ring, |field| {
                let power = dense::power(field, &self.to_dense(field, cx)?, exponent, &cx.budget)?;
                Poly::from_dense(field, &power, &var, cx)
            });
        }
        let dimension = dimension(flat.terms());
        if self.suits_recurrence(exponent, dimension as u64, cx)
            && let Ok(degree) =
                checked_degree(u128::from(flat.degree()) * (u128::from(exponent) + 1))
        {
            let frame = Frame::new(flat.vars().clone(), degree, cx)?;
            if let Some(power) =
                power_recurrence::power(&*flat.in_frame(&frame, cx)?, exponent, cx)?
            {
                return Poly::from_distributed(frame.holding(power), cx);
            }
        }
        let is_simplex = dimension + 1 == flat.terms().len();
        if exponent > 2 && is_simplex && cx.ring.modulus().is_none() && !may_be_nilpotent {
            self.pow_binomial(exponent, cx)
        } else if dimension > 2 && exponent < 1000 {
            // The powers grow so fast that one more factor costs less than a squaring.
            (1..exponent).try_fold(self.clone(), |power, _| power.mul(self, cx))
        } else {
            let half = self.pow_numerator(exponent / 2, cx)?;
            let square = half.mul(&half, cx)?;
            if exponent % 2 == 1 { square.mul(self, cx) } else { Ok(square) }
        }
    }

    /// The recurrence costs about one product with the base, in slower arithmetic. Its rival is
    /// squaring in one or two dimensions, and in more, a product for each factor.
    fn suits_recurrence(&self, exponent: u64, dimension: u64, cx: &Context) -> bool {
        let words = self.term_count() as u64 * self.bits().div_ceil(64);
        cx.ring.is_ordered()
            && words <= MAX_RECURRENCE_WORDS
            && match dimension {
                ..=2 => 4 * words <= exponent * dimension * dimension,
                _ => 3 * (dimension + 1) <= exponent,
            }
    }

    /// Expands `(lead + rest)^n`, which wastes nothing when no two products of terms coincide.
    fn pow_binomial(&self, n: u64, cx: &Context) -> Outcome<Poly> {
        let lead = self.leading_term(cx)?;
        let rest = self.sub(&lead, cx)?;
        let (mut sum, mut rest_power, mut binomial) = (Gatherer::new(cx), Poly::one(cx), Int::ONE);
        for k in 0..=n {
            cx.budget.report("terms of the binomial expansion", k, n);
            let scaled_lead =
                lead.pow_u64(n - k, cx)?.numerator_times(&binomial.clone().into(), cx)?;
            sum.add(scaled_lead.mul(&rest_power, cx)?)?;
            if k < n {
                rest_power = rest_power.mul(&rest, cx)?;
                binomial = (&binomial * &Int::from(n - k)).over(&Int::from(k + 1));
            }
        }
        sum.finish()
    }
}

fn raise_each_term(flat: &Distributed, exponent: u64, cx: &Context) -> Outcome<Poly> {
    let degree = checked_degree(u128::from(flat.degree()) * u128::from(exponent))?;
    let frame = Frame::new(flat.vars().clone(), degree, cx)?;
    let mut raised = Terms::with_capacity(frame.packing, flat.terms().len(), &cx.budget)?;
    for (monomial, value) in flat.in_frame(&frame, cx)?.iter() {
        raised.push(
            monomial.iter().map(|word| word * exponent),
            cx.ring.pow(value, &exponent.into(), &cx.budget)?,
        );
    }
    Poly::from_distributed(frame.holding(raised), cx)
}

/// A lower bound on the dimension of the space that the exponent vectors span: the rank,
/// modulo a prime, of their differences.
fn dimension(terms: &Terms) -> usize {
    let prime = WordModulus::new((1 << 61) - 1).expect("it fits a word");
    let vector =
        |(monomial, _)| terms.packing().exponents(monomial).into_iter().map(|e| e % prime.get());
    let origin: Vec<u64> = terms.iter().take(1).flat_map(vector).collect();
    let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
    for term in terms.iter().step_by(terms.len().div_ceil(SHAPE_SAMPLE).max(1)) {
        let mut row: Vec<u64> = vector(term).zip(&origin).map(|(e, &o)| prime.sub(e, o)).collect();
        for (pivot, other) in &basis {
            let factor = row[*pivot];
            row.iter_mut().zip(other).for_each(|(x, &y)| {
                *x = prime.sub(prime.mul(*x, other[*pivot]), prime.mul(y, factor))
            });
        }
        basis.extend(row.iter().position(|&x| x != 0).map(|pivot| (pivot, row)));
    }
    basis.len()
}

/// A low estimate. A base that spans `d` dimensions has a power with at least as many terms as a
/// simplex of `d` dimensions, and its coefficients grow like its Euclidean norm. Modulo a prime,
/// that holds for each digit of the exponent in that base.
fn expected_bytes(base: &Terms, exponent: u64, cx: &Context) -> Outcome<f64> {
    let simplex =
        |d: usize, side: u64| (1..=d).map(|k| (side as f64 + k as f64) / k as f64).product::<f64>();
    let term_bytes = |bits: f64| {
        Terms::bytes_per_term(base.packing()) + if bits > 127.0 { bits / 8.0 } else { 0.0 }
    };
    let Some(n) = cx.ring.modulus() else {
        let logs = base.coefficients().iter().map(Coeff::log2);
        let typical_log = logs.sum::<f64>() / base.len() as f64 + (base.len() as f64).log2() / 2.0;
        return Ok(simplex(dimension(base), exponent) * term_bytes(exponent as f64 * typical_log));
    };
    let mut most_terms: f64 = 0.0;
    for p in cx.ring.known_prime_factors() {
        let field = if cx.ring.is_field() { cx.ring.clone() } else { Ring::residues(p.clone()) };
        let radix = p.to_u64().unwrap_or(u64::MAX);
        let d = dimension(&base.map_coefficients(&cx.budget, |value| field.reduce(value.clone()))?);
        let digits =
            std::iter::successors(Some(exponent), |&rest| (rest >= radix).then(|| rest / radix));
        most_terms = most_terms.max(digits.map(|rest| simplex(d, rest % radix)).product());
    }
    Ok(most_terms * term_bytes(n.log2()))
}
