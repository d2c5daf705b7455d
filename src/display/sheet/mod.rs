//! A working as data, which the terminal and LaTeX each lay out for the room they have.

mod blocks;
mod breaks;
pub mod latex;
mod tex;
mod text;

pub use blocks::{Block, Row, headings, math, words};
pub use breaks::wrapped;

use std::collections::HashSet;

use super::{Markup, Notation, Printer, Screen, Style};
use crate::algebra::fraction::Fraction;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

/// At the prompt, a working takes at most this many screens.
const SCREENS: usize = 2;

pub struct Sheet<'a> {
    blocks: Vec<Block>,
    /// Where the conclusion starts, which is shown even if the steps are cut short.
    conclusion: Option<usize>,
    /// Of the variables shown, without subscripts.
    names: HashSet<String>,
    /// Polynomials are collected in this.
    var: Option<&'a Var>,
    /// Characters of mathematics that could be shown, and that have been printed.
    room: usize,
    used: usize,
    screen: Screen,
    pub cx: &'a Context,
}

impl<'a> Sheet<'a> {
    pub fn new(var: Option<&'a Var>, screen: Screen, cx: &'a Context) -> Self {
        let room = screen.height.map_or(usize::MAX, |height| SCREENS * height * screen.width);
        Sheet {
            blocks: Vec::new(),
            conclusion: None,
            names: HashSet::new(),
            var,
            room,
            used: 0,
            screen,
            cx,
        }
    }

    /// Whether further steps would not be seen, and so need not be written.
    pub fn is_full(&self) -> bool {
        self.used > self.room
    }

    pub fn push(&mut self, block: Block) {
        self.blocks.push(block);
    }

    /// Ends with the ring.
    pub fn heading(&mut self, text: &str) {
        let line = words(Style::Heading, &format!("{text}, over {}", self.cx.ring));
        self.push(Block::Prose(line));
    }

    /// Mathematics goes between backticks.
    pub fn say(&mut self, text: &str) {
        self.push(Block::Prose(words(Style::Plain, text)));
    }

    pub fn gap(&mut self) {
        self.push(Block::Gap);
    }

    pub fn conclude(&mut self) {
        self.conclusion = Some(self.blocks.len());
        self.gap();
    }

    /// Of an identity that has been checked.
    pub fn checked(&mut self, identity: &str) {
        self.push(Block::Prose(
            words(Style::Plain, &format!("`{identity}`: "))
                .then(Markup::of(Style::Good, "checked")),
        ));
    }

    pub fn define<'p>(
        &mut self,
        named: impl IntoIterator<Item = (impl Into<String>, &'p Poly)>,
    ) -> Outcome<()> {
        let equations = named.into_iter().map(|(name, poly)| Ok((name.into(), self.show(poly)?)));
        let equations = equations.collect::<Outcome<_>>()?;
        self.push(Block::Equations(equations));
        Ok(())
    }

    pub fn show(&mut self, poly: &Poly) -> Outcome<String> {
        self.meet_variables([poly]);
        let Some(var) = self.var.filter(|var| poly.degree_in(var) > 0) else {
            return self.printed(|printer| printer.poly(poly));
        };
        let parts = Univariate::of(poly, var, self.cx)?;
        Ok(self.by_powers(&parts, var)?.into_iter().map(|(_, text)| text).collect())
    }

    /// In brackets, unless it can be a factor without them.
    pub fn factor(&mut self, poly: &Poly) -> Outcome<String> {
        self.bracketed(poly, &[' ', '-'])
    }

    /// In brackets, unless it can be raised to a power without them.
    pub fn base(&mut self, poly: &Poly) -> Outcome<String> {
        self.bracketed(poly, &[' ', '-', '/', '*', '^'])
    }

    fn bracketed(&mut self, poly: &Poly, marks: &[char]) -> Outcome<String> {
        let text = self.show(poly)?;
        Ok(if poly.term_count() > 1 || text.contains(marks) { format!("({text})") } else { text })
    }

