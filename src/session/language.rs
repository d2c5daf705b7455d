//! The whole language as the evaluator is handed it, with the commands that need a session.

use std::sync::LazyLock;

use super::{saved, source};
use crate::error::{Eval, Halt};
use crate::meaning::Topic;
use crate::meaning::Vocabulary;
use crate::run::{Evaluator, Host, Language};
use crate::state::files::open;
use crate::syntax::{Action, Statement, Word};
use crate::{commands, functions};

const TOPICS: &[Topic] = &[
    Topic {
        name: "load",
        usage: "load \"FILE\"",
        meaning: "Runs a script. If it fails, what it did is undone.",
        example: "> load \"examples/data/knuth.poly\"; deg(f)\n8",
    },
    Topic {
        name: "save",
        usage: "save \"FILE\"",
        meaning: "Writes a file from which `load` restores every setting, definition and binding.",
        example: "> f = x + 1; save \"work.poly\"; clear; load \"work.poly\"; f\nx + 1",
    },
];

pub static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    let commands = commands::FAMILIES.iter().map(|(title, parts)| {
        let own = TOPICS.iter().filter(|_| *title == "Session");
        (*title, own.chain(parts.iter().copied().flatten()).collect())
    });
    let families = functions::FAMILIES.iter().map(|family| {
        (family.title, family.functions.iter().map(|function| &function.topic).collect())
    });
    let all = functions::FAMILIES.iter().flat_map(|family| family.functions);
    Language {
        vocabulary: Vocabulary::new(
            commands.collect(),
            families.collect(),
            all.map(|function| function.arity).collect(),
        ),
        call: functions::call,
        perform,
    }
});

fn perform(ev: &mut Evaluator, statement: &Statement) -> Eval<()> {
    match &statement.action {
        Action::Load(path) => load(ev, path),
        Action::Save(path) => saved::save(ev, path),
        _ => commands::perform(ev, statement),
    }
}

/// All or nothing: an error undoes what the file had done.
fn load(ev: &mut Evaluator, path: &Word) -> Eval<()> {
    ev.require_top_level(path.span)?;
    let (file, origin) = open(path, &ev.script.origin, ev.state)?;
    let (before, host) =
        (ev.state.clone(), Host { budget: ev.cx.budget.clone(), ..ev.host.clone() });
    let result = source::run_reader(ev.state, file, &origin, &host);
    if let Err(Halt::Error(_)) = result {
        *ev.state = before;
    }
    ev.follow_state();
    result?;
    ev.confirm(format!("loaded {}; the session has {}", origin.name, ev.state.inventory()));
    Ok(())
}
