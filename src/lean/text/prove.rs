//! Finds the tactics that prove a goal.

use super::facts::{Fact, Facts, argument, plainly_nonzero, product};
use super::listed::may_bind;
use super::normal::{Doubt, Meaning, Normaliser, Reading};
use super::report::{Attempt, Setback, failure, skipped};
use super::scope::Scope;
use super::structure::Structure;
use super::term::{Binder, Term};
use crate::algebra::ideal::{Certificate, Claim, Cofactors, Consequence};
use crate::fault::Fault;
use crate::lean::tactic::{REDUCING, linear_combination, nearest_zero};
use crate::poly::{Context, Poly, maps};
use crate::ring::{Int, Ring};

/// Older versions of `ring` see only a natural number's `•`.
pub const WITH_SCALARS: &str = "(norm := (simp only [smul_eq_mul, zsmul_eq_mul]; ring1))";

/// A tactic a line. `text` has the names that a new one must avoid, and `cx` is over Q.
pub fn prove(statement: &Term, scope: &Scope, text: &str, cx: &Context) -> Attempt<Vec<String>> {
    let (mut scope, mut statement, mut names) = (scope.clone(), statement, Vec::new());
    loop {
        let (binders, rest) = match statement {
            Term::ForAll(binders, body) => (binders.clone(), &**body),
            Term::Infix("→", sides) if may_bind(&sides[0]) => {
                return skipped(format!("`{} →` may bind a name", sides[0]));
            }
            Term::Infix("→", sides) => {
                (vec![Binder::explicit("_".into(), sides[0].clone())], &sides[1])
            }
            _ => break,
        };
        for mut binder in binders {
            if binder.name == "_" {
                binder.name = scope.fresh_name("h", text);
            } else if scope.local(&binder.name).is_some() {
                return skipped(format!("`{}` is bound twice", binder.name));
            }
            names.push(binder.name.clone());
            scope.declare(binder, false, text);
        }
        statement = rest;
    }
    scope.check_readable().map_err(Doubt::Unread)?;
    let mut lines =
        Vec::from_iter((!names.is_empty()).then(|| format!("intro {}", names.join(" "))));
    lines.extend(match statement {
        Term::Infix("∧", _) => conjunction(statement, &scope, text, cx)?,
        Term::Infix("=", sides) => match scope.ring_of(sides.iter()) {
            Ok(ring) => Search::new(&scope, &ring, Some(sides), cx)?.equation()?,
            Err(reason) => return skipped(reason),
        },
        Term::Name(name) if name == "False" => contradiction(&scope, cx)?,
        Term::Opaque(_) => return skipped("its statement could not be read"),
        _ => return skipped("the goal is not an equation, a conjunction of them, or False"),
    });
    Ok(lines)
}

fn conjunction(whole: &Term, scope: &Scope, text: &str, cx: &Context) -> Attempt<Vec<String>> {
    let (mut parts, mut statement) = (Vec::new(), whole);
    while let Some(("∧", first, rest)) = statement.infix() {
        parts.push(first);
        statement = rest;
    }
    parts.push(statement);
    let mut lines = vec![match parts.len() {
        2 => "constructor".into(),
        count => format!("refine ⟨{}⟩", vec!["?_"; count].join(", ")),
    }];
    let mut failed = None;
    for part in parts {
        let bullets = ['·'].into_iter().chain(std::iter::repeat(' '));
        match prove(part, scope, text, cx) {
            Ok(own) => {
                lines.extend(bullets.zip(own).map(|(bullet, line)| format!("{bullet} {line}")))
            }
            Err(setback @ Setback::Failed { .. }) => {
                _ = failed.get_or_insert(setback.with_line(format!("in the part {part}")))
            }
            Err(doubt) => return Err(doubt),
        }
    }
    failed.map_or(Ok(lines), Err)
}

/// Tries each ring that a hypothesis is in.
fn contradiction(scope: &Scope, cx: &Context) -> Attempt<Vec<String>> {
    let usable = scope.locals.iter().filter(|local| local.is_usable);
    let (mut pending, mut tried): (Vec<_>, _) =
        (usable.map(|local| &local.ty).collect(), Vec::new());
    let mut outcome = skipped("no hypothesis is in a commutative ring");
    while let Some(statement) = pending.pop().filter(|_| outcome.is_err()) {
        match statement {
            Term::Infix("∧", sides) => pending.extend(sides.iter()),
            Term::Prefix("¬", inner) => pending.push(inner),
            Term::Infix("=" | "≠" | "<" | ">", sides) => {
                if let Some(ring) =
                    scope.ring_of(sides.iter()).ok().filter(|ring| !tried.contains(&ring.ty))
                {
                    outcome = Search::new(scope, &ring, None, cx)?.contradiction();
                    tried.push(ring.ty);
                }
            }
            _ => {}
        }
    }
    outcome
}

