//! What an operation needs of its ring, and a witness when the ring lacks it.

use super::{Int, Ring};
use crate::fault::{Fault, Outcome};

impl Ring {
    pub fn require_domain(&self) -> Outcome<()> {
        self.require(self.is_domain(), "an integral domain")
    }

    pub fn require_field(&self) -> Outcome<()> {
        self.require(*self == Ring::Rationals || self.is_prime_field(), "a field (Q or Z/p)")
    }

    pub fn require_order(&self) -> Outcome<()> {
        match self {
            Ring::Integers | Ring::Rationals => Ok(()),
            _ => Err(Fault::RingLacks {
                needs: "real coefficients (Z or Q)",
                reason: format!("the ring is {self}"),
            }),
        }
    }

    pub fn require_gcds(&self) -> Outcome<()> {
        const NEEDS: &str = "gcds of coefficients";
        let Ring::Quadratic(d) = self else { return self.require(self.is_domain(), NEEDS) };
        // For these d, 2 is irreducible (no element has norm 2 or -2) and yet not prime.
        let reason = if *d < Int::small(-2) || d.div_mod(&Int::small(4)).1.is_one() {
            let (value, factors) = match d.div_mod(&Int::small(2)).1.is_zero() {
                true => (d.clone(), format!("sqrt({d})*sqrt({d})")),
                false => (&Int::ONE - d, format!("(1 + sqrt({d}))*(1 - sqrt({d}))")),
            };
            format!(
                "{self} has no unique factorisation: 2 is irreducible and divides \
                 {value} = {factors}, but neither factor"
            )
        } else {
            format!("polycalc finds them in Z, Q and Z/p only, not in {self}")
        };
        Err(Fault::RingLacks { needs: NEEDS, reason })
    }

    fn require(&self, holds: bool, needs: &'static str) -> Outcome<()> {
        if holds {
            return Ok(());
        }
        let reason = match self.modulus() {
            None => format!("2 has no inverse in {self}"),
            Some(n) if n.is_one() => format!("0 = 1 in {self}"),
            Some(n) => match self.known_prime_factors().first() {
                Some(a) => format!("{self} has zero divisors: {a}*{} = 0", n.over(a)),
                None => format!("{self} has zero divisors, since its modulus is not prime"),
            },
        };
        Err(Fault::RingLacks { needs, reason })
    }
}
