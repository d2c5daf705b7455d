//! A simple extension of Z or Z/p by a root of a monic polynomial, and the arithmetic of its
//! elements. An element is its parts: the multiples of 1, the root, its square and so on, with no
//! zero on top.

use std::fmt::Write;
use std::sync::Arc;

use super::Int;
use super::modulus::Modulus;
use super::word_extension::WordExtension;

/// A product of two elements is quadratic in the degree, and is not polled.
pub const MAX_DEGREE: u64 = 1 << 10;

#[derive(Debug, PartialEq)]
pub struct Extension {
    /// Of the generator, as it is typed: `a`, `i` or `sqrt(-5)`.
    pub name: String,
    /// Monic, from the constant up.
    pub minimal: Vec<Int>,
    /// The root is the generator times this, which clears the fractions of a modulus over Q.
    pub scale: Int,
    pub modulus: Option<Arc<Modulus>>,
    /// Its arithmetic, if the modulus fits a word.
    pub in_words: Option<WordExtension>,
    /// Two elements whose product is zero, if `minimal` is reducible.
    pub zero_divisors: Option<[Vec<Int>; 2]>,
    /// For `Q(sqrt(2), sqrt(3))`, whose `name` is that list.
    pub surds: Option<Surds>,
}

/// A second basis for a field whose generator is a sum of square roots.
#[derive(Debug, PartialEq)]
pub struct Surds {
    /// The roots of these are the basis. The first is 1, and they print in this order.
    pub radicands: Vec<Int>,
    pub names: Vec<String>,
    /// Each power of the generator, as multiples of the basis.
    pub powers: Vec<Vec<Int>>,
    /// Each of the basis, as the parts of an element and a denominator.
    pub elements: Vec<(Vec<Int>, Int)>,
    /// Whether the name `i` stands for the root of -1.
    pub has_i: bool,
}

impl Surds {
    /// The multiples of the basis that an element is.
    pub fn coordinates(&self, parts: &[Int]) -> Vec<Int> {
        let along = |at: usize| {
            parts
                .iter()
                .zip(&self.powers)
                .fold(Int::ZERO, |sum, (c, power)| &sum + &(c * &power[at]))
        };
        (0..self.radicands.len()).map(along).collect()
    }
}

impl Extension {
    /// An element as a sum of terms c*sqrt(d), each given as (c, d), if the generator is made of square roots.
    pub fn as_surds(&self, parts: &[Int]) -> Option<Vec<(Int, Int)>> {
        let terms = match &self.surds {
            Some(surds) => {
                surds.coordinates(parts).into_iter().zip(surds.radicands.clone()).collect()
            }
            None => parts.iter().cloned().zip([Int::ONE, self.radicand()?]).collect::<Vec<_>>(),
        };
        Some(terms.into_iter().filter(|(c, _)| !c.is_zero()).collect())
    }

    /// Of Z or Z/p by a root of `minimal`, which must be irreducible.
    pub fn domain(name: &str, minimal: Vec<Int>, modulus: Option<Arc<Modulus>>) -> Extension {
        Extension {
            name: name.into(),
            in_words: modulus.as_ref().and_then(|n| Some(WordExtension::new(n.word?, &minimal))),
            minimal,
            scale: Int::ONE,
            modulus,
            zero_divisors: None,
            surds: None,
        }
    }

    pub fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    /// The `d` of a generator that is spelt `sqrt(d)`, or `i`.
    pub fn radicand(&self) -> Option<Int> {
        let [constant, linear, _] = &self.minimal[..] else { return None };
        let is_spelt_so = self.name.starts_with("sqrt(") || self.name == "i" && constant.is_one();
        (is_spelt_so
            && self.surds.is_none()
            && linear.is_zero()
            && self.scale.is_one()
            && self.modulus.is_none())
        .then(|| -constant)
    }

    /// Whether elements print with the constant first, as `1 + i` does.
    pub fn ascends(&self) -> bool {
        self.name == "i" || self.radicand().is_some()
    }

    /// Reduces the parts by the modulus, and drops zeros from the top.
    pub fn tidy(&self, parts: &mut Vec<Int>) {
        if let Some(modulus) = &self.modulus {
            parts.iter_mut().for_each(|part| *part = modulus.reduce(part));
        }
        while parts.pop_if(|top| top.is_zero()).is_some() {}
    }

