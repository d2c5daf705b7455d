//! Checks a proof that is one `linear_combination`, as Mathlib would.

use super::facts::Facts;
use super::normal::{Doubt, Normaliser, Reading};
use super::parse::{self, Rule, find, parts, roots, squeezed};
use super::prove::WITH_SCALARS;
use super::report::{Attempt, failure, skipped};
use super::scope::Scope;
use super::source::indent;
use super::term::Term;
use super::types::{Kind, lies_within};
use crate::algebra::verify;
use crate::lean::tactic::REDUCING;
use crate::poly::{Context, Poly};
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
        let mut expansion = Expansion { normal, facts, has_fault: None };
        let total = match self.term.as_ref().map(|term| expansion.of(term)).transpose()? {
            Some(Part::Proof(pairs)) => pairs,
            _ => Vec::new(),
        };
        let exponent = match self.exponent.as_ref().map_or(Ok(1), |digits| digits.parse::<u64>()) {
            Ok(exponent) => exponent,
            Err(_) => return skipped("its `exp` is no small whole number"),
        };
        if exponent != 1 && !ring.is_domain {
            expansion.has_fault = Some(format!("`exp` must be 1: {}", ring.want_of_domain()));
        }
        if let Some(reason) = &expansion.has_fault {
            return Err(failure(reason, None, &goal, cx)?);
        }
        let modulus: Option<Int> =
            ring.characteristic.clone().filter(|_| norm == REDUCING && ring.is_zmod());
        let place = &cx.in_ring(modulus.map_or(Ring::Rationals, Ring::residues));
        let mut products =
            vec![vec![goal.pow_u64(exponent / 2, cx)?, goal.pow_u64(exponent.div_ceil(2), cx)?]];
        products.extend(total.into_iter().map(|[a, b]| vec![a, b, Poly::integer(-1i64, cx)]));
        let image =
            |poly: Poly| Ok(poly.mapped_from(&cx.ring, place)?.unwrap_or(Poly::one(place)).into());
        let products = products.into_iter().map(|factors| factors.into_iter().map(image).collect());
        match verify::check(products.collect::<Reading<_>>()?, place)? {
            None => Ok(()),
            Some(wrong) => {
                let label = Some("the goal, less the combination, has the term");
                Err(failure(
                    "this linear_combination does not give the goal",
                    label,
                    &wrong.term,
                    place,
                )?)
            }
        }
    }
}

enum Part {
    Constant,
    /// The difference of its sides, as a sum of products.
    Proof(Vec<[Poly; 2]>),
}

struct Expansion<'a> {
    normal: Normaliser<'a>,
    facts: Facts,
    /// Why Lean would refuse the term.
    has_fault: Option<String>,
}

