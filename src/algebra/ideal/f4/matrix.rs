//! Symbolic preprocessing: the shape of the matrix that reduces some multiples of polynomials.

use crate::algebra::ideal::pairs::{Entry, Task};
use crate::budget::Budget;
use crate::fault::{Fault, Outcome};
use crate::poly::Terms;
use crate::poly::monomial::{Packing, home, product, quotient};
use crate::poly::search::sort_indices;

const EMPTY: u32 = u32::MAX;

/// The monomials of a polynomial, greatest first.
pub struct Support {
    pub words: Vec<u64>,
    degree: u64,
}

impl Support {
    pub fn new(packing: &Packing, words: Vec<u64>) -> Support {
        let degrees = words.chunks_exact(packing.words()).map(|monomial| packing.degree(monomial));
        Support { degree: degrees.max().unwrap_or(0), words }
    }

    pub fn of(terms: &Terms) -> Support {
        Support::new(terms.packing(), terms.monomial_words().to_vec())
    }

    pub fn lead(&self, packing: &Packing) -> &[u64] {
        &self.words[..packing.words()]
    }
}

/// A multiple of the polynomial numbered `source`, with the column of each of its terms.
pub struct Row {
    pub source: usize,
    pub columns: Vec<u32>,
}

pub struct Matrix {
    /// Of the columns, greatest first.
    pub monomials: Vec<u64>,
    /// By column, the row that leads there.
    pub pivots: Vec<Option<Row>>,
    /// Those to be reduced.
    pub rows: Vec<Row>,
}

/// Gathers rows, and numbers their monomials as they come.
pub struct Builder<'a> {
    packing: Packing,
    supports: &'a [Support],
    matrix: Matrix,
    /// Open addressing, with a length that is a power of two.
    slots: Vec<u32>,
    budget: &'a Budget,
}

impl<'a> Builder<'a> {
    pub fn new(packing: Packing, supports: &'a [Support], budget: &'a Budget) -> Self {
        let matrix = Matrix { monomials: Vec::new(), pivots: Vec::new(), rows: Vec::new() };
        Builder { packing, supports, matrix, slots: Vec::new(), budget }
    }

    /// The polynomials themselves, to be reduced.
    pub fn with_rows(mut self, sources: impl Iterator<Item = usize>) -> Outcome<Self> {
        for source in sources {
            let row = self.row(&self.packing.one(), source)?;
            self.matrix.rows.push(row);
        }
        Ok(self)
    }

    /// Of the multiples that share a leading monomial, one reduces the others to S-polynomials.
    pub fn with_pairs(mut self, entries: &[Entry]) -> Outcome<Self> {
        let (mut multiples, mut generators) = (Vec::new(), Vec::new());
        for entry in entries {
            match entry.task {
                Task::Generator(at) => generators.push(at),
                Task::Pair(i, j) | Task::Gcd(i, j) => {
                    multiples.extend([(&entry.lcm, i), (&entry.lcm, j)])
                }
            }
        }
        multiples.sort_by(|a, b| self.packing.compare(a.0, b.0).then(a.1.cmp(&b.1)));
        multiples.dedup();
        for (lcm, source) in multiples {
            let multiplier: Vec<u64> =
                quotient(lcm, self.supports[source].lead(&self.packing)).collect();
            let row = self.row(&multiplier, source)?;
            match &mut self.matrix.pivots[row.columns[0] as usize] {
                Some(_) => self.matrix.rows.push(row),
                vacant => *vacant = Some(row),
            }
        }
        self.with_rows(generators.into_iter())
    }

    /// Gives a pivot to every column that the leading monomial of one of `reducers` divides.
    pub fn reduced_by(mut self, reducers: &[usize]) -> Outcome<Matrix> {
        let (packing, words) = (self.packing, self.packing.words());
        let leads: Vec<u64> =
            reducers.iter().flat_map(|&at| self.supports[at].lead(&packing)).copied().collect();
        let (mut column, mut multiplier) = (0, Vec::new());
        while let Some(pivot) = self.matrix.pivots.get(column) {
            let monomial = &self.matrix.monomials[column * words..][..words];
            let mut fitting = leads.chunks_exact(words).zip(reducers);
            if pivot.is_none()
                && let Some((lead, &source)) =
                    fitting.find(|(lead, _)| packing.divides(lead, monomial))
            {
                multiplier.clear();
                multiplier.extend(quotient(monomial, lead));
                self.matrix.pivots[column] = Some(self.row(&multiplier, source)?);
            }
            column += 1;
        }
        Ok(self.sorted())
    }

