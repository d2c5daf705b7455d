//! The distributed representation: one sorted list of terms over a list of variables.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::geobucket::Geobucket;
use super::kernel::ProductSum;
use super::monomial::{MAX_VARIABLES, Packing, checked_degree};
use super::terms::pace;
use super::{Context, MulMethod, Terms, Var};
use crate::fault::{Fault, Outcome};
use crate::ring::Coeff;

pub type AlignedPair<'a> = (Cow<'a, Terms>, Cow<'a, Terms>);

/// Variables, greatest first, and the packing of their exponents: what operands must share.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub vars: Arc<[Var]>,
    pub packing: Packing,
}

impl Frame {
    /// `vars` must be sorted and distinct.
    pub fn new(vars: Arc<[Var]>, degree: u64, cx: &Context) -> Outcome<Frame> {
        if vars.len() > MAX_VARIABLES {
            return Err(Fault::TooManyVariables);
        }
        Ok(Frame { packing: Packing::new(cx.order, vars.len(), degree), vars })
    }

    /// The frame of all the variables in `lists`, for total degrees up to `degree`.
    pub fn covering<'a>(
        lists: impl IntoIterator<Item = &'a Arc<[Var]>>,
        degree: u64,
        cx: &Context,
    ) -> Outcome<Frame> {
        let mut lists: Vec<_> = lists.into_iter().collect();
        lists.dedup_by(|a, b| Arc::ptr_eq(a, b));
        let longest =
            lists.iter().copied().max_by_key(|list| list.len()).cloned().unwrap_or_default();
        let others =
            lists.into_iter().filter(|list| **list != longest).flat_map(|list| list.iter());
        let mut missing: Vec<Var> =
            others.filter(|var| longest.binary_search(var).is_err()).cloned().collect();
        if missing.is_empty() {
            return Frame::new(longest, degree, cx);
        }
        missing.extend(longest.iter().cloned());
        missing.sort();
        missing.dedup();
        Frame::new(missing.into(), degree, cx)
    }

    /// As `covering`, but at once if they have the same variables and one word holds `degree`.
    pub fn of_pair(a: &Distributed, b: &Distributed, degree: u64, cx: &Context) -> Outcome<Frame> {
        let packing = a.terms.packing();
        let has_room =
            packing.words() == 1 && packing.order() == cx.order && degree <= packing.capacity();
        match has_room && a.vars == b.vars {
            true => Ok(a.frame()),
            false => Frame::covering([&a.vars, &b.vars], degree, cx),
        }
    }

    /// A frame that holds the product of every pair, and the pairs in it.
    pub fn align_products<'a>(
        pairs: &[(&'a Distributed, &'a Distributed)],
        cx: &Context,
    ) -> Outcome<(Frame, Vec<AlignedPair<'a>>)> {
        let degrees = pairs.iter().map(|(a, b)| u128::from(a.degree) + u128::from(b.degree));
        let degree = checked_degree(degrees.max().unwrap_or(0))?;
        let frame =
            Frame::covering(pairs.iter().flat_map(|(a, b)| [&a.vars, &b.vars]), degree, cx)?;
        let aligned =
            pairs.iter().map(|(a, b)| Ok((a.in_frame(&frame, cx)?, b.in_frame(&frame, cx)?)));
        let aligned = aligned.collect::<Outcome<_>>()?;
        Ok((frame, aligned))
    }

    /// Where each of `vars` stands here. One that is absent must not occur in any term.
    pub fn positions(&self, vars: &[Var]) -> Vec<usize> {
        vars.iter().map(|var| self.vars.binary_search(var).unwrap_or(usize::MAX)).collect()
    }

    pub fn holding(&self, terms: Terms) -> Distributed {
        self.clone().into_holding(terms)
    }

    pub fn into_holding(self, mut terms: Terms) -> Distributed {
        terms.shrink_to_fit();
        Distributed { vars: self.vars, degree: terms.degree(), terms }
    }
}

#[derive(Clone, Debug)]
pub struct Distributed {
    /// May include variables that no longer occur.
    vars: Arc<[Var]>,
    terms: Terms,
    degree: u64,
}

impl Distributed {
    pub fn constant(value: Coeff, cx: &Context) -> Distributed {
        let packing = Packing::new(cx.order, 0, 0);
        Distributed { vars: Arc::default(), terms: Terms::single(packing, &[0], value), degree: 0 }
    }

