//! Which form a finite field takes, and which larger field stands in for one that has too few points.

use std::sync::Arc;

use super::distinct_degree::linear_factors;
use super::field::Field;
use super::galois::galois_field;
use super::kept::Kept;
use super::packed::Packed;
use super::zech::Zech;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Ring;

/// Evaluates `body` with `field` bound to the fastest form of `ring`, which must be a finite field.
macro_rules! with_field {
    ($ring:expr, |$field:ident| $body:expr) => {
        match &$crate::dense::Packed::of(&$ring) {
            Some($field) => $body,
            None if let Some($field) = &$crate::dense::Wide::of(&$ring) => $body,
            None => $crate::dense::with_modulus!($ring, |$field| $body),
        }
    };
}
pub(crate) use with_field;

/// As `with_field`, for the field that `Larger::around` has given, if it gave one.
macro_rules! with_points {
    ($larger:expr, $ring:expr, |$field:ident| $body:expr) => {
        match $larger.as_deref() {
            Some($crate::dense::Larger::Tables($field)) => $body,
            Some($crate::dense::Larger::Packed($field)) => $body,
            None => $crate::dense::with_field!($ring, |$field| $body),
        }
    };
}
pub(crate) use with_points;

/// Tables for a field of more elements would take milliseconds to build, and would not stay in cache.
const MAX_TABLE: f64 = (1 << 16) as f64;

/// By the ring, and the degree over that.
static KEPT: Kept<(Ring, usize), Larger> = Kept::new();

/// A finite field that holds a ring.
pub enum Larger {
    Tables(Zech),
    Packed(Packed),
}

impl Larger {
    /// With at least so many `points`, or else as many as fit. `None` if `ring`, a finite field, will do as it is.
    pub fn around(ring: &Ring, points: f64, budget: &Budget) -> Outcome<Option<Arc<Larger>>> {
        let (Some(p), size) = (ring.characteristic().to_u64(), ring.size().to_f64()) else {
            return Ok(None);
        };
        let mut degree = 1;
        while size.powi(degree as i32) < points && Packed::fits(p, ring.degree() * (degree + 1)) {
            degree += 1;
        }
        (degree > 1).then(|| Larger::kept(ring, degree, budget)).transpose()
    }

    /// `ring` itself as tables, if it is a small field that is an extension.
    pub fn tables(ring: &Ring, budget: &Budget) -> Outcome<Option<Arc<Larger>>> {
        (ring.degree() > 1 && ring.size().to_f64() <= MAX_TABLE)
            .then(|| Larger::kept(ring, 1, budget))
            .transpose()
    }

    fn kept(ring: &Ring, degree: usize, budget: &Budget) -> Outcome<Arc<Larger>> {
        KEPT.get_or_make((ring.clone(), degree), || Larger::new(ring, degree, budget))
    }

    fn new(ring: &Ring, degree: usize, budget: &Budget) -> Outcome<Larger> {
        if ring.size().to_f64().powi(degree as i32) <= MAX_TABLE {
            return Ok(Larger::Tables(Zech::new(ring, degree as u32)));
        }
        let large = galois_field(&ring.base(), ring.degree() * degree, "", budget)?;
        let field = Packed::of(&large).expect("the degree was chosen to fit");
        let root = match ring.extension() {
            Some(by) => {
                field.neg(&linear_factors(&field, field.embed_all(&by.minimal), budget)?[0][0])
            }
            None => 0,
        };
        Ok(Larger::Packed(field.holding(ring, root)))
    }
}
