//! The dimension of an ideal: the most variables that hold no leading monomial of its basis between them.

use super::basis::{grevlex_basis, in_grevlex};
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Univariate, Var};

/// In a ring of `variables` variables; `None` for the unit ideal.
pub fn dimension(generators: &[Poly], variables: usize, cx: &Context) -> Outcome<Option<usize>> {
    cx.ring.require_field()?;
    of_basis(&grevlex_basis(generators, cx)?, variables, &in_grevlex(cx))
}

pub fn of_basis(basis: &[Poly], variables: usize, cx: &Context) -> Outcome<Option<usize>> {
    let (vars, mut leads) = (Poly::vars_of(basis), Vec::new());
    for element in basis {
        let used = element.leading_term(cx)?.vars();
        leads.push(used.iter().filter_map(|var| vars.binary_search(var).ok()).collect::<Vec<_>>());
    }
    if leads.iter().any(Vec::is_empty) {
        return Ok(None);
    }
    Ok(Some(variables - least_cover(leads, vars.len(), &cx.budget)?))
}

/// As many of `vars` as the dimension, between which the ideal has no relation, taken from the end if
/// possible. `None` for the unit ideal.
pub fn free_variables(basis: &[Poly], vars: &[Var], cx: &Context) -> Outcome<Option<Vec<Var>>> {
    let Some(dimension) = of_basis(basis, vars.len(), cx)? else { return Ok(None) };
    let mut leads = basis.iter().map(|f| f.leading_term(cx)).collect::<Outcome<Vec<_>>>()?;
    let mut free = Vec::new();
    for var in vars.iter().rev() {
        if free.len() == dimension {
            break;
        }
        let without = |lead: &Poly| Ok(Univariate::of(lead, var, cx)?.leading());
        let rest = leads.iter().map(without).collect::<Outcome<Vec<_>>>()?;
        if of_basis(&rest, vars.len(), cx)? == Some(dimension) {
            leads = rest;
            free.push(var.clone());
        }
    }
    Ok(Some(free))
}

/// The fewest variables that meet every set, or `bound` if that is no more. Each is either taken or struck out.
fn least_cover(mut sets: Vec<Vec<usize>>, mut bound: usize, budget: &Budget) -> Outcome<usize> {
    loop {
        budget.poll()?;
        sets.arrange_by_key(Vec::len);
        let Some(shortest) = sets.first() else { return Ok(0) };
        let mut disjoint: Vec<&Vec<usize>> = Vec::new();
        for set in &sets {
            if disjoint.iter().all(|other| other.iter().all(|v| !set.contains(v))) {
                disjoint.push(set);
            }
        }
        let uses = |v: &&usize| sets.iter().filter(|set| set.contains(v)).count();
        let Some(&chosen) = shortest.iter().max_by_key(uses).filter(|_| disjoint.len() < bound)
        else {
            return Ok(bound);
        };
        let rest = sets.iter().filter(|set| !set.contains(&chosen)).cloned().collect();
        bound = 1 + least_cover(rest, bound - 1, budget)?;
        sets.iter_mut().for_each(|set| set.retain(|&v| v != chosen));
    }
}
