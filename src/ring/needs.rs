//! What an operation needs of its ring, and a witness when the ring lacks it.

use num_prime::nt_funcs::{factorize64, is_prime64};

use super::{Int, Ring, quadratic};
use crate::fault::{Fault, Outcome};

impl Ring {
    /// What it is, in words.
    pub fn description(&self) -> String {
        match self.modulus() {
            Some(_) if self.is_field() => format!("a field of {} elements", self.size_text()),
            _ if self.is_field() => "a field".into(),
            _ if self.has_gcds() => "an integral domain with gcds, and no field".into(),
            _ if self.is_domain() => format!(
                "an integral domain, and no field; for gcds and factors, use {}",
                self.with_fractions()
            ),
            _ => format!("no integral domain: {}", self.zero_product()),
        }
    }

    /// As `GF` takes it.
    pub fn size_text(&self) -> String {
        match self.degree() {
            1 => self.characteristic().to_string(),
            degree => format!("{}^{degree}", self.characteristic()),
        }
    }

    pub fn require_domain(&self) -> Outcome<()> {
        self.require(self.is_domain(), "an integral domain", String::new)
    }

    pub fn require_field(&self) -> Outcome<()> {
        self.require(self.is_field(), "a field", || {
            format!("2 has no inverse in {self}; its field is {}", self.with_fractions())
        })
    }

    pub fn require_order(&self) -> Outcome<()> {
        let reason = || format!("the ring is {self}");
        let lack = || Fault::RingLacks { needs: "real coefficients (Z or Q)", reason: reason() };
        self.is_ordered().then_some(()).ok_or_else(lack)
    }

    pub fn require_gcds(&self) -> Outcome<()> {
        self.require(self.has_gcds(), "gcds of coefficients", || {
            let reason = self.failure_of_gcds().unwrap_or_else(|| {
                format!("they need not exist in a ring such as {self}, where polycalc seeks none")
            });
            format!("{reason}; its field {} has them", self.with_fractions())
        })
    }

    pub fn require_integers_or_field(&self) -> Outcome<()> {
        self.require(self.is_field() || self.is_ordered(), "Z or a field", || {
            format!("{self} is neither; its field is {}", self.with_fractions())
        })
    }

    /// For these square roots, 2 is irreducible (no element has norm 2 or -2) and yet not prime.
    fn failure_of_gcds(&self) -> Option<String> {
        let extension = self.extension().filter(|by| !quadratic::is_euclidean(by))?;
        let d = extension.radicand()?;
        (d.is_negative() || d.div_mod(&Int::small(4)).1.is_one()).then(|| {
            let (value, factors) = match d.div_mod(&Int::small(2)).1.is_zero() {
                true => (d.clone(), format!("sqrt({d})*sqrt({d})")),
                false => (&Int::ONE - &d, format!("(1 + sqrt({d}))*(1 - sqrt({d}))")),
            };
            format!(
                "{self} has no unique factorisation: 2 is irreducible and divides \
                 {value} = {factors}, but neither factor"
            )
        })
    }

    /// `of_domain` says why a domain fails.
    fn require(
        &self,
        holds: bool,
        needs: &'static str,
        of_domain: impl FnOnce() -> String,
    ) -> Outcome<()> {
        let reason = match holds {
            true => return Ok(()),
            _ if self.is_domain() => of_domain(),
            _ if self.is_trivial() => format!("0 = 1 in {self}"),
            _ => format!("{self} has zero divisors: {}", self.zero_product()),
        };
        Err(Fault::RingLacks { needs, reason })
    }

    /// Why it is no domain.
    fn zero_product(&self) -> String {
        if let Some(extension) = self.extension()
            && let Some([a, b]) = &extension.zero_divisors
        {
            return format!("({})*({}) = 0", extension.text(a), extension.text(b));
        }
        match self.known_prime_factors().first() {
            _ if self.is_trivial() => "0 = 1".into(),
            Some(a) => format!("{a}*{} = 0", self.characteristic().over(a)),
            None => "its modulus is not prime".into(),
        }
    }

    /// The prime factors of the characteristic that are quick to find, least first.
    pub fn known_prime_factors(&self) -> Vec<Int> {
        let Some(n) = self.modulus() else { return Vec::new() };
        match n.to_u64() {
            _ if self.base().is_field() => vec![n.clone()],
            Some(word) => factorize64(word).into_keys().map(Int::from).collect(),
            None => (2..1000)
                .filter(|&p| is_prime64(p))
                .map(Int::from)
                .filter(|p| n.exact_div(p).is_some())
                .collect(),
        }
    }
}
