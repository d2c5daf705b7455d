//! Cuts Lean text into commands and goal states.

use super::parse::{MAX_NESTING, Rule, find, is_among, nesting_change, parts};

/// These start a command wherever they start a line.
const ALWAYS_COMMANDS: &str = "example theorem lemma variable section namespace end def abbrev axiom instance \
                               structure class inductive opaque import universe include omit mutual \
                               variables variable? irreducible_def";
/// These give a meaning to the strings in them.
pub const NOTATIONS: &str =
    "notation notation3 infix infixl infixr prefix postfix macro syntax elab";
/// These, like `NOTATIONS`, may be tactics or names, so they start no command within another's body.
const OTHER_COMMANDS: &str =
    "open set_option attribute alias export module macro_rules elab_rules deriving";
/// These have no body, so any word at their margin or after `in` starts the next command, known or not.
const BODILESS: &str = "variable variables include omit open set_option attribute unseal seal #guard_msgs \
                        section namespace end import universe";

pub enum Piece<'a> {
    /// The keyword, and what follows it.
    Command { line: usize, word: &'a str, rest: &'a str },
    /// The lines of the context, and the goal. `line` is that of the first.
    State { line: usize, context: Vec<&'a str>, goal: &'a str },
}

/// Comments become spaces, so that lines and columns stay where they are. A string becomes `⋯«text»`, which
/// a notation may define and no atom may hold. With the line of a comment that is never closed.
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
                let hides =
                    |c: char| c.is_whitespace() || nesting_change(c) != 0 || "«»⊢:".contains(c);
                out.extend(["⋯«", &rest[1..length - 1].trim().replace(hides, "⋯"), "»"]);
                rest = &rest[length..];
                continue;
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
        let is_plain = !is_escaped;
        is_escaped = is_plain && c == '\\';
        is_plain && c == '"' || c == '\n'
    };
    text.find(ends).filter(|&at| text[at..].starts_with('"')).map(|at| at + 1)
}

pub fn indent(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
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

#[derive(Clone, Copy)]
enum Start<'a> {
    /// With its keyword, which is empty for attributes and modifiers that stand alone.
    Command(&'a str),
    Entry,
    Other,
}

/// Finds where each piece starts, a line at a time.
struct Cutter<'a> {
    text: &'a str,
    /// Each with its line, its place, and the length of its keyword.
    starts: Vec<(usize, Start<'a>, usize, usize)>,
    /// The indentation of the latest, and how many brackets it has open.
    margin: usize,
    brackets: isize,
    /// The place of the last `⊢`.
    last_goal: usize,
}

impl<'a> Cutter<'a> {
    fn take(&mut self, number: usize, at: usize, line: &'a str) {
        if let Some((start, length)) = self.start_of(at, line) {
            self.starts.push((number, start, at, length));
            (self.margin, self.brackets) = (indent(line), 0);
        }
        for (place, character) in line.char_indices() {
            self.brackets += nesting_change(character);
            if let Some(next) = line[place..].strip_prefix(" in ").map(str::trim_start)
                && !next.is_empty()
                && self.may_end()
            {
                let (word, length) = first_word(next).unwrap_or_default();
                let place = at + line.len() - next.len();
                self.starts.push((number, Start::Command(word), place, length));
            }
        }
    }

    /// Whether the latest piece is a command with no body, and none of its brackets is open.
    fn may_end(&self) -> bool {
        let is_bodiless = |word: &str| word.is_empty() || is_among(BODILESS, word);
        self.brackets <= 0
            && matches!(self.starts.last(), Some((_, Start::Command(word), ..)) if is_bodiless(word))
    }

    /// `None` if the line goes on with the latest piece.
    fn start_of(&self, at: usize, line: &'a str) -> Option<(Start<'a>, usize)> {
        let (latest, from) = self.starts.last().map_or((Start::Other, 0), |last| (last.1, last.2));
        let (so_far, is_deeper) = (self.text[from..at].trim(), indent(line) > self.margin);
        let may_be_entry = match latest {
            Start::Entry if is_deeper => return None,
            Start::Command(_) => indent(line) == 0,
            _ => true,
        };
        let (word, length) = first_word(line).unwrap_or_default();
        let is_in_body = is_deeper && matches!(latest, Start::Command(_)) && !self.may_end();
        let is_listed = is_among(OTHER_COMMANDS, word)
            || is_among(NOTATIONS, word)
            || word.starts_with('#')
            || word.is_empty() && line.trim_start().starts_with("@[");
        let is_awaited = self.may_end()
            && (so_far.split_whitespace().next_back() == Some("in")
                || !word.is_empty()
                    && word != "in"
                    && (!is_deeper || matches!(latest, Start::Command(""))));
        Some(match latest {
            _ if is_among(ALWAYS_COMMANDS, word) || is_listed && !is_in_body => {
                (Start::Command(word), length)
            }
            _ if may_be_entry && at <= self.last_goal && is_of_state(line) => (Start::Entry, 0),
            Start::Entry if so_far.starts_with('⊢') && ends_goal(so_far, line) => {
                (Start::Other, 0)
            }
            _ if is_awaited => (Start::Command(word), length),
            _ => return None,
        })
    }
}

/// Whether an unindented line is other text, and not the rest of a goal whose paste lost its indentation.
fn ends_goal(goal: &str, line: &str) -> bool {
    !goal.ends_with(['+', '-', '*', '/', '^', '•', '=', '∧', '→', ',', '('])
        && line.trim_start().starts_with(|c: char| c.is_alphanumeric() || "`·▼▶✖✔⚠".contains(c))
}

/// `text` has no comments.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let last_goal = text.rfind('⊢').unwrap_or(0);
    let (mut cutter, mut at) =
        (Cutter { text, starts: Vec::new(), margin: 0, brackets: 0, last_goal }, 0);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        if !line.trim().is_empty() {
            cutter.take(number, at, line);
        }
        at += line.len();
    }
    let starts = cutter.starts;
    let (mut pieces, mut context, mut first) = (Vec::new(), Vec::new(), None);
    for (index, (line, start, at, skipped)) in starts.iter().enumerate() {
        let rest = &text[at + skipped..starts.get(index + 1).map_or(text.len(), |next| next.2)];
        match (start, rest.trim_start().strip_prefix('⊢')) {
            (Start::Command(word), _) => {
                (context, first) = Default::default();
                pieces.push(Piece::Command { line: *line, word, rest });
            }
            (Start::Entry, Some(goal)) => {
                let (line, context) = (first.take().unwrap_or(*line), std::mem::take(&mut context));
                pieces.push(Piece::State { line, context, goal });
            }
            (Start::Entry, None) => {
                first.get_or_insert(*line);
                context.push(rest.trim());
            }
            (Start::Other, _) => {}
        }
    }
    pieces
}
