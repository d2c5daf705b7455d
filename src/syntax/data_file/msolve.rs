//! What msolve's files say of their ring, in a header or in comments.

use std::collections::HashSet;

use super::code::code_lines;
use super::respell::subscripts;
use super::{DataFile, lines};
use crate::ring::Int;
use crate::syntax::{Problem, Span, Word, brackets, is_name};

#[derive(Default)]
pub struct StatedRing {
    pub characteristic: Option<(Int, Span)>,
    /// Greatest first, in polycalc's spelling.
    pub variables: Vec<Word>,
    /// Whether the file is a basis for grevlex.
    pub is_grevlex: bool,
    /// The names, as written, that have an index or start with `_`.
    pub(super) respelt_stems: HashSet<String>,
}

impl StatedRing {
    /// From the comments at the top of a basis that msolve printed.
    pub(super) fn in_comments(text: &str) -> Result<StatedRing, Problem> {
        let code = code_lines(text, Span::new(0, text.len())).next();
        let comments = &text[..code.map_or(0, |line| line.start)];
        // Each has a newer title and an older one.
        let field = |titles: [&str; 2]| {
            let start =
                titles.iter().find_map(|title| Some(comments.find(title)? + title.len()))?;
            Some(Span::new(start, start + comments[start..].lines().next()?.len()).trimmed(text))
        };
        let listed = field(["#variable order:", "#for variable order"])
            .and_then(|list| StatedRing::listing(text, list));
        let ring = StatedRing {
            characteristic: field(["#field characteristic:", "for input in characteristic"])
                .and_then(|n| characteristic(text, n)),
            is_grevlex: field(["#monomial order:", "#w.r.t."]).is_some_and(|order| {
                ["graded reverse lex", "grevlex"]
                    .iter()
                    .any(|name| order.of(text).starts_with(name))
            }),
            ..listed.unwrap_or_default()
        };
        ring.check_spellings(text).map(|()| ring)
    }

    /// `None` unless `list` is names between commas, such as `x`, `x[1]` or `_xx[1]`.
    fn listing(text: &str, list: Span) -> Option<StatedRing> {
        let mut ring = StatedRing::default();
        for span in brackets::split(text, list, b',').into_iter().map(|name| name.trimmed(text)) {
            let written = span.of(text);
            let (stem, index) = written.split_at(written.find(['[', '(']).unwrap_or(written.len()));
            let (name, (subscripts, length)) = (stem.trim_start_matches('_'), subscripts(index));
            (is_name(name) && length == index.len()).then_some(())?;
            ring.respelt_stems.extend((name != written).then(|| stem.into()));
            ring.variables.push(Word::new(format!("{name}{subscripts}"), span));
        }
        Some(ring)
    }

    /// Refuses two variables that would get one name.
    fn check_spellings(&self, text: &str) -> Result<(), Problem> {
        let mut sorted: Vec<_> = self.variables.iter().collect();
        sorted.sort_by_key(|word| &word.text);
        for (first, second) in sorted.iter().zip(sorted.iter().skip(1)) {
            let [a, b] = [first, second].map(|word| word.span.of(text));
            if first.text == second.text && a != b {
                let message = format!("`{a}` and `{b}` would both be read as `{}`", first.text);
                return Err(second.span.problem(message).mend("rename one of them"));
            }
        }
        Ok(())
    }
}

fn characteristic(text: &str, span: Span) -> Option<(Int, Span)> {
    lines::is_whole_number(span.of(text))
        .then(|| (Int::from_digits(span.of(text).as_bytes()), span))
}

impl DataFile {
    /// Takes a line of variables and a line with the characteristic, and returns what follows.
    pub(super) fn take_msolve_header(
        &mut self,
        text: &str,
        is_named_so: bool,
    ) -> Result<Span, Problem> {
        let whole = Span::new(0, text.len());
        let mut lines = code_lines(text, whole);
        let (Some(first), Some(second)) = (lines.next(), lines.next()) else { return Ok(whole) };
        if !lines::is_whole_number(second.of(text)) || lines.next().is_none() {
            return Ok(whole);
        }
        let has_last_comma = first.of(text).ends_with(',');
        let list = Span::new(first.start, first.end - usize::from(has_last_comma));
        let Some(ring) = StatedRing::listing(text, list) else { return Ok(whole) };
        // "x\n0\nx^2" is also one item a line, and "x,\n0\n-x" is `x, 0 - x`.
        let is_also_a_list = match has_last_comma {
            true => !lines::starts_item(text, Span::new(second.end, text.len())),
            false => brackets::split(text, whole, b',').len() == 1,
        };
        if is_also_a_list && !is_named_so {
            self.notes.push("it was read as a list; if it is for msolve, name it `*.ms`".into());
            return Ok(whole);
        }
        ring.check_spellings(text)?;
        self.ring = StatedRing { characteristic: characteristic(text, second), ..ring };
        (self.has_msolve_header, self.is_list) = (true, true);
        Ok(Span::new(second.end, text.len()))
    }
}
