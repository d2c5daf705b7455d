use super::*;

/// A `def` that asserts is never remembered, and nothing is kept from one statement to the next.
#[test]
fn remembering_changes_no_result() {
    let reads = [
        "c",
        r"n\cdot2c",
        "2c",
        "x^c",
        "ans",
        "f(n)",
        "f(x=c)",
        "L[c]",
        "c_n",
        "c_{n + 1}",
        r"\alpha",
        "c'",
        "x_1x_2",
        "G(n)",
        "deg(f, v)",
        "sum(c*k, k=1..c)",
        "y",
        "x + x + x + c + x + x + x + x",
    ];
    let changes = [
        "c = @",
        "c_1 = @",
        "c_2 = @",
        "α = @",
        "y = @",
        "f = x^@",
        "f(x) = x + @",
        "L = [@, 5, 6]",
        "v = x",
        "v = z",
        "x + y + @",
        "@",
        "clear c",
        "ring Z/5",
        "ring Q",
        "vars z, x",
        "def G(n) = n + @",
        "vars x_1x_2; g = x_1x_2; vars []",
        "g = 0",
        "vars x_1x_2; x_1x_2 + y; vars []",
        "print ans",
        "print c'",
    ];
    let answered = std::cell::Cell::new(0);
    for_seeds(400, |rng| {
        let bodies = [(); 2].map(|()| format!("{} + {}", pick(rng, &reads), pick(rng, &reads)));
        let statement = |rng: &mut Rng| match rng.bool() {
            true => pick(rng, &["print F(1)", "F(1)", "verify F(1) == H(1)", "print H(1)"]).into(),
            false => pick(rng, &changes).replace('@', &rng.u8(1..4).to_string()),
        };
        let statements: Vec<String> = (0..12).map(|_| statement(rng)).collect();
        let start = |first: &str| {
            format!(
                "c = 1; f = x^2; L = [1, 2, 3]; v = x; 7; def G(n) = {{ {first}n*c }}
                 def F(n) = {{ {first}{} }}; def H(n) = {{ {first}F(n) + {} }}",
                bodies[0], bodies[1]
            )
        };
        let together = format!("{}; if true {{ {}; print 0 }}", start(""), statements.join("; "));
        let apart = format!("{}; {}; print 0", start("assert true; "), statements.join("; "));
        let [found, expected] =
            [&together, &apart].map(|script| printed(&mut Session::new(), script));
        assert_eq!(found, expected, "{together}");
        answered.set(answered.get() + found.len());
    });
    assert!(answered.get() > 2000, "only {} lines were printed", answered.get());
}
