//! The everyday functions, each held to a theorem or a published table.

use crate::common::run;
use crate::random::{FIELDS, all_hold, poly, settings};

#[track_caller]
fn holds(script: &str) {
    all_hold(1, |_| script.into());
}

fn matrix(rng: &mut fastrand::Rng, names: &[&str], size: usize) -> String {
    let vars: &[&str] = if rng.bool() { &["y"] } else { &[] };
    let mut row = || {
        format!("[{}]", (0..size).map(|_| poly(rng, names, vars, 1)).collect::<Vec<_>>().join(", "))
    };
    format!("[{}]", (0..size).map(|_| row()).collect::<Vec<_>>().join(", "))
}

const AT_MATRIX: &str = "def at(f, M) = sum([coeff(f, x, k)*M^k for k = 0..deg(f, x) + 1])\n";

#[test]
fn a_matrix_is_a_root_of_its_characteristic_polynomial() {
    let others: [(&str, &[&str]); 4] =
        [("Z", &[]), ("Z/12", &[]), ("Z/1", &[]), ("Z[sqrt(-5)]", &["sqrt(-5)"])];
    all_hold(50, |rng| {
        let ((ring, names), size) =
            (rng.choice([&FIELDS[..], &others].concat()).unwrap(), rng.usize(1..5));
        let setup = settings(rng, ring)
            + AT_MATRIX
            + &format!("M = {}; E = identity(len(M))\n", matrix(rng, names, size));
        setup + "f = charpoly(M); assert z*at(f, M) == 0*z*E and f == det(x*E - M)"
    });
}

#[test]
fn elimination_gives_kernels_inverses_and_minimal_polynomials() {
    all_hold(36, |rng| {
        let (ring, names) = rng.choice(FIELDS).unwrap();
        let setup = settings(rng, ring)
            + AT_MATRIX
            + &format!("M = {}; E = identity(3)\n", matrix(rng, names, 3));
        setup
            + "N = [M[1], M[2], M[1] - y*M[2]]; K = kernel(N); assert len(K) + rank(N) == 3 and rank(K) == len(K)
               for v in K { assert z*N*v == [0, 0, 0] }
               if z*det(M) != 0 { assert M^-2*M^3 == M } else { assert rank(M) < 3 }
               D = [[M[1, 1], 1, 0], [0, M[1, 1], 0], [0, 0, M[1, 1]]]; assert minpoly(D) == (x - M[1, 1])^2
               assert at(minpoly(N), N) == 0*E and rem(charpoly(N), minpoly(N), x) == 0"
    });
}

#[test]
fn the_families_obey_their_recurrences() {
    holds(
        "for n = 1..30 {
             assert prod([cyclotomic(d) for d in divisors(n)]) == x^n - 1
             assert chebyshev(n + 1) == 2x*chebyshev(n) - chebyshev(n - 1)
             assert (n + 1)*legendre(n + 1) == (2n + 1)*x*legendre(n) - n*legendre(n - 1)
             assert hermite(n + 1) == 2x*hermite(n) - 2n*hermite(n - 1)
             assert (n + 1)*laguerre(n + 1) == (2n + 1 - x)*laguerre(n) - n*laguerre(n - 1)
             assert subs(bernoulli(n), x=x + 1) - bernoulli(n) == n*x^(n - 1) and integrate(bernoulli(n), x=0..1) == 0
         }
         assert subs(bernoulli(12), x=0) == -691/2730 and len(primes(1, 10^4)) == 1229
         assert primes(10^6, 10^6 + 200) == [n for n = 10^6..10^6 + 200 if isprime(n)]
         assert poly([elementary(k, y_{1..5}) for k = 0..5]) == prod(x + y_k, k=1..5)",
    );
}

#[test]
fn irreducibles_and_primitives_are_as_many_as_gauss_counts() {
    holds(
        "ring Z/2; assert [len(irreducibles(n)) for n = 1..8] == [2, 1, 2, 3, 6, 9, 18, 30]
         assert [len([f for f in irreducibles(n) if isprimitive(f)]) for n = 1..8] == [1, 1, 2, 2, 6, 6, 18, 16]
         ring GF(4); assert prod([prod(irreducibles(d)) for d in divisors(3)]) == x^64 - x
         assert [f for f in irreducibles(3) if not isirreducible(f)] == [] and minpoly(a + 1) == x^2 + x + 1",
    );
}

#[test]
fn structure_and_residues_undo_what_made_them() {
    all_hold(36, |rng| {
        let (ring, names) = rng.choice(FIELDS).unwrap();
        let [p, q, r] = [(); 3].map(|()| poly(rng, names, &["x"], 1));
        let e = poly(rng, names, &["e_1", "e_2", "e_3"], 3);
        settings(rng, ring)
            + &format!(
                "g = x^2 + {p}; h = x^3 + x*{q}; f = subs(g, x=h); P = decompose(f)
                 assert len(P) == 2 and subs(P[1], x=P[2]) == f
                 V = [x, y, z]; u = subs({e}, e_1=elementary(1, V), e_2=elementary(2, V), e_3=elementary(3, V))
                 assert w*symmetrize(u, V) == w*{e} and subs(homogenize(f + y, w), w=1) == f + y
                 m = g*h + 1; assert rem(invmod(g, m)*g, m) == 1 and powmod(h, 5, m) == rem(h^5, m)
                 c = chinese([h, x + {r}], [m, g]); assert rem(c - h, m) == 0 and rem(c - x - {r}, g) == 0"
            )
    });
    holds("ring Z; f = 3x^5 - x + 7; L = hensel(f, 13, 9); ring Z/13^9; assert 3*prod(L) == f");
}

