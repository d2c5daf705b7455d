//! The modular gcd, and the proof that makes it exact.
//!
//! Setting all variables but one to numbers that keep an input's degree can only raise the
//! gcd's degree in that one. So a candidate that divides both inputs and meets all those bounds
//! is the gcd, however it was found.

use fastrand::Rng;

use super::brown::Images;
use super::points::term_values;
use super::separated;
use super::sparse::{Sparse, sum_of_terms};
use crate::algebra::modular::lifting::Lifted;
use crate::dense::{self, Field, Larger, with_field, with_points};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Terms, Var};
use crate::ring::{Coeff, Int, WordModulus};

/// Images are dense in each variable, so degrees must be near the number of terms, or below this.
const MAX_SPARSE_DEGREE: u64 = 1 << 14;
/// In up to three variables, inputs that fill this share of their box are left to Brown's method.
const MIN_DENSITY: f64 = 1.0 / 24.0;
/// Each asks for a larger field than the last.
const ATTEMPTS: usize = 8;
const MIN_POINTS: u64 = 1 << 10;

/// For primitive polynomials over Z or a finite field, up to a unit. `None` if the method does not suit.
pub fn gcd(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
    let degree = f.degree().max(g.degree());
    if degree
        > MAX_SPARSE_DEGREE.max(8 * (f.term_count() + g.term_count()) as u64).min(u32::MAX.into())
    {
        return Ok(None);
    }
    let vars = Poly::vars_of([f, g]);
    if let ([var], Some(_)) = (&vars[..], cx.ring.modulus()) {
        return with_field!(cx.ring, |field| univariate(field, f, g, var, cx).map(Some));
    }
    let frame = Frame::new(vars.into(), degree, cx)?;
    let terms = [f.flat(cx)?.copy_in_frame(&frame, cx)?, g.flat(cx)?.copy_in_frame(&frame, cx)?];
    let mut search = Search {
        inputs: [f, g],
        bounds: vec![u32::MAX; frame.vars.len()],
        frame,
        terms,
        rng: Rng::with_seed(0),
        insists_on_sparse: false,
        cx,
    };
    if cx.ring.modulus().is_none() {
        return search.over_integers();
    }
    let mut points =
        MIN_POINTS.max(32 * degree).max(2 * f.term_count().min(g.term_count()) as u64) as f64;
    for attempt in 0..ATTEMPTS {
        search.insists_on_sparse = attempt + 1 < ATTEMPTS / 2;
        let larger = Larger::around(&cx.ring, points, &cx.budget)?;
        if let Some(proven) = with_points!(larger, cx.ring, |field| search.over_field(field))? {
            return Ok(Some(proven));
        }
        points *= 64.0;
    }
    Ok(None)
}

