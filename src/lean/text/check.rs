//! Checks a proof that is one `linear_combination`, as Mathlib would.

use super::facts::{Facts, argument};
use super::normal::{Doubt, Normaliser, Reading};
use super::parse::{self, Rule, find, parts, roots, squeezed};
use super::prove::WITH_SCALARS;
use super::report::{Attempt, failure, skipped};
use super::scope::Scope;
use super::source::indent;
use super::term::Term;
use super::types::{Kind, operands};
use crate::algebra::verify;
use crate::lean::tactic::REDUCING;
use crate::poly::{Context, Poly, maps};
use crate::ring::{Int, Ring};

pub struct Combination {
    /// With its brackets.
    norm: Option<String>,
    exponent: Option<String>,
    term: Option<Term>,
}

impl Combination {
    /// Whether what follows `:=` is that tactic, with none on a later line.
    pub fn is_whole_of(proof: &str) -> bool {
        let mut lines = proof.lines().skip_while(|line| !line.contains("linear_combination"));
        let Some(first) = lines.next() else { return false };
        // A line that is no deeper is the next tactic, and would read as arguments.
        let starts_tactic = |line: &str| {
            indent(line) <= indent(first) && line.trim_start().starts_with(char::is_alphabetic)
        };
        let is_followed =
            first.trim_start().starts_with("linear_combination") && lines.any(starts_tactic);
        !is_followed
            && roots(proof).next() == Some("linear_combination")
            && proof.trim_start().starts_with("by")
    }

    /// `None` if it cannot be read.
    pub fn of(proof: &str) -> Option<Combination> {
        let parts = parts(Rule::certificate, proof)?;
        let inside = |rule: Rule| Some(squeezed(find(&parts, rule)?.into_inner().next()?.as_str()));
        let term =
            find(&parts, Rule::term).map_or(Some(None), |term| parse::built(term).map(Some))?;
        Some(Combination {
            norm: inside(Rule::norm).map(|norm| format!("(norm := {norm})")),
            exponent: inside(Rule::exponent),
            term,
        })
    }

    /// `cx` is over Q.
    pub fn check(&self, sides: &[Term; 2], scope: &Scope, cx: &Context) -> Attempt<()> {
        let ring = &scope.ring_of(sides).map_err(Doubt::Unread)?;
        let norm = self.norm.as_deref().unwrap_or("(norm := ring1)");
        let is_plain =
            ["ring1", "ring", "ring_nf"].iter().any(|tactic| norm == format!("(norm := {tactic})"));
        if !is_plain && norm != REDUCING && norm != WITH_SCALARS {
            return skipped(format!("{norm} is not known here"));
        }
        let mut normal = Normaliser::new(scope, ring, cx);
        let goal = normal.difference(&sides[0], &sides[1])?;
        let facts = Facts::gather(&mut normal)?;
        let mut expansion = Expansion { normal, facts, goal: &goal };
        let total = self.term.as_ref().map(|term| expansion.of(term)).transpose()?;
        let total = total.filter(|part| part.is_proof).map_or(Vec::new(), |part| part.products);
        let Ok(exponent) = self.exponent.as_ref().map_or(Ok(1), |digits| digits.parse::<u64>())
        else {
            return skipped("its `exp` is no small whole number");
        };
        if exponent != 1 && !ring.is_domain {
            return expansion.refused(&format!("`exp` must be 1: {}", ring.want_of_domain()));
        }
        let modulus: Option<Int> =
            ring.characteristic.clone().filter(|_| norm == REDUCING && ring.is_zmod());
        let place = &cx.in_ring(modulus.map_or(Ring::Rationals, Ring::residues));
        let mut products =
            vec![vec![goal.pow_u64(exponent / 2, cx)?, goal.pow_u64(exponent.div_ceil(2), cx)?]];
        products.extend(total.into_iter().map(|[a, b]| vec![a, b, Poly::integer(-1i64, cx)]));
        let image = |poly: Poly| {
            Ok(maps::image(&poly, &cx.ring, place)?.unwrap_or(Poly::one(place)).into())
        };
        let products = products.into_iter().map(|factors| factors.into_iter().map(image).collect());
        let Some(wrong) = verify::check(products.collect::<Reading<_>>()?, place)? else {
            return Ok(());
        };
        let label = Some("the goal, less the combination, has the term");
        Err(failure("this linear_combination does not give the goal", label, &wrong.term, place)?)
    }
}

/// A sum of products: the value of a constant, or the difference of the sides of a proof.
struct Part {
    is_proof: bool,
    products: Vec<[Poly; 2]>,
}

struct Expansion<'a> {
    normal: Normaliser<'a>,
    facts: Facts,
    goal: &'a Poly,
}

