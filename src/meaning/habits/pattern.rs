//! Rewrites text by a rule such as `subs($f, $x, $g) => subs($f, $x=$g)`.
//!
//! A pattern matches token by token, whatever the spaces. With `^` in front it must match a whole
//! statement, or the value of a binding. A hole takes a run of tokens whose brackets balance, and its
//! letter says which runs: see `Text::fits`. A hole that comes twice takes the same text twice.
//! In the result, `$-h` and `$+h` are one less and one more than `$h`, and `$V` is the variable of the first formula.

use std::cell::Cell;

use crate::meaning::Names;
use crate::poly::Poly;
use crate::syntax::{KEYWORDS, Span, is_measure};
use crate::value::Value;

const LONG_SIGNS: [&str; 11] = ["..", "==", ":=", "->", "<=", ">=", "!=", "/.", "//", "&&", "**"];
const RELATIONS: [&str; 6] = ["=", "==", "<", ">", "<=", ">="];

/// Holes are tried so many times on one text, since a hole after a hole could take cubic time.
const MAX_TRIES: u32 = 3000;

/// Each hole with the text that it took.
type Holes<'p> = Vec<(&'p str, String)>;

fn tokens(text: &str) -> Vec<Span> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at + first.len_utf8()..];
        let run = |holds: fn(char) -> bool| rest.len() - rest.trim_start_matches(holds).len();
        let more = match first {
            '"' => rest.find('"').map_or(0, |end| end + 1),
            '$' if rest.starts_with('_') => 1,
            '$' => run(|c| c.is_ascii_alphanumeric()),
            _ if first.is_ascii_digit() => run(|c| c.is_ascii_digit()),
            // A last `_` is Mathematica's mark of a parameter.
            _ if first.is_alphabetic() => {
                rest[..run(|c| c.is_alphanumeric() || c == '_')].trim_end_matches('_').len()
            }
            _ => LONG_SIGNS.iter().any(|sign| text[at..].starts_with(sign)).into(),
        };
        let span = Span::new(at, at + first.len_utf8() + more);
        found.extend((!first.is_whitespace()).then_some(span));
        at = span.end;
    }
    found
}

/// A statement in tokens, among the names in force.
pub struct Text<'a> {
    pub whole: &'a str,
    pub spans: Vec<Span>,
    pub words: Vec<&'a str>,
    /// For each token and for the end, how many brackets are open before it.
    depths: Vec<i32>,
    names: &'a Names<'a>,
    tries: Cell<u32>,
}

impl<'a> Text<'a> {
    pub fn new(whole: &'a str, names: &'a Names<'a>) -> Self {
        let spans = tokens(whole);
        let words: Vec<&str> = spans.iter().map(|span| span.of(whole)).collect();
        let mut depths = vec![0];
        for word in &words {
            let change = i32::from("([{".contains(word)) - i32::from(")]}".contains(word));
            depths.push(depths[depths.len() - 1] + change);
        }
        Text { whole, spans, words, depths, names, tries: Cell::new(0) }
    }

    /// The bracket that closes the one at `open`.
    pub fn closer(&self, open: usize) -> Option<usize> {
        (open + 1..self.words.len()).find(|at| self.depths[at + 1] == self.depths[open])
    }

    /// Whether one of these signs stands from `from` on, up to `to`, outside the brackets there.
    pub fn has(&self, signs: &[&str], from: usize, to: usize) -> bool {
        (from..to).any(|at| self.depths[at] == self.depths[from] && signs.contains(&self.words[at]))
    }

    pub fn has_relation(&self, from: usize, to: usize) -> bool {
        self.has(&RELATIONS, from, to)
    }

    /// The variables that these tokens name, or that their values have.
    pub fn variables(&self, from: usize, to: usize) -> Vec<String> {
        let mut found = Vec::new();
        for word in self.words[from..to].iter().filter(|word| is_word(word)) {
            match self.names.global(word) {
                Some(binding) => {
                    let vars = Poly::true_vars_of(binding.value.polynomials());
                    found.extend(vars.iter().map(|var| var.name().to_string()));
                }
                None if self.is_function(word)
                    || self.names.definition(word).is_some()
                    || self.names.cx.ring.is_generator(word) => {}
                None => found.push(word.to_string()),
            }
        }
        found.sort();
        found.dedup();
        found
    }

