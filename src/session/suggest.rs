//! What a mistyped or foreign name was probably meant to be.

use std::collections::HashSet;
use std::sync::LazyLock;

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

/// Operations of other systems that polycalc does not have, in lower case.
const LACKING: &str = "factor factorize factorise factors factorlist ifactor sqf squarefree solve \
    fsolve nsolve roots polroots realroots lcm det matdet determinant integrate int integral \
    binomial cancel together apart collect series taylor limit eliminate interpolate sturm \
    sylvester isprime isirreducible numer denom numerator denominator floor ceil round abs sign \
    max min exp log ln lg sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos \
    arctan cbrt pow rational integer transpose inverse conjugate evalf";

/// Names in `FOREIGN` that are likelier to be a user's variables than operations.
const NOUNS: &[&str] = &["res", "lead", "length", "size", "poly", "nf", "exponent", "coef"];

/// Whether a word names an operation, here or in another system.
pub fn is_operation(word: &str) -> bool {
    static OPERATIONS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        let theirs = FOREIGN.iter().map(|(_, theirs)| *theirs).chain([LACKING]);
        let ours = FUNCTIONS.iter().map(|function| function.topic.name);
        let all = theirs.flat_map(str::split_whitespace).chain(ours);
        all.filter(|name| !NOUNS.contains(name)).collect()
    });
    match word.len() {
        _ if word.len() < 2 || word.contains(|c: char| c.is_ascii_digit()) => false,
        // `Ln` and `LC` are more likely variables.
        2 => OPERATIONS.contains(word),
        _ => OPERATIONS.contains(&*word.to_ascii_lowercase()),
    }
}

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
        _ if LACKING.split(' ').any(|name| name == lower) => {
            format!("polycalc has no `{word}`; `help` lists what it has")
        }
        _ if word == "D" => "polycalc writes this as `diff(f, x)`".into(),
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

/// The form of the command that a statement starts with.
pub fn usage_of_command(statement: &str) -> Option<String> {
    let word = statement.split(|c: char| !c.is_alphabetic()).next()?;
    let command = COMMANDS.iter().find(|command| command.name == word)?;
    let example = command.example.lines().filter_map(|line| line.strip_prefix("> "));
    let example = example.flat_map(|line| line.split("; ")).find(|part| part.starts_with(word))?;
    Some(format!("the form is `{}`, as in `{example}`", command.usage))
}

pub fn not_a_command(word: &str, command: &str, span: Span) -> Problem {
    span.problem(format!("`{word}` is not a command"))
        .mend(format!("did you mean `{command}`? For a product, write `{word}*`"))
}
