//! `read`: the polynomials in a file that another system wrote.

use std::path::Path;

use super::error::{At, Eval, Stop, refuse};
use super::eval::Evaluator;
use super::files::{open, unreadable};
use super::value::Value;
use super::{Origin, suggest};
use crate::syntax::{DataFile, Dialect, Lines, Parser, Source, Span, Word};

/// Each file may nest as deeply as a statement, so files within files can fill the stack.
const MAX_NESTED_READS: usize = 4;

impl Evaluator<'_> {
    pub(super) fn read(&mut self, path: &Word) -> Eval<Value> {
        if self.origin.reads == MAX_NESTED_READS {
            return refuse(
                path.span,
                format!("`read` is nested more than {MAX_NESTED_READS} files deep"),
                "read the files one after another",
            );
        }
        let (file, origin) = open(path, self.origin, self.session)?;
        let (mut lines, mut text, budget) = (Lines::new(file), String::new(), &self.cx.budget);
        while let Some(line) = lines
            .next_line(budget)
            .or_else(|cause| unreadable(path, Path::new(&origin.name), cause))?
        {
            if text.capacity() - text.len() <= line.len() {
                budget.foresee((text.len() + line.len()) as f64).at(path.span)?;
            }
            text.extend([line, "\n"]);
        }
        drop(lines);
        let written = Source::whole(text);
        let located = |stop: Stop| Stop::Halt(stop.located(&written, &origin));
        let may_be_indexed =
            |name: &str| !self.has_value(name) && name != "O" && !suggest::is_operation(name);
        let mut data = DataFile::of(&written.text, &origin.name, &may_be_indexed)
            .map_err(|problem| located(problem.into()))?;
        let respelt = data.respelt.take().map(Source::whole);
        let reads = self.origin.reads + 1;
        let origin = Origin { reads, dialect: data.dialect, ..origin.clone() };
        self.within(respelt.as_ref().unwrap_or(&written), &origin, |inner| inner.contents(data))
            .map_err(located)
    }

    fn contents(&mut self, mut data: DataFile) -> Eval<Value> {
        if let Some((characteristic, span)) = &data.characteristic
            && *characteristic != self.cx.ring.characteristic()
        {
            let ring =
                if characteristic.is_zero() { "Q".into() } else { format!("Z/{characteristic}") };
            return refuse(
                *span,
                format!(
                    "this file has characteristic {characteristic}, but the ring is {}",
                    self.cx.ring
                ),
                format!("choose `ring {ring}` first"),
            );
        }
        for Word { text, span } in &data.variables {
            self.listed.insert(text.clone());
            self.variable(text, *span)?;
        }
        let (source, session, budget) = (self.source, self.session, self.cx.budget.clone());
        let (text, callable) = (&source.text, &|name: &str| session.callable(name));
        let parser = Parser { text, callable, dialect: data.dialect, fast: true, budget: &budget };
        let (mut values, mut names_i) = (Vec::new(), false);
        budget.reserve(&mut values, data.len()).at(Span::default())?;
        for item in data.items(parser) {
            budget.poll_cancelled().at(Span::default())?;
            let item = item?;
            names_i |= data.dialect == Dialect::Phcpack && item.mentions(&|name| name == "i");
            values.push(self.value(&item)?);
        }
        if names_i && !self.cx.ring.is_gaussian() {
            data.notes.push(
                "`i` is PHCpack's square root of -1, but only in Z[i] is it read as that".into(),
            );
        }
        self.notes.extend(data.notes.iter().map(|note| format!("{}: {note}", self.origin.name)));
        if data.is_list { self.list_of(values, source.span) } else { Ok(values.remove(0)) }
    }
}
