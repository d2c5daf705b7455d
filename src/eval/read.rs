//! `read`: the polynomials in a file that another system wrote.

use std::path::Path;
use std::sync::Arc;

use super::error::{At, Eval, Stop, refuse};
use super::files::{open, unreadable};
use super::value::Value;
use super::{Evaluator, Origin};
use crate::syntax::{DataFile, Dialect, Lines, Source, Span, Word};

/// Each file may nest as deeply as a statement, so files within files can fill the stack.
const MAX_NESTED_READS: usize = 4;

impl Evaluator<'_> {
    pub fn read(&mut self, path: &Word) -> Eval<Value> {
        self.has_effect();
        if self.origin.reads == MAX_NESTED_READS {
            return refuse(
                path.span,
                format!("`read` is nested more than {MAX_NESTED_READS} files deep"),
                "read the files one after another",
            );
        }
        let (file, origin) = open(path, &self.origin, self.state)?;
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
        let written = Arc::new(Source::whole(text));
        let located = |stop: Stop| Stop::Halt(stop.located(&written, &origin));
        let may_be_indexed = |name: &str| {
            !self.has_value(name) && name != "O" && !self.vocabulary().is_operation(name)
        };
        let mut data = DataFile::of(&written.text, &origin.name, &may_be_indexed)
            .map_err(|problem| located(problem.into()))?;
        let respelt = data.respelt.take().map(|text| Arc::new(Source::whole(text)));
        let reads = self.origin.reads + 1;
        let inner = Arc::new(Origin { reads, dialect: data.dialect, ..origin.clone() });
        let listed = std::mem::take(&mut self.listed);
        let value = self.within(respelt.unwrap_or(written.clone()), inner, |ev| ev.contents(data));
        std::mem::replace(&mut self.listed, listed)
            .iter()
            .for_each(|name| _ = self.known.remove(name));
        value.map_err(located)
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
        for Word { text, span, .. } in &data.variables {
            self.listed.insert(text.clone());
            self.variable(text, *span)?;
        }
        let (source, budget) = (self.source.clone(), self.cx.budget.clone());
        let (mut values, mut names_i) = (Vec::new(), false);
        budget.reserve(&mut values, data.len()).at(Span::default())?;
        for index in 0..data.len() {
            let item = self.parse(true, |parser| data.item(index, parser));
            budget.poll_cancelled().at(Span::default())?;
            let item = item?;
            names_i |= data.dialect == Dialect::Phcpack && item.mentions(&|name| name == "i");
            values.push(self.value(&item)?);
        }
        if names_i && !self.cx.ring.is_generator("i") {
            data.notes.push(
                "`i` is PHCpack's square root of -1, but only in Z[i] and Q(i) is it read as that"
                    .into(),
            );
        }
        self.notes.extend(data.notes.iter().map(|note| format!("{}: {note}", self.origin.name)));
        if data.is_list { self.list_of(values, source.span) } else { Ok(values.remove(0)) }
    }
}