#[test]
fn operations_on_ideals_agree_with_their_definitions() {
    all_hold(27, |rng| {
        let (ring, names) = rng.choice(FIELDS).unwrap();
        let [p, q] = [(); 2].map(|()| poly(rng, names, &["y"], 1));
        settings(rng, ring)
            + &format!(
                "A = [x - y^2 - 1, y^3 + y*{p}]; B = [x^2, y^2 + {q}]; A = concat(A, [y]); C = intersect(A, B)
                 assert C == groebner([f*g for f in A for g in B]) and multiplicity(C) == 5
                 assert saturate(C, x) == groebner(A) and colon(C, A) == groebner(B)"
            )
    });
    holds(
        "G = [x^2*y, y^3*z, x*y*z^2, x^4]; S = series(hilbert(G), t, 8)
         def outside(d) = [1 for a = 0..d for b = 0..d - a if reduce(x^a*y^b*z^(d - a - b), G)[2] != 0]
         for d = 0..7 { assert coeff(S, t, d) == len(outside(d)) }",
    );
}

#[test]
fn a_session_with_several_roots_is_saved_whole() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved").display().to_string();
    let session = "ring Q(sqrt(2), sqrt(-3), i); f = (x + sqrt(6)*y + i/2)^9; L = [f, i/(x + sqrt(3))]; f/3; ring Q";
    let saved = run(&["-e", session, "-e", &format!("save {file:?}; list")], "").out;
    assert_eq!(run(&[&file, "-e", "list"], "").out, saved.split_once('\n').unwrap().1);
}

#[test]
fn a_formula_has_the_same_value_in_a_loop_as_outside() {
    fn formula(rng: &mut fastrand::Rng, depth: usize) -> String {
        let leaves =
            ["x", "x", "x", "K", "K", "2", "0", "3037000500", "9223372036854775807", "y", "f", "n"];
        let [a, b] = [(); 2].map(|()| match depth {
            0 => rng.choice(leaves).unwrap().into(),
            _ => formula(rng, depth - 1),
        });
        let forms =
            ["(A + B)", "(A - B)", "A*B", "(-A)", "(A)^2", "(A)^0", "A", "mod(K*n - 7, -5)*A"];
        rng.choice(forms).unwrap().replace('A', &a).replace('B', &b)
    }
    all_hold(12, |rng| {
        let ring = rng.choice(["Z", "Q", "Q", "Z/7"]).unwrap();
        let check = |_| {
            let text = formula(rng, 2);
            let outside = ["(-1)", "0", "1", "2"].map(|k| text.replace('K', k)).join(", ");
            format!("assert [{} for k = -1..2] == [{outside}]\n", text.replace('K', "k"))
        };
        format!("ring {ring}; f = x + 1; n = 3\n") + &(0..60).map(check).collect::<String>()
    });
    holds("assert [k for k = -9..9 if mod(k, -4) == 1 and k*k <= 25] == [-3, 1, 5]");
}

#[test]
fn a_minimal_polynomial_has_the_largest_jordan_block_of_each_eigenvalue() {
    all_hold(24, |rng| {
        let ring = rng.choice(["Q", "Z/2", "Z/2", "Z/3", "Q(i)"]).unwrap();
        let blocks: Vec<_> =
            (0..rng.usize(2..7)).map(|_| (rng.usize(..2), rng.usize(1..4))).collect();
        let places: Vec<_> =
            blocks.iter().flat_map(|&(value, size)| (0..size).map(move |at| (value, at))).collect();
        let entry = |row: usize, column: usize| match places[column] {
            (value, _) if row == column => value,
            (_, at) => usize::from(at > 0 && column == row + 1),
        };
        let rows: Vec<Vec<_>> = (0..places.len())
            .map(|row| (0..places.len()).map(|column| entry(row, column)).collect())
            .collect();
        let [zero, one] = [0, 1].map(|value| {
            blocks.iter().filter(|block| block.0 == value).map(|block| block.1).max().unwrap_or(0)
        });
        format!("ring {ring}; assert minpoly({rows:?}) == x^{zero}*(x - 1)^{one}")
    });
}

#[test]
fn a_large_matrix_is_singular_only_by_proof() {
    holds(
        "ring Z; n = 40; p = 2^62 - 57
        def diagonal(c) = [[if j != k { 0 } else if j == 20 { c } else { 2 } for k = 1..n] for j = 1..n]
        U = [[if j <= k { mod(j*k, 5) + 1 } else { 0 } for k = 1..n] for j = 1..n]
        for c in [0, 3, p, 2^100] { assert det(transpose(U)*diagonal(c)*U) == c*2^39*prod(U[k][k], k=1..n)^2 }
        M = transpose(U)*diagonal(0)*U; K = kernel(M); assert len(K) == 1 and M*K[1] == 0*K[1]
        M = (transpose(U)*U)[2..n]; M = [concat(r, [1]) for r in concat(M, [U[1]])]; K = kernel(M)
        assert len(K) == 1 and M*K[1] == 0*M[1][1..n]
        ring Q(i); assert rank([[(j + i)^k for k = 1..7] for j = 1..7]) == 7
        assert rank([[j + k*i for k = 1..7] for j = 1..7]) == 2",
    );
}

#[test]
fn few_terms_of_high_degree_have_the_roots_that_their_signs_show() {
    holds(
        "f = x^701 - 3*x + 1; R = realroots(f, 1/10^9); assert len(R) == 3
        for r in R { assert f(x=r[1])*f(x=r[2]) < 0 }
        assert len(realroots(x^700 - x + 1)) == 0 and len(realroots(x^700 - 2*x + 1)) == 2",
    );
}
