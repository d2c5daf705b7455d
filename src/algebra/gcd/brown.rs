//! A gcd over a finite field, one variable at a time: evaluate the last variable, recurse, and
//! interpolate (Brown, 1971). The result is only probable; the caller proves it.

use std::cmp::Ordering;

use fastrand::Rng;

use super::sparse::{Sparse, monic};
use super::zippel;
use crate::budget::Budget;
use crate::dense::{self, Dense, Field};
use crate::fault::Outcome;
use crate::poly::Arrange;

/// A polynomial in all variables but the last, with coefficients that are dense in the last.
/// Its terms are in descending lexicographic order.
type Nested<F> = Vec<(Vec<u32>, Dense<F>)>;

/// How many points may prove unlucky before an attempt is given up.
const SPARE_POINTS: usize = 24;

pub struct Images<'a, F: Field> {
    pub field: &'a F,
    /// The gcd's degree in each variable.
    pub degrees: &'a [u32],
    pub rng: &'a mut Rng,
    pub budget: &'a Budget,
}

impl<F: Field> Images<'_, F> {
    /// Monic in the lexicographic order, for inputs in the first `count` variables.
    /// `None` after too much bad luck.
    pub fn gcd(
        &mut self,
        a: &Sparse<F>,
        b: &Sparse<F>,
        count: usize,
    ) -> Outcome<Option<Sparse<F>>> {
        let field = self.field;
        let ((a, a_content), (b, b_content)) =
            (self.primitive(nest::<F>(a))?, self.primitive(nest::<F>(b))?);
        let content = dense::gcd(field, a_content, b_content, self.budget)?;
        let leads = [&a, &b].map(|p| p.first().map(|(_, lead)| lead.clone()).unwrap_or_default());
        if leads.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        if count == 1 {
            return Ok(Some(self.flatten(vec![(Vec::new(), vec![field.one()])], &content)));
        }
        // The gcd's leading coefficient divides this, so images scaled to it fit together.
        let lead = dense::gcd(field, leads[0].clone(), leads[1].clone(), self.budget)?;
        let needed =
            (self.degrees[count - 1] as usize + lead.len() + 1).saturating_sub(content.len());
        let (mut sum, mut nodes, mut shape) =
            (Nested::<F>::new(), vec![field.one()], Sparse::<F>::new());
        for _ in 0..needed + SPARE_POINTS {
            let point = field.random(self.rng);
            let at = |poly: &Dense<F>| dense::evaluate(field, poly, &point);
            if [&leads[0], &leads[1], &nodes].into_iter().any(|poly| field.is_zero(&at(poly))) {
                continue;
            }
            let inputs = [&a, &b].map(|p| -> Sparse<F> {
                p.iter()
                    .map(|(key, c)| (key.clone(), at(c)))
                    .filter(|(_, c)| !field.is_zero(c))
                    .collect()
            });
            let image = match zippel::with_shape(
                field,
                self.degrees,
                &inputs,
                &shape,
                self.rng,
                self.budget,
            )? {
                Some(image) => image,
                None => {
                    let Some(image) = self.gcd(&inputs[0], &inputs[1], count - 1)? else {
                        continue;
                    };
                    image
                }
            };
            // An unlucky point has a gcd that is too large.
            match shape.first().map_or(Ordering::Less, |(known, _)| image[0].0.cmp(known)) {
                Ordering::Greater => continue,
                Ordering::Less => {
                    (sum, nodes, shape) = (Nested::<F>::new(), vec![field.one()], image.clone())
                }
                Ordering::Equal => {}
            }
            let changed = self.interpolate(&mut sum, &nodes, &point, image, &at(&lead));
            nodes = dense::with_root(field, &nodes, &point);
            if !changed || nodes.len() > needed {
                let (primitive, _) = self.primitive(sum)?;
                return Ok(Some(self.flatten(primitive, &content)));
            }
        }
        Ok(None)
    }

    /// Newton's step: makes `sum` equal `scale * image` at `point`, and leaves it as it was at
    /// the roots of `nodes`. Returns whether that changed anything.
    fn interpolate(
        &self,
        sum: &mut Nested<F>,
        nodes: &Dense<F>,
        point: &F::Element,
        image: Sparse<F>,
        scale: &F::Element,
    ) -> bool {
        let field = self.field;
        let weight = field.inverse(&dense::evaluate(field, nodes, point));
        let known = sum.len();
        for (key, _) in &image {
            if sum[..known].binary_search_by(|(other, _)| key.cmp(other)).is_err() {
                sum.push((key.clone(), Vec::new()));
            }
        }
        if sum.len() > known {
            sum.arrange_by(|a, b| b.0.cmp(&a.0));
        }
        let (mut image, mut changed) = (image.iter().peekable(), false);
        for (key, poly) in sum {
            let term = image.next_if(|(other, _)| other == key);
            let wanted = term.map(|(_, value)| field.mul(value, scale)).unwrap_or_default();
            let error = field.sub(&wanted, &dense::evaluate(field, poly, point));
            if !field.is_zero(&error) {
                poly.resize(nodes.len(), Default::default());
                field.add_multiple(poly, &field.mul(&error, &weight), nodes);
                changed = true;
            }
        }
        changed
    }

    /// Splits off the content in the last variable.
    fn primitive(&self, mut poly: Nested<F>) -> Outcome<(Nested<F>, Dense<F>)> {
        let mut content = Vec::new();
        for (_, coefficient) in poly.iter().rev() {
            content = dense::gcd(self.field, coefficient.clone(), content, self.budget)?;
            if content.len() == 1 {
                return Ok((poly, content));
            }
        }
        for (_, coefficient) in &mut poly {
            *coefficient = dense::divide(self.field, coefficient, &content, self.budget)?;
        }
        Ok((poly, content))
    }

    /// `content * poly`, made monic.
    fn flatten(&self, poly: Nested<F>, content: &Dense<F>) -> Sparse<F> {
        let (field, mut terms) = (self.field, Sparse::<F>::new());
        for (key, coefficient) in poly {
            let powers =
                dense::schoolbook(field, content, &coefficient).into_iter().enumerate().rev();
            terms.extend(
                powers
                    .filter(|(_, c)| !field.is_zero(c))
                    .map(|(e, c)| ([&key[..], &[e as u32]].concat(), c)),
            );
        }
        monic(field, terms)
    }
}

fn nest<F: Field>(poly: &Sparse<F>) -> Nested<F> {
    let head = |exponents: &[u32]| exponents.len() - 1;
    let groups = poly.chunk_by(|(a, _), (b, _)| a[..head(a)] == b[..head(b)]).map(|group| {
        let (first, last) = (&group[0].0, head(&group[0].0));
        let mut coefficients = vec![Default::default(); first[last] as usize + 1];
        group.iter().for_each(|(exponents, c)| coefficients[exponents[last] as usize] = c.clone());
        (first[..last].to_vec(), coefficients)
    });
    groups.collect()
}
