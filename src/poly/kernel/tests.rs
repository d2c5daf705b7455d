use super::grid::Grid;
use super::sum::{Kernel, Widths};
use super::tile_product::{Sums, add_products, add_products_portable};
use super::*;
use crate::poly::distributed::Frame;
use crate::poly::model::*;
use crate::poly::{Poly, Repr};
use crate::ring::{Coeff, Int, Ring};

/// Every kernel that applies, with windows small enough that there are many.
fn forced<'a>(
    sum: &'a ProductSum<'a>,
    want: Want,
    rng: &mut fastrand::Rng,
    cx: &Context,
) -> Vec<Box<dyn Kernel + 'a>> {
    let widths = Widths::of(sum, cx);
    let mut kernels = vec![
        choose::windows(sum, &widths, want, rng.usize(1..8), cx).unwrap(),
        choose::kernel(sum, want, cx).unwrap(),
    ];
    let grid = || Grid::fit(sum, 20_000).filter(|_| widths.integral);
    if let (Some(grid), Some(split)) = (grid(), tiles::Split::of(&widths)) {
        kernels.push(Box::new(tiles::Tiles::new(sum, grid, split, rng.usize(1..300))));
    }
    let length = 1 << rng.u32(6..13);
    if let Some((shape, grid)) =
        grid().and_then(|grid| Some((transform::Shape::new(&grid, &widths, length)?, grid)))
    {
        kernels.push(Box::new(transform::Transforms::new(sum, grid, shape, cx)));
    }
    kernels
}

/// Holds every kernel to the model: on the whole sum, at each end, and in a band.
fn check(pairs: &[[Poly; 2]], rng: &mut fastrand::Rng, cx: &Context) {
    let product = |[a, b]: &[Poly; 2]| {
        Model::of(&a.numerator(), cx).mul(&Model::of(&b.numerator(), cx), &cx.ring)
    };
    let expected =
        pairs.iter().fold(Model::default(), |sum, pair| sum.add(&product(pair), &cx.ring));
    let flat: Vec<_> =
        pairs.iter().map(|pair| pair.each_ref().map(|p| p.flat(cx).unwrap())).collect();
    let flat: Vec<_> = flat.iter().map(|[a, b]| (&**a, &**b)).collect();
    let (frame, terms) = Frame::align_products(&flat, cx).unwrap();
    let sum = ProductSum::new(frame.packing, terms.iter().map(|(a, b)| (&**a, &**b)));
    let model =
        |terms: Terms| Model::of(&Poly::from_distributed(frame.holding(terms), cx).unwrap(), cx);
    let whole = sum.collect_by_heap(cx).unwrap();
    assert_eq!(model(whole.clone()), expected);
    let wants = [Want::All, Want::End(Scan::Leading)];
    // A kernel that is made for one end reads other terms slowly.
    for kernel in wants
        .into_iter()
        .take(if whole.len() < 200 { 2 } else { 1 })
        .flat_map(|want| forced(&sum, want, rng, cx))
    {
        assert_eq!(drive::collect(&*kernel, frame.packing, usize::MAX, cx).unwrap(), whole);
        for scan in [Scan::Leading, Scan::Trailing] {
            assert_eq!(
                model(drive::first_term(&*kernel, frame.packing, scan, cx).unwrap()),
                expected.end(cx.order, scan)
            );
        }
    }
    if whole.len() > 2 {
        let top = rng.usize(..whole.len() - 1);
        let bottom = rng.usize(top + 1..whole.len());
        let band = Band { ceiling: Some(whole.monomial(top)), floor: Some(whole.monomial(bottom)) };
        let banded = ProductSum { band, products: sum.products.clone(), packing: sum.packing };
        for kernel in forced(&banded, Want::All, rng, cx) {
            assert_eq!(
                drive::collect(&*kernel, frame.packing, usize::MAX, cx).unwrap(),
                whole.slice(top + 1..bottom + 1)
            );
        }
    }
}

#[test]
fn every_kernel_width_and_thread_count_agrees_with_the_model() {
    let budgets = [1, 2, 3].map(budget);
    for_seeds(500, |rng| {
        let cx = &Context {
            budget: pick(rng, &budgets),
            repr: Repr::Distributed,
            ..random_context(rng, &rings())
        };
        let bits = pick(rng, &[2, 20, 30, 62, 63, 64, 90, 120, 180, 250, 370, 500]);
        let dense =
            pick(rng, &[Shape::small(1, 40, 60), Shape::small(2, 30, 6), Shape::small(3, 30, 3)]);
        let shape =
            if rng.u8(..3) == 0 { Shape { terms: 25, ..Shape::straddling(rng) } } else { dense };
        let mut pairs: Vec<[Poly; 2]> = Vec::new();
        for _ in 0..rng.usize(1..4) {
            pairs.push([
                Shape { bits: pick(rng, &[bits, 9]), ..shape }.poly(rng, cx),
                Shape { bits, ..shape }.poly(rng, cx),
            ]);
        }
        if rng.bool() {
            pairs.push([pairs[0][1].neg(cx).unwrap(), pairs[0][0].clone()]);
        }
        check(&pairs, rng, cx);
    });
}

#[test]
fn sums_at_the_very_edge_of_each_width_are_exact() {
    let cx = &Context { ring: Ring::Integers, budget: budget(1), ..Context::default() };
    let rng = &mut fastrand::Rng::with_seed(0);
    let powers = (0..8).map(|k| Poly::power_of(&var(0), k, cx));
    let ones = crate::poly::gather::Gatherer::sum(powers, cx).unwrap();
    let all_set = |bits: u64| Coeff::from(&Int::small(2).pow(bits) - &Int::ONE);
    // Eight products meet at the middle monomial, which adds three bits.
    for edge in [59, 61, 64, 120, 122, 128, 192, 247, 256, 384, 495, 512, 743, 768, 1239, 1983] {
        for sum_bits in edge - 2..=edge + 1 {
            for row_bits in [1, 31, (sum_bits - 3) / 2] {
                let rows = ones.numerator_times(&all_set(row_bits), cx).unwrap();
                let columns = ones.numerator_times(&all_set(sum_bits - 3 - row_bits), cx).unwrap();
                check(&[[rows.neg(cx).unwrap(), columns.clone()]], rng, cx);
                check(&[[rows, columns]], rng, cx);
            }
        }
    }
}

#[test]
fn the_vector_loop_agrees_with_its_safe_twin() {
    for_seeds(200, |rng| {
        let mut tile =
            || [(); 4].map(|()| pick(rng, &[0, 1, -1, 12_345, (1 << 30) - 1, 1 - (1 << 30)]));
        let (row, columns) = (tile(), [tile(), tile(), tile()]);
        let (mut fast, mut twin) = ([Sums([1; 4]); 8], [Sums([1; 4]); 8]);
        add_products(&row, &[3, 4, 9], &columns, 3usize.wrapping_neg(), &mut fast);
        add_products_portable(&row, &[3, 4, 9], &columns, 3usize.wrapping_neg(), &mut twin);
        assert_eq!(fast, twin);
    });
}
