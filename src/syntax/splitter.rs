//! Cuts lines into statements, by the line rules at the top of the grammar.

use std::collections::VecDeque;

use super::brackets::{first, is_bracket, skip_string_or_comment};
use super::grammar::Rule;
use super::line_rules::{self, Continuation};
use super::{Dialect, Problem, Span, two_dimensional};

/// Characters of a line kept on either side of a statement, to show in errors.
const CONTEXT: usize = 80;

/// A statement with a little of the text around it, and where that stood.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub text: String,
    pub span: Span,
    /// Of the start of `text`, from 1.
    pub line: usize,
    pub column: usize,
    /// A fault in how the statement ends.
    pub problem: Option<Problem>,
    /// Whether it is indented under a binding or a claim, as if to continue that.
    pub hangs: bool,
    /// Whether the statement before it is a `⊢`.
    pub follows_goal: bool,
}

impl Source {
    /// All of `text` as one piece.
    pub fn whole(text: String) -> Source {
        Source { span: Span::new(0, text.len()), text, line: 1, column: 1, ..Source::default() }
    }

    /// The line and column of an offset in `text`.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        match before.rsplit_once('\n') {
            Some((_, last)) => (self.line + before.matches('\n').count(), 1 + last.chars().count()),
            None => (self.line, self.column + before.chars().count()),
        }
    }

    fn head(&self) -> Option<Rule> {
        line_rules::head(self.span.of(&self.text))
    }

    /// Whether it starts with `⊢`, as a goal pasted from Lean does.
    pub fn is_goal(&self) -> bool {
        let start = self
            .span
            .of(&self.text)
            .trim_start_matches(|c: char| c.is_ascii_lowercase() || c == ' ');
        start.starts_with('⊢')
    }

    pub fn binds(&self) -> bool {
        self.head() == Some(Rule::binding_head)
    }
}

struct Partial {
    source: Source,
    indent: usize,
    depth: usize,
    /// How many of those brackets are braces, inside which `;` ends nothing.
    braces: usize,
    /// Whether its last token needs more to follow.
    open_ended: bool,
}

#[derive(Default)]
pub struct Splitter {
    ready: VecDeque<Source>,
    partial: Option<Partial>,
    lines: usize,
    after_goal: bool,
}

impl Splitter {
    pub fn of(text: &str) -> Splitter {
        let mut splitter = Splitter::default();
        text.split('\n').for_each(|line| splitter.push_line(line));
        splitter
    }

    /// For text that starts on the line after this one.
    pub fn after_line(lines: usize) -> Splitter {
        Splitter { lines, ..Splitter::default() }
    }

    /// All the statements in `text`.
    pub fn statements(text: &str) -> Vec<Source> {
        let mut splitter = Splitter::of(text);
        splitter.finish();
        splitter.ready.into()
    }

    pub fn next_statement(&mut self) -> Option<Source> {
        self.ready.pop_front()
    }

    /// Whether the last statement cannot end here.
    pub fn needs_more(&self) -> bool {
        self.partial.as_ref().is_some_and(|partial| partial.depth > 0 || partial.open_ended)
    }

    pub fn is_within_statement(&self) -> bool {
        self.partial.is_some()
    }

    pub fn lines_read(&self) -> usize {
        self.lines
    }

    /// Ends the statement under way, if there is one.
    pub fn finish(&mut self) {
        if let Some(Partial { mut source, .. }) = self.partial.take() {
            source.follows_goal = std::mem::replace(&mut self.after_goal, source.is_goal());
            self.ready.push_back(source);
        }
    }

    pub fn push_line(&mut self, line: &str) {
        self.lines += 1;
        let code = line.trim_start();
        let indent = line_rules::indent_of(line);
        let mut hangs = self.partial.as_ref().is_some_and(|above| {
            indent > above.indent
                && !self.needs_more()
                && above.source.head().is_some_and(|head| head != Rule::program_word)
        });
        self.end_before(line, code, indent);
        let (mut start, mut column, mut counted) = (0, 1, 0);
        loop {
            let rest = line[start..].trim_start();
            if let Some(partial) = &mut self.partial {
                partial.source.text.push('\n');
            } else if rest.is_empty() || rest.starts_with('#') {
                return;
            } else {
                start = line.len() - rest.len();
                let context =
                    line[..start].char_indices().nth_back(CONTEXT).map_or(0, |(at, _)| at);
                column += line[counted..context].chars().count();
                counted = context;
                let span = Span::new(start - context, start - context);
                let source = Source {
                    text: line[context..start].into(),
                    span,
                    line: self.lines,
                    column,
                    problem: None,
                    follows_goal: false,
                    hangs: std::mem::take(&mut hangs) && start == line.len() - code.len(),
                };
                self.partial =
                    Some(Partial { source, indent, depth: 0, braces: 0, open_ended: false });
            }
            match self.take_code(&line[start..]) {
                Some(length) => start += length,
                None => return,
            }
        }
    }

