//! The resultant by evaluation and interpolation (Collins, 1971), for dense inputs in few
//! variables. Proven bounds fix the number of points and primes, so nothing is left to chance.

use crate::algebra::modular::images::{ImageOf, Images, Sizes, results};
use crate::dense::{self, Dense, Field, Nodes};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Terms, Var};

/// Below this degree the remainder sequence is short, and quicker.
const MIN_DEGREE: u64 = 3;
/// From this degree, an inverse a step costs less than doing without.
const MIN_DEGREE_TO_INVERT: usize = 48;
const MAX_OTHER_VARIABLES: usize = 4;
const MAX_POINTS: f64 = (1 << 23) as f64;
/// Inputs that fill less of their box than one slot in this many are left to the sequence.
const MAX_SPARSITY: f64 = 48.0;
const MAX_SPARSE_DEGREE: u64 = 1 << 13;
/// With no primes to share among threads, the points are shared from this much evaluation on.
const SHARED_VALUES: usize = 1 << 13;

/// A dense array over the other variables and then the main one, which varies fastest.
struct Cube<F: Field> {
    values: Vec<F::Element>,
    sides: Vec<usize>,
}

struct Resultant<'a> {
    inputs: [&'a Poly; 2],
    degrees: [u64; 2],
    /// The other variables, and then the main one.
    axes: Vec<&'a Var>,
    /// How many values each of the others takes.
    points: &'a [usize],
}

/// For polynomials without denominators. `None` if the method does not suit.
pub fn resultant(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<Option<Poly>> {
    let (m, n) = (f.degree_in(var), g.degree_in(var));
    let mut others = Poly::vars_of([f, g]);
    others.retain(|other| other != var);
    if m.min(n) < MIN_DEGREE || others.len() > MAX_OTHER_VARIABLES {
        return Ok(None);
    }
    let axes: Vec<&Var> = others.iter().chain([var]).collect();
    let is_dense = |p: &Poly| {
        axes.iter().map(|v| p.degree_in(v) as f64 + 1.0).product::<f64>()
            <= MAX_SPARSITY * p.term_count() as f64
    };
    // In one variable the remainders fill in at once, but for the sparsest, or if the first has a far lower degree.
    let second_degree = |p: &Poly| Ok(p.sub(&p.leading_term(cx)?, cx)?.degree());
    let fills_in = others.is_empty()
        && f.term_count() + g.term_count() > 4
        && m.max(n) <= (8 * m.min(n)).min(MAX_SPARSE_DEGREE)
        && m.abs_diff(n) + second_degree(f)?.max(second_degree(g)?) > m.min(n) / 32;
    if !fills_in && (!is_dense(f) || !is_dense(g)) {
        return Ok(None);
    }
    let bezout = n * f.degree() + m * g.degree() - m * n;
    let points: Vec<usize> = others
        .iter()
        .map(|v| (n * f.degree_in(v) + m * g.degree_in(v)).min(bezout) as usize + 1)
        .collect();
    if points.iter().map(|&count| count as f64).product::<f64>() > MAX_POINTS {
        return Ok(None);
    }
    let job = Resultant { inputs: [f, g], degrees: [m, n], axes, points: &points };
    let Some(values) = results(&job, cx)? else { return Ok(None) };
    let frame = Frame::new(others.into(), points.iter().sum::<usize>() as u64, cx)?;
    let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
    for (mut index, value) in values.into_iter().enumerate().filter(|(_, value)| !value.is_zero()) {
        let mut monomial = frame.packing.one();
        for (v, count) in points.iter().enumerate().rev() {
            frame.packing.raise(&mut monomial, v, (index % count) as u64);
            index /= count;
        }
        monomials.extend(monomial);
        coefficients.push(value);
    }
    Poly::from_distributed(
        frame.holding(Terms::from_unsorted(frame.packing, &monomials, coefficients, cx)?),
        cx,
    )
    .map(Some)
}

impl Images for Resultant<'_> {
    fn count(&self) -> usize {
        self.points.iter().product()
    }

    fn points(&self) -> usize {
        self.points.iter().max().map_or(0, |most| most + 1)
    }

    fn work(&self) -> f64 {
        self.count() as f64 * self.degrees[0] as f64 * self.degrees[1] as f64
    }

    fn bits(&self, sizes: &Sizes) -> f64 {
        sizes.of_sylvester(self.inputs, self.degrees)
    }

    fn over<F: Field>(&self, field: &F, image_of: ImageOf<F>, cx: &Context) -> Outcome<Dense<F>> {
        cx.budget.foresee(((2 * size_of::<F::Element>() + 64) * self.count()) as f64)?;
        let [f, g] = self.inputs.map(|poly| Cube::<F>::of(poly, &self.axes, image_of, cx));
        let nodes = Nodes::new(field, self.points().saturating_sub(1));
        interpolated(field, [f?, g?], self.points, &nodes, cx)
    }
}

