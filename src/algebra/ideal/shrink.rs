//! Makes cofactors shorter, since people paste them into proofs. Greedy, not optimal.

use super::division::reduce;
use super::search::{Lifted, search};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};

/// Cofactors with more terms than this will not be pasted anywhere, and are left alone.
const MAX_TERMS: usize = 2_000;
const MAX_GENERATORS: usize = 32;
/// A search without one generator may cost this much more than the first search did.
const SPARE_COST: u64 = 20_000;

/// Nor may its coefficients grow so long that a term costs more products than this.
const WORDS_PER_TERM: u64 = 1 << 10;

/// About the length when printed, with fractions counting for more than they take.
pub fn size(cofactors: &[Poly]) -> u64 {
    let per_term = |c: &Poly| {
        12 + c.degree().min(16)
            + c.bits() / 3
            + if c.denominator().is_one() { 0 } else { 12 + c.denominator().bits() / 3 }
    };
    cofactors.iter().map(|c| c.term_count() as u64 * per_term(c)).sum()
}

/// `cost` is what the search for `cofactors` took.
pub fn shrink(
    target: &Poly,
    generators: &[Poly],
    cofactors: Vec<Poly>,
    cost: u64,
    cx: &Context,
) -> Outcome<Vec<Poly>> {
    if generators.len() > MAX_GENERATORS
        || cofactors.iter().map(Poly::term_count).sum::<usize>() > MAX_TERMS
    {
        return Ok(cofactors);
    }
    let (mut best, mut kept) = (trade(generators, cofactors, cx)?, generators.to_vec());
    for dropped in 0..generators.len() {
        if best[dropped].is_zero() {
            continue;
        }
        let mut fewer = kept.clone();
        fewer[dropped] = Poly::ZERO;
        let limit = cost / 4 + SPARE_COST;
        if let Some((Lifted::Cofactors(found), _)) =
            search(target, &fewer, [limit, limit.saturating_mul(WORDS_PER_TERM)], cx)?
            && size(&found) < 4 * size(&best)
        {
            let found = trade(generators, found, cx)?;
            if size(&found) < size(&best) {
                (best, kept) = (found, fewer);
            }
        }
    }
    Ok(best)
}

/// A multiple `q * g[j]` in cofactor `i` can go to cofactor `j` as `q * g[i]`. Makes such
/// trades while they help.
fn trade(generators: &[Poly], mut cofactors: Vec<Poly>, cx: &Context) -> Outcome<Vec<Poly>> {
    loop {
        let before = size(&cofactors);
        for i in 0..generators.len() {
            for j in (0..generators.len()).filter(|&j| j != i) {
                if cofactors[i].is_zero() || cofactors[i].degree() < generators[j].degree() {
                    continue;
                }
                let (quotient, rest) = reduce(&cofactors[i], &generators[j..=j], cx)?;
                let traded = [rest, cofactors[j].add(&quotient[0].mul(&generators[i], cx)?, cx)?];
                if size(&traded) < size(&cofactors[i..=i]) + size(&cofactors[j..=j]) {
                    [cofactors[i], cofactors[j]] = traded;
                }
            }
        }
        if size(&cofactors) == before {
            return Ok(cofactors);
        }
    }
}
