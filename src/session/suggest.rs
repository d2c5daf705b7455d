//! What a mistyped or foreign name was probably meant to be.

use super::builtins::{COMMANDS, FUNCTIONS};
use crate::syntax::{Problem, Span};

/// What to write here, and what Mathematica, PARI/GP, Singular, Maple, Maxima, Sage and SymPy
/// call it, in lower case.
const FOREIGN: &[(&str, &str)] = &[
    ("`rem(f, g, x)`", "polynomialremainder remainder mod polynomialmod"),
    ("`quo(f, g, x)`", "polynomialquotient quotient"),
    ("`div(f, g, x)`", "polynomialquotientremainder divrem divide divmod quo_rem quorem"),
    ("`pdiv(f, g, x)`", "pseudodivide pseudo_divrem pseudo_quo_rem pseudodiv"),
    ("`prem(f, g, x)`", "pseudoremainder pseudorem pseudo_rem"),
    ("`resultant(f, g, x)`", "polresultant res"),
    ("`discriminant(f, x)`", "poldisc discrim disc poly_discriminant"),
    ("`deg(f)` or `deg(f, x)`", "degree poldegree exponent hipow total_degree totaldegree"),
    ("`lc(f)`", "pollead leadcoef lcoeff leading_coefficient leadingcoefficient"),
    ("`lm(f)`", "leadmonom leading_monomial leadingmonomial"),
    ("`lt(f)`", "lead leading_term leadingterm"),
    ("`coeff(f, x, n)`", "coefficient polcoef polcoeff coef ratcoef"),
    ("`terms(f)`", "monomiallist monomials"),
    ("`len(L)` or `nterms(f)`", "length size nops"),
    ("`diff(f, x)`", "deriv derivative"),
    ("`subs(f, x=a)`", "subst substitute substvec replaceall eval"),
    ("`gcd(f, g)`", "polynomialgcd"),
    ("`xgcd(f, g)`", "gcdext gcdex extgcd bezout polynomialextendedgcd"),
    ("`primpart(f)`", "primitive primitive_part primitivepart cleardenom"),
    ("`prs(f, g, x)`", "subresultants subresultantpolynomials"),
    ("`groebner(G)`", "std slimgb groebnerbasis groebner_basis grobner"),
    ("`reduce(f, G)`", "polynomialreduce normalform nf division reduced"),
    ("`prod(EXPR, k=a..b)`", "product factorial"),
    ("`expand(f)`, though values are always expanded", "simplify ratsimp poly"),
    ("a list `[f, g]`", "ideal"),
];

/// The closest candidate that is within a slip or two of `word`.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (word, length) = (word.to_lowercase(), word.chars().count());
    let allowed = if length < 3 { 0 } else { 1 + usize::from(length > 5) };
    let scored = candidates
        .into_iter()
        .filter(|_| length < 64)
        .map(|c| (strsim::osa_distance(&word, &c.to_lowercase()), c));
    scored
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

pub fn nearest_command(word: &str) -> Option<&'static str> {
    nearest(word, COMMANDS.iter().map(|command| command.name)).filter(|command| *command != word)
}

/// A mend for an unknown function or help topic.
pub fn instead_of(word: &str) -> String {
    let lower = word.to_lowercase();
    let names = FUNCTIONS
        .iter()
        .map(|function| function.topic.name)
        .chain(COMMANDS.iter().map(|command| command.name));
    let foreign = FOREIGN.iter().find(|(_, theirs)| theirs.split(' ').any(|name| name == lower));
    match (foreign, nearest(word, names)) {
        _ if word == "Mod" => {
            "for residues choose `ring Z/n` and write plain integers; for a remainder, `rem(f, g)`"
                .into()
        }
        (Some((ours, _)), _) => format!("polycalc writes this as {ours}"),
        (None, Some(name)) => format!("did you mean `{name}`?"),
        (None, None) => "`help` lists the functions and commands".into(),
    }
}

/// Mathematica's `PolynomialRemainder[f, g, x]`, in a statement that does not parse.
pub fn square_bracket_call(text: &str, statement: Span) -> Option<Problem> {
    let (before, _) = statement.of(text).split_once('[')?;
    let name = &before[before.trim_end_matches(char::is_alphabetic).len()..];
    let span =
        Span::new(statement.start + before.len() - name.len(), statement.start + before.len());
    let is_theirs = name.len() > 2 && name.starts_with(char::is_uppercase);
    is_theirs.then(|| span.problem("a call takes round brackets").mend(instead_of(name)))
}

pub fn not_a_command(word: &str, command: &str, span: Span) -> Problem {
    span.problem(format!("`{word}` is not a command"))
        .mend(format!("did you mean `{command}`? For a product, write `{word}*`"))
}
