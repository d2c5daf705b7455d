//! Solving for some variables in terms of the others, with every condition that this assumes.
//!
//! Let G be a monic Gröbner basis of the equations F, over the fractions of the parameters, with G = C*F.
//! Where no denominator in C or G is zero, G is still in the ideal of F, and F still reduces to zero by G.
//! So there the two have the same solutions, and those denominators are the conditions.

use super::basis::{Element, Reducer};
use crate::algebra::factor::{self, factor, squarefree};
use crate::algebra::fraction::division::{leading, over_field};
use crate::algebra::fraction::{Fraction, normalising_unit};
use crate::algebra::{gcd, ideal};
use crate::fault::Outcome;
use crate::poly::{Collector, Context, Order, Poly, Univariate, Var};
use crate::ring::{Int, primes};

/// What is known of one unknown.
pub enum Answer {
    /// In the parameters, and in any later unknown that is a `RootOf`.
    Value(Fraction),
    Surd(Surd),
    /// Its coefficients may have later unknowns.
    RootOf(Poly),
}

/// `(whole + times*sqrt(radicand))/over`.
pub struct Surd {
    pub whole: Poly,
    pub times: Poly,
    pub radicand: Poly,
    pub over: Poly,
}

pub struct Solved {
    /// That of the set of solutions; `None` if it is empty.
    pub dimension: Option<usize>,
    /// If there are finitely many: the answers of each, by the place of the unknown.
    pub solutions: Vec<Vec<(usize, Answer)>>,
    /// Irreducible polynomials in the parameters that must not be zero.
    pub conditions: Vec<Poly>,
}

/// Over a field, leaving out the points at which one of `divisors` is zero.
pub fn solve(
    equations: &[Poly],
    divisors: &[Poly],
    unknowns: &[Var],
    cx: &Context,
) -> Outcome<Solved> {
    let first = solve_ranking(equations, divisors, unknowns, unknowns.into(), cx)?;
    if first.conditions.len() < 2 || unknowns.len() < 2 || first.dimension != Some(0) {
        return Ok(first);
    }
    // A basis for one ranking can divide by what another has no need to.
    let second =
        solve_ranking(equations, divisors, unknowns, unknowns.iter().rev().cloned().collect(), cx)?;
    Ok(if second.conditions.len() < first.conditions.len() { second } else { first })
}

/// The first basis takes the unknowns in the order of `ranked`.
fn solve_ranking(
    equations: &[Poly],
    divisors: &[Poly],
    unknowns: &[Var],
    ranked: Vec<Var>,
    cx: &Context,
) -> Outcome<Solved> {
    let (mut all, mut vars) = (equations.to_vec(), Vec::new());
    for (at, divisor) in divisors.iter().enumerate() {
        vars.push(Var::fresh(at));
        all.push(Poly::power_of(&vars[at], 1, cx)?.mul(divisor, cx)?.sub(&Poly::one(cx), cx)?);
    }
    let graded = Collector::new([vars.clone(), ranked].concat(), Order::Grevlex);
    vars.extend_from_slice(unknowns);
    let mut solver = Solver { unknowns, denominators: Vec::new(), found: Vec::new(), cx };
    let basis = solver.basis(&all, &graded, true)?;
    let first_denominators = solver.denominators.len();
    let lead = |f: &Poly| graded.monomial(&graded.split(f, cx)?[0].0, cx);
    let leads = basis.iter().map(lead).collect::<Outcome<Vec<_>>>()?;
    let dimension = ideal::dimension::of_basis(&leads, vars.len(), cx)?;
    if dimension == Some(0) {
        let mut basis = solver.basis(&basis, &Collector::new(vars.clone(), Order::Lex), false)?;
        basis.retain(|f| vars[..divisors.len()].iter().all(|inverse| f.degree_in(inverse) == 0));
        solver.split(basis)?;
    }
    let answers = solver.found.iter().map(|basis| answers(basis, unknowns, cx));
    let solutions: Vec<_> = answers.collect::<Outcome<Vec<_>>>()?.into_iter().flatten().collect();
    // The solutions move continuously wherever the first basis holds. So formulas for all of them
    // are right wherever they are defined, whatever was assumed on the way to them.
    let denominators = solutions.iter().flatten().map(|(_, answer)| match answer {
        Answer::Value(value) => Some(value.bottom().clone()),
        Answer::Surd(surd) => Some(surd.over.clone()),
        Answer::RootOf(_) => None,
    });
    if let Some(denominators) = denominators.collect::<Option<Vec<_>>>() {
        solver.denominators.splice(first_denominators.., denominators);
    }
    Ok(Solved { dimension, solutions, conditions: solver.conditions()? })
}

