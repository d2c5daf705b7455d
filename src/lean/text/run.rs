//! Answers each goal of a Lean text in turn.

use super::check::Combination;
use super::goals::{Goal, each_goal};
use super::layout::broken;
use super::normal::Doubt;
use super::parse::{Rule, find, parts};
use super::prove::prove;
use super::report::{Attempt, Setback, skipped};
use super::source::{Piece, is_of_state, pieces, without_comments};
use super::term::Term;
use crate::display::output::{Content, Output};
use crate::error::{Error, Halt};
use crate::fault::Fault;
use crate::poly::Context;
use crate::run::Host;

/// No goal sees the session, or changes it.
pub fn run(file: &str, text: &str, host: &Host) -> Result<(), Halt> {
    let (cx, mut count) = (&Context { budget: host.budget.clone(), ..Context::default() }, 0);
    let (text, open_comment) = without_comments(text);
    each_goal(&text, |goal| {
        host.budget.begin_statement();
        let answer = answer(&goal, cx);
        host.budget.end_statement();
        let answer = match answer {
            _ if host.budget.is_cancelled() => return Err(Error::interrupted().into()),
            Ok(content) => content,
            Err(Setback::Failed { term, explanation }) => Content::Failed { term, explanation },
            Err(Setback::Doubt(Doubt::Unread(reason))) => Content::Skipped(reason),
            Err(Setback::Doubt(Doubt::Fault(fault @ Fault::Internal(_)))) => {
                return Err(Error::general(file, goal.line, fault.to_string()).into());
            }
            Err(Setback::Doubt(Doubt::Fault(fault))) => Content::Skipped(fault.to_string()),
        };
        count += 1;
        (host.emit)(Output { line: goal.line, content: Content::Goal(goal.name, answer.into()) })
    })?;
    if let Some(line) = open_comment {
        let message = format!("the comment that opens on line {line} has no closing `-/`");
        return Err(Error::general(file, line, message).into());
    }
    let note = "this has no `example`, `theorem`, `lemma` or `⊢`, so there is nothing to prove";
    let note = Output { line: 1, content: Content::Note(note.into()) };
    if count == 0 { (host.emit)(note) } else { Ok(()) }
}

fn answer(Goal { scope, statement, text, proof, .. }: &Goal, cx: &Context) -> Attempt<Content> {
    scope.check_readable().map_err(Doubt::Unread)?;
    if let Some(proof) = proof.as_deref().filter(|proof| Combination::is_whole_of(proof)) {
        return match (statement, Combination::of(proof)) {
            (Term::Infix("=", sides), Some(combination)) => {
                combination.check(sides, scope, cx).map(|()| Content::Verified)
            }
            (Term::Opaque(_), _) => skipped("its statement could not be read"),
            (Term::Infix("=", _), None) => skipped("its linear_combination could not be read"),
            _ => skipped("its linear_combination is for a goal that is not an equation"),
        };
    }
    let mut tactics = prove(statement, scope, text, cx)?;
    tactics.splice(..0, scope.renaming(&tactics.join("\n")));
    if tactics.iter().any(|tactic| tactic.contains('✝')) {
        return skipped("its proof needs an inaccessible name that the context does not list");
    }
    Ok(Content::Proof(tactics.iter().map(|tactic| broken(tactic)).collect::<Vec<_>>().join("\n")))
}

/// How an entry at the prompt reads.
#[derive(PartialEq)]
pub enum Paste {
    Script,
    /// A declaration that has yet to reach its `:=`.
    Unfinished,
    Lean,
}

/// It is Lean if it starts with a command and has a declaration, or is all goal states that declare
/// something. Hypotheses and a `⊢` alone keep the meaning that they have in a script.
pub fn paste(entry: &str) -> Paste {
    if !["⊢", "example", "theorem", "lemma"].iter().any(|word| entry.contains(word)) {
        return Paste::Script;
    }
    let text = &without_comments(entry).0;
    let (first, pieces) = (text.lines().position(|line| !line.trim().is_empty()), pieces(text));
    let declares = |entry: &&str| {
        parts(Rule::local, entry)
            .and_then(|parts| find(&parts, Rule::type_text))
            .is_some_and(|ty| !ty.as_str().contains('='))
    };
    match pieces.first() {
        Some(Piece::Command { line, .. }) if Some(line - 1) == first => {
            let mut kinds = pieces.iter().filter_map(|piece| match piece {
                Piece::Command { word: "example" | "theorem" | "lemma", rest, .. } => {
                    Some(declaration(rest))
                }
                _ => None,
            });
            kinds.next_back().unwrap_or(Paste::Script)
        }
        Some(Piece::State { context, .. }) if context.iter().any(declares) => {
            let is_foreign = |line: &str| {
                line.starts_with(char::is_alphabetic)
                    && !is_of_state(line)
                    && !line.contains("goal")
                    && line.trim() != "Tactic state"
            };
            let is_script = text.lines().any(is_foreign) || text.contains(';');
            if is_script { Paste::Script } else { Paste::Lean }
        }
        _ => Paste::Script,
    }
}

/// From what follows its keyword, which a script may use as a name: `example : a = b` is a hypothesis.
fn declaration(rest: &str) -> Paste {
    let Some(parts) = parts(Rule::signature, rest) else { return Paste::Script };
    let has = |rule: Rule| find(&parts, rule).is_some();
    let has_binder = find(&parts, Rule::binder).is_some_and(|binder| binder.as_str().contains(':'));
    match has(Rule::type_text) {
        true if has(Rule::rest) => Paste::Lean,
        is_typed if has_binder || is_typed && has(Rule::name) => Paste::Unfinished,
        _ => Paste::Script,
    }
}
