//! What the Newton polytope, the hull of the exponents, shows before any dense work: a change of monomials
//! that makes it small, and in the plane a proof of irreducibility (Gao, "Absolute irreducibility of
//! polynomials via Newton polytopes").

use rustc_hash::FxHashSet;

use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Var};

/// Larger inputs are left as they are.
const MAX_TERMS: usize = 4096;
const MAX_VARIABLES: usize = 16;
/// Sums of edges that may be kept in the search for a summand.
const MAX_SUMS: usize = 1 << 16;

type Vector = Vec<i128>;

/// The terms' exponents, less those of the first. `None` if there are too many to be worth a look.
fn offsets(f: &Poly, vars: &[Var], cx: &Context) -> Outcome<Option<Vec<Vector>>> {
    if f.term_count() > MAX_TERMS || vars.len() > MAX_VARIABLES || f.degree() >= 1 << 31 {
        return Ok(None);
    }
    let frame = Frame::new(vars.into(), f.degree(), cx)?;
    let terms = f.flat(cx)?.copy_in_frame(&frame, cx)?;
    let first = frame.packing.exponents(terms.monomial(0));
    let offset = |monomial| {
        frame
            .packing
            .exponents(monomial)
            .iter()
            .zip(&first)
            .map(|(&e, &start)| e as i128 - start as i128)
            .collect()
    };
    Ok(Some(terms.iter().map(|(monomial, _)| offset(monomial)).collect()))
}

fn ends(points: &[Vector], at: usize) -> [i128; 2] {
    points.iter().fold([i128::MAX, i128::MIN], |[low, high], point| {
        [low.min(point[at]), high.max(point[at])]
    })
}

/// The logarithm of the number of monomials in the box round them.
fn box_bits(points: &[Vector]) -> f64 {
    (0..points[0].len())
        .map(|at| ends(points, at))
        .map(|[low, high]| ((high - low + 1) as f64).log2())
        .sum()
}

/// With these exponents in place of its own, raised until none is negative and no variable divides it.
fn with_exponents(f: &Poly, points: &[Vector], vars: &[Var], cx: &Context) -> Outcome<Poly> {
    let least: Vector = (0..points[0].len()).map(|at| ends(points, at)[0]).collect();
    let raised = |point: &Vector| -> Vec<u64> {
        (0..vars.len()).map(|at| point.get(at).map_or(0, |e| (e - least[at]) as u64)).collect()
    };
    let (keys, flat) = (points.iter().map(raised).collect::<Vec<_>>(), f.flat(cx)?);
    let frame =
        Frame::new(vars.into(), keys.iter().map(|key| key.iter().sum()).max().unwrap_or(0), cx)?;
    let terms = keys.into_iter().zip(flat.terms().coefficients().iter().cloned());
    Poly::from_exponents(&frame, terms, cx)?.ok_or(Fault::DegreeOverflow)
}

/// A polynomial in new variables, each of which stands for a monomial.
pub struct Change {
    pub poly: Poly,
    /// Whether the change can be undone, so that irreducibles stay so.
    pub is_invertible: bool,
    /// The exponents of each of those monomials.
    basis: Vec<Vector>,
    vars: Vec<Var>,
}

impl Change {
    /// One that at least halves the box round the exponents, if one is found.
    pub fn shrinking(f: &Poly, cx: &Context) -> Outcome<Option<Change>> {
        let vars = f.vars();
        let Some(points) = offsets(f, &vars, cx)? else { return Ok(None) };
        let (before, unit) =
            (box_bits(&points), |at| (0..vars.len()).map(|other| (other == at).into()).collect());
        if before < (f.term_count() as f64).log2() + 3.0 {
            return Ok(None);
        }
        for is_invertible in [true, false] {
            let start = match is_invertible {
                true => Some(((0..vars.len()).map(unit).collect(), points.clone())),
                false => in_own_lattice(&points),
            };
            if let Some((basis, points)) = start.and_then(reduced)
                && box_bits(&points) + 1.0 <= before
            {
                return Ok(Some(Change {
                    poly: with_exponents(f, &points, &vars, cx)?,
                    is_invertible,
                    basis,
                    vars,
                }));
            }
        }
        Ok(None)
    }

    /// A factor of `poly` in the old variables.
    pub fn undone(&self, factor: &Poly, cx: &Context) -> Outcome<Poly> {
        let frame = Frame::new(self.vars.clone().into(), factor.degree(), cx)?;
        let terms = factor.flat(cx)?.copy_in_frame(&frame, cx)?;
        let old = |monomial| {
            let new = frame.packing.exponents(monomial);
            (0..self.vars.len())
                .map(|at| self.basis.iter().zip(&new).map(|(row, &e)| row[at] * e as i128).sum())
                .collect()
        };
        with_exponents(
            factor,
            &terms.iter().map(|(monomial, _)| old(monomial)).collect::<Vec<_>>(),
            &self.vars,
            cx,
        )
    }
}

