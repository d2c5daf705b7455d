//! Reads the values of formats 2 and 3 as their lines come, with every name a variable.

use std::collections::HashMap;
use std::io::Read;
use std::sync::Arc;

use super::format::FRACTION;
use crate::algebra::fraction::Fraction;
use crate::fault::Fault;
use crate::meaning::Meanings;
use crate::poly::distributed::Frame;
use crate::poly::monomial::MAX_DEGREE;
use crate::poly::{Context, Poly, Terms, Var};
use crate::ring::Int;
use crate::run::packing::Packed;
use crate::state::State;
use crate::syntax::{Dialect, Lines, MAX_NESTING, PlainTerms, ReadError, is_name};
use crate::value::Value;

#[derive(Debug, thiserror::Error)]
pub enum Unread {
    #[error("this is not as `save` wrote it")]
    Unfamiliar,
    #[error("the file ends here")]
    Ended,
    #[error(transparent)]
    Read(#[from] ReadError),
}

impl From<Fault> for Unread {
    fn from(fault: Fault) -> Unread {
        Unread::Read(fault.into())
    }
}

pub type Reading<T> = Result<T, Unread>;

fn familiar<T>(found: Option<T>) -> Reading<T> {
    found.ok_or(Unread::Unfamiliar)
}

/// A place in the lines of a file.
pub struct Cursor<'a, R> {
    pub lines: &'a mut Lines<R>,
    pub line: String,
    pub at: usize,
    /// Of `line`, from 1.
    pub number: usize,
}

impl<R: Read> Cursor<'_, R> {
    pub fn advance(&mut self, cx: &Context) -> Reading<()> {
        cx.budget.poll()?;
        self.line = self.lines.next_line(&cx.budget)?.ok_or(Unread::Ended)?.trim_end().into();
        (self.at, self.number) = (0, self.number + 1);
        Ok(())
    }

    pub fn rest(&self) -> &str {
        &self.line[self.at..]
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest().trim_start().strip_prefix(token).map(str::len);
        rest.inspect(|rest| self.at = self.line.len() - rest).is_some()
    }

    /// Up to whatever ends an item or a binding.
    fn leaf(&mut self) -> &str {
        let mut depth = 0;
        let ends = |byte: u8| {
            depth +=
                i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
            depth < 0 || matches!(byte, b',' | b';' | b'=')
        };
        let start = self.at;
        self.at += self.rest().bytes().position(ends).unwrap_or(self.rest().len());
        self.line[start..self.at].trim()
    }
}

/// Builds values for a state, which share their variables as far as they can.
#[derive(Default)]
pub struct Builder {
    vars: HashMap<Box<str>, Var>,
    last_frame: Arc<[Var]>,
}

impl Builder {
    pub fn value<R: Read>(
        &mut self,
        cursor: &mut Cursor<R>,
        depth: usize,
        state: &State,
        cx: &Context,
    ) -> Reading<Value> {
        if cursor.eat("( #") {
            return self.long_poly(cursor, state, cx).map(Value::Poly);
        }
        if depth < MAX_NESTING + 1 && cursor.eat(FRACTION[0]) {
            let mut part = |end: &str| {
                let value = self.value(cursor, MAX_NESTING + 1, state, cx)?;
                familiar(value.to_poly(cx).filter(|_| cursor.eat(end)))
            };
            let (top, bottom) = (part(FRACTION[1])?, part(FRACTION[2])?);
            familiar((cx.ring.is_field() && !bottom.is_zero()).then_some(()))?;
            return Ok(Fraction::new(&top, &bottom, cx)?.into());
        }
        if !cursor.eat("[") {
            return self.leaf(cursor.leaf(), state, cx);
        }
        familiar((depth < MAX_NESTING).then_some(()))?;
        let mut items = Vec::new();
        while !cursor.eat("]") {
            familiar((items.is_empty() || cursor.eat(",")).then_some(()))?;
            if cursor.rest().is_empty() {
                cursor.advance(cx)?;
            }
            if items.len() == items.capacity() {
                items.reserve_exact(4 + items.len() / 8);
            }
            items.push(self.value(cursor, depth + 1, state, cx)?);
        }
        items.shrink_to_fit();
        let list = Value::list(items);
        familiar(Some(list).filter(|list| list.depth() <= MAX_NESTING))
    }

    fn leaf(&mut self, text: &str, state: &State, cx: &Context) -> Reading<Value> {
        let inside = |start: &str, end: &str| integer(text.strip_prefix(start)?.strip_suffix(end)?);
        let simple = (inside("", "").map(Value::Integer))
            .or_else(|| inside("len([]) + ", "").map(Value::Count))
            .or_else(|| inside("lc(", ")").map(|residue| Value::Poly(Poly::integer(residue, cx))))
            .or_else(|| text.parse().ok().map(Value::Truth))
            .or_else(|| earlier_value(text, state, cx));
        if let Some(value) = simple {
            return Ok(value);
        }
        let (run, meanings) = self.terms(text, state, cx)?;
        let frame = self.shared(meanings.frame(&run, Vec::new(), cx)?);
        let Packed { monomials, values, denominator } = meanings.pack(&run, &frame, cx)?;
        let terms = Terms::from_unsorted(frame.packing, &monomials, values, cx)?;
        Ok(Value::Poly(Poly::from_distributed(frame.holding(terms), cx)?.over(&denominator, cx)?))
    }

