//! The words that are refused as a factor, as in `sin x`, since they name an operation.

/// Those of the released functions and of other systems, in lower case. A script may use any other
/// word as a variable, so this list never grows: not even with the name of a new function.
pub const OPERATIONS: &str = "\
    abs acos apart arccos arcsin arctan asin atan bezout binomial calculate cancel cbrt ceil \
    cleardenom coeff coefficient coeffs collect compute concat conj conjugate content cos cosh \
    cot csc deg degree denom denominator deriv derivative det determinant diff differentiate dim \
    disc discrim discriminant div divide division divmod divrem dot eliminate eval evalf \
    evaluate exp expand extgcd factor factor_list factorial factorint factorinteger factorise \
    factorize factorlist factormod factors factorsquarefree floor fsolve function gcd gcdex \
    gcdext grad grobner groebner groebner_basis groebnerbasis hipow ideal ifactor int integer \
    integral integrate interpolate interpolatingpolynomial intformal inverse isirreducible \
    isprime lc lcm lcoeff leadcoef leading_coefficient leading_monomial leading_term \
    leadingcoefficient leadingmonomial leadingterm leadmonom len lg lift lim limit lm ln log lt \
    matdet max min mod monomiallist monomials nops normal normalform nsolve nterms numer \
    numerator pdiv polcoef polcoeff poldegree poldisc polinterpolate pollead polresultant \
    polroots polrootsreal poly_discriminant polynomialextendedgcd polynomialgcd polynomialmod \
    polynomialquotient polynomialquotientremainder polynomialreduce polynomialremainder pow pquo \
    prem primitive primitive_part primitivepart primpart proc prod product prs pseudo_divrem \
    pseudo_quo_rem pseudo_rem pseudodiv pseudodivide pseudorem pseudoremainder quo quo_rem \
    quorem quotient ratcoef rational ratsimp read real_roots realroots reduce reduced rem \
    remainder replaceall resultant return rootintervals roots round sec series sign simplify sin \
    sinh slimgb solveset spdiv spoly sprem sqf sqf_list sqfr sqrfree sqrt squarefree std sturm \
    subresultantpolynomials subresultants subs subst substitute substvec sum sylvester tan tanh \
    taylor terms together total_degree totaldegree transpose variables xgcd";
