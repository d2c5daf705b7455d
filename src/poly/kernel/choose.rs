//! The one place that picks a kernel, by estimating each one's cost from sizes, widths and density.
//!
//! Costs are rough nanoseconds on one core. A poor estimate costs time, never correctness.

use super::accumulator::{Accumulator, Limbs, Residue, Triple};
use super::grid::{Grid, TILE};
use super::remainders::{MAX_LANES, Remainders, lanes_for};
use super::sum::{Kernel, ProductSum, Want, Widths};
use super::tiles::{Split, Tiles, WINDOW_TILES, tile_count};
use super::transform::{Shape, Transforms};
use super::window::{Windows, window_terms};
use crate::fault::Outcome;
use crate::poly::heap::Product;
use crate::poly::{Context, Terms};
use crate::ring::Coeff;

/// Up to this many term products, the heaps finish before another kernel is set up.
pub const HEAP_PRODUCTS: u64 = 48;
/// The heaps take about a millisecond over this many products of words.
const UNFELT_PRODUCTS: u64 = 1 << 14;
/// A box with more slots than this for each term product is too empty for a dense kernel.
const MAX_SLOTS_PER_PRODUCT: u64 = 4;
/// Transform lengths, as powers of two. The checker's limit keeps its buffers fixed and small.
const MAX_CHECK_LENGTH: u32 = 19;
const MAX_PRODUCT_LENGTH: u32 = 23;
/// Work below this is not worth handing to another thread.
const SHARE_COST: f64 = 200_000.0;

fn term_products(sum: &ProductSum) -> u64 {
    sum.products.iter().map(Product::size).sum()
}

/// Whether a check is too short for anyone to feel what a tuned kernel would save.
pub fn is_brief(sum: &ProductSum) -> bool {
    let words = |terms: &Terms| terms.bits().div_ceil(64);
    let cost = |p: &Product| p.size().saturating_mul(words(p.rows) * words(p.columns));
    term_products(sum) <= UNFELT_PRODUCTS
        && sum.products.iter().map(cost).sum::<u64>() <= UNFELT_PRODUCTS
}

pub fn suits_heap(sum: &ProductSum) -> bool {
    let whole = sum.band.ceiling.is_none() && sum.band.floor.is_none();
    let rows: usize = sum.products.iter().map(|product| product.rows.len()).sum();
    whole && (term_products(sum) <= HEAP_PRODUCTS || rows <= 2)
}

pub fn kernel<'a>(
    sum: &'a ProductSum<'a>,
    want: Want,
    cx: &Context,
) -> Outcome<Box<dyn Kernel + 'a>> {
    let widths = Widths::of(sum, cx);
    let in_band: u64 = sum.runs(sum.band).iter().map(|run| run.columns.len() as u64).sum();
    let sparse_cost = in_band as f64 * window_cost_per_product(&widths, lanes(&widths, want, cx));
    let terms: usize = sum.products.iter().map(|p| p.rows.len() + p.columns.len()).sum();
    let may_be_dense = widths.integral && sparse_cost > 5_000.0 + 50.0 * terms as f64;
    let max_volume = term_products(sum).saturating_mul(MAX_SLOTS_PER_PRODUCT);
    let sparse =
        || windows(sum, &widths, want, window_terms(sum.packing.words(), widths.sum_bits), cx);
    let Some(grid) = may_be_dense.then(|| Grid::fit(sum, max_volume)).flatten() else {
        return sparse();
    };
    let share = in_band as f64 / term_products(sum) as f64;
    let tiles = Split::of(&widths).map(|split| (tile_cost(sum, &grid, &split, share), split));
    let longest = if want == Want::All { MAX_PRODUCT_LENGTH } else { MAX_CHECK_LENGTH };
    let transforms = (6..=longest)
        .filter_map(|log| Shape::new(&grid, &widths, 1 << log))
        .map(|shape| (transform_cost(&grid, &shape), shape))
        .min_by(|a, b| a.0.total_cmp(&b.0));
    let best_other = tiles.map_or(sparse_cost, |(cost, _)| cost.min(sparse_cost));
    match (transforms, tiles) {
        (Some((cost, shape)), _) if cost < best_other => {
            Ok(Box::new(Transforms::new(sum, grid, shape, cx)))
        }
        (_, Some((cost, split))) if cost < sparse_cost => {
            let shared = grid.wanted.len().div_ceil(((cost / SHARE_COST) as usize).clamp(1, 32));
            let window_slots = shared.min(tile_window(&split)).max(TILE);
            Ok(Box::new(Tiles::new(sum, grid, split, window_slots)))
        }
        _ => sparse(),
    }
}