impl Expansion<'_> {
    /// Mathlib goes down through `+`, `-`, `*`, `/` and `•`, and expects the ring's type of each leaf.
    fn of(&mut self, term: &Term) -> Attempt<Part> {
        let (ring, cx) = (self.normal.ring, self.normal.cx);
        let minus_one = || Poly::integer(-1i64, cx);
        let (part, factor) = match term {
            // Lean drops a summand that is no proof.
            Term::Sum(summands) => {
                let mut parts = Vec::new();
                for (is_taken, summand) in summands {
                    let part = self.of(summand)?;
                    parts.push(if *is_taken { self.times(part, &minus_one())? } else { part });
                }
                let is_proof = parts.iter().any(|part| part.is_proof);
                let kept = parts.into_iter().filter(|part| part.is_proof == is_proof);
                return Ok(Part {
                    is_proof,
                    products: kept.flat_map(|part| part.products).collect(),
                });
            }
            Term::Prefix("-", inner) => (self.of(inner)?, minus_one()),
            Term::Infix("•", sides) => match self.normal.scalar(&sides[0])? {
                Some(scalar) => (self.of(&sides[1])?, scalar),
                None => return unknown(&sides[0]),
            },
            Term::Infix(operator @ ("*" | "/"), sides) => {
                let (left, right) = (self.of(&sides[0])?, self.of(&sides[1])?);
                match (left.is_proof, *operator, right.is_proof) {
                    (false, "*", true) => (right, self.value(&left)?),
                    (_, "*", false) => (left, self.value(&right)?),
                    (_, _, true) => {
                        return self.refused(
                            "a linear_combination multiplies and divides only by constants",
                        );
                    }
                    _ if ring.is_field => (left, self.normal.inverse(&self.value(&right)?)?),
                    (true, ..) => {
                        return self.refused(&format!("`ring` does not divide in {}", ring.ty));
                    }
                    _ => return self.leaf(term),
                }
            }
            _ => return self.leaf(term),
        };
        self.times(part, &factor)
    }

    fn value(&self, part: &Part) -> Reading<Poly> {
        let pairs: Vec<_> = part.products.iter().map(|[a, b]| (a, b)).collect();
        Ok(Poly::sum_of_products(&pairs, self.normal.cx)?)
    }

    fn times(&self, mut part: Part, factor: &Poly) -> Attempt<Part> {
        for [cofactor, _] in &mut part.products {
            *cofactor = cofactor.mul(factor, self.normal.cx)?;
        }
        Ok(part)
    }

    /// A leaf that is no known proof must be known to be a value.
    fn leaf(&mut self, term: &Term) -> Attempt<Part> {
        let (scope, ty, one) = (self.normal.scope, &self.normal.ring.ty, Poly::one(self.normal.cx));
        if let Some(poly) = self.proof(term)? {
            return Ok(Part { is_proof: true, products: vec![[one, poly]] });
        }
        let passed_over = self.facts.passed_over.iter().find(|(name, _)| term.name() == Some(name));
        match (scope.kind(term), passed_over) {
            (Kind::Known(own), _) if !own.is_proposition() => {}
            (_, Some((name, why))) => return skipped(format!("its proof uses {name}, and {why}")),
            (Kind::Known(_), _) => {
                return skipped(format!("its proof uses {term}, which is no equation"));
            }
            (Kind::Unknown, _) if operands(term).is_none() && !self.normal.has_met(term) => {
                return unknown(term);
            }
            _ => {}
        }
        if scope.bends_to(term, ty) {
            return skipped(format!(
                "as a coefficient, `{term}` may be cast inside: ascribe its type"
            ));
        }
        Ok(Part { is_proof: false, products: vec![[one, self.normal.ascribed(term)?]] })
    }

    /// `None` unless it is a hypothesis, or one of the lemmas that polycalc itself prints.
    fn proof(&self, term: &Term) -> Reading<Option<Poly>> {
        let (text, ring, cx) = (term.to_string(), self.normal.ring, self.normal.cx);
        let is_symmetric = matches!(term, Term::Name(_) | Term::Suffix(..));
        if let Some(inner) =
            text.strip_suffix(".symm").filter(|_| is_symmetric).or(text.strip_prefix("Eq.symm "))
        {
            return Ok(self.proof(&parse::term(inner))?.map(|poly| poly.neg(cx)).transpose()?);
        }
        let text = text.replace(".left", ".1").replace(".right", ".2");
        let text = if text == "I_sq" { "Complex.I_sq".into() } else { text };
        let mut facts = self.facts.equations.iter();
        let known = facts.find(|fact| parse::term(&fact.proof).to_string() == text);
        let lemma =
            |n: &&Int| text == format!("CharP.cast_eq_zero {} {n}", argument(&ring.ty.to_string()));
        let characteristic = ring.characteristic.as_ref().filter(lemma);
        Ok(known
            .map(|fact| fact.poly.clone())
            .or(characteristic.map(|n| Poly::integer(n.clone(), cx))))
    }

    /// Where Lean would refuse the tactic.
    fn refused<T>(&self, reason: &str) -> Attempt<T> {
        Err(failure(reason, None, self.goal, self.normal.cx)?)
    }
}

fn unknown<T>(term: &Term) -> Attempt<T> {
    skipped(format!("its proof uses `{term}`, which is not known here"))
}
