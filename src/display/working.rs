//! A division worked as on a blackboard, from the steps that the real algorithm reports.

use std::collections::{BTreeSet, VecDeque};

use super::table::{Align, padded, widths};
use super::{Markup, Notation, Printer, Screen, Style, counted};
use crate::algebra::division::{Division, Kind, Problem};
use crate::algebra::division::{Step, Stuck};
use crate::algebra::verify::confirms;
use crate::fault::{Fault, Outcome};
use crate::poly::{Poly, Univariate};

/// Steps kept at each end of a long working at the prompt.
const STEPS_AT_EACH_END: usize = 3;

enum Row {
    Poly(String, Univariate),
    Omitted(usize),
}

pub fn division(problem: &Problem, screen: Screen) -> Outcome<Markup> {
    let (cx, var) = (problem.cx, problem.var);
    let (f, g) = (Univariate::of(problem.f, var, cx)?, Univariate::of(problem.g, var, cx)?);
    let board = Board { problem, lead: g.leading(), g, room: screen.room_in_line() };
    let kept = if screen.height.is_some() { STEPS_AT_EACH_END } else { usize::MAX };
    // Each step with the remainder that it started from.
    let (mut early, mut late, mut steps) = (Vec::new(), VecDeque::new(), 0);
    let mut current = f.clone();
    let outcome = problem.divide_observed(&mut |step: Step| {
        let entry = (std::mem::replace(&mut current, step.remainder.clone()), step);
        steps += 1;
        if early.len() < kept {
            early.push(entry)
        } else {
            late.push_back(entry)
        }
        late.drain(..late.len().saturating_sub(kept));
        Ok(())
    })?;

    let mut rows = vec![Row::Poly("f".into(), f.clone())];
    for (index, (before, step)) in early.iter().chain(&late).enumerate() {
        if index == early.len() && steps > early.len() + late.len() {
            rows.extend([
                Row::Omitted(steps - early.len() - late.len()),
                Row::Poly("leaves".into(), before.clone()),
            ]);
        }
        board.step_rows(before, step, &mut rows)?;
    }
    let skipped =
        outcome.as_ref().map_or(0, |division| division.power.saturating_sub(steps as u64));
    if let (Ok(division), 1.., false) = (&outcome, skipped, board.lead.is_one()) {
        let label = format!("times {}", board.show(&board.lead.pow_u64(skipped, cx)?)?);
        rows.push(Row::Poly(label, Univariate::of(&division.remainder, var, cx)?));
    }

    let mut out =
        board.introduction(&f, outcome.as_ref().map_or(0, |division| division.power), skipped)?;
    out.line(Style::Plain, "");
    board.draw(&rows, screen.width, &mut out)?;
    out.line(Style::Plain, "");
    match outcome {
        Ok(division) => board.conclusion(&division, &mut out)?,
        Err(stuck) => board.impasse(&stuck, &mut out)?,
    }
    Ok(out)
}

struct Board<'a> {
    problem: &'a Problem<'a>,
    g: Univariate,
    lead: Poly,
    room: usize,
}

