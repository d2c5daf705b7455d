//! `save`: writes a session a line at a time, and reckons what loading it will take.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;

use super::format::{
    AS_WRITTEN, BINDINGS, END, FORMAT, FRACTION, HEADER, PATHS_FROM, holds_only_a_save,
};
use crate::display::{Notation, Printer};
use crate::error::{At, Eval, refuse};
use crate::fault::Fault;
use crate::poly::{Body, Context, Poly, Terms};
use crate::ring::{Int, Ring};
use crate::run::Evaluator;
use crate::state::State;
use crate::state::bindings::Binding;
use crate::state::definition::Definition;
use crate::state::files::resolve;
use crate::state::replace::Replacement;
use crate::state::settings::{ORDERS, REPRS, SWITCHES, Settings, Switch, spelling};
use crate::syntax::{ReadError, Word, bytes_to_parse};
use crate::value::{List, Value};

/// A line is ended at the first term or item past this many bytes.
const LINE: usize = 1 << 10;
/// A polynomial of more bytes than this is written over several lines.
const SHORT_POLYNOMIAL: f64 = 2048.0;
/// A value of more bytes than this that was written before is named, not written again.
const WORTH_SHARING: f64 = 4096.0;
const MAX_SHARING_DEPTH: usize = 3;

/// What a process that is loading holds apart from the session, and for each binding and item.
const FIXED_BYTES: f64 = 640e3;
const BYTES_PER_BINDING: f64 = 1024.0;
const BYTES_PER_ITEM: f64 = 40.0;
/// Reading a number's digits takes this many times their length.
const BYTES_PER_DIGIT: f64 = 8.0;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Fault(#[from] Fault),
}

type Written<T = ()> = Result<T, Failure>;

pub fn save(ev: &mut Evaluator, path: &Word) -> Eval<()> {
    ev.state.renew_layout(&ev.cx.budget).at(path.span)?;
    let (target, cx) = (resolve(path, &ev.script.origin, ev.state)?, ev.cx.clone());
    let mut kept = None;
    let mut save = || {
        let replacement = Replacement::begin(&target)?;
        let needed = Writer::new(replacement.draft(), &cx).session(ev.state, &target)?;
        cx.budget.admit(needed)?;
        kept = replacement.keep_old(holds_only_a_save)?;
        Ok(replacement.commit(|| !cx.budget.is_cancelled())?)
    };
    let saved = save();
    if let Some(kept) = kept {
        let (file, kept) = (target.display(), kept.display());
        ev.note(format!("{file} was not just a saved session, so it is kept as {kept}"));
    }
    let cause = match saved {
        Ok(()) => {
            ev.confirm(format!("saved {} to {}", ev.state.inventory(), target.display()));
            return Ok(());
        }
        Err(Failure::Io(error)) => ReadError::from(error).to_string(),
        Err(Failure::Fault(fault)) => return Err(fault).at(path.span),
    };
    cx.budget.poll_cancelled().at(path.span)?;
    let message = format!("cannot save to {}: {cause}", target.display());
    refuse(path.span, message, "nothing was changed; try another place")
}

struct Writer<'a> {
    out: BufWriter<&'a File>,
    line: String,
    cx: Context,
    /// The large values of earlier bindings, by address: how to name each, and its ring.
    earlier: HashMap<(usize, Int), (String, Ring)>,
    /// Those of the binding under way.
    latest: Vec<((usize, Int), String)>,
    /// The bytes that the loaded values will hold, and the most needed beside them at one time.
    held: f64,
    working: f64,
}

impl<'a> Writer<'a> {
    fn new(file: &'a File, cx: &Context) -> Self {
        let (line, earlier, latest) = Default::default();
        let out = BufWriter::new(file);
        Writer { out, line, cx: cx.clone(), earlier, latest, held: FIXED_BYTES, working: 0.0 }
    }

