//! The fast path for long sums: reads runs of terms like `- 3/2*x^2*y` straight from the bytes,
//! and leaves pest one placeholder for each run.
//!
//! It takes only terms with a binary `+` or `-` on both sides, which mean the same wherever they
//! stand, and leaves anything unusual to the grammar.

use rustc_hash::FxHashMap;

use super::brackets::skip_string_or_comment;
use super::{Span, is_name};
use crate::ring::Int;

pub const PLACEHOLDER: &str = "+\u{E000}";
/// Shorter runs gain nothing.
const MIN_TERMS: usize = 6;
/// Longer ones are cut, which bounds the cost of handing one back to the general path.
const MAX_TERMS: usize = 1 << 13;

#[derive(Debug, Default)]
pub struct PlainTerms {
    pub names: Vec<String>,
    /// Signed.
    pub numerators: Vec<Int>,
    /// `(term, denominator)` for the terms that have one.
    pub denominators: Vec<(usize, Int)>,
    /// `(index into names, exponent)`, for one term after another.
    powers: Vec<(u32, u32)>,
    ends: Vec<usize>,
}

impl PlainTerms {
    pub fn monomials(&self) -> impl Iterator<Item = &[(u32, u32)]> {
        std::iter::once(&0)
            .chain(&self.ends)
            .zip(&self.ends)
            .map(|(&start, &end)| &self.powers[start..end])
    }
}

/// The runs in `text`, each from its first sign to the end of its last term.
pub fn find_runs(text: &str) -> Vec<(Span, PlainTerms)> {
    let (bytes, mut runs) = (text.as_bytes(), Vec::new());
    let (mut at, mut after_operand) = (0, false);
    while let Some(&byte) = bytes.get(at) {
        let mut next = at + 1;
        if matches!(byte, b'"' | b'#') {
            next = skip_string_or_comment(bytes, at);
        } else if matches!(byte, b'+' | b'-')
            && after_operand
            && !matches!(
                bytes[..at],
                [.., b'0'..=b'9', b'e' | b'E' | b'd' | b'D' | b'b' | b'Q']
                    | [.., b'0'..=b'9', b' ', b'E']
            )
        {
            let (end, run) =
                Scanner { bytes, at, run: PlainTerms::default(), numbers: FxHashMap::default() }
                    .run();
            next = next.max(end);
            if run.ends.len() >= MIN_TERMS {
                runs.push((Span::new(at, end), run));
            }
        }
        if !byte.is_ascii_whitespace() {
            let last = text.get(..next).and_then(|before| before.chars().next_back());
            after_operand = byte != b'#' && last.is_some_and(|c| c.is_alphanumeric() || c == ')');
        }
        at = next;
    }
    runs
}

#[inline]
fn may_start_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
    run: PlainTerms,
    numbers: FxHashMap<&'a [u8], u32>,
}

impl<'a> Scanner<'a> {
    /// Reads terms for as long as each is followed by another sign.
    fn run(mut self) -> (usize, PlainTerms) {
        let mut end = self.at;
        while self.run.ends.len() < MAX_TERMS {
            let (negative, names_before) = (self.peek() == b'-', self.run.names.len());
            self.at += 1;
            let Some((numerator, denominator)) = self.term().filter(|_| self.at_sign()) else {
                self.run.names.truncate(names_before);
                break;
            };
            self.run.denominators.extend(denominator.map(|value| (self.run.ends.len(), value)));
            self.run.numerators.push(if negative { -&numerator } else { numerator });
            self.run.ends.push(self.run.powers.len());
            end = self.bytes[..self.at].trim_ascii_end().len();
        }
        (end, self.run)
    }

    #[inline]
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    fn take_while(&mut self, holds: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.at;
        while holds(self.peek()) {
            self.at += 1;
        }
        &self.bytes[start..self.at]
    }

    /// Skips spaces and returns the byte after them.
    #[inline]
    fn next_byte(&mut self) -> u8 {
        self.take_while(|byte| matches!(byte, b' ' | b'\n' | b'\t'));
        self.peek()
    }

    #[inline]
    fn eat(&mut self, token: &[u8]) -> bool {
        let found = self.next_byte() == token[0] && self.bytes[self.at..].starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn at_sign(&mut self) -> bool {
        matches!(self.next_byte(), b'+' | b'-') && self.bytes.get(self.at + 1) != Some(&b'-')
    }

    /// `None` where the grammar might see `2e3` or `0x10`.
    #[inline]
    fn digits(&mut self) -> Option<&'a [u8]> {
        self.next_byte();
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        let doubtful = match self.bytes[self.at..] {
            [b'e' | b'E', ..] | [b'd' | b'D', b'+' | b'-', b'0', ..] => true,
            [b'x' | b'X' | b'b' | b'o', ..] => digits == b"0",
            _ => false,
        };
        (!digits.is_empty() && !doubtful).then_some(digits)
    }

    /// `[n [/ d]] [*] name [^ e] [*] name ... [/ d]`, with at most one denominator. Its start may
    /// be in brackets, with a sign: `(-1/2)*x`, `(10*y^2)/3`.
    fn term(&mut self) -> Option<(Int, Option<Int>)> {
        let bracketed = self.eat(b"(");
        let negative = bracketed && self.eat(b"-");
        let (mut numerator, mut denominator, mut needs_name) = (Int::ONE, None, true);
        if self.next_byte().is_ascii_digit() {
            numerator = Int::from_digits(self.digits()?);
            if self.eat(b"/") {
                denominator = Some(Int::from_digits(self.digits()?));
            }
            needs_name = self.eat(b"*");
        }
        self.powers(needs_name)?;
        if bracketed {
            let needs_name = self.eat(b")").then(|| self.eat(b"*"))?;
            self.powers(needs_name)?;
        }
        if denominator.is_none() && self.eat(b"/") {
            denominator = Some(Int::from_digits(self.digits()?));
        }
        Some((if negative { -&numerator } else { numerator }, denominator))
    }

    #[inline(always)]
    fn powers(&mut self, mut needs_name: bool) -> Option<()> {
        // Whether juxtaposition may cross a line break is for the grammar to say.
        while needs_name || self.name_follows() {
            let name = self.name()?;
            let mut exponent = Some(1);
            if self.eat(b"^") || self.eat(b"**") {
                exponent = self.digits()?.iter().try_fold(0u32, |n, digit| {
                    n.checked_mul(10)?.checked_add((digit - b'0').into())
                });
            }
            self.run.powers.push((name, exponent?));
            needs_name = self.eat(b"*");
        }
        Some(())
    }

    #[inline]
    fn name_follows(&mut self) -> bool {
        may_start_name(self.next_byte())
            && !self.bytes[..self.at]
                .iter()
                .rev()
                .take_while(|byte| byte.is_ascii_whitespace())
                .any(|&byte| byte == b'\n')
    }

    #[inline]
    fn name(&mut self) -> Option<u32> {
        if !may_start_name(self.next_byte()) {
            return None;
        }
        let name =
            self.take_while(|byte| may_start_name(byte) || byte.is_ascii_digit() || byte == b'_');
        if let Some(&number) = self.numbers.get(name) {
            return Some(number);
        }
        let text = String::from_utf8_lossy(name);
        if text == "by" || text == "linear_combination" || !name.is_ascii() && !is_name(&text) {
            return None;
        }
        self.numbers.insert(name, self.run.names.len() as u32);
        self.run.names.push(text.into());
        Some(self.run.names.len() as u32 - 1)
    }
}