impl Board<'_> {
    fn show(&self, poly: &Poly) -> Outcome<String> {
        Printer::within(self.room, poly, self.problem.cx)
    }

    fn factor(&self, poly: &Poly) -> Outcome<String> {
        Printer::factor(self.room, poly, self.problem.cx)
    }

    /// ` + coefficient*x^exponent`.
    fn summand(&self, first: bool, coefficient: &Poly, exponent: u64) -> Outcome<String> {
        let mut printer = Printer::new(Notation::Stored, self.room, self.problem.cx);
        printer.summand(first, coefficient, (self.problem.var.name(), exponent))?;
        Ok(printer.finish().0)
    }

    fn introduction(&self, f: &Univariate, power: u64, skipped: u64) -> Outcome<Markup> {
        let Problem { cx, var, kind, .. } = *self.problem;
        let title = if kind == Kind::Ordinary { "Divide" } else { "Pseudo-divide" };
        let mut out = Markup::of(
            Style::Heading,
            format!("{title} f by g in {}, over {}", var.name(), cx.ring),
        );
        out.line(Style::Math, format!("  f = {}", self.show(self.problem.f)?));
        out.line(Style::Math, format!("  g = {}", self.show(self.problem.g)?));
        let lead = self.show(&self.lead)?;
        let reason = match kind {
            _ if f.is_zero() || f.degree() < self.g.degree() => {
                return Ok(out
                    .line(Style::Plain, "f already has lower degree than g, so no step is needed.")
                    .clone());
            }
            Kind::Ordinary => {
                format!("Each step divides the leading coefficient by lc(g) = {lead}.")
            }
            _ if self.lead.is_one() => "lc(g) = 1, so no multiplier is needed.".into(),
            _ if self.lead.is_constant_unit(cx) => format!(
                "lc(g) = {lead} has an inverse, but pseudo-division never divides: each step multiplies by it."
            ),
            _ => format!(
                "lc(g) = {lead} has no inverse, so each step multiplies by it before subtracting."
            ),
        };
        out.line(Style::Plain, reason);
        if kind != Kind::Ordinary && !self.lead.is_one() {
            let count =
                if kind == Kind::Pseudo { "deg f - deg g + 1" } else { "the number of steps" };
            out.line(
                Style::Plain,
                format!(
                    "The multiplier is {}^{power}, since {count} is {power}.",
                    self.factor(&self.lead)?
                ),
            );
            if skipped > 0 {
                out.line(
                    Style::Plain,
                    format!(
                        "The last line makes up for {} that a zero coefficient saved.",
                        counted(skipped as usize, "step")
                    ),
                );
            }
        }
        Ok(out)
    }

    fn step_rows(&self, before: &Univariate, step: &Step, rows: &mut Vec<Row>) -> Outcome<()> {
        let cx = self.problem.cx;
        if self.problem.kind != Kind::Ordinary && !self.lead.is_one() {
            rows.push(Row::Poly(
                format!("times {}", self.show(&self.lead)?),
                before.map(|c| c.mul(&self.lead, cx))?,
            ));
        }
        let terms = self
            .g
            .terms()
            .iter()
            .map(|(exponent, c)| Ok((exponent + step.shift, c.mul(&step.multiple, cx)?)));
        let multiple = self.summand(true, &step.multiple, step.shift)?;
        let label = if multiple.starts_with('-') {
            format!("minus ({multiple})*g")
        } else {
            format!("minus {multiple}*g")
        };
        rows.push(Row::Poly(label, Univariate::new(terms.collect::<Outcome<_>>()?)));
        rows.push(Row::Poly("leaves".into(), step.remainder.clone()));
        Ok(())
    }

    /// In a column for each power if that fits `width`; otherwise each row as it comes.
    fn draw(&self, rows: &[Row], width: usize, out: &mut Markup) -> Outcome<()> {
        let polys = rows.iter().filter_map(|row| {
            if let Row::Poly(label, poly) = row { Some((label, poly)) } else { None }
        });
        let powers: BTreeSet<u64> =
            polys.clone().flat_map(|(_, poly)| poly.terms().iter().map(|(e, _)| *e)).collect();
        let mut grid = Vec::new();
        for (label, poly) in polys.filter(|_| powers.len() < width) {
            let cell = |&exponent: &u64| {
                self.summand(exponent == poly.degree(), &poly.coefficient(exponent), exponent)
            };
            grid.push(
                [Ok(label.clone())]
                    .into_iter()
                    .chain(powers.iter().rev().map(cell))
                    .collect::<Outcome<Vec<_>>>()?,
            );
        }
        let widths = widths(&grid);
        let aligned = !grid.is_empty() && widths.iter().sum::<usize>() + 5 <= width;
        let mut grid = grid.iter();
        for row in rows {
            match (row, aligned) {
                (Row::Omitted(steps), _) => out.line(
                    Style::Faint,
                    format!("  ... {} left out; a script shows them all", counted(*steps, "step")),
                ),
                (Row::Poly(label, poly), true) => {
                    let cells = grid.next().into_iter().flatten().zip(&widths).skip(1);
                    let text: String =
                        cells.map(|(cell, &width)| padded(cell, width, Align::Right)).collect();
                    let zero = padded("0", widths[1..].iter().sum(), Align::Right);
                    out.line(
                        Style::Faint,
                        format!("  {} │ ", padded(label, widths[0], Align::Left)),
                    );
                    out.push(Style::Math, if poly.is_zero() { &zero } else { text.trim_end() })
                }
                (Row::Poly(label, poly), false) => out
                    .line(Style::Faint, format!("  {label} │ "))
                    .push(Style::Math, self.by_powers(poly)?),
            };
        }
        Ok(())
    }

    fn by_powers(&self, poly: &Univariate) -> Outcome<String> {
        let mut printer = Printer::new(Notation::Stored, self.room, self.problem.cx);
        for (index, (exponent, coefficient)) in poly.terms().iter().enumerate() {
            if !printer.is_full() {
                printer.summand(index == 0, coefficient, (self.problem.var.name(), *exponent))?;
            }
        }
        Ok(if poly.is_zero() { "0".into() } else { printer.finish().0 })
    }

    fn conclusion(&self, division: &Division, out: &mut Markup) -> Outcome<()> {
        let (Problem { f, g, cx, .. }, Division { quotient, remainder, power }) =
            (self.problem, division);
        let multiplier = self.lead.pow_u64(*power, cx)?;
        if !confirms(
            vec![multiplier.clone(), (*f).clone()],
            &[(quotient, g), (remainder, &Poly::one(cx))],
            cx,
        )? {
            return Err(Fault::Internal("the division did not verify"));
        }
        out.line(Style::Math, format!("  q = {}", self.show(quotient)?))
            .line(Style::Math, format!("  r = {}", self.show(remainder)?));
        let left = if multiplier.is_one() {
            "f".into()
        } else {
            format!("{}^{power}*f", self.factor(&self.lead)?)
        };
        out.line(Style::Math, format!("{left} = q*g + r"))
            .push(Style::Plain, ": ")
            .push(Style::Good, "verified")
            .push(Style::Plain, " by the heap checker");
        Ok(())
    }

    fn impasse(&self, stuck: &Stuck, out: &mut Markup) -> Outcome<()> {
        let (lead, top) = (self.show(&self.lead)?, self.show(&stuck.coefficient)?);
        let term = self.summand(true, &stuck.coefficient, stuck.exponent)?;
        out.line(Style::Bad, "Stuck:").push(
            Style::Plain,
            format!(
                " to cancel {term}, lc(g) = {lead} must divide {top}, and over {} it does not.",
                self.problem.cx.ring
            ),
        );
        out.line(Style::Plain, "pdiv gets past this by multiplying by lc(g) first.");
        Ok(())
    }
}
