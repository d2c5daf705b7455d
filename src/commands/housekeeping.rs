//! `list`, `clear` and `quit`.

use crate::display::{Markup, Notation, Style};
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::run::Evaluator;
use crate::state::bindings::{ANS, Bindings};
use crate::syntax::Word;

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "list",
        usage: "list",
        meaning: "Shows every definition and binding.",
        example: "> f = x + 1; list\nf = x + 1",
    },
    Topic {
        name: "clear",
        usage: "clear [NAME...]",
        meaning: "Forgets these bindings, definitions and Lean types, or all of them.",
        example: "> f = 1; clear f; f\nf",
    },
    Topic {
        name: "quit",
        usage: "quit",
        meaning: "Ends the run. So does Ctrl-D at the prompt.",
        example: "> 1; quit; 2\n1",
    },
    Topic { name: "exit", usage: "exit", meaning: "The same as quit.", example: "> 1; exit; 2\n1" },
];

pub fn list(ev: &mut Evaluator, command: &Word) -> Eval<()> {
    ev.state.renew_layout(&ev.cx.budget).at(command.span)?;
    let (cx, mut out) = (ev.cx.clone(), Markup::default());
    for definition in ev.state.definitions.values() {
        out.line(Style::Math, definition.text());
    }
    for (name, binding) in ev.state.bindings.in_order().into_iter().filter(|(name, _)| *name != ANS)
    {
        let printed = binding.value.printed(
            Notation::Stored,
            ev.host.screen.room_in_line(),
            &cx.in_ring(binding.ring.clone()),
        );
        out.line(Style::Math, binding.stated(name, &printed.at(command.span)?.0));
        if binding.ring != cx.ring {
            out.push(Style::Faint, format!("  # in {}", binding.ring));
        }
    }
    match out.spans() {
        [] if ev.script.origin.typed => ev.text(Markup::of(Style::Faint, "nothing is bound")),
        [] => Ok(()),
        _ => ev.text(out),
    }
}

pub fn clear(ev: &mut Evaluator, names: &[Word], command: &Word) -> Eval<()> {
    let mut settings = ev.state.settings.clone();
    if let Some(name) = names.iter().find(|name| {
        !ev.state.bindings.has(&name.text)
            && !ev.state.definitions.contains_key(&name.text)
            && settings.type_of(&name.text).is_none()
    }) {
        return refuse(
            name.span,
            format!("`{}` is not bound", name.span.quoted(&ev.script.source.text)),
            "`list` shows what is, and `vars []` undoes `vars`; nothing was cleared",
        );
    }
    settings
        .typed
        .retain(|(typed, _)| !names.is_empty() && names.iter().all(|name| name.text != *typed));
    if names.is_empty() {
        ev.state.bindings = Bindings::default();
        ev.state.definitions.clear();
    }
    ev.adopt(settings, command.span)?;
    for name in names {
        ev.state.bindings.remove(&name.text);
        ev.state.definitions.remove(&name.text);
    }
    Ok(())
}