impl Expansion<'_> {
    fn of(&mut self, term: &Term) -> Reading<Part> {
        let minus_one = Poly::integer(-1i64, self.normal.cx);
        match term {
            // Lean drops a summand that is no proof.
            Term::Sum(summands) => {
                let mut total = None;
                for (is_taken, summand) in summands {
                    let part = self.of(summand)?;
                    if let Part::Proof(pairs) =
                        if *is_taken { self.times(part, &minus_one)? } else { part }
                    {
                        total.get_or_insert(Vec::new()).extend(pairs);
                    }
                }
                Ok(total.map_or(Part::Constant, Part::Proof))
            }
            Term::Prefix("-", inner) => {
                self.of(inner).and_then(|part| self.times(part, &minus_one))
            }
            Term::Suffix(inner, field) if field == ".symm" => self
                .proof(inner)?
                .map_or_else(|| unknown(term), |part| self.times(part, &minus_one)),
            Term::Infix(operator @ ("*" | "/" | "•"), sides) => self.product(operator, sides),
            _ => self.proof(term)?.map_or_else(|| self.constant(term), Ok),
        }
    }

    fn product(&mut self, operator: &str, [left, right]: &[Term; 2]) -> Reading<Part> {
        let (part, factor) = match (self.of(left)?, operator, self.of(right)?) {
            (Part::Constant, _, Part::Constant) => return Ok(Part::Constant),
            (Part::Constant, "*", proof) => (proof, self.coefficient(left)?),
            (proof, "*", Part::Constant) => (proof, self.coefficient(right)?),
            (Part::Constant, "•", proof) => {
                (proof, self.normal.scalar(left)?.map_or_else(|| unknown(left), Ok)?)
            }
            (proof, "/", Part::Constant) if self.normal.ring.is_field => {
                let divisor = self.coefficient(right)?;
                (proof, self.normal.inverse(&divisor)?)
            }
            (_, "•", Part::Constant) => return unknown(right),
            (_, "/", Part::Constant) => {
                self.has_fault = Some(format!("`ring` does not divide in {}", self.normal.ring.ty));
                return Ok(Part::Constant);
            }
            _ => {
                self.has_fault =
                    Some("a linear_combination multiplies and divides only by constants".into());
                return Ok(Part::Constant);
            }
        };
        self.times(part, &factor)
    }

    fn times(&self, part: Part, factor: &Poly) -> Reading<Part> {
        let Part::Proof(pairs) = part else { return Ok(part) };
        let scaled =
            |[cofactor, poly]: [Poly; 2]| Ok([cofactor.mul(factor, self.normal.cx)?, poly]);
        pairs.into_iter().map(scaled).collect::<Reading<_>>().map(Part::Proof)
    }

    fn coefficient(&mut self, term: &Term) -> Reading<Poly> {
        let (leaves, ty) = (self.normal.scope.leaves([term]), &self.normal.ring.ty);
        let is_cast = leaves.ty.as_ref().is_some_and(|own| own != ty);
        if leaves.clash || leaves.ty.is_some_and(|own| !lies_within(&own, ty)) {
            self.has_fault = Some(format!("the coefficient {term} is not in {ty}"));
            return Ok(Poly::ZERO);
        }
        // Lean expects the ring's type of it, just as an ascription does.
        if is_cast { self.normal.ascribed(term) } else { self.normal.poly(term) }
    }

    /// `None` unless it is a hypothesis, or one of the lemmas that polycalc itself prints.
    fn proof(&mut self, term: &Term) -> Reading<Option<Part>> {
        let (text, ring, cx) = (term.to_string(), self.normal.ring, self.normal.cx);
        if let Some(inner) = text.strip_suffix(".symm").or(text.strip_prefix("Eq.symm ")) {
            let part = self.proof(&parse::term(inner))?;
            return part.map(|part| self.times(part, &Poly::integer(-1i64, cx))).transpose();
        }
        let text = text.replace(".left", ".1").replace(".right", ".2");
        let text = if text == "I_sq" { "Complex.I_sq".into() } else { text };
        let known =
            self.facts.equations.iter().find(|fact| parse::term(&fact.proof).to_string() == text);
        let poly = match (known, &ring.characteristic, term.call()) {
            (Some(fact), ..) => fact.poly.clone(),
            (_, Some(n), Some(("CharP.cast_eq_zero", [ty, p])))
                if *ty == ring.ty && p.to_string() == n.to_string() =>
            {
                Poly::integer(n.clone(), cx)
            }
            _ => return Ok(None),
        };
        Ok(Some(Part::Proof(vec![[Poly::one(cx), poly]])))
    }

    /// A leaf that is no known proof must be known to be a value.
    fn constant(&mut self, term: &Term) -> Reading<Part> {
        let kind = self.normal.scope.kind(term);
        let is_hypothesis = matches!(&kind, Kind::Known(ty) if ty.is_proposition());
        let is_value = match kind {
            Kind::Known(_) => !is_hypothesis,
            Kind::Adapts => true,
            Kind::Unknown if super::types::operands(term).is_some() => true,
            Kind::Unknown => self.normal.atoms.iter().any(|(var, _)| var.name() == term.as_base()),
        };
        let passed_over = self.facts.passed_over.iter().find(|(name, _)| term.name() == Some(name));
        match passed_over.filter(|_| !is_value) {
            Some((name, why)) => Err(Doubt::Unread(format!("its proof uses {name}, and {why}"))),
            None if is_value => Ok(Part::Constant),
            None if is_hypothesis => {
                Err(Doubt::Unread(format!("its proof uses {term}, which is no equation")))
            }
            None => unknown(term),
        }
    }
}

fn unknown<T>(term: &Term) -> Reading<T> {
    Err(Doubt::Unread(format!("its proof uses `{term}`, which is not known here")))
}
