//! Integers of known size from their images: the primes, their threads, and Chinese remaindering
//! on a product tree (von zur Gathen and Gerhard, "Modern Computer Algebra", section 10.3).

use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::{Int, WordModulus};

/// Every prime used exceeds 2^this.
const PRIME_BITS: f64 = 61.99;

/// `count` integers of magnitude up to 2^`bits`. `image` gives their residues, or `None` for one
/// of the finitely many primes that do not serve.
pub fn integers(
    count: usize,
    bits: f64,
    worth_sharing: bool,
    budget: &Budget,
    image: &(dyn Fn(&WordModulus) -> Outcome<Option<Vec<u64>>> + Sync),
) -> Outcome<Vec<Int>> {
    integers_from(WordModulus::primes(), count, bits, worth_sharing, budget, image)
}

/// The same, with a choice from among `WordModulus::primes`.
pub fn integers_from(
    mut supply: impl Iterator<Item = WordModulus>,
    count: usize,
    bits: f64,
    worth_sharing: bool,
    budget: &Budget,
    image: &(dyn Fn(&WordModulus) -> Outcome<Option<Vec<u64>>> + Sync),
) -> Outcome<Vec<Int>> {
    let needed = ((bits + 2.0) / PRIME_BITS).ceil() as usize;
    budget.foresee(count as f64 * (16.0 * needed as f64 + 64.0))?;
    let (mut primes, mut images) = (Vec::new(), Vec::new());
    while primes.len() < needed {
        let batch = supply.by_ref().take((needed - primes.len()).min(256)).collect();
        let found = budget
            .map(batch, worth_sharing, |prime| Ok(image(&prime)?.map(|image| (prime, image))))?;
        for (prime, image) in found.into_iter().flatten() {
            primes.push(prime);
            images.push(image);
        }
        budget.report("primes", primes.len() as u64, needed as u64);
    }
    let combination = Combination::of(&primes);
    budget.map((0..count).collect(), count * needed > 1 << 12, |at| {
        budget.poll()?;
        Ok(combination.integer(images.iter().map(|image| image[at])))
    })
}

/// Chinese remaindering for one list of primes.
pub struct Combination<'a> {
    primes: &'a [WordModulus],
    tree: Tree,
    weights: Vec<u64>,
    half: Int,
}

impl<'a> Combination<'a> {
    pub fn of(primes: &'a [WordModulus]) -> Self {
        let (tree, mut weights) = (Tree::of(primes), Vec::new());
        tree.weigh(&Int::ONE, &mut weights);
        Combination { primes, half: tree.product.shifted_down(1), tree, weights }
    }

    pub fn modulus(&self) -> &Int {
        &self.tree.product
    }

    /// The one nearest to zero that has these residues.
    pub fn integer(&self, residues: impl Iterator<Item = u64>) -> Int {
        let weighted = self.primes.iter().zip(residues).zip(&self.weights);
        let mut digits = weighted.map(|((prime, residue), &weight)| prime.mul(residue, weight));
        let value = self.tree.combine(&mut digits).div_mod(self.modulus()).1;
        if value > self.half { &value - self.modulus() } else { value }
    }
}

struct Tree {
    product: Int,
    /// `None` for one prime.
    halves: Option<Box<[Tree; 2]>>,
}

impl Tree {
    fn of(primes: &[WordModulus]) -> Tree {
        if let [prime] = primes {
            return Tree { product: prime.get().into(), halves: None };
        }
        let (left, right) = primes.split_at(primes.len() / 2);
        let halves = [Tree::of(left), Tree::of(right)];
        Tree { product: &halves[0].product * &halves[1].product, halves: Some(Box::new(halves)) }
    }

    /// For each prime, the inverse of the product of all others. `outside` is that of those not here.
    fn weigh(&self, outside: &Int, weights: &mut Vec<u64>) {
        let outside = outside.div_mod(&self.product).1;
        match self.halves.as_deref() {
            Some([left, right]) => {
                left.weigh(&(&outside * &right.product), weights);
                right.weigh(&(&outside * &left.product), weights);
            }
            None => {
                let prime = self.product.to_u64().and_then(WordModulus::new);
                weights.push(
                    prime
                        .and_then(|p| p.inverse(p.reduce(&outside)))
                        .expect("the primes are distinct"),
                );
            }
        }
    }

    /// The sum of each prime's digit times the product of the other primes.
    fn combine(&self, digits: &mut impl Iterator<Item = u64>) -> Int {
        let Some([left, right]) = self.halves.as_deref() else {
            return digits.next().unwrap_or(0).into();
        };
        let mut sum = &left.combine(digits) * &right.product;
        sum += &(&right.combine(digits) * &left.product);
        sum
    }
}
