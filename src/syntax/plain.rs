//! The fast path for long sums: reads runs of terms like `- 3/2*x^2*y` straight from the bytes,
//! and leaves pest one placeholder for each run.
//!
//! It takes only terms with a binary `+` or `-` on both sides, which mean the same wherever they
//! stand, and leaves anything unusual to the grammar.

use rustc_hash::FxHashMap;

use super::brackets::skip_string_or_comment;
use super::marking::KEYWORDS;
use super::numeral::{self, raised_digit};
use super::{Dialect, Mark, Span, is_name};
use crate::ring::{Int, extension};

pub const PLACEHOLDER: &str = "+\u{E000}";
/// Shorter runs gain nothing.
const MIN_TERMS: usize = 6;
/// Longer ones are cut, which bounds the cost of handing one back to the general path.
const MAX_TERMS: usize = 1 << 13;
/// A bracketed sum before a monomial is multiplied out, if it is this short and shallow.
/// Every coefficient of an extension is.
const MAX_BRACKETED_TERMS: usize = extension::MAX_DEGREE as usize;
const MAX_BRACKETS: usize = 8;

const MINUS: &[u8] = "−".as_bytes();
const OTHER_TIMES: [&[u8]; 3] = ["·".as_bytes(), "⋅".as_bytes(), "×".as_bytes()];

#[derive(Debug)]
pub struct PlainName {
    /// A name, or `sqrt(d)`.
    pub text: Box<str>,
    /// Whether an exponent follows it anywhere.
    pub is_raised: bool,
}

#[derive(Debug, Default)]
pub struct PlainTerms {
    pub names: Vec<PlainName>,
    /// Signed.
    pub numerators: Vec<Int>,
    /// `(term, denominator)` for the terms that have one.
    pub denominators: Vec<(usize, Int)>,
    /// `(index into names, exponent)`, for one term after another.
    powers: Vec<(u32, u64)>,
    ends: Vec<usize>,
    pub mark: Mark,
}

impl PlainTerms {
    /// `text` as one sum, if all its terms are plain.
    pub fn of(text: &str, dialect: Dialect) -> Option<PlainTerms> {
        let mut scanner = Scanner::new(text, 0, dialect);
        scanner.stops_at_keywords = false;
        scanner.sum(0, usize::MAX)?;
        (scanner.next_byte() == 0).then(|| scanner.finish())
    }

    pub fn lacks_keywords(&self) -> bool {
        !self.names.iter().any(|name| is_keyword(&name.text))
    }

    pub fn monomials(&self) -> impl Iterator<Item = &[(u32, u64)]> {
        std::iter::once(&0)
            .chain(&self.ends)
            .zip(&self.ends)
            .map(|(&start, &end)| &self.powers[start..end])
    }

    fn len(&self) -> usize {
        self.ends.len()
    }

    fn start_of(&self, term: usize) -> usize {
        term.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    fn truncate(&mut self, terms: usize) {
        self.powers.truncate(self.start_of(terms));
        self.ends.truncate(terms);
        self.numerators.truncate(terms);
        self.denominators.truncate(self.denominators.partition_point(|(term, _)| *term < terms));
    }

    /// Gives the powers read since the last term to each term from `first` on.
    fn distribute(&mut self, first: usize) {
        let mut start = self.start_of(first);
        let (base, tail) = (start, self.powers.split_off(start));
        let shared = &tail[self.start_of(self.len()) - base..];
        for end in &mut self.ends[first..] {
            self.powers.extend(tail[start - base..*end - base].iter().chain(shared));
            start = std::mem::replace(end, self.powers.len());
        }
    }
}

/// The runs in `text`, each from its first sign to the end of its last term.
pub fn find_runs(text: &str, dialect: Dialect) -> Vec<(Span, PlainTerms)> {
    let (bytes, mut runs) = (text.as_bytes(), Vec::new());
    let (mut at, mut after_operand) = (0, false);
    while let Some(&byte) = bytes.get(at) {
        let mut next = text.ceil_char_boundary(at + 1);
        if matches!(byte, b'"' | b'#') {
            next = skip_string_or_comment(bytes, at);
        } else if (matches!(byte, b'+' | b'-') || bytes[at..].starts_with(MINUS))
            && after_operand
            && !numeral::may_precede_exponent(&bytes[..at])
            && !KEYWORDS.iter().any(|keyword| text[..at].trim_end().ends_with(keyword))
        {
            let (end, run) = Scanner::new(text, at, dialect).run();
            next = next.max(end);
            runs.extend(run.map(|run| (Span::new(at, end), run)));
        }
        if !byte.is_ascii_whitespace() {
            after_operand = byte != b'#'
                && text[..next].ends_with(|c: char| c.is_alphanumeric() || c == ')' || c == '\'');
        }
        at = next;
    }
    runs
}

/// In capitals too, which is how a hidden one is marked.
fn is_keyword(name: &str) -> bool {
    matches!(name, "by" | "linear_combination" | "in" | "else")
        || KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name))
}