struct Search<'a> {
    normal: Normaliser<'a>,
    /// 1 for `False`.
    goal: Fact,
    facts: Facts,
}

impl<'a> Search<'a> {
    fn new(
        scope: &'a Scope,
        ring: &'a Structure,
        sides: Option<&[Term; 2]>,
        cx: &'a Context,
    ) -> Reading<Self> {
        let mut normal = Normaliser::new(scope, ring, cx);
        let poly =
            sides.map_or(Ok(Poly::one(cx)), |[left, right]| normal.difference(left, right))?;
        let goal = Fact { proof: String::new(), poly, has_scalars: normal.has_scalars };
        Ok(Search { facts: Facts::gather(&mut normal)?, normal, goal })
    }

    fn equation(&self) -> Attempt<Vec<String>> {
        if self.goal.poly.is_zero() && !self.goal.has_scalars {
            return Ok(vec!["ring".into()]);
        }
        let found = self.certificate(&self.goal.poly, self.normal.ring.is_domain)?;
        let factor = self.factor(&found)?;
        let target = match &factor {
            Some(factor) => Fact {
                poly: factor.poly.mul(&self.goal.poly, self.normal.cx)?,
                has_scalars: factor.has_scalars || self.goal.has_scalars,
                proof: String::new(),
            },
            None => self.goal.clone(),
        };
        let cancelling =
            factor.map(|factor| format!("apply mul_left_cancel₀ {}", argument(&factor.proof)));
        Ok(cancelling.into_iter().chain([self.combination(&target, &found)?]).collect())
    }

    /// Shows that something is zero which is known not to be.
    fn contradiction(&self) -> Attempt<Vec<String>> {
        let (is_domain, one) =
            (self.normal.ring.is_domain, plainly_nonzero(&self.goal.poly, &self.normal)?);
        let mut outcome =
            Err(self.failed("nothing is known not to be zero", None, &self.goal.poly)?);
        // In a domain, the search itself tries the products of all that is not zero.
        let starts =
            one.iter().chain(&self.facts.nonzero).take(if is_domain { 1 } else { usize::MAX });
        for start in starts {
            outcome = self.certificate(&start.poly, is_domain).and_then(|found| {
                let factor = self.factor(&found)?;
                let rest = (factor.is_none() || !start.poly.is_one()).then(|| start.clone());
                let factors: Vec<_> =
                    factor.into_iter().chain(rest).map(|fact| (fact, 1)).collect();
                let target = product(&factors, &self.normal)?.unwrap_or(start.clone());
                let given = target.proof.strip_prefix("sub_ne_zero_of_ne ");
                let proof = given.filter(|rest| !rest.ends_with('\'')).unwrap_or(&target.proof);
                Ok(vec![format!("apply {proof}"), self.combination(&target, &found)?])
            });
            if !matches!(outcome, Err(Setback::Failed { .. })) {
                break;
            }
        }
        outcome
    }

    /// In a prime characteristic the search is modulo that. Any other is one more hypothesis.
    fn certificate(&self, goal: &Poly, may_cancel: bool) -> Attempt<Certificate> {
        let (ring, q) = (self.normal.ring, self.normal.cx);
        let prime = ring.characteristic.clone().map(Ring::residues).filter(Ring::is_field);
        let cx = &q.in_ring(prime.clone().unwrap_or(Ring::Rationals));
        let images = |facts: &[Fact]| {
            let image =
                |fact: &Fact| Ok(maps::image(&fact.poly, &q.ring, cx)?.unwrap_or(Poly::ZERO));
            facts.iter().map(image).collect::<Reading<Vec<_>>>()
        };
        let mut hypotheses = images(&self.facts.equations)?;
        hypotheses.extend(
            ring.characteristic.clone().filter(|_| prime.is_none()).map(|n| Poly::integer(n, cx)),
        );
        let claim = Claim {
            goal: &maps::image(goal, &q.ring, cx)?.unwrap_or(Poly::one(cx)),
            hypotheses: &hypotheses,
            nonzero: &images(if may_cancel { &self.facts.nonzero } else { &[] })?,
            allows_powers: may_cancel,
            cofactors: match may_cancel && ring.is_char_zero {
                _ if ring.has_fractions() || prime.is_some() => Cofactors::Any,
                true => Cofactors::WholeForMultiple,
                false => Cofactors::Whole,
            },
        };
        let is_contradiction = self.goal.poly.is_one() && self.goal.proof.is_empty();
        Err(match claim.settle(cx)? {
            Consequence::Follows(found) => return Ok(found),
            Consequence::Never(rest) => {
                let label = (!is_contradiction).then_some("left - right reduces to");
                self.failed("no linear_combination of the hypotheses gives the goal", label, &rest)?
            }
            Consequence::NeedsFractions => {
                self.failed("no linear_combination with whole cofactors was found", None, goal)?
            }
            Consequence::GaveUp => {
                self.failed("gave up: the search reached its limits", None, goal)?
            }
        })
    }