    /// Ends the statement under way unless `line` carries it on.
    fn end_before(&mut self, line: &str, code: &str, indent: usize) {
        let (needs_more, in_block) =
            (self.needs_more(), self.partial.as_ref().is_some_and(|p| p.braces > 0));
        let Some(Partial { source, indent: first_indent, .. }) = &mut self.partial else { return };
        let here = |source: &mut Source| {
            let shown = &line[..line.floor_char_boundary(line.len() - code.len() + CONTEXT)];
            source.text.extend(["\n", shown]);
            let start = source.text.len() - shown.trim_start().len();
            Span::new(start, source.text.ceil_char_boundary(start + 1))
        };
        if !in_block && sits_above(source, line) {
            here(source);
            source.problem = Some(two_dimensional::problem(source.span));
        } else if needs_more || code.starts_with('#') {
            return;
        } else {
            match line_rules::continuation(
                source.span.of(&source.text),
                code,
                indent > *first_indent,
            ) {
                Continuation::Joins => return,
                Continuation::Doubtful => source.problem = Some(line_rules::doubtful(here(source))),
                Continuation::Ends => {}
            }
        }
        self.finish();
    }

    /// Adds `rest` of a line to the statement under way. If that ends within the line, returns
    /// how much of `rest` it used.
    fn take_code(&mut self, rest: &str) -> Option<usize> {
        let partial = self.partial.as_mut()?;
        let (bytes, mut at) = (rest.as_bytes(), 0);
        let is_special =
            |byte: u8| (byte == b'"') | (byte == b'#') | (byte == b';') | is_bracket(byte);
        let max_nesting = Dialect::Saved.max_nesting();
        while partial.depth <= max_nesting {
            at += first(&bytes[at..], is_special).unwrap_or(bytes.len() - at);
            match bytes.get(at) {
                // LaTeX's `\;` is a space, and Lean's `;` joins two tactics.
                Some(b';') if rest[..at].ends_with('\\') || rest[..at].ends_with("(ring_nf") => {}
                Some(b';') if partial.braces > 0 => {}
                None | Some(b'#' | b';') => break,
                Some(b'"') => at = skip_string_or_comment(bytes, at) - 1,
                Some(b'(' | b'[' | b'{') => partial.depth += 1,
                Some(_) => partial.depth = partial.depth.saturating_sub(1),
            }
            partial.braces = match bytes[at] {
                b'{' => partial.braces + 1,
                b'}' => partial.braces.saturating_sub(1),
                _ => partial.braces,
            }
            .min(partial.depth);
            at += 1;
        }
        let (source, code) = (&mut partial.source, rest[..at].trim_end());
        let ends = bytes.get(at) == Some(&b';') || partial.depth > max_nesting;
        if !code.is_empty() {
            source.span.end = source.text.len() + code.len();
        }
        source.text.push_str(&rest[..rest.floor_char_boundary(at + CONTEXT)]);
        if !ends && !code.is_empty() && partial.depth == 0 {
            partial.open_ended = line_rules::is_open_ended(source.span.of(&source.text));
        }
        if !ends {
            return None;
        }
        if source.span.start == source.span.end {
            self.partial = None;
        }
        self.finish();
        (bytes.get(at) == Some(&b';')).then_some(at + 1)
    }
}

/// Whether the statement's last line, alone or after `name = `, holds the exponents or
/// numerators of `line`.
fn sits_above(source: &Source, line: &str) -> bool {
    let upper = source.text[..source.span.end].rsplit('\n').next().unwrap_or_default();
    let pasted = upper.split_once("= ").map_or(upper, |(_, pasted)| pasted);
    // A number and then a short statement can line up by chance; a gap under the number cannot.
    (line.trim().contains("  ") || line.starts_with("        "))
        && two_dimensional::exponents_above(pasted, line)
        || two_dimensional::numerators_above(pasted, line)
}
