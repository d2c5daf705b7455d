//! A problem for `solve`, and the choice of method for each kind of answer.

use super::complex::Points;
use super::{congruences, in_field, real};
use crate::algebra::fraction::Fraction;
use crate::algebra::gcd::coprime_part;
use crate::algebra::ideal::{self, dimension};
use crate::algebra::real::Number;
use crate::algebra::substitute::substitute;
use crate::algebra::{self, factor};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Ring;

pub struct System {
    /// Each is to be zero.
    pub equations: Vec<Poly>,
    /// None is to be zero.
    pub divisors: Vec<Poly>,
    pub unknowns: Vec<Var>,
}

pub enum Found<T> {
    /// Not even in the algebraic closure.
    None,
    Finite(T),
    /// With unknowns that may be chosen freely, as many as the dimension.
    Infinite(Vec<Var>),
}

impl<T> Found<T> {
    pub fn then<U>(self, next: impl FnOnce(T) -> Outcome<U>) -> Outcome<Found<U>> {
        Ok(match self {
            Found::None => Found::None,
            Found::Finite(found) => Found::Finite(next(found)?),
            Found::Infinite(free) => Found::Infinite(free),
        })
    }
}

/// What is left to solve once the divisors are dealt with.
enum Reduced {
    Equation(Poly),
    /// Equations and their basis, laid out for the context.
    Basis(Vec<Poly>, Vec<Poly>, Context),
}

impl System {
    /// Where the ring can tell, it keeps no factor of a divisor that an earlier one has.
    pub fn new(
        equations: &[Fraction],
        divisors: Vec<Poly>,
        unknowns: Vec<Var>,
        cx: &Context,
    ) -> Outcome<System> {
        let (field, mut kept) = (&cx.in_ring(cx.ring.with_fractions()), Vec::new());
        for mut divisor in divisors {
            for known in kept.iter().filter(|_| field.ring.is_field()) {
                divisor = coprime_part(&divisor, known, field)?;
            }
            kept.extend((!divisor.is_constant()).then_some(divisor));
        }
        Ok(System {
            equations: equations.iter().map(|f| f.top().clone()).collect(),
            divisors: kept,
            unknowns,
        })
    }

    /// Whether anything in it has a variable that is no unknown.
    pub fn has_parameters(&self) -> bool {
        let vars = Poly::vars_of(self.equations.iter().chain(&self.divisors));
        vars.iter().any(|var| !self.unknowns.contains(var))
    }

    fn reduced(&self, cx: &Context) -> Outcome<Found<Reduced>> {
        cx.ring.require_domain()?;
        let field = &cx.in_ring(cx.ring.with_fractions());
        if let ([f], [_]) = (&self.equations[..], &self.unknowns[..])
            && !f.is_zero()
        {
            let f = self.divisors.iter().try_fold(f.clone(), |f, d| coprime_part(&f, d, field))?;
            return Ok(if f.is_constant() {
                Found::None
            } else {
                Found::Finite(Reduced::Equation(f))
            });
        }
        let field = ideal::in_grevlex(field);
        let mut equations = ideal::laid_out(&self.equations, cx, &field)?;
        for divisor in ideal::laid_out(&self.divisors, cx, &field)? {
            equations = ideal::saturate(&equations, &divisor, &field)?;
        }
        let basis = ideal::groebner(&equations, &field)?;
        Ok(match dimension::free_variables(&basis, &self.unknowns, &field)? {
            None => Found::None,
            Some(free) if free.is_empty() => Found::Finite(Reduced::Basis(equations, basis, field)),
            Some(free) => Found::Infinite(free),
        })
    }

    /// Those in the ring itself, least first.
    pub fn in_ring(&self, cx: &Context) -> Outcome<Found<Vec<Vec<Poly>>>> {
        if cx.ring.extension().is_none() && !cx.ring.is_domain() {
            return self.modulo_any(cx).map(Found::Finite);
        }
        self.reduced(cx)?.then(|reduced| match reduced {
            Reduced::Equation(f) => Ok(factor::roots(&f, &self.unknowns[0], cx)?
                .into_iter()
                .map(|(root, _)| vec![root])
                .collect()),
            Reduced::Basis(_, basis, field) => {
                let mut found = in_field::solutions(&basis, &self.unknowns, &field)?;
                found.retain(|point| {
                    cx.ring.is_field() || point.iter().all(|v| v.denominator().is_one())
                });
                Ok(found)
            }
        })
    }

