//! `def`, and the calls of what it defines.

use std::rc::Rc;
use std::sync::Arc;

use super::Evaluator;
use super::memory::Key;
use super::scope::{Kind, Local};
use crate::display::counted;
use crate::error::{At, Eval, Halt, Stop, refuse};
use crate::state::Origin;
use crate::state::definition::Definition;
use crate::syntax::{Action, Argument, Block, Dialect, KEYWORDS, Span, Word};
use crate::value::Value;

const MAX_CALLS: usize = 5_000;
/// Each generation of remembered results may take this share of the memory limit, up to a most.
const MEMORY_SHARE: f64 = 8.0;
const MAX_REMEMBERED_BYTES: f64 = 256e6;

impl Evaluator<'_> {
    pub(super) fn define(&mut self, name: &Word, parameters: &[Word], span: Span) -> Eval<()> {
        self.require_top_level(span)?;
        let text = &*name.text;
        let vocabulary = self.vocabulary();
        let is_taken =
            vocabulary.is_reserved(text) || vocabulary.is_command(text) || KEYWORDS.contains(&text);
        let taken = (is_taken || text == "ans").then(|| "is part of the language".into());
        if let Some(reason) = taken.or_else(|| self.state.obstacle_to_binding(text, &[text])) {
            return refuse(
                name.span,
                format!("`{text}` {reason}, so it cannot be defined"),
                "choose another name",
            );
        }
        let mut names: Vec<Arc<str>> = Vec::new();
        for Word { text, span, .. } in parameters {
            if names.iter().any(|name| **name == **text) {
                return refuse(*span, format!("`{text}` is listed twice"), "keep one");
            }
            names.push(text.as_str().into());
        }
        let origin =
            Origin { dialect: Dialect::Script, typed: false, ..Origin::clone(&self.origin) };
        self.flush_notes()?;
        let (source, origin) = (self.source.clone(), Arc::new(origin));
        self.state.define(
            Definition { name: text.into(), parameters: names, source, span, origin }.into(),
        );
        self.follow_state();
        Ok(())
    }

    /// The definition that a name stands for here.
    pub fn definition(&self, name: &str) -> Option<Arc<Definition>> {
        self.state.definitions.get(name).filter(|_| self.scope.get(name).is_none()).cloned()
    }

    /// `None` if its body ends with no value.
    pub(super) fn invoke(
        &mut self,
        definition: Arc<Definition>,
        arguments: &[Argument],
        span: Span,
    ) -> Eval<Option<Value>> {
        let key = Key(definition.clone(), self.arguments_for(&definition, arguments, span)?);
        if let Some(known) = self.memory.get(&key) {
            return Ok(Some(known.clone()));
        }
        if self.scope.calls() > MAX_CALLS {
            return refuse(
                span,
                "calls are nested too deeply: the limit is 5,000",
                "check that the recursion reaches its end, or use a loop",
            );
        }
        self.cx.budget.poll().at(span)?;
        let (made, effects) = (self.made(), self.effects);
        let local = |(name, value): (&Arc<str>, &Value)| Local {
            name: name.clone(),
            value: value.clone(),
            kind: Kind::Parameter,
            made: made.clone(),
        };
        self.scope.enter(definition.parameters.iter().zip(&key.1).map(local));
        let outer = (self.censor.take(), std::mem::replace(&mut self.parsed_at, self.changes));
        let divisors = self.divisors.take();
        let result = self.within(definition.source.clone(), definition.origin.clone(), |ev| {
            let body = ev.body_of(&definition)?;
            ev.block_value(&body)
        });
        ((self.censor, self.parsed_at), self.divisors) = (outer, divisors);
        self.scope.leave();
        let result = result.map_err(|stop| {
            match stop.located(&definition.source, &definition.origin.name) {
                Halt::Error(error) => {
                    Stop::from(Halt::from(error.called_at(span, &self.source, &self.origin.name)))
                }
                quit => quit.into(),
            }
        })?;
        if let Some(value) = result.as_ref().filter(|_| self.effects == effects) {
            let has_room = |bytes| {
                bytes < MAX_REMEMBERED_BYTES && self.cx.budget.admit(MEMORY_SHARE * bytes).is_ok()
            };
            self.memory.keep(key, value.clone(), has_room);
        }
        Ok(result)
    }

    fn arguments_for(
        &mut self,
        definition: &Definition,
        arguments: &[Argument],
        span: Span,
    ) -> Eval<Vec<Value>> {
        let wanted = definition.parameters.len();
        let wrong = |span: Span| {
            let message =
                format!("`{}` takes {}", definition.name, counted(wanted, "plain argument"));
            refuse(span, message, format!("write `{}`", definition.usage()))
        };
        if arguments.len() != wanted {
            return wrong(span);
        }
        let mut values = Vec::with_capacity(wanted);
        for argument in arguments {
            let Argument::Value(expr) = argument else { return wrong(argument.span()) };
            values.push(self.value(expr)?);
        }
        Ok(values)
    }

    fn body_of(&mut self, definition: &Definition) -> Eval<Rc<Block>> {
        if !self.bodies.contains_key(&definition.name) {
            let statement = self.parse(true, |parser| parser.definition(definition.span))?;
            let body = if let Action::Define { body, .. } = statement.action {
                body
            } else {
                Block::new()
            };
            self.bodies.insert(definition.name.clone(), Rc::new(body));
        }
        Ok(self.bodies[&definition.name].clone())
    }
}
