//! Products with denominators, and the clearing of them, which multiplies no product out.

use crate::algebra::fraction::{Fraction, FractionSum, normalising_unit};
use crate::algebra::verify::Factor;
use crate::fault::Outcome;
use crate::poly::{Context, Poly};

/// Each product gains a factor for every denominator that it lacks. Past this many denominators,
/// the small products are added up as fractions first.
const MAX_DENOMINATORS: usize = 8;
/// The most terms, and the greatest degree, of what counts as small.
const SMALL: usize = 1 << 12;

#[derive(Default)]
pub struct Product {
    pub factors: Vec<Factor>,
    /// What it is divided by. None of them is constant.
    pub below: Vec<Poly>,
}

impl From<&Fraction> for Product {
    fn from(fraction: &Fraction) -> Product {
        let below = Vec::from_iter(fraction.as_poly().is_none().then(|| fraction.bottom().clone()));
        Product { factors: vec![fraction.top().clone().into()], below }
    }
}

impl Product {
    pub fn of(factor: &Poly) -> Product {
        Product { factors: vec![factor.clone().into()], below: Vec::new() }
    }

    pub fn include(&mut self, fraction: &Fraction) {
        self.append(fraction.into());
    }

    pub fn append(&mut self, mut other: Product) {
        self.factors.append(&mut other.factors);
        self.below.append(&mut other.below);
    }

    /// The product of the factors above the line.
    pub fn merged(&self, cx: &Context) -> Outcome<Poly> {
        self.factors.iter().try_fold(Poly::one(cx), |all, factor| all.mul(&factor.merged(cx)?, cx))
    }

    fn is_small(&self) -> bool {
        let counts = self.factors.iter().map(Factor::term_count);
        counts.chain(self.below.iter().map(Poly::term_count)).fold(1, usize::saturating_mul)
            <= SMALL
    }

    /// Cancels each denominator that divides a small factor, and scales the others so that equal ones match.
    fn tidy(&mut self, cx: &Context) -> Outcome<()> {
        'denominators: for divisor in std::mem::take(&mut self.below) {
            for factor in self.factors.iter_mut().filter(|factor| factor.term_count() <= SMALL) {
                let whole = factor.merged(cx)?;
                if whole.degree() <= SMALL as u64
                    && let Some(quotient) = whole.exact_div(&divisor, cx)?
                {
                    *factor = quotient.into();
                    continue 'denominators;
                }
            }
            let scale = Poly::one(cx).known_quotient(&normalising_unit(&divisor, cx)?, cx)?;
            self.below.push(divisor.mul(&scale, cx)?);
            self.factors.push(scale.into());
        }
        Ok(())
    }
}

/// The same products, each times a common denominator; and the factors of that.
pub fn cleared(mut products: Vec<Product>, cx: &Context) -> Outcome<(Vec<Vec<Factor>>, Vec<Poly>)> {
    products.iter_mut().try_for_each(|product| product.tidy(cx))?;
    if common_denominator(&products, MAX_DENOMINATORS, cx)?.len() > MAX_DENOMINATORS {
        let mut sum = FractionSum::default();
        for product in products.iter_mut().filter(|p| !p.below.is_empty() && p.is_small()) {
            let whole = std::mem::replace(product, Product::of(&Poly::ZERO));
            sum.add(Fraction::new(&whole.merged(cx)?, &Poly::product(&whole.below, cx)?, cx)?, cx)?;
        }
        products.push(Product::from(&sum.finish(cx)?));
    }
    let common = common_denominator(&products, usize::MAX, cx)?;
    let scaled = |mut product: Product| {
        let lacking = without(&common, &product.below, cx)?;
        product.factors.extend(lacking.into_iter().map(Factor::from));
        Ok(product.factors)
    };
    Ok((products.into_iter().map(scaled).collect::<Outcome<_>>()?, common))
}

/// Each denominator, as often as any one product has it. Stops once there are more than `most`.
fn common_denominator(products: &[Product], most: usize, cx: &Context) -> Outcome<Vec<Poly>> {
    let mut common = Vec::new();
    for product in products {
        if common.len() <= most {
            common.extend(without(&product.below, &common, cx)?);
        }
    }
    Ok(common)
}

/// `all`, less one copy of each of `taken`.
fn without(all: &[Poly], taken: &[Poly], cx: &Context) -> Outcome<Vec<Poly>> {
    let mut left = all.to_vec();
    for poly in taken {
        for at in 0..left.len() {
            if left[at].equals(poly, cx)? {
                left.swap_remove(at);
                break;
            }
        }
    }
    Ok(left)
}