    /// Each power's summand, with its sign.
    pub fn by_powers(&mut self, parts: &Univariate, var: &Var) -> Outcome<Vec<(u64, String)>> {
        let summand = |(exponent, coefficient): &(u64, Poly)| {
            let first = *exponent == parts.degree();
            Ok((
                *exponent,
                self.printed(|printer| {
                    printer.summand(first, coefficient, (var.name(), *exponent))
                })?,
            ))
        };
        parts.terms().iter().map(summand).collect()
    }

    /// As `by_powers`, with fractions for coefficients.
    pub fn by_powers_of_fraction(
        &mut self,
        f: &Fraction,
        var: &Var,
    ) -> Outcome<Vec<(u64, String)>> {
        self.meet_variables([f.top(), f.bottom()]);
        let parts = Univariate::of(f.top(), var, self.cx)?;
        let summand = |(exponent, top): &(u64, Poly)| {
            let (first, coefficient) = (*exponent == parts.degree(), f.with_top(top, self.cx)?);
            let power = (*exponent > 0).then(|| (var.name(), *exponent));
            let text = self
                .printed(|printer| printer.fraction_times(first, &coefficient, power.as_slice()));
            Ok((*exponent, text?))
        };
        parts.terms().iter().map(summand).collect()
    }

    pub fn define_fractions<const N: usize>(
        &mut self,
        named: [(&str, &Fraction); N],
        var: &Var,
    ) -> Outcome<()> {
        let equation = |(name, f): (&str, &Fraction)| {
            self.meet_variables([f.top(), f.bottom()]);
            Ok((name.into(), self.printed(|printer| printer.collected_in(f, var))?))
        };
        let equations = named.into_iter().map(equation).collect::<Outcome<_>>()?;
        self.push(Block::Equations(equations));
        Ok(())
    }

    pub fn meet_variables<'p>(&mut self, polys: impl IntoIterator<Item = &'p Poly>) {
        let stem = |var: &Var| var.name().split('_').next().unwrap_or_default().to_string();
        self.names.extend(Poly::vars_of(polys).iter().map(stem));
    }

    pub fn printed(&mut self, print: impl FnOnce(&mut Printer) -> Outcome<()>) -> Outcome<String> {
        self.cx.budget.poll()?;
        let mut printer = Printer::new(Notation::Stored, self.room, self.cx);
        print(&mut printer)?;
        self.used = self.used.saturating_add(printer.len());
        Ok(printer.finish().0)
    }

    /// The working's own letters are written `@f`. One that is also a variable becomes a capital.
    fn finished(&mut self) -> Outcome<Vec<Block>> {
        // The lines are copied several times on their way out.
        self.cx.budget.foresee(8.0 * self.used as f64)?;
        let letter = |part: &str| match part.split_at_checked(1) {
            Some((letter, rest)) if self.names.contains(letter) => letter.to_uppercase() + rest,
            _ => part.into(),
        };
        let rename = |text: &str| {
            let mut parts = text.split('@');
            parts.next().map(String::from).into_iter().chain(parts.map(letter)).collect()
        };
        Ok(self.blocks.drain(..).map(|block| block.renamed(&rename)).collect())
    }

    /// For the terminal.
    pub fn text(mut self) -> Outcome<Markup> {
        let blocks = self.finished()?;
        let (steps, conclusion) = blocks.split_at(self.conclusion.unwrap_or(blocks.len()));
        let [mut steps, mut conclusion] =
            [steps, conclusion].map(|blocks| text::lines(blocks, self.screen.width));
        let most = self.screen.height.map_or(usize::MAX, |height| SCREENS * height);
        if self.is_full() || steps.len() + conclusion.len() > most {
            for (lines, kept) in [(&mut steps, most / 2), (&mut conclusion, most / 4)] {
                if lines.len() > kept {
                    lines.truncate(kept);
                    lines.push(Markup::of(Style::Faint, "  ..."));
                }
            }
            let advice = words(
                Style::Faint,
                "This is shortened. Write \"steps all\" for \"steps\" to see it whole.",
            );
            conclusion.extend(text::lines(&[Block::Prose(advice)], self.screen.width));
        }
        Ok(steps
            .into_iter()
            .chain(conclusion)
            .reduce(|all, line| all.then(Markup::of(Style::Plain, "\n")).then(line))
            .unwrap_or_default())
    }

    pub fn latex(mut self) -> Outcome<String> {
        Ok(latex::working(&self.finished()?))
    }
}
