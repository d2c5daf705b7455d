//! Subscripts in braces: `x_{k + 1}` is one name, and `x_{1..n}` is a list of them.

use super::{Evaluator, lookup, loops};
use crate::error::{At, Eval, refuse};
use crate::ring::Int;
use crate::syntax::{Bounds, Follower, Span, Word};
use crate::value::Value;

const BYTES_PER_NAME: f64 = 128.0;

/// The names that `word` spells, last subscript fastest, and the length of each range in it.
fn spell(ev: &mut Evaluator, word: &Word) -> Eval<(Vec<String>, Vec<usize>)> {
    let (mut names, mut lengths) = (vec![word.text.clone()], Vec::new());
    for Bounds { first, last } in word.subscripts.iter().flat_map(|all| all.iter()) {
        let (from, length) = match last {
            Some(last) => loops::range(ev, first, last)?,
            None => (ev.integer(first, "a subscript")?, 1),
        };
        if from.is_negative() && length > 0 {
            return refuse(
                first.span,
                "a subscript is an integer from 0, and this is negative",
                "shift it up",
            );
        }
        ev.cx.budget.foresee(names.len() as f64 * length as f64 * BYTES_PER_NAME).at(word.span)?;
        lengths.extend(last.as_ref().map(|_| length as usize));
        let from = &from;
        let each =
            |name: String| (0..length).map(move |at| format!("{name}_{}", from + &Int::from(at)));
        names = names.into_iter().flat_map(each).collect();
    }
    Ok((names, lengths))
}

/// Each of `words` in full, with its ranges run through.
pub fn spell_all(ev: &mut Evaluator, words: &[Word]) -> Eval<Vec<Word>> {
    let mut spelt = Vec::new();
    for word in words {
        spelt.extend(spell(ev, word)?.0.into_iter().map(|name| Word::new(name, word.span)));
    }
    Ok(spelt)
}

/// The one name that `word` spells.
pub fn spell_one(ev: &mut Evaluator, word: &Word) -> Eval<String> {
    match spell(ev, word)? {
        (mut names, lengths) if lengths.is_empty() => Ok(names.remove(0)),
        _ => refuse(
            word.span,
            "one name is needed here, but this is a list of them",
            "give one subscript",
        ),
    }
}

/// The value of a name with subscripts: with one range a list, and with two a list of rows.
pub fn indexed(ev: &mut Evaluator, word: &Word, follower: Follower) -> Eval<Value> {
    let (names, lengths) = spell(ev, word)?;
    let mut values = Vec::with_capacity(names.len());
    for name in names {
        ev.cx.budget.poll().at(word.span)?;
        let name = ev.names().spelt(&name, word.span)?;
        values.push(lookup::named(ev, &name, follower, word.span)?);
    }
    shaped(ev, &values, &lengths, word.span)
}

fn shaped(ev: &Evaluator, values: &[Value], lengths: &[usize], span: Span) -> Eval<Value> {
    let Some((&count, inner)) = lengths.split_first() else { return Ok(values[0].clone()) };
    let size = values.len() / count.max(1);
    let rows = (0..count).map(|row| shaped(ev, &values[row * size..][..size], inner, span));
    ev.list_of(rows.collect::<Eval<_>>()?, span)
}
