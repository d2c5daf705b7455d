//! A gcd with its cofactors, in one variable.

use super::{gcd, numeric_content};
use crate::algebra::division::{Kind, Problem};
use crate::algebra::modular::driver;
use crate::algebra::modular::images::Sizes;
use crate::dense::{self, Field, with_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::WordModulus;

/// Remainders soon fill in, so up to these degrees sparse inputs are treated as dense.
const MAX_SPARSE_DEGREE_MODULO_P: u64 = 1 << 16;
const MAX_SPARSE_DEGREE: u64 = 1 << 9;

/// Over Q, primes take over once a remainder of this degree has coefficients this many times as
/// long as the inputs'. Where nothing swells, their bound would be far too high.
const MIN_SWOLLEN_DEGREE: u64 = 8;
const MAX_SWELL: u64 = 8;

/// `[d, s, t]` with `d = s*f + t*g`, for polynomials in `var` alone. Over a field, d is monic. Any
/// other domain has the answer of its field with the denominators cleared; but two constants
/// have their gcd, if the ring has gcds.
pub fn extended_gcd(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 3]> {
    cx.ring.require_domain()?;
    if cx.ring.is_field() {
        return over_field(f, g, var, cx);
    }
    if let Some((a, b)) = f.as_constant().zip(g.as_constant()).filter(|_| cx.ring.has_gcds()) {
        return Ok(cx.ring.extended_gcd(a, b).map(Poly::constant));
    }
    cleared(over_field(f, g, var, &cx.in_ring(cx.ring.with_fractions()))?, cx)
}

/// A row over the field of fractions, times its common denominator.
pub fn cleared(row: [Poly; 3], cx: &Context) -> Outcome<[Poly; 3]> {
    let denominator = Poly::common_denominator(row.iter());
    let [d, s, t] = row.map(|poly| poly.numerator_for(&denominator, cx));
    Ok([d?, s?, t?])
}

fn over_field(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 3]> {
    let most = if cx.ring.has_fractions() { MAX_SPARSE_DEGREE } else { MAX_SPARSE_DEGREE_MODULO_P };
    let suits = |p: &Poly| !p.is_constant() && (p.is_dense() || p.degree() <= most);
    if !suits(f) || !suits(g) || cx.ring.has_fractions() && !cx.ring.is_ordered() {
        return by_division(f, g, var, cx);
    }
    if !cx.ring.has_fractions() {
        return with_field!(cx.ring, |field| densely(field, f, g, var, cx));
    }
    let most_bits = MAX_SWELL * f.bits().max(g.bits());
    let is_swollen = |r: &Poly| r.degree() >= MIN_SWOLLEN_DEGREE && r.bits() > most_bits;
    observed(f, g, var, cx, &mut |_, _, [r, ..]| Ok(!is_swollen(r)))?
        .map_or_else(|| by_primes(f, g, var, cx), Ok)
}

fn densely<F: Field>(field: &F, f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 3]> {
    let (row, _) =
        dense::extended_gcd(field, [f.to_dense(field, cx)?, g.to_dense(field, cx)?], &cx.budget)?;
    let [d, s, t] = row.map(|poly| Poly::from_dense(field, &poly, var, cx));
    Ok([d?, s?, t?])
}

/// For coprime a and b over Z, `s*a + t*b = resultant` has minors of the Sylvester matrix as the
/// coefficients of s and t, so Hadamard's bound says how many primes prove them.
pub fn by_primes(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 3]> {
    let common = gcd(f, g, cx)?;
    let split = |p: &Poly| {
        let cofactor = p.known_quotient(&common, cx)?;
        let content = numeric_content(&cofactor, cx)?;
        Ok((cofactor.known_quotient(&content, cx)?, content))
    };
    let ((a, a_content), (b, b_content)) = (split(f)?, split(g)?);
    let (m, n) = (a.degree() as usize, b.degree() as usize);
    if m == 0 || n == 0 {
        return by_division(f, g, var, cx);
    }
    let image = |prime: &WordModulus| {
        let pair = [a.to_dense(prime, cx)?, b.to_dense(prime, cx)?];
        if pair[0].len() <= m || pair[1].len() <= n {
            return Ok(None);
        }
        let ([_, mut s, mut t], resultant) = dense::extended_gcd(prime, pair, &cx.budget)?;
        s.resize(n, 0);
        t.resize(m, 0);
        let all = s.into_iter().chain(t).chain([1]).map(|c| prime.mul(c, resultant));
        Ok((resultant != 0).then(|| all.collect()))
    };
    let bits = Sizes::of(&cx.ring).of_sylvester([&a, &b], [m as u64, n as u64]);
    let values = driver::integers(m + n + 1, bits, m * n > 1 << 8, &cx.budget, &image)?;
    let cofactor = |range: std::ops::Range<usize>, content: &Poly| {
        let whole = Poly::from_integers(values[range].to_vec(), var, cx)?;
        whole.known_quotient(content, cx)?.over(&values[m + n], cx)
    };
    Ok([common, cofactor(0..n, &a_content)?, cofactor(n..n + m, &b_content)?])
}

/// Euclid's algorithm on the terms, which copes with any degree.
pub fn by_division(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 3]> {
    Ok(observed(f, g, var, cx, &mut |_, _, _| Ok(true))?.expect("nothing stops it"))
}

/// Sees each row `[r, s, t]`, after its quotient and what it was divided by, and says whether to go on.
type Observer<'a> = &'a mut dyn FnMut(Option<&Poly>, &Poly, &[Poly; 3]) -> Outcome<bool>;

/// `None` if the observer stops it.
pub fn observed(
    f: &Poly,
    g: &Poly,
    var: &Var,
    cx: &Context,
    observe: Observer,
) -> Outcome<Option<[Poly; 3]>> {
    let mut monic = |quotient: Option<&Poly>, row: [Poly; 3]| {
        let lead = if row[0].is_zero() { Poly::one(cx) } else { row[0].leading_coefficient(cx)? };
        let [r, s, t] = row.map(|poly| poly.known_quotient(&lead, cx));
        let row = [r?, s?, t?];
        observe(quotient, &lead, &row).map(|goes_on| (row, goes_on))
    };
    let first = [f.clone(), if f.is_zero() { Poly::ZERO } else { Poly::one(cx) }, Poly::ZERO];
    let (mut previous, _) = monic(None, first)?;
    let (mut current, mut goes_on) = monic(None, [g.clone(), Poly::ZERO, Poly::one(cx)])?;
    while !current[0].is_zero() {
        if !goes_on {
            return Ok(None);
        }
        let problem = Problem { f: &previous[0], g: &current[0], var, kind: Kind::Ordinary, cx };
        let division = problem.over_field(true)?;
        let cofactor = |at: usize| previous[at].sub(&division.quotient.mul(&current[at], cx)?, cx);
        let next;
        (next, goes_on) = monic(
            Some(&division.quotient),
            [division.remainder.clone(), cofactor(1)?, cofactor(2)?],
        )?;
        previous = std::mem::replace(&mut current, next);
    }
    Ok(Some(previous))
}
