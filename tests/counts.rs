//! The paper's claims about cost, on counts from the running algorithms.

mod common;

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
