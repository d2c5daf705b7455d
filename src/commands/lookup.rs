//! Finds the help topics that some words describe.

use crate::meaning::suggest::ours_for;
use crate::meaning::{Topic, Vocabulary};
use crate::syntax::words;

const MAX_FOUND: usize = 12;
/// Words that agree on so many letters count as one.
const STEM: usize = 6;

/// Topics, and words that people have for them which their help does not use.
const ALSO_CALLED: &[(&str, &str)] = &[
    ("pdiv pquo prem spdiv sprem", "pseudo division pseudodivision"),
    ("div quo rem", "long division synthetic divide quotient remainder"),
    ("gcd xgcd", "greatest common divisor highest factor hcf euclid euclidean bezout"),
    ("lcm", "least lowest common multiple"),
    ("factor factors isirreducible", "factorisation factorization factoring irreducible"),
    ("solve", "equation quadratic cubic simultaneous linear system inequality zeros root"),
    ("ring", "field finite galois GF modular modulo gaussian algebraic number extension parameter"),
    ("diff", "derivative differentiation slope"),
    ("integrate", "integral integration antiderivative area"),
    ("subs", "substitute evaluate value where compose composition"),
    ("apart partfrac", "partial fraction decomposition"),
    ("series", "taylor maclaurin power expansion"),
    ("det transpose rank kernel charpoly identity", "matrix matrices linear algebra"),
    ("charpoly", "eigenvalue"),
    ("invmod powmod chinese mod", "modular modulo residue congruence"),
    ("cyclotomic", "roots of unity"),
    ("groebner", "gröbner grobner buchberger basis ideal"),
    ("reduce lift", "ideal membership normal form"),
    ("interpolate", "lagrange interpolation fit points"),
    ("plot", "graph draw picture curve svg"),
    ("approx", "decimal float numeric numerical digits"),
    ("steps", "working explain show"),
    ("for while", "loop"),
    ("def", "define function procedure recursion recurrence"),
    ("verify prove", "certificate identity proof check"),
    ("order", "monomial term ordering lex"),
];

fn stems(text: &str) -> Vec<String> {
    let stem = |word: &str| word.to_lowercase().trim_end_matches('s').chars().take(STEM).collect();
    words(text).map(stem).filter(|stem: &String| stem.len() > 1).collect()
}

/// The best first. Every word must be in a topic's help, or among its other names.
pub fn topics_about(query: &str, vocabulary: &Vocabulary) -> Vec<&'static Topic> {
    let wanted = stems(query);
    let score = |topic: &Topic| {
        let is_listed = |names: &str| words(names).any(|name| name == topic.name);
        let others = ALSO_CALLED.iter().filter(|(names, _)| is_listed(names));
        let others: Vec<String> = others.flat_map(|(_, others)| stems(others)).collect();
        let fields = [
            (4, others),
            (3, stems(topic.name)),
            (1, stems(topic.usage)),
            (1, stems(topic.meaning)),
        ];
        let of_word = |stem: &String| -> usize {
            fields.iter().filter(|(_, stems)| stems.contains(stem)).map(|(weight, _)| weight).sum()
        };
        match ours_for(query).is_some_and(|ours| {
            ours.split('`').skip(1).step_by(2).any(|form| words(form).next() == Some(topic.name))
        }) {
            true => 100,
            false => wanted.iter().map(of_word).min().unwrap_or(0),
        }
    };
    let mut found: Vec<_> = vocabulary.topics().map(|topic| (score(topic), topic)).collect();
    found.retain(|(score, _)| *score > 0);
    found.sort_by_key(|(score, _)| std::cmp::Reverse(*score));
    found.into_iter().take(MAX_FOUND).map(|(_, topic)| topic).collect()
}
