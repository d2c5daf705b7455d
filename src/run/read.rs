//! `read`: the polynomials in a file that another system wrote.

use std::path::Path;
use std::sync::Arc;

use super::Evaluator;
use super::files::{open, unreadable};
use crate::error::{At, Eval, Stop, refuse};
use crate::poly::{Order, Var};
use crate::state::Origin;
use crate::syntax::{DataFile, Dialect, Lines, Source, Span, StatedRing, Word};
use crate::value::Value;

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
        let (written, mut data) = self.layout_of(text, &origin)?;
        let respelt = data.respelt.take().map(|text| Arc::new(Source::whole(text)));
        let reads = self.origin.reads + 1;
        let inner = Arc::new(Origin { reads, dialect: data.dialect, ..origin.clone() });
        let listed = std::mem::take(&mut self.listed);
        let value = self.within(respelt.unwrap_or(written.clone()), inner, |ev| ev.contents(data));
        std::mem::replace(&mut self.listed, listed)
            .iter()
            .for_each(|name| _ = self.known.remove(name));
        value.map_err(|stop| Stop::Halt(stop.located(&written, &origin.name)))
    }

    /// The items of a file, and the text that errors in them show.
    fn layout_of(&self, text: String, origin: &Origin) -> Eval<(Arc<Source>, DataFile)> {
        let written = Arc::new(Source::whole(text));
        let may_be_indexed = |name: &str| {
            !self.has_value(name) && name != "O" && !self.vocabulary().is_operation(name)
        };
        let data = DataFile::of(&written.text, &origin.name, &may_be_indexed)
            .map_err(|problem| Stop::Halt(Stop::from(problem).located(&written, &origin.name)))?;
        let is_run = |word: &str| {
            word.len() > 1 && matches!(self.pieces(word, Span::default()), Ok(Some(_)))
        };
        match data.with_e_as_variable(&written.text, &is_run) {
            Some(plainer) => self.layout_of(plainer, origin),
            None => Ok((written, data)),
        }
    }

    /// Refuses another characteristic, declares the variables, and notes what else differs.
    fn enter_stated_ring(&mut self, stated: &StatedRing, notes: &mut Vec<String>) -> Eval<()> {
        if let Some((characteristic, span)) = &stated.characteristic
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
        let mut vars = Vec::new();
        for Word { text, span, .. } in &stated.variables {
            self.listed.insert(text.clone());
            vars.push(self.variable(text, *span)?);
        }
        if !vars.is_sorted() {
            let names = vars.iter().map(Var::name).collect::<Vec<_>>().join(", ");
            notes.push(format!(
                "it ranks its variables otherwise; for its order, use `vars {names}`"
            ));
        }
        if stated.is_grevlex && self.cx.order != Order::Grevlex {
            notes.push("it is a basis for `order grevlex`, which is not the order here".into());
        }
        Ok(())
    }

    fn contents(&mut self, mut data: DataFile) -> Eval<Value> {
        self.enter_stated_ring(&data.ring, &mut data.notes)?;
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
        if let Some(columns) = data.columns {
            let rows = values.chunks(columns).map(|row| self.list_of(row.to_vec(), source.span));
            values = rows.collect::<Eval<_>>()?;
        }
        if data.is_list { self.list_of(values, source.span) } else { Ok(values.remove(0)) }
    }
}
