//! What a mistyped or foreign name was probably meant to be.

use crate::syntax::{Problem, Span};

/// What to write here, and what Mathematica, PARI/GP, Singular, Maple, Maxima, Sage and SymPy
/// call it, in lower case.
pub const FOREIGN: &[(&str, &str)] = &[
    ("`rem(f, g, x)`", "polynomialremainder remainder polynomialmod"),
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
    ("`diff(f, x)`", "deriv derivative differentiate grad"),
    ("`subs(f, x=a)`", "subst substitute substvec replaceall eval evaluate"),
    ("`gcd(f, g)`", "polynomialgcd"),
    ("`xgcd(f, g)`", "gcdext gcdex extgcd bezout polynomialextendedgcd"),
    ("`primpart(f)`", "primitive primitive_part primitivepart cleardenom"),
    ("`prs(f, g, x)`", "subresultants subresultantpolynomials"),
    ("`factor(f)`", "factorize factorise ifactor factorint factorinteger factormod"),
    ("`factors(f)`", "factorlist factor_list"),
    ("`squarefree(f)`", "sqf sqfr sqrfree sqf_list factorsquarefree"),
    ("`solve f = g`", "fsolve nsolve solveset"),
    ("`complexroots(f)`", "polroots nroots allroots"),
    ("`approx(v)`", "evalf float"),
    ("`realroots(f)`", "polrootsreal real_roots rootintervals"),
    ("`groebner(G)`", "std slimgb groebnerbasis groebner_basis grobner"),
    ("`reduce(f, G)`", "polynomialreduce normalform nf division reduced"),
    ("`prod(EXPR, k=a..b)`", "product"),
    ("`det(M)`", "matdet determinant"),
    ("`integrate(f, x)`", "int integral intformal"),
    ("`interpolate(XS, YS, x)`", "polinterpolate interpolatingpolynomial"),
    ("`def f(x) = ...`, whose value is its last expression", "return function proc"),
    ("`simplify(f)`, though values are always in lowest terms", "ratsimp together normal"),
    ("`M^-1`, or `invmod(f, m)`", "inverse inv invert"),
    ("`kernel(M)`", "nullspace matker null"),
    ("`cyclotomic(n)`", "polcyclo cyclotomic_poly"),
    ("`isirreducible(f)`", "polisirreducible irreduciblepolynomialq irreduc is_irreducible"),
    ("`saturate(G, H)`", "sat saturation"),
    ("`numer(f)`", "numerator"),
    ("`denom(f)`", "denominator"),
    ("`series(f, x, n)`", "taylor"),
    ("a list `[f, g]`", "ideal"),
];

/// What to write in place of another system's `word`.
pub fn ours_for(word: &str) -> Option<&'static str> {
    let lower = word.to_lowercase();
    let row = FOREIGN.iter().find(|(_, theirs)| theirs.split(' ').any(|name| name == lower));
    row.map(|(ours, _)| *ours)
}

/// Our name for another system's function, if ours takes that many plain arguments too.
pub fn renamed(word: &str, arguments: usize) -> Option<&'static str> {
    let calls = ours_for(word)?.split('`').filter_map(|form| form.split_once('('));
    calls
        .filter(|(_, inside)| !inside.contains('=') && inside.split(',').count() == arguments)
        .map(|(name, _)| name)
        .next()
}

/// Operations of other systems that polycalc does not have, in lower case.
pub const LACKING: &str = "\
    limit ceil sign exp log ln lg sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin \
    arccos arctan cbrt pow rational integer conjugate calculate compute lim conj";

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

pub fn not_a_command(word: &str, command: &str, span: Span) -> Problem {
    span.problem(format!("`{word}` is not a command"))
        .mend(format!("did you mean `{command}`? For a product, write `{word}*`"))
}