fn univariate<F: Field>(field: &F, f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<Poly> {
    let common = dense::gcd(field, f.to_dense(field, cx)?, g.to_dense(field, cx)?, &cx.budget)?;
    Poly::from_dense(field, &common, var, cx)
}

type Candidate = Vec<(Vec<u32>, Coeff)>;

struct Search<'a> {
    inputs: [&'a Poly; 2],
    frame: Frame,
    terms: [Terms; 2],
    /// For each variable, a proven bound on the gcd's degree.
    bounds: Vec<u32>,
    rng: Rng,
    /// Whether a failure of the sparse method in many variables waits for a larger field.
    insists_on_sparse: bool,
    cx: &'a Context,
}

impl Search<'_> {
    fn over_field<F: Field>(&mut self, field: &F) -> Outcome<Option<Poly>> {
        let image = self.image(field)?.into_iter().flatten();
        let candidate: Option<Candidate> =
            image.map(|(key, value)| Some((key, field.preimage(&value)?))).collect();
        self.proven(candidate.unwrap_or_default())
    }

    fn over_integers(&mut self) -> Outcome<Option<Poly>> {
        // The gcd's leading coefficient divides this, so images scaled to it fit together.
        let lead = self.terms.iter().fold(Int::ZERO, |common, terms| {
            let (packing, variables) = (self.frame.packing, 0..self.bounds.len());
            let exponents =
                |monomial| variables.clone().map(move |v| packing.exponent(monomial, v));
            let first = terms.iter().max_by(|a, b| exponents(a.0).cmp(exponents(b.0)));
            first.map_or(Int::ONE, |(_, value)| common.gcd(value.integer()))
        });
        // Past Mignotte's bound, more primes cannot help.
        let most_bits =
            2 * self.inputs[0].bits() + self.inputs[0].degree() * self.bounds.len() as u64 + 512;
        let (mut candidate, mut bounds) = (Lifted::default(), Vec::new());
        let primes = WordModulus::primes().filter(|prime| prime.reduce(&lead) != 0);
        for prime in primes.take(most_bits as usize / 61) {
            let Some(image) = self.image(&prime)? else { continue };
            if bounds != self.bounds {
                (candidate, bounds) = (Lifted::default(), self.bounds.clone());
            }
            candidate.include(prime, image, &lead);
            if let Some(settled) = candidate.primitive_if_settled()
                && let Some(proven) = self.proven(settled)?
            {
                return Ok(Some(proven));
            }
        }
        Ok(None)
    }

    /// The probable gcd over `field`, monic, if it has the degrees that the bounds allow.
    fn image<F: Field>(&mut self, field: &F) -> Outcome<Option<Sparse<F>>> {
        if self.bounds.len() == 1 {
            return self.univariate_image(field);
        }
        let mut point: Vec<_> = self.bounds.iter().map(|_| field.random(&mut self.rng)).collect();
        self.tighten_bounds(field, &point)?;
        let count = self.bounds.len();
        let active: Vec<usize> = (0..count).filter(|&v| self.bounds[v] > 0).collect();
        if active.is_empty() {
            return Ok(Some(vec![(vec![0; count], field.one())]));
        }
        if self.bounds.contains(&u32::MAX) {
            return Ok(None);
        }
        if active.len() > 3 || active.len() > 1 && !self.is_dense() {
            let image =
                separated::gcd(field, &self.terms, &self.bounds, &mut self.rng, &self.cx.budget)?;
            if let Some(image) = image.filter(|image| has_degrees::<F>(image, &self.bounds)) {
                return Ok(Some(image));
            } else if self.insists_on_sparse && active.len() > 3 {
                return Ok(None);
            }
        }
        // A variable that the gcd lacks can be given a value once and for all.
        active.iter().for_each(|&v| point[v] = field.one());
        let [a, b] = self.terms.each_ref().map(|terms| -> Sparse<F> {
            let term = |(at, value)| {
                let exponent = |&v: &usize| terms.packing().exponent(terms.monomial(at), v) as u32;
                (active.iter().map(exponent).collect(), value)
            };
            let values = term_values(field, terms, &point, true);
            sum_of_terms(field, values.into_iter().enumerate().map(term).collect())
        });
        let degrees: Vec<u32> = active.iter().map(|&v| self.bounds[v]).collect();
        let mut images =
            Images { field, degrees: &degrees, rng: &mut self.rng, budget: &self.cx.budget };
        let image = images.gcd(&a, &b, active.len())?;
        let meets_bounds = |image: &Sparse<F>| has_degrees::<F>(image, &degrees);
        let widen = |(key, value): (Vec<u32>, F::Element)| {
            let mut exponents = vec![0; count];
            active.iter().zip(key).for_each(|(&v, exponent)| exponents[v] = exponent);
            (exponents, value)
        };
        Ok(image.filter(meets_bounds).map(|image| image.into_iter().map(widen).collect()))
    }

    /// The prime keeps the degree of one input, so the image's degree is itself a bound.
    fn univariate_image<F: Field>(&mut self, field: &F) -> Outcome<Option<Sparse<F>>> {
        let [a, b] = self.inputs.map(|input| input.to_dense(field, self.cx));
        let common = dense::gcd(field, a?, b?, &self.cx.budget)?;
        self.bounds[0] = self.bounds[0].min(common.len() as u32 - 1);
        let terms = (0..).zip(common).filter(|(_, value)| !field.is_zero(value));
        let image = terms.map(|(exponent, value)| (vec![exponent], value)).collect();
        Ok(Some(image).filter(|image| has_degrees::<F>(image, &self.bounds)))
    }

    fn is_dense(&self) -> bool {
        self.inputs.iter().all(|input| {
            let sides = self.frame.vars.iter().map(|var| input.degree_in(var) as f64 + 1.0);
            MIN_DENSITY * sides.product::<f64>() <= input.term_count() as f64
        })
    }

    fn tighten_bounds<F: Field>(&mut self, field: &F, point: &[F::Element]) -> Outcome<()> {
        // Keeping a variable's own value in its coefficients only rescales that variable.
        let values = self.terms.each_ref().map(|terms| term_values(field, terms, point, true));
        for (v, bound) in self.bounds.iter_mut().enumerate().filter(|(_, bound)| **bound > 0) {
            let [mut a, mut b] = [0, 1].map(|side| {
                let (terms, mut collected) = (&self.terms[side], Vec::new());
                for ((monomial, _), value) in terms.iter().zip(&values[side]) {
                    let degree = terms.packing().exponent(monomial, v) as usize;
                    dense::add_term(field, &mut collected, degree, value);
                }
                collected
            });
            if [&a, &b].iter().any(|poly| poly.last().is_some_and(|lead| !field.is_zero(lead))) {
                dense::trim(field, &mut a);
                dense::trim(field, &mut b);
                *bound = (*bound).min(dense::gcd(field, a, b, &self.cx.budget)?.len() as u32 - 1);
            }
        }
        Ok(())
    }

    /// The candidate as a polynomial, if it is certainly the gcd.
    fn proven(&self, candidate: Candidate) -> Outcome<Option<Poly>> {
        let widened =
            |(key, value): (Vec<u32>, Coeff)| (key.into_iter().map(u64::from).collect(), value);
        let cx = self.cx;
        let Some(common) =
            Poly::from_exponents(&self.frame, candidate.into_iter().map(widened), cx)?
        else {
            return Ok(None);
        };
        let meets_bounds = self
            .frame
            .vars
            .iter()
            .zip(&self.bounds)
            .all(|(var, &bound)| common.degree_in(var) == u64::from(bound));
        let divides = |input: &Poly| Ok(input.exact_div(&common, cx)?.is_some());
        Ok((!common.is_zero()
            && meets_bounds
            && divides(self.inputs[0])?
            && divides(self.inputs[1])?)
        .then_some(common))
    }
}

fn has_degrees<F: Field>(image: &Sparse<F>, degrees: &[u32]) -> bool {
    (0..degrees.len()).all(|v| image.iter().map(|(key, _)| key[v]).max() == Some(degrees[v]))
}
