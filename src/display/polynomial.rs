//! Polynomials as text that reads back.

use std::fmt::Write;
use std::ops::Range;

use crate::algebra::real::Decimal;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::poly::distributed::Distributed;
use crate::poly::recursive::Recursive;
use crate::poly::{Body, Context, Poly};
use crate::ring::{Coeff, Int};

/// Terms between looks at the budget.
const POLL_INTERVAL: usize = 1 << 10;
/// A number this many times longer than the room is described, not worked out digit by digit.
const MAX_BITS_PER_ROOM: u64 = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// As the value is stored: collected by main variable if it is recursive.
    Stored,
    Expanded,
    /// Expanded, and spaced as Lean 4 is.
    Lean,
}

pub struct Printer<'a> {
    out: String,
    /// Printing stops soon after this many bytes.
    room: usize,
    shortened: bool,
    terms: usize,
    pub(super) notation: Notation,
    /// Whether a rational prints as the decimal that it is.
    pub(super) in_decimals: bool,
    pub(super) cx: &'a Context,
}

/// A variable's name and its exponent.
pub(super) type Power<'a> = (&'a str, u64);

impl<'a> Printer<'a> {
    pub fn new(notation: Notation, room: usize, cx: &'a Context) -> Self {
        Printer {
            out: String::new(),
            notation,
            room,
            shortened: false,
            terms: 0,
            in_decimals: false,
            cx,
        }
    }

    /// The whole of `poly`, as stored.
    pub fn whole(poly: &Poly, cx: &Context) -> Outcome<String> {
        Printer::within(usize::MAX, poly, cx)
    }

    pub fn within(room: usize, poly: &Poly, cx: &Context) -> Outcome<String> {
        let mut printer = Printer::new(Notation::Stored, room, cx);
        printer.poly(poly)?;
        Ok(printer.finish().0)
    }

    pub fn text(&mut self, text: &str) {
        if !self.is_full() {
            self.out.push_str(text);
        }
    }

    pub fn is_full(&self) -> bool {
        self.out.len() > self.room
    }

    pub fn len(&self) -> usize {
        self.out.len()
    }

    /// Hands over what has been printed so far.
    pub fn move_to(&mut self, text: &mut String) {
        text.push_str(&self.out);
        self.out.clear();
    }

    /// The text, and whether it was shortened.
    pub fn finish(mut self) -> (String, bool) {
        if self.is_full() {
            let cut = self.out.floor_char_boundary(self.room);
            let between_terms = [" + ", " - ", ", "]
                .iter()
                .filter_map(|gap| self.out[..cut].rfind(gap).map(|at| at + gap.len()))
                .max();
            self.out.truncate(between_terms.filter(|&at| at > cut / 2).unwrap_or(cut));
            self.out.push_str("...");
            self.shortened = true;
        }
        (self.out, self.shortened)
    }

    pub fn poly(&mut self, poly: &Poly) -> Outcome<()> {
        match (poly.body(), self.notation) {
            (Body::Constant(value), _) => self.term(true, value, poly.denominator(), &[], true),
            (Body::Recursive(nested), Notation::Stored) => {
                self.collected(nested, poly.denominator(), true)
            }
            _ => self.terms(&*poly.flat(self.cx)?, 0..poly.term_count(), poly.denominator()),
        }
    }

    /// ` + coefficient*name^exponent`, with the coefficient in brackets if it is a sum.
    pub fn summand(&mut self, first: bool, coefficient: &Poly, power: Power) -> Outcome<()> {
        self.summand_times(first, coefficient, (power.1 > 0).then_some(power).as_slice())
    }

    /// As `summand`, for any monomial.
    pub(super) fn summand_times(
        &mut self,
        first: bool,
        coefficient: &Poly,
        monomial: &[Power],
    ) -> Outcome<()> {
        if coefficient.term_count() > 1 {
            return self.bracketed(first, monomial, |printer| printer.poly(coefficient));
        }
        let flat = coefficient.flat(self.cx)?;
        let Some((own, value)) = flat.terms().iter().next() else { return Ok(()) };
        let exponents = flat.terms().packing().exponents(own);
        let powers =
            flat.vars().iter().map(|var| var.name()).zip(exponents).filter(|power| power.1 > 0);
        self.term(
            first,
            value,
            coefficient.denominator(),
            &powers.chain(monomial.iter().copied()).collect::<Vec<_>>(),
            false,
        )
    }

    /// Some terms of `flat`, as they stand in the whole.
    pub fn terms(
        &mut self,
        flat: &Distributed,
        chosen: Range<usize>,
        denominator: &Int,
    ) -> Outcome<()> {
        let (mut found, mut powers) = (Vec::new(), Vec::new());
        for (index, (monomial, value)) in chosen.clone().zip(flat.terms().range(chosen)) {
            if self.is_full() {
                break;
            }
            found.clear();
            flat.terms()
                .packing()
                .each_power(monomial, |variable, exponent| found.push((variable, exponent)));
            found.sort_unstable();
            powers.clear();
            powers.extend(
                found.iter().map(|&(variable, exponent)| (flat.vars()[variable].name(), exponent)),
            );
            self.term(index == 0, value, denominator, &powers, false)?;
        }
        Ok(())
    }