    fn is_function(&self, word: &str) -> bool {
        self.names.function(word).is_some() && !self.names.has_value(word)
    }

    /// Whether the hole with this letter may take the tokens from `from` on, up to `to`.
    fn fits(&self, letter: char, from: usize, to: usize) -> bool {
        let (run, has) = (&self.words[from..to], |signs: &[&str]| self.has(signs, from, to));
        let (first, is_single) = (run[0], run.len() == 1);
        let is_list =
            || self.names.global(first).map(|bound| matches!(bound.value, Value::List(_)));
        let is_argument = !has(&[",", ";"]);
        let is_formula = is_argument && !has(&RELATIONS) && !has(&["..", ":", "for"]);
        match letter {
            's' | 't' => true,
            // What follows a function that has no brackets.
            'w' => first == "[" || first.starts_with(char::is_alphanumeric),
            // A row of a matrix.
            'r' => !has(&[";"]),
            'a' | 'b' | 'c' => is_argument,
            'E' => is_argument && has(&RELATIONS),
            // A curve, and not a range or a list.
            'C' => is_argument && !has(&[".."]) && first != "[",
            'f' | 'g' | 'h' => is_formula,
            'N' => is_formula && self.variables(from, to).is_empty(),
            // An operand: a name, a number, a call or a bracket.
            'o' | 'q' => {
                let is_head = first.starts_with(char::is_alphanumeric);
                let open = from + usize::from(is_head);
                is_head && is_single
                    || open < to
                        && "([".contains(self.words[open])
                        && self.closer(open) == Some(to - 1)
            }
            // Variables, between commas.
            'X' => run.chunks(2).all(|pair| {
                is_word(pair[0])
                    && !self.names.has_value(pair[0])
                    && pair[1..].iter().all(|c| *c == ",")
            }),
            'R' => {
                is_formula
                    && matches!(first, "Q" | "QQ" | "Z" | "ZZ" | "GF")
                    && !self.names.has_value(first)
            }
            _ if !is_single => false,
            'x' | 'y' | 'k' | 'v' | 'V' => is_word(first),
            'n' => first.starts_with(|c: char| c.is_ascii_digit()),
            'F' => self.is_function(first),
            'S' => matches!(first, "sum" | "prod" | "integrate" | "plot" | "table"),
            'Z' => matches!(first, "roots" | "realroots" | "complexroots" | "solutions" | "factor"),
            'I' => matches!(first, "groebner" | "eliminate" | "solutions" | "dim"),
            'e' => matches!(first, "=" | "=="),
            'O' => matches!(first, "lex" | "grlex" | "grevlex"),
            'M' => is_list() == Some(true),
            // Bound to a formula in one variable, which is then `$V`.
            'B' => is_list() == Some(false) && self.variables(from, to).len() == 1,
            '_' => matches!(first, "(" | "[" | "," | "=" | ":="),
            _ => false,
        }
    }

    /// Where a match that starts at `at` ends. Each hole takes as little as it can.
    fn matched<'p>(
        &self,
        pattern: &[&'p str],
        at: usize,
        is_whole: bool,
        holes: &mut Holes<'p>,
    ) -> Option<usize> {
        let Some((&next, rest)) = pattern.split_first() else {
            return (!is_whole || at == self.words.len()).then_some(at);
        };
        let word = *self.words.get(at)?;
        let Some(letter) = next.strip_prefix('$').and_then(|name| name.chars().next()) else {
            return is_same(word, next).then(|| self.matched(rest, at + 1, is_whole, holes))?;
        };
        let (depth, known) = (self.depths[at], holes.len());
        let inside = (at + 1..=self.words.len()).take_while(|&to| self.depths[to] >= depth);
        let most = if "xykvVnFSZIOMBe_".contains(letter) { 1 } else { usize::MAX };
        for to in inside.take(most).filter(|&to| self.depths[to] == depth || letter == '_') {
            let can_go_on = rest.first().is_none_or(|after| {
                after.starts_with('$')
                    || self.words.get(to).is_some_and(|word| is_same(word, after))
            });
            if !can_go_on {
                continue;
            }
            (self.tries.replace(self.tries.get() + 1) < MAX_TRIES).then_some(())?;
            // `$v` is a variable of the formula before it.
            let is_stranger =
                letter == 'v' && !self.variables_of_formula(holes).iter().any(|name| name == word);
            if is_stranger || !self.fits(letter, at, to) {
                continue;
            }
            let end = match self.spans.get(to) {
                Some(after) if letter == '_' => after.start,
                _ => self.spans[to - 1].end,
            };
            let taken = &self.whole[self.spans[at].start..end];
            if holes.iter().all(|(hole, text)| *hole != next || text == taken) {
                holes.push((next, taken.into()));
                holes.extend((letter == 'B').then(|| ("$V", self.variables(at, to).remove(0))));
                if let Some(end) = self.matched(rest, to, is_whole, holes) {
                    return Some(end);
                }
                holes.truncate(known);
            }
        }
        None
    }

