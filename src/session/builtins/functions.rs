//! The table of functions.

use super::{Function, Topic, algebra, inspection};

pub(in crate::session) const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "deg",
            usage: "deg(f [, x])",
            meaning: "The total degree, or the degree in x; -1 for zero.",
            example: "> deg(x^2*y + y); deg(x^2*y + y, y)\n3\n1",
        },
        arity: (1, 2),
        run: inspection::deg,
    },
    Function {
        topic: Topic {
            name: "lc",
            usage: "lc(f [, x])",
            meaning: "The leading coefficient: by the monomial order, or as a polynomial in x.",
            example: "> lc(3x^2*y + x); lc(3x^2*y + x, x)\n3\n3*y",
        },
        arity: (1, 2),
        run: inspection::leading,
    },
    Function {
        topic: Topic {
            name: "lm",
            usage: "lm(f [, x])",
            meaning: "The leading monomial, likewise.",
            example: "> lm(3x^2*y + x)\nx^2*y",
        },
        arity: (1, 2),
        run: inspection::leading,
    },
    Function {
        topic: Topic {
            name: "lt",
            usage: "lt(f [, x])",
            meaning: "The leading term, likewise.",
            example: "> lt(3x^2*y + x)\n3*x^2*y",
        },
        arity: (1, 2),
        run: inspection::leading,
    },
    Function {
        topic: Topic {
            name: "coeff",
            usage: "coeff(f, x, n)",
            meaning: "The coefficient of x^n.",
            example: "> coeff((x + y)^3, x, 2)\n3*y",
        },
        arity: (3, 3),
        run: inspection::coeff,
    },
    Function {
        topic: Topic {
            name: "terms",
            usage: "terms(f)",
            meaning: "The list of terms, greatest first.",
            example: "> terms((x - 1)^2)\n[x^2, -2*x, 1]",
        },
        arity: (1, 1),
        run: inspection::terms,
    },
    Function {
        topic: Topic {
            name: "nterms",
            usage: "nterms(f)",
            meaning: "The number of terms.",
            example: "> nterms((x + y + 1)^10)\n66",
        },
        arity: (1, 1),
        run: inspection::nterms,
    },
    Function {
        topic: Topic {
            name: "len",
            usage: "len(L)",
            meaning: "The length of a list.",
            example: "> len([x, y, 1])\n3",
        },
        arity: (1, 1),
        run: inspection::len,
    },
    Function {
        topic: Topic {
            name: "diff",
            usage: "diff(f [, x])",
            meaning: "The derivative.",
            example: "> diff(x^3*y, x)\n3*x^2*y",
        },
        arity: (1, 2),
        run: inspection::diff,
    },
    Function {
        topic: Topic {
            name: "subs",
            usage: "subs(f, x=a, y=b, ...)",
            meaning: "Simultaneous substitution, in a polynomial or a list.",
            example: "> subs(x - y, x=y, y=x)\n-x + y",
        },
        arity: (2, usize::MAX),
        run: inspection::subs,
    },
    Function {
        topic: Topic {
            name: "expand",
            usage: "expand(f)",
            meaning: "f itself: values are always expanded.",
            example: "> expand((x + 1)^2)\nx^2 + 2*x + 1",
        },
        arity: (1, 1),
        run: |call| call.value(0),
    },
    Function {
        topic: Topic {
            name: "sum",
            usage: "sum(EXPR, k=a..b)",
            meaning: "The sum over a range of integers.",
            example: "> sum(k*x^k, k=1..3)\n3*x^3 + 2*x^2 + x",
        },
        arity: (2, 2),
        run: inspection::sum,
    },
    Function {
        topic: Topic {
            name: "prod",
            usage: "prod(EXPR, k=a..b)",
            meaning: "The product over a range of integers.",
            example: "> prod(x - k, k=1..3)\nx^3 - 6*x^2 + 11*x - 6",
        },
        arity: (2, 2),
        run: inspection::prod,
    },
    Function {
        topic: Topic {
            name: "dot",
            usage: "dot(L, M)",
            meaning: "The sum of L[i]*M[i].",
            example: "> dot([x, 1], [y, 2])\nx*y + 2",
        },
        arity: (2, 2),
        run: inspection::dot,
    },
    Function {
        topic: Topic {
            name: "pdiv",
            usage: "pdiv(f, g [, x])",
            meaning: "Pseudo-division: [q, r] with lc(g)^e*f = q*g + r, deg r < deg g and e = max(deg f - deg g + 1, 0). lc(g) must not be a zero divisor.",
            example: "> pdiv(x^2 + 1, 2x - 4)\n[2*x + 4, 20]",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "pquo",
            usage: "pquo(f, g [, x])",
            meaning: "The q of pdiv.",
            example: "> pquo(x^2 + 1, 2x - 4)\n2*x + 4",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "prem",
            usage: "prem(f, g [, x])",
            meaning: "The r of pdiv, found without building q.",
            example: "> prem(x^2 + 1, 2x - 4)\n20",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "spdiv",
            usage: "spdiv(f, g [, x])",
            meaning: "Sparse pseudo-division: [q, r, k], where the power k of lc(g) is the number of steps made.",
            example: "> spdiv(x^4 + 1, 2x^2 + 1)\n[2*x^2 - 1, 5, 2]",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "sprem",
            usage: "sprem(f, g [, x])",
            meaning: "The r of spdiv.",
            example: "> sprem(x^4 + 1, 2x^2 + 1)\n5",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "div",
            usage: "div(f, g [, x])",
            meaning: "Division: [q, r] with f = q*g + r and deg r < deg g. An error if a step does not divide.",
            example: "> div(x^2 + 1, 2x - 4)\n[1/2*x + 1, 5]",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "quo",
            usage: "quo(f, g [, x])",
            meaning: "The q of div.",
            example: "> quo(x^3, x - 1)\nx^2 + x + 1",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "rem",
            usage: "rem(f, g [, x])",
            meaning: "The r of div, found without building q.",
            example: "> rem(x^1000000000 + 1, x^2 + 1)\n2",
        },
        arity: (2, 3),
        run: algebra::divide,
    },
    Function {
        topic: Topic {
            name: "content",
            usage: "content(f [, x])",
            meaning: "The positive numeric content (1 over Z/p); with x, the gcd of the coefficients in x.",
            example: "> content(-2x - 4); content(x^2*y + x*y^2, x)\n2\ny",
        },
        arity: (1, 2),
        run: algebra::content,
    },
    Function {
        topic: Topic {
            name: "primpart",
            usage: "primpart(f [, x])",
            meaning: "f divided by its content.",
            example: "> primpart(-2x - 4)\n-x - 2",
        },
        arity: (1, 2),
        run: algebra::content,
    },
    Function {
        topic: Topic {
            name: "gcd",
            usage: "gcd(f, g)",
            meaning: "In any number of variables: monic over Q and Z/p, with a positive leading coefficient over Z.",
            example: "> gcd(x^2 - y^2, x^2 + 2x*y + y^2)\nx + y",
        },
        arity: (2, 2),
        run: algebra::gcd,
    },
    Function {
        topic: Topic {
            name: "xgcd",
            usage: "xgcd(f, g)",
            meaning: "[d, s, t] with d = s*f + t*g the gcd, in one variable over a field.",
            example: "> xgcd(x^2 + 1, x + 1)\n[1, 1/2, -1/2*x + 1/2]",
        },
        arity: (2, 2),
        run: algebra::xgcd,
    },
    Function {
        topic: Topic {
            name: "prs",
            usage: "prs(f, g [, x] [, KIND])",
            meaning: "[f, g, ...] to the last non-zero remainder. KIND is subresultant (the default), reduced, primitive or euclidean.",
            example: "> prs(x^3 + 2, 2x^2 + 1)\n[x^3 + 2, 2*x^2 + 1, -2*x + 8, 33]",
        },
        arity: (2, 4),
        run: algebra::prs,
    },
    Function {
        topic: Topic {
            name: "resultant",
            usage: "resultant(f, g [, x])",
            meaning: "The Sylvester determinant, over any integral domain; 0 if f or g is.",
            example: "> resultant(x^2 + y^2 - 1, x - y, x)\n2*y^2 - 1",
        },
        arity: (2, 3),
        run: algebra::resultant,
    },
    Function {
        topic: Topic {
            name: "discriminant",
            usage: "discriminant(f [, x])",
            meaning: "Zero just when f has a repeated root; 0 for a constant.",
            example: "> discriminant(a*x^2 + b*x + c, x)\nb^2 - 4*a*c",
        },
        arity: (1, 2),
        run: algebra::discriminant,
    },
    Function {
        topic: Topic {
            name: "reduce",
            usage: "reduce(f, G)",
            meaning: "[Q, r] with f = dot(Q, G) + r, taking the first divisor that fits.",
            example: "> reduce(x^2*y + 1, [x*y - 1])\n[[x], x + 1]",
        },
        arity: (2, 2),
        run: algebra::reduce,
    },
    Function {
        topic: Topic {
            name: "groebner",
            usage: "groebner(G)",
            meaning: "The reduced Gröbner basis over a field: monic, greatest leading monomial first.",
            example: "> order lex; groebner([x^2 + y^2 - 1, x - y])\n[x - y, y^2 - 1/2]",
        },
        arity: (1, 1),
        run: algebra::groebner,
    },
    Function {
        topic: Topic {
            name: "lift",
            usage: "lift(f, G)",
            meaning: "A verified L with f = dot(L, G), over a field; or an error that gives f's normal form.",
            example: "> lift(x^2 - y^2, [x - 1, y - 1])\n[x + 1, -y - 1]",
        },
        arity: (2, 2),
        run: algebra::lift,
    },
    Function {
        topic: Topic {
            name: "sqrt",
            usage: "sqrt(d)",
            meaning: "The adjoined root of the ring Z[sqrt(d)].",
            example: "> ring Z[sqrt(-5)]; (1 + sqrt(-5))*(1 - sqrt(-5))\n6",
        },
        arity: (1, 1),
        run: inspection::sqrt,
    },
    Function {
        topic: Topic {
            name: "read",
            usage: "read(\"FILE\")",
            meaning: "The one expression in FILE, or the list of its items, as other systems write them.",
            example: "> read(\"examples/data/cubic.txt\")\nx^3 + 3*x^2 + 3*x + 1",
        },
        arity: (1, 1),
        run: inspection::read,
    },
];
