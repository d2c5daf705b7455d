//! Lifts factors modulo p to factors modulo p^k, doubling k at each step, on a tree of products
//! (von zur Gathen and Gerhard, "Modern Computer Algebra", section 15.5).

use std::cmp::Reverse;

use crate::budget::Budget;
use crate::dense::{self, Dense, Field, Residues, with_modulus};
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly};
use crate::ring::{Int, Ring, WordModulus};

/// From this degree, the two halves of a node are shared among threads.
const SHARED_DEGREE: usize = 64;

/// Where lifting can start: `f` made monic, modulo each of the primes that keeps its degree and repeats no factor.
pub fn squarefree_images(
    f: &Poly,
    primes: impl Iterator<Item = WordModulus>,
    cx: &Context,
) -> impl Iterator<Item = Outcome<(WordModulus, Vec<u64>)>> {
    let image = move |prime: WordModulus| {
        let image = dense::monic(&prime, &f.to_dense(&prime, cx)?);
        let serves =
            image.len() as u64 > f.degree() && dense::is_squarefree(&prime, &image, &cx.budget)?;
        Ok(serves.then_some((prime, image)))
    };
    primes.map(image).filter_map(Result::transpose)
}

pub struct Tree {
    root: Node,
    prime: Int,
    exponent: u64,
}

/// Monic, modulo the power reached.
struct Node {
    poly: Vec<Int>,
    /// None, or its two factors, the shorter first.
    halves: Vec<Node>,
    /// Of the longer modulo the shorter, right to half of that power at least.
    inverse: Vec<Int>,
}

impl Tree {
    /// The factors are monic and coprime.
    pub fn new(prime: WordModulus, factors: Vec<Vec<u64>>, budget: &Budget) -> Outcome<Tree> {
        let leaf = |poly: &Vec<u64>| Node {
            poly: prime.retract_all(poly),
            halves: Vec::new(),
            inverse: Vec::new(),
        };
        let mut nodes: Vec<Node> = factors.iter().map(leaf).collect();
        while nodes.len() > 1 {
            nodes.arrange_by_key(|node| Reverse(node.poly.len()));
            let halves: Vec<Node> = nodes.drain(nodes.len() - 2..).rev().collect();
            let [short, long] = [0, 1].map(|side| prime.embed_all(&halves[side].poly));
            let poly = prime.retract_all(&dense::mul(&prime, &short, &long, budget)?);
            let ([_, inverse, _], _) = dense::extended_gcd(&prime, [long, short], budget)?;
            nodes.push(Node { poly, halves, inverse: prime.retract_all(&inverse) });
        }
        Ok(Tree { root: nodes.remove(0), prime: prime.get().into(), exponent: 1 })
    }

    /// The monic factors of `f` modulo a power of at least so many bits, always in the same order.
    pub fn lift(
        &mut self,
        f: &[Int],
        bits: u64,
        budget: &Budget,
    ) -> Outcome<(Ring, Vec<Vec<Int>>)> {
        self.lift_to(f, (bits as f64 / self.prime.log2()).ceil() as u64, budget)
    }

    /// As `lift`, to the power `goal` of the prime.
    pub fn lift_to(
        &mut self,
        f: &[Int],
        goal: u64,
        budget: &Budget,
    ) -> Outcome<(Ring, Vec<Vec<Int>>)> {
        budget.foresee(4.0 * goal as f64 * self.prime.log2() * f.len() as f64)?;
        let modulo = |exponent: u64| Ring::residues(self.prime.pow(exponent));
        while self.exponent < goal {
            budget.report("digits of the factors", self.exponent, goal);
            let mut next = goal;
            while next > 2 * self.exponent {
                next = next.div_ceil(2);
            }
            let [now, then] = [self.exponent, next].map(modulo);
            with_modulus!(now, |field| self.root.renew_inverses(field, budget))?;
            with_modulus!(then, |field| self.root.lift(
                field,
                dense::monic(field, &field.embed_all(f)),
                budget
            ))?;
            self.exponent = next;
        }
        Ok((modulo(self.exponent), self.root.leaves()))
    }
}

impl Node {
    fn leaves(&self) -> Vec<Vec<Int>> {
        match &self.halves[..] {
            [] => vec![self.poly.clone()],
            halves => halves.iter().flat_map(Node::leaves).collect(),
        }
    }

    /// Newton's step: s becomes 2s - s*s*long.
    fn renew_inverses<F: Field>(&mut self, field: &F, budget: &Budget) -> Outcome<()> {
        let [short, long] = &self.halves[..] else { return Ok(()) };
        let residues = Residues::new(field, field.embed_all(&short.poly), budget)?;
        let (old, long) =
            (field.embed_all(&self.inverse), residues.reduce(field.embed_all(&long.poly))?);
        let excess = residues.mul(&residues.mul(&old, &long)?, &old)?;
        self.inverse =
            field.retract_all(&dense::sub(field, dense::add(field, old.clone(), &old), &excess));
        let shared = self.poly.len() > SHARED_DEGREE;
        budget
            .map(self.halves.iter_mut().collect(), shared, |half| {
                half.renew_inverses(field, budget)
            })
            .map(drop)
    }

    fn lift<F: Field>(&mut self, field: &F, mut poly: Dense<F>, budget: &Budget) -> Outcome<()> {
        self.poly = field.retract_all(&poly);
        let Some(short) = self.halves.first() else { return Ok(()) };
        let residues = Residues::new(field, field.embed_all(&short.poly), budget)?;
        let correction =
            residues.mul(&residues.reduce(poly.clone())?, &field.embed_all(&self.inverse))?;
        let short = dense::add(field, residues.modulus, &correction);
        let long = dense::divide(field, &mut poly, &short, budget)?;
        let halves = self.halves.iter_mut().zip([short, long]).collect();
        budget
            .map(halves, self.poly.len() > SHARED_DEGREE, |(half, poly)| {
                half.lift(field, poly, budget)
            })
            .map(drop)
    }
}
