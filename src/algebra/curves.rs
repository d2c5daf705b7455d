//! Points of real plane curves, found exactly, for `plot`. All is over Q.

use super::calculus::derivative;
use super::factor::factor;
use super::fraction::{Fraction, substituted};
use super::gcd::gcd;
use super::real::{self, ORDERING_DIGITS, Root};
use super::substitute::substitute;
use super::systems::{Found, System};
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Univariate, Var};
use crate::ring::Int;

/// Roots are placed to 2^-this of the range.
const PRECISION: u64 = 24;
/// Turning points are sought up to this degree.
const MAX_TURNING_DEGREE: u64 = 100;
/// A value within this part of the range of a pole would flatten all the others.
const POLE_REACH: i64 = 20;

/// From one number to a greater.
pub type Range = [Poly; 2];
pub type Point = [Poly; 2];

pub enum Curve {
    /// The second variable as a function of the first.
    Graph(Fraction),
    /// Where a polynomial in both is zero.
    Zeros(Poly),
}

impl Curve {
    /// As a graph, if the equation `f = 0` gives one value of `y` for each value of the other variable.
    pub fn of_equation(f: &Poly, y: &Var, cx: &Context) -> Outcome<Curve> {
        let parts = Univariate::of(f, y, cx)?;
        let (slope, rest) = (parts.leading(), parts.coefficient(0));
        Ok(match parts.degree() == 1 && gcd(&slope, &rest, cx)?.is_constant() {
            true => Curve::Graph(Fraction::new(&rest.neg(cx)?, &slope, cx)?),
            false => Curve::Zeros(f.clone()),
        })
    }
}

pub fn contains([from, to]: &Range, value: &Poly, cx: &Context) -> bool {
    from.compare_numbers(value, cx).is_le() && value.compare_numbers(to, cx).is_le()
}

/// `count` + 1 evenly spaced numbers, from end to end.
fn grid([from, to]: &Range, count: u64, cx: &Context) -> Outcome<Vec<Poly>> {
    let step = to.sub(from, cx)?.over(&count.into(), cx)?;
    (0..=count).map(|at| from.add(&step.mul(&Poly::integer(at, cx), cx)?, cx)).collect()
}

/// An interval round the root that is a tiny part of the range, if the root is in the range.
pub fn placed(mut root: Root, range: &Range, cx: &Context) -> Outcome<Option<Range>> {
    let budget = &cx.budget;
    if root.compare(&range[0], budget)?.is_lt() || root.compare(&range[1], budget)?.is_gt() {
        return Ok(None);
    }
    let width = range[1].sub(&range[0], cx)?;
    root.narrow_to(
        &width.constant_numerator(),
        &width.denominator().shifted_up(PRECISION),
        budget,
    )?;
    root.interval(cx).map(Some)
}

pub fn roots_in(f: &Poly, var: &Var, range: &Range, cx: &Context) -> Outcome<Vec<Range>> {
    let all = real::roots(f, var, cx)?.into_iter();
    all.filter_map(|root| placed(root, range, cx).transpose()).collect()
}

/// The graph of a fraction.
pub struct Branches {
    /// From left to right, and cut at each pole.
    pub runs: Vec<Vec<Point>>,
    /// The values that a picture should have room for.
    pub tame: Vec<Poly>,
}

/// At `count` even steps, at the turning points, and ever closer to each pole.
pub fn branches(
    f: &Fraction,
    var: &Var,
    range: &Range,
    count: u64,
    cx: &Context,
) -> Outcome<Branches> {
    let (poles, width) = (roots_in(f.bottom(), var, range, cx)?, range[1].sub(&range[0], cx)?);
    let widened = |[low, high]: &Range, part: Int| {
        let margin = width.clone().over(&part, cx)?;
        Ok([low.sub(&margin, cx)?, high.add(&margin, cx)?])
    };
    let mut places = grid(range, count, cx)?;
    if f.top().degree() + f.bottom().degree() <= MAX_TURNING_DEGREE {
        let turns = roots_in(f.derivative(var, 1, cx)?.top(), var, range, cx)?;
        places.extend(turns.into_iter().map(|[low, _]| low));
    }
    for (pole, bits) in poles.iter().flat_map(|pole| (6..PRECISION).map(move |bits| (pole, bits))) {
        places.extend(widened(pole, Int::ONE.shifted_up(bits))?);
    }
    places.retain(|x| contains(range, x, cx) && !poles.iter().any(|pole| contains(pole, x, cx)));
    places.arrange_by(|a, b| a.compare_numbers(b, cx));
    let wild = poles.iter().map(|pole| widened(pole, POLE_REACH.into()));
    let wild = wild.collect::<Outcome<Vec<_>>>()?;
    let mut found = Branches { runs: vec![Vec::new(); poles.len() + 1], tame: Vec::new() };
    for x in places {
        cx.budget.poll()?;
        let Some(y) = substituted(f, &[(var.clone(), x.clone().into())], cx)? else { continue };
        if !wild.iter().any(|near| contains(near, &x, cx)) {
            found.tame.push(y.top().clone());
        }
        let run = poles.partition_point(|[low, _]| low.compare_numbers(&x, cx).is_lt());
        found.runs[run].push([x, y.top().clone()]);
    }
    Ok(found)
}

