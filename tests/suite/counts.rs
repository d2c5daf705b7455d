//! The paper's claims about cost, on counts from the running algorithms.

use crate::common;

fn figures(script: &str, name: &str) -> Vec<u64> {
    common::json(script).iter().filter_map(|object| object[name].as_u64()).collect()
}

#[test]
fn a_merge_makes_at_most_m_plus_n_minus_one_comparisons() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let [m, n, a, b] = [2000, 2000, 5, 5].map(|most| rng.u64(2..most));
        let script = format!(
            "f = sum(x^({a}k)*y, k=1..{m}); g = sum(x^({b}k)*z, k=1..{n}); stats h = f + g"
        );
        assert!((m.min(n)..m + n).contains(&figures(&script, "comparisons")[0]), "{script}");
    }
}

#[test]
fn the_two_bracketings_cost_what_the_paper_says() {
    let (l, m, n) = (1000, 30, 20);
    // The three lowest terms are one from each, so that no merge runs out early.
    let script = format!(
        "p = sum(x^(3k), k=0..{l} - 1); q = sum(x^(3k + 1), k=0..{m} - 1); r = sum(x^(3k + 2), k=0..{n} - 1)
         stats s = p + (q + r); stats s = (p + q) + r"
    );
    let found = figures(&script, "comparisons");
    assert_eq!(found[0], l + 2 * (m + n) - 2);
    // In the second, r runs out with two terms of p + q left and not one.
    assert_eq!(found[1], 2 * (l + m) + n - 2 - 1);
    let mirrored = script.replace("(3k)", "(3k + 3 - 1)").replace("(3k + 2)", "(3k)");
    assert_eq!(figures(&mirrored, "comparisons")[1], 2 * (l + m) + n - 2);
}

#[test]
fn reading_is_linear_when_sorted_and_n_log_n_when_not() {
    let cost = |method: &str, exponents: &[usize]| {
        let terms: Vec<_> = exponents.iter().map(|e| format!("3*x^{e}")).collect();
        figures(&format!("set read {method}; stats f = {}", terms.join(" + ")), "comparisons")[0]
            as usize
    };
    for count in [2_000, 20_000] {
        let mut exponents: Vec<usize> = (0..count).collect();
        assert!(cost("auto", &exponents) <= 2 * count);
        exponents.reverse();
        assert!(cost("auto", &exponents) <= 2 * count);
        assert!(count > 2_000 || cost("naive", &exponents) >= count * count / 4);
        fastrand::Rng::with_seed(2).shuffle(&mut exponents);
        let n_log_n = count * count.ilog2() as usize;
        assert!(
            cost("auto", &exponents) <= 2 * n_log_n && cost("geobucket", &exponents) <= 3 * n_log_n
        );
    }
    let by_ranges = figures(
        "stats f = sum(x^k, k=1..5000); stats f = sum(x^(5000 - k), k=1..5000)",
        "comparisons",
    );
    assert!(by_ranges.iter().all(|&comparisons| comparisons <= 5001), "{by_ranges:?}");
}

#[test]
fn the_heaps_do_not_grow_with_the_cofactors() {
    let stats = |length: u64| {
        let script = format!(
            "set verify heap; f1 = (x + y + 1)^3; f2 = (x - y)^4
             l1 = sum(x^k*y^(2k), k=1..{length}); l2 = sum(k*y^k, k=1..{length}); f = l1*f1 + l2*f2
             stats verify f == l1*f1 + l2*f2"
        );
        ["peak_heap_entries", "peak_terms", "term_products"].map(|name| figures(&script, name)[0])
    };
    let (short, long) = (stats(200), stats(2000));
    // 10 + 5 rows, one for f, and three in the master heap; no term is held but the one in hand.
    assert_eq!((&short[..2], &long[..2]), (&[19, 1][..], &[19, 1][..]));
    assert!(long[2] > 9 * short[2]);
}

#[test]
fn a_square_is_not_multiplied_out_and_a_wrong_leading_term_is_found_at_once() {
    let script = "f = sum(x^k*y^(k^2), k=1..300); stats verify f^2 == 0";
    assert!(figures(script, "term_products")[0] < 10);
}

const SPARSE: &str =
    "a = sum(k*x^k*y^(k^2), k=1..400); b = sum(z^k*t^(k^2), k=1..400); c = x + 2t - 3";

#[test]
fn a_sum_of_large_products_inside_a_product_streams_in_every_ring() {
    for ring in ["Z", "Q", "Z/6", "Z[i]"] {
        for (left, right) in [
            ("(a*b + 1)*c", "a*(b*c) + c"),
            ("c*(2 - dot([a, c], [b, c]))*c", "2c^2 - c^4 - (a*c)*(b*c)"),
            ("((a*b - x)*c + 1)*c", "a*b*c^2 - x*c^2 + c"),
        ] {
            let script = format!(
                "ring {ring}; {SPARSE}; stats verify {left} == {right}; verify {left} == {right} + 5x*z^9"
            );
            let said = common::json(&script);
            assert_eq!(said[0]["kind"], "verified", "{script}");
            assert!(said[1]["peak_terms"].as_u64().unwrap() < 160_000, "{script}");
            assert_eq!(said[2]["term"], if ring == "Z/6" { "x*z^9" } else { "-5*x*z^9" });
        }
    }
}

#[test]
fn a_sum_that_cancels_is_not_distributed_over() {
    let script = format!("{SPARSE}; stats verify (a*b - b*a + 1)*c^4 == c^4");
    assert!(figures(&script, "term_products")[0] < 330_000);
}

#[test]
fn an_integer_divisor_cancels_against_the_factors_before_it() {
    for claim in ["2*a*b/2 == b*a", "(2a)*(9b)/-6 == -3a*b", "4*a/2*3*b/6 == a*b"] {
        let said = common::json(&format!("ring Z; {SPARSE}; stats verify {claim}"));
        assert_eq!(said[0]["kind"], "verified");
        assert!(said[1]["peak_terms"].as_u64().unwrap() < 40_000, "{claim}");
    }
    for claim in ["a/2*2 == a", "2*a*c/4 == 0", "a*c/0 == 0"] {
        assert_eq!(common::json(&format!("ring Z; {SPARSE}; verify {claim}"))[0]["kind"], "error");
    }
}

#[test]
fn stats_names_the_method_that_ran() {
    let methods = |script: &str| common::json(script)[1]["methods"].to_string();
    assert_eq!(methods("f = (x + y)^50; stats verify f*f == f^2"), r#"["the heap of heaps"]"#);
    assert_eq!(
        methods(&format!("{SPARSE}; stats verify a*b == b*a")),
        r#"["the heap of heaps","windows scheduled by the heap of heaps"]"#
    );
    assert!(!methods("f = (x + y + 1)^40; stats verify f*f == f^2").contains("windows"));
}

#[test]
fn a_window_looks_only_at_the_rows_that_reach_it() {
    // Each row lies wholly below the one before, so few of the 2,000 reach any of some 300 windows.
    let script = "a = sum(x^(10^9*k), k=1..1000); b = sum(x^(k^2), k=1..1500)
        stats verify a*b == b*a";
    assert!(figures(script, "comparisons")[0] < 250_000);
    assert!(figures(script, "peak_terms")[0] < 40_000);
}
