//! What the names in a run of plain terms stand for, if they are all variables.

use std::collections::HashMap;

use super::Names;
use crate::poly::{Poly, Var};
use crate::ring::Int;
use crate::syntax::{Follower, PlainName, PlainTerms, Span};

/// What the names of a run stand for.
#[derive(Default)]
pub struct Meanings {
    pub vars: Vec<Var>,
    /// For each name, its powers `(index into vars, exponent)`. An exponent written after the
    /// name raises the last of them. The ring's generator has none.
    pub powers: Vec<Vec<(usize, u64)>>,
}

/// `None` if the run needs the general path.
pub fn read_plainly(names: &Names, run: &PlainTerms, span: Span) -> Option<Meanings> {
    let is_unit = |(_, denominator): &(usize, Int)| {
        Poly::integer(denominator.clone(), names.cx).is_constant_unit(names.cx)
    };
    if run.names.is_empty() || !run.denominators.iter().all(is_unit) {
        return None;
    }
    let start = Span::new(span.start, span.start);
    let (mut meanings, mut places) = (Meanings::default(), HashMap::new());
    for PlainName { text, is_raised } in &run.names {
        let pieces = match names.pieces(text, start).ok()? {
            _ if names.cx.ring.is_generator(text) && !names.is_local(text) => {
                let has_scale = names.cx.ring.extension().is_some_and(|by| !by.scale.is_one());
                (!(has_scale && *is_raised)).then(Vec::new)?
            }
            Some(pieces) if *is_raised && pieces.last()?.1 > 1 => return None,
            Some(pieces) => {
                names.check_run(text, Follower::Operand, start).ok().map(|()| pieces)?
            }
            None => vec![(text.to_string(), 1)],
        };
        let mut powers = Vec::with_capacity(pieces.len());
        for (name, exponent) in pieces {
            if !places.contains_key(&name) {
                places.insert(name.clone(), meanings.vars.len());
                meanings.vars.push(plain_variable(names, &name, start)?);
            }
            powers.push((places[&name], exponent));
        }
        meanings.powers.push(powers);
    }
    Some(meanings)
}

fn plain_variable(names: &Names, name: &str, span: Span) -> Option<Var> {
    // Some names are refused when something is juxtaposed, which a run does not record.
    names.check_surroundings(name, Follower::Operand, span).ok()?;
    names.variable(name, span).ok().filter(|_| !name.contains('('))
}
