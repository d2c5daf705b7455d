//! What the tests of the algebra share.

mod certificates;
mod determinants;
mod divisions;
mod gcds;
mod ideals;
mod powers;
mod resultants;
mod substitutions;

use fastrand::Rng;

use super::division::{Kind, Problem, sequence as prs};
use super::ideal::{self, Lifted};
use super::verify::{self, Factor};
use super::*;
use crate::poly::model::*;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::{Int, Ring};

fn gcd_rings() -> Vec<Ring> {
    let mut rings = domains();
    rings.retain(|ring| ring.has_gcds());
    rings
}

fn dot(pairs: &[(&Poly, &Poly)], cx: &Context) -> Model {
    pairs.iter().fold(Model::default(), |sum, (a, b)| {
        sum.add(&Model::of(a, cx).mul(&Model::of(b, cx), &cx.ring), &cx.ring)
    })
}

fn small_in(rng: &mut Rng, vars: usize, spread: u64, cx: &Context) -> Poly {
    Shape { bits: pick(rng, &[2, 2, 3, 64]), ..Shape::small(vars, rng.usize(0..7), spread) }
        .poly(rng, cx)
}

/// One has large roots, and one a repeated factor modulo the first prime.
fn number_rings() -> Vec<Ring> {
    let first = i128::from(crate::ring::WordModulus::primes().next().unwrap().get());
    let minimals =
        [&[1, 0, 1][..], &[-2, 0, 0, 1], &[1; 5], &[3, -1 << 40, 1 << 30, 1], &[-first, 0, 1]];
    let of = |minimal: &[i128]| {
        Ring::Integers.extended("t", minimal.iter().map(|&c| Int::small(c)).collect(), |_| ())
    };
    minimals.map(of).into()
}
