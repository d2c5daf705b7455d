//! Every working fits its width, each row follows from those before, and LaTeX reads back.

use fastrand::Rng;

use crate::common::{root, run};

fn output(width: usize, script: &str) -> String {
    let run = run(&[&format!("--width={width}"), "--max-memory=200M"], script);
    assert!(run.status < 2 && !run.out.is_empty(), "{script}\n{run:?}");
    run.out
}

/// Runs `assert`s, after the settings and inputs of a working.
fn assert_holds(setup: &str, claims: &[String]) {
    let script = format!("{setup}\n{}\n1", claims.join("\n"));
    assert_eq!(output(100, &script), "1\n", "{script}");
}

fn poly(rng: &mut Rng, vars: &[&str], degree: u32) -> String {
    let mut term = || {
        let powers: String =
            vars.iter().map(|var| format!("*{var}^{}", rng.u32(..degree))).collect();
        format!(" + ({}){powers}", rng.i32(-9..10))
    };
    format!("x^{degree}{}{}{}", term(), term(), term())
}

/// The settings with f and g, in one variable and in two, and a width.
fn cases(rings: &[&str]) -> Vec<(String, usize)> {
    let case = |seed: u64| {
        let (rng, vars) = (&mut Rng::with_seed(seed), &["x", "y"][..1 + seed as usize % 2]);
        let (ring, scale) = (rings[rng.usize(..rings.len())], ["2", "(y + 3)"][vars.len() - 1]);
        let (f, g) = (poly(rng, vars, 4), poly(rng, vars, 2));
        (format!("ring {ring}; vars x, y; f = {f}; g = {scale}*({g})"), rng.usize(40..121))
    };
    (0..10).map(case).collect()
}

/// Each label with its row, put back together from however many lines it took.
fn rows(text: &str) -> Vec<(String, String)> {
    let block = text.split("\n\n").find(|block| block.contains('│')).unwrap();
    let (mut rows, mut label) = (Vec::<(String, String)>::new(), String::new());
    for line in block.lines() {
        let (start, body) =
            line.split_once('│').map_or((line, None), |(start, body)| (start, Some(body)));
        label += start.trim_end().strip_prefix(' ').unwrap_or_default();
        match body {
            Some(body) if label.is_empty() => rows.last_mut().unwrap().1 += body,
            Some(body) => rows.push((std::mem::take(&mut label).trim().into(), body.into())),
            None => {}
        }
    }
    rows
}

fn table(text: &str) -> Vec<Vec<&str>> {
    let lines = text.lines().filter(|line| line.contains('│')).skip(1);
    lines.map(|line| line.split('│').map(str::trim).collect()).collect()
}

#[test]
fn the_workings_are_laid_out_as_they_were() {
    let script = std::fs::read_to_string(root().join("examples/workings.poly")).unwrap();
    for width in [60, 80, 120] {
        insta::assert_snapshot!(format!("width_{width}"), output(width, &script));
    }
}

#[test]
fn no_line_passes_the_width_unless_it_is_one_term() {
    let calls = "pdiv(f, g, x); spdiv(f, g, x); div(f, g, x); gcd(f, g); prs(f, g, x); resultant(f, g, x); \
        xgcd(subs(f, y=2), subs(g, y=2)); reduce(f^2, [g, x*y]); groebner([f, g]); verify f*g == g*f";
    for (setup, width) in cases(&["Q", "Z/101"]) {
        let script = format!("{setup}; steps {}", calls.replace("; ", "; steps "));
        for line in output(width, &script).lines().filter(|line| line.chars().count() > width) {
            let body =
                line.rsplit(['│', '=']).next().unwrap().trim().trim_start_matches(['+', '-', ' ']);
            assert!(!body.contains(' '), "{width}: {line}");
        }
    }
}

