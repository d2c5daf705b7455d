//! The last few results of a costly set-up, so that a loop pays for it once.

use std::sync::{Arc, Mutex};

use crate::budget::lock;
use crate::fault::Outcome;

const MAX_KEPT: usize = 16;

pub struct Kept<K, V>(Mutex<Vec<(K, Arc<V>)>>);

impl<K: PartialEq, V> Kept<K, V> {
    pub const fn new() -> Self {
        Kept(Mutex::new(Vec::new()))
    }

    pub fn get_or_make(&self, key: K, make: impl FnOnce() -> Outcome<V>) -> Outcome<Arc<V>> {
        if let Some((_, found)) = lock(&self.0).iter().find(|kept| kept.0 == key) {
            return Ok(found.clone());
        }
        let made = Arc::new(make()?);
        let mut kept = lock(&self.0);
        kept.insert(0, (key, made.clone()));
        kept.truncate(MAX_KEPT);
        Ok(made)
    }
}
