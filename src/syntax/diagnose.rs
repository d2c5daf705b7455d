//! Says what is wrong with text that does not parse, in the user's terms.

use super::grammar::Rule;
use super::{Problem, Span};

/// `at` is as far as the parser got in `whole`, and `expected` what it tried there.
pub fn unexpected(text: &str, whole: Span, at: usize, expected: &[Rule]) -> Problem {
    let (before, rest) = (text[whole.start..at].trim_end(), text[at..whole.end].trim_start());
    let at = whole.end - rest.len();
    let wants = |rule: Rule| expected.contains(&rule);
    let wants_file = expected == [Rule::text];
    let Some(next) = rest.chars().next() else {
        let last = Span::new(
            whole.start + before.floor_char_boundary(before.len().saturating_sub(1)),
            whole.start + before.len(),
        );
        return match () {
            _ if before.is_empty() => {
                last.problem("there is nothing here to read").mend("write an expression")
            }
            _ if wants(Rule::equals) => {
                last.problem("this needs to be an equation").mend("add `== ` and a right-hand side")
            }
            _ if wants_file => needs_file_name(last),
            _ if wants(Rule::block) => last
                .problem("a block in braces must follow this")
                .mend("write it like `for k = 1..3 { print k }`"),
            _ if wants(Rule::plus) => last.problem("this statement is not complete"),
            _ => last.problem("this ends too soon").mend("add what should follow it"),
        };
    };
    let here = Span::new(at, at + next.len_utf8());
    let problem = |message: &str, mend: &str| here.problem(message).mend(mend);
    match next {
        _ if wants_file => needs_file_name(here),
        '-' if rest.starts_with("--") => problem(
            "`--` could start a Lean comment, or subtract a negative",
            "start a comment with `#`, or write `- (-x)`",
        ),
        '=' if rest.starts_with("==") => {
            problem("`==` cannot stand here", "compare two things at a time")
        }
        '=' if before.ends_with(['+', '-', '*', '/']) => {
            problem("`=` cannot follow an operator", "write it out, like `s = s + k`")
        }
        '=' if before.ends_with(']') && !wants(Rule::block) && !wants(Rule::equals) => problem(
            "`=` cannot stand here",
            "use `==` to compare; to change an item, make a new list, or bind names like `a_{k} = 5`",
        ),
        '=' if wants(Rule::equals) || wants(Rule::plus) => problem(
            "`=` cannot stand here",
            "use `==` to compare, or `name = value` as a statement of its own",
        ),
        '!' | '≠' if wants(Rule::equals) => problem(
            "only equations can be checked or assumed",
            "for `a ≠ 0`, assume `a * t = 1` with a new variable `t`",
        ),
        '<' | '>' | '≤' | '≥' if wants(Rule::equals) => {
            problem("only equations can be checked or assumed", "to test an order, use `assert`")
        }
        '<' | '>' | '≤' | '≥' => problem(
            "a comparison takes one value on each side",
            "join two comparisons with `and`; if this is a pasted prompt, remove it",
        ),
        _ if wants(Rule::block) => problem(
            if next == '=' {
                "a test is written with `==`"
            } else {
                "a block in braces is needed here"
            },
            "write it like `if n == 0 { 1 } else { n }`, or `for k = 1..3 { print k }`",
        ),
        'd' if rest.starts_with("def ") => problem(
            "this `def` is not in the form of a definition",
            "write it as a statement like `def f(n) = n^2`, or `def f(n) = { m = n + 1; m^2 }`",
        ),
        'f' if rest.starts_with("for ") => problem(
            "this `for` is not in the form of a loop or a list",
            "write it like `for k = 1..3 { print k }`, or `sum([k^2 for k in L])`",
        ),
        '{' if before.split_whitespace().any(|word| word == "elif") => {
            problem("polycalc has no `elif`", "write `else if`")
        }
        '%' => problem(
            "`%` is not part of the language",
            "use `rem(f, g)` or `mod(a, n)` for a remainder and `ans` for the last value; remove pasted labels like `%1 =`",
        ),
        '!' => problem(
            "`!` is not part of the language",
            "write `factorial(n)`, or `not` for a negation",
        ),
        '_' if !rest.starts_with("_{") => problem(
            "a name must start with a letter",
            "remove pasted labels like `_[1]=`, and write numbers without separators",
        ),
        ',' if wants(Rule::plus) => problem(
            "a comma cannot stand here",
            match before.rfind('[') > before.rfind(']') {
                true => "write an item of a matrix as `M[i][j]`",
                false => "write a list as `[a, b]`, a decimal as `0.5`, and 1000 with no separator",
            },
        ),
        ':' => problem(
            "`:` belongs in a hypothesis, `h : a = b`, or a type, `x y : ℝ`",
            "in brackets, only the types ℚ, ℝ, ℂ and ℤ can follow it; to bind a name, use `=`",
        ),
        _ if before.ends_with("frac") && before.contains('\\') => {
            problem("`\\frac` needs its two parts in braces", "write it like `\\frac{1}{2}`")
        }
        '_' if rest.starts_with("_{") => problem(
            "a subscript in braces goes directly after a name",
            "write it like `x_{12}` or `a_{1,2}`",
        ),
        '\\' if rest.starts_with("\\{") => {
            problem("LaTeX's set braces are not read", "write a list as `[a, b]`")
        }
        ';' | '~' if next == '~' || before.matches('[').count() > before.matches(']').count() => {
            problem(
                "PARI/GP's columns and matrices are not read",
                "write a list as `[a, b]`, and a matrix as `[[a, b], [c, d]]`",
            )
        }
        '^' if before.ends_with('*') => {
            problem("Mathematica's `*^` is not read", "write `*10^` in its place")
        }
        '\\' => problem(
            "`\\` belongs at the end of a line or before a LaTeX command, and not inside a name",
            "remove it",
        ),
        '“' | '”' | '\'' | '‘' | '’' => {
            problem("text goes between straight double quotes", "write it as \"text\"")
        }
        _ if next.is_alphabetic()
            && rest.lines().next().is_some_and(|line| line.trim_end().ends_with('\\')) =>
        {
            problem(
                "a name is split between lines: it could be one name or two",
                "join the name, or put `*` between the two",
            )
        }
        _ if next.is_ascii_graphic() || "·×−⊢≠".contains(next) => {
            let found = rest
                .split(|c: char| !c.is_alphanumeric())
                .next()
                .filter(|word| !word.is_empty())
                .map_or(here, |word| Span::new(at, at + word.len()));
            match wants(Rule::number) && !wants(Rule::plus)
                || wants(Rule::sum)
                || wants(Rule::negative)
            {
                true => found
                    .problem(format!("a value is missing before `{}`", found.quoted(text)))
                    .mend("add a number, a name or a bracket"),
                false => found
                    .problem(format!("`{}` was not expected here", found.quoted(text)))
                    .mend("remove it, or end the statement before it with `;`"),
            }
        }
        _ => stray_character(text, at),
    }
}

