//! The resultant by evaluation and interpolation (Collins, 1971), for dense inputs in few
//! variables. Proven bounds fix the number of points and primes, so nothing is left to chance.

use crate::algebra::modular::driver::{self, row_bits};
use crate::dense::{self, Field, with_field};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Terms, Var};
use crate::ring::{Int, WordModulus};

/// Below this degree the remainder sequence is short, and quicker.
const MIN_DEGREE: u64 = 3;
/// From this degree, an inverse a step costs less than doing without.
const MIN_DEGREE_TO_INVERT: usize = 48;
const MAX_OTHER_VARIABLES: usize = 4;
const MAX_POINTS: f64 = (1 << 23) as f64;
/// Inputs that fill less of their box than one slot in this many are left to the sequence.
const MAX_SPARSITY: f64 = 48.0;
const MAX_SPARSE_DEGREE: u64 = 1 << 13;

/// A dense array over the other variables and then the main one, which varies fastest.
struct Cube {
    values: Vec<u64>,
    sides: Vec<usize>,
}

/// For polynomials without denominators. `None` if the method does not suit.
pub fn resultant(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<Option<Poly>> {
    let (m, n) = (f.degree_in(var), g.degree_in(var));
    let mut others = Poly::vars_of([f, g]);
    others.retain(|other| other != var);
    if m.min(n) < MIN_DEGREE || others.len() > MAX_OTHER_VARIABLES {
        return Ok(None);
    }
    let axes: Vec<&Var> = others.iter().chain([var]).collect();
    let is_dense = |p: &Poly| {
        axes.iter().map(|v| p.degree_in(v) as f64 + 1.0).product::<f64>()
            <= MAX_SPARSITY * p.term_count() as f64
    };
    // In one variable, the remainders of all but the sparsest fill in at once.
    let fills_in = others.is_empty()
        && f.term_count() + g.term_count() > 4
        && m.max(n) <= (8 * m.min(n)).min(MAX_SPARSE_DEGREE);
    if !fills_in && (!is_dense(f) || !is_dense(g)) {
        return Ok(None);
    }
    let bezout = n * f.degree() + m * g.degree() - m * n;
    let points: Vec<usize> = others
        .iter()
        .map(|v| (n * f.degree_in(v) + m * g.degree_in(v)).min(bezout) as usize + 1)
        .collect();
    if points.iter().map(|&count| count as f64).product::<f64>() > MAX_POINTS {
        return Ok(None);
    }
    let size: usize = points.iter().product();
    let image = |prime: &WordModulus| {
        let (f, g) = (Cube::of(f, &axes, prime, cx)?, Cube::of(g, &axes, prime, cx)?);
        interpolated(prime, &f, &g, &points, cx)
    };
    let values: Vec<Int> = match cx.ring.word_modulus() {
        Some(p) if points.iter().all(|&count| count as u64 <= p.get()) => {
            cx.budget.foresee(80.0 * size as f64)?;
            image(p)?.into_iter().map(Int::from).collect()
        }
        _ if cx.ring.is_ordered() => {
            let bits = n as f64 * row_bits(f, others.is_empty())
                + m as f64 * row_bits(g, others.is_empty());
            let worth_sharing = size as u64 * m * n > 1 << 12;
            driver::integers(size, bits, worth_sharing, &cx.budget, &|prime| {
                image(prime).map(Some)
            })?
        }
        None if cx.ring.is_finite_field() && others.is_empty() => {
            let value = with_field!(cx.ring, |field| {
                let pair = [f.to_dense(field, cx)?, g.to_dense(field, cx)?];
                field.preimage(&dense::resultant(field, pair, &cx.budget)?)
            });
            return Ok(value.map(Poly::constant));
        }
        _ => return Ok(None),
    };

    let frame = Frame::new(others.into(), points.iter().sum::<usize>() as u64, cx)?;
    let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
    for (mut index, value) in values.into_iter().enumerate().filter(|(_, value)| !value.is_zero()) {
        let mut monomial = frame.packing.one();
        for (v, count) in points.iter().enumerate().rev() {
            frame.packing.raise(&mut monomial, v, (index % count) as u64);
            index /= count;
        }
        monomials.extend(monomial);
        coefficients.push(value.into());
    }
    Poly::from_distributed(
        frame.holding(Terms::from_unsorted(frame.packing, &monomials, coefficients, cx)?),
        cx,
    )
    .map(Some)
}

impl Cube {
    fn of(poly: &Poly, axes: &[&Var], prime: &WordModulus, cx: &Context) -> Outcome<Cube> {
        let flat = poly.flat(cx)?;
        let sides: Vec<usize> = axes.iter().map(|var| flat.degree_in(var) as usize + 1).collect();
        let positions: Vec<_> = axes.iter().map(|var| flat.vars().binary_search(var)).collect();
        let mut values = vec![0; sides.iter().product()];
        for (monomial, value) in flat.terms().iter() {
            let exponents = positions
                .iter()
                .map(|at| at.map_or(0, |v| flat.terms().packing().exponent(monomial, v)));
            values[exponents.zip(&sides).fold(0, |index, (e, side)| index * side + e as usize)] =
                prime.reduce(value.integer());
        }
        Ok(Cube { values, sides })
    }

    /// Gives the outermost variable a value.
    fn at(&self, point: u64, prime: &WordModulus) -> Cube {
        let mut values = vec![0; self.values.len() / self.sides[0]];
        for slice in self.values.chunks_exact(values.len()).rev() {
            values
                .iter_mut()
                .zip(slice)
                .for_each(|(sum, &c)| *sum = prime.add(prime.mul(*sum, point), c));
        }
        Cube { values, sides: self.sides[1..].to_vec() }
    }
}

/// The resultant's coefficients, as a dense array with sides `points`.
fn interpolated(
    prime: &WordModulus,
    f: &Cube,
    g: &Cube,
    points: &[usize],
    cx: &Context,
) -> Outcome<Vec<u64>> {
    cx.budget.poll()?;
    let Some((&count, inner)) = points.split_first() else {
        return Ok(vec![sylvester(prime, f.values.clone(), g.values.clone(), cx)?]);
    };
    let mut rows = Vec::new();
    for point in 0..count as u64 {
        rows.extend(interpolated(prime, &f.at(point, prime), &g.at(point, prime), inner, cx)?);
    }
    let width = rows.len() / count;
    // Forward differences at 0, 1, 2, ... give Newton's form, once divided by factorials.
    for level in 1..count {
        cx.budget.poll()?;
        (level * width..rows.len())
            .rev()
            .for_each(|at| rows[at] = prime.sub(rows[at], rows[at - width]));
    }
    let factorial = (1..count as u64).fold(1, |product, k| prime.mul(product, k));
    let mut weight = prime.inverse(factorial).expect("the prime exceeds every point");
    // Horner's rule then multiplies it out, from the innermost bracket.
    for level in (0..count).rev() {
        cx.budget.poll()?;
        rows[level * width..][..width]
            .iter_mut()
            .for_each(|value| *value = prime.mul(*value, weight));
        (level * width..rows.len() - width).for_each(|at| {
            rows[at] = prime.sub(rows[at], prime.mul(rows[at + width], level as u64))
        });
        weight = prime.mul(weight, level as u64);
    }
    Ok(rows)
}

/// The Sylvester determinant of two coefficient vectors, whose tops may be zero.
fn sylvester(prime: &WordModulus, mut a: Vec<u64>, mut b: Vec<u64>, cx: &Context) -> Outcome<u64> {
    let (mut numerator, mut denominator) = (1, 1);
    loop {
        let (m, n) = (a.len() - 1, b.len() - 1);
        if n == 0 || m.min(n) >= MIN_DEGREE_TO_INVERT && a[m] != 0 && b[n] != 0 {
            let rest = match n {
                0 => prime.pow(b[0], m as u64),
                _ => dense::resultant(prime, [a, b], &cx.budget)?,
            };
            let inverse = prime.inverse(denominator).unwrap_or_default();
            return Ok(prime.mul(prime.mul(numerator, rest), inverse));
        }
        if b[n] == 0 && m > 0 {
            // The first column has only a's top in it.
            numerator = prime.mul(numerator, a[m]);
            b.pop();
            continue;
        }
        // Row operations bring a below b's degree; then the two blocks change places.
        let lead = b[n];
        while let Some(shift) = (a.len() - 1).checked_sub(n) {
            let top = a.pop().unwrap_or_default();
            a.iter_mut().for_each(|c| *c = prime.mul(*c, lead));
            a[shift..].iter_mut().zip(&b).for_each(|(c, &d)| *c = prime.sub(*c, prime.mul(top, d)));
            denominator = prime.mul(denominator, prime.pow(lead, n as u64 - 1));
            if a.len() > 256 {
                cx.budget.poll()?;
            }
        }
        if m & n & 1 == 1 {
            numerator = prime.sub(0, numerator);
        }
        std::mem::swap(&mut a, &mut b);
    }
}
