//! Shorter cofactors from other rankings of the variables, on which their size depends greatly.

use fastrand::Rng;

use super::lift::confirmed;
use super::search::{Lifted, search};
use super::shrink::{shrink, size};
use crate::fault::Outcome;
use crate::poly::{Context, Order, Poly, Var};

/// Cofactors with no more terms than this are short enough.
const FEW_TERMS: usize = 24;
/// The products of words that all the searches may take, and any one: about a second, and a tenth of it.
/// They are counted, not timed, so that every run gives the same.
const TOTAL_EFFORT: u64 = 1 << 25;
const ONE_EFFORT: u64 = 1 << 21;
/// What a term of the cofactors costs, in tracing it back.
const EFFORT_PER_TERM: u64 = 1 << 7;
const MAX_TRIES: usize = 256;

/// Climbs from the ranking given, by moving one variable at a time, after a few that are shuffled.
pub fn shortest(
    target: &Poly,
    generators: &[Poly],
    first: Vec<Poly>,
    cx: &Context,
) -> Outcome<Vec<Poly>> {
    let terms = |cofactors: &[Poly]| cofactors.iter().map(Poly::term_count).sum::<usize>();
    let (vars, rng) = (Poly::vars_of(generators.iter().chain([target])), &mut Rng::with_seed(0));
    if terms(&first) <= FEW_TERMS || vars.len() < 2 {
        return Ok(first);
    }
    let (mut best, mut tried, mut spent) = (Option::<Trial>::None, Vec::new(), 0);
    for attempt in 0..MAX_TRIES {
        cx.budget.report("rankings tried", spent, TOTAL_EFFORT);
        let mut ranking = best.as_ref().map_or(vars.clone(), |best| best.ranking.clone());
        match attempt {
            0 => ranking.reverse(),
            1..8 => rng.shuffle(&mut ranking),
            _ => {
                let moved = ranking.remove(rng.usize(..vars.len()));
                ranking.insert(rng.usize(..vars.len()), moved);
            }
        }
        let order = if attempt % 4 == 3 { Order::Lex } else { Order::Grevlex };
        if spent > TOTAL_EFFORT || tried.contains(&(ranking.clone(), order)) {
            continue;
        }
        tried.push((ranking.clone(), order));
        let Some(trial) = Trial::run(ranking, target, generators, Context { order, ..cx.clone() })?
        else {
            spent += ONE_EFFORT;
            continue;
        };
        spent += 2 * trial.cost + EFFORT_PER_TERM * terms(&trial.cofactors) as u64;
        if best.as_ref().is_none_or(|best| size(&trial.cofactors) <= size(&best.cofactors)) {
            best = Some(trial);
        }
    }
    let Some(Trial { mut inputs, cofactors, cost, cx: ranked, .. }) = best else {
        return Ok(first);
    };
    let cofactors = shrink(&inputs.remove(generators.len()), &inputs, cofactors, cost, &ranked)?;
    if size(&cofactors) >= size(&first) {
        return Ok(first);
    }
    let original =
        |var: &Var| vars.iter().find(|other| other.name() == var.name()).unwrap_or(var).clone();
    let cofactors = cofactors.iter().map(|cofactor| cofactor.reranked(original, cx));
    confirmed(target, generators, cofactors.collect::<Outcome<_>>()?, cx)
}

struct Trial {
    ranking: Vec<Var>,
    /// The generators and then the target, ranked so.
    inputs: Vec<Poly>,
    cofactors: Vec<Poly>,
    cost: u64,
    cx: Context,
}

impl Trial {
    fn run(
        ranking: Vec<Var>,
        target: &Poly,
        generators: &[Poly],
        cx: Context,
    ) -> Outcome<Option<Trial>> {
        let rank = |var: &Var| Var::new(var.name(), ranking.iter().position(|other| other == var));
        let inputs = generators.iter().chain([target]).map(|poly| poly.reranked(rank, &cx));
        let (inputs, count) = (inputs.collect::<Outcome<Vec<_>>>()?, generators.len());
        Ok(match search(&inputs[count], &inputs[..count], [u64::MAX, ONE_EFFORT], &cx)? {
            Some((Lifted::Cofactors(cofactors), cost)) => {
                Some(Trial { ranking, inputs, cofactors, cost, cx })
            }
            _ => None,
        })
    }
}