fn needs_file_name(span: Span) -> Problem {
    span.problem("this needs a file name in double quotes").mend("write it like \"work.poly\"")
}

pub fn stray_character(text: &str, at: usize) -> Problem {
    let character = text[at..].chars().next().unwrap_or_default();
    let here = Span::new(at, at + character.len_utf8());
    if character == char::REPLACEMENT_CHARACTER {
        return here.problem("this is not valid UTF-8 text").mend("save the file as UTF-8");
    }
    let message = format!(
        "the character `{}` (U+{:04X}) is not part of the language",
        character.escape_debug(),
        u32::from(character)
    );
    here.problem(message).mend("remove it, or type what it stands for with `+ - * / ^`")
}

pub fn other_notation(span: Span, number: &str, other_base: bool) -> Problem {
    let number = Span::new(0, number.len()).quoted(number);
    if other_base {
        let base = match number.as_bytes()[1] {
            b'b' => "binary",
            b'o' => "octal",
            _ => "hexadecimal",
        };
        return span
            .problem(format!("`{number}` could be {base}, or `0*{}`", &number[1..]))
            .mend("write numbers in decimal");
    }
    let (mantissa, rest) = number.split_at(number.find(char::is_alphabetic).unwrap_or(0));
    let power = rest.trim_start_matches(|c: char| c.is_alphabetic() || c == '+');
    let mantissa = mantissa.trim_end();
    let message = format!("`{number}` could mean `{mantissa}*10^{power}` or `{mantissa}*{rest}`");
    span.problem(message).mend("write the one that you mean")
}

pub fn number_beside(text: &str, before: Span, number: Span) -> Problem {
    let (left, right) = (before.quoted(text), number.quoted(text));
    let mend = match left.chars().next_back() {
        _ if left == "mod" => {
            format!("write `mod(a, {right})` for an integer, or choose `ring Z/{right}`")
        }
        _ if right.starts_with('.') => {
            "a number has one decimal point at most, and a product takes `*`".into()
        }
        Some(last)
            if last.is_ascii_digit() || last.is_alphabetic() && left.chars().count() == 1 =>
        {
            format!(
                "write `{left}*{right}` to multiply, `{left}{right}` if they belong together, or a comma between items"
            )
        }
        _ => format!(
            "write `*{right}` to multiply, `^{right}` for a power, or `({right})` for a call"
        ),
    };
    number.problem("a number cannot follow without an operator").mend(mend)
}

pub fn beside_divisor(text: &str, dividend: Span, divisor: Span, next: Span) -> Problem {
    let [a, b, c] = [dividend, divisor, next].map(|span| span.quoted(text));
    if let ("d", Some(variable @ [_, ..])) = (&*a, b.as_bytes().strip_prefix(b"d")) {
        let variable = String::from_utf8_lossy(variable);
        return dividend
            .to(divisor)
            .problem("a derivative is not written as a fraction here")
            .mend(format!("write `diff({c}, {variable})`"));
    }
    let problem =
        divisor.to(next).problem(format!("this could mean `{a}/({b}*{c})` or `({a}/{b})*{c}`"));
    let [a, b, c] = [dividend, divisor, next].map(|span| span.of(text));
    let readings = [format!("{a}/({b}*{c})"), format!("({a}/{b})*{c}")];
    let edits = readings.map(|reading| super::Edit::Replace(dividend.to(next), reading)).into();
    Problem { edits, ..problem.mend("write the one that you mean") }
}
