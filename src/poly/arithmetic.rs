//! Sums and products of `Poly`: denominators are dealt with here, once, and the numerators go
//! to their representation's own arithmetic.

use super::distributed::{self, Frame};
use super::kernel::ProductSum;
use super::monomial::checked_degree;
use super::{Context, MulMethod, Poly, Repr, packed_product, short};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::ring::{Coeff, Int};

/// Past this many term products, `set mul auto` flattens recursive factors for the tuned kernels.
const NESTED_PRODUCTS: usize = 1 << 12;

impl Poly {
    pub fn neg(&self, cx: &Context) -> Outcome<Poly> {
        Ok(self
            .map_numerator(&|value| cx.ring.neg(value), cx)?
            .over_coprime(self.denominator().clone()))
    }

    /// The numerator times `factor`.
    pub fn numerator_times(&self, factor: &Coeff, cx: &Context) -> Outcome<Poly> {
        if factor.is_one() {
            return Ok(self.numerator());
        }
        if factor.bits() > 1 << 16 {
            cx.budget
                .foresee((factor.bits() + self.bits()) as f64 / 4.0 * self.term_count() as f64)?;
        }
        self.map_numerator(&|value| cx.ring.mul(value, factor), cx)
    }

    /// The least that serves them all.
    pub fn common_denominator<'a>(polys: impl Iterator<Item = &'a Poly>) -> Int {
        polys.fold(Int::ONE, |lcm, poly| lcm.lcm(poly.denominator()))
    }

    /// The numerator of this value when written over `denominator`, a multiple of its own.
    pub fn numerator_for(&self, denominator: &Int, cx: &Context) -> Outcome<Poly> {
        self.numerator_times(&denominator.over(self.denominator()).into(), cx)
    }

    pub fn add(&self, other: &Poly, cx: &Context) -> Outcome<Poly> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.clone());
        }
        if let Some(sum) = short::plus_constant(self, other, cx) {
            return sum;
        }
        // Only a factor that the two denominators share can cancel (Henrici).
        let shared = self.denominator().gcd(other.denominator());
        let denominator = self.denominator() * &other.denominator().over(&shared);
        let (a, b) =
            (self.numerator_for(&denominator, cx)?, other.numerator_for(&denominator, cx)?);
        let sum = match (a.as_constant().zip(b.as_constant()), cx.repr) {
            (Some((a, b)), _) => Poly::constant(cx.ring.add(a.clone(), b)),
            (None, Repr::Distributed) => {
                Poly::from_distributed(a.flat(cx)?.add(&*b.flat(cx)?, cx)?, cx)?
            }
            (None, _) => {
                let [a, b] = a.nested(cx)?.aligned(&b.nested(cx)?, cx)?;
                Poly::from_recursive(a.add(&b, cx)?)
            }
        };
        if denominator.is_one() {
            return Ok(sum);
        }
        let common = sum.content_with(shared);
        Ok(sum.numerator_over(&common, cx)?.over_coprime(denominator.over(&common)))
    }

    pub fn sub(&self, other: &Poly, cx: &Context) -> Outcome<Poly> {
        self.add(&other.neg(cx)?, cx)
    }

    pub fn equals(&self, other: &Poly, cx: &Context) -> Outcome<bool> {
        Ok(self.term_count() == other.term_count()
            && self.denominator() == other.denominator()
            && self.numerator().sub(&other.numerator(), cx)?.is_zero())
    }

    pub fn mul(&self, other: &Poly, cx: &Context) -> Outcome<Poly> {
        let (scalar, rest) = match (self.as_constant(), other.as_constant()) {
            (Some(scalar), _) => (scalar, other),
            (_, Some(scalar)) => (scalar, self),
            _ if let Some(product) = short::product(self, other, cx)? => return Ok(product),
            _ => return Poly::sum_of_products(&[(self, other)], cx),
        };
        cx.budget.count(Counts { term_products: rest.term_count() as u64, ..Counts::default() });
        match (scalar.as_integer(), self.denominator() * other.denominator()) {
            (Some(top), bottom) if !bottom.is_one() => rest.times_fraction(
                top,
                if self.is_constant() { self } else { other }.denominator(),
                cx,
            ),
            (_, bottom) => rest.numerator_times(scalar, cx)?.over(&bottom, cx),
        }
    }

    /// The fraction is in lowest terms, with a positive `bottom`. Cancelling crosswise keeps each gcd short.
    pub(super) fn times_fraction(&self, top: &Int, bottom: &Int, cx: &Context) -> Outcome<Poly> {
        let (above, below) = (top.gcd(self.denominator()), self.content_with(bottom.clone()));
        let whole =
            self.numerator_over(&below, cx)?.numerator_times(&top.over(&above).into(), cx)?;
        Ok(whole.over_coprime(&self.denominator().over(&above) * &bottom.over(&below)))
    }

    /// The sum of the pairs' products. The distributed kernels build none of them on its own.
    pub fn sum_of_products(pairs: &[(&Poly, &Poly)], cx: &Context) -> Outcome<Poly> {
        if pairs.iter().all(|(a, b)| a.is_constant() && b.is_constant()) {
            return pairs.iter().try_fold(Poly::ZERO, |sum, (a, b)| sum.add(&a.mul(b, cx)?, cx));
        }
        let (pairs, denominator) = Poly::over_one_denominator(pairs, cx)?;
        let size: usize =
            pairs.iter().map(|(a, b)| a.term_count().saturating_mul(b.term_count())).sum();
        let flatten = cx.methods.mul == MulMethod::Auto && size > NESTED_PRODUCTS;
        let is_flat = cx.repr == Repr::Distributed || flatten;
        let sum = if is_flat && let Some(sum) = packed_product::sum_of_products(&pairs, size, cx)? {
            sum
        } else if is_flat {
            Poly::with_product_sum(&pairs, cx, |frame, sum| {
                Poly::from_distributed(frame.holding(distributed::add_up(sum, cx)?), cx)
            })?
        } else {
            pairs.iter().try_fold(Poly::ZERO, |sum, (a, b)| {
                checked_degree(u128::from(a.degree()) + u128::from(b.degree()))?;
                let [a, b] = a.nested(cx)?.aligned(&b.nested(cx)?, cx)?;
                sum.add(&Poly::from_recursive(a.mul(&b, cx)?), cx)
            })?
        };
        sum.over(&denominator, cx)
    }

    /// As `sum_of_products`, but gives up once the sum has more than `limit` terms.
    pub fn sum_of_products_within(
        pairs: &[(&Poly, &Poly)],
        limit: usize,
        cx: &Context,
    ) -> Outcome<Option<Poly>> {
        let (pairs, denominator) = Poly::over_one_denominator(pairs, cx)?;
        Poly::with_product_sum(&pairs, cx, |frame, sum| {
            let Some(terms) = sum.collect_within(limit, cx)? else { return Ok(None) };
            Poly::from_distributed(frame.holding(terms), cx)?.over(&denominator, cx).map(Some)
        })
    }

    /// Lends `work` the numerators of `pairs`, flat and in one frame.
    pub fn with_product_sum<T>(
        pairs: &[(Poly, Poly)],
        cx: &Context,
        work: impl FnOnce(&Frame, &ProductSum) -> Outcome<T>,
    ) -> Outcome<T> {
        let flat = pairs.iter().map(|(a, b)| Ok((a.flat(cx)?, b.flat(cx)?)));
        let flat = flat.collect::<Outcome<Vec<_>>>()?;
        let flat: Vec<_> = flat.iter().map(|(a, b)| (&**a, &**b)).collect();
        let (frame, aligned) = Frame::align_products(&flat, cx)?;
        work(&frame, &ProductSum::new(frame.packing, aligned.iter().map(|(a, b)| (&**a, &**b))))
    }

    /// Numerators whose sum of products, over the integer returned, is that of `pairs`.
    /// Only the smaller factor of a pair is rescaled.
    pub fn over_one_denominator(
        pairs: &[(&Poly, &Poly)],
        cx: &Context,
    ) -> Outcome<(Vec<(Poly, Poly)>, Int)> {
        let pairs = pairs.iter().filter(|(a, b)| !a.is_zero() && !b.is_zero());
        let common = pairs
            .clone()
            .fold(Int::ONE, |lcm, (a, b)| lcm.lcm(&(a.denominator() * b.denominator())));
        let cleared = pairs.map(|&(a, b)| {
            let (smaller, larger) = if a.term_count() <= b.term_count() { (a, b) } else { (b, a) };
            Ok((smaller.numerator_for(&common.over(larger.denominator()), cx)?, larger.numerator()))
        });
        Ok((cleared.collect::<Outcome<_>>()?, common))
    }

    /// Multiplies in a balanced tree, so that operands stay of like size.
    pub fn product(factors: &[Poly], cx: &Context) -> Outcome<Poly> {
        match factors {
            [] => Ok(Poly::one(cx)),
            [only] => Ok(only.clone()),
            _ => {
                cx.budget.poll()?;
                let (left, right) = factors.split_at(factors.len() / 2);
                Poly::product(left, cx)?.mul(&Poly::product(right, cx)?, cx)
            }
        }
    }
}
