//! How a polynomial is stored, in the paper's notation.

use super::{Markup, Printer, Style, counted};
use crate::fault::Outcome;
use crate::poly::distributed::{Distributed, Frame};
use crate::poly::gather::Gatherer;
use crate::poly::geobucket::Geobucket;
use crate::poly::recursive::Recursive;
use crate::poly::{Context, Poly, ReadMethod, Repr, Univariate, Var};
use crate::ring::Coeff;

/// The longest coefficient vector that is written out.
pub const MAX_DENSE_LENGTH: u64 = 1_000_000;

/// `vars` are the declared variables, then any others in `poly`.
pub struct Layout<'a> {
    pub poly: &'a Poly,
    pub vars: &'a [Var],
    pub cx: &'a Context,
}

impl Layout<'_> {
    pub fn tuples(&self) -> Outcome<Markup> {
        let mut text = String::new();
        if self.cx.repr == Repr::Distributed {
            text = format!("({})", self.distributed_terms()?.join(","));
        } else {
            self.nested_tuples(&self.nested()?, &mut text)?;
        }
        Ok(self.with_denominator(Markup::of(Style::Math, text)))
    }

    pub fn tree(&self) -> Outcome<Markup> {
        let mut out = Markup::default();
        if self.cx.repr == Repr::Distributed {
            let fields: Vec<&str> = ["degree"]
                .into_iter()
                .chain(self.vars.iter().map(Var::name))
                .chain(["coefficient"])
                .collect();
            out.line(Style::Heading, format!("({})", fields.join(",")));
            let terms = self.distributed_terms()?;
            for (index, term) in terms.iter().enumerate() {
                out.line(Style::Faint, branch(index + 1 == terms.len())).push(Style::Math, term);
            }
        } else {
            self.draw(&self.nested()?, "", &mut out)?;
        }
        Ok(self.with_denominator(out))
    }

    /// The coefficient vector from degree 0. The degree must be below `MAX_DENSE_LENGTH`.
    pub fn dense(&self, parts: &Univariate) -> Outcome<Markup> {
        let length = if parts.is_zero() { 0 } else { parts.degree() + 1 };
        let entries =
            (0..length).map(|exponent| Printer::whole(&parts.coefficient(exponent), self.cx));
        Ok(Markup::of(
            Style::Math,
            format!("({})", entries.collect::<Outcome<Vec<_>>>()?.join(",")),
        ))
    }

    pub fn anonymous(&self, parts: &Univariate) -> Outcome<Markup> {
        let pairs = parts.terms().iter().map(|(exponent, value)| {
            Ok(format!("({exponent},{})", Printer::whole(value, self.cx)?))
        });
        Ok(Markup::of(Style::Math, format!("({})", pairs.collect::<Outcome<Vec<_>>>()?.join(","))))
    }

    /// The buckets after adding the terms one by one, greatest first.
    pub fn geobucket(&self, room: usize) -> Outcome<Markup> {
        let mut cx = self.cx.in_repr(Repr::Distributed);
        cx.methods.read = ReadMethod::Geobucket;
        let mut total = Gatherer::new(&cx);
        self.poly.terms(0..usize::MAX, &cx)?.into_iter().try_for_each(|term| total.add(term))?;
        let mut out = Markup::default();
        for (level, bucket) in total.into_buckets()?.iter().enumerate() {
            let (held, capacity) = (bucket.term_count(), Geobucket::capacity(level, &cx));
            out.line(
                Style::Faint,
                format!("bucket {level}, {held} of {}: ", counted(capacity, "term")),
            );
            out.push(Style::Math, Printer::within(room, bucket, &cx)?);
        }
        Ok(if self.poly.is_zero() { Markup::of(Style::Faint, "no buckets") } else { out })
    }

    fn with_denominator(&self, mut out: Markup) -> Markup {
        if !self.poly.denominator().is_one() {
            out.line(
                Style::Faint,
                format!("  held as integers over the one denominator {}", self.poly.denominator()),
            );
        }
        out
    }

    fn coefficient(&self, value: &Coeff) -> Outcome<String> {
        self.cx.budget.poll()?;
        Printer::whole(
            &Poly::constant(value.clone()).over(self.poly.denominator(), self.cx)?,
            self.cx,
        )
    }

    fn distributed_terms(&self) -> Outcome<Vec<String>> {
        let frame = Frame::new(self.vars.into(), self.poly.degree(), self.cx)?;
        let tuple = |(monomial, value): (&[u64], &Coeff)| {
            let fields = [frame.packing.degree(monomial)]
                .into_iter()
                .chain(frame.packing.exponents(monomial));
            Ok(format!(
                "({}{})",
                fields.map(|field| format!("{field},")).collect::<String>(),
                self.coefficient(value)?
            ))
        };
        self.poly.flat(self.cx)?.in_frame(&frame, self.cx)?.iter().map(tuple).collect()
    }

    /// Dense in variables, there is a level for each of `vars` and no other.
    fn nested(&self) -> Outcome<Recursive> {
        if self.cx.repr != Repr::RecursiveDense {
            return self.poly.nested(self.cx);
        }
        let frame = Frame::new(self.vars.into(), self.poly.degree(), self.cx)?;
        let flat: Distributed =
            frame.holding(self.poly.flat(self.cx)?.copy_in_frame(&frame, self.cx)?);
        Recursive::from_distributed(&flat, self.cx)
    }

    fn nested_tuples(&self, nested: &Recursive, text: &mut String) -> Outcome<()> {
        match nested {
            Recursive::Constant(value) => text.push_str(&self.coefficient(value)?),
            Recursive::Node(node) => {
                text.extend(["(", node.var().name()]);
                for (exponent, coefficient) in node.terms() {
                    text.push_str(&format!(",({exponent},"));
                    self.nested_tuples(coefficient, text)?;
                    text.push(')');
                }
                text.push(')');
            }
        }
        Ok(())
    }

    fn draw(&self, nested: &Recursive, margin: &str, out: &mut Markup) -> Outcome<()> {
        let node = match nested {
            Recursive::Constant(value) => {
                return self.coefficient(value).map(|text| _ = out.push(Style::Math, text));
            }
            Recursive::Node(node) => node,
        };
        self.cx.budget.poll()?;
        out.push(Style::Heading, node.var().name());
        for (index, (exponent, coefficient)) in node.terms().iter().enumerate() {
            let (last, label) = (index + 1 == node.terms().len(), format!("^{exponent}: "));
            out.line(Style::Faint, format!("{margin}{}{label}", branch(last)));
            self.draw(
                coefficient,
                &format!("{margin}{}{}", if last { "   " } else { "│  " }, " ".repeat(label.len())),
                out,
            )?;
        }
        Ok(())
    }
}

fn branch(last: bool) -> &'static str {
    if last { "└─ " } else { "├─ " }
}
