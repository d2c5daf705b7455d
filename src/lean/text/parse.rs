//! From `grammar/lean.pest` to terms and binders.

use std::iter::Peekable;

use pest::Parser as _;
use pest::iterators::{Pair, Pairs};

use super::term::{Binder, DELIMITERS, OPERATORS, SUM, SUMMAND, Term, prefix_precedence};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/lean.pest"]
struct Grammar;

/// Of brackets, and of operators other than a sum's within one pair of them.
pub const MAX_NESTING: usize = 200;

/// 1 for a bracket that opens, and -1 for one that closes.
pub fn nesting_change(character: char) -> isize {
    isize::from("([{⟨⦃".contains(character)) - isize::from(")]}⟩⦄".contains(character))
}

/// The parts of the text, if it matches from its start.
pub fn parts(rule: Rule, text: &str) -> Option<Pairs<'_, Rule>> {
    let (mut depth, mut floors, mut quantifiers) = (0usize, 0usize, text.matches("forall").count());
    for character in text.chars().filter(|_| rule != Rule::names) {
        depth = depth.saturating_add_signed(nesting_change(character));
        floors = (floors + usize::from("⌊⌈".contains(character)))
            .saturating_sub("⌋⌉".contains(character).into());
        quantifiers += usize::from(character == '∀');
        (depth + floors + quantifiers <= MAX_NESTING).then_some(())?;
    }
    Some(Grammar::parse(rule, text.trim()).ok()?.next()?.into_inner())
}

pub fn find<'i>(parts: &Pairs<'i, Rule>, rule: Rule) -> Option<Pair<'i, Rule>> {
    parts.clone().find(|part| part.as_rule() == rule)
}

pub fn names(text: &str) -> impl Iterator<Item = &str> {
    parts(Rule::names, text).into_iter().flatten().map(|name| name.as_str())
}

/// Each name in a text, up to its first dot.
pub fn roots(text: &str) -> impl Iterator<Item = &str> {
    names(text).filter_map(|name| name.split('.').next())
}

pub fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|other| other == word)
}

pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Opaque, if it is not understood.
pub fn term(text: &str) -> Term {
    let understood = parts(Rule::whole_term, text).and_then(|mut parts| built(parts.next()?));
    understood.unwrap_or_else(|| Term::Opaque(squeezed(text)))
}

/// Those among `parts`. One that only changes the brackets of earlier names gives nothing.
pub fn binders(parts: Pairs<Rule>) -> Vec<Binder> {
    let mut found = Vec::new();
    for binder in parts.filter(|part| matches!(part.as_rule(), Rule::binder | Rule::plain_binder)) {
        let (is_instance, is_explicit) =
            (binder.as_str().starts_with('['), !binder.as_str().starts_with(['[', '{', '⦃']));
        let mut texts: Vec<&str> = binder.into_inner().map(|part| part.as_str()).collect();
        let last = texts.pop().unwrap_or_default();
        let (names, ty) = match (texts.is_empty(), is_instance) {
            (false, _) => (texts, term(last)),
            (true, true) => (vec!["_"], term(last)),
            (true, false) => (last.split_whitespace().collect(), Term::unknown_type()),
        };
        let binder =
            |name: &str| Binder { name: name.into(), ty: ty.clone(), is_explicit, is_instance };
        found.extend(names.into_iter().map(binder));
    }
    found
}

pub fn built(pair: Pair<Rule>) -> Option<Term> {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let mut inner = pair.into_inner();
    Some(match rule {
        Rule::term => climb(&mut inner.peekable(), 0, 0)?,
        Rule::name => Term::Name(text.into()),
        Rule::number => Term::Number(text.into()),
        Rule::bars | Rule::rounded => {
            let (opener, closer) = DELIMITERS
                .into_iter()
                .find(|(opener, closer)| text.starts_with(opener) && text.ends_with(closer))?;
            let inside = term(&text[opener.len()..text.len() - closer.len()]);
            Term::Apply(Term::Name(closer.into()).into(), vec![inside])
        }
        Rule::brackets => match (built(inner.next()?)?, inner.next()) {
            (term, None) => term,
            (term, Some(ty)) => Term::Typed([term, built(ty)?].into()),
        },
        Rule::for_all => Term::ForAll(binders(inner.clone()), built(inner.next_back()?)?.into()),
        Rule::application => application(inner.map(built).collect::<Option<_>>()?)?,
        Rule::argument => argument(inner)?,
        _ => Term::Opaque(squeezed(text)),
    })
}

fn application(mut terms: Vec<Term>) -> Option<Term> {
    Some(match (terms.remove(0), terms.len()) {
        (head, 0) => head,
        (Term::Number(_), _) => return None,
        (Term::Name(name), 1) if name == "Real.sqrt" => Term::Prefix("√", terms.remove(0).into()),
        (Term::Apply(head, earlier), _) => Term::Apply(head, [earlier, terms].concat()),
        (head, _) => Term::Apply(head.into(), terms),
    })
}

/// Suffixes bind more tightly than `↑` and `√`.
fn argument(parts: Pairs<Rule>) -> Option<Term> {
    (parts.len() <= MAX_NESTING).then_some(())?;
    let (lifts, rest): (Vec<_>, Vec<_>) = parts.partition(|part| part.as_rule() == Rule::lift);
    let mut rest = rest.into_iter();
    let first = built(rest.next()?)?;
    let suffixed =
        rest.fold(first, |term, suffix| Term::Suffix(term.into(), squeezed(suffix.as_str())));
    let lifted = |term: Term, lift: &Pair<Rule>| {
        Term::Prefix(if lift.as_str() == "↑" { "↑" } else { "√" }, term.into())
    };
    Some(lifts.iter().rev().fold(suffixed, lifted))
}

/// Takes operands for as long as their operators have at least the precedence `least`.
fn climb(parts: &mut Peekable<Pairs<Rule>>, least: u32, mut depth: usize) -> Option<Term> {
    let first = parts.next().filter(|_| depth <= MAX_NESTING)?;
    let mut left = match first.as_rule() {
        Rule::prefix => {
            let prefix = if first.as_str() == "-" { "-" } else { "¬" };
            Term::Prefix(prefix, climb(parts, prefix_precedence(prefix), depth + 1)?.into())
        }
        Rule::big_operator => {
            let body = climb(parts, SUMMAND, depth + 1)?;
            Term::Opaque(format!("({} {})", squeezed(first.as_str()), body.within(SUMMAND)))
        }
        _ => built(first)?,
    };
    while let Some(part) = parts.peek() {
        let typed = part.as_str().replace("->", "→").replace("<=", "≤").replace(">=", "≥");
        let &(operator, precedence, to_right) = OPERATORS.iter().find(|op| op.0 == typed)?;
        if precedence < least {
            break;
        }
        parts.next();
        depth += usize::from(precedence != SUM);
        let right = climb(parts, precedence + u32::from(!to_right), depth + 1)?;
        left = match left {
            Term::Sum(mut summands) if precedence == SUM => {
                summands.push((operator == "-", right));
                Term::Sum(summands)
            }
            left if precedence == SUM => Term::Sum(vec![(false, left), (operator == "-", right)]),
            left => Term::Infix(operator, [left, right].into()),
        };
    }
    Some(left)
}
