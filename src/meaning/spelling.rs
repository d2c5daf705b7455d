//! Names that stand for other names: `x_k` under an index, `x_1x_2`, and runs such as `x2y`.

use std::rc::Rc;

use super::Names;
use crate::error::{Eval, refuse};
use crate::syntax::{Expr, ExprKind, Follower, Span};

const LOWERED_DIGITS: &str = "₀₁₂₃₄₅₆₇₈₉";
const LOWERED_LETTERS: &str = "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
const THEIR_LETTERS: &str = "aehijklmnoprstuvx";

/// A name and its exponent.
pub type Piece = (String, u64);

impl Names<'_> {
    /// As `pieces`, for a name with `follower` after it. Refuses one that reads as something else.
    pub fn reading(&self, name: &str, follower: Follower, span: Span) -> Eval<Option<Vec<Piece>>> {
        let pieces = self.pieces(name, span)?;
        match pieces.as_deref() {
            None => self.check_surroundings(name, follower, span)?,
            Some([(only, 1)]) => self.check_surroundings(only, follower, span)?,
            Some(_) => self.check_run(name, follower, span)?,
        }
        Ok(pieces)
    }

    /// Whether the values of `locals`, or of bindings, could change the `pieces` of a name.
    pub fn spelling_may_vary(&self, name: &str, locals: &[Rc<str>]) -> bool {
        let may_be_in_it = |local: &Rc<str>| name.contains(&**local) || name.contains(is_lowered);
        !self.stands_for_itself(name)
            && (locals.iter().any(may_be_in_it) || self.subscripted_letters(name).is_some())
    }

    fn stands_for_itself(&self, name: &str) -> bool {
        name.len() == 1 || self.has_value(name) || self.is_declared(name)
    }

    /// The names whose product `name` is; `None` if it stands for itself.
    pub fn pieces(&self, name: &str, span: Span) -> Eval<Option<Vec<Piece>>> {
        if self.stands_for_itself(name) {
            return Ok(None);
        }
        if let Some(run) = self.run_of_letters(name) {
            return Ok(Some(run));
        }
        let letters =
            self.subscripted_letters(name).filter(|_| !self.state.bindings.has_variable(name));
        let letters = letters.unwrap_or_else(|| vec![name]);
        let pieces = letters.into_iter().map(|letter| Ok((self.with_indices(letter, span)?, 1)));
        let pieces = pieces.collect::<Eval<Vec<_>>>()?;
        Ok((pieces[0].0 != name).then_some(pieces))
    }

    /// The one name that `name` stands for.
    pub fn spelt(&self, name: &str, span: Span) -> Eval<String> {
        match self.pieces(name, span)?.as_deref_mut() {
            None => Ok(name.into()),
            Some([(only, 1)]) => Ok(std::mem::take(only)),
            Some(_) => refuse(
                span,
                format!("one variable is needed here, but `{}` is a product", self.quote(span)),
                format!("to make it one variable, declare it with `vars {}`", self.quote(span)),
            ),
        }
    }

    /// Refuses `/xy`, where a run of letters is juxtaposition after a divisor.
    pub fn check_divisor(&self, divisor: &Expr) -> Eval<()> {
        let mut head = divisor;
        while let Some(inner) = match &head.kind {
            ExprKind::Power(pair) => Some(&pair[0]),
            ExprKind::Negate(inner) => Some(&**inner),
            _ => None,
        } {
            head = inner;
        }
        match head.as_name().map(|name| self.pieces(name, head.span)) {
            Some(Ok(Some(pieces))) if pieces.len() > 1 => {
                let shown = self.quote(divisor.span);
                refuse(
                    divisor.span,
                    format!("this could divide by all of `{shown}`, or by its first letter only"),
                    format!("write `/({shown})`, or put `*` between the letters"),
                )
            }
            _ => Ok(()),
        }
    }

    /// The pieces of a run of letters that is the base of `power`. In `xy^2` only the last is
    /// raised, so it may have no exponent of its own.
    pub fn raised_pieces(&self, name: &str, base: Span, power: Span) -> Eval<Option<Vec<Piece>>> {
        match self.pieces(name, base)? {
            Some(pieces) if pieces[pieces.len() - 1].1 != 1 => refuse(
                power,
                format!(
                    "`{}` already ends in an exponent, so this could group either way",
                    self.quote(base)
                ),
                "use brackets and `^` throughout",
            ),
            pieces => Ok(pieces.filter(|pieces| pieces.len() > 1)),
        }
    }

    fn is_index(&self, letter: char) -> bool {
        self.index_value(letter.encode_utf8(&mut [0; 4])).is_some()
    }

    /// In a closed ring, `x2y` as its powers. A letter may be an index.
    fn run_of_letters(&self, name: &str) -> Option<Vec<Piece>> {
        let variables = self.state.settings.closed.as_ref()?;
        let (mut rest, mut pieces, mut has_index) = (name, Vec::new(), false);
        while let Some(first) = rest.chars().next() {
            let (letter, after) = rest.split_at(first.len_utf8());
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            let exponent = match &after[..after.len() - rest.len()] {
                "" => 1,
                // No system prints these; they are more likely a slip for an indexed name.
                digits if digits == "1" || digits.starts_with('0') => return None,
                digits => digits.parse().ok()?,
            };
            if self.is_index(first) {
                has_index = true;
            } else if !self.is_declared(letter) && !self.cx.ring.is_generator(letter) {
                return None;
            }
            pieces.push((letter.into(), exponent));
        }
        match has_index {
            true => name != "pi" && self.function(name).is_none(),
            false => variables.iter().all(|variable| variable.chars().count() == 1),
        }
        .then_some(pieces)
    }

    /// `x_1x_2` or `x₁x₂`, cut before each letter.
    fn subscripted_letters<'n>(&self, name: &'n str) -> Option<Vec<&'n str>> {
        let (mut rest, mut letters) = (name, Vec::new());
        while let Some(first) = rest.chars().next() {
            let subscript = &rest[first.len_utf8()..];
            let mut after = subscript.trim_start_matches(is_lowered);
            while let Some(inner) = after.strip_prefix('_') {
                after = inner
                    .strip_prefix(|c| self.is_index(c))
                    .unwrap_or(inner.trim_start_matches(|c: char| c.is_ascii_digit()));
                (after.len() < inner.len()).then_some(())?;
            }
            (first.is_alphabetic() && after.len() < subscript.len()).then_some(())?;
            letters.push(&rest[..rest.len() - after.len()]);
            rest = after;
        }
        (letters.len() > 1).then_some(letters)
    }

    /// `name` with each subscript that is an index replaced by its value.
    fn with_indices(&self, name: &str, span: Span) -> Eval<String> {
        if self.scope.is_outermost() || name == "pi" || self.function(name).is_some() {
            return Ok(name.into());
        }
        self.check_stem(
            name.split(|c| c == '_' || c == '\'' || is_lowered(c)).next().unwrap_or(name),
            span,
        )?;
        self.with_subscripts(name, span)
    }

    /// The name that an assignment to `name` binds: under an index, `c_k` may be `c_3`.
    pub fn target(&self, name: String, span: Span) -> Eval<String> {
        match self.scope.is_outermost() || self.stands_for_itself(&name) {
            true => Ok(name),
            false => self.with_subscripts(&name, span),
        }
    }

    fn with_subscripts(&self, name: &str, span: Span) -> Eval<String> {
        let unprimed = name.trim_end_matches('\'');
        let level = unprimed.trim_end_matches(is_lowered);
        let mut parts = level.split('_');
        let mut spelt = parts.next().unwrap_or_default().to_string();
        for part in parts {
            spelt.extend(["_", &self.subscript(part, span)?]);
        }
        let lowered = &unprimed[level.len()..];
        let raised = transliterated(lowered, LOWERED_LETTERS, THEIR_LETTERS);
        match self.subscript(&raised, span)? {
            same if same == raised => spelt.push_str(lowered),
            digits => spelt.push_str(&transliterated(&digits, "0123456789", LOWERED_DIGITS)),
        }
        Ok(spelt + &name[unprimed.len()..])
    }

    /// Refuses two letters of which one is an index.
    fn check_stem(&self, stem: &str, span: Span) -> Eval<()> {
        let letters = stem.trim_end_matches(|c: char| c.is_ascii_digit());
        match letters.chars().collect::<Vec<_>>()[..] {
            [a, b] if (self.is_index(a) || self.is_index(b)) && !self.has_value(stem) => {
                let shown = self.quote(span);
                let product = format!("{a}*{}", shown.strip_prefix(a).unwrap_or(&b.to_string()));
                let indexed = self.is_index(b).then(|| format!("; `{a}_{b}` is indexed"));
                refuse(
                    span,
                    format!("`{shown}` could be one variable, or `{product}` with the index"),
                    format!(
                        "write `{product}`, or declare it with `vars {shown}`{}",
                        indexed.unwrap_or_default()
                    ),
                )
            }
            _ => Ok(()),
        }
    }

    /// The digits for a subscript that is an index; any other as it is.
    fn subscript(&self, part: &str, span: Span) -> Eval<String> {
        let letters: Vec<char> = part.chars().filter(|c| c.is_alphabetic()).collect();
        let indices = letters.iter().filter(|&&letter| self.is_index(letter)).count();
        match self.index_value(part) {
            Some(value) if value.is_negative() => refuse(
                span,
                format!("a subscript is an integer from 0, but `{part}` is {value} here"),
                "start the range at 0 or above",
            ),
            Some(value) => Ok(value.to_string()),
            None if indices > 0 && (letters.len() <= 2 || indices == letters.len()) => refuse(
                span,
                format!("the subscript `{part}` could be part of one name, or use the index"),
                format!(
                    "give each index a subscript of its own, as in `a_i_j`, and put `*` between \
                     factors; or declare it with `vars {}`",
                    self.quote(span)
                ),
            ),
            None if self.scope.get(part).is_some_and(|local| local.value.whole().is_some()) => {
                refuse(
                    span,
                    format!(
                        "the subscript `{part}` could be part of one name, or stand for its value"
                    ),
                    format!(
                        "for the value, write `_{{{part}}}`; or declare the name with `vars {}`",
                        self.quote(span)
                    ),
                )
            }
            None => Ok(part.into()),
        }
    }
}

pub fn is_lowered(character: char) -> bool {
    !character.is_ascii()
        && (LOWERED_DIGITS.contains(character) || LOWERED_LETTERS.contains(character))
}

fn transliterated(text: &str, from: &str, to: &str) -> String {
    let counterpart = |c: char| from.chars().zip(to.chars()).find(|pair| pair.0 == c);
    text.chars().map(|c| counterpart(c).map_or(c, |pair| pair.1)).collect()
}
