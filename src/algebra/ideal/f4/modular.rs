//! F4 modulo a word prime, in a graded order; and the trace that repeats a run modulo others
//! (Traverso, "Gröbner trace algorithms").

use super::matrix::{Builder, Matrix, Support};
use super::sweep::{Elimination, Line};
use crate::algebra::ideal::pairs::Queue;
use crate::budget::Budget;
use crate::fault::{Fault, Outcome};
use crate::poly::Terms;
use crate::poly::monomial::Packing;
use crate::ring::WordModulus;

/// A matrix with only the rows that gave something, and the columns of what they gave.
struct Round {
    matrix: Matrix,
    results: Vec<Vec<u32>>,
}

pub struct Run {
    /// Of the generators, and then of all that was found, which is monic.
    pub supports: Vec<Support>,
    values: Vec<Vec<u64>>,
    queue: Queue,
    /// Kept only if it is set.
    trace: Option<Vec<Round>>,
}

fn residues(terms: &Terms, prime: WordModulus) -> Vec<u64> {
    terms.coefficients().iter().map(|value| prime.reduce(value.integer())).collect()
}

impl Run {
    /// With `is_traced`, the generators are homogenised, and a power of the last variable counts as 1.
    /// It gives up after reading about `effort` entries of matrices.
    pub fn new(
        packing: Packing,
        generators: &[Terms],
        prime: WordModulus,
        is_traced: bool,
        mut effort: u64,
        budget: &Budget,
    ) -> Outcome<Run> {
        budget.name_method("F4");
        let mut run = Run {
            supports: generators.iter().map(Support::of).collect(),
            values: generators.iter().map(|terms| residues(terms, prime)).collect(),
            queue: Queue::new(packing, generators),
            trace: is_traced.then(Vec::new),
        };
        let mut done = 0;
        while let entries @ [_, ..] = &run.queue.pop_degree()[..] {
            budget.report("critical pairs", done, done + (entries.len() + run.queue.len()) as u64);
            done += entries.len() as u64;
            let builder = Builder::new(packing, &run.supports, budget).with_pairs(entries)?;
            let mut matrix = builder.reduced_by(run.queue.basis())?;
            let size: usize = matrix.pivots.iter().flatten().map(|row| row.columns.len()).sum();
            let reads = size as u64 * (4 + matrix.rows.len() as u64 / 16);
            effort = effort.checked_sub(reads).ok_or(Fault::OutOfEffort)?;
            let (lines, needed) =
                Elimination::new(&matrix, &run.values, prime, true, budget).echelon()?;
            let mut results = Vec::new();
            for Line { columns, values } in lines {
                let words = columns.iter().flat_map(|&column| matrix.monomial(column, &packing));
                let support = Support::new(&packing, words.collect());
                let lead = support.lead(&packing);
                run.queue.admit(lead, packing.degree(lead))?;
                if is_traced && is_power_of_last(lead, &packing) {
                    run.queue.clear();
                }
                run.supports.push(support);
                run.values.push(values);
                results.push(columns);
            }
            if let Some(trace) = run.trace.as_mut().filter(|_| !results.is_empty()) {
                let rows = std::mem::take(&mut matrix.rows).into_iter().enumerate();
                let rows = rows.filter(|(at, _)| needed.binary_search(at).is_ok());
                matrix.rows = rows.map(|(_, row)| row).collect();
                trace.push(Round { matrix, results });
            }
        }
        Ok(run)
    }

    /// The coefficients of what was found, modulo another prime; `None` if the run goes differently.
    pub fn replay(
        &self,
        generators: &[Terms],
        prime: WordModulus,
        budget: &Budget,
    ) -> Outcome<Option<Vec<Vec<u64>>>> {
        let mut values: Vec<_> = generators.iter().map(|terms| residues(terms, prime)).collect();
        for Round { matrix, results } in self.trace.iter().flatten() {
            let (lines, _) = Elimination::new(matrix, &values, prime, false, budget).echelon()?;
            if lines.len() != results.len() {
                return Ok(None);
            }
            for (line, columns) in lines.iter().zip(results) {
                let mut entries = line.columns.iter().zip(&line.values).peekable();
                let value =
                    |column| entries.next_if(|(at, _)| *at == column).map_or(0, |(_, &c)| c);
                values.push(columns.iter().map(value).collect());
                if entries.next().is_some() || line.columns[0] != columns[0] {
                    return Ok(None);
                }
            }
        }
        Ok(Some(values.split_off(generators.len())))
    }
}

pub fn is_power_of_last(monomial: &[u64], packing: &Packing) -> bool {
    packing.exponent(monomial, packing.variables() - 1) == packing.degree(monomial)
}

/// A minimal basis, monic. Its tails need not be reduced.
pub fn basis(
    packing: Packing,
    generators: &[Terms],
    prime: WordModulus,
    effort: u64,
    budget: &Budget,
) -> Outcome<Vec<Terms>> {
    let run = Run::new(packing, generators, prime, false, effort, budget)?;
    let element = |&at: &usize| {
        let values = run.values[at].iter().map(|&value| value.into());
        Terms::from_sorted(packing, &run.supports[at].words, values, budget)
    };
    run.queue.basis().iter().map(element).collect()
}

/// By a monic basis that is not empty.
pub fn remainders(
    dividends: &[Terms],
    basis: &[Terms],
    prime: WordModulus,
    budget: &Budget,
) -> Outcome<Vec<Terms>> {
    let (matrix, packing) =
        (Matrix::for_remainders(dividends, basis, budget)?, *basis[0].packing());
    let values: Vec<_> =
        basis.iter().chain(dividends).map(|terms| residues(terms, prime)).collect();
    let terms = |Line { columns, values }: Line| {
        let words: Vec<_> = columns.iter().flat_map(|&at| matrix.monomial(at, &packing)).collect();
        Terms::from_sorted(packing, &words, values.into_iter().map(Into::into), budget)
    };
    Elimination::new(&matrix, &values, prime, true, budget)
        .remainders()?
        .into_iter()
        .map(terms)
        .collect()
}