    /// Returns the memory that loading will need. `file` is the path that it will be loaded by.
    fn session(mut self, state: &State, file: &Path) -> Written<f64> {
        let has_fractions = |(_, binding): &(&str, &Binding)| {
            binding.ring.has_several_roots()
                || binding.value.leaves().iter().any(|leaf| leaf.as_fraction().is_some())
        };
        let is_plain = state.settings.parameters.is_empty()
            && !state.settings.ring.has_several_roots()
            && !state.bindings.in_order().iter().any(has_fractions);
        writeln!(self.out, "{HEADER}{}", if is_plain { 2 } else { FORMAT })?;
        let mut for_settings: f64 = 0.0;
        let definitions = state.definitions.values().map(|definition| written(definition, file));
        for statement in definitions.chain(statements_for(&state.settings)) {
            self.held += statement.len() as f64 * BYTES_PER_DIGIT;
            for_settings = for_settings.max(FIXED_BYTES + bytes_to_parse(&statement));
            writeln!(self.out, "{statement};")?;
        }
        writeln!(self.out, "{BINDINGS}")?;
        for (name, binding) in state.bindings.in_order() {
            if binding.ring != self.cx.ring {
                self.cx.ring = binding.ring.clone();
                self.line = format!("ring {};", binding.ring);
                self.end_line()?;
            }
            self.binding(name, binding, &state.settings)?;
        }
        write!(self.out, "{END}")?;
        self.out.flush()?;
        let for_variables = state.settings.declared().len() as f64 * BYTES_PER_BINDING / 2.0;
        Ok(for_settings.max(self.held + for_variables + self.working))
    }

    fn binding(&mut self, name: &str, binding: &Binding, settings: &Settings) -> Written {
        let z = self.cx.in_ring(Ring::Integers);
        let unreduced = binding.unreduced(settings, &z)?;
        if let Some(hypothesis) = &binding.hypothesis {
            let marks = [
                hypothesis.divides.then(|| " divides".into()),
                unreduced.as_ref().map(|_| " unreduced".into()),
                hypothesis.cast.as_ref().map(|cast| format!(" {cast}")),
            ];
            if marks.iter().any(Option::is_some) {
                writeln!(
                    self.out,
                    "{AS_WRITTEN}{}",
                    marks.into_iter().flatten().collect::<String>()
                )?;
            }
        }
        self.line = match &binding.parameters[..] {
            _ if binding.hypothesis.is_some() => format!("{name} : "),
            [] => format!("{name} = "),
            parameters => format!("{name}({}) = ", parameters.join(", ")),
        };
        match unreduced {
            Some(whole) => {
                self.held += whole.bytes();
                self.poly(&whole, &z)?
            }
            None => self.value(&binding.value, Some((name.into(), 0)))?,
        }
        self.line.push_str(if binding.hypothesis.is_some() { " = 0;" } else { ";" });
        self.held += BYTES_PER_BINDING + binding.vars.len() as f64 * BYTES_PER_BINDING / 4.0;
        let named = self.latest.drain(..).map(|(key, path)| (key, (path, binding.ring.clone())));
        self.earlier.extend(named);
        self.end_line()
    }

    /// `place` is how to name the value, and how deep it is, if that may be needed.
    fn value(&mut self, value: &Value, place: Option<(String, usize)>) -> Written {
        let key = identity(value);
        let earlier = key.as_ref().and_then(|key| self.earlier.get(key));
        if let Some((path, _)) = earlier.filter(|(_, ring)| *ring == self.cx.ring) {
            self.line.push_str(path);
            return Ok(());
        }
        let before = self.held;
        match value {
            Value::Shaped(shaped) => return self.value(&shaped.value, place),
            Value::Fraction(fraction) => {
                for (before, part) in FRACTION.iter().zip([fraction.top(), fraction.bottom()]) {
                    self.line.push_str(before);
                    self.poly(part, &self.cx.clone())?;
                }
                self.line.push_str(FRACTION[2]);
            }
            Value::List(list) => self.list(list, place.as_ref())?,
            Value::Truth(truth) => self.line.push_str(if *truth { "true" } else { "false" }),
            Value::Integer(integer) => self.integer("", integer, "")?,
            Value::Count(count) => self.integer("len([]) + ", count, "")?,
            Value::Poly(poly) => {
                match poly.as_integer().filter(|_| self.cx.ring.modulus().is_some()) {
                    Some(residue) => self.integer("lc(", residue, ")")?,
                    None => self.poly(poly, &self.cx.clone())?,
                }
            }
        }
        if self.held - before > WORTH_SHARING {
            self.latest.extend(key.zip(place.map(|(path, _)| path)));
        }
        Ok(())
    }

    fn list(&mut self, list: &List, place: Option<&(String, usize)>) -> Written {
        let place = place.filter(|(_, depth)| *depth < MAX_SHARING_DEPTH);
        self.held += (list.items.len() + 2) as f64 * (size_of::<Value>() as f64 + BYTES_PER_ITEM);
        self.line.push('[');
        for (index, item) in list.items.iter().enumerate() {
            if index > 0 {
                self.line.push(',');
                self.make_room()?;
                self.line.push(' ');
            }
            let place = place.filter(|_| identity(item).is_some());
            self.value(
                item,
                place.map(|(path, depth)| (format!("{path}[{}]", index + 1), depth + 1)),
            )?;
        }
        self.line.push(']');
        Ok(())
    }

