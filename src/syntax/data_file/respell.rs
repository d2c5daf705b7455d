//! Rewrites other systems' notation as polycalc's, byte for byte, so that the fast path reads it
//! and errors still point into the file.

use std::borrow::Cow;
use std::collections::HashSet;

use super::code::code_lines;
use crate::syntax::brackets::{code_offsets, with_depths};
use crate::syntax::{Problem, Span};

pub struct Respelling<'a> {
    text: &'a str,
    bytes: Cow<'a, [u8]>,
}

impl<'a> Respelling<'a> {
    pub fn new(text: &'a str) -> Self {
        Respelling { text, bytes: text.as_bytes().into() }
    }

    /// `None` if nothing was changed.
    pub fn finish(self) -> Option<String> {
        let Cow::Owned(bytes) = self.bytes else { return None };
        Some(String::from_utf8(bytes).expect("whole characters are changed, and to ASCII"))
    }

    fn write(&mut self, at: usize, replacement: &str) {
        self.bytes.to_mut()[at..][..replacement.len()].copy_from_slice(replacement.as_bytes());
    }

    fn offsets(&self, item: Span, wanted: &'static [u8]) -> impl Iterator<Item = usize> + use<'a> {
        let bytes = item.of(self.text).as_bytes();
        let searched =
            if wanted.iter().any(|byte| bytes.contains(byte)) { item } else { Span::default() };
        code_offsets(searched.of(self.text), |byte| wanted.contains(&byte))
            .map(move |at| item.start + at)
    }

    /// Comments that start a line: `//` and `\\` to its end, `/* */` and `(* *)`. Also Maple's `:`
    /// at the end of a line, as `;`.
    pub fn comments(&mut self) {
        let mut resume = 0;
        for line in code_lines(self.text, Span::new(0, self.text.len())) {
            let rest = &self.text[line.start..];
            let closer =
                [("/*", "*/"), ("(*", "*)")].into_iter().find(|pair| rest.starts_with(pair.0));
            match closer.and_then(|(_, closer)| rest[2..].find(closer)) {
                _ if line.start < resume => {}
                Some(length) => {
                    resume = line.start + length + 4;
                    let comment = self.bytes.to_mut()[line.start..resume].iter_mut();
                    comment.filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
                }
                None if rest.starts_with("\\\\") => self.write(line.start, "#"),
                None if line.of(self.text).ends_with(':') && line.of(self.text).contains(":=") => {
                    self.write(line.end - 1, ";")
                }
                None => {}
            }
        }
        for (at, _) in double_slashes(self.text) {
            let before = self.text[..at].trim_end_matches([' ', '\t']);
            if before.is_empty() || before.ends_with(['\n', ';']) {
                self.write(at, "#");
            }
        }
    }

    /// Julia's `1//2`.
    pub fn fractions(&mut self, item: Span) {
        for (at, _) in double_slashes(item.of(self.text)) {
            let (before, after) = self.text.split_at(item.start + at);
            let is_digit = |c: char| c.is_ascii_digit();
            if before.ends_with(is_digit) && after[2..].starts_with(is_digit) {
                self.write(before.len(), " ");
            }
        }
    }

    /// PHCpack's `2.` and `2.E+01`.
    pub fn bare_points(&mut self, item: Span) {
        for at in self.offsets(item, b".") {
            let before = self.text[..at].trim_end_matches(|c: char| c.is_ascii_digit());
            let is_bare = !self.text[at + 1..].starts_with(|c: char| c.is_ascii_digit());
            if is_bare
                && before.len() < at
                && !before.ends_with(|c: char| c.is_alphabetic() || c == '.')
            {
                self.write(before.len(), &format!(" {}", &self.text[before.len()..at]));
            }
        }
    }

    /// An item that is `{a, {b, c}}` or `ideal(a, b)`.
    pub fn list_brackets(&mut self, item: Span) {
        let Some(Span { start, .. }) = code_lines(self.text, item).next() else { return };
        let item = Span::new(start, item.end);
        let rest = ["ideal", "Ideal"].iter().find_map(|word| item.of(self.text).strip_prefix(word));
        if let Some(inside) = rest.map(str::trim_start).filter(|rest| rest.starts_with('(')) {
            let open = item.end - inside.len();
            let mut closers = with_depths(self.text, item, |byte| byte == b')');
            let Some((close, _)) = closers.find(|&(_, depth)| depth == 0) else { return };
            let holds_list = inside[1..].trim_start().starts_with('[');
            self.write(start, "     ");
            self.write(open, if holds_list { "(" } else { "[" });
            self.write(close, if holds_list { ")" } else { "]" });
        } else if item.of(self.text).starts_with('{') && self.is_one_bracket(item) {
            let mut open = Vec::new();
            for at in self.offsets(item, b"{}") {
                if self.bytes[at] == b'{' {
                    let before = self.bytes[start..at].trim_ascii_end();
                    if matches!(before, [] | [.., b'[' | b',']) {
                        self.write(at, "[");
                    }
                    open.push(at);
                } else if let Some(opener) = open.pop().filter(|&at| self.bytes[at] == b'[') {
                    // LaTeX's `{x}^{2}` is no list.
                    match self.text[at + 1..].starts_with('^') {
                        true => self.write(opener, "{"),
                        false => self.write(at, "]"),
                    }
                }
            }
        }
    }

    /// Whether nothing but space and comments follows the brace that closes the first.
    fn is_one_bracket(&self, item: Span) -> bool {
        let close =
            with_depths(self.text, item, |byte| byte == b'}').find(|&(_, depth)| depth == 0);
        close.is_some_and(|(at, _)| {
            code_lines(self.text, Span::new(at + 1, item.end)).next().is_none()
        })
    }

    /// `x(1)`, `x[1, 2]` and `x(1)(2)`, as `x_1` and `x_1_2`.
    pub fn indices(
        &mut self,
        item: Span,
        may_be_indexed: &dyn Fn(&str) -> bool,
    ) -> Result<(), Problem> {
        for at in self.offsets(item, b"([") {
            let before = &self.text[item.start..at];
            let word = &before[before.trim_end_matches(is_name_part).len()..];
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
            let (subscripts, length) = subscripts(&self.text[at..item.end]);
            if length == 0 || !may_be_indexed(name) {
                continue;
            }
            if name == "gen" && self.bytes[at] == b'(' {
                let span = Span::new(at - name.len(), at + length);
                return Err(unit_vector(self.text, span, &format!("{name}{subscripts}")));
            }
            self.write(at, &format!("{subscripts:length$}"));
        }
        Ok(())
    }

    /// `_x` as `x`, for each of `names`.
    pub fn leading_underscores(&mut self, item: Span, names: &HashSet<String>) {
        for at in self.offsets(item, b"_") {
            let mut words = self.text[at..item.end].split(|c| !is_name_part(c));
            if !self.text[..at].ends_with(is_name_part)
                && let Some(name) = words.next().filter(|name| names.contains(*name))
            {
                self.write(at, &" ".repeat(name.len() - name.trim_start_matches('_').len()));
            }
        }
    }
}

/// The refusal of `gen(1)` at `span`.
fn unit_vector(text: &str, span: Span, variable: &str) -> Problem {
    let written = span.of(text);
    span.problem(format!("`{written}` could be Singular's unit vector, or the variable `{variable}`"))
        .mend(format!(
            "in Singular, show `matrix(M)` for a module or a vector M; for a variable, write `{variable}`"
        ))
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `contains` is much the faster search, and most files have none.
fn double_slashes(text: &str) -> impl Iterator<Item = (usize, &str)> {
    if text.contains("//") { text } else { "" }.match_indices("//")
}

/// `_1_2` for text that starts with `(1, 2)` or `(1)(2)`, and how many bytes that takes there.
pub fn subscripts(text: &str) -> (String, usize) {
    const MOST_BYTES: usize = 256;
    let (open, close) = if text.starts_with('(') { ('(', ')') } else { ('[', ']') };
    let (mut spelt, mut rest) = (String::new(), text);
    while let Some(inside) = rest.strip_prefix(open) {
        let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
        let numbers = inside[..inside.len() - after.len()].split(',').map(str::trim);
        let are_numbers = numbers.clone().all(|number| !number.is_empty() && !number.contains(' '));
        match after.strip_prefix(close) {
            Some(next) if are_numbers && text.len() - next.len() <= MOST_BYTES => rest = next,
            _ => break,
        }
        spelt.extend(numbers.flat_map(|number| ["_", number]));
    }
    (spelt, text.len() - rest.len())
}