/// How many lanes of remainders the sums take, if they are long integers of which one at most is read back.
fn lanes(widths: &Widths, want: Want, cx: &Context) -> Option<u64> {
    let is_long = widths.sum_bits >= 128 && widths.row_bits.max(widths.column_bits) >= 64;
    let suits =
        is_long && widths.integral && cx.ring.modulus().is_none() && matches!(want, Want::End(_));
    Some(lanes_for(widths.sum_bits)).filter(|&lanes| suits && lanes <= MAX_LANES as u64)
}

/// The window kernel, with the narrowest accumulator that holds every sum and its sign.
pub fn windows<'a>(
    sum: &'a ProductSum<'a>,
    widths: &Widths,
    want: Want,
    window_terms: usize,
    cx: &Context,
) -> Outcome<Box<dyn Kernel + 'a>> {
    fn build<'a, A: Accumulator>(
        sum: &'a ProductSum<'a>,
        bits: u64,
        window_terms: usize,
        cx: &Context,
    ) -> Outcome<Box<dyn Kernel + 'a>> {
        Ok(Box::new(Windows::<A>::new(sum, bits, window_terms, cx)?))
    }
    let single_words = widths.row_bits.max(widths.column_bits) < 64;
    let build = match widths.sum_bits / 64 + 1 {
        _ if !widths.integral => build::<Coeff>,
        1 => build::<i64>,
        _ if cx.ring.word_modulus().is_some() => build::<Residue>,
        _ if let Some(lanes) = lanes(widths, want, cx) => match lanes {
            ..=8 => build::<Remainders<8>>,
            9..=16 => build::<Remainders<16>>,
            17..=24 => build::<Remainders<24>>,
            25..=40 => build::<Remainders<40>>,
            _ => build::<Remainders<MAX_LANES>>,
        },
        2 if single_words => build::<i128>,
        3 if single_words => build::<Triple>,
        2 => build::<Limbs<2>>,
        3 => build::<Limbs<3>>,
        4 => build::<Limbs<4>>,
        5..=6 => build::<Limbs<6>>,
        7..=8 => build::<Limbs<8>>,
        9..=12 => build::<Limbs<12>>,
        _ => build::<Coeff>,
    };
    build(sum, widths.sum_bits, window_terms, cx)
}

fn window_cost_per_product(widths: &Widths, lanes: Option<u64>) -> f64 {
    let limbs = |bits: u64| (bits / 64 + 1) as f64;
    match limbs(widths.sum_bits) {
        _ if let Some(lanes) = lanes => 4.0 + 0.4 * lanes as f64,
        sum_limbs @ ..=12.0 => 4.0 + 0.4 * sum_limbs * sum_limbs,
        _ => 100.0 + 0.7 * limbs(widths.row_bits) * limbs(widths.column_bits),
    }
}

fn tile_window(split: &Split) -> usize {
    (WINDOW_TILES / split.planes()).max(256) * TILE
}

/// `share` is the fraction of the term products that fall in the band.
fn tile_cost(sum: &ProductSum, grid: &Grid, split: &Split, share: f64) -> f64 {
    let windows = grid.wanted.len().div_ceil(tile_window(split)) as f64;
    let of_product = |([rows, columns], product): (&[Vec<usize>; 2], &Product)| {
        let digit_pairs = split.pair_count(product.rows.bits(), product.columns.bits());
        let (rows, columns) = (tile_count(rows) as f64, tile_count(columns) as f64);
        rows * (1.5 * columns * share * digit_pairs + windows * (10.0 + 2.0 * digit_pairs))
    };
    grid.slots.iter().zip(&sum.products).map(of_product).sum::<f64>()
        + 0.5 * grid.wanted.len() as f64 * split.planes() as f64
}

fn transform_cost(grid: &Grid, shape: &Shape) -> f64 {
    let windows = grid.wanted.len().div_ceil(shape.window_slots) as f64;
    let blocks: usize = grid.slots.iter().map(|[rows, _]| rows[0] / shape.block_slots + 1).sum();
    let length = shape.length as f64;
    let one_transform = length * (0.12 * length.log2() + 2.0);
    let per_prime = windows * (2 * blocks + 1) as f64 * one_transform + 1.0 * length + 2_000.0;
    shape.primes as f64 * (per_prime + 5.0 * (grid.wanted.len() * shape.places) as f64)
}