    /// In Z/n, for any n.
    pub fn modulo_any(&self, cx: &Context) -> Outcome<Vec<Vec<Poly>>> {
        let mut found = Vec::new();
        for point in congruences::solutions(&self.equations, &self.unknowns, cx)? {
            let point: Vec<Poly> =
                point.into_iter().map(|value| Poly::integer(value, cx)).collect();
            let by: Vec<_> = self.unknowns.iter().cloned().zip(point.clone()).collect();
            let values = self.divisors.iter().map(|divisor| substitute(divisor, &by, cx));
            if !values.collect::<Outcome<Vec<_>>>()?.iter().any(Poly::is_zero) {
                found.push(point);
            }
        }
        Ok(found)
    }

    /// Over Z or Q: the real ones, least first, and how many others there are.
    pub fn real(&self, digits: u64, cx: &Context) -> Outcome<Found<(Vec<Vec<Number>>, u64)>> {
        cx.ring.require_order()?;
        self.reduced(cx)?.then(|reduced| match reduced {
            Reduced::Equation(f) => {
                let (found, not_real) = algebra::real::solve(&f, digits, cx)?;
                Ok((found.into_iter().map(|mark| vec![mark.number]).collect(), not_real))
            }
            Reduced::Basis(equations, basis, field) => {
                real::solutions(&equations, &basis, &self.unknowns, digits, &field)
            }
        })
    }

    /// Over Z, Q, Z[i] or Q(i).
    pub fn complex(&self, cx: &Context) -> Outcome<Found<Vec<Vec<Number>>>> {
        let q = &cx.in_ring(Ring::Rationals);
        self.points(cx)?.then(|points| Ok(points.sorted(q)))
    }

    /// A coefficient with i makes that one more unknown, whose square is -1.
    pub(super) fn points(&self, cx: &Context) -> Outcome<Found<Points>> {
        let (q, i) = (&cx.in_ring(Ring::Rationals), Var::fresh(1));
        let all = || self.equations.iter().chain(&self.divisors);
        if all().all(|f| f.all_coefficients(|c| c.as_integer().is_some())) {
            return self.reduced(q)?.then(|reduced| match reduced {
                Reduced::Equation(f) => Points::of_equation(&f, q),
                Reduced::Basis(equations, basis, q) => {
                    Points::of_system(&equations, &basis, &self.unknowns, &q)
                }
            });
        }
        let with_unknown = |f: &Poly| {
            let [re, im] = [0, 1].map(|part| f.map_numerator(&|c| c.part(part).into(), q));
            re?.add(&im?.mul(&Poly::power_of(&i, 1, q)?, q)?, q)
        };
        let mut equations = all().map(with_unknown).collect::<Outcome<Vec<_>>>()?;
        let divisors = equations.split_off(self.equations.len());
        equations.push(Poly::power_of(&i, 2, q)?.add(&Poly::one(q), q)?);
        let unknowns = [&self.unknowns[..], &[i]].concat();
        System { equations, divisors, unknowns }
            .points(q)?
            .then(|points| Ok(points.where_last_is_i()))
    }

    /// Over Q(i): the two parts of each root of `f`, with repeats, rounded to so many digits.
    pub fn gaussian_roots(f: &Poly, digits: u64, cx: &Context) -> Outcome<Vec<[Poly; 2]>> {
        let mut found = Vec::new();
        for (part, repeats) in factor::squarefree_parts(f, cx)? {
            let system =
                System { unknowns: part.vars(), equations: vec![part], divisors: Vec::new() };
            let Found::Finite(mut points) = system.points(cx)? else { continue };
            for place in &points.places {
                let parts = points.values[0][place[0]].rounded(digits, cx)?;
                found.extend(std::iter::repeat_n(parts, repeats as usize));
            }
        }
        Ok(found)
    }
}