    /// What follows `( #`: `N terms of degree D in x, y`, the terms in order, and `)` or `)/n`.
    fn long_poly<R: Read>(
        &mut self,
        cursor: &mut Cursor<R>,
        state: &State,
        cx: &Context,
    ) -> Reading<Poly> {
        let (count, frame) = self.heading(cursor.rest(), state, cx)?;
        let mut terms = Terms::with_capacity(frame.packing, count, &cx.budget)?;
        cursor.advance(cx)?;
        while !cursor.eat(")") {
            let (run, meanings) = self.terms(&cursor.line, state, cx)?;
            let fits = meanings.vars.iter().all(|var| frame.vars.binary_search(var).is_ok())
                && meanings.degree(&run)? <= frame.packing.capacity()
                && run.denominators.is_empty();
            familiar(fits.then_some(()))?;
            let Packed { monomials, mut values, denominator } = meanings.pack(&run, &frame, cx)?;
            // A generator with a scale prints with its multiples, which cancel here.
            for value in values.iter_mut().filter(|_| !denominator.is_one()) {
                *value = familiar(value.exact_div(&denominator.clone().into()))?;
            }
            let next = Terms::from_unsorted(frame.packing, &monomials, values, cx)?;
            familiar(terms.extend_below(next).then_some(()))?;
            cursor.advance(cx)?;
        }
        let is_denominator = |value: &Int| *value > Int::ONE && cx.ring.has_fractions();
        let denominator = match cursor.eat("/") {
            true => familiar(integer(cursor.leaf()).filter(is_denominator))?,
            false => Int::ONE,
        };
        familiar((terms.len() == count).then_some(()))?;
        Ok(Poly::from_distributed(frame.holding(terms), cx)?.over(&denominator, cx)?)
    }

    fn heading(&mut self, text: &str, state: &State, cx: &Context) -> Reading<(usize, Frame)> {
        let (count, rest) = familiar(text.trim().split_once(" terms of degree "))?;
        let (degree, names) = familiar(rest.split_once(" in "))?;
        let degree = familiar(degree.parse().ok().filter(|&degree| degree <= MAX_DEGREE))?;
        let vars = names.split(", ").map(|name| self.var(name, state, cx));
        let mut vars = vars.collect::<Reading<Vec<Var>>>()?;
        vars.sort();
        vars.dedup();
        Ok((familiar(count.parse().ok())?, self.shared(Frame::new(vars.into(), degree, cx)?)))
    }

    fn shared(&mut self, frame: Frame) -> Frame {
        if frame.vars != self.last_frame {
            self.last_frame = frame.vars;
        }
        Frame { vars: self.last_frame.clone(), packing: frame.packing }
    }

    fn terms(
        &mut self,
        text: &str,
        state: &State,
        cx: &Context,
    ) -> Reading<(PlainTerms, Meanings)> {
        let run = familiar(PlainTerms::of(text, Dialect::Saved))?;
        let divides_rightly = |(_, by): &(usize, Int)| cx.ring.has_fractions() && !by.is_zero();
        familiar(run.denominators.iter().all(divides_rightly).then_some(()))?;
        let mut meanings = Meanings::default();
        for name in &run.names {
            if cx.ring.is_generator(&name.text) {
                meanings.powers.push(Vec::new());
            } else {
                meanings.powers.push(vec![(meanings.vars.len(), 1)]);
                meanings.vars.push(self.var(&name.text, state, cx)?);
            }
        }
        Ok((run, meanings))
    }

    fn var(&mut self, name: &str, state: &State, cx: &Context) -> Reading<Var> {
        familiar((!state.has_value(name, &cx.ring)).then_some(()))?;
        if !self.vars.contains_key(name) {
            familiar(is_name(name).then_some(()))?;
            self.vars.insert(name.into(), state.settings.var(name));
        }
        Ok(self.vars[name].clone())
    }
}

fn integer(text: &str) -> Option<Int> {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let value = (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
        .then(|| Int::from_digits(digits))?;
    // Either way a copy, which has no room to spare.
    Some(if digits.len() < text.len() { -&value } else { value.clone() })
}

/// `f` or `L[2][1]`, bound earlier in the same ring.
fn earlier_value(path: &str, state: &State, cx: &Context) -> Option<Value> {
    let mut steps = path.split('[');
    let binding = state.bindings.get(steps.next()?).filter(|binding| binding.ring == cx.ring)?;
    let item = steps.try_fold(&binding.value, |value, step| match value {
        Value::List(list) => {
            list.items.get(step.strip_suffix(']')?.parse::<usize>().ok()?.checked_sub(1)?)
        }
        _ => None,
    });
    item.cloned()
}