    pub fn vars(&self) -> &Arc<[Var]> {
        &self.vars
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The caller must leave none of them zero.
    pub fn coefficients_mut(&mut self) -> &mut [Coeff] {
        self.terms.coefficients_mut()
    }

    pub fn into_terms(self) -> Terms {
        self.terms
    }

    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// What it would allocate if it shared nothing.
    pub fn bytes(&self) -> f64 {
        let fixed = size_of::<Distributed>() + (4 + self.vars.len()) * size_of::<usize>();
        fixed as f64
            + self.terms.len() as f64 * Terms::bytes_per_term(self.terms.packing())
            + self.terms.coefficients().iter().map(Coeff::bytes).sum::<f64>()
    }

    pub fn frame(&self) -> Frame {
        Frame { vars: self.vars.clone(), packing: *self.terms.packing() }
    }

    pub fn used_vars(&self) -> Vec<Var> {
        let packing = self.terms.packing();
        let mut support = packing.one();
        self.terms.mark_support(&mut support);
        let occurs = |&(at, _): &(usize, &Var)| packing.exponent(&support, at) != 0;
        self.vars.iter().enumerate().filter(occurs).map(|(_, var)| var.clone()).collect()
    }

    pub fn degree_in(&self, var: &Var) -> u64 {
        let Ok(at) = self.vars.binary_search(var) else { return 0 };
        self.terms
            .iter()
            .map(|(monomial, _)| self.terms.packing().exponent(monomial, at))
            .max()
            .unwrap_or(0)
    }

    pub fn is_in(&self, frame: &Frame) -> bool {
        *self.terms.packing() == frame.packing
            && (Arc::ptr_eq(&self.vars, &frame.vars) || self.vars == frame.vars)
    }

    /// The terms under `frame`, which must have room for them.
    pub fn in_frame(&self, frame: &Frame, cx: &Context) -> Outcome<Cow<'_, Terms>> {
        if self.is_in(frame) {
            return Ok(Cow::Borrowed(&self.terms));
        }
        self.terms.repacked(frame.packing, &frame.positions(&self.vars), &cx.budget).map(Cow::Owned)
    }

    pub fn copy_in_frame(&self, frame: &Frame, cx: &Context) -> Outcome<Terms> {
        match self.in_frame(frame, cx)? {
            Cow::Borrowed(terms) => terms.copy(&cx.budget),
            Cow::Owned(terms) => Ok(terms),
        }
    }

    /// The same polynomial under the order of `cx`, with each variable ranked anew by `rank`.
    pub fn reranked(&self, rank: impl Fn(&Var) -> Var, cx: &Context) -> Outcome<Distributed> {
        let renamed: Vec<Var> = self.vars.iter().map(rank).collect();
        let mut sorted = renamed.clone();
        sorted.sort();
        let frame = Frame::new(sorted.into(), self.degree, cx)?;
        Ok(frame.holding(self.terms.resorted(frame.packing, &frame.positions(&renamed), cx)?))
    }

    pub fn add(&self, other: &Distributed, cx: &Context) -> Outcome<Distributed> {
        let frame = Frame::of_pair(self, other, self.degree.max(other.degree), cx)?;
        let sum = self.in_frame(&frame, cx)?.plus(&*other.in_frame(&frame, cx)?, cx)?;
        Ok(frame.into_holding(sum))
    }

    /// As a polynomial in `var`: `(exponent, coefficient)`, greatest exponent first.
    pub fn coefficients_in(&self, var: &Var, cx: &Context) -> Outcome<Vec<(u64, Distributed)>> {
        let Ok(at) = self.vars.binary_search(var) else { return Ok(vec![(0, self.clone())]) };
        let frame = self.frame();
        let (mut groups, mut lowered) = (BTreeMap::new(), frame.packing.one());
        // Dividing by one power of `var` keeps the order, so every group comes out sorted.
        for (index, (monomial, coefficient)) in self.terms.iter().enumerate() {
            pace(index, coefficient, &cx.budget)?;
            let exponent = frame.packing.exponent(monomial, at);
            lowered.copy_from_slice(monomial);
            frame.packing.lower(&mut lowered, at, exponent);
            let group = groups.entry(exponent).or_insert_with(|| Terms::new(frame.packing));
            group.reserve(1, &cx.budget)?;
            group.push(lowered.iter().copied(), coefficient.clone());
        }
        Ok(groups
            .into_iter()
            .rev()
            .map(|(exponent, terms)| (exponent, frame.holding(terms)))
            .collect())
    }
}

/// A sum of products, by the method that `set mul` chose.
pub fn add_up(sum: &ProductSum, cx: &Context) -> Outcome<Terms> {
    let mut rows = sum.products.iter().flat_map(|p| p.rows.iter().map(|term| (term, p.columns)));
    match (cx.methods.mul, &sum.products[..]) {
        (MulMethod::Auto, [only]) if only.rows.len() == 1 => {
            only.columns.times_term(only.rows.term(0), cx)
        }
        (MulMethod::Auto, _) => sum.collect(cx),
        (MulMethod::Heap, _) => sum.collect_by_heap(cx),
        (MulMethod::Naive, _) => {
            rows.try_fold(Terms::new(sum.packing), |total, (term, columns)| {
                cx.budget.poll()?;
                total.merge(columns.times_term(term, cx)?, cx)
            })
        }
        (MulMethod::Geobucket, _) => {
            let mut total = Geobucket::new(sum.packing, cx);
            for (term, columns) in rows {
                cx.budget.poll()?;
                total.add_multiple(term, columns, 0..columns.len())?;
            }
            total.into_terms()
        }
    }
}
