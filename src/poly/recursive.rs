//! The recursive representation: a polynomial in its greatest variable, whose coefficients are
//! polynomials in lesser ones.
//!
//! Sparse in variables, a level with only the exponent 0 is left out. Dense in variables, every
//! path from the root passes the same levels. The arithmetic is one and the same: dense
//! operands are first given the same levels, and `node` then keeps them.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::sync::Arc;

use super::distributed::{Distributed, Frame};
use super::{Context, Repr, Terms, Var};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::ring::Coeff;

#[derive(Clone, Debug, PartialEq)]
pub enum Recursive {
    Constant(Coeff),
    Node(Arc<Node>),
}

#[derive(Debug, PartialEq)]
pub struct Node {
    var: Var,
    /// Exponents strictly descend; coefficients are not zero and have only lesser variables.
    terms: Vec<(u64, Recursive)>,
    term_count: usize,
    degree: u64,
}

impl Node {
    pub fn var(&self) -> &Var {
        &self.var
    }

    pub fn terms(&self) -> &[(u64, Recursive)] {
        &self.terms
    }
}

impl Recursive {
    const ZERO: Recursive = Recursive::Constant(Coeff::ZERO);

    /// The only way to make a node: drops zeros, and a level that has become empty.
    pub fn node(var: &Var, mut terms: Vec<(u64, Recursive)>, cx: &Context) -> Recursive {
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        match &terms[..] {
            [] => Recursive::ZERO,
            [(0, only)] if cx.repr != Repr::RecursiveDense => only.clone(),
            _ => {
                let term_count = terms.iter().map(|(_, c)| c.term_count()).sum();
                let degree =
                    terms.iter().map(|(exponent, c)| exponent + c.degree()).max().unwrap_or(0);
                Recursive::Node(Arc::new(Node { var: var.clone(), terms, term_count, degree }))
            }
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Recursive::Constant(value) if value.is_zero())
    }

    pub fn term_count(&self) -> usize {
        match self {
            Recursive::Constant(value) => usize::from(!value.is_zero()),
            Recursive::Node(node) => node.term_count,
        }
    }

    pub fn degree(&self) -> u64 {
        self.as_node().map_or(0, |node| node.degree)
    }

    /// What it would allocate if it shared nothing.
    pub fn bytes(&self) -> f64 {
        match self {
            Recursive::Constant(value) => value.bytes(),
            Recursive::Node(node) => {
                let own = size_of::<(Node, [usize; 2])>() + size_of_val(&node.terms[..]);
                own as f64 + node.terms.iter().map(|(_, inner)| inner.bytes()).sum::<f64>()
            }
        }
    }

    fn as_node(&self) -> Option<&Node> {
        match self {
            Recursive::Constant(_) => None,
            Recursive::Node(node) => Some(node),
        }
    }

    /// The greater of the two main variables: the paper's "way of deciding which is main".
    fn main_of<'a>(&'a self, other: &'a Recursive) -> Option<&'a Var> {
        [self, other].into_iter().filter_map(|p| Some(&p.as_node()?.var)).min()
    }

    /// The terms in `var`, which is this polynomial's main variable or greater.
    fn terms_in(&self, var: &Var) -> Vec<(u64, &Recursive)> {
        match self.as_node() {
            Some(node) if node.var == *var => node.terms.iter().map(|(e, c)| (*e, c)).collect(),
            _ => vec![(0, self)],
        }
    }

