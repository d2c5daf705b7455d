//! The results that a statement's calls have given, so that a recurrence takes linear time.

use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::meaning::Callee;
use crate::poly::Poly;
use crate::value::Value;

/// A larger argument matches only itself, not its equal, so that a call never costs its size.
const MAX_COMPARED_SIZE: usize = 64;
const BYTES_PER_ENTRY: f64 = 256.0;

/// A call: the `def`, and its arguments.
pub struct Key(pub Rc<Callee>, pub Vec<Value>);

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        Rc::ptr_eq(&self.0, &other.0) && are_same(&self.1, &other.1)
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        Rc::as_ptr(&self.0).hash(hasher);
        self.1.iter().for_each(|value| hash(value, hasher));
    }
}

/// Where a value too large to compare is.
fn address(value: &Value) -> Option<usize> {
    match value {
        Value::List(list) if list.size > MAX_COMPARED_SIZE as f64 => Some(Arc::as_ptr(list).addr()),
        Value::Poly(poly) if poly.term_count() > MAX_COMPARED_SIZE => poly.address(),
        Value::Shaped(shaped) => Some(Arc::as_ptr(shaped).addr()),
        Value::Fraction(fraction)
            if fraction.top().term_count() + fraction.bottom().term_count() > MAX_COMPARED_SIZE =>
        {
            Some(Arc::as_ptr(fraction).addr())
        }
        _ => None,
    }
}

fn hash(value: &Value, hasher: &mut impl Hasher) {
    match value {
        _ if let Some(address) = address(value) => address.hash(hasher),
        Value::List(list) => list.items.iter().for_each(|item| hash(item, hasher)),
        Value::Poly(poly) => poly.hash_stored(hasher),
        Value::Integer(integer) | Value::Count(integer) => integer.hash(hasher),
        Value::Truth(truth) => truth.hash(hasher),
        Value::Fraction(_) => value.polynomials().for_each(|poly| poly.hash_stored(hasher)),
        Value::Shaped(_) => {}
    }
}

/// Stricter than equality: integers match unreduced, and a count matches only a count.
fn are_same(left: &[Value], right: &[Value]) -> bool {
    let is_same = |(a, b): (&Value, &Value)| match (a, b) {
        _ if address(a) != address(b) => false,
        (Value::List(a), Value::List(b)) => Arc::ptr_eq(a, b) || are_same(&a.items, &b.items),
        (Value::Poly(a), Value::Poly(b)) => a.is_stored_like(b),
        (Value::Integer(a), Value::Integer(b)) | (Value::Count(a), Value::Count(b)) => a == b,
        (Value::Truth(a), Value::Truth(b)) => a == b,
        (Value::Fraction(a), Value::Fraction(b)) => {
            a.top().is_stored_like(b.top()) && a.bottom().is_stored_like(b.bottom())
        }
        (Value::Shaped(_), Value::Shaped(_)) => true,
        _ => false,
    };
    left.len() == right.len() && left.iter().zip(right).all(is_same)
}

fn bytes(value: &Value) -> f64 {
    match value.plain() {
        Value::List(list) => {
            list.size * BYTES_PER_ENTRY + value.polynomials().map(Poly::bytes).sum::<f64>()
        }
        Value::Poly(poly) => poly.bytes(),
        Value::Fraction(_) => value.polynomials().map(Poly::bytes).sum(),
        _ => value.whole().map_or(0.0, |(integer, _)| integer.bytes()),
    }
}

/// Two generations, so that filling up forgets the oldest results and keeps the latest.
#[derive(Default)]
pub struct Memory {
    recent: FxHashMap<Key, Value>,
    older: FxHashMap<Key, Value>,
    recent_bytes: f64,
}

impl Memory {
    pub fn get(&self, key: &Key) -> Option<&Value> {
        self.recent.get(key).or_else(|| self.older.get(key))
    }

    /// `has_room` says whether a generation may take so many bytes.
    pub fn keep(&mut self, key: Key, result: Value, has_room: impl Fn(f64) -> bool) {
        let is_only_holder =
            |value: &&Value| !matches!(value, Value::List(list) if Arc::strong_count(list) > 1);
        let added = BYTES_PER_ENTRY
            + bytes(&result)
            + key.1.iter().filter(is_only_holder).map(bytes).sum::<f64>();
        if !has_room(self.recent_bytes + added) {
            (self.older, self.recent_bytes) = (std::mem::take(&mut self.recent), 0.0);
        }
        self.recent_bytes += added;
        self.recent.insert(key, result);
    }
}