struct Solver<'a> {
    unknowns: &'a [Var],
    denominators: Vec<Poly>,
    /// Lex bases whose elements do not factor.
    found: Vec<Vec<Poly>>,
    cx: &'a Context,
}

impl Solver<'_> {
    /// Notes the denominators of the basis, and of its cofactors if `follows`. Those are not needed if
    /// `generators` are a basis already, since the cofactors then come from dividing by them. The ideals
    /// are then equal too, as their quotients have the same dimension.
    fn basis(
        &mut self,
        generators: &[Poly],
        collector: &Collector,
        follows: bool,
    ) -> Outcome<Vec<Poly>> {
        let (reducer, cx) = (Reducer { collector, cx: self.cx }, self.cx);
        let generators: Vec<Fraction> = generators.iter().cloned().map(Fraction::from).collect();
        let basis = reducer.basis(reducer.generators(&generators, follows)?)?;
        for Element { terms, cofactors } in &basis {
            let lead = &terms[0].1;
            self.denominators.push(lead.clone());
            for cofactor in cofactors {
                self.denominators.push(cofactor.bottom().clone());
            }
        }
        let tidy = |f: &Element| {
            let unit = normalising_unit(&f.terms[0].1, cx)?;
            collector.join(&f.terms, cx)?.known_quotient(&unit, cx)
        };
        basis.iter().map(tidy).collect()
    }

    /// Takes the solutions of a lex basis apart, by the factors of its elements, least first.
    fn split(&mut self, basis: Vec<Poly>) -> Outcome<()> {
        let (cx, unknowns) = (self.cx, self.unknowns);
        let has_unknown = |f: &Poly| unknowns.iter().any(|var| f.degree_in(var) > 0);
        if !basis.iter().all(has_unknown) {
            return Ok(());
        }
        for (at, element) in basis.iter().enumerate().rev() {
            if unknowns
                .iter()
                .any(|var| element.degree_in(var) == 1 && is_main(element, var, unknowns, cx))
            {
                continue;
            }
            let mut powers = factor(element, cx)?.powers;
            powers.retain(|(p, _)| has_unknown(p));
            if matches!(powers[..], [(_, 1)]) {
                continue;
            }
            for (part, _) in powers {
                let mut smaller = basis.clone();
                smaller[at] = part;
                let lex = Collector::new(unknowns.into(), Order::Lex);
                let smaller = self.basis(&smaller, &lex, true)?;
                self.split(smaller)?;
            }
            return Ok(());
        }
        let is_same = |other: &Vec<Poly>| {
            other.len() == basis.len()
                && other.iter().zip(&basis).all(|(a, b)| a.equals(b, cx) == Ok(true))
        };
        if !self.found.iter().any(is_same) {
            self.found.push(basis);
        }
        Ok(())
    }

    fn conditions(&self) -> Outcome<Vec<Poly>> {
        let (cx, mut found) = (self.cx, Vec::<(Poly, i64)>::new());
        for denominator in &self.denominators {
            let mut rest = denominator.clone();
            for (known, _) in &found {
                while let Some(quotient) = rest.exact_div(known, cx)? {
                    rest = quotient;
                }
            }
            if !rest.is_constant() {
                found.extend(factor(&rest, cx)?.powers);
            }
        }
        Ok(factor::sorted(found, cx)?.into_iter().map(|(p, _)| p).collect())
    }
}

/// Whether `var` is the first unknown in `f`, and no unknown is in its leading coefficient.
fn is_main(f: &Poly, var: &Var, unknowns: &[Var], cx: &Context) -> bool {
    let is_free = |parts: Univariate| unknowns.iter().all(|v| parts.leading().degree_in(v) == 0);
    unknowns.iter().find(|v| f.degree_in(v) > 0) == Some(var)
        && Univariate::of(f, var, cx).is_ok_and(is_free)
}

