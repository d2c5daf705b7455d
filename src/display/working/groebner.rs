//! Buchberger's algorithm, pair by pair.

use super::reduction::numbered;
use crate::algebra::ideal::{self, Event, History, Skip, Task};
use crate::display::Style;
use crate::display::sheet::{Block, Row, Sheet, math, words};
use crate::fault::Outcome;
use crate::poly::Poly;

pub fn write(generators: &[Poly], order: &str, sheet: &mut Sheet) -> Outcome<()> {
    let History { events, found, kept, basis } = ideal::history(generators, sheet.cx)?;
    sheet.heading(&format!("Buchberger's algorithm in {order} order"));
    sheet.define(numbered("@f", generators))?;
    sheet.say("Each generator but 0, and each S-polynomial, is reduced by all the `@g` so far, those of least degree first. What is left is made monic, and joins them.");
    let mut lines = Lines { generators, found: &found, count: 0, rows: Vec::new(), sheet };
    events.iter().try_for_each(|event| lines.event(event))?;
    let rows = lines.rows;
    sheet.gap();
    sheet.push(Block::Rows(rows));
    sheet.conclude();
    sheet.say("Nothing is left to add. Each `@g` that is still needed is reduced by the others.");
    let mut rows = Vec::new();
    for (at, reduced) in kept.iter().zip(&basis) {
        let verb = if found[*at].equals(reduced, sheet.cx)? { "stays" } else { "becomes" };
        rows.push(row(&format!("`@g_{}` {verb}", at + 1), &format!("`{}`", sheet.show(reduced)?)));
    }
    sheet.push(Block::Rows(rows));
    sheet.say(if basis.is_empty() {
        "The reduced Gröbner basis is empty."
    } else {
        "These are the reduced Gröbner basis."
    });
    Ok(())
}

fn row(label: &str, body: &str) -> Row {
    (words(Style::Faint, label), words(Style::Plain, body))
}

struct Lines<'a, 's> {
    generators: &'a [Poly],
    found: &'a [Poly],
    /// How many had been found by then.
    count: usize,
    rows: Vec<Row>,
    sheet: &'a mut Sheet<'s>,
}

impl Lines<'_, '_> {
    fn event(&mut self, event: &Event) -> Outcome<()> {
        // The algorithm numbers the generators first, and then what it finds.
        let first = self.generators.len();
        let (name, cx) = (|at: usize| format!("@g_{}", at - first + 1), self.sheet.cx);
        let pair = |i: usize, j: usize| format!("S({}, {})", name(i), name(j));
        match *event {
            _ if self.sheet.is_full() => {}
            Event::Reduced(Task::Generator(at), is_new) => {
                self.reduction(format!("@f_{}", at + 1), &self.generators[at], is_new)?
            }
            Event::Reduced(Task::Pair(i, j) | Task::Gcd(i, j), is_new) => self.reduction(
                pair(i, j),
                &ideal::s_polynomial(&self.found[i - first], &self.found[j - first], cx)?,
                is_new,
            )?,
            Event::Skipped(Skip { pair: [i, j], through }) => {
                let reason = match through {
                    None => "the leading monomials are coprime".into(),
                    Some(k) => format!("chain criterion, as `lm({})` divides their lcm", name(k)),
                };
                self.rows.push(row(&format!("`{}`", pair(i, j)), &format!("skipped: {reason}")));
            }
            Event::Dropped { old, new } => {
                let reason =
                    format!("no longer needed: `lm({})` divides `lm({})`", name(new), name(old));
                self.rows.push(row(&format!("`{}`", name(old)), &reason));
            }
            Event::Unit => {
                self.rows.push(row("stop", "the ideal holds 1, so no other element is needed"))
            }
        }
        Ok(())
    }

    fn reduction(&mut self, name: String, start: &Poly, is_new: bool) -> Outcome<()> {
        let (_, rest) = ideal::reduce(start, &self.found[..self.count], self.sheet.cx)?;
        self.rows.push((math(name), math(self.sheet.show(start)?)));
        if !rest.equals(start, self.sheet.cx)? {
            self.rows.push((words(Style::Faint, "reduces to"), math(self.sheet.show(&rest)?)));
        }
        if is_new {
            self.count += 1;
            let label = words(Style::Faint, &format!("new `@g_{}`", self.count));
            self.rows.push((label, math(self.sheet.show(&self.found[self.count - 1])?)));
        }
        Ok(())
    }
}
