//! Fractions of unknown size from their images (Monagan, "Maximal quotient rational reconstruction").
//! What is found is only probable, so the caller proves it.

use super::driver::Combination;
use crate::budget::Budget;
use crate::fault::{Fault, Outcome};
use crate::ring::{Int, WordModulus};

/// A fraction is believed once it is this many bits shorter than the modulus.
const SPARE_BITS: u64 = 30;

/// Rows of residues, and a shape that those of all lucky primes share.
pub struct Image<S> {
    pub shape: S,
    pub rows: Vec<Vec<u64>>,
}

/// Integers over one positive denominator.
pub struct Row {
    pub numerators: Vec<Int>,
    pub denominator: Int,
}

/// Takes images until `prove` accepts the fractions of those that have the commonest shape.
/// `image` gives `None` for a prime that does not serve.
pub fn fractions<S: PartialEq + Send + Sync, T>(
    primes: impl Iterator<Item = WordModulus>,
    budget: &Budget,
    image: impl Fn(&WordModulus) -> Outcome<Option<Image<S>>> + Sync,
    prove: impl FnMut(&S, Vec<Row>) -> Outcome<Option<T>>,
) -> Outcome<T> {
    if_primes_last(primes, budget, image, prove)?.ok_or(Fault::Internal("the primes ran out"))
}

/// The same, where the primes may run out.
pub fn if_primes_last<S: PartialEq + Send + Sync, T>(
    mut primes: impl Iterator<Item = WordModulus>,
    budget: &Budget,
    image: impl Fn(&WordModulus) -> Outcome<Option<Image<S>>> + Sync,
    mut prove: impl FnMut(&S, Vec<Row>) -> Outcome<Option<T>>,
) -> Outcome<Option<T>> {
    let (mut classes, mut taken) = (Vec::<Class>::new(), 0usize);
    let mut shapes = Vec::new();
    loop {
        let count = if taken < 2 { 1 } else { (taken / 5 + 1).next_multiple_of(budget.threads()) };
        budget.report("primes", taken as u64, 0);
        let batch: Vec<_> = primes.by_ref().take(count).collect();
        if batch.is_empty() {
            return Ok(None);
        }
        let found =
            budget.map(batch, true, |prime| Ok(image(&prime)?.map(|image| (prime, image))))?;
        taken += count;
        for (prime, Image { shape, rows }) in found.into_iter().flatten() {
            let at = shapes.iter().position(|known| *known == shape).unwrap_or_else(|| {
                let settled = rows.iter().map(|_| None).collect();
                shapes.push(shape);
                classes.push(Class { primes: Vec::new(), images: Vec::new(), settled });
                classes.len() - 1
            });
            classes[at].include(prime, rows);
        }
        if let Some(at) = (0..classes.len()).max_by_key(|&at| classes[at].primes.len())
            && let Some(rows) = classes[at].rows(budget)?
            && let Some(proven) = prove(&shapes[at], rows)?
        {
            return Ok(Some(proven));
        }
    }
}

/// The images of one shape.
struct Class {
    primes: Vec<WordModulus>,
    images: Vec<Vec<Vec<u64>>>,
    /// The rows found so far, which every prime since has agreed with.
    settled: Vec<Option<Row>>,
}

impl Class {
    fn include(&mut self, prime: WordModulus, rows: Vec<Vec<u64>>) {
        for (settled, residues) in self.settled.iter_mut().zip(&rows) {
            settled.take_if(|Row { numerators, denominator }| {
                let scale = prime.reduce(denominator);
                numerators
                    .iter()
                    .zip(residues)
                    .any(|(n, &r)| prime.reduce(n) != prime.mul(r, scale))
            });
        }
        self.primes.push(prime);
        self.images.push(rows);
    }

    fn rows(&mut self, budget: &Budget) -> Outcome<Option<Vec<Row>>> {
        let (combination, mut guess) = (Combination::of(&self.primes), Int::ONE);
        for at in 0..self.settled.len() {
            if self.settled[at].is_none() {
                self.settled[at] = self.row(at, &guess, &combination, budget)?;
            }
            let Some(row) = &self.settled[at] else { return Ok(None) };
            guess = row.denominator.clone();
        }
        Ok(self.settled.iter_mut().map(Option::take).collect())
    }

    /// Denominators tend to share their factors, so each value is first tried with those found before it.
    fn row(
        &self,
        at: usize,
        guess: &Int,
        combination: &Combination,
        budget: &Budget,
    ) -> Outcome<Option<Row>> {
        'starts: for start in [guess, &Int::ONE].into_iter().skip(usize::from(guess.is_one())) {
            let mut row = Row { numerators: Vec::new(), denominator: start.clone() };
            let residues = |n: &Int| self.primes.iter().map(|p| p.reduce(n)).collect::<Vec<_>>();
            let mut scales = residues(start);
            for place in 0..self.images[0][at].len() {
                budget.poll()?;
                let images = self.primes.iter().zip(&self.images).zip(&scales);
                let scaled = images.map(|((prime, image), &by)| prime.mul(image[at][place], by));
                let Some((top, bottom)) =
                    short_fraction(combination.integer(scaled), combination.modulus(), budget)?
                else {
                    continue 'starts;
                };
                if !bottom.is_one() {
                    row.numerators.iter_mut().for_each(|numerator| *numerator *= &bottom);
                    row.denominator *= &bottom;
                    scales = residues(&row.denominator);
                }
                row.numerators.push(top);
            }
            let common = row.numerators.iter().fold(row.denominator.clone(), |gcd, n| gcd.gcd(n));
            row.numerators
                .iter_mut()
                .chain([&mut row.denominator])
                .for_each(|n| *n = n.over(&common));
            return Ok(Some(row));
        }
        Ok(None)
    }
}

/// The first fraction in Euclid's algorithm that is far shorter than the modulus.
fn short_fraction(value: Int, modulus: &Int, budget: &Budget) -> Outcome<Option<(Int, Int)>> {
    let is_short =
        |top: &Int, bottom: &Int| top.bits() + bottom.bits() + SPARE_BITS <= modulus.bits();
    if is_short(&value, &Int::ONE) {
        return Ok(Some((value, Int::ONE)));
    }
    let found = first_fraction(&value, modulus, is_short, budget)?;
    Ok(Some(found).filter(|(top, _)| !top.is_zero()))
}

/// Of the fractions with this residue that Euclid's algorithm meets, the first that `serves`, or else the last,
/// whose numerator is 0. The denominator is positive.
pub fn first_fraction(
    value: &Int,
    modulus: &Int,
    serves: impl Fn(&Int, &Int) -> bool,
    budget: &Budget,
) -> Outcome<(Int, Int)> {
    let mut previous = (modulus.clone(), Int::ZERO);
    let mut current = (value.div_mod(modulus).1, Int::ONE);
    budget.poll()?;
    while !current.0.is_zero() && !serves(&current.0, &current.1) {
        budget.poll_cancelled()?;
        let (quotient, rest) = previous.0.div_mod(&current.0);
        let next = (rest, &previous.1 - &(&quotient * &current.1));
        previous = std::mem::replace(&mut current, next);
    }
    let (top, bottom) = current;
    Ok(if bottom.is_negative() { (-&top, -&bottom) } else { (top, bottom) })
}
