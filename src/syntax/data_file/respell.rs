//! Rewrites other systems' notation as polycalc's, byte for byte, so that the fast path reads it
//! and errors still point into the file.

use std::borrow::Cow;

use super::code::code_lines;
use crate::syntax::Span;
use crate::syntax::brackets::{code_offsets, with_depths};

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
            let mut are_lists = Vec::new();
            for at in self.offsets(item, b"{}") {
                if self.bytes[at] == b'{' {
                    let before = self.bytes[start..at].trim_ascii_end();
                    are_lists.push(matches!(before, [] | [.., b'[' | b',']));
                }
                match self.bytes[at] {
                    b'{' if are_lists.last() == Some(&true) => self.write(at, "["),
                    b'}' if are_lists.pop() == Some(true) => self.write(at, "]"),
                    _ => {}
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
    pub fn indices(&mut self, item: Span, may_be_indexed: &dyn Fn(&str) -> bool) {
        for at in self.offsets(item, b"([") {
            let before = &self.text[item.start..at];
            let word =
                &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
            let (subscripts, length) = subscripts(&self.text[at..item.end]);
            if length > 0 && name.starts_with(char::is_alphabetic) && may_be_indexed(name) {
                self.write(at, &format!("{subscripts:length$}"));
            }
        }
    }
}

/// `contains` is much the faster search, and most files have none.
fn double_slashes(text: &str) -> impl Iterator<Item = (usize, &str)> {
    if text.contains("//") { text } else { "" }.match_indices("//")
}

/// `_1_2` for text that starts with `(1, 2)` or `(1)(2)`, and how many bytes that takes there.
fn subscripts(text: &str) -> (String, usize) {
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
