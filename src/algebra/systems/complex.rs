//! The complex solutions of a system over Q.
//!
//! Each coordinate of a solution is a root of that unknown's own polynomial, which gives its digits and
//! its exact form. The univariate representation has only to say which root.

use std::cmp::Ordering;

use super::univariate::{quotient_by, representations};
use crate::algebra::complex::{Algebraic, Ball, numbers};
use crate::algebra::ideal::fglm;
use crate::algebra::real::Number;
use crate::fault::{Fault, Outcome};
use crate::poly::{Arrange, Context, Poly, Var};

/// For each unknown the values that it takes, and for each solution its places among those.
pub struct Points {
    pub values: Vec<Vec<Algebraic>>,
    pub places: Vec<Vec<usize>>,
}

impl Points {
    pub fn of_equation(f: &Poly, cx: &Context) -> Outcome<Points> {
        let values = numbers(f, cx)?;
        Ok(Points { places: (0..values.len()).map(|at| vec![at]).collect(), values: vec![values] })
    }

    /// `basis` is that of the equations, in grevlex, and of dimension zero in `unknowns`.
    pub fn of_system(
        equations: &[Poly],
        basis: &[Poly],
        unknowns: &[Var],
        cx: &Context,
    ) -> Outcome<Points> {
        let (quotient, vars) = (quotient_by(basis, cx)?, Poly::vars_of(basis));
        let own = |var| numbers(&fglm::basis(&quotient, std::slice::from_ref(var), cx)?[0], cx);
        let (mut values, mut places) =
            (unknowns.iter().map(own).collect::<Outcome<Vec<_>>>()?, Vec::new());
        for branch in representations(equations, basis, cx)? {
            for mut root in numbers(&branch.f, cx)? {
                let place = |(var, candidates): (&Var, &mut Vec<Algebraic>)| {
                    let top = &branch.numerators[vars.partition_point(|other| other < var)];
                    identify([top, &branch.denominator], &mut root, candidates, cx)
                };
                places.push(unknowns.iter().zip(&mut values).map(place).collect::<Outcome<_>>()?);
                cx.budget.report("solutions", places.len() as u64, quotient.dimension() as u64);
            }
        }
        Ok(Points { values, places })
    }

    /// Leaves out the last unknown, which is a square root of -1, and the solutions at which it is -i.
    pub fn where_last_is_i(mut self) -> Points {
        let last = self.values.pop().unwrap_or_default();
        let is_i = |at: usize| !last[at].key[1].constant_numerator().is_negative();
        self.places.retain_mut(|point| point.pop().is_some_and(is_i));
        self
    }

    /// The real ones first, and then by each unknown in turn.
    pub fn sorted(&self, cx: &Context) -> Vec<Vec<Number>> {
        let point = |places: &Vec<usize>| {
            self.values.iter().zip(places).map(|(all, &at)| &all[at]).collect()
        };
        let mut points: Vec<Vec<&Algebraic>> = self.places.iter().map(point).collect();
        let is_real = |point: &[&Algebraic]| point.iter().all(|value| value.is_real());
        points.arrange_by(|a, b| {
            let mut orders = a.iter().zip(b).map(|(a, b)| a.compare(b, cx));
            is_real(b)
                .cmp(&is_real(a))
                .then_with(|| orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
        });
        points
            .iter()
            .map(|point| point.iter().map(|value| value.number.clone()).collect())
            .collect()
    }
}

/// The place among `candidates` of the value of `top / bottom` at `root`.
fn identify(
    [top, bottom]: [&Poly; 2],
    root: &mut Algebraic,
    candidates: &mut [Algebraic],
    cx: &Context,
) -> Outcome<usize> {
    let scale = top.denominator().lcm(bottom.denominator());
    let [top, bottom] = [top, bottom].map(|poly| poly.numerator_for(&scale, cx)?.to_integers(cx));
    let (top, bottom, mut left) = (top?, bottom?, Vec::from_iter(0..candidates.len()));
    let mut target = -64.0;
    while left.len() > 1 {
        let point = root.ball(target, cx)?;
        let value =
            |poly| point.value_of(poly, target + point.steepness(&bottom).max(0.0), &cx.budget);
        if let Some(value) = Ball::over(&value(&top)?, &value(&bottom)?, target) {
            let meets = left
                .iter()
                .map(|&at| Ok(candidates[at].ball(value.radius.min(0.0), cx)?.may_meet(&value)));
            let mut meets = meets.collect::<Outcome<Vec<bool>>>()?.into_iter();
            left.retain(|_| meets.next() == Some(true));
        }
        target *= 2.0;
    }
    left.pop().ok_or(Fault::Internal("a coordinate was no root of its polynomial"))
}