struct Scanner<'a> {
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
    dialect: Dialect,
    stops_at_keywords: bool,
    run: PlainTerms,
    numbers: FxHashMap<&'a [u8], u32>,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, at: usize, dialect: Dialect) -> Self {
        let (run, numbers) = Default::default();
        Scanner { text, bytes: text.as_bytes(), at, dialect, stops_at_keywords: true, run, numbers }
    }

    /// Reads terms for as long as each is followed by another sign.
    fn run(mut self) -> (usize, Option<PlainTerms>) {
        let (mut end, mut written) = (self.at, 0);
        let mut sign = self.sign();
        while let Some(negative) = sign.filter(|_| self.run.len() < MAX_TERMS) {
            let (terms, names) = (self.run.len(), self.run.names.len());
            let term_end = self.term(negative, 0).map(|()| self.at);
            sign = term_end.and_then(|_| self.sign());
            match term_end.filter(|_| sign.is_some()) {
                Some(at) => (end, written) = (self.bytes[..at].trim_ascii_end().len(), written + 1),
                None => {
                    self.run.truncate(terms);
                    self.run.names.truncate(names);
                }
            }
        }
        (end, (written >= MIN_TERMS).then(|| self.finish()))
    }

    fn finish(mut self) -> PlainTerms {
        self.run.names.shrink_to_fit();
        self.run.numerators.shrink_to_fit();
        self.run.powers.shrink_to_fit();
        self.run
    }

    /// Reads up to `most` terms, of which the first needs no sign.
    fn sum(&mut self, brackets: usize, most: usize) -> Option<()> {
        let first = self.run.len();
        let mut sign = Some(self.sign().unwrap_or(false));
        while let Some(negative) = sign {
            (self.run.len() - first < most).then_some(())?;
            self.term(negative, brackets)?;
            sign = self.sign();
        }
        Some(())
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

    #[inline(always)]
    fn eat(&mut self, token: &[u8]) -> bool {
        let found = self.next_byte() == token[0] && self.bytes[self.at..].starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// Whether the sign that comes next is a minus.
    #[inline]
    fn sign(&mut self) -> Option<bool> {
        if self.eat(b"+") {
            Some(false)
        } else {
            (self.eat(b"-") || self.eat(MINUS)).then_some(true)
        }
    }

    #[inline]
    fn eat_times(&mut self) -> bool {
        self.eat(b"*") || !self.peek().is_ascii() && OTHER_TIMES.iter().any(|sign| self.eat(sign))
    }

    /// A whole number. `None` where the grammar might see `2e3` or `0x10`.
    #[inline]
    fn digits(&mut self) -> Option<&'a [u8]> {
        self.next_byte();
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        (!digits.is_empty() && !numeral::may_go_on(digits, &self.bytes[self.at..]))
            .then_some(digits)
    }

    /// A whole number, a fraction or a decimal.
    #[inline]
    fn coefficient(&mut self) -> Option<(Int, Option<Int>)> {
        let start = self.at;
        if let Some(digits) = self.digits() {
            let denominator = if self.eat(b"/") { Some(self.digits()?) } else { None };
            return Some((Int::from_digits(digits), denominator.map(Int::from_digits)));
        }
        let (length, digits, decimals) = numeral::decimal(&self.bytes[start..], self.dialect)?;
        self.at = start + length;
        let scale = Int::small(10).pow(decimals as u64);
        let common = digits.gcd(&scale);
        Some((digits.over(&common), (decimals > 0).then(|| scale.over(&common))))
    }

    /// `[COEFFICIENT] [*] name [^ e] [*] name ... [/ d]`, with at most one denominator. The
    /// coefficient may be a sum in brackets: `(-1/2)*x`, `(1 + 2*i)*x`, `(10*y^2)/3`.
    fn term(&mut self, negative: bool, brackets: usize) -> Option<()> {
        let first = self.run.len();
        if self.eat(b"(") {
            (brackets < MAX_BRACKETS).then_some(())?;
            self.sum(brackets + 1, MAX_BRACKETED_TERMS)?;
            let needs_name = self.eat(b")").then(|| self.eat_times())?;
            self.powers(needs_name)?;
            self.run.distribute(first);
        } else {
            let has_number = self.peek().is_ascii_digit();
            let (numerator, denominator) =
                if has_number { self.coefficient()? } else { (Int::ONE, None) };
            let needs_name = !has_number || self.eat_times();
            self.powers(needs_name)?;
            self.run.denominators.extend(denominator.map(|value| (first, value)));
            self.run.numerators.push(numerator);
            self.run.ends.push(self.run.powers.len());
        }
        if negative {
            self.run.numerators[first..].iter_mut().for_each(|value| *value = -&*value);
        }
        if self.eat(b"/") {
            self.run.denominators.last().is_none_or(|(term, _)| *term < first).then_some(())?;
            let (divisor, terms) = (Int::from_digits(self.digits()?), first..self.run.len());
            self.run.denominators.extend(terms.map(|term| (term, divisor.clone())));
        }
        Some(())
    }

    #[inline(always)]
    fn powers(&mut self, mut needs_name: bool) -> Option<()> {
        while needs_name || self.name_follows() {
            let name = self.name()?;
            let exponent = self.exponent()?;
            self.run.names[name as usize].is_raised |= exponent.is_some();
            self.run.powers.push((name, exponent.unwrap_or(1)));
            needs_name = self.eat_times();
        }
        Some(())
    }

    /// `Some(None)` if there is no exponent.
    #[inline(always)]
    fn exponent(&mut self) -> Option<Option<u64>> {
        let append = |n: u64, digit: u8| n.checked_mul(10)?.checked_add((digit - b'0').into());
        if self.eat(b"^") || self.eat(b"**") {
            return self.digits()?.iter().copied().try_fold(0, append).map(Some);
        }
        let mut exponent = None;
        while let Some((digit, length)) =
            self.next_other().and_then(|c| Some((raised_digit(c)?, c.len_utf8())))
        {
            exponent = Some(append(exponent.unwrap_or(0), digit)?);
            self.at += length;
        }
        Some(exponent)
    }

    /// The next character, unless it is ASCII.
    #[inline]
    fn next_other(&self) -> Option<char> {
        if self.peek().is_ascii() { None } else { self.text[self.at..].chars().next() }
    }

    #[inline]
    fn at_letter(&mut self) -> bool {
        self.next_byte().is_ascii_alphabetic() || self.next_other().is_some_and(char::is_alphabetic)
    }

    /// Whether juxtaposition may cross a line break is for the grammar to say.
    #[inline]
    fn name_follows(&mut self) -> bool {
        self.at_letter() && {
            let before = &self.bytes[..self.at];
            !before[before.trim_ascii_end().len()..].contains(&b'\n')
        }
    }

    #[inline]
    fn name(&mut self) -> Option<u32> {
        let start = self.at_letter().then_some(self.at)?;
        loop {
            self.take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\''));
            match self.next_other().filter(|&c| c.is_alphabetic() || ('₀'..='₉').contains(&c)) {
                Some(letter) => self.at += letter.len_utf8(),
                None => break,
            }
        }
        if self.peek() == b'(' && &self.bytes[start..self.at] == b"sqrt" {
            self.at += 1 + usize::from(self.bytes.get(self.at + 1) == Some(&b'-'));
            self.take_while(|byte| byte.is_ascii_digit());
            self.at += (self.peek() == b')').then_some(1)?;
        }
        let name = &self.bytes[start..self.at];
        self.numbers.get(name).copied().or_else(|| self.new_name(&self.text[start..self.at]))
    }

    fn new_name(&mut self, text: &'a str) -> Option<u32> {
        if is_keyword(text) && self.stops_at_keywords || !text.is_ascii() && !is_name(text) {
            return None;
        }
        let number = self.run.names.len() as u32;
        self.numbers.insert(text.as_bytes(), number);
        self.run.names.push(PlainName { text: text.into(), is_raised: false });
        Some(number)
    }
}