    fn row(&mut self, multiplier: &[u64], source: usize) -> Outcome<Row> {
        let support = &self.supports[source];
        if support.degree + self.packing.degree(multiplier) > self.packing.capacity() {
            return Err(Fault::DegreeOverflow);
        }
        self.make_room(support.words.len() / multiplier.len())?;
        // Constant widths let the compiler turn the word loops into single instructions.
        let columns = match multiplier.len() {
            1 => self.columns(multiplier, &support.words, 1),
            2 => self.columns(multiplier, &support.words, 2),
            words => self.columns(multiplier, &support.words, words),
        };
        Ok(Row { source, columns })
    }

    #[inline(always)]
    fn columns(&mut self, multiplier: &[u64], monomials: &[u64], words: usize) -> Vec<u32> {
        let (known, slots) = (&mut self.matrix.monomials, &mut self.slots[..]);
        let column = |factor: &[u64]| {
            let monomial = || product(&multiplier[..words], &factor[..words]);
            let mut slot = home(monomial(), slots.len());
            while slots[slot] != EMPTY {
                if monomial().eq(known[slots[slot] as usize * words..][..words].iter().copied()) {
                    return slots[slot];
                }
                slot = (slot + 1) & (slots.len() - 1);
            }
            slots[slot] = (known.len() / words) as u32;
            known.extend(monomial());
            slots[slot]
        };
        let columns = monomials.chunks_exact(words).map(column).collect();
        self.matrix.pivots.resize_with(self.matrix.monomials.len() / words, || None);
        columns
    }

    fn make_room(&mut self, extra: usize) -> Outcome<()> {
        let (needed, words) = (self.matrix.pivots.len() + extra, self.packing.words());
        self.budget.poll()?;
        if 3 * needed >= self.slots.len() {
            let length = (6 * needed + 1).next_power_of_two();
            let bytes =
                if needed < EMPTY as usize { 4 * length + 128 * needed } else { usize::MAX };
            self.budget.foresee(bytes as f64)?;
            self.slots = vec![EMPTY; length];
            for (monomial, column) in self.matrix.monomials.chunks_exact(words).zip(0..) {
                let mut slot = home(monomial.iter().copied(), length);
                while self.slots[slot] != EMPTY {
                    slot = (slot + 1) & (length - 1);
                }
                self.slots[slot] = column;
            }
        }
        Ok(())
    }

    fn sorted(self) -> Matrix {
        let (Matrix { monomials, mut pivots, mut rows }, words) =
            (self.matrix, self.packing.words());
        let mut order: Vec<usize> = (0..pivots.len()).collect();
        sort_indices(&self.packing, &monomials, &mut order, self.budget);
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| places[old] = new);
        for row in pivots.iter_mut().flatten().chain(&mut rows) {
            row.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        Matrix {
            monomials: order
                .iter()
                .flat_map(|at| &monomials[at * words..][..words])
                .copied()
                .collect(),
            pivots: order.iter().map(|&at| pivots[at].take()).collect(),
            rows,
        }
    }
}

impl Matrix {
    /// The matrix that reduces `dividends` by `basis`. Its sources are those of `basis`, then those.
    pub fn for_remainders(
        dividends: &[Terms],
        basis: &[Terms],
        budget: &Budget,
    ) -> Outcome<Matrix> {
        let supports: Vec<_> = basis.iter().chain(dividends).map(Support::of).collect();
        let builder = Builder::new(*basis[0].packing(), &supports, budget);
        let reducers: Vec<_> = (0..basis.len()).rev().collect();
        builder.with_rows(basis.len()..supports.len())?.reduced_by(&reducers)
    }

    pub fn monomial(&self, column: u32, packing: &Packing) -> impl Iterator<Item = u64> {
        self.monomials[column as usize * packing.words()..][..packing.words()].iter().copied()
    }
}
