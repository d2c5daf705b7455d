//! What is to be drawn, and the part of the plane that shows it best.

use crate::algebra::curves::{self, Curve, Point, Range};
use crate::algebra::fraction::Fraction;
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;

pub struct Request {
    /// Each with its name.
    pub curves: Vec<(String, Curve)>,
    pub vars: [Var; 2],
    /// Whether the second variable is one that the user wrote.
    pub names_second: bool,
    pub ranges: [Option<Range>; 2],
}

impl Request {
    pub(super) fn graphs(&self) -> impl Iterator<Item = &Fraction> {
        self.curves.iter().filter_map(|(_, curve)| match curve {
            Curve::Graph(f) => Some(f),
            Curve::Zeros(_) => None,
        })
    }
}

/// The range across, and the range up unless the values of the graphs are to decide it.
pub fn choose(
    request: &Request,
    landmarks: &[Point],
    steps: [u64; 2],
    cx: &Context,
) -> Outcome<(Range, Option<Range>)> {
    let has_only_graphs = request.graphs().count() == request.curves.len();
    let span = |at: usize| span_of(landmarks.iter().map(|point| point[at].clone()).collect(), cx);
    Ok(match request.ranges.clone() {
        [Some(across), up] if up.is_some() || has_only_graphs => (across, up),
        [None, up] if has_only_graphs => (round_graphs(request, cx)?, up),
        [None, Some(up)] => (with_margin(span(0), 3, cx)?, Some(up)),
        [Some(across), _] => {
            let up = with_margin(heights(request, landmarks, &across, cx)?, 8, cx)?;
            (across, Some(up))
        }
        [None, None] => {
            let [across, up] = to_one_scale([span(0), span(1)], steps, cx)?;
            (across, Some(up))
        }
    })
}

/// The least and the greatest.
fn span_of(values: Vec<Poly>, cx: &Context) -> [Poly; 2] {
    let order = |a: &&Poly, b: &&Poly| a.compare_numbers(b, cx);
    [values.iter().min_by(order), values.iter().max_by(order)]
        .map(|end| end.cloned().unwrap_or(Poly::ZERO))
}

/// Wider on each side by one in so many `parts` of its length, or by 2 if it is a point; and rounded outward.
fn with_margin([from, to]: [Poly; 2], parts: i64, cx: &Context) -> Outcome<Range> {
    let margin = match to.sub(&from, cx)? {
        length if length.is_zero() => Poly::integer(2i64, cx),
        length => length.over(&parts.into(), cx)?,
    };
    rounded([from.sub(&margin, cx)?, to.add(&margin, cx)?], cx)
}

/// Widens a range to multiples of a power of ten, from a fiftieth to a fifth of its length.
fn rounded([from, to]: Range, cx: &Context) -> Outcome<Range> {
    let length = to.sub(&from, cx)?;
    let bits = length.constant_numerator().log2() - length.denominator().log2();
    let digits = (bits * std::f64::consts::LOG10_2 - 0.7).floor();
    let [up, down] = [digits, -digits].map(|digits| Int::small(10).pow(digits.max(0.0) as u64));
    let floor = |end: &Poly| {
        let steps = (&end.constant_numerator() * &down).div_mod(&(end.denominator() * &up)).0;
        Poly::integer(&steps * &up, cx).over(&down, cx)
    };
    Ok([floor(&from)?, floor(&to.neg(cx)?)?.neg(cx)?])
}

/// Round their roots and poles, and where each meets the next.
fn round_graphs(request: &Request, cx: &Context) -> Outcome<Range> {
    let (graphs, mut parts) = (request.graphs().collect::<Vec<_>>(), Vec::new());
    parts.extend(graphs.iter().flat_map(|f| [f.top().clone(), f.bottom().clone()]));
    for pair in graphs.windows(2) {
        parts.push(pair[0].sub(pair[1], cx)?.top().clone());
    }
    parts.retain(|part| !part.is_constant());
    let span = curves::span_of_roots(&Poly::product(&parts, cx)?, &request.vars[0], cx)?;
    // One polynomial soon dwarfs what lies between its roots.
    let is_polynomial = matches!(graphs[..], [f] if f.as_poly().is_some());
    with_margin(span, if is_polynomial { 8 } else { 2 }, cx)
}

/// Of the landmarks in the range, and of the curves at its ends.
fn heights(
    request: &Request,
    landmarks: &[Point],
    across: &Range,
    cx: &Context,
) -> Outcome<[Poly; 2]> {
    let [x, y] = &request.vars;
    let within = landmarks.iter().filter(|[x, _]| curves::contains(across, x, cx));
    let mut found: Vec<Poly> = within.map(|[_, y]| y.clone()).collect();
    for (_, curve) in &request.curves {
        let Curve::Zeros(f) = curve else { continue };
        for end in across {
            let section = substitute(f, &[(x.clone(), end.clone())], cx)?;
            found.extend(curves::span_of_roots(&section, y, cx)?);
        }
    }
    Ok(span_of(found, cx))
}

/// With margins, and so that a circle is round, unless that would leave a thin line.
fn to_one_scale(spans: [[Poly; 2]; 2], steps: [u64; 2], cx: &Context) -> Outcome<[Range; 2]> {
    let step = |at: usize| spans[at][1].sub(&spans[at][0], cx)?.over(&steps[at].into(), cx);
    let [least, most] = span_of(vec![step(0)?, step(1)?], cx);
    let scaled = |f: &Poly, by: u64| f.mul(&Poly::integer(by, cx), cx);
    if !least.is_zero() && scaled(&least, 20)?.compare_numbers(&most, cx).is_lt() {
        let [across, up] = spans.map(|span| with_margin(span, 3, cx));
        return Ok([across?, up?]);
    }
    let step =
        if most.is_zero() { Poly::integer(3i64, cx).over(&steps[1].into(), cx)? } else { most };
    let range = |at: usize| {
        let middle = spans[at][0].add(&spans[at][1], cx)?.over(&2i64.into(), cx)?;
        let half = scaled(&step, 3 * steps[at])?.over(&4i64.into(), cx)?;
        Ok([middle.sub(&half, cx)?, middle.add(&half, cx)?])
    };
    Ok([range(0)?, range(1)?])
}
