//! Subscripts in braces: `x_{k + 1}` is one name, and `x_{1..n}` is a list of them.

use super::Evaluator;
use crate::error::{At, Eval, refuse};
use crate::ring::Int;
use crate::syntax::{Bounds, Follower, Span, Word};
use crate::value::Value;

const BYTES_PER_NAME: f64 = 128.0;

impl Evaluator<'_> {
    /// The names that `word` spells, last subscript fastest, and the length of each range in it.
    fn spell(&mut self, word: &Word) -> Eval<(Vec<String>, Vec<usize>)> {
        let (mut names, mut lengths) = (vec![word.text.clone()], Vec::new());
        for Bounds { first, last } in word.subscripts.iter().flat_map(|all| all.iter()) {
            let (from, length) = match last {
                Some(last) => self.range(first, last)?,
                None => (self.integer(first, "a subscript")?, 1),
            };
            if from.is_negative() && length > 0 {
                return refuse(
                    first.span,
                    "a subscript is an integer from 0, and this is negative",
                    "shift it up",
                );
            }
            self.cx
                .budget
                .foresee(names.len() as f64 * length as f64 * BYTES_PER_NAME)
                .at(word.span)?;
            lengths.extend(last.as_ref().map(|_| length as usize));
            let from = &from;
            let each = |name: String| {
                (0..length).map(move |at| format!("{name}_{}", from + &Int::from(at)))
            };
            names = names.into_iter().flat_map(each).collect();
        }
        Ok((names, lengths))
    }

    /// Each of `words` in full, with its ranges run through.
    pub fn spell_all(&mut self, words: &[Word]) -> Eval<Vec<Word>> {
        let mut spelt = Vec::new();
        for word in words {
            spelt.extend(self.spell(word)?.0.into_iter().map(|name| Word::new(name, word.span)));
        }
        Ok(spelt)
    }

    pub fn spell_one(&mut self, word: &Word) -> Eval<String> {
        match self.spell(word)? {
            (mut names, lengths) if lengths.is_empty() => Ok(names.remove(0)),
            _ => refuse(
                word.span,
                "one name is needed here, but this is a list of them",
                "give one subscript",
            ),
        }
    }

    /// With two ranges, a list of rows.
    pub(super) fn indexed(&mut self, word: &Word, follower: Follower) -> Eval<Value> {
        let (names, lengths) = self.spell(word)?;
        let mut values = Vec::with_capacity(names.len());
        for name in names {
            self.cx.budget.poll().at(word.span)?;
            let name = self.spelt(&name, word.span)?;
            values.push(self.name(&name, follower, word.span)?);
        }
        self.shaped(&values, &lengths, word.span)
    }

    fn shaped(&self, values: &[Value], lengths: &[usize], span: Span) -> Eval<Value> {
        let Some((&count, inner)) = lengths.split_first() else { return Ok(values[0].clone()) };
        let size = values.len() / count.max(1);
        let rows = (0..count).map(|row| self.shaped(&values[row * size..][..size], inner, span));
        self.list_of(rows.collect::<Eval<_>>()?, span)
    }
}
