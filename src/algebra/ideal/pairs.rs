//! The critical pairs still to be reduced, pruned by Gebauer and Möller's criteria and taken in
//! order of sugar. Over Z the criteria compare leading terms, with their coefficients.

use crate::fault::{Fault, Outcome};
use crate::poly::Terms;
use crate::poly::monomial::Packing;
use crate::ring::Int;

#[derive(Clone, Copy)]
pub enum Task {
    /// A generator that has yet to be reduced.
    Generator(usize),
    Pair(usize, usize),
    /// Over Z, the combination of two elements that leads with the gcd of their leading coefficients.
    Gcd(usize, usize),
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
    /// Likewise of their leading coefficients.
    coefficient: Int,
    pub sugar: u64,
}

#[derive(Clone)]
struct Lead {
    monomial: Vec<u64>,
    /// 1 over a field.
    coefficient: Int,
    sugar: u64,
}

fn divides(divisor: &Int, value: &Int) -> bool {
    divisor.is_one() || value.exact_div(divisor).is_some()
}

pub struct Queue {
    packing: Packing,
    /// By the number of the element. Those of the generators are not used.
    leads: Vec<Lead>,
    /// Those admitted whose leading monomials are minimal.
    basis: Vec<usize>,
    /// The next entry is last.
    entries: Vec<Entry>,
}

impl Queue {
    pub fn new(packing: Packing, generators: &[Terms]) -> Queue {
        let entry = |(at, generator): (usize, &Terms)| {
            let (lead, _) = generator.iter().next()?;
            Some(Entry {
                task: Task::Generator(at),
                lcm: lead.to_vec(),
                coefficient: Int::ONE,
                sugar: generator.degree(),
            })
        };
        let mut queue = Queue {
            packing,
            leads: vec![
                Lead { monomial: Vec::new(), coefficient: Int::ONE, sugar: 0 };
                generators.len()
            ],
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

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// Whether the leading term of an element divides this term.
    fn covers(&self, monomial: &[u64], coefficient: &Int) -> bool {
        let mut leads = self.basis.iter().map(|&at| &self.leads[at]);
        leads.any(|lead| {
            self.packing.divides(&lead.monomial, monomial)
                && divides(&lead.coefficient, coefficient)
        })
    }

    /// Takes in the next element, over a field.
    pub fn admit(&mut self, monomial: &[u64], sugar: u64) -> Outcome<(Vec<Skip>, Vec<usize>)> {
        self.admit_term(monomial, &Int::ONE, sugar)
    }

    /// Returns the pairs that the element rules out, and the elements that it displaces.
    pub fn admit_term(
        &mut self,
        monomial: &[u64],
        coefficient: &Int,
        sugar: u64,
    ) -> Outcome<(Vec<Skip>, Vec<usize>)> {
        let (packing, new, mut skips) = (self.packing, self.leads.len(), Vec::new());
        self.leads.push(Lead {
            monomial: monomial.to_vec(),
            coefficient: coefficient.clone(),
            sugar,
        });
        let leads = &self.leads;
        let is_below = |term: &[u64], value: &Int| {
            packing.divides(monomial, term) && divides(coefficient, value)
        };
        // An old pair is covered by its two pairs with the new element, if their lcms are smaller.
        self.entries.retain(|entry| match entry.task {
            Task::Pair(i, j) if is_below(&entry.lcm, &entry.coefficient) => {
                let is_needed = [&leads[i], &leads[j]].iter().any(|lead| {
                    packing.lcm(&lead.monomial, monomial).as_ref() == Some(&entry.lcm)
                        && lead.coefficient.lcm(coefficient) == entry.coefficient
                });
                skips.extend((!is_needed).then_some(Skip { pair: [i, j], through: Some(new) }));
                is_needed
            }
            _ => true,
        });
        let mut fresh = Vec::new();
        for &old in &self.basis {
            let lcm = packing.lcm(&leads[old].monomial, monomial).ok_or(Fault::DegreeOverflow)?;
            let (degree, common) = (packing.degree(&lcm), leads[old].coefficient.gcd(coefficient));
            let lacking = |at: usize| degree - packing.degree(&leads[at].monomial);
            let [a, b] = [old, new].map(|at| leads[at].sugar.saturating_add(lacking(at)));
            let (coprime, sugar) =
                (lacking(old) == packing.degree(monomial) && common.is_one(), a.max(b));
            if common != *coefficient && common != leads[old].coefficient {
                self.entries.push(Entry {
                    task: Task::Gcd(old, new),
                    lcm: lcm.clone(),
                    coefficient: common,
                    sugar,
                });
            }
            let coefficient = leads[old].coefficient.lcm(coefficient);
            fresh.push((
                coprime,
                old,
                Entry { task: Task::Pair(old, new), lcm, coefficient, sugar },
            ));
        }
        // Of the new pairs, keep one for each minimal lcm. If any pair with that lcm has coprime
        // leading terms it reduces to zero, and none is needed.
        fresh.sort_by_key(|(coprime, _, entry)| {
            (packing.degree(&entry.lcm), entry.coefficient.bits(), !coprime, entry.sugar)
        });
        let mut minimal: Vec<(bool, usize, Entry)> = Vec::new();
        for (coprime, old, entry) in fresh {
            let covering = minimal.iter().find(|(.., kept)| {
                packing.divides(&kept.lcm, &entry.lcm)
                    && divides(&kept.coefficient, &entry.coefficient)
            });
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
        let is_displaced =
            |old: &mut usize| is_below(&leads[*old].monomial, &leads[*old].coefficient);
        let displaced = self.basis.extract_if(.., is_displaced).collect();
        self.basis.push(new);
        if packing.degree(monomial) == 0 && coefficient.is_one() {
            self.clear();
        }
        self.sort();
        Ok((skips, displaced))
    }

    /// The next entry that still needs work.
    pub fn pop(&mut self) -> Option<Entry> {
        loop {
            let entry = self.entries.pop()?;
            if !matches!(entry.task, Task::Gcd(..)) || !self.covers(&entry.lcm, &entry.coefficient)
            {
                return Some(entry);
            }
        }
    }

    fn sort(&mut self) {
        self.entries.sort_by(|a, b| {
            let by_lcm = || {
                self.packing.compare(&b.lcm, &a.lcm).then_with(|| b.coefficient.cmp(&a.coefficient))
            };
            b.sugar.cmp(&a.sugar).then_with(by_lcm)
        });
    }
}
