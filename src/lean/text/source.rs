//! Cuts Lean text into commands and goal states.

use super::parse::{MAX_NESTING, Rule, find, is_among, nesting_change, parts};

/// These start a command wherever they start a line.
const ALWAYS_COMMANDS: &str = "example theorem lemma variable section namespace end def abbrev axiom instance \
                               structure class inductive opaque import universe include omit mutual \
                               variables irreducible_def";
/// These are also tactics, so they start a command only at the margin.
const COMMANDS_AT_MARGIN: &str = "open set_option attribute notation local scoped macro syntax elab alias \
                                  export module infix infixl infixr prefix postfix macro_rules deriving";

/// In these, a word at the margin or after `in` starts the next command, known or not.
const PREFIXES: &str =
    "variable variables include omit open set_option attribute unseal seal #guard_msgs";

/// What may be copied along with a goal state.
const HEADINGS: [&str; 7] =
    ["Tactic state", "Expected type", "Messages", "All Messages", "```", "▼", "▶"];

pub enum Piece<'a> {
    /// The keyword, and what follows it.
    Command { line: usize, word: &'a str, rest: &'a str },
    /// The lines of the context, and the goal. `line` is that of the first.
    State { line: usize, context: Vec<&'a str>, goal: &'a str },
}

/// Comments and strings become spaces, so that lines and columns stay where they are. With the line of
/// a comment that is never closed.
pub fn without_comments(text: &str) -> (String, Option<usize>) {
    let mut opened = 0;
    let (mut out, mut rest, mut depth) = (String::with_capacity(text.len()), text, 0);
    while let Some(next) = rest.chars().next() {
        let length = match (depth, next) {
            _ if rest.starts_with("/-") => {
                opened = if depth == 0 { out.len() } else { opened };
                depth += 1;
                2
            }
            (1.., _) if rest.starts_with("-/") => {
                depth -= 1;
                2
            }
            (1.., _) => next.len_utf8(),
            _ if rest.starts_with("--") => rest.find('\n').unwrap_or(rest.len()),
            (_, '"') if let Some(length) = string_length(rest) => {
                // The name that a notation defines is kept.
                let (name, before) = (&rest[1..length - 1], out.trim_end());
                if name.chars().all(char::is_alphabetic)
                    && ["notation", "notation:max"].iter().any(|word| before.ends_with(word))
                {
                    out.extend([" ", name, " "]);
                    rest = &rest[length..];
                    continue;
                }
                length
            }
            _ => {
                out.push(next);
                rest = &rest[next.len_utf8()..];
                continue;
            }
        };
        out.extend(rest[..length].chars().map(|c| if c == '\n' { c } else { ' ' }));
        rest = &rest[length..];
    }
    let open_line = (depth > 0).then(|| out[..opened].matches('\n').count() + 1);
    (out, open_line)
}

/// Of a string that ends on its line.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = true;
    let ends = |c: char| {
        c == '"' && !std::mem::take(&mut is_escaped) || {
            is_escaped = c == '\\' && !is_escaped;
            c == '\n'
        }
    };
    text.find(ends).filter(|&at| text[at..].starts_with('"')).map(|at| at + 1)
}

