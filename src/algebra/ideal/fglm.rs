//! A change of order in dimension zero, by linear algebra (Faugère, Gianni, Lazard and Mora, "Efficient
//! computation of zero-dimensional Gröbner bases by change of ordering").
//!
//! Over Q it is done modulo primes. The monomials that are independent there are independent over Q, so
//! once each relation is shown to be in the ideal, they are its reduced basis.

use super::normal_form::normal_form;
use super::quotient::{Quotient, Table};
use crate::algebra::modular::fractions::{Image, Row, fractions};
use crate::dense::{Field, Span};
use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Coeff, WordModulus};

/// A monomial, as its exponents, and as a variable times an earlier one of the new staircase.
#[derive(Clone, PartialEq)]
struct Step {
    exponents: Vec<u64>,
    variable: usize,
    parent: usize,
}

/// The new staircase and the new leading monomials, each from the least up.
#[derive(PartialEq)]
struct Shape {
    staircase: Vec<Step>,
    leads: Vec<Step>,
}

/// For each leading monomial, the multiples of the staircase that it equals.
type Relations<F> = Vec<Vec<<F as Field>::Element>>;

/// The reduced basis, for `cx`, of the part of the ideal that is in `kept`.
pub fn basis(quotient: &Quotient, kept: &[Var], cx: &Context) -> Outcome<Vec<Poly>> {
    cx.budget.name_method("FGLM");
    let frame = Frame::new(kept.into(), quotient.dimension() as u64 + 1, cx)?;
    let change = Change { quotient, places: quotient.frame.positions(kept), frame, cx };
    match cx.ring.word_modulus() {
        Some(prime) => change.over_field(prime),
        None if cx.ring.is_finite_field() => change.over_field(&cx.ring),
        None => change.over_rationals(),
    }
}

struct Change<'a> {
    quotient: &'a Quotient,
    frame: Frame,
    /// Where the frame's variables are among the quotient's.
    places: Vec<usize>,
    cx: &'a Context,
}

impl Change<'_> {
    fn over_field<F: Field>(&self, field: &F) -> Outcome<Vec<Poly>> {
        let (shape, relations) =
            self.relations(field)?.ok_or(Fault::Internal("0 has no inverse"))?;
        let element = |(lead, values): (&Step, Vec<F::Element>)| {
            let values = values.iter().map(|value| field.preimage(value).unwrap_or_default());
            self.element((lead, Coeff::ONE), values, &shape)
        };
        shape.leads.iter().zip(relations).rev().map(element).collect()
    }

    fn over_rationals(&self) -> Outcome<Vec<Poly>> {
        let image = |prime: &WordModulus| {
            Ok(self.relations(prime)?.map(|(shape, rows)| Image { shape, rows }))
        };
        fractions(WordModulus::primes(), &self.cx.budget, image, |shape, rows| {
            if !self.are_in_ideal(shape, &rows)? {
                return Ok(None);
            }
            let element = |(lead, Row { numerators, denominator }): (&Step, Row)| {
                let values = numerators.into_iter().map(Coeff::from);
                self.element((lead, denominator.clone().into()), values, shape)?
                    .over(&denominator, self.cx)
            };
            shape.leads.iter().zip(rows).rev().map(element).collect::<Outcome<_>>().map(Some)
        })
    }

    /// The leading term, less these multiples of the staircase.
    fn element(
        &self,
        lead: (&Step, Coeff),
        values: impl Iterator<Item = Coeff>,
        shape: &Shape,
    ) -> Outcome<Poly> {
        let terms = shape.staircase.iter().zip(values.map(|value| -&value)).chain([lead]);
        let terms = terms.map(|(step, value)| (step.exponents.clone(), value));
        Poly::from_exponents(&self.frame, terms, self.cx)?.ok_or(Fault::DegreeOverflow)
    }

    fn are_in_ideal(&self, shape: &Shape, rows: &[Row]) -> Outcome<bool> {
        let (cx, mut forms) = (&self.quotient.cx, vec![Poly::one(self.cx)]);
        let form_of = |step: &Step, forms: &[Poly]| {
            let variable = Poly::power_of(&self.frame.vars[step.variable], 1, cx)?;
            normal_form(&forms[step.parent].mul(&variable, cx)?, &self.quotient.basis, cx)
        };
        for step in &shape.staircase[1..] {
            cx.budget.report("monomials checked", forms.len() as u64, shape.staircase.len() as u64);
            forms.push(form_of(step, &forms)?);
        }
        let holds =
            cx.budget.map(shape.leads.iter().zip(rows).collect(), true, |(lead, row)| {
                let values = row.numerators.iter().map(|value| Poly::integer(value.clone(), cx));
                let values: Vec<_> = values.collect();
                let sum =
                    Poly::sum_of_products(&values.iter().zip(&forms).collect::<Vec<_>>(), cx)?;
                sum.over(&row.denominator, cx)?.equals(&form_of(lead, &forms)?, cx)
            })?;
        Ok(!holds.contains(&false))
    }

    /// Takes the monomials from the least up. Each joins the staircase, or depends on it. `None` if a
    /// denominator vanishes.
    fn relations<F: Field>(&self, field: &F) -> Outcome<Option<(Shape, Relations<F>)>> {
        let (quotient, packing, budget) = (self.quotient, self.frame.packing, &self.cx.budget);
        let Some(variables) = quotient.variables(field)? else { return Ok(None) };
        let mut actions: Vec<Option<Table<F>>> = self.places.iter().map(|_| None).collect();
        let (mut span, mut vectors) =
            (Span::new(field, quotient.dimension(), budget)?, Vec::<Vec<_>>::new());
        let (mut shape, mut relations) =
            (Shape { staircase: Vec::new(), leads: Vec::new() }, Vec::new());
        // The least is last.
        let mut pending =
            vec![Step { exponents: vec![0; self.places.len()], variable: 0, parent: 0 }];
        while let Some(step) = pending.pop() {
            let divides =
                |lead: &Step| lead.exponents.iter().zip(&step.exponents).all(|(a, b)| a <= b);
            if shape.leads.iter().any(divides) {
                continue;
            }
            budget.report(
                "monomials of the new staircase",
                vectors.len() as u64,
                quotient.dimension() as u64,
            );
            let vector = if vectors.is_empty() {
                quotient.one(field)
            } else if step.parent == 0 {
                variables[self.places[step.variable]].clone()
            } else {
                if actions[step.variable].is_none() {
                    actions[step.variable] = quotient.action(self.places[step.variable], field)?;
                }
                let Some(action) = &actions[step.variable] else { return Ok(None) };
                action.apply(&vectors[step.parent], field)
            };
            if let Some(relation) = span.include(vector.clone())? {
                relations.push(relation);
                shape.leads.push(step);
                continue;
            }
            // Each monomial comes once, by its last variable, whose action is the cheapest.
            for variable in step.variable..self.places.len() {
                let mut next = Step { variable, parent: vectors.len(), ..step.clone() };
                next.exponents[variable] += 1;
                let monomial = packing.pack(&next.exponents);
                let is_greater = |other: &Step| {
                    packing.compare(&packing.pack(&other.exponents), &monomial).is_gt()
                };
                pending.insert(pending.partition_point(is_greater), next);
            }
            vectors.push(vector);
            shape.staircase.push(step);
        }
        Ok(Some((shape, relations)))
    }
}
