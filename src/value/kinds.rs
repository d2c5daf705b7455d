//! The kinds of value, and the ways to look inside one.

use std::sync::Arc;

use crate::algebra::factor::Factorisation;
use crate::algebra::fraction::Fraction;
use crate::algebra::fraction::partial::PartialFractions;
use crate::algebra::matrices::Matrix;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring};

#[derive(Clone, Debug)]
pub enum Value {
    Poly(Poly),
    /// An element of the ring with a known integer behind it, so that it can be an exponent.
    Integer(Int),
    /// A degree, a length, or integer arithmetic on one: never reduced, whatever the ring.
    Count(Int),
    List(Arc<List>),
    Truth(bool),
    /// Its denominator has variables or parameters.
    Fraction(Arc<Fraction>),
    /// Stands for its `plain` value in everything but printing.
    Shaped(Arc<Shaped>),
}

#[derive(Debug)]
pub struct Shaped {
    /// A polynomial, a fraction or a number.
    pub value: Value,
    pub shape: Shape,
    /// The ring that it was given its shape in. In any other, it prints plainly.
    pub ring: Ring,
}

#[derive(Debug)]
pub enum Shape {
    Product(Factorisation),
    Partial(PartialFractions),
    /// By the powers of a variable that no denominator has.
    Collected(Var),
    /// A numerator and a denominator, whose coefficients print as decimals.
    Decimal([Poly; 2]),
}

impl From<Fraction> for Value {
    fn from(fraction: Fraction) -> Value {
        match fraction.as_poly() {
            Some(poly) => Value::Poly(poly.clone()),
            None => Value::Fraction(Arc::new(fraction)),
        }
    }
}

#[derive(Debug)]
pub struct List {
    pub items: Vec<Value>,
    pub depth: usize,
    /// Items at every depth. Lists share their parts, so this can far exceed their memory.
    pub size: f64,
}

impl Value {
    pub fn items(&self) -> Option<&[Value]> {
        if let Value::List(list) = self { Some(&list.items) } else { None }
    }

    pub fn matrix(rows: Matrix) -> Value {
        Value::list(rows.into_iter().map(Value::fractions).collect())
    }

    /// `None` unless it is a list of rows of one length, with no list or truth in them.
    pub fn to_matrix(&self, cx: &Context) -> Option<Matrix> {
        let row = |row: &Value| row.items()?.iter().map(|entry| entry.to_fraction(cx)).collect();
        let rows: Matrix = self.items()?.iter().map(row).collect::<Option<_>>()?;
        rows.iter().all(|row| row.len() == rows[0].len()).then_some(rows)
    }

    /// As in "a 2 by 3 matrix".
    pub fn shape(&self, cx: &Context) -> String {
        match (self.items(), self.to_matrix(cx)) {
            (Some([_, ..]), Some(rows)) => format!("a {} by {} matrix", rows.len(), rows[0].len()),
            (Some(items), _) if self.depth() == 1 => format!("a vector of length {}", items.len()),
            (Some(_), _) => "a list that is no vector or matrix".into(),
            (None, _) => self.noun().into(),
        }
    }

    pub fn list(items: Vec<Value>) -> Value {
        let inner = || {
            items
                .iter()
                .filter_map(|item| if let Value::List(list) = item { Some(list) } else { None })
        };
        let depth = 1 + inner().map(|list| list.depth).max().unwrap_or(0);
        let size = items.len() as f64 + inner().map(|list| list.size).sum::<f64>();
        Value::List(Arc::new(List { items, depth, size }))
    }

    pub fn polys(polys: impl IntoIterator<Item = Poly>) -> Value {
        Value::list(polys.into_iter().map(Value::Poly).collect())
    }

    pub fn fractions(fractions: impl IntoIterator<Item = Fraction>) -> Value {
        Value::list(fractions.into_iter().map(Value::from).collect())
    }

    pub fn shaped(self, shape: Shape, ring: &Ring) -> Value {
        Value::Shaped(Arc::new(Shaped { value: self.plain().clone(), shape, ring: ring.clone() }))
    }

    /// Its coefficients must be decimals.
    pub fn decimal(f: Poly, cx: &Context) -> Value {
        Value::Poly(f.clone()).shaped(Shape::Decimal([f, Poly::one(cx)]), &cx.ring)
    }

    pub fn count(count: usize) -> Value {
        Value::Count((count as u64).into())
    }

    /// The value itself, without any shape.
    pub fn plain(&self) -> &Value {
        if let Value::Shaped(shaped) = self { &shaped.value } else { self }
    }

    /// How many lists deep it is: 0 for a polynomial, 2 for a matrix.
    pub fn depth(&self) -> usize {
        if let Value::List(list) = self { list.depth } else { 0 }
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Value::Poly(_) => "a polynomial",
            Value::Integer(_) | Value::Count(_) => "a number",
            Value::List(_) => "a list",
            Value::Truth(_) => "true or false",
            Value::Fraction(_) => "a fraction",
            Value::Shaped(shaped) => shaped.value.noun(),
        }
    }

    /// The integer that it carries, and whether that is a count.
    pub fn whole(&self) -> Option<(&Int, bool)> {
        match self.plain() {
            Value::Integer(value) => Some((value, false)),
            Value::Count(value) => Some((value, true)),
            _ => None,
        }
    }

    pub fn from_whole(value: Int, is_count: bool) -> Value {
        if is_count { Value::Count(value) } else { Value::Integer(value) }
    }

    pub fn as_fraction(&self) -> Option<&Fraction> {
        if let Value::Fraction(fraction) = self.plain() { Some(fraction) } else { None }
    }

    /// `None` for a list or a truth.
    pub fn to_fraction(&self, cx: &Context) -> Option<Fraction> {
        self.as_fraction().cloned().or_else(|| self.to_poly(cx).map(Fraction::from))
    }

    /// `None` for a list, a truth or a fraction.
    pub fn to_poly(&self, cx: &Context) -> Option<Poly> {
        match self.plain() {
            Value::Poly(poly) => Some(poly.clone()),
            _ => self.whole().map(|(value, _)| Poly::integer(value.clone(), cx)),
        }
    }

    /// Everything in it that is not a list.
    pub fn leaves(&self) -> Vec<&Value> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(value) = pending.pop() {
            match value {
                Value::List(list) => pending.extend(list.items.iter().rev()),
                leaf => leaves.push(leaf.plain()),
            }
        }
        leaves
    }

    /// With both parts of each fraction.
    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        let parts = self.leaves().into_iter().flat_map(|leaf| match leaf {
            Value::Poly(poly) => [Some(poly), None],
            Value::Fraction(fraction) => [Some(fraction.top()), Some(fraction.bottom())],
            _ => [None, None],
        });
        parts.flatten()
    }

    pub fn map_leaves<E>(
        &self,
        map: &mut dyn FnMut(&Value) -> Result<Value, E>,
    ) -> Result<Value, E> {
        match self {
            Value::List(list) => Ok(Value::list(
                list.items.iter().map(|item| item.map_leaves(map)).collect::<Result<_, E>>()?,
            )),
            leaf => map(leaf.plain()),
        }
    }

    /// `map` may change how each polynomial is stored, but not what it is.
    pub fn map_polys(&self, map: impl Fn(&Poly) -> Outcome<Poly>) -> Outcome<Value> {
        self.map_leaves(&mut |leaf| match leaf {
            Value::Poly(poly) => map(poly).map(Value::Poly),
            Value::Fraction(fraction) => fraction.laid_out(&map).map(Value::from),
            _ => Ok(leaf.clone()),
        })
    }
}
