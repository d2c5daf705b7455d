//! Gcds in the imaginary quadratic rings where rounding a quotient lowers the norm, such as Z[i].

use std::sync::Arc;

use super::{Coeff, Extension, Int};

/// Of a quadratic extension.
pub fn discriminant(extension: &Extension) -> Option<Int> {
    let [c, b, _] = &extension.minimal[..] else { return None };
    Some(&(b * b) - &c.shifted_up(2))
}

/// With discriminant D, `x + y*a` has the norm (x - by/2)² - Dy²/4. So rounding y and then x leaves
/// at most 1/4 - D/16, which is below 1 from D = -11 on. A real ring has too many units to choose among.
pub fn is_euclidean(extension: &Extension) -> bool {
    extension.degree() == 1
        || discriminant(extension).is_some_and(|d| d.is_negative() && d >= Int::small(-11))
}

fn pair(value: &Coeff) -> [Int; 2] {
    [value.part(0), value.part(1)]
}

/// The integer nearest to `top / bottom`.
fn nearest(top: &Int, bottom: &Int) -> Int {
    let top = if bottom.is_negative() { -top } else { top.clone() };
    (&top.shifted_up(1) + &bottom.abs()).div_mod(&bottom.abs().shifted_up(1)).0
}

/// Euclid's algorithm on the first entries of two rows. The others come along, to give cofactors.
pub fn gcd<const N: usize>(
    extension: &Arc<Extension>,
    [mut a, mut b]: [[Coeff; N]; 2],
) -> [Coeff; N] {
    while !b[0].is_zero() {
        let (multiplier, n) = b[0].rationalised();
        let [x, y] = pair(&(&a[0] * &multiplier));
        let whole_y = nearest(&y, &n);
        let shift = &extension.minimal[1] * &(&y - &(&whole_y * &n));
        let whole_x = nearest(&(&x.shifted_up(1) - &shift), &n.shifted_up(1));
        let factor = -&Coeff::of_parts(vec![whole_x, whole_y], extension);
        a.iter_mut().zip(&b).for_each(|(a, b)| *a += &(&factor * b));
        std::mem::swap(&mut a, &mut b);
    }
    let unit = unit_for(extension, &a[0]);
    a.map(|entry| &entry * &unit)
}

/// The unit that makes the constant part positive and the other least and not negative, as far as
/// one can.
pub fn unit_for(extension: &Arc<Extension>, value: &Coeff) -> Coeff {
    let candidates = [0, 1, -1].map(Int::small).into_iter().flat_map(|y| {
        let centre = (&extension.minimal[1] * &y).shifted_down(1);
        let near = |step| Coeff::of_parts(vec![&centre + &Int::small(step), y.clone()], extension);
        [1, 0, -1].map(near)
    });
    let units = candidates.filter(|candidate| Coeff::ONE.exact_div(candidate).is_some());
    let rank = |unit: &Coeff| {
        let [x, y] = pair(&(value * unit));
        (x <= Int::ZERO, y.is_negative(), y.abs(), -&x)
    };
    units.min_by_key(rank).unwrap_or(Coeff::ONE)
}