    fn variables_of_formula(&self, holes: &Holes) -> Vec<String> {
        let formula = holes.iter().find(|(hole, _)| matches!(*hole, "$f" | "$a" | "$s"));
        let formula = Text::new(formula.map_or("", |(_, text)| text), self.names);
        formula.variables(0, formula.words.len())
    }

    /// Where the statement proper starts, after any `steps`, `time` and the like.
    pub fn start(&self) -> usize {
        self.words.iter().take_while(|word| is_measure(word) || **word == "steps").count()
    }

    /// The first part that matches and `is_wanted`, with what the rule makes of it.
    pub fn rewritten(
        &self,
        (pattern, result): (&str, &str),
        is_wanted: impl Fn(Span) -> bool,
    ) -> Option<(Span, String)> {
        let (is_whole, pattern) = (pattern.starts_with('^'), pattern.trim_start_matches('^'));
        let pattern: Vec<&str> = tokens(pattern).iter().map(|span| span.of(pattern)).collect();
        let is_present = |part: &&str| {
            part.starts_with('$') || self.words.iter().any(|word| is_same(word, part))
        };
        pattern.iter().all(is_present).then_some(())?;
        let start = self.start();
        let is_binding = matches!(self.words.get(start + 1), Some(&"=" | &":="));
        let places: Vec<usize> = match is_whole {
            true => is_binding.then_some(start + 2).into_iter().chain([start]).collect(),
            false => (0..self.words.len()).collect(),
        };
        places.into_iter().find_map(|at| {
            let holes = &mut Vec::new();
            let end = self.matched(&pattern, at, is_whole, holes)?;
            let span = self.spans[at].to(self.spans[end - 1]);
            if result.contains("$V") && holes.iter().all(|(hole, _)| *hole != "$V") {
                let vars = self.variables_of_formula(holes);
                let is_x = vars.is_empty() || vars.iter().any(|name| name == "x");
                (is_x || vars.len() == 1).then_some(())?;
                holes.push(("$V", if is_x { "x".into() } else { vars[0].clone() }));
            }
            is_wanted(span).then(|| (span, filled(result, holes)))
        })
    }
}

/// A word of a pattern that is in lower case stands for any case.
fn is_same(word: &str, pattern: &str) -> bool {
    word == pattern
        || pattern.len() > 1
            && word.eq_ignore_ascii_case(pattern)
            && pattern == pattern.to_lowercase()
}

fn is_word(token: &str) -> bool {
    token.starts_with(char::is_alphabetic) && !KEYWORDS.contains(&token)
}

fn filled(result: &str, holes: &Holes) -> String {
    let mut parts = result.split('$');
    let mut text = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let shift = i128::from(part.starts_with('+')) - i128::from(part.starts_with('-'));
        let part = format!("${}", &part[shift.unsigned_abs() as usize..]);
        let (name, after) = part.split_at(tokens(&part)[0].end);
        let taken = holes.iter().find(|(hole, _)| *hole == name).map_or("", |(_, text)| text);
        text += &match (shift, taken.parse::<i64>()) {
            (0, _) => taken.into(),
            (_, Ok(number)) => (i128::from(number) + shift).to_string(),
            (1, _) => format!("{taken} + 1"),
            _ => format!("{taken} - 1"),
        };
        text += after;
    }
    text
}
