//! A division, worked as on a blackboard.

use crate::algebra::division::{Division, Kind, Problem, Step, Stuck};
use crate::algebra::verify::confirms;
use crate::display::sheet::{Block, Sheet, words};
use crate::display::{Markup, Style, counted};
use crate::fault::{Fault, Outcome};
use crate::poly::{Poly, Univariate};

pub fn write(problem: &Problem, sheet: &mut Sheet) -> Outcome<()> {
    let (cx, var) = (problem.cx, problem.var);
    let (f, g) = (Univariate::of(problem.f, var, cx)?, Univariate::of(problem.g, var, cx)?);
    let title = if problem.kind == Kind::Ordinary { "Divide" } else { "Pseudo-divide" };
    sheet.heading(&format!("{title} `@f` by `@g` in `{}`", var.name()));
    sheet.define([("@f", problem.f), ("@g", problem.g)])?;
    let mut board = Board { problem, lead: g.leading(), g, rows: Vec::new(), sheet };
    board.row("`@f`", &f)?;
    let (mut current, mut steps) = (f.clone(), 0);
    let outcome = problem.divide_observed(&mut |step: Step| {
        steps += 1;
        board.step(&current, &step)?;
        current = step.remainder;
        Ok(())
    })?;
    let power = outcome.as_ref().map_or(0, |division| division.power);
    let skipped = power.saturating_sub(steps);
    if let (Ok(division), 1.., false) = (&outcome, skipped, board.lead.is_one()) {
        let scale = board.sheet.show(&board.lead.pow_u64(skipped, cx)?)?;
        board.row(&format!("times `{scale}`"), &Univariate::of(&division.remainder, var, cx)?)?;
    }
    board.reasons(&f, power, skipped)?;
    board.sheet.gap();
    board.sheet.push(Block::Board(std::mem::take(&mut board.rows)));
    board.sheet.conclude();
    match outcome {
        Ok(division) => board.conclusion(&division),
        Err(stuck) => board.impasse(&stuck),
    }
}

struct Board<'a, 's> {
    problem: &'a Problem<'a>,
    g: Univariate,
    lead: Poly,
    rows: Vec<(Markup, Vec<(u64, String)>)>,
    sheet: &'a mut Sheet<'s>,
}

impl Board<'_, '_> {
    fn row(&mut self, label: &str, poly: &Univariate) -> Outcome<()> {
        if !self.sheet.is_full() {
            self.rows
                .push((words(Style::Faint, label), self.sheet.by_powers(poly, self.problem.var)?));
        }
        Ok(())
    }

    /// `coefficient*x^exponent`.
    fn term(&mut self, coefficient: &Poly, exponent: u64) -> Outcome<String> {
        let term = Univariate::new(vec![(exponent, coefficient.clone())]);
        Ok(self.sheet.by_powers(&term, self.problem.var)?.remove(0).1)
    }

    fn step(&mut self, before: &Univariate, step: &Step) -> Outcome<()> {
        let cx = self.problem.cx;
        if self.sheet.is_full() {
            return Ok(());
        }
        if self.problem.kind != Kind::Ordinary && !self.lead.is_one() {
            let label = format!("times `{}`", self.sheet.show(&self.lead)?);
            self.row(&label, &before.map(|c| c.mul(&self.lead, cx))?)?;
        }
        let terms = self
            .g
            .terms()
            .iter()
            .map(|(exponent, c)| Ok((exponent + step.shift, c.mul(&step.multiple, cx)?)));
        let taken = Univariate::new(terms.collect::<Outcome<_>>()?);
        let label = match self.term(&step.multiple, step.shift)? {
            multiple if multiple.starts_with('-') => format!("minus `({multiple})*@g`"),
            multiple => format!("minus `{multiple}*@g`"),
        };
        self.row(&label, &taken)?;
        self.row("leaves", &step.remainder)
    }

    fn reasons(&mut self, f: &Univariate, power: u64, skipped: u64) -> Outcome<()> {
        let Problem { cx, kind, .. } = *self.problem;
        if f.is_zero() || f.degree() < self.g.degree() {
            self.sheet.say("`@f` already has lower degree than `@g`, so no step is needed.");
            return Ok(());
        }
        let lead = format!("`lc(@g) = {}`", self.sheet.show(&self.lead)?);
        self.sheet.say(&match kind {
            Kind::Ordinary => format!("Each step divides the leading coefficient by {lead}."),
            _ if self.lead.is_one() => format!("{lead}, so no multiplier is needed."),
            _ if self.lead.is_constant_unit(cx) => {
                format!("{lead} has an inverse, but pseudo-division never divides: each step multiplies by it.")
            }
            _ => format!("{lead} has no inverse, so each step multiplies by it before subtracting."),
        });
        if kind != Kind::Ordinary && !self.lead.is_one() {
            let count = if kind == Kind::Pseudo {
                "`deg(@f) - deg(@g) + 1`"
            } else {
                "the number of steps"
            };
            let multiplier = self.multiplier(power)?;
            self.sheet.say(&format!("The multiplier is `{multiplier}`, since {count} is {power}."));
            if skipped > 0 {
                let steps = counted(skipped as usize, "step");
                self.sheet.say(&format!(
                    "The last line makes up for {steps} that a zero coefficient saved."
                ));
            }
        }
        Ok(())
    }

    fn multiplier(&mut self, power: u64) -> Outcome<String> {
        Ok(format!("{}^{power}", self.sheet.base(&self.lead)?))
    }

    fn conclusion(&mut self, Division { quotient, remainder, power }: &Division) -> Outcome<()> {
        let Problem { f, g, cx, .. } = *self.problem;
        let multiplier = self.lead.pow_u64(*power, cx)?;
        if !confirms(
            vec![multiplier.clone(), f.clone()],
            &[(quotient, g), (remainder, &Poly::one(cx))],
            cx,
        )? {
            return Err(Fault::Internal("the division did not verify"));
        }
        self.sheet.define([("@q", quotient), ("@r", remainder)])?;
        let scale =
            if multiplier.is_one() { String::new() } else { self.multiplier(*power)? + "*" };
        self.sheet.checked(&format!("{scale}@f = @q*@g + @r"));
        Ok(())
    }

    fn impasse(&mut self, stuck: &Stuck) -> Outcome<()> {
        let (lead, top) = (self.sheet.show(&self.lead)?, self.sheet.show(&stuck.coefficient)?);
        let (term, ring) = (self.term(&stuck.coefficient, stuck.exponent)?, &self.problem.cx.ring);
        let reason = format!(
            " to cancel `{term}`, `lc(@g) = {lead}` must divide `{top}`, and over {ring} it does not."
        );
        self.sheet.push(Block::Prose(
            Markup::of(Style::Bad, "Stuck:").then(words(Style::Plain, &reason)),
        ));
        self.sheet.say("pdiv gets past this by multiplying by `lc(@g)` first.");
        Ok(())
    }
}
