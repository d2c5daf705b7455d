//! Minimal polynomials. That of a matrix is the lcm of those of enough vectors, each the first relation among
//! the vector's images under the powers of the matrix (Krylov).

use fastrand::Rng;

use super::characteristic::characteristic;
use super::elimination::{Matrix, identity, kernel, product, transposed};
use crate::algebra::fraction::Fraction;
use crate::algebra::{calculus, gcd};
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;

/// Monic, over a domain.
pub fn minimal(matrix: &Matrix, var: &Var, cx: &Context) -> Outcome<Fraction> {
    cx.ring.require_domain()?;
    let field = &cx.in_ring(cx.ring.with_fractions());
    let whole = characteristic(matrix, var, field)?;
    // The two have the same irreducible factors.
    let slope = calculus::derivative(whole.top(), var, 1, field)?;
    match gcd::gcd(whole.top(), &slope, field)?.degree_in(var) {
        0 => Ok(whole),
        _ => by_vectors(matrix, var, field),
    }
}

/// Monic, over the base of an extension, for a constant: that of the matrix of multiplying by it.
pub fn minimal_of_element(element: &Poly, var: &Var, cx: &Context) -> Outcome<Fraction> {
    let (base, mut multiple, mut rows) =
        (&cx.in_ring(cx.ring.base().with_fractions()), element.clone(), Vec::new());
    for _ in 0..cx.ring.degree() {
        let part = |at: usize| {
            let top = multiple.as_constant().map_or(Int::ZERO, |c| c.part(at));
            Poly::integer(top, base).over(multiple.denominator(), base).map(Fraction::from)
        };
        rows.push((0..cx.ring.degree()).map(part).collect::<Outcome<_>>()?);
        multiple = multiple.mul(&Poly::constant(cx.ring.root().unwrap_or_default()), cx)?;
    }
    minimal(&rows, var, base)
}

fn by_vectors(matrix: &Matrix, var: &Var, cx: &Context) -> Outcome<Fraction> {
    let rng = &mut Rng::with_seed(0);
    // A random vector mostly needs all of it.
    let mut vector: Vec<Fraction> =
        matrix.iter().map(|_| Poly::integer(rng.u64(1..64), cx).into()).collect();
    let (mut found, mut value) = (Fraction::from(Poly::one(cx)), Matrix::new());
    loop {
        let relation = first_relation(vector, matrix, cx)?;
        let x = Fraction::from(Poly::power_of(var, 1, cx)?);
        let factor = relation
            .iter()
            .try_rfold(Fraction::from(Poly::ZERO), |sum, c| sum.mul(&x, cx)?.add(c, cx))?;
        found = found.mul(&factor, cx)?;
        if found.top().degree_in(var) == matrix.len() as u64 {
            return Ok(found);
        }
        // A row of its value at the matrix needs only factors that it still lacks.
        let own = at_matrix(&relation, matrix, cx)?;
        value = if value.is_empty() { own } else { product(&value, &own, cx)? };
        let Some(row) = value.iter().find(|row| !row.iter().all(Fraction::is_zero)) else {
            return Ok(found);
        };
        vector = row.clone();
    }
}

/// The coefficients, from the constant up, of the least monic polynomial in the matrix that takes a row to zero.
fn first_relation(vector: Vec<Fraction>, matrix: &Matrix, cx: &Context) -> Outcome<Vec<Fraction>> {
    let (mut images, mut power) = (vec![vector], matrix.clone());
    loop {
        // Doubling their number keeps the cost near that of the last try.
        images.extend(product(&images, &power, cx)?);
        images.truncate(matrix.len() + 1);
        if let Some(mut relation) = kernel(&transposed(&images), cx)?.into_iter().next() {
            while relation.pop_if(|top| top.is_zero()).is_some() {}
            let lead = relation.last().ok_or(Fault::Internal("a kernel's vector is zero"))?;
            return relation.iter().map(|c| c.div(lead, cx)).collect();
        }
        power = product(&power, &power, cx)?;
    }
}

/// Horner's rule on blocks of coefficients, which takes few products (Paterson and Stockmeyer).
fn at_matrix(coefficients: &[Fraction], matrix: &Matrix, cx: &Context) -> Outcome<Matrix> {
    let (size, block) = (matrix.len(), coefficients.len().isqrt());
    let (mut powers, mut leap) = (vec![identity(size, cx)?.concat()], matrix.clone());
    while powers.len() < block {
        powers.push(leap.concat());
        leap = product(&leap, matrix, cx)?;
    }
    let padded = |part: &[Fraction]| {
        part.iter().cloned().chain(std::iter::repeat(Poly::ZERO.into())).take(block).collect()
    };
    let mut parts = product(&coefficients.chunks(block).map(padded).collect(), &powers, cx)?;
    let square =
        |entries: Vec<Fraction>| -> Matrix { entries.chunks(size).map(Vec::from).collect() };
    let top = square(parts.pop().unwrap_or_default());
    parts.iter().try_rfold(top, |sum, part| {
        let raised = product(&sum, &leap, cx)?.concat();
        raised.iter().zip(part).map(|(a, b)| a.add(b, cx)).collect::<Outcome<_>>().map(square)
    })
}
