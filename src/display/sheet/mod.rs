//! A working as data, which the terminal and LaTeX each lay out for the room they have.

mod blocks;
mod breaks;
pub mod latex;
mod tex;
mod text;

pub use blocks::{Block, Row, headings, math, words};

use super::{Markup, Notation, Printer, Screen, Style};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

/// At the prompt, a working takes at most this many screens.
const SCREENS: usize = 2;

pub struct Sheet<'a> {
    blocks: Vec<Block>,
    /// Where the conclusion starts, which is shown even if the steps are cut short.
    conclusion: Option<usize>,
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
        Sheet { blocks: Vec::new(), conclusion: None, var, room, used: 0, screen, cx }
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
        let Some(var) = self.var.filter(|var| poly.degree_in(var) > 0) else {
            return self.printed(|printer| printer.poly(poly));
        };
        let parts = Univariate::of(poly, var, self.cx)?;
        Ok(self.by_powers(&parts, var)?.into_iter().map(|(_, text)| text).collect())
    }

    /// In brackets, unless it can be a factor without them.
    pub fn factor(&mut self, poly: &Poly) -> Outcome<String> {
        let text = self.show(poly)?;
        Ok(if poly.term_count() > 1 || text.contains([' ', '-']) {
            format!("({text})")
        } else {
            text
        })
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

    fn printed(&mut self, print: impl FnOnce(&mut Printer) -> Outcome<()>) -> Outcome<String> {
        self.cx.budget.poll()?;
        let mut printer = Printer::new(Notation::Stored, self.room, self.cx);
        print(&mut printer)?;
        self.used = self.used.saturating_add(printer.len());
        Ok(printer.finish().0)
    }

    /// For the terminal.
    pub fn text(&self) -> Outcome<Markup> {
        // The lines are copied twice more on their way out.
        self.cx.budget.foresee(8.0 * self.used as f64)?;
        let (steps, conclusion) =
            self.blocks.split_at(self.conclusion.unwrap_or(self.blocks.len()));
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
                "This is shortened. Start it with \"steps all\" to see it whole.",
            );
            conclusion.extend(text::lines(&[Block::Prose(advice)], self.screen.width));
        }
        Ok(steps
            .into_iter()
            .chain(conclusion)
            .reduce(|all, line| all.then(Markup::of(Style::Plain, "\n")).then(line))
            .unwrap_or_default())
    }

    pub fn latex(&self) -> Outcome<String> {
        self.cx.budget.foresee(8.0 * self.used as f64)?;
        Ok(latex::working(&self.blocks))
    }
}
