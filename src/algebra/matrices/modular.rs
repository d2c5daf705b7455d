//! Determinants, products and echelon forms from their images modulo primes and at points (von zur Gathen and Gerhard,
//! "Modern Computer Algebra", section 5.5). Hadamard's bound fixes how many, so nothing is left to chance.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::algebra::modular::driver;
use crate::dense::{self, Dense, Eliminated, Field, Larger, with_field, with_points};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly};
use crate::ring::{Coeff, Int, WordModulus};

/// A smaller matrix is quicker without primes.
const MIN_SIZE: usize = 6;
const MAX_POINTS: f64 = (1 << 20) as f64;
/// Entries that fill less of their box than one slot in this many would give a sparse determinant.
const MAX_SPARSITY: f64 = 12.0;

/// The reduced echelon form, times `scale`.
pub struct Echelon {
    pub rows: Vec<Vec<Poly>>,
    /// For each row that is not zero, the column in which it has `scale` and the others have 0.
    pub pivots: Vec<usize>,
    pub scale: Poly,
}

/// The rows with their denominators cleared, and the product of those.
fn whole_rows(rows: &[Vec<Poly>], cx: &Context) -> Outcome<(Vec<Vec<Poly>>, Int)> {
    let mut product = Int::ONE;
    let whole = |row: &Vec<Poly>| {
        let common = Poly::common_denominator(row.iter());
        product *= &common;
        row.iter().map(|entry| entry.numerator_for(&common, cx)).collect()
    };
    Ok((rows.iter().map(whole).collect::<Outcome<_>>()?, product))
}

/// Bounds the coefficients of every minor: on the unit torus, no entry exceeds the sum of its coefficients' sizes.
pub(super) fn hadamard_bits<'a>(rows: impl Iterator<Item = &'a Vec<Poly>>) -> f64 {
    let row_bits = |row: &Vec<Poly>| {
        let mut squares = Int::ZERO;
        for entry in row {
            let mut size = Int::ZERO;
            entry.all_coefficients(|value| {
                size += &value.integer().abs();
                true
            });
            squares += &(&size * &size);
        }
        // The 1 also covers the sums of minors in a characteristic polynomial.
        (&Int::from(squares.big().sqrt()) + &Int::small(2)).log2() + 1e-6
    };
    rows.map(row_bits).sum()
}

/// Of constants.
pub(super) fn images<F: Field>(field: &F, rows: &[Vec<Poly>]) -> Vec<Vec<F::Element>> {
    let row = |row: &Vec<Poly>| {
        row.iter().flat_map(Poly::as_constant).map(|c| field.image_of(c)).collect()
    };
    rows.iter().map(row).collect()
}

/// A matrix with each monomial as a power of one variable (Kronecker's substitution).
#[derive(Default)]
struct Substituted {
    /// The exponents that occur.
    exponents: Vec<usize>,
    /// The terms of each entry in turn, each with the place of its exponent.
    terms: Vec<(usize, Coeff)>,
    lengths: Vec<usize>,
}

