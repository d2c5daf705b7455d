//! The n of Z/n, with what speeds reduction by it.

use std::sync::OnceLock;

use super::{Int, Montgomery, WordModulus, primes};

#[derive(Debug)]
pub struct Modulus {
    n: Int,
    pub(super) word: Option<WordModulus>,
    pub(super) fixed: Option<Montgomery>,
    prime: OnceLock<bool>,
}

impl Modulus {
    pub fn new(n: Int) -> Modulus {
        let word = n.to_u64().and_then(WordModulus::new);
        let fixed = if word.is_none() { Montgomery::new(&n) } else { None };
        Modulus { n, word, fixed, prime: OnceLock::new() }
    }

    pub fn get(&self) -> &Int {
        &self.n
    }

    pub fn reduce(&self, value: &Int) -> Int {
        match &self.word {
            Some(word) => word.reduce(value).into(),
            // Sums and differences of residues need no division.
            None if value.bits() <= self.n.bits() + 1 => {
                let mut value = value.clone();
                while value.is_negative() {
                    value += &self.n;
                }
                while value >= self.n {
                    value -= &self.n;
                }
                value
            }
            None => value.div_mod(&self.n).1,
        }
    }

    pub fn inverse(&self, value: &Int) -> Option<Int> {
        match &self.word {
            Some(word) => word.inverse(word.reduce(value)).map(Int::from),
            None => value.inverse_modulo(&self.n),
        }
    }

    pub fn is_prime(&self) -> bool {
        *self.prime.get_or_init(|| primes::is_prime(&self.n))
    }
}

impl PartialEq for Modulus {
    fn eq(&self, other: &Modulus) -> bool {
        self.n == other.n
    }
}
