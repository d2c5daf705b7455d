//! The quotient by an ideal of dimension zero, as a vector space on which each variable acts.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::normal_form::normal_forms;
use crate::budget::lock;
use crate::dense::Field;
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::monomial::product;
use crate::poly::{Context, Poly, Terms};
use crate::ring::{Coeff, Int};

/// A normal form: its coefficients by their places in the staircase, and its denominator.
type Exact = (Vec<(usize, Coeff)>, Int);

/// The images of some normal forms over a finite field. As a map, it takes place j of the staircase to the j-th.
pub struct Table<F: Field>(Vec<Vec<(usize, F::Element)>>);

pub struct Quotient {
    /// Reduced, in grevlex.
    pub basis: Vec<Poly>,
    pub frame: Frame,
    pub cx: Context,
    /// The monomials that no leading monomial divides, from 1 on.
    staircase: Vec<Vec<u64>>,
    places: FxHashMap<Vec<u64>, usize>,
    /// For each variable, its products with the staircase; then the variables themselves. Made on demand.
    tables: Vec<Mutex<Option<Arc<[Exact]>>>>,
}

impl Quotient {
    /// In the variables of `basis`. `None` unless its dimension as a vector space is from 1 to `most`.
    pub fn of(basis: &[Poly], most: usize, cx: &Context) -> Outcome<Option<Quotient>> {
        let degree = basis.iter().map(Poly::degree).max().unwrap_or(0).max(most as u64 + 1);
        let frame = Frame::new(Poly::vars_of(basis).into(), degree, cx)?;
        let lead = |poly: &Poly| poly.leading_term(cx)?.flat(cx)?.copy_in_frame(&frame, cx);
        let (leads, packing) =
            (basis.iter().map(lead).collect::<Outcome<Vec<_>>>()?, frame.packing);
        let bounds = |v: usize| {
            leads.iter().any(|lead| {
                lead.degree() > 0 && packing.exponent(lead.monomial(0), v) == lead.degree()
            })
        };
        if frame.vars.is_empty() || !(0..frame.vars.len()).all(bounds) {
            return Ok(None);
        }
        let mut staircase = vec![packing.one()];
        for v in 0..frame.vars.len() {
            let mut next = 0;
            while let Some(mut monomial) = staircase.get(next).cloned() {
                cx.budget.poll()?;
                if staircase.len() > most {
                    return Ok(None);
                }
                packing.raise(&mut monomial, v, 1);
                if !leads.iter().any(|lead| packing.divides(lead.monomial(0), &monomial)) {
                    staircase.push(monomial);
                }
                next += 1;
            }
        }
        let places = staircase.iter().cloned().zip(0..).collect();
        let tables = (0..=frame.vars.len()).map(|_| Mutex::default()).collect();
        Ok(Some(Quotient {
            basis: basis.to_vec(),
            frame,
            cx: cx.clone(),
            staircase,
            places,
            tables,
        }))
    }

    pub fn dimension(&self) -> usize {
        self.staircase.len()
    }

    /// The vector of 1.
    pub fn one<F: Field>(&self, field: &F) -> Vec<F::Element> {
        let mut vector = vec![F::Element::default(); self.dimension()];
        vector[0] = field.one();
        vector
    }

    /// Multiplication by a variable. `None` if a denominator vanishes.
    pub fn action<F: Field>(&self, v: usize, field: &F) -> Outcome<Option<Table<F>>> {
        let products =
            || self.staircase.iter().map(|m| product(m, &self.variable(v)).collect()).collect();
        self.image(v, &products, field)
    }

    /// The vectors of the variables. `None` if a denominator vanishes.
    pub fn variables<F: Field>(&self, field: &F) -> Outcome<Option<Vec<Vec<F::Element>>>> {
        let count = self.frame.vars.len();
        let table = self.image(count, &|| (0..count).map(|v| self.variable(v)).collect(), field)?;
        let dense = |entries: Vec<(usize, F::Element)>| {
            let mut vector = vec![F::Element::default(); self.dimension()];
            entries.into_iter().for_each(|(place, value)| vector[place] = value);
            vector
        };
        Ok(table.map(|table| table.0.into_iter().map(dense).collect()))
    }

    fn variable(&self, v: usize) -> Vec<u64> {
        let mut monomial = self.frame.packing.one();
        self.frame.packing.raise(&mut monomial, v, 1);
        monomial
    }

    fn image<F: Field>(
        &self,
        table: usize,
        monomials: &dyn Fn() -> Vec<Vec<u64>>,
        field: &F,
    ) -> Outcome<Option<Table<F>>> {
        // No lock is held during the work, which may run other images on this thread.
        let known = lock(&self.tables[table]).clone();
        let exact = known.map_or_else(|| self.normal_forms(monomials()), Ok)?;
        *lock(&self.tables[table]) = Some(exact.clone());
        let image = |(entries, denominator): &Exact| {
            let scale =
                field.inverse(&Some(field.embed(denominator)).filter(|d| !field.is_zero(d))?);
            Some(
                entries
                    .iter()
                    .map(|(at, c)| (*at, field.mul(&field.image_of(c), &scale)))
                    .collect(),
            )
        };
        Ok(exact.iter().map(image).collect::<Option<_>>().map(Table))
    }

    fn normal_forms(&self, monomials: Vec<Vec<u64>>) -> Outcome<Arc<[Exact]>> {
        let (cx, frame) = (&self.cx, &self.frame);
        let outside = monomials.iter().filter(|monomial| !self.places.contains_key(*monomial));
        let poly = |monomial: &Vec<u64>| {
            Poly::from_distributed(
                frame.holding(Terms::single(frame.packing, monomial, Coeff::ONE)),
                cx,
            )
        };
        let outside = outside.map(poly).collect::<Outcome<Vec<_>>>()?;
        let mut forms = normal_forms(&outside, &self.basis, cx)?.into_iter();
        let exact = |monomial: &Vec<u64>| {
            if let Some(&place) = self.places.get(monomial) {
                return Ok((vec![(place, Coeff::ONE)], Int::ONE));
            }
            let form = forms.next().unwrap_or(Poly::ZERO);
            let terms = form.flat(cx)?.copy_in_frame(frame, cx)?;
            let entries = terms.iter().map(|(monomial, c)| (self.places[monomial], c.clone()));
            Ok((entries.collect(), form.denominator().clone()))
        };
        monomials.iter().map(exact).collect()
    }
}

impl<F: Field> Table<F> {
    /// A linear form on the quotient, applied after this map.
    pub fn pull_back(&self, form: &[F::Element], field: &F) -> Vec<F::Element> {
        // Gathered side by side, they take one reduction and not one each.
        let (mut own, mut others) = (Vec::new(), Vec::new());
        let value = |entries: &Vec<(usize, F::Element)>| {
            own.clear();
            others.clear();
            own.extend(entries.iter().map(|(_, c)| c.clone()));
            others.extend(entries.iter().map(|(at, _)| form[*at].clone()));
            field.dot(&own, &others)
        };
        self.0.iter().map(value).collect()
    }

    pub fn apply(&self, vector: &[F::Element], field: &F) -> Vec<F::Element> {
        let mut image = vec![F::Element::default(); vector.len()];
        for (factor, entries) in vector.iter().zip(&self.0).filter(|(c, _)| !field.is_zero(c)) {
            entries
                .iter()
                .for_each(|(at, c)| image[*at] = field.add(&image[*at], &field.mul(factor, c)));
        }
        image
    }
}