    /// The element that any polynomial in the root comes to.
    pub fn reduced(&self, mut parts: Vec<Int>) -> Vec<Int> {
        if self.in_words.is_some() && parts.len() > self.degree() {
            return self.product(&[Int::ONE], &parts);
        }
        while let Some(shift) = parts.len().checked_sub(self.minimal.len()) {
            let top = parts.pop().unwrap_or(Int::ZERO);
            let top = self.modulus.as_ref().map_or(top.clone(), |modulus| modulus.reduce(&top));
            let pairs = parts[shift..].iter_mut().zip(&self.minimal);
            pairs.filter(|(_, m)| !m.is_zero()).for_each(|(part, m)| *part -= &(&top * m));
        }
        self.tidy(&mut parts);
        parts
    }

    /// Neither may be empty.
    pub fn product(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        if let Some(field) = &self.in_words {
            let [a, b] = [a, b].map(|parts| field.digits(parts));
            return field
                .sum_of_products([[&a[..], &b]].into_iter())
                .into_iter()
                .map(Int::from)
                .collect();
        }
        let mut parts = vec![Int::ZERO; a.len() + b.len() - 1];
        for (shift, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            parts[shift..].iter_mut().zip(b).for_each(|(part, b)| *part += &(a * b));
        }
        self.reduced(parts)
    }

    /// A multiplier, not zero, and the integer that it takes `element` to. That is 0 just for a zero
    /// divisor, and then the multiplier generates the annihilator. By Euclid's algorithm on primitive
    /// pseudo-remainders, so over Z the two share no factor.
    pub fn rationalise(&self, element: &[Int]) -> (Vec<Int>, Int) {
        let mut previous = [self.minimal.clone(), Vec::new()];
        let mut current = [element.to_vec(), vec![Int::ONE]];
        self.tidy(&mut current[0]);
        while let [_, .., lead] = &current[0][..] {
            while let Some(shift) = previous[0].len().checked_sub(current[0].len()) {
                let top = previous[0][previous[0].len() - 1].clone();
                for (row, other) in previous.iter_mut().zip(&current) {
                    row.iter_mut().for_each(|part| *part *= lead);
                    row.resize(row.len().max(shift + other.len()), Int::ZERO);
                    row[shift..].iter_mut().zip(other).for_each(|(part, c)| *part -= &(&top * c));
                    self.tidy(row);
                }
            }
            if self.modulus.is_none() {
                let common = previous.iter().flatten().fold(Int::ZERO, |gcd, part| gcd.gcd(part));
                previous.iter_mut().flatten().for_each(|part| *part = part.over(&common));
            }
            std::mem::swap(&mut previous, &mut current);
        }
        let [mut rest, multiplier] = current;
        (multiplier, rest.pop().unwrap_or(Int::ZERO))
    }

    /// The name and exponent for a place that `as_printed` gives; `None` for the number 1.
    pub fn printed_power(&self, place: u64) -> Option<(&str, u64)> {
        match &self.surds {
            _ if place == 0 => None,
            Some(surds) => Some((&surds.names[place as usize], 1)),
            None => Some((&self.name, place)),
        }
    }

    /// The multiples of the generator's powers, or of the square roots, that are not zero, in the
    /// order they print in.
    pub fn as_printed(&self, parts: &[Int]) -> Vec<(Int, u64)> {
        if let Some(surds) = &self.surds {
            return surds
                .coordinates(parts)
                .into_iter()
                .zip(0..)
                .filter(|(c, _)| !c.is_zero())
                .collect();
        }
        let scaled = parts.iter().zip(0..).map(|(part, k)| (part * &self.scale.pow(k), k));
        let mut terms: Vec<_> = scaled.filter(|(part, _)| !part.is_zero()).collect();
        if !self.ascends() {
            terms.reverse();
        }
        terms
    }

    /// A polynomial in the root, made monic if there is a scale, for a ring's name or a message.
    pub fn text(&self, parts: &[Int]) -> String {
        let mut terms = self.as_printed(parts);
        terms.sort_by_key(|(_, power)| std::cmp::Reverse(*power));
        let lead = terms.first().filter(|_| !self.scale.is_one());
        let (mut text, lead) = (String::new(), lead.map_or(Int::ONE, |(lead, _)| lead.abs()));
        for (part, power) in &terms {
            text += match (text.is_empty(), part.is_negative()) {
                (true, is_negative) => &"-"[..usize::from(is_negative)],
                (false, true) => " - ",
                (false, false) => " + ",
            };
            let common = part.gcd(&lead);
            let mut number = part.abs().over(&common).to_string();
            if common != lead {
                let _ = write!(number, "/{}", lead.over(&common));
            }
            let factors = [
                (*power == 0 || number != "1").then_some(number),
                (*power == 1).then(|| self.name.clone()),
                (*power > 1).then(|| format!("{}^{power}", self.name)),
            ];
            text += &factors.into_iter().flatten().collect::<Vec<_>>().join("*");
        }
        text
    }
}
