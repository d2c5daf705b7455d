//! What a mistyped or foreign name was probably meant to be.

use crate::syntax::{Problem, Span};

/// What to write here, and what Mathematica, PARI/GP, Singular, Maple, Maxima, MATLAB, Sage and
/// SymPy call it, in lower case.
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
    ("`diff(f, x)`", "deriv derivative differentiate"),
    ("`subs(f, x=a)`", "subst substitute substvec replaceall eval evaluate"),
    ("`gcd(f, g)`", "polynomialgcd"),
    ("`xgcd(f, g)`", "gcdext gcdex extgcd bezout polynomialextendedgcd"),
    ("`primpart(f)`", "primitive primitive_part primitivepart cleardenom"),
    ("`prs(f, g, x)`", "subresultants subresultantpolynomials"),
    ("`factor(f)`", "factorize factorise ifactor factorint factorinteger factormod"),
    ("`factors(f)`", "factorlist factor_list"),
    ("`squarefree(f)`", "sqf sqfr sqrfree sqf_list factorsquarefree"),
    ("`solve f = g`", "fsolve nsolve solveset vpasolve linsolve nonlinsolve"),
    ("`complexroots(f)`", "polroots nroots allroots"),
    ("`approx(v)`", "evalf float vpa"),
    ("`realroots(f)`", "polrootsreal real_roots rootintervals"),
    ("`groebner(G)`", "std slimgb groebnerbasis groebner_basis grobner gbasis"),
    ("`reduce(f, G)`", "polynomialreduce normalform nf division reduced"),
    ("`prod(EXPR, k=a..b)`", "product symprod mul"),
    ("`det(M)`", "matdet determinant"),
    ("`integrate(f, x)`", "int integral intformal"),
    (
        "`interpolate(XS, YS, x)`",
        "polinterpolate interpolatingpolynomial lagrange polynomialinterpolation",
    ),
    ("`def f(x) = ...`, whose value is its last expression", "return function proc"),
    (
        "`simplify(f)`, though values are always in lowest terms",
        "ratsimp together normal fullsimplify",
    ),
    ("`M^-1`, or `invmod(f, m)`", "inverse inv invert"),
    ("`kernel(M)`", "nullspace matker null"),
    ("`cyclotomic(n)`", "polcyclo cyclotomic_poly"),
    ("`isirreducible(f)`", "polisirreducible irreduciblepolynomialq irreduc is_irreducible"),
    ("`saturate(G, H)`", "sat saturation"),
    ("`numer(f)`", "numerator"),
    ("`denom(f)`", "denominator"),
    ("a `series(f, x, n)`", "taylor"),
    ("a list `[f, g]`", "ideal"),
    ("a list of rows, `[[a, b], [c, d]]`", "matrix mat array"),
    ("`[EXPR for k = a..b]`", "table seq vector makelist"),
    ("a loop `for k = a..b { ... }`", "do"),
    ("`sum(EXPR, k=a..b)`", "summation symsum add"),
    (
        "`plot f, x=a..b`",
        "ploth fplot ezplot graph draw sketch plot_implicit implicitplot implicit_plot contourplot fimplicit",
    ),
    ("`apart(f)`", "parfrac partial_fractions partialfractions"),
    ("`charpoly(M)`", "characteristicpolynomial"),
    ("the roots of `charpoly(M)`", "eigenvalues eigenvals eig"),
    ("the `kernel(M)` of M less an eigenvalue", "eigenvectors eigenvects"),
    ("the `rank(M)` or the `kernel(M)`, with no reduced matrix", "rref rowreduce"),
    ("the `jacobian([f], VARS)`", "grad gradient"),
    ("`minpoly(e)`", "minimalpolynomial minimal_polynomial"),
    ("`transpose(M)`", "mattranspose"),
    ("`rank(M)`", "matrank matrixrank"),
    ("`identity(n)`", "eye matid identitymatrix"),
    ("`isprime(n)`", "primeq is_prime"),
    ("`binomial(n, k)`", "nchoosek choose"),
    ("`lcm(f, g)`", "polynomiallcm"),
    ("`coeffs(f)`", "all_coeffs"),
    ("`chebyshev(n)`", "chebyshevt polchebyshev"),
    ("`legendre(n)`", "legendrep pollegendre"),
    ("`hermite(n)`", "hermiteh polhermite"),
    ("`laguerre(n)`", "laguerrel pollaguerre"),
    ("`powmod(f, n, m)`", "powermod"),
    ("`print EXPR`", "disp"),
];

fn row_of(word: &str) -> Option<(&'static str, &'static str)> {
    // Other letters are everybody's variables.
    let lower = match word {
        "D" => "derivative".into(),
        "N" => "evalf".into(),
        _ => word.to_lowercase(),
    };
    FOREIGN.iter().copied().find(|(_, theirs)| theirs.split(' ').any(|name| name == lower))
}

/// What to write in place of another system's `word`.
pub fn ours_for(word: &str) -> Option<&'static str> {
    row_of(word).map(|(ours, _)| ours)
}

/// Our command or function for another system's. Where we have none, the first of theirs stands for all.
pub fn renamed(word: &str) -> Option<&'static str> {
    let (ours, theirs) = row_of(word)?;
    let name = ours.strip_prefix('`').and_then(|form| form.split(['(', ' ']).next());
    let is_ours =
        |name: &&str| name.bytes().all(|byte| byte.is_ascii_lowercase()) && *name != "def";
    name.filter(is_ours).or(theirs.split(' ').next())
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
