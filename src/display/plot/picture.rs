//! Curves in a frame. Points are found exactly, and only then rounded.

use super::axis::{Axis, Exact};
use super::window::{self, Request};
use crate::algebra::curves::{self, Curve, Point, Range};
use crate::algebra::real;
use crate::display::solutions::short;
use crate::fault::Outcome;
use crate::poly::{Context, Poly};

/// Up to this degree, roots are worth their factors, which tell which are rational.
const MAX_LABELLED_DEGREE: u64 = 200;
const MAX_LABELS: usize = 10;

/// From 0 to 1, across and up the frame.
pub(super) type Place = [f64; 2];

pub struct Picture {
    pub(super) axes: [Axis; 2],
    /// Of the axes. The second may be empty.
    pub(super) names: [String; 2],
    pub(super) traces: Vec<Trace>,
    /// The roots of the graphs: how far across, and a label or nothing.
    pub(super) marks: Vec<(f64, String)>,
}

#[derive(Default)]
pub(super) struct Trace {
    pub(super) name: String,
    /// Points to join. One alone is a dot, within a step of its neighbours.
    pub(super) strokes: Vec<Vec<Place>>,
    /// Parts of the curve that are smaller than a step.
    pub(super) spots: Vec<Place>,
}

impl Picture {
    /// Over Q, for a frame of so many square `steps` across and up.
    pub fn new(request: &Request, steps: [u64; 2], cx: &Context) -> Outcome<Picture> {
        let vars = &request.vars;
        let landmarks = request.curves.iter().map(|(_, curve)| match curve {
            // Beside other curves, they bring a graph into the window.
            Curve::Graph(f) if request.graphs().count() < request.curves.len() => {
                curves::landmarks_of_graph(f, vars, cx)
            }
            Curve::Graph(_) => Ok(Vec::new()),
            Curve::Zeros(f) => curves::landmarks(f, vars, cx),
        });
        let landmarks = landmarks.collect::<Outcome<Vec<_>>>()?;
        let (across, up) = window::choose(request, &landmarks.concat(), steps, cx)?;
        let (mut graphs, mut tame) = (Vec::new(), Vec::new());
        for f in request.graphs() {
            let found = curves::branches(f, &vars[0], &across, steps[0], cx)?;
            let all = found.runs.iter().flatten().map(|[_, y]| y).filter(|_| found.tame.is_empty());
            tame.extend(found.tame.iter().chain(all).map(Exact::of));
            graphs.push(found.runs);
        }
        let axes =
            [Axis::over(&across), up.as_ref().map_or_else(|| Axis::covering(&tame), Axis::over)];
        let place = |point: &Point| {
            cx.budget.poll().map(|()| [0, 1].map(|at| axes[at].place(&Exact::of(&point[at]))))
        };
        let places = |points: &[Point]| points.iter().map(place).collect::<Outcome<Vec<_>>>();
        let (mut traces, mut graphs) = (Vec::new(), graphs.into_iter());
        for ((name, curve), landmarks) in request.curves.iter().zip(&landmarks) {
            let mut trace = Trace { name: name.clone(), ..Trace::default() };
            if let (Curve::Zeros(f), Some(up)) = (curve, &up) {
                let window = [across.clone(), up.clone()];
                let dots = places(&curves::crossings(f, vars, &window, steps, cx)?)?;
                trace.dot(dots, places(landmarks)?, steps);
            } else {
                for run in graphs.next().unwrap_or_default() {
                    trace.strokes.extend(clipped(&places(&run)?));
                }
            }
            traces.push(trace);
        }
        let marks = roots(request, &across, cx)?.into_iter();
        let marks = marks.map(|(x, label)| (axes[0].place(&Exact::of(&x)), label));
        let marks = marks.filter(|_| axes[1].zero().is_some()).collect();
        let second = if request.names_second { vars[1].name() } else { "" };
        Ok(Picture { axes, names: [vars[0].name().into(), second.into()], traces, marks })
    }

    /// What the labels of each axis are measured from, where that is not 0.
    pub(super) fn origins(&self) -> impl Iterator<Item = String> {
        self.axes.iter().zip(&self.names).filter_map(|(axis, name)| {
            let name = if name.is_empty() { "the value" } else { name };
            Some(format!("{name} is measured from {}", axis.origin.as_ref()?))
        })
    }
}

impl Trace {
    fn dot(&mut self, dots: Vec<Place>, mut landmarks: Vec<Place>, steps: [u64; 2]) {
        landmarks.retain(|place| place.iter().all(|part| (0.0..=1.0).contains(part)));
        let steps_between = |a: &Place, b: &Place| {
            ((a[0] - b[0]) * steps[0] as f64).hypot((a[1] - b[1]) * steps[1] as f64)
        };
        let is_alone =
            |spot: &&Place| dots.iter().all(|dot| !(1.0..3.0).contains(&steps_between(spot, dot)));
        self.spots = landmarks.iter().filter(is_alone).copied().collect();
        self.strokes = dots.into_iter().chain(landmarks).map(|dot| vec![dot]).collect();
    }
}

/// The parts of a line that are between the bottom of the frame and its top.
fn clipped(line: &[Place]) -> Vec<Vec<Place>> {
    let mut parts: Vec<Vec<Place>> = Vec::new();
    for pair in line.windows(2) {
        let [[x0, y0], [x1, y1]] = [pair[0], pair[1]].map(|[x, y]| [x, y.clamp(-1e9, 1e9)]);
        if y0.max(y1) < 0.0 || y0.min(y1) > 1.0 {
            continue;
        }
        let [from, to] = [[x0, y0], [x1, y1]].map(|[x, y]| match y.clamp(0.0, 1.0) {
            edge if edge != y => [x0 + (x1 - x0) * (edge - y0) / (y1 - y0), edge],
            _ => [x, y],
        });
        match parts.last_mut().filter(|part| part.last() == Some(&from)) {
            Some(part) => part.push(to),
            None => parts.push(vec![from, to]),
        }
    }
    parts
}

/// The roots of the graphs that are in the range, with labels if they are few.
fn roots(request: &Request, range: &Range, cx: &Context) -> Outcome<Vec<(Poly, String)>> {
    let tops: Vec<Poly> =
        request.graphs().map(|f| f.top().clone()).filter(|f| !f.is_constant()).collect();
    let all = Poly::product(&tops, cx)?;
    if all.is_constant() || all.degree() > MAX_LABELLED_DEGREE {
        // Without a range, these roots have been isolated once already.
        let wanted = if request.ranges[0].is_none() { &all } else { &Poly::ZERO };
        let found = curves::roots_in(wanted, &request.vars[0], range, cx)?;
        return Ok(found.into_iter().map(|[low, _]| (low, String::new())).collect());
    }
    let mut marks = Vec::new();
    for digits in [4, real::DIGITS, real::ORDERING_DIGITS] {
        marks.clear();
        for mark in real::solve(&all, digits, cx)?.0 {
            marks.extend(
                curves::placed(mark.root, range, cx)?.map(|[low, _]| (low, short(&mark.number))),
            );
        }
        if marks.len() > MAX_LABELS {
            marks.iter_mut().for_each(|(_, label)| label.clear());
            break;
        }
        if marks.windows(2).all(|pair| pair[0].1 != pair[1].1) {
            break;
        }
    }
    Ok(marks)
}
