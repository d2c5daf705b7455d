//! What kind of ring a type is known to be, which decides what a proof may use.

use super::listed::{FIELD, NUMBER_FIELD, gift_of, gives_ring, is_rival};
use super::parse::is_among;
use super::scope::Scope;
use super::term::Term;
use super::types::{Leaves, canonical, coefficient_type, is_whole, rank};
use crate::ring::{Int, primes};

#[derive(Clone)]
pub struct Structure {
    pub ty: Term,
    pub is_domain: bool,
    pub is_nontrivial: bool,
    pub is_field: bool,
    pub is_char_zero: bool,
    /// If it is given as a numeral above 0.
    pub characteristic: Option<Int>,
}

impl Structure {
    pub fn has_fractions(&self) -> bool {
        self.is_field && self.is_char_zero
    }

    /// Why it does not count as a domain.
    pub fn want_of_domain(&self) -> String {
        match &self.characteristic {
            Some(p) if self.is_zmod() && primes::is_prime(p) => {
                format!("`Fact (Nat.Prime {p})` is not given")
            }
            _ => format!("{} may have zero divisors", self.ty),
        }
    }

    pub fn is_zmod(&self) -> bool {
        matches!(self.ty.call(), Some(("ZMod", [_])))
    }
}

fn numeral(term: &Term) -> Option<Int> {
    let Term::Number(digits) = term else { return None };
    (!digits.contains('.')).then(|| Int::from_digits(digits.as_bytes())).filter(|n| !n.is_zero())
}

impl Scope {
    /// The ring that Lean takes these to be in, or why that cannot be told.
    pub fn ring_of<'t>(
        &self,
        sides: impl IntoIterator<Item = &'t Term>,
    ) -> Result<Structure, String> {
        let Leaves { ty, unknown, clash } = self.leaves(sides);
        if clash {
            return Err("its terms have different types".into());
        }
        // Lean would cast the rest to the type of an unknown term, if that were greater.
        let is_harmless =
            |term| ty.as_ref().is_some_and(|ty| self.is_printed || self.is_at_home(term, ty));
        if let Some(term) = unknown.iter().rfind(|term| !is_harmless(term)) {
            return Err(format!("the type of `{term}` is not known"));
        }
        self.structure(&ty.ok_or("nothing in it shows its type")?)
    }

    fn structure(&self, ty: &Term) -> Result<Structure, String> {
        let base = if let Some(("MvPolynomial", [_, base])) = ty.call() {
            Some(base)
        } else {
            coefficient_type(ty)
        };
        let mut orders = Vec::new();
        let (mut gives, mut characteristic) = match ty.call() {
            Some(("ℤ", [])) => (vec!["ring domain nontrivial zero"], None),
            Some(("ℚ" | "ℝ" | "ℂ", [])) => (vec![NUMBER_FIELD], None),
            Some(("ZMod", [n])) => {
                (vec![if self.has_primality_of(n) { FIELD } else { "ring" }], numeral(n))
            }
            _ => (Vec::from_iter(base.map(|_| "ring")), None),
        };
        for local in &self.locals {
            let Some((class, arguments @ [first, ..])) = local.ty.call() else { continue };
            let is_of_ring = canonical(first) == *ty;
            // A definition may be another name for the ring.
            let is_alias =
                |name: &str| self.constants.contains_key(name) && !self.is_new_type(name);
            let is_near = |of: &Term| {
                canonical(of) == *ty
                    || is_whole(&canonical(of))
                    || matches!(of, Term::Number(_))
                    || of
                        .call()
                        .is_some_and(|(name, _)| self.local(name).is_none() && is_alias(name))
            };
            // The file's own class may have any fields, and ℝ has all its instances already.
            let is_foreign = self.declared_type(class).is_some()
                || arguments.len() == 1 && rank(&canonical(first)).is_some();
            let may_differ = is_foreign && (local.is_instance || gives_ring(class));
            if arguments.iter().all(is_near) && (may_differ || is_rival(class, local.is_instance)) {
                return Err(format!(
                    "`{}` may give the operators of {ty} a second meaning",
                    local.ty
                ));
            }
            match (class, arguments) {
                _ if !is_of_ring || !local.is_given() || is_foreign => {}
                ("CharP", [_, p]) => characteristic = characteristic.or(numeral(p)),
                ("Preorder" | "PartialOrder" | "LinearOrder", _) => orders.push(class),
                _ => gives.extend(gift_of(class)),
            }
        }
        let count = |property: &str| gives.iter().filter(|gift| is_among(gift, property)).count();
        match base {
            _ if count("ring") != 1 => Err(format!("{ty} is not known to be a commutative ring")),
            Some(base) => Ok(Structure {
                ty: ty.clone(),
                is_field: false,
                characteristic: None,
                ..self.structure(&canonical(base))?
            }),
            None => Ok(Structure {
                ty: ty.clone(),
                is_domain: count("domain") > 0 || orders == ["LinearOrder"] && count("ordered") > 0,
                is_nontrivial: count("nontrivial") > 0,
                is_field: count("field") > 0,
                is_char_zero: count("zero") > 0,
                characteristic: characteristic.filter(|_| count("zero") == 0),
            }),
        }
    }

    /// Whether there is a `Fact` that it is prime, and a numeral is.
    fn has_primality_of(&self, n: &Term) -> bool {
        let spellings =
            [format!("Nat.Prime {}", n.as_base()), format!("{n}.Prime"), format!("({n}).Prime")];
        let is_fact = |ty: &Term| matches!(ty.call(), Some(("Fact", [fact])) if spellings.contains(&fact.to_string()));
        self.locals.iter().any(|local| local.is_given() && is_fact(&local.ty))
            && numeral(n).is_none_or(|n| primes::is_prime(&n))
    }
}
