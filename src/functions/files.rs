//! `read`: the polynomials in a file that another system wrote.

use std::path::Path;
use std::sync::Arc;

use super::call::Call;
use super::function::{Family, Function};
use crate::error::{At, Eval, Stop, refuse};
use crate::meaning::{self, Topic};
use crate::poly::{Order, Var};
use crate::run::Evaluator;
use crate::state::files::{open, unreadable};
use crate::state::{Origin, Script};
use crate::syntax::{DataFile, Dialect, ExprKind, Lines, Source, Span, StatedRing, Word};
use crate::value::Value;

/// Each file may nest as deeply as a statement, so files within files can fill the stack.
const MAX_NESTED_READS: usize = 4;

pub const FAMILY: Family = Family { title: "Files", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[Function {
    topic: Topic {
        name: "read",
        usage: "read(\"FILE\")",
        meaning: "The one expression in FILE, or the list of its items, as other systems write them.",
        example: "> read(\"examples/data/cubic.txt\")\nx^3 + 3*x^2 + 3*x + 1",
    },
    arity: (1, 1),
    run: read,
}];

fn read(call: &mut Call) -> Eval<Value> {
    let path = call.expr(0)?;
    match &path.kind {
        ExprKind::Text(text) => read_file(call.evaluator, &Word::new(text, path.span)),
        _ => {
            refuse(path.span, "this needs a file name in double quotes", "write `read(\"f.txt\")`")
        }
    }
}

fn read_file(ev: &mut Evaluator, path: &Word) -> Eval<Value> {
    ev.has_effect();
    if ev.script.origin.reads == MAX_NESTED_READS {
        return refuse(
            path.span,
            format!("`read` is nested more than {MAX_NESTED_READS} files deep"),
            "read the files one after another",
        );
    }
    let (file, origin) = open(path, &ev.script.origin, ev.state)?;
    let (mut lines, mut text, budget) = (Lines::new(file), String::new(), &ev.cx.budget);
    while let Some(line) =
        lines.next_line(budget).or_else(|cause| unreadable(path, Path::new(&origin.name), cause))?
    {
        if text.capacity() - text.len() <= line.len() {
            budget.foresee((text.len() + line.len()) as f64).at(path.span)?;
        }
        text.extend([line, "\n"]);
    }
    drop(lines);
    let (written, mut data) = layout_of(ev, text, &origin)?;
    let respelt = data.respelt.take().map(|text| Arc::new(Source::whole(text)));
    let reads = ev.script.origin.reads + 1;
    let inner = Origin { reads, dialect: data.dialect, ..origin.clone() };
    let listed: Vec<_> = data.ring.variables.iter().map(|word| word.text.clone()).collect();
    let value = ev.within(Script::new(respelt.unwrap_or(written.clone()), inner), listed, |ev| {
        contents(ev, data)
    });
    value.map_err(|stop| Stop::Halt(stop.located(&written, &origin.name)))
}

/// The items of a file, and the text that errors in them show.
fn layout_of(ev: &Evaluator, text: String, origin: &Origin) -> Eval<(Arc<Source>, DataFile)> {
    let written = Arc::new(Source::whole(text));
    let may_be_indexed = |name: &str| {
        !ev.names().has_value(name) && name != "O" && !ev.names().vocabulary.is_operation(name)
    };
    let data = DataFile::of(&written.text, &origin.name, &may_be_indexed)
        .map_err(|problem| Stop::Halt(Stop::from(problem).located(&written, &origin.name)))?;
    let is_run = |word: &str| {
        word.len() > 1 && matches!(ev.names().pieces(word, Span::default()), Ok(Some(_)))
    };
    match data.with_e_as_variable(&written.text, &is_run) {
        Some(plainer) => layout_of(ev, plainer, origin),
        None => Ok((written, data)),
    }
}

/// Refuses another characteristic, and notes what else differs.
fn check_stated_ring(ev: &Evaluator, stated: &StatedRing, notes: &mut Vec<String>) -> Eval<()> {
    if let Some((characteristic, span)) = &stated.characteristic
        && *characteristic != ev.cx.ring.characteristic()
    {
        let ring =
            if characteristic.is_zero() { "Q".into() } else { format!("Z/{characteristic}") };
        return refuse(
            *span,
            format!(
                "this file has characteristic {characteristic}, but the ring is {}",
                ev.cx.ring
            ),
            format!("choose `ring {ring}` first"),
        );
    }
    let mut vars = Vec::new();
    for Word { text, span, .. } in &stated.variables {
        vars.push(ev.names().variable(text, *span)?);
    }
    if !vars.is_sorted() {
        let names = vars.iter().map(Var::name).collect::<Vec<_>>().join(", ");
        notes.push(format!("it ranks its variables otherwise; for its order, use `vars {names}`"));
    }
    if stated.is_grevlex && ev.cx.order != Order::Grevlex {
        notes.push("it is a basis for `order grevlex`, which is not the order here".into());
    }
    Ok(())
}

fn contents(ev: &mut Evaluator, mut data: DataFile) -> Eval<Value> {
    check_stated_ring(ev, &data.ring, &mut data.notes)?;
    let (source, budget) = (ev.script.source.clone(), ev.cx.budget.clone());
    let (mut values, mut names_i) = (Vec::new(), false);
    budget.reserve(&mut values, data.len()).at(Span::default())?;
    for index in 0..data.len() {
        let item = meaning::parse(&ev.names(), true, |parser| data.item(index, parser));
        budget.poll_cancelled().at(Span::default())?;
        let item = item?;
        names_i |= data.dialect == Dialect::Phcpack && item.mentions(&|name| name == "i");
        values.push(ev.value(&item)?);
    }
    if names_i && !ev.cx.ring.is_generator("i") {
        data.notes.push(
            "`i` is PHCpack's square root of -1, but only in Z[i] and Q(i) is it read as that"
                .into(),
        );
    }
    ev.console
        .notes
        .extend(data.notes.iter().map(|note| format!("{}: {note}", ev.script.origin.name)));
    if let Some(columns) = data.columns {
        let rows = values.chunks(columns).map(|row| ev.list_of(row.to_vec(), source.span));
        values = rows.collect::<Eval<_>>()?;
    }
    if data.is_list { ev.list_of(values, source.span) } else { Ok(values.remove(0)) }
}
