//! The modulus of GF(p^k).

use num_prime::nt_funcs::factorize64;

use super::arithmetic::{Dense, sub};
use super::euclid::gcd;
use super::field::Field;
use super::finite_fields::with_modulus;
use super::residues::Residues;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::{Int, Ring};

/// The extension of Z/p of a degree above 1. Its modulus is the first irreducible in order of greatest
/// coefficient, and then of the coefficients from the top. In a field of under 2^64 elements, it is
/// the first whose root generates them all.
pub fn galois_field(base: &Ring, degree: usize, name: &str, budget: &Budget) -> Outcome<Ring> {
    let order = (&base.size().pow(degree as u64) - &Int::ONE).to_u64();
    let cofactors: Vec<Int> = order
        .iter()
        .flat_map(|&order| factorize64(order).into_keys().map(move |q| (order / q).into()))
        .collect();
    // The norm of a generator generates Z/p, which rules out most constant terms, and often whole heights.
    let prime = base.word_modulus().filter(|_| order.is_some());
    let orders: Vec<u64> = prime
        .iter()
        .flat_map(|p| factorize64(p.get() - 1).into_keys())
        .filter(|&q| q > 1)
        .collect();
    let may_be_constant = |digit: u64| match prime {
        Some(p) if digit > 0 => {
            let norm = if degree % 2 == 1 { p.sub(0, digit) } else { digit };
            orders.iter().all(|q| p.pow(norm, (p.get() - 1) / q) != 1)
        }
        _ => digit > 0,
    };
    let mut height = (1..).find(|&digit| may_be_constant(digit)).expect("Z/p has a generator");
    let mut digits = vec![0; degree];
    loop {
        match digits.iter().position(|&digit| digit < height) {
            Some(at) => {
                digits[..at].fill(0);
                digits[at] += 1;
            }
            None => (digits, height) = (vec![0; degree], height + 1),
        }
        if !digits.contains(&height) || !may_be_constant(digits[0]) {
            continue;
        }
        let minimal: Vec<Int> = digits.iter().chain(&[1u64]).map(|&digit| digit.into()).collect();
        if with_modulus!(*base, |field| is_irreducible_with_order(
            field,
            field.embed_all(&minimal),
            &cofactors,
            budget
        ))? {
            return Ok(base.extended(name, minimal, |_| ()));
        }
    }
}

/// Whether `modulus` is irreducible, by Ben-Or's test, and no power of x in `cofactors` is 1.
pub fn is_irreducible_with_order<F: Field>(
    field: &F,
    modulus: Dense<F>,
    cofactors: &[Int],
    budget: &Budget,
) -> Outcome<bool> {
    let (residues, x) = (Residues::new(field, modulus, budget)?, [Default::default(), field.one()]);
    let mut frobenius = x.to_vec();
    for _ in 0..residues.degree() / 2 {
        budget.poll()?;
        frobenius = residues.pow(&frobenius, &field.size())?;
        let fixed = sub(field, frobenius.clone(), &x);
        if gcd(field, residues.modulus.clone(), fixed, budget)?.len() > 1 {
            return Ok(false);
        }
    }
    for cofactor in cofactors {
        if residues.power_of_x(cofactor)? == [field.one()] {
            return Ok(false);
        }
    }
    Ok(true)
}