    fn integer(&mut self, before: &str, value: &Int, after: &str) -> Written {
        self.cx.budget.foresee(value.bits() as f64)?;
        self.held += value.bytes();
        self.line.extend([before, &value.to_string(), after]);
        Ok(())
    }

    fn poly(&mut self, poly: &Poly, cx: &Context) -> Written {
        let mut printer = Printer::new(Notation::Expanded, usize::MAX, cx);
        self.held += poly.bytes();
        if poly.term_count() <= 1 || cx.ring.has_several_roots() || poly.bytes() <= SHORT_POLYNOMIAL
        {
            printer.poly(poly)?;
            self.line.push_str(&printer.finish().0);
            return Ok(());
        }
        let flat = poly.flat(cx)?;
        let (count, term_bytes) =
            (flat.terms().len(), Terms::bytes_per_term(flat.terms().packing()));
        let nesting = match poly.body() {
            Body::Recursive(_) => flat.bytes() + (2 * count * size_of::<usize>()) as f64,
            _ => 0.0,
        };
        let vars = flat.used_vars();
        let names: Vec<&str> = vars.iter().map(|var| var.name()).collect();
        self.line +=
            &format!("( # {count} terms of degree {} in {}", poly.degree(), names.join(", "));
        self.end_line()?;
        for term in 0..count {
            printer.terms(&flat, term..term + 1, &Int::ONE)?;
            if printer.len() > LINE || term + 1 == count {
                self.line.push(' ');
                printer.move_to(&mut self.line);
                self.end_line()?;
            }
        }
        self.working = self.working.max(nesting + 3.0 * term_bytes * count.min(LINE / 4) as f64);
        match poly.denominator() {
            denominator if denominator.is_one() => self.line.push(')'),
            denominator => self.integer(")/", denominator, "")?,
        }
        Ok(())
    }

    fn make_room(&mut self) -> Written {
        // A value with several roots is read as a statement, which takes one line.
        if self.line.len() > LINE && !self.cx.ring.has_several_roots() {
            self.end_line()
        } else {
            Ok(())
        }
    }

    fn end_line(&mut self) -> Written {
        self.cx.budget.poll()?;
        let line = std::mem::take(&mut self.line);
        let reading = line.len() as f64 * BYTES_PER_DIGIT + bytes_to_parse(&line) / 4.0;
        self.working = self.working.max(reading);
        Ok(writeln!(self.out, "{line}")?)
    }
}

/// The same for two values only if they share their memory and are equal.
fn identity(value: &Value) -> Option<(usize, Int)> {
    match value {
        Value::List(list) => Some((Arc::as_ptr(list).addr(), Int::ONE)),
        Value::Fraction(fraction) => Some((Arc::as_ptr(fraction).addr(), Int::ONE)),
        Value::Poly(poly) => Some((poly.address()?, poly.denominator().clone())),
        _ => None,
    }
}

/// A definition, as saved in `file`. One whose paths start beside that file moves with it.
fn written(definition: &Definition, file: &Path) -> String {
    let text = format!("{}{}", definition.indent(), definition.text());
    if !definition.may_use_files() {
        return text;
    }
    let absolute =
        |folder: &Path| Path::new(".").join(folder).canonicalize().unwrap_or(folder.into());
    let own = absolute(&definition.script.origin.folder);
    let is_beside =
        !file.is_symlink() && file.parent().is_some_and(|folder| absolute(folder) == own);
    let start = if is_beside { ".".into() } else { own.to_string_lossy() };
    format!("{PATHS_FROM}{}\n{text}", serde_json::Value::from(start))
}

fn statements_for(settings: &Settings) -> Vec<String> {
    let mut statements = Vec::new();
    for same in settings.typed.chunk_by(|a, b| a.1 == b.1) {
        let names: Vec<&str> = same.iter().map(|(name, _)| &**name).collect();
        statements.push(match same[0].1.characteristic() {
            zero if zero.is_zero() => "ring Z".into(),
            characteristic => format!("ring Z/{characteristic}"),
        });
        statements.push(format!("{} : {}", names.join(", "), same[0].1));
    }
    statements.push(format!("ring {}", settings.ring_text()));
    if !settings.named.is_empty() {
        statements.push(format!("vars {}", settings.named.join(", ")));
    }
    statements.push(format!("order {}", spelling(ORDERS, settings.order)));
    statements.push(format!("repr {}", spelling(REPRS, settings.repr)));
    let choice =
        |switch: &Switch| format!("set {} {}", switch.name, (switch.get)(&settings.methods));
    statements.extend(SWITCHES.iter().map(choice));
    statements
}