/// Where `f = 0` meets the lines of a grid. Roots are isolated exactly, so a part of the curve along which
/// `f` keeps its sign is found like any other.
pub fn crossings(
    f: &Poly,
    vars: &[Var; 2],
    window: &[Range; 2],
    counts: [u64; 2],
    cx: &Context,
) -> Outcome<Vec<Point>> {
    let mut found = Vec::new();
    for (fixed, free) in [(0, 1), (1, 0)] {
        for value in grid(&window[fixed], counts[fixed], cx)? {
            let section = substitute(f, &[(vars[fixed].clone(), value.clone())], cx)?;
            for [root, _] in roots_in(&section, &vars[free], &window[free], cx)? {
                found.push(if fixed == 0 { [value.clone(), root] } else { [root, value.clone()] });
            }
        }
    }
    Ok(found)
}

/// The points of `f = 0` that are singular, or where it runs along an axis or crosses one. Every oval, however
/// small, and every lone point has one.
pub fn landmarks(f: &Poly, vars: &[Var; 2], cx: &Context) -> Outcome<Vec<Point>> {
    let parts = |f: &Poly| match f.is_constant() {
        true => Ok(Vec::new()),
        false => factor(f, cx).map(|found| found.powers),
    };
    let mut found = Vec::new();
    for ((part, _), var) in
        parts(f)?.iter().flat_map(|part| vars.iter().map(move |var| (part, var)))
    {
        let slope = parts(&derivative(part, var, 1, cx)?)?.into_iter().map(|(factor, _)| factor);
        for condition in slope.chain([Poly::power_of(var, 1, cx)?]) {
            let equations = vec![part.clone(), condition];
            let system = System { equations, divisors: Vec::new(), unknowns: vars.to_vec() };
            let Found::Finite((points, _)) = system.real(ORDERING_DIGITS, cx)? else { continue };
            for point in points {
                let [x, y] = [0, 1].map(|at| point[at].rounded(ORDERING_DIGITS, cx));
                found.push([x?, y?]);
            }
        }
    }
    Ok(found)
}

/// As `landmarks`, if they are cheap.
pub fn landmarks_of_graph(f: &Fraction, vars: &[Var; 2], cx: &Context) -> Outcome<Vec<Point>> {
    if f.top().degree() + f.bottom().degree() > MAX_TURNING_DEGREE {
        return Ok(Vec::new());
    }
    landmarks(&f.bottom().mul(&Poly::power_of(&vars[1], 1, cx)?, cx)?.sub(f.top(), cx)?, vars, cx)
}

/// About the least and the greatest real root of `f`; if it has fewer than two, with its turning points too.
pub fn span_of_roots(f: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 2]> {
    let roots = real::roots(f, var, cx)?;
    let mut roots = match roots.len() {
        ..2 => real::roots(&f.mul(&derivative(f, var, 1, cx)?, cx)?, var, cx)?,
        _ => roots,
    };
    // Each round shows the span better, and so how closely its ends are needed.
    let (mut span, count) = (Poly::one(cx), roots.len());
    if count == 0 {
        return Ok([Poly::ZERO, Poly::ZERO]);
    }
    loop {
        let bottom = span.denominator().shifted_up(10);
        for at in [0, count - 1] {
            roots[at].narrow_to(&span.constant_numerator(), &bottom, &cx.budget)?;
        }
        let ([from, _], [_, to]) = (roots[0].interval(cx)?, roots[count - 1].interval(cx)?);
        if count == 1 {
            return Ok([from.clone(), from]);
        }
        let seen = to.sub(&from, cx)?;
        if seen.compare_numbers(&span.over(&4i64.into(), cx)?, cx).is_gt() {
            return Ok([from, to]);
        }
        span = seen;
    }
}