/// `None` if the method does not suit.
pub fn determinant(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Poly>> {
    let (vars, entries) = (Poly::vars_of(rows.iter().flatten()), || rows.iter().flatten());
    let of_row = |row: &Vec<Poly>, var| {
        row.iter().map(|entry| entry.degree_in(var)).max().unwrap_or(0) as f64
    };
    let sides: Vec<f64> =
        vars.iter().map(|var| 1.0 + rows.iter().map(|row| of_row(row, var)).sum::<f64>()).collect();
    let count = sides.iter().product::<f64>();
    let widest: f64 = vars
        .iter()
        .map(|var| 1.0 + rows.iter().map(|row| of_row(row, var)).fold(0.0, f64::max))
        .product();
    let is_dense =
        widest <= MAX_SPARSITY * entries().map(Poly::term_count).max().unwrap_or(0) as f64;
    // Modulo a composite, the determinant is that of the integers behind the residues.
    let is_integral = cx.ring.extension().is_none() && !cx.ring.is_finite_field();
    if rows.len() < MIN_SIZE
        || count > MAX_POINTS
        || !is_dense
        || !is_integral && !cx.ring.is_finite_field()
    {
        return Ok(None);
    }
    let (frame, count) =
        (Frame::new(vars.into(), sides.iter().sum::<f64>() as u64, cx)?, count as usize);
    let (rows, denominator) = whole_rows(rows, cx)?;
    let (mut matrix, mut places) = (Substituted::default(), FxHashMap::default());
    for entry in rows.iter().flatten() {
        let mut push = |exponent: usize, value: &Coeff| {
            let place = *places.entry(exponent).or_insert(matrix.exponents.len());
            matrix.exponents.extend((place == matrix.exponents.len()).then_some(exponent));
            matrix.terms.push((place, value.clone()));
        };
        if let Some(value) = entry.as_constant() {
            push(0, value);
        } else {
            for (monomial, value) in entry.flat(cx)?.copy_in_frame(&frame, cx)?.iter() {
                let digits = frame.packing.exponents(monomial).into_iter().zip(&sides);
                push(digits.fold(0, |sum, (e, &side)| sum * side as usize + e as usize), value);
            }
        }
        matrix.lengths.push(entry.term_count().max(1));
    }
    let values: Vec<Coeff> = if is_integral {
        let image = |prime: &WordModulus| at_points(prime, &matrix, count, cx).map(Some);
        let is_long = rows.len().pow(3) * count > 1 << 14;
        driver::integers(count, hadamard_bits(rows.iter()), is_long, &cx.budget, &image)?
            .into_iter()
            .map(|value| cx.ring.reduce(value.into()))
            .collect()
    } else {
        with_points!(Larger::around(&cx.ring, 2.0 * count as f64, &cx.budget)?, cx.ring, |field| {
            at_points(field, &matrix, count, cx)?
                .iter()
                .map(|c| field.preimage(c).unwrap_or_default())
                .collect()
        })
    };
    let term = |(mut at, value): (usize, Coeff)| {
        let mut exponents = vec![0; sides.len()];
        for (exponent, &side) in exponents.iter_mut().zip(&sides).rev() {
            (*exponent, at) = ((at % side as usize) as u64, at / side as usize);
        }
        (exponents, value)
    };
    let terms = values.into_iter().enumerate().filter(|(_, value)| !value.is_zero()).map(term);
    Poly::from_exponents(&frame, terms, cx)?.map(|whole| whole.over(&denominator, cx)).transpose()
}

/// The `count` coefficients of the determinant. The field has at least twice as many elements.
fn at_points<F: Field>(
    field: &F,
    matrix: &Substituted,
    count: usize,
    cx: &Context,
) -> Outcome<Dense<F>> {
    let (size, budget) = (matrix.lengths.len().isqrt(), &cx.budget);
    let images: Vec<_> = matrix.terms.iter().map(|(_, value)| field.image_of(value)).collect();
    if matrix.exponents.iter().max() == Some(&1)
        && let Some(found) = of_pencil(field, matrix, &images, cx)?
    {
        return Ok(found);
    }
    let points = field.random_points(count, &mut Rng::with_seed(0));
    let value = |point: &F::Element| {
        let powers: Vec<_> = matrix.exponents.iter().map(|&e| field.pow(point, e as u64)).collect();
        let mut values = matrix.terms.iter().zip(&images).map(|(&(place, _), c)| {
            match matrix.exponents[place] {
                0 => c.clone(),
                _ => field.mul(c, &powers[place]),
            }
        });
        let mut entry = |&length: &usize| {
            values.by_ref().take(length).reduce(|sum, c| field.add(&sum, &c)).unwrap_or_default()
        };
        let rows = matrix.lengths.chunks(size).map(|row| row.iter().map(&mut entry).collect());
        dense::determinant(field, rows.collect(), budget)
    };
    let values = budget.map(points.iter().collect(), count * size.pow(3) > 1 << 16, value)?;
    let mut found = dense::interpolate(field, &points, &values, budget)?.unwrap_or_default();
    found.resize(count, Default::default());
    Ok(found)
}

/// det(A + x*B) is det(B) times the characteristic polynomial of -B^-1*A, which takes one elimination in place of
/// one for each point. `None` if B is singular.
fn of_pencil<F: Field>(
    field: &F,
    matrix: &Substituted,
    images: &[F::Element],
    cx: &Context,
) -> Outcome<Option<Dense<F>>> {
    let (size, mut terms) = (matrix.lengths.len().isqrt(), matrix.terms.iter().zip(images));
    let mut rows = vec![vec![F::Element::default(); 2 * size]; size];
    for (at, &length) in matrix.lengths.iter().enumerate() {
        for ((place, _), c) in terms.by_ref().take(length) {
            match matrix.exponents[*place] {
                1 => rows[at / size][at % size] = c.clone(),
                _ => rows[at / size][size + at % size] = field.neg(c),
            }
        }
    }
    let done = Eliminated::of(field, rows, &cx.budget)?;
    if !done.pivots.iter().copied().eq(0..size) {
        return Ok(None);
    }
    let monic = dense::characteristic(field, done.other_columns(&cx.budget)?, &cx.budget)?;
    Ok(Some(dense::scaled(field, &monic, &done.minor)))
}

/// A row or a column over Q: its numerators, the same as words if they are short, and its denominator.
type Line = (Vec<Int>, Option<Vec<i64>>, Int);

/// Of rows and columns of constants, each entry by one dot product. `None` over a number field.
pub fn product(
    rows: &[Vec<Poly>],
    columns: &[Vec<Poly>],
    cx: &Context,
) -> Outcome<Option<Vec<Vec<Poly>>>> {
    fn table<E: Sync>(
        [rows, columns]: &[Vec<E>; 2],
        entry: impl Fn(&E, &E) -> Outcome<Poly> + Sync,
        cx: &Context,
    ) -> Outcome<Option<Vec<Vec<Poly>>>> {
        let row = |row: &E| {
            cx.budget
                .poll()
                .and_then(|()| columns.iter().map(|column| entry(row, column)).collect())
        };
        cx.budget.map(rows.iter().collect(), rows.len() * columns.len() > 256, row).map(Some)
    }
    if cx.ring.modulus().is_some() {
        return with_field!(cx.ring, |field| {
            let entry = |a: &Vec<_>, b: &Vec<_>| {
                Ok(Poly::constant(field.preimage(&field.dot(a, b)).unwrap_or_default()))
            };
            table(&[rows, columns].map(|side| images(field, side)), entry, cx)
        });
    }
    let whole = |line: &Vec<Poly>| {
        let common = Poly::common_denominator(line.iter());
        let tops: Vec<Int> = line
            .iter()
            .map(|entry| &entry.constant_numerator() * &common.over(entry.denominator()))
            .collect();
        // Products of these add up in 128 bits.
        let words: Option<Vec<i64>> =
            tops.iter().map(|top| top.to_i64().filter(|_| top.bits() <= 48)).collect();
        (tops, words, common)
    };
    let entry = |(a, short_a, over_a): &Line, (b, short_b, over_b): &Line| {
        let mut sum = Int::ZERO;
        match short_a.as_ref().zip(short_b.as_ref()) {
            Some((a, b)) => {
                sum =
                    Int::small(a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum())
            }
            None => a.iter().zip(b).for_each(|(a, b)| sum += &(a * b)),
        }
        Poly::integer(sum, cx).over(&(over_a * over_b), cx)
    };
    match cx.ring.is_ordered() {
        true => table(&[rows, columns].map(|side| side.iter().map(whole).collect()), entry, cx),
        false => Ok(None),
    }
}

/// Of constants. `None` if the method does not suit, or the first prime was unlucky.
pub fn echelon(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Echelon>> {
    let (width, budget) = (rows.first().map_or(0, Vec::len), &cx.budget);
    if rows.len().min(width) < MIN_SIZE || !rows.iter().flatten().all(Poly::is_constant) {
        return Ok(None);
    }
    if cx.ring.is_finite_field() {
        return with_field!(cx.ring, |field| {
            let done = Eliminated::of(field, images(field, rows), budget)?;
            let others = done.other_columns(budget)?.concat();
            let others =
                others.iter().map(|c| Poly::constant(field.preimage(c).unwrap_or_default()));
            Ok(Some(assembled(done.pivots, Poly::one(cx), others, width)))
        });
    }
    let Some(first) = WordModulus::primes(2).next().filter(|_| cx.ring.is_ordered()) else {
        return Ok(None);
    };
    let (rows, _) = whole_rows(rows, cx)?;
    let Eliminated { pivots, sources, .. } = Eliminated::of(&first, images(&first, &rows), budget)?;
    // Independent columns need no more proof, and no scale.
    if pivots.len() == width {
        return Ok(Some(assembled(pivots, Poly::one(cx), std::iter::empty(), width)));
    }
    let (rank, free) = (pivots.len(), (0..width).filter(|column| !pivots.contains(column)));
    let columns: Vec<usize> = pivots.iter().copied().chain(free).collect();
    let chosen: Vec<Vec<Poly>> = sources
        .iter()
        .map(|&at| columns.iter().map(|&column| rows[at][column].clone()).collect())
        .collect();
    // By Cramer's rule, each entry times the minor is a minor.
    let image = |prime: &WordModulus| {
        let done = Eliminated::of(prime, images(prime, &chosen), budget)?;
        let serves = done.pivots.iter().copied().eq(0..rank);
        let others = serves.then(|| done.other_columns(budget)).transpose()?;
        Ok(others.map(|others| {
            [vec![done.minor], dense::scaled(prime, &others.concat(), &done.minor)].concat()
        }))
    };
    let bits = hadamard_bits(chosen.iter());
    let mut values = driver::integers(1 + rank * (width - rank), bits, rank > 16, budget, &image)?
        .into_iter()
        .map(|value| Poly::integer(value, cx));
    let found = assembled(pivots, values.next().unwrap_or(Poly::ZERO), values, width);
    let is_echelon = found
        .rows
        .iter()
        .zip(&found.pivots)
        .all(|(row, &pivot)| row[..pivot].iter().all(Poly::is_zero));
    let others = (0..rows.len()).filter(|at| !sources.contains(at)).map(|at| &rows[at]).collect();
    let is_spanned = |row: &Vec<Poly>| {
        budget.poll()?;
        let product = |a: &Poly, b: &Poly| &a.constant_numerator() * &b.constant_numerator();
        Ok(columns[rank..].iter().all(|&column| {
            let parts = found
                .rows
                .iter()
                .zip(&found.pivots)
                .map(|(own, &pivot)| product(&row[pivot], &own[column]));
            parts.fold(Int::ZERO, |sum, part| &sum + &part) == product(&found.scale, &row[column])
        }))
    };
    let holds = is_echelon && !budget.map(others, rank > 16, is_spanned)?.contains(&false);
    Ok(holds.then_some(found))
}

/// From the entries of the columns that have no pivot, a column at a time.
fn assembled(
    pivots: Vec<usize>,
    scale: Poly,
    mut others: impl Iterator<Item = Poly>,
    width: usize,
) -> Echelon {
    let mut rows = vec![vec![Poly::ZERO; width]; pivots.len()];
    for column in 0..width {
        match pivots.binary_search(&column) {
            Ok(at) => rows[at][column] = scale.clone(),
            Err(_) => rows.iter_mut().zip(&mut others).for_each(|(row, entry)| row[column] = entry),
        }
    }
    Echelon { rows, pivots, scale }
}