    fn failed(&self, reason: &str, label: Option<&str>, rest: &Poly) -> Reading<Setback> {
        let (ring, mut notes) = (self.normal.ring, Vec::new());
        if !ring.is_domain {
            notes.push(format!(
                "no power or multiple of the goal was tried: {}",
                ring.want_of_domain()
            ));
        }
        let is_defined = |name: &str| {
            name.contains('.') && !name.starts_with(['(', '√']) && !name.starts_with("Complex.I")
        };
        if let Some(var) = rest.vars().iter().find(|var| is_defined(var.name())) {
            notes.push(format!("{} is an atom: no definition is unfolded", var.name()));
        }
        let is_of_inverse = |fact: &&Fact| {
            ["mul_inv_cancel₀ ", "inv_inv "].iter().any(|lemma| fact.proof.starts_with(lemma))
        };
        for (var, meaning) in &self.normal.atoms {
            let mut facts = self.facts.equations.iter().filter(is_of_inverse);
            if matches!(meaning, Meaning::InverseOf(_))
                && facts.all(|of| of.poly.degree_in(var) == 0)
            {
                notes.push(format!("{} is an atom, since its argument may be 0", var.name()));
            }
        }
        let passed_over = self.facts.passed_over.iter();
        notes.extend(passed_over.map(|(name, why)| format!("passed over {name}: {why}")));
        Ok(notes
            .into_iter()
            .fold(failure(reason, label, rest, self.normal.cx)?, Setback::with_line))
    }

    /// What the certificate cancels.
    fn factor(&self, found: &Certificate) -> Reading<Option<Fact>> {
        let multiple = Poly::integer(found.multiple.clone(), self.normal.cx);
        let multiple =
            if multiple.is_one() { None } else { plainly_nonzero(&multiple, &self.normal)? };
        let cancelled = self.facts.nonzero.iter().cloned().zip(found.cancelled.iter().copied());
        let powers: Vec<_> = multiple.into_iter().map(|fact| (fact, 1)).chain(cancelled).collect();
        product(&powers, &self.normal)
    }

    /// The tactic for `target = 0`. What `ring1` will be left with is worked out again here.
    fn combination(&self, target: &Fact, found: &Certificate) -> Reading<String> {
        let (ring, cx, equations) = (self.normal.ring, self.normal.cx, &self.facts.equations);
        let is_modular =
            ring.characteristic.as_ref().filter(|n| Ring::residues(Int::clone(n)).is_field());
        let lifted = |cofactor: &Poly| {
            is_modular.map_or(Ok(cofactor.clone()), |n| nearest_zero(cofactor, n, cx))
        };
        let cofactors =
            found.cofactors[..equations.len()].iter().map(lifted).collect::<Result<Vec<_>, _>>()?;
        let pairs: Vec<_> = cofactors.iter().zip(equations.iter().map(|fact| &fact.poly)).collect();
        let power = target.poly.pow_u64(found.exponent, cx)?;
        let left = power.sub(&Poly::sum_of_products(&pairs, cx)?, cx)?;
        let mut summands: Vec<_> =
            equations.iter().map(|fact| &*fact.proof).zip(&cofactors).collect();
        let is_used = |(fact, cofactor): (&Fact, &Poly)| fact.has_scalars && !cofactor.is_zero();
        let has_scalars = target.has_scalars || equations.iter().zip(&cofactors).any(is_used);
        let mut norm = has_scalars.then_some(WITH_SCALARS);
        let n = ring.characteristic.clone().unwrap_or(Int::ONE);
        let share = left.clone().over(&n, cx)?;
        let proof = format!("CharP.cast_eq_zero {} {n}", argument(&ring.ty.to_string()));
        match &ring.characteristic {
            _ if left.is_zero() => {}
            Some(_) if share.denominator().is_one() && ring.is_zmod() && !has_scalars => {
                norm = Some(REDUCING)
            }
            Some(_) if share.denominator().is_one() => summands.push((&proof, &share)),
            _ => return Err(Fault::Internal("the certificate found did not verify").into()),
        }
        Ok(linear_combination(summands.into_iter(), found.exponent, norm, cx)?)
    }
}