    /// Every variable that has a level; with `used_only`, just those with a positive exponent.
    pub fn vars(&self, used_only: bool) -> Vec<Var> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![self]);
        while let Some(next) = pending.pop() {
            if let Some(node) = next.as_node() {
                found.extend((!used_only || node.terms[0].0 > 0).then_some(&node.var));
                pending.extend(node.terms.iter().map(|(_, coefficient)| coefficient));
            }
        }
        found.into_iter().cloned().collect()
    }

    pub fn degree_in(&self, var: &Var) -> u64 {
        self.as_node().map_or(0, |node| match node.var.cmp(var) {
            Ordering::Less => node.terms.iter().map(|(_, c)| c.degree_in(var)).max().unwrap_or(0),
            Ordering::Equal => node.terms[0].0,
            Ordering::Greater => 0,
        })
    }

    /// Visits every coefficient until `visit` returns false.
    pub fn all_coefficients(&self, visit: &mut dyn FnMut(&Coeff) -> bool) -> bool {
        match self {
            Recursive::Constant(value) => visit(value),
            Recursive::Node(node) => node.terms.iter().all(|(_, c)| c.all_coefficients(visit)),
        }
    }

    pub fn map_coefficients(
        &self,
        map: &dyn Fn(&Coeff) -> Coeff,
        cx: &Context,
    ) -> Outcome<Recursive> {
        match self {
            Recursive::Constant(value) => Ok(Recursive::Constant(map(value))),
            Recursive::Node(node) => {
                node.map(cx, |coefficient| coefficient.map_coefficients(map, cx))
            }
        }
    }

    /// Dense in variables: gives every path a level for each of `vars`, which include its own.
    pub fn with_levels(&self, vars: &[Var], cx: &Context) -> Outcome<Recursive> {
        let Some((var, lesser)) = vars.split_first() else { return Ok(self.clone()) };
        cx.budget.poll()?;
        let terms =
            self.terms_in(var).into_iter().map(|(e, c)| Ok((e, c.with_levels(lesser, cx)?)));
        Ok(Recursive::node(var, terms.collect::<Outcome<_>>()?, cx))
    }

    /// Readies two operands: dense in variables, they must have the same levels.
    pub fn aligned(&self, other: &Recursive, cx: &Context) -> Outcome<[Recursive; 2]> {
        let levels = |p: &'_ Recursive| -> Vec<Var> {
            std::iter::successors(p.as_node(), |node| node.terms[0].1.as_node())
                .map(|node| node.var.clone())
                .collect()
        };
        if cx.repr == Repr::RecursiveDense && levels(self) != levels(other) {
            let mut vars = [levels(self), levels(other)].concat();
            vars.sort();
            vars.dedup();
            return Ok([self.with_levels(&vars, cx)?, other.with_levels(&vars, cx)?]);
        }
        Ok([self.clone(), other.clone()])
    }

    /// Merges by exponent in the main variable, adding coefficients where exponents meet.
    pub fn add(&self, other: &Recursive, cx: &Context) -> Outcome<Recursive> {
        let var = match (self, other) {
            (Recursive::Constant(a), Recursive::Constant(b)) => {
                return Ok(Recursive::Constant(cx.ring.add(a.clone(), b)));
            }
            (zero, sum) | (sum, zero) if zero.is_zero() => return Ok(sum.clone()),
            _ => self.main_of(other).expect("one operand is a node"),
        };
        cx.budget.poll()?;
        let (left, right) = (self.terms_in(var), other.terms_in(var));
        let (mut i, mut j, mut comparisons) = (0, 0, 0);
        let mut sum = Vec::with_capacity(left.len() + right.len());
        while let (Some(&(e, a)), Some(&(f, b))) = (left.get(i), right.get(j)) {
            comparisons += 1;
            sum.push(match e.cmp(&f) {
                Ordering::Greater => (e, a.clone()),
                Ordering::Less => (f, b.clone()),
                Ordering::Equal => (e, a.add(b, cx)?),
            });
            (i, j) = (i + usize::from(e >= f), j + usize::from(f >= e));
        }
        sum.extend(left[i..].iter().chain(&right[j..]).map(|&(e, c)| (e, c.clone())));
        let peak_terms = (self.term_count() + other.term_count()) as u64;
        cx.budget.count(Counts { comparisons, peak_terms, ..Counts::default() });
        Ok(Recursive::node(var, sum, cx))
    }

    /// Johnson's heap on the main variable's exponents, with coefficients multiplied recursively.
    /// The caller has checked the total degree.
    pub fn mul(&self, other: &Recursive, cx: &Context) -> Outcome<Recursive> {
        if let (Recursive::Constant(a), Recursive::Constant(b)) = (self, other) {
            cx.budget.count(Counts { term_products: 1, ..Counts::default() });
            return Ok(Recursive::Constant(cx.ring.mul(a, b)));
        }
        let var = self.main_of(other).expect("one operand is a node");
        let (a, b) = (self.terms_in(var), other.terms_in(var));
        let (rows, columns) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let comparisons = std::cell::Cell::new(0);
        let entry = |row: usize, column: usize| Pending {
            exponent: rows[row].0 + columns[column].0,
            row,
            column,
            comparisons: &comparisons,
        };
        let mut heap: BinaryHeap<_> = (0..rows.len()).map(|row| entry(row, 0)).collect();
        let mut product: Vec<(u64, Recursive)> = Vec::new();
        while let Some(Pending { exponent, row, column, .. }) = heap.pop() {
            cx.budget.poll()?;
            let term = rows[row].1.mul(columns[column].1, cx)?;
            match product.last_mut() {
                Some((last, sum)) if *last == exponent => *sum = sum.add(&term, cx)?,
                _ => {
                    cx.budget.reserve(&mut product, 1)?;
                    product.push((exponent, term));
                }
            }
            heap.extend((column + 1 < columns.len()).then(|| entry(row, column + 1)));
        }
        let product = Recursive::node(var, product, cx);
        cx.budget.count(Counts {
            comparisons: comparisons.get(),
            term_products: 0,
            peak_heap_entries: rows.len() as u64,
            peak_terms: product.term_count() as u64,
        });
        Ok(product)
    }

    /// As a polynomial in `var`, greatest exponent first. For the main variable, nothing moves.
    pub fn coefficients_in(&self, var: &Var, cx: &Context) -> Outcome<Vec<(u64, Recursive)>> {
        let Some(node) = self.as_node().filter(|node| node.var < *var) else {
            return Ok(self.terms_in(var).into_iter().map(|(e, c)| (e, c.clone())).collect());
        };
        cx.budget.poll()?;
        let mut groups: BTreeMap<u64, Vec<_>> = BTreeMap::new();
        for (outer, coefficient) in &node.terms {
            for (inner, part) in coefficient.coefficients_in(var, cx)? {
                groups.entry(inner).or_default().push((*outer, part));
            }
        }
        Ok(groups
            .into_iter()
            .rev()
            .map(|(e, terms)| (e, Recursive::node(&node.var, terms, cx)))
            .collect())
    }

    pub fn from_distributed(flat: &Distributed, cx: &Context) -> Outcome<Recursive> {
        let mut indices: Vec<usize> = (0..flat.terms().len()).collect();
        Recursive::nest(flat, &mut indices, 0, cx)
    }

    /// Nests the chosen terms, which agree in every variable before `level`.
    fn nest(
        flat: &Distributed,
        chosen: &mut [usize],
        mut level: usize,
        cx: &Context,
    ) -> Outcome<Recursive> {
        let (terms, count) = (flat.terms(), flat.vars().len());
        let exponent =
            |index: usize, level: usize| terms.packing().exponent(terms.monomial(index), level);
        while cx.repr != Repr::RecursiveDense
            && level < count
            && chosen.iter().all(|&i| exponent(i, level) == 0)
        {
            level += 1;
        }
        if level == count {
            return Ok(chosen
                .first()
                .map_or(Recursive::ZERO, |&i| Recursive::Constant(terms.term(i).1.clone())));
        }
        cx.budget.poll()?;
        chosen.sort_by_key(|&index| std::cmp::Reverse(exponent(index, level)));
        let same_power = |&a: &usize, &b: &usize| exponent(a, level) == exponent(b, level);
        let mut nested = Vec::with_capacity(chosen.chunk_by(same_power).count());
        for group in chosen.chunk_by_mut(same_power) {
            nested.push((exponent(group[0], level), Recursive::nest(flat, group, level + 1, cx)?));
        }
        Ok(Recursive::node(&flat.vars()[level], nested, cx))
    }

    pub fn to_distributed(&self, cx: &Context) -> Outcome<Distributed> {
        let frame = Frame::new(self.vars(true).into(), self.degree(), cx)?;
        cx.budget.foresee(self.term_count() as f64 * Terms::bytes_per_term(&frame.packing))?;
        let mut flat = (Vec::new(), Vec::new());
        self.flatten(&frame, &mut frame.packing.one(), &mut flat);
        Ok(frame.holding(Terms::from_unsorted(frame.packing, &flat.0, flat.1, cx)?))
    }

    fn flatten(&self, frame: &Frame, monomial: &mut [u64], flat: &mut (Vec<u64>, Vec<Coeff>)) {
        match self {
            Recursive::Constant(value) => {
                flat.0.extend_from_slice(monomial);
                flat.1.push(value.clone());
            }
            Recursive::Node(node) => {
                let Ok(at) = frame.vars.binary_search(&node.var) else {
                    return node.terms[0].1.flatten(frame, monomial, flat);
                };
                for (exponent, coefficient) in &node.terms {
                    frame.packing.raise(monomial, at, *exponent);
                    coefficient.flatten(frame, monomial, flat);
                    frame.packing.lower(monomial, at, *exponent);
                }
            }
        }
    }

    #[cfg(test)]
    pub fn is_well_formed(&self, cx: &Context) -> bool {
        let node = match self {
            Recursive::Constant(value) => return cx.ring.reduce(value.clone()) == *value,
            Recursive::Node(node) => node,
        };
        let levels_agree =
            || node.terms.iter().all(|(_, c)| c.vars(false) == node.terms[0].1.vars(false));
        node.terms.is_sorted_by(|a, b| a.0 > b.0)
            && node.terms.iter().all(|(_, c)| {
                !c.is_zero()
                    && c.is_well_formed(cx)
                    && c.as_node().is_none_or(|inner| node.var < inner.var)
            })
            && if cx.repr == Repr::RecursiveDense { levels_agree() } else { node.terms[0].0 > 0 }
    }
}

impl Node {
    fn map(
        &self,
        cx: &Context,
        map: impl Fn(&Recursive) -> Outcome<Recursive>,
    ) -> Outcome<Recursive> {
        cx.budget.poll()?;
        let terms =
            self.terms.iter().map(|(exponent, coefficient)| Ok((*exponent, map(coefficient)?)));
        Ok(Recursive::node(&self.var, terms.collect::<Outcome<_>>()?, cx))
    }
}

/// A row's next term product in the heap, ordered by exponent.
struct Pending<'a> {
    exponent: u64,
    row: usize,
    column: usize,
    comparisons: &'a std::cell::Cell<u64>,
}

impl Ord for Pending<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.comparisons.update(|count| count + 1);
        self.exponent.cmp(&other.exponent)
    }
}

impl PartialOrd for Pending<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pending<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.exponent == other.exponent
    }
}

impl Eq for Pending<'_> {}
