//! The heap of heaps at work on an identity, monomial by monomial.

use crate::algebra::verify::{Factor, PairedSum};
use crate::display::Style;
use crate::display::sheet::{Block, Sheet, headings, math, words};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::heap::{HeapOfHeaps, Product, nth};
use crate::poly::monomial::product;
use crate::poly::{Arrange, Poly, Scan, Terms};
use crate::ring::Coeff;

/// The products are those of left - right.
pub fn write(products: Vec<Vec<Factor>>, sheet: &mut Sheet) -> Outcome<()> {
    let cx = sheet.cx;
    let PairedSum { pairs, denominator, .. } = PairedSum::of(products, cx)?;
    sheet.heading("The heap of heaps");
    let scaled =
        if denominator.is_one() { String::new() } else { format!(", times `{denominator}`,") };
    let sum = if pairs.is_empty() { "has no terms" } else { "is the sum of these products" };
    sheet.say(&format!("The left side less the right{scaled} {sum}."));
    Poly::with_product_sum(&pairs, cx, |frame, sum| {
        let mut trace = Trace { frame, products: &sum.products, sheet };
        let named = (1..)
            .zip(&sum.products)
            .map(|(number, p)| Ok((format!("P_{number}"), trace.product(p.rows, p.columns)?)));
        let named = named.collect::<Outcome<_>>()?;
        trace.sheet.push(Block::Equations(named));
        trace.run(HeapOfHeaps::new(sum.packing, &sum.products, cx.methods.scan, cx))
    })
}

struct Trace<'a, 's> {
    frame: &'a Frame,
    products: &'a [Product<'a>],
    sheet: &'a mut Sheet<'s>,
}

impl Trace<'_, '_> {
    fn run(&mut self, mut heaps: HeapOfHeaps) -> Outcome<()> {
        let end = if self.sheet.cx.methods.scan == Scan::Leading { "greatest" } else { "least" };
        self.sheet.say(&format!("A product's heap has an entry for each term of its first factor: the next monomial that this term makes with the second. The master heap orders the heaps by their tops, and the {end} monomial is drawn from all that have it."));
        let (mut used, mut last_sum) = (heaps.used(), Coeff::ZERO);
        let mut cells = vec![headings(&["monomial", "drawn", "sum", "the heaps hold"])];
        cells.push(vec![
            words(Style::Faint, "start"),
            math(""),
            math(""),
            words(Style::Plain, &self.held(&used)?),
        ]);
        while last_sum.is_zero()
            && !self.sheet.is_full()
            && let Some((monomial, sum)) = heaps.next_term()?
        {
            let (monomial, before) =
                (monomial.to_vec(), std::mem::replace(&mut used, heaps.used()));
            let texts = [self.drawn(&before, &used)?, self.held(&used)?]
                .map(|text| words(Style::Plain, &text));
            let ([drawn, held], total) = (texts, self.sheet.show(&Poly::constant(sum.clone()))?);
            cells.push(vec![math(self.monomial(&monomial)?), drawn, math(total), held]);
            last_sum = sum;
        }
        self.sheet.gap();
        self.sheet.push(Block::Table(cells));
        self.sheet.conclude();
        if !last_sum.is_zero() {
            self.sheet.say("This sum is not zero, so the check stops.");
        } else if !self.sheet.is_full() {
            self.sheet.say("The heaps are empty, and every sum was zero.");
        }
        Ok(())
    }

    fn poly(&self, terms: &Terms) -> Outcome<Poly> {
        Poly::from_distributed(self.frame.holding(terms.clone()), self.sheet.cx)
    }

    fn monomial(&mut self, monomial: &[u64]) -> Outcome<String> {
        self.sheet.show(&self.poly(&Terms::single(self.frame.packing, monomial, Coeff::ONE))?)
    }

    fn product(&mut self, a: &Terms, b: &Terms) -> Outcome<String> {
        Ok(format!("({})*({})", self.sheet.show(&self.poly(a)?)?, self.sheet.show(&self.poly(b)?)?))
    }

    /// The term products made between two states, as in `P_1: (x)*(2*x) + (3)*(x^2)`.
    fn drawn(&mut self, before: &[Vec<usize>], after: &[Vec<usize>]) -> Outcome<String> {
        let (scan, packing, mut parts) =
            (self.sheet.cx.methods.scan, self.frame.packing, Vec::new());
        for (at, Product { rows, columns }) in self.products.iter().enumerate() {
            let moved = (0..rows.len()).filter(|&row| before[at][row] < after[at][row]);
            let factors =
                moved.map(|row| [nth(rows, row, scan), nth(columns, before[at][row], scan)]);
            let factors = factors.map(|pair| {
                pair.map(|(monomial, value)| Terms::single(packing, monomial, value.clone()))
            });
            let made = factors.map(|[a, b]| self.product(&a, &b)).collect::<Outcome<Vec<_>>>()?;
            parts.extend(
                (!made.is_empty()).then(|| format!("`P_{}`: `{}`", at + 1, made.join(" + "))),
            );
        }
        Ok(parts.join("; "))
    }

    /// The monomials in each heap that is not empty, top first.
    fn held(&mut self, used: &[Vec<usize>]) -> Outcome<String> {
        let (scan, mut parts) = (self.sheet.cx.methods.scan, Vec::new());
        let order =
            if scan == Scan::Leading { self.frame.packing } else { self.frame.packing.reversed() };
        for (at, Product { rows, columns }) in self.products.iter().enumerate() {
            let waiting =
                used[at].iter().enumerate().filter(|(_, column)| **column < columns.len());
            let key = |(row, &column)| {
                product(nth(rows, row, scan).0, nth(columns, column, scan).0).collect()
            };
            let mut keys: Vec<Vec<u64>> = waiting.map(key).collect();
            keys.arrange_by(|a, b| order.compare(b, a));
            let shown = keys.iter().map(|key| self.monomial(key)).collect::<Outcome<Vec<_>>>()?;
            parts.extend(
                (!shown.is_empty()).then(|| format!("`P_{}`: `{}`", at + 1, shown.join(", "))),
            );
        }
        Ok(if parts.is_empty() { "nothing".into() } else { parts.join("; ") })
    }
}
