//! The commands, a family to a file, each with its help beside its code. In an example, `...`
//! stands for further output.

mod compare;
mod configure;
pub mod effect;
mod help;
mod housekeeping;
mod inspect;
mod lookup;
mod measure;
mod plot;
mod programs;
mod ring;
mod solve;
mod steps;

use crate::error::{Eval, Halt, refuse};
use crate::lean;
use crate::meaning::Topic;
use crate::meaning::Vocabulary;
use crate::run::{Evaluator, subscripts};
use crate::state::settings::{ORDERS, SWITCHES};
use crate::syntax::{Action, Statement, Word};

pub const FAMILIES: &[(&str, &[&[Topic]])] = &[
    ("Settings", &[ring::TOPICS, configure::TOPICS]),
    ("Programs", &[programs::TOPICS]),
    ("Proofs", &[effect::TOPICS]),
    ("Equations", &[solve::TOPICS, plot::TOPICS]),
    ("Looking inside", &[steps::TOPICS, inspect::TOPICS, measure::TOPICS, compare::TOPICS]),
    ("Session", &[housekeeping::TOPICS, help::TOPICS]),
];

fn changes_settings(action: &Action) -> bool {
    match action {
        Action::Simple { command, words } => match &*command.text {
            "vars" | "order" | "repr" => !words.is_empty(),
            "set" => words.len() > 1,
            other => other == "clear",
        },
        _ => matches!(action, Action::Ring(Some(_)) | Action::Typing { .. } | Action::GoalLabel),
    }
}

pub fn perform(ev: &mut Evaluator, statement: &Statement) -> Eval<()> {
    if changes_settings(&statement.action) {
        ev.require_top_level(statement.span)?;
    }
    match &statement.action {
        Action::Measured(word, inner) => match &*word.text {
            "time" => measure::time(ev, inner),
            "stats" => measure::stats(ev, inner),
            "latex" => steps::latex(ev, inner),
            _ => compare::compare(ev, inner),
        },
        Action::Typing { names, type_name, modulus } => {
            lean::declare_types(ev, names, type_name, modulus.as_ref())
        }
        Action::GoalLabel => {
            lean::begin_goal(ev);
            Ok(())
        }
        Action::Ring(spec) => ring::ring(ev, spec.as_ref(), statement.span),
        Action::Layout { view, value } => inspect::layout(ev, view.as_ref(), value),
        Action::Steps { is_whole, inner } => steps::steps(ev, *is_whole, inner),
        Action::Plot { curves, ranges, file } => plot::plot(ev, curves, ranges, file.as_ref()),
        Action::Solve { equations, unknowns } => {
            solve::solve(ev, equations, unknowns.as_ref(), false)
        }
        Action::Print(parts) => programs::print(ev, parts),
        Action::Assert(test) => programs::assert(ev, test),
        Action::Simple { command, words } => simple(ev, command, words),
        _ => effect::effect(ev, statement)
            .and_then(|effect| effect::apply(ev, effect, statement.span)),
    }
}

/// A command whose arguments are bare words.
fn simple(ev: &mut Evaluator, command: &Word, words: &[Word]) -> Eval<()> {
    let span = words.last().map_or(command.span, |last| command.span.to(last.span));
    let spelt = subscripts::spell_all(ev, words)?;
    if spelt.is_empty() && !words.is_empty() {
        return refuse(span, "this range is empty, so it names nothing", "check its ends");
    }
    let words = &spelt[..];
    match (&*command.text, words) {
        ("vars", _) => configure::vars(ev, words, span),
        ("order", _) => configure::order(ev, words, span),
        ("repr", _) => configure::repr(ev, words, span),
        ("set", _) => configure::set(ev, words).inspect(|()| ev.follow_state()),
        ("clear", _) => housekeeping::clear(ev, words, command),
        ("help" | "?", []) => {
            ev.text(help::overview(ev.names().vocabulary, ev.state, ev.host.screen.width))
        }
        ("help" | "?", _) => help::help(ev, words),
        ("list", []) => housekeeping::list(ev, command),
        ("quit" | "exit", []) => Err(Halt::Quit.into()),
        ("quit" | "exit", [only]) if only.text == "()" => Err(Halt::Quit.into()),
        (name, _) => refuse(
            span,
            format!("`{name}` is a command here, and does not take this"),
            format!("see `help {name}`; to use the name as a value, write `({name})`"),
        ),
    }
}

/// The fixed words that may follow these at the start of a statement.
pub fn words_after(words: &[&str], vocabulary: &Vocabulary) -> Vec<&'static str> {
    match words {
        ["ring"] => vec!["Q", "Z", "Z/", "GF(", "Z[i]", "Z[sqrt("],
        ["order"] => ORDERS[..3].iter().map(|(word, _)| *word).collect(),
        ["repr"] => vec!["distributed", "recursive"],
        ["repr", "recursive"] => vec!["sparse", "dense"],
        ["set"] => SWITCHES.iter().map(|switch| switch.name).collect(),
        ["set", name] => SWITCHES
            .iter()
            .filter(|switch| switch.name == *name)
            .flat_map(|switch| switch.choices)
            .copied()
            .collect(),
        ["layout"] => vec!["tree", "dense", "anonymous", "geobucket"],
        ["help"] => vocabulary.topics().map(|topic| topic.name).collect(),
        _ => Vec::new(),
    }
}
