//! Finds the items in a file of polynomials, however another system laid them out.

mod code;
mod header;
mod label;
mod lines;
mod respell;

use std::collections::HashSet;

use self::label::Label;
use self::respell::Respelling;
use super::{Dialect, Expr, Parser, Problem, Span, Word, brackets, commas, two_dimensional};
use crate::ring::Int;

#[derive(Default)]
pub struct DataFile {
    items: Vec<Span>,
    /// If not, there is one item and it stands for itself.
    pub is_list: bool,
    /// Whether a line break within an item could be a forgotten comma.
    may_lack_commas: bool,
    pub dialect: Dialect,
    /// The text in polycalc's own notation and at the same offsets, if that differs.
    pub respelt: Option<String>,
    /// From msolve's header.
    pub variables: Vec<Word>,
    pub characteristic: Option<(Int, Span)>,
    pub notes: Vec<String>,
}

impl DataFile {
    /// `x(1)` and `x[1]` become `x_1` if `may_be_indexed` holds of `x`.
    pub fn of(
        text: &str,
        file_name: &str,
        may_be_indexed: &dyn Fn(&str) -> bool,
    ) -> Result<DataFile, Problem> {
        let mut file = DataFile { dialect: Dialect::File, ..DataFile::default() };
        let mut respelling = Respelling::new(text);
        respelling.comments();
        let uncommented = respelling.finish();
        let text = uncommented.as_deref().unwrap_or(text);
        let mut respelling = Respelling::new(text);
        if file.take_counted(text)? {
            file.items.iter().for_each(|&item| respelling.bare_points(item));
        } else {
            two_dimensional::check(text)?;
            let body = file.take_msolve_header(text, file_name.ends_with(".ms"));
            file.find_items(text, body)?;
            file.drop_labels(text)?;
        }
        for &item in &file.items {
            respelling.list_brackets(item);
            respelling.indices(item, may_be_indexed);
            respelling.fractions(item);
        }
        file.respelt = respelling.finish().or(uncommented);
        Ok(file)
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Items are parsed one at a time, so that each can be dropped once it has a value.
    pub fn item(&self, index: usize, parser: Parser) -> Result<Expr, Problem> {
        let item = parser.item(self.items[index], 0)?;
        commas::check_thousands(parser.text, item.span, self.characteristic.is_none())?;
        if self.may_lack_commas {
            commas::check_item(parser.text, item.span)?;
        } else if !item.span.of(parser.text).contains('\n') {
            commas::check_row_of_numbers(parser.text, item.span)?;
        }
        Ok(item)
    }

    fn find_items(&mut self, text: &str, body: Span) -> Result<(), Problem> {
        let body = without_terminator(text, body);
        if let Some(last) = code::code_lines(text, body).next_back()
            && last.of(text).ends_with(',')
        {
            return Err(Span::new(last.end - 1, last.end)
                .problem("the file ends with a comma, as if it had been cut short")
                .mend("remove the comma if nothing is missing"));
        }
        let (by_commas, by_semicolons) =
            (brackets::split(text, body, b','), brackets::split(text, body, b';'));
        self.items = match (&by_commas[..], &by_semicolons[..]) {
            ([_], [_]) if self.characteristic.is_none() => {
                lines::items(text, body, &mut self.notes)?
            }
            (_, [_]) => {
                self.may_lack_commas = self.characteristic.is_none();
                by_commas
            }
            ([_], _) => by_semicolons,
            (_, semicolons) => {
                return Err(Span::new(semicolons[0].end, semicolons[0].end + 1)
                    .problem(
                        "with both `,` and `;` between items, this could be one list or several",
                    )
                    .mend(
                        "use one of them, or put brackets around each list; `load` runs a script",
                    ));
            }
        };
        self.is_list |= self.items.len() > 1;
        Ok(())
    }

    fn drop_labels(&mut self, text: &str) -> Result<(), Problem> {
        let mut labels = Vec::new();
        for item in &mut self.items {
            if let Some(label) = Label::at_start_of(text, *item) {
                item.start = label.span.end;
                self.is_list |= label.is_of_an_item;
                labels.push(label);
            }
        }
        let named: HashSet<&str> = labels.iter().filter_map(|label| label.name).collect();
        let mut words = self.items.iter().take_while(|_| !named.is_empty()).flat_map(|item| {
            let code = item.of(text).lines().map(code::code_of);
            code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
        });
        let used = words.find_map(|word| named.get(word.trim_start_matches(char::is_numeric)));
        labels.iter().try_for_each(|label| label.check(text, used.copied()))
    }
}

/// Without a last `;`, Maple's `:` or Maxima's `$`.
fn without_terminator(text: &str, body: Span) -> Span {
    let Some(last) = code::code_lines(text, body).next_back() else { return body };
    let is_latex = || body.of(text).matches('$').count().is_multiple_of(2);
    match text.as_bytes()[last.end - 1] {
        b'$' if is_latex() => body,
        b';' | b':' | b'$' => Span::new(body.start, last.end - 1),
        _ => body,
    }
}
