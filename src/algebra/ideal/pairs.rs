//! The critical pairs still to be reduced, pruned by Gebauer and Möller's criteria and taken in
//! order of sugar.

use crate::fault::{Fault, Outcome};
use crate::poly::Terms;
use crate::poly::monomial::Packing;

#[derive(Clone, Copy)]
pub enum Task {
    /// A generator that has yet to be reduced.
    Generator(usize),
    Pair(usize, usize),
}

/// A pair that needs no reduction.
#[derive(Clone, Copy)]
pub struct Skip {
    pub pair: [usize; 2],
    /// The third element of the chain criterion; `None` if the leading monomials are coprime.
    pub through: Option<usize>,
}

pub struct Entry {
    pub task: Task,
    /// The lcm of a pair's leading monomials, or a generator's own.
    pub lcm: Vec<u64>,
    pub sugar: u64,
}

pub struct Queue {
    packing: Packing,
    /// The leading monomial and sugar of each generator, and then of each element admitted.
    leads: Vec<(Vec<u64>, u64)>,
    /// Those admitted whose leading monomials are minimal.
    basis: Vec<usize>,
    /// The next entry is last.
    entries: Vec<Entry>,
}

impl Queue {
    pub fn new(packing: Packing, generators: &[Terms]) -> Queue {
        let entry = |(at, generator): (usize, &Terms)| {
            let (lead, _) = generator.iter().next()?;
            Some(Entry { task: Task::Generator(at), lcm: lead.to_vec(), sugar: generator.degree() })
        };
        let mut queue = Queue {
            packing,
            leads: vec![Default::default(); generators.len()],
            basis: Vec::new(),
            entries: generators.iter().enumerate().rev().filter_map(entry).collect(),
        };
        queue.sort();
        queue
    }

    pub fn basis(&self) -> &[usize] {
        &self.basis
    }

    /// All the entries of the least sugar.
    pub fn pop_degree(&mut self) -> Vec<Entry> {
        let least = self.entries.last().map_or(0, |entry| entry.sugar);
        self.entries.split_off(self.entries.partition_point(|entry| entry.sugar > least))
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn pop(&mut self) -> Option<Entry> {
        self.entries.pop()
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// Takes in the next element. Returns the pairs that it rules out, and the elements that it displaces.
    pub fn admit(&mut self, monomial: &[u64], sugar: u64) -> Outcome<(Vec<Skip>, Vec<usize>)> {
        let (packing, new, mut skips) = (self.packing, self.leads.len(), Vec::new());
        self.leads.push((monomial.to_vec(), sugar));
        let lead = |at: usize| &self.leads[at].0[..];
        let lcm_with_new = |at: usize| packing.lcm(lead(at), lead(new));
        // An old pair is covered by its two pairs with the new element, if their lcms are smaller.
        self.entries.retain(|entry| match entry.task {
            Task::Pair(i, j) if packing.divides(lead(new), &entry.lcm) => {
                let is_needed =
                    [i, j].iter().any(|&at| lcm_with_new(at).as_ref() == Some(&entry.lcm));
                skips.extend((!is_needed).then_some(Skip { pair: [i, j], through: Some(new) }));
                is_needed
            }
            _ => true,
        });
        let mut fresh = Vec::new();
        for &old in &self.basis {
            let lcm = lcm_with_new(old).ok_or(Fault::DegreeOverflow)?;
            let degree = packing.degree(&lcm);
            let sugar_of =
                |at: usize| self.leads[at].1.saturating_add(degree - packing.degree(lead(at)));
            let coprime = degree == packing.degree(lead(old)) + packing.degree(lead(new));
            fresh.push((
                coprime,
                old,
                Entry { task: Task::Pair(old, new), sugar: sugar_of(old).max(sugar_of(new)), lcm },
            ));
        }
        // Of the new pairs, keep one for each minimal lcm. If any pair with that lcm has coprime
        // leading monomials it reduces to zero, and none is needed.
        fresh
            .sort_by_key(|(coprime, _, entry)| (packing.degree(&entry.lcm), !coprime, entry.sugar));
        let mut minimal: Vec<(bool, usize, Entry)> = Vec::new();
        for (coprime, old, entry) in fresh {
            let covering = minimal.iter().find(|(.., kept)| packing.divides(&kept.lcm, &entry.lcm));
            let through = covering.map(|(_, other, _)| *other);
            if coprime || through.is_some() {
                skips.push(Skip { pair: [old, new], through: through.filter(|_| !coprime) });
            }
            if through.is_none() {
                minimal.push((coprime, old, entry));
            }
        }
        self.entries
            .extend(minimal.into_iter().filter(|(coprime, ..)| !coprime).map(|(.., entry)| entry));
        let displaced =
            self.basis.extract_if(.., |old| packing.divides(monomial, lead(*old))).collect();
        self.basis.push(new);
        if packing.degree(monomial) == 0 {
            self.clear();
        }
        self.sort();
        Ok((skips, displaced))
    }

    fn sort(&mut self) {
        self.entries.sort_by(|a, b| {
            b.sugar.cmp(&a.sugar).then_with(|| self.packing.compare(&b.lcm, &a.lcm))
        });
    }
}