#[test]
fn each_row_of_a_division_follows_from_the_one_before() {
    for (setup, width) in cases(&["Z", "Q", "Z/101", "Z[i]"]) {
        for (call, last) in [("pdiv(f, g, x)", "prem(f, g, x)"), ("reduce(f, [g_1, g_2])", "0")] {
            let setup = format!("{setup}; g_1 = g; g_2 = x*y - 1; p = f");
            let claim = |(label, row): (String, String)| match label.split_once(' ') {
                Some(("times", scale)) => format!("p = p*({scale}); assert p == {row}"),
                Some(("minus", multiple)) => format!("assert {multiple} == {row}; p = p - ({row})"),
                Some(_) => format!("assert lt(p) == {row}; p = p - lt(p)"),
                None => format!("assert p == {row}"),
            };
            let claims =
                rows(&output(width, &format!("{setup}; steps {call}"))).into_iter().map(claim);
            assert_holds(
                &setup,
                &claims.chain([format!("assert p == {last}")]).collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn each_row_of_a_gcd_follows_from_the_two_before() {
    for (setup, _) in cases(&["Q", "Z/101"]).into_iter().step_by(2) {
        let text = output(9999, &format!("{setup}; steps xgcd(f, g)"));
        let rows = table(&text);
        let follows = |r: &[Vec<&str>]| {
            let [_, q, c, rest, s, t] = r[2][..] else { panic!("{text}") };
            format!(
                "assert {} - ({q})*({}) == ({c})*({rest}); assert {rest} == ({s})*f + ({t})*g",
                r[0][3], r[1][3]
            )
        };
        assert_holds(&setup, &rows.windows(3).map(follows).collect::<Vec<_>>());
    }
    for (setup, width) in cases(&["Z"]) {
        let claim = |(label, row): (String, String)| match &*label {
            "content" => format!("c = {row}"),
            "r_1" | "r_2" => format!("{label} = {row}"),
            _ if label.starts_with("prem") => format!("p = {label}; assert p == {row}"),
            _ => format!("{label} = {row}; assert c*{label} == p"),
        };
        let rows = rows(&output(width, &format!("{setup}; steps gcd(f, g)")));
        assert_holds(&setup, &rows.into_iter().map(claim).collect::<Vec<_>>());
    }
}

#[test]
fn each_matrix_of_a_resultant_keeps_the_determinant() {
    for (setup, _) in cases(&["Z", "Z/101", "Z[i]"]) {
        let text = output(9999, &format!("{setup}; steps resultant(f, g, x)"));
        let row = |line: &str| {
            let cells = line
                .trim_matches([' ', '[', ']'])
                .split("  ")
                .filter(|cell| !cell.trim().is_empty());
            format!("[{}]", cells.collect::<Vec<_>>().join(","))
        };
        let matrices = text.split("\n\n").filter(|block| block.starts_with("  ["));
        let pivots =
            text.lines().filter_map(|line| line.strip_prefix("Pivot on ")?.split_once(" in row"));
        // Sylvester's identity, squared to leave the sign aside.
        let claim = |(matrix, (pivot, _)): (&str, (&str, &str))| {
            let rows: Vec<_> = matrix.lines().map(row).collect();
            format!(
                "assert det([{}])^2 == (resultant(f, g, x)*({pivot})^{})^2",
                rows.join(","),
                rows.len() - 1
            )
        };
        assert_holds(&setup, &matrices.skip(1).zip(pivots).map(claim).collect::<Vec<_>>());
    }
}

#[test]
fn each_pair_of_buchberger_s_algorithm_is_reduced_or_needless() {
    for (setup, width) in cases(&["Q", "Z/101"]).into_iter().skip(1).step_by(2) {
        let (setup, mut needless) = (format!("{setup}; f_1 = f; f_2 = g; G = []"), Vec::new());
        let mut claims = Vec::new();
        for (label, row) in rows(&output(width, &format!("{setup}; steps groebner([f, g])"))) {
            let start = label.replace("S(", "spoly(");
            match label.strip_prefix("new ") {
                _ if row.contains("skipped") => {
                    needless.push(format!("assert reduce({start}, G)[2] == 0"))
                }
                _ if row.contains("needed") || label == "stop" => {}
                Some(name) => claims.push(format!(
                    "{name} = {row}; assert {name}*lc(p) == p; G = concat(G, [{name}])"
                )),
                None if label == "reduces to" => {
                    claims.push(format!("p = reduce(p, G)[2]; assert p == {row}"))
                }
                None => claims.push(format!("p = {start}; assert p == {row}")),
            }
        }
        assert_holds(&setup, &[claims, needless].concat());
    }
}

#[test]
fn the_heaps_give_up_each_term_product_once() {
    for (setup, _) in cases(&["Z", "Z/101", "Z[i]"]) {
        let text = output(9999, &format!("{setup}; h = f*g; steps verify h == f*g"));
        let sums = |cell: &str| {
            cell.split("; ")
                .map(|part| part.split_once(": ").unwrap().1.to_string())
                .collect::<Vec<_>>()
        };
        let (rows, mut claims) = (table(&text), vec!["total = 0".to_string()]);
        for pair in rows.windows(2) {
            let ([monomial, drawn, sum, _], held) =
                (<[&str; 4]>::try_from(&pair[1][..]).unwrap(), sums(pair[0][3]));
            assert!(held.iter().any(|heap| heap.split(", ").next() == Some(monomial)), "{text}");
            claims.push(format!("assert {} == ({sum})*{monomial}", sums(drawn).join(" + ")));
            claims.extend(drawn.split("; ").filter_map(|part| {
                Some(format!("total = total + {}", part.strip_prefix("P_2: ")?))
            }));
        }
        assert!(text.ends_with("verified\n"));
        assert_holds(&setup, &[claims, vec!["assert total == -f*g".into()]].concat());
    }
}

#[test]
fn a_working_s_letters_give_way_to_the_user_s() {
    assert!(output(100, "steps xgcd(t^2 + 1, t)").contains("gcd(f, g) = s*f + T*g: checked"));
    assert!(output(100, "steps div(q*x^2 + r, x + f, x)").contains("F = Q*g + R: checked"));
}

#[test]
fn latex_keeps_text_as_text() {
    let printed = output(100, "latex print \"50% é ≤ \\\\x_{\"; h : a = b; latex prove 2a = 2b");
    assert!(printed.contains("50\\% é $\\le$ \\textbackslash{}x\\_\\{"), "{printed}");
    assert!(printed.contains("\\texttt{linear\\_combination~2~*~h}"), "{printed}");
}

#[test]
fn latex_reads_back_as_the_same_value() {
    let names = "x_1 + 2λ₁*h'^2 - long_name*α_2^3/7 + x1*é*a_1_2' + x₁₂*y_a + φ*Ω*ж";
    for value in [
        names,
        &format!("({names})^3"),
        "factor(long_name*y*(x^2 - 4)*(y + 1)^2/3)",
        "factor(-360/7)",
        "factor(factorial(200))",
        "[x, [1/2, -y]]",
    ] {
        let latex = output(100, &format!("latex {value}"));
        assert!(latex.is_ascii());
        assert_eq!(
            output(100, &format!("{latex}ans == {value}")).lines().last(),
            Some("true"),
            "{latex}"
        );
    }
}

/// The cells of each table, without its heading.
fn tables(text: &str) -> Vec<Vec<Vec<&str>>> {
    text.split("\n\n").filter(|block| block.contains('│')).map(table).collect()
}

#[test]
fn each_lift_and_each_trial_of_a_factorisation_holds() {
    for (setup, _) in cases(&["Z", "Q"]).into_iter().step_by(2) {
        let setup = format!("{setup}; h = primpart(f*g*(3x - 5))");
        let text = output(9999, &format!("{setup}; steps factor(h)"));
        let [lifts, trials] = &tables(&text)[..] else { continue };
        let lift = |row: &Vec<&str>| {
            format!("assert mod(content(h - lc(h)*({})), {}) == 0", row[1..].join(")*("), row[0])
        };
        let trial = |row: &Vec<&str>| {
            format!("assert (deg(gcd(h, {0})) == deg({0})) == {1}", row[1], row[2] == "yes")
        };
        assert_holds(
            &setup,
            &lifts.iter().map(lift).chain(trials.iter().map(trial)).collect::<Vec<_>>(),
        );
    }
    // Irreducible, but with factors of degree 2 at most modulo every prime.
    let roots = "ring Q(sqrt(2), sqrt(3), sqrt(5), sqrt(7), sqrt(11)); \
        f = minpoly(sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11)); ring Z";
    assert!(output(9999, &format!("{roots}; steps factor(f)")).contains("too many products"));
}

#[test]
fn the_plain_factors_over_a_finite_field_are_the_fast_ones() {
    for ring in ["Z/2", "Z/3", "GF(4)", "GF(9)", "GF(8)", "Z/101", "GF(10007^2)"] {
        for f in ["x^16 - x", "(x^15 - 1)*(x + 1)^6", "x^9 + x + 1", "(x^2 + 1)^2*(x^4 + 1)^3"] {
            let text = output(9999, &format!("ring {ring}; steps factor({f}); factor({f})"));
            let (working, product) = text.trim_end().rsplit_once('\n').unwrap();
            assert!(working.ends_with(&format!("f = {product}: checked")), "{text}");
            let splits = tables(&text)
                .into_iter()
                .flatten()
                .filter(|row| row.len() == 4 && row[0].contains('x'));
            let claim = |row: Vec<&str>| format!("assert {} == ({})*({})", row[0], row[2], row[3]);
            assert_holds(&format!("ring {ring}"), &splits.map(claim).collect::<Vec<_>>());
        }
    }
}

#[test]
fn the_rows_of_yun_s_method_and_of_partial_fractions_give_back_the_whole() {
    for (setup, _) in cases(&["Q", "Z/101"]).into_iter().step_by(2) {
        let setup = format!("{setup}; h = f*g^3*(x + 1)^2; h = h/lc(h)");
        let text = output(9999, &format!("{setup}; steps squarefree(h); steps apart(x/h)"));
        let [repeats, parts] = &tables(&text)[..] else { panic!("{text}") };
        let powers: Vec<_> = repeats.iter().map(|row| format!("({})^{}", row[3], row[0])).collect();
        let parts: Vec<_> =
            parts.iter().map(|row| format!("({})/({})^{}", row[4], row[0], row[1])).collect();
        let claims = [
            format!("assert deg(h/({})) == 0", powers.join("*")),
            format!("assert x/h == {}", parts.join(" + ")),
        ];
        assert_holds(&setup, &claims);
    }
}

#[test]
fn the_working_of_solve_ends_in_its_answer() {
    for (problem, step) in [
        ("2x^2 + 6x + 1 = 0", "(x + 3/2)^2 = 7/4"),
        ("x^2 + 2x + 5 = 0", "No real number has a negative square"),
        ("x^2 + 2x + 5 = 0 in C", "x + 1 = -sqrt(-4)"),
        ("x^3 = x + 1", "has 1 real root"),
        ("(x^2 - 1)/(x - 1) = 2", "divides by 0"),
        ("1/x < 2", "undefined"),
        ("0 <= x^2 <= 4", "f_2"),
    ] {
        let (working, answer) = (
            output(999, &format!("steps solve {problem}")),
            output(999, &format!("solve {problem}")),
        );
        assert!(working.contains(step) && working.ends_with(&answer), "{working}");
        assert!(output(100, &format!("latex steps solve {problem}")).is_ascii());
    }
    let text = output(999, "steps solve (x - 1)^2*(x + 2) > 0");
    let signs: Vec<String> = table(&text).iter().map(|row| row[1..].join(" ")).collect();
    assert_eq!(signs, ["- - - no", "- 0 0 no", "- + + yes", "0 + 0 no", "+ + + yes"]);
}
