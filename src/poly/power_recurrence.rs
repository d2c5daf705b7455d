//! A power term by term, each from those before it (J. C. P. Miller's recurrence; in several
//! variables, Monagan and Pearce, "Sparse polynomial powering using heaps").
//!
//! Give each monomial a depth below the leading one, linear in its exponents. For g = f^n, the
//! derivation that this defines has f g' = n f' g. So with depths d_i in f and k_j in g, the term
//! of g at depth k is the sum of (n d_i - k_j) f_i g_j over the other products that land on it
//! times f's leading monomial, divided by k f_0.

use super::monomial::{product, quotient};
use super::terms::pace;
use super::{Context, Terms};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::ring::{Int, RunningSum};

/// The search for depths gives up after this many corrections.
const MAX_CORRECTIONS: usize = 1000;

/// Over Z, in a packing with room for the next power too. `None` if the depths would be too long.
pub fn power(base: &Terms, n: u64, cx: &Context) -> Outcome<Option<Terms>> {
    let fits =
        |depths: &Vec<i128>| depths.iter().all(|&depth| depth < i128::from(i64::MAX as u64 / n));
    let Some(depths) = depths(base).filter(fits) else { return Ok(None) };
    let (packing, (lead_monomial, lead)) = (*base.packing(), base.term(0));
    let first: Vec<u64> = lead_monomial.iter().map(|word| word * n).collect();
    let mut power = Terms::single(packing, &first, cx.ring.pow(lead, &n.into(), &cx.budget)?);
    // For each term of the base, the next term of the power that it is to multiply.
    let mut cursors = vec![0; base.len()];
    let (mut power_depths, mut sum) = (vec![0i64], RunningSum::default());
    let (mut greatest, mut landing) = (first, Vec::new());
    loop {
        landing.clear();
        for (i, &j) in cursors.iter().enumerate().skip(1).filter(|(_, j)| **j < power.len()) {
            let (a, b) = (base.monomial(i), power.monomial(j));
            let order = packing.compare_product(a, b, &greatest);
            if order.is_gt() || landing.is_empty() {
                greatest.iter_mut().zip(product(a, b)).for_each(|(slot, word)| *slot = word);
                landing.clear();
            }
            if order.is_eq() || landing.is_empty() {
                landing.push(i);
            }
        }
        let Some(&any) = landing.first() else {
            let (term_products, peak_terms) =
                (cursors.iter().sum::<usize>() as u64, power.len() as u64);
            cx.budget.count(Counts { term_products, peak_terms, ..Counts::default() });
            cx.budget.name_method("a recurrence");
            return Ok(Some(power));
        };
        if packing.divides(lead_monomial, &greatest) {
            for &i in &landing {
                let weight = i128::from(n) * depths[i] - i128::from(power_depths[cursors[i]]);
                let factor = &Int::small(weight) * base.coefficients()[i].integer();
                sum.add_product(power.coefficients()[cursors[i]].integer(), &factor);
            }
            let depth = depths[any] + i128::from(power_depths[cursors[any]]);
            let value = sum.take_over(&(&Int::small(depth) * lead.integer())).into();
            pace(power.len(), &value, &cx.budget)?;
            power.reserve(1, &cx.budget)?;
            power.push(quotient(&greatest, lead_monomial), value);
            power_depths.resize(power.len(), depth as i64);
        }
        landing.iter().for_each(|&i| cursors[i] += 1);
    }
}

/// Small weights under which the leading term is strictly the heaviest exist, since it is a vertex
/// of the Newton polytope. The perceptron rule finds them.
fn depths(base: &Terms) -> Option<Vec<i128>> {
    let lead = base.packing().exponents(base.monomial(0));
    let gap = |(monomial, _)| -> Option<Vec<i128>> {
        let exponents = base.packing().exponents(monomial).into_iter().zip(&lead);
        exponents
            .map(|(e, &top)| i32::try_from(top as i64 - e as i64).ok().map(i128::from))
            .collect()
    };
    let gaps: Vec<Vec<i128>> = base.iter().map(gap).collect::<Option<_>>()?;
    let mut weights = vec![0; lead.len()];
    for _ in 0..MAX_CORRECTIONS {
        let depth = |gap: &Vec<i128>| gap.iter().zip(&weights).map(|(g, w)| g * w).sum::<i128>();
        let Some(wrong) = gaps[1..].iter().find(|gap| depth(gap) <= 0) else {
            return Some(gaps.iter().map(depth).collect());
        };
        weights.iter_mut().zip(wrong).for_each(|(weight, gap)| *weight += gap);
    }
    None
}
