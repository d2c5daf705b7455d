//! The solutions that lie in the ring itself, one unknown at a time.

use crate::algebra::factor::roots;
use crate::algebra::ideal::eliminate;
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

/// Least first, over a field. There must be finitely many in its closure.
pub fn solutions(equations: &[Poly], unknowns: &[Var], cx: &Context) -> Outcome<Vec<Vec<Poly>>> {
    let Some((first, others)) = unknowns.split_first() else {
        return Ok(equations.iter().all(Poly::is_zero).then(Vec::new).into_iter().collect());
    };
    let mut found = Vec::new();
    for relation in eliminate(equations, others, cx)? {
        for (root, _) in roots(&relation, first, cx)? {
            let point = [(first.clone(), root.clone())];
            let rest = equations.iter().map(|equation| substitute(equation, &point, cx));
            let rest = solutions(&rest.collect::<Outcome<Vec<_>>>()?, others, cx)?;
            found.extend(rest.into_iter().map(|values| [vec![root.clone()], values].concat()));
        }
    }
    Ok(found)
}