fn indent(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

/// The keyword of the command that a line starts, and the length of the line up to its end.
fn command_at(line: &str) -> Option<(&str, usize)> {
    let Some((word, length)) = first_word(line) else {
        return line.starts_with("@[").then_some(("", 0));
    };
    let is_command = is_among(ALWAYS_COMMANDS, word)
        || indent(line) == 0 && (is_among(COMMANDS_AT_MARGIN, word) || word.starts_with('#'));
    is_command.then_some((word, length))
}

/// The first word of a line, known or not, and the length of the line up to its end.
fn first_word(line: &str) -> Option<(&str, usize)> {
    let start = line.trim_start();
    let parts = parts(Rule::command, &start[..start.floor_char_boundary(MAX_NESTING)])?;
    let word = find(&parts, Rule::command_word)?;
    Some((word.as_str(), line.len() - start.len() + word.as_span().end()))
}

/// Whether a line can start an entry of a goal state.
pub fn is_of_state(line: &str) -> bool {
    let names =
        line.split_once(':').filter(|(_, after)| !after.starts_with('=')).map(|(names, _)| names);
    let is_local = names.is_some_and(|names| parts(Rule::local, &format!("{names}: _")).is_some());
    is_local || line.trim_start().starts_with('⊢') || line.trim_start().starts_with("case ")
}

/// Whether a line that starts no entry goes on with the one before, as when a paste loses its indentation.
fn continues_entry(line: &str, follows_blank: bool) -> bool {
    let start = line.trim_start();
    let is_heading = HEADINGS.iter().any(|heading| start.starts_with(heading))
        || start.split_whitespace().any(|word| is_among("goal goals", word.trim_end_matches(':')));
    !(is_heading || follows_blank && start.starts_with(char::is_alphabetic))
}

/// `text` has no comments.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    enum Start<'a> {
        Command(&'a str),
        /// With its indentation.
        Entry(usize),
        Other,
    }
    let (mut starts, mut offset) = (Vec::<(usize, Start, usize, usize)>::new(), 0);
    let (last_goal, mut is_blank) = (text.rfind('⊢').unwrap_or(0), false);
    let is_in_prefix = |starts: &[(usize, Start, usize, usize)]| matches!(starts.last(), Some((_, Start::Command(word), ..)) if is_among(PREFIXES, word));
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let (at, depth) = (offset, indent(line));
        offset += line.len();
        let follows_blank = std::mem::replace(&mut is_blank, line.trim().is_empty());
        let may_be_entry = match starts.last() {
            _ if is_blank => continue,
            Some((_, Start::Entry(before), ..)) if depth > *before => continue,
            Some((_, Start::Command(_), ..)) => depth == 0,
            _ => true,
        };
        if let Some((word, length)) = command_at(line) {
            starts.push((number, Start::Command(word), at, length));
        } else if may_be_entry && at <= last_goal && is_of_state(line) {
            starts.push((number, Start::Entry(depth), at, 0));
        } else if matches!(starts.last(), Some((_, Start::Entry(_), ..))) {
            starts.extend((!continues_entry(line, follows_blank)).then_some((
                number,
                Start::Other,
                at,
                0,
            )));
        } else if depth == 0
            && is_in_prefix(&starts)
            && let Some((word, length)) = first_word(line)
            && word != "in"
        {
            starts.push((number, Start::Command(word), at, length));
        }
        let mut brackets = 0;
        for (place, character) in line.char_indices() {
            brackets += nesting_change(character);
            if let Some(next) = line[place..].strip_prefix(" in ").map(str::trim_start)
                && brackets <= 0
                && is_in_prefix(&starts)
                && let Some((word, length)) = first_word(next)
            {
                starts.push((number, Start::Command(word), offset - next.len(), length));
            }
        }
    }
    let (mut pieces, mut context, mut first) = (Vec::new(), Vec::new(), None);
    for (index, (line, start, at, skipped)) in starts.iter().enumerate() {
        let rest = &text[at + skipped..starts.get(index + 1).map_or(text.len(), |next| next.2)];
        match (start, rest.trim_start().strip_prefix('⊢')) {
            (Start::Command(word), _) => {
                (context, first) = Default::default();
                pieces.push(Piece::Command { line: *line, word, rest });
            }
            (Start::Entry(_), Some(goal)) => {
                let (line, context) = (first.take().unwrap_or(*line), std::mem::take(&mut context));
                pieces.push(Piece::State { line, context, goal });
            }
            (Start::Entry(_), None) => {
                first.get_or_insert(*line);
                context.push(rest.trim());
            }
            (Start::Other, _) => {}
        }
    }
    pieces
}
