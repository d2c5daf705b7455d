//! Values as text.

use super::{Notation, Printer};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::value::{Shape, Value};

/// Characters that a value may take in a message.
const MESSAGE_ROOM: usize = 120;

impl Printer<'_> {
    /// A polynomial, short enough for a message.
    pub fn brief(poly: &Poly, cx: &Context) -> String {
        Printer::within(MESSAGE_ROOM, poly, cx).unwrap_or_else(|_| "...".into())
    }
}

impl Value {
    /// Short enough for a message.
    pub fn brief(&self, cx: &Context) -> String {
        self.printed(Notation::Stored, MESSAGE_ROOM, cx)
            .map_or_else(|_| "...".into(), |(text, _)| text)
    }

    /// The text, and whether it had to be shortened to fit `room`.
    pub fn printed(
        &self,
        notation: Notation,
        room: usize,
        cx: &Context,
    ) -> Outcome<(String, bool)> {
        let mut printer = Printer::new(notation, room, cx);
        self.print(&mut printer, cx)?;
        Ok(printer.finish())
    }

    /// The text of each entry, if it is a list of rows of one length.
    pub fn entries(&self, cx: &Context) -> Outcome<Option<Vec<Vec<String>>>> {
        let Value::List(rows) = self else { return Ok(None) };
        let row = |row: &'_ Value| {
            if let Value::List(row) = row { row.items.clone() } else { Vec::new() }
        };
        let rows: Vec<_> = rows.items.iter().map(row).collect();
        if self.depth() != 2 || rows.iter().any(|row| row.is_empty() || row.len() != rows[0].len())
        {
            return Ok(None);
        }
        let text = |entry: &Value| Ok(entry.printed(Notation::Stored, usize::MAX, cx)?.0);
        rows.iter().map(|row| row.iter().map(text).collect()).collect::<Outcome<_>>().map(Some)
    }

    fn print(&self, printer: &mut Printer, cx: &Context) -> Outcome<()> {
        let fraction = || self.to_fraction(cx).unwrap_or(Poly::ZERO.into());
        match self {
            Value::List(list) => {
                printer.text("[");
                for (index, item) in list.items.iter().enumerate() {
                    if !printer.is_full() {
                        printer.text(if index == 0 { "" } else { ", " });
                        item.print(printer, cx)?;
                    }
                }
                printer.text("]");
            }
            Value::Truth(truth) => printer.text(if *truth { "true" } else { "false" }),
            Value::Count(count) => printer.integer(count),
            Value::Shaped(shaped) if shaped.ring == cx.ring => match &shaped.shape {
                Shape::Product(factors) => printer.product(factors)?,
                Shape::Partial(expansion) => printer.partial_fractions(expansion)?,
                Shape::Decimal(parts) => printer.decimals(parts)?,
                Shape::Collected(var) => printer.collected_in(&fraction(), var)?,
            },
            Value::Shaped(shaped) => shaped.value.print(printer, cx)?,
            _ => printer.fraction(&fraction())?,
        }
        Ok(())
    }
}
