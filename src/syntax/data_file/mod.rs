//! Finds the items in a file of polynomials, however another system laid them out.

mod code;
mod coefficients;
mod label;
mod lines;
mod msolve;
mod phcpack;
mod respell;
mod singular;

use std::collections::HashSet;

use self::label::Label;
pub use self::msolve::StatedRing;
use self::respell::Respelling;
use super::{Dialect, Expr, Parser, Problem, Span, brackets, commas, two_dimensional};

#[derive(Default)]
pub struct DataFile {
    items: Vec<Span>,
    /// If not, there is one item and it stands for itself.
    pub is_list: bool,
    /// The length of a row, if the items are the entries of a matrix.
    pub columns: Option<usize>,
    /// Whether a line break within an item could be a forgotten comma.
    may_lack_commas: bool,
    pub dialect: Dialect,
    /// The text in polycalc's own notation and at the same offsets, if that differs.
    pub respelt: Option<String>,
    pub ring: StatedRing,
    /// If so, every comma parts two items, and nothing else does.
    has_msolve_header: bool,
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
            file.ring = StatedRing::in_comments(text)?;
            let body = file.take_msolve_header(text, file_name.ends_with(".ms"))?;
            file.find_items(text, body)?;
            file.drop_labels(text)?;
        }
        let stems = &file.ring.respelt_stems;
        let may_be_indexed = |name: &str| {
            stems.contains(name) || name.starts_with(char::is_alphabetic) && may_be_indexed(name)
        };
        for &item in &file.items {
            respelling.list_brackets(item);
            respelling.indices(item, &may_be_indexed)?;
            if !stems.is_empty() {
                respelling.leading_underscores(item, stems);
            }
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
        let span = self.items[index];
        self.parsed(span, parser)
            .map_err(|problem| coefficients::refusal(parser.text, span).unwrap_or(problem))
    }

    fn parsed(&self, span: Span, parser: Parser) -> Result<Expr, Problem> {
        let item = parser.item(span, 0)?;
        commas::check_thousands(parser.text, item.span, !self.has_msolve_header)?;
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
            ([_], [_]) if !self.has_msolve_header => lines::items(text, body, &mut self.notes)?,
            (_, [_]) => {
                self.may_lack_commas = !self.has_msolve_header;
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
        if self.may_lack_commas {
            self.note_columns(text, body);
        }
        if !self.has_msolve_header && self.ring.variables.is_empty() {
            self.note_missing_entries(text, body);
        }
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
            code.flat_map(super::words)
        });
        let used = words.find_map(|word| named.get(word.trim_start_matches(char::is_numeric)));
        labels.iter().try_for_each(|label| label.check(text, used.copied()))?;
        self.find_rows(text, &labels);
        Ok(())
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