/// One row for the solutions of a lex basis, or two if they are a pair of surds.
fn answers(basis: &[Poly], unknowns: &[Var], cx: &Context) -> Outcome<Vec<Vec<(usize, Answer)>>> {
    let mut row = Vec::new();
    for f in basis {
        let place = unknowns.iter().position(|var| f.degree_in(var) > 0).unwrap_or(0);
        let parts = Univariate::of(f, &unknowns[place], cx)?;
        row.push(match parts.degree() == 1 && is_main(f, &unknowns[place], unknowns, cx) {
            true => {
                let value = Fraction::new(&parts.coefficient(0).neg(cx)?, &parts.leading(), cx)?;
                (place, Answer::Value(value))
            }
            false => (place, Answer::RootOf(f.clone())),
        });
    }
    let roots = row.iter().filter_map(|(place, answer)| match answer {
        Answer::RootOf(f) => Some((&unknowns[*place], f)),
        _ => None,
    });
    let [(var, quadratic)] = roots.collect::<Vec<_>>()[..] else { return Ok(vec![row]) };
    if quadratic.degree_in(var) != 2 || Poly::integer(2u64, cx).is_zero() {
        return Ok(vec![row]);
    }
    let (middle, offset, radicand) = completed_square(quadratic, var, cx)?;
    let x = Fraction::from(Poly::power_of(var, 1, cx)?);
    let mut rows = Vec::new();
    for offset in [offset.neg(cx)?, offset] {
        let at_root = |(place, answer): &(usize, Answer)| {
            let value = if let Answer::Value(value) = answer { value } else { &x };
            let [slope, whole] = over_field([value, &x.sub(&middle, cx)?], var, cx)?;
            Ok((*place, surd(whole, &leading(&slope, var, cx)?.mul(&offset, cx)?, &radicand, cx)?))
        };
        rows.push(row.iter().map(at_root).collect::<Outcome<_>>()?);
    }
    Ok(rows)
}

/// `(m, t, r)` such that the roots of `f` are m ± t*sqrt(r), with the squares taken out of r.
fn completed_square(f: &Poly, var: &Var, cx: &Context) -> Outcome<(Fraction, Fraction, Poly)> {
    let parts = Univariate::of(f, var, cx)?;
    let [c, b, a] = [0, 1, 2].map(|exponent| parts.coefficient(exponent));
    let twice = a.add(&a, cx)?;
    let discriminant = b.mul(&b, cx)?.sub(&twice.mul(&c.add(&c, cx)?, cx)?, cx)?;
    let mut root = Poly::one(cx);
    if !discriminant.is_constant() {
        for (p, e) in squarefree(&discriminant, cx)?.powers {
            root = root.mul(&p.pow_u64(e as u64 / 2, cx)?, cx)?;
        }
    }
    if cx.ring.is_ordered() {
        let content = gcd::numeric_content(&discriminant, cx)?.constant_numerator();
        let (small, _) = primes::small_factors(&content, &cx.budget)?;
        let whole = small.iter().fold(Int::ONE, |all, (p, e)| &all * &p.pow(e / 2));
        root = root.mul(&Poly::integer(whole, cx), cx)?;
    } else {
        root = root.add(&root, cx)?;
    }
    let radicand = discriminant.known_quotient(&root.mul(&root, cx)?, cx)?;
    Ok((Fraction::new(&b.neg(cx)?, &twice, cx)?, Fraction::new(&root, &twice, cx)?, radicand))
}

/// `whole + times*sqrt(radicand)`, over one denominator.
fn surd(whole: Fraction, times: &Fraction, radicand: &Poly, cx: &Context) -> Outcome<Answer> {
    if times.is_zero() {
        return Ok(Answer::Value(whole));
    }
    let root = Var::fresh(0);
    let [top, over] =
        whole.add(&times.mul(&Poly::power_of(&root, 1, cx)?.into(), cx)?, cx)?.parts(cx)?;
    let parts = Univariate::of(&top, &root, cx)?;
    let (whole, times) = (parts.coefficient(0), parts.leading());
    Ok(Answer::Surd(Surd { whole, times, radicand: radicand.clone(), over }))
}
