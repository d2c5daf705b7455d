//! Parsing, as the names now stand: whether `f(x + 1)` is a call depends on what `f` is.

use super::{Names, suggest};
use crate::syntax::{Expr, Parser, Problem, Span, Statement, is_name};

/// Lends `parse` a parser for the script. If `fast`, runs of plain terms bypass the grammar.
pub fn parse<T>(names: &Names, fast: bool, parse: impl FnOnce(Parser) -> T) -> T {
    let callable = &|name: &str| names.vocabulary.callable(name, names.state);
    let is_hidden = &|name: &str| names.state.hides(name);
    let (text, dialect) = (&names.script.source.text, names.script.origin.dialect);
    parse(Parser {
        text,
        marked: text,
        callable,
        is_hidden,
        dialect,
        fast,
        budget: &names.cx.budget,
    })
}

/// An expression as the grammar alone reads it, with no run of plain terms in it.
pub fn parse_fully(names: &Names, span: Span) -> Result<Expr, Problem> {
    parse(names, false, |parser| parser.item(span, 0))
}

/// The whole script as one statement, or else the best account of why it is none.
pub fn parse_statement(names: &Names) -> Result<Statement, Problem> {
    let source = &names.script.source;
    parse(names, true, |parser| parser.statement(source.span)).map_err(|problem| {
        misspelt_command(names)
            .or_else(|| names.vocabulary.square_bracket_call(&source.text, source.span))
            .unwrap_or_else(|| with_usage(names, problem))
    })
}

/// Shows the form of a command that is incomplete, or is written as a call.
fn with_usage(names: &Names, problem: Problem) -> Problem {
    let text = names.script.text();
    let is_call = text.trim_start_matches(char::is_alphabetic).starts_with('(');
    match names.vocabulary.usage_of_command(text) {
        Some(usage) if problem.mend.is_none() || is_call && text.ends_with(')') => {
            problem.mend(usage)
        }
        _ => problem,
    }
}

/// A better account of a statement that does not parse, if its first word is nearly a command.
fn misspelt_command(names: &Names) -> Option<Problem> {
    let (word, rest) = names.script.text().split_once(' ')?;
    let is_known = names.state.bindings.has(word)
        || names.state.settings.is_declared(word)
        || names.function(word).is_some();
    let operand_follows =
        rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || "(\"-".contains(c));
    let command = names
        .vocabulary
        .nearest_command(word)
        .filter(|_| operand_follows && !is_known && is_name(word))?;
    let start = names.script.source.span.start;
    Some(suggest::not_a_command(word, command, Span::new(start, start + word.len())))
}