    fn collected(&mut self, nested: &Recursive, denominator: &Int, first: bool) -> Outcome<()> {
        let node = match nested {
            Recursive::Node(node) if node.terms()[0].0 == 0 => {
                return self.collected(&node.terms()[0].1, denominator, first);
            }
            Recursive::Node(node) => node,
            Recursive::Constant(value) => return self.term(first, value, denominator, &[], false),
        };
        for (index, (exponent, coefficient)) in node.terms().iter().enumerate() {
            let (first, power) =
                (first && index == 0, (*exponent > 0).then(|| (node.var().name(), *exponent)));
            if self.is_full() {
                break;
            } else if coefficient.term_count() > 1 {
                self.bracketed(first, power.as_slice(), |printer| {
                    printer.collected(coefficient, denominator, true)
                })?;
            } else {
                let (value, mut powers) = single_term(coefficient);
                powers.extend(power);
                self.term(first, value, denominator, &powers, false)?;
            }
        }
        Ok(())
    }

    fn bracketed(
        &mut self,
        first: bool,
        powers: &[Power],
        inside: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        self.out.push_str(if first { "(" } else { " + (" });
        inside(self)?;
        self.out.push(')');
        self.powers(powers, true);
        Ok(())
    }

    /// `alone` says that the term is the whole value, so that `1 + i` needs no brackets.
    fn term(
        &mut self,
        first: bool,
        value: &Coeff,
        denominator: &Int,
        powers: &[Power],
        alone: bool,
    ) -> Outcome<()> {
        self.terms += 1;
        if self.terms.is_multiple_of(POLL_INTERVAL) || value.bits() > 1 << 13 {
            make_room(
                &mut self.out,
                value.bits() as usize / 3 * value.parts().len(),
                &self.cx.budget,
            )?;
        }
        let Some(extension) = self.cx.ring.extension().filter(|_| value.parts().len() > 1) else {
            self.scaled(first, value.integer(), denominator, None, powers);
            return Ok(());
        };
        let root = |power: u64| extension.printed_power(power);
        match &extension.as_printed(value.parts())[..] {
            [(part, power)] => self.scaled(first, part, denominator, root(*power), powers),
            parts => {
                self.out.push_str(match (alone, first) {
                    (true, _) => "",
                    (_, true) => "(",
                    _ => " + (",
                });
                for (index, (part, power)) in parts.iter().enumerate() {
                    self.scaled(index == 0, part, denominator, root(*power), &[]);
                }
                self.out.push_str(if alone { "" } else { ")" });
                self.powers(powers, true);
            }
        }
        Ok(())
    }

    fn scaled(
        &mut self,
        first: bool,
        numerator: &Int,
        denominator: &Int,
        root: Option<Power>,
        powers: &[Power],
    ) {
        self.out.push_str(match (first, numerator.is_negative()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        });
        let common = numerator.gcd(denominator);
        let (top, bottom) = (numerator.abs().over(&common), denominator.over(&common));
        let shows_number = !top.is_one() || !bottom.is_one() || root.is_none() && powers.is_empty();
        if shows_number && self.in_decimals {
            // A denominator of twos and fives adds fewer digits than it has bits.
            let digits = (top.bits() + 1) / 3 + bottom.bits() + 1;
            self.out.push_str(&Decimal::of_quotient(&top, &bottom, 0, digits).shortest());
        } else if shows_number {
            self.integer(&top);
        }
        if !bottom.is_one() && !self.in_decimals {
            self.operator('/');
            self.integer(&bottom);
        }
        self.powers(root.as_slice(), shows_number);
        self.powers(powers, shows_number || root.is_some());
    }

    pub(super) fn powers(&mut self, powers: &[Power], after_factor: bool) {
        for (index, &(name, exponent)) in powers.iter().enumerate() {
            if after_factor || index > 0 {
                self.operator('*');
            }
            self.out.push_str(name);
            if exponent > 1 {
                self.operator('^');
                self.out.push_str(itoa::Buffer::new().format(exponent));
            }
        }
    }

    fn operator(&mut self, symbol: char) {
        match self.notation {
            Notation::Lean => self.out.extend([' ', symbol, ' ']),
            _ => self.out.push(symbol),
        }
    }

    pub fn integer(&mut self, value: &Int) {
        if let Some(small) = value.to_i128() {
            self.out.push_str(itoa::Buffer::new().format(small));
        } else if value.bits() / MAX_BITS_PER_ROOM > self.room as u64 {
            let digits = super::grouped((value.log2() * std::f64::consts::LOG10_2) as u64);
            let _ = write!(
                self.out,
                "{}<about {digits} digits>",
                if value.is_negative() { "-" } else { "" }
            );
            self.shortened = true;
        } else {
            let _ = write!(self.out, "{value}");
        }
    }
}

/// Grows the text ahead of need, so that it is the budget that runs out and not the allocator.
fn make_room(out: &mut String, coming: usize, budget: &Budget) -> Outcome<()> {
    if out.capacity() - out.len() < coming + out.len() / 8 {
        budget.foresee((coming + out.len() / 2) as f64)?;
        out.reserve_exact(coming + out.len() / 2);
    }
    budget.poll()
}

fn single_term(mut nested: &Recursive) -> (&Coeff, Vec<Power<'_>>) {
    let mut powers = Vec::new();
    loop {
        match nested {
            Recursive::Constant(value) => return (value, powers),
            Recursive::Node(node) => {
                let (exponent, inner) = &node.terms()[0];
                powers.extend((*exponent > 0).then(|| (node.var().name(), *exponent)));
                nested = inner;
            }
        }
    }
}
