//! `def`, and the calls of what it defines.

use std::rc::Rc;

use super::evaluator::Around;
use super::memory::Key;
use super::{Evaluator, blocks};
use crate::display::counted;
use crate::error::{At, Eval, Halt, Stop, refuse};
use crate::meaning::{self, Body, Callee};
use crate::state::definition::Definition;
use crate::state::{Origin, Script};
use crate::syntax::{Action, Argument, Block, Dialect, Span, Word};
use crate::value::Value;

const MAX_CALLS: usize = 5_000;
/// Each generation of remembered results may take this share of the memory limit, up to a most.
const MEMORY_SHARE: f64 = 8.0;
const MAX_REMEMBERED_BYTES: f64 = 256e6;

pub fn define(ev: &mut Evaluator, name: &Word, parameters: &[Word], span: Span) -> Eval<()> {
    ev.require_top_level(span)?;
    let parameters = ev.names().check_definition(name, parameters)?;
    ev.flush_notes()?;
    let origin = Origin { dialect: Dialect::Script, typed: false, ..ev.script.origin.clone() };
    let script = Script::new(ev.script.source.clone(), origin);
    ev.state.define(Definition { name: name.text.clone(), parameters, script, span }.into());
    ev.follow_state();
    Ok(())
}

/// `None` if its body ends with no value.
pub fn invoke(
    ev: &mut Evaluator,
    callee: Rc<Callee>,
    arguments: &[Argument],
    span: Span,
) -> Eval<Option<Value>> {
    let values = arguments_for(ev, &callee.definition, arguments, span)?;
    let key = Key(callee, values);
    if let Some(known) = ev.memory.get(&key) {
        return Ok(Some(known.clone()));
    }
    if ev.scope.calls > MAX_CALLS {
        return refuse(
            span,
            "calls are nested too deeply: the limit is 5,000",
            "check that the recursion reaches its end, or use a loop",
        );
    }
    ev.cx.budget.poll().at(span)?;
    let (Key(callee, values), effects) = (&key, ev.console.effects);
    let script = std::mem::replace(&mut ev.script, callee.definition.script.clone());
    let divisors = ev.divisors.take();
    let result =
        ev.with(Around { in_claim: false, ..ev.around }, |ev| run_body(ev, callee, values));
    let own = std::mem::replace(&mut ev.script, script);
    ev.divisors = divisors;
    let result = result.map_err(|stop| match stop.located(&own.source, &own.origin.name) {
        Halt::Error(error) => {
            Stop::Halt(error.called_at(span, &ev.script.source, &ev.script.origin.name).into())
        }
        quit => quit.into(),
    })?;
    if let Some(value) =
        result.as_ref().filter(|value| ev.console.effects == effects && !was_cheap(&key, value))
    {
        let has_room = |bytes| {
            bytes < MAX_REMEMBERED_BYTES && ev.cx.budget.admit(MEMORY_SHARE * bytes).is_ok()
        };
        ev.memory.keep(key, value.clone(), has_room);
    }
    Ok(result)
}

/// A formula on small integers is quicker to work out again than to remember.
fn was_cheap(Key(callee, values): &Key, result: &Value) -> bool {
    let is_small =
        |value: &Value| value.whole().is_some_and(|(integer, _)| integer.to_i128().is_some());
    callee.body.get().is_some_and(|body| body.is_formula)
        && values.iter().chain([result]).all(is_small)
}

fn arguments_for(
    ev: &mut Evaluator,
    definition: &Definition,
    arguments: &[Argument],
    span: Span,
) -> Eval<Vec<Value>> {
    let wanted = definition.parameters.len();
    let wrong = |span: Span| {
        let message = format!("`{}` takes {}", definition.name, counted(wanted, "plain argument"));
        refuse(span, message, format!("write `{}`", definition.usage()))
    };
    if arguments.len() != wanted {
        return wrong(span);
    }
    let mut values = Vec::with_capacity(wanted);
    for argument in arguments {
        let Argument::Value(expr) = argument else { return wrong(argument.span()) };
        values.push(ev.value(expr)?);
    }
    Ok(values)
}

fn run_body(ev: &mut Evaluator, callee: &Callee, values: &[Value]) -> Eval<Option<Value>> {
    let body = body_of(ev, callee)?;
    let caller = ev.scope.enter(&body.slots);
    for (slot, value) in values.iter().enumerate() {
        ev.scope.set_at(slot, value.clone(), ev.made());
    }
    let result = blocks::block_value(ev, &body.block);
    ev.scope.leave(caller);
    result
}

fn body_of<'c>(ev: &mut Evaluator, Callee { definition, body }: &'c Callee) -> Eval<&'c Body> {
    if let Some(body) = body.get() {
        return Ok(body);
    }
    let block = match meaning::parse(&ev.names(), true, |parser| {
        parser.definition(definition.span)
    })?
    .action
    {
        Action::Define { body, .. } => body,
        _ => Block::new(),
    };
    let settled =
        ev.settle(|program, names| program.settle_body(&definition.parameters, block, names));
    Ok(body.get_or_init(|| settled))
}