impl<F: Field> Cube<F> {
    fn of(poly: &Poly, axes: &[&Var], image_of: ImageOf<F>, cx: &Context) -> Outcome<Self> {
        let flat = poly.flat(cx)?;
        let sides: Vec<usize> = axes.iter().map(|var| flat.degree_in(var) as usize + 1).collect();
        let positions: Vec<_> = axes.iter().map(|var| flat.vars().binary_search(var)).collect();
        let mut values = vec![Default::default(); sides.iter().product()];
        for (monomial, value) in flat.terms().iter() {
            let exponents = positions
                .iter()
                .map(|at| at.map_or(0, |v| flat.terms().packing().exponent(monomial, v)));
            values[exponents.zip(&sides).fold(0, |index, (e, side)| index * side + e as usize)] =
                image_of(value);
        }
        Ok(Cube { values, sides })
    }

    /// Gives the outermost variable a value.
    fn at(&self, point: &F::Element, field: &F) -> Self {
        let mut values = vec![Default::default(); self.values.len() / self.sides[0]];
        for slice in self.values.chunks_exact(values.len()).rev() {
            values
                .iter_mut()
                .zip(slice)
                .for_each(|(sum, c)| *sum = field.add(&field.mul(sum, point), c));
        }
        Cube { values, sides: self.sides[1..].to_vec() }
    }
}

/// The resultant's coefficients, as a dense array with sides `points`.
fn interpolated<F: Field>(
    field: &F,
    [f, g]: [Cube<F>; 2],
    points: &[usize],
    nodes: &Nodes<F>,
    cx: &Context,
) -> Outcome<Dense<F>> {
    cx.budget.poll()?;
    let Some((&count, inner)) = points.split_first() else {
        return Ok(vec![sylvester(field, f.values, g.values, cx)?]);
    };
    let (nodes_used, is_long) =
        (nodes.powers[..count].iter().collect(), f.values.len() * count > SHARED_VALUES);
    let row =
        |point| interpolated(field, [f.at(point, field), g.at(point, field)], inner, nodes, cx);
    let mut rows = cx.budget.map(nodes_used, is_long && cx.ring.is_finite_field(), row)?.concat();
    nodes.interpolate(field, &mut rows, count, &cx.budget)?;
    Ok(rows)
}

/// The Sylvester determinant of two coefficient vectors, whose tops may be zero.
fn sylvester<F: Field>(
    field: &F,
    mut a: Dense<F>,
    mut b: Dense<F>,
    cx: &Context,
) -> Outcome<F::Element> {
    let (mut numerator, mut denominator) = (field.one(), field.one());
    loop {
        let (m, n) = (a.len() - 1, b.len() - 1);
        if n == 0
            || m.min(n) >= MIN_DEGREE_TO_INVERT && !field.is_zero(&a[m]) && !field.is_zero(&b[n])
        {
            let rest = match n {
                0 => field.pow(&b[0], m as u64),
                _ => dense::resultant(field, [a, b], &cx.budget)?,
            };
            let product = field.mul(&numerator, &rest);
            return Ok(if field.is_zero(&product) {
                product
            } else {
                field.mul(&product, &field.inverse(&denominator))
            });
        }
        if field.is_zero(&b[n]) && m > 0 {
            // The first column has only a's top in it.
            numerator = field.mul(&numerator, &a[m]);
            b.pop();
            continue;
        }
        // Row operations bring a below b's degree; then the two blocks change places.
        let (lead, scale) = (&b[n], field.pow(&b[n], n as u64 - 1));
        while let Some(shift) = (a.len() - 1).checked_sub(n) {
            let top = a.pop().unwrap_or_default();
            a.iter_mut().for_each(|c| *c = field.mul(c, lead));
            a[shift..].iter_mut().zip(&b).for_each(|(c, d)| *c = field.sub(c, &field.mul(&top, d)));
            denominator = field.mul(&denominator, &scale);
            if a.len() > 256 {
                cx.budget.poll()?;
            }
        }
        if m & n & 1 == 1 {
            numerator = field.neg(&numerator);
        }
        std::mem::swap(&mut a, &mut b);
    }
}