/// `row += times * other`. `None` if an entry would grow long.
fn add_multiple(row: &mut [i128], times: i128, other: &[i128]) -> Option<()> {
    row.iter_mut().zip(other).try_for_each(|(entry, other)| {
        *entry = entry.checked_add(times.checked_mul(*other)?)?;
        (entry.abs() < 1 << 50).then_some(())
    })
}

/// A triangular basis of the lattice that the points generate, by Euclid's algorithm on rows, and the points in it.
fn in_own_lattice(points: &[Vector]) -> Option<(Vec<Vector>, Vec<Vector>)> {
    let (mut rows, mut basis) = (points.to_vec(), Vec::new());
    for column in 0..points[0].len() {
        while let Some(at) = (0..rows.len())
            .filter(|&at| rows[at][column] != 0)
            .min_by_key(|&at| rows[at][column].abs())
        {
            let least = rows.swap_remove(at);
            for row in &mut rows {
                let times = row[column] / least[column];
                add_multiple(row, -times, &least)?;
            }
            match rows.iter().all(|row| row[column] == 0) {
                true => basis.push((column, least)),
                false => rows.push(least),
            }
        }
    }
    let coordinates = |point: &Vector| {
        let mut rest = point.clone();
        let along = |(column, row): &(usize, Vector)| {
            let times = rest[*column] / row[*column];
            add_multiple(&mut rest, -times, row).map(|()| times)
        };
        basis.iter().map(along).collect()
    };
    let points = points.iter().map(coordinates).collect::<Option<_>>()?;
    Some((basis.into_iter().map(|(_, row)| row).collect(), points))
}

/// Takes from each coordinate a multiple of another, for as long as that makes it vary less (Lagrange's reduction).
fn reduced(
    (mut basis, mut points): (Vec<Vector>, Vec<Vector>),
) -> Option<(Vec<Vector>, Vec<Vector>)> {
    let (count, size, mut is_settled) = (points.len() as i128, basis.len(), false);
    while !std::mem::replace(&mut is_settled, true) {
        for (own, other) in (0..size * size)
            .map(|pair| (pair / size, pair % size))
            .filter(|(own, other)| own != other)
        {
            let sum = |of: &dyn Fn(&Vector) -> i128| points.iter().map(of).sum::<i128>();
            let with_other = |at: usize| {
                count * sum(&|p| p[at] * p[other]) - sum(&|p| p[at]) * sum(&|p| p[other])
            };
            let (shared, spread) = (with_other(own), with_other(other));
            if 2 * shared.abs() > spread {
                let (times, row) =
                    ((2 * shared + spread).div_euclid(2 * spread), basis[own].clone());
                for point in &mut points {
                    let step = [point[other]];
                    add_multiple(&mut point[own..], -times, &step)?;
                }
                add_multiple(&mut basis[other], times, &row)?;
                is_settled = false;
            }
        }
    }
    Some((basis, points))
}

/// True only if `f` is in two variables and its polygon is no sum of two others, as that of a product would be.
/// No variable divides `f`.
pub fn is_indecomposable(f: &Poly, cx: &Context) -> Outcome<bool> {
    let vars = f.vars();
    let (2, Some(mut points)) = (vars.len(), offsets(f, &vars, cx)?) else { return Ok(false) };
    points.sort();
    let mut edges = Vec::new();
    // Andrew's two chains, below and then above.
    for _ in 0..2 {
        let mut chain: Vec<&Vector> = Vec::new();
        for c in &points {
            while matches!(chain[..], [.., a, b] if (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0]))
            {
                chain.pop();
            }
            chain.push(c);
        }
        edges.extend(chain.windows(2).map(|pair| [0, 1].map(|at| pair[1][at] - pair[0][at])));
        points.reverse();
    }
    // A summand is a closed path of some of the edges' least steps. It or the other summand lacks the first step.
    let mut sums = FxHashSet::<[i128; 2]>::default();
    for (at, [x, y]) in edges.into_iter().enumerate() {
        let length = num_integer::gcd(x, y);
        if sums.contains(&[0, 0]) || (sums.len() + 1) as i128 * length > MAX_SUMS as i128 {
            return Ok(false);
        }
        let starts: Vec<_> = sums.iter().copied().chain([[0, 0]]).collect();
        for steps in 1..length + i128::from(at > 0) {
            sums.extend(
                starts.iter().map(|[a, b]| [a + x / length * steps, b + y / length * steps]),
            );
        }
    }
    Ok(!sums.contains(&[0, 0]))
}
