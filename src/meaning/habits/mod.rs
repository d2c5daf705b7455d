//! Statements that are written as on paper or in another system, and how polycalc writes them.

mod pattern;

use self::pattern::Text;
use super::Names;
use super::suggest::renamed;
use crate::syntax::{Span, outer_parts};

const RULES: &str = include_str!("rules.txt");
/// No statement that is short enough to be printed again needs more.
const MAX_STEPS: usize = 30;

/// A guess at a whole statement. It is offered only if it passes the checks of any other correction.
#[derive(Default)]
pub struct Rewriting {
    /// Statements that go before it.
    pub settings: Vec<String>,
    pub readings: Vec<String>,
    /// The last rule that it follows, unless only names were changed.
    pub mend: Option<&'static str>,
}

/// A statement that was refused only as it ran has a `blamed` place, and must be changed there.
pub fn rewriting(typed: &str, blamed: Option<Span>, names: &Names) -> Option<Rewriting> {
    let (mut found, mut text) = (Rewriting::default(), typed.to_string());
    for step in 0..MAX_STEPS {
        let is_wanted = |span: Span| {
            blamed
                .is_none_or(|blamed| step > 0 || span.start < blamed.end && blamed.start < span.end)
        };
        let words = Text::new(&text, names);
        let next = our_name(&words, names, is_wanted)
            .or_else(|| spaced_numbers(&words))
            .map(|edit| (edit, None))
            .or_else(|| by_rule(&words, is_wanted).map(|(edit, mend)| (edit, Some(mend))));
        let Some(((span, new), mend)) = next else { break };
        let mut statements = outer_parts(&new, b';');
        text.replace_range(span.start..span.end, statements.pop()?);
        for setting in statements {
            let is_chosen = |made: &String| made.split(' ').next() == setting.split(' ').next();
            found.settings.extend((!found.settings.iter().any(is_chosen)).then(|| setting.into()));
        }
        found.mend = mend.or(found.mend);
    }
    let words = Text::new(&text, names);
    let may_be_equation = blamed.is_none() || !words.words.contains(&"==");
    let equation = || equation_alone(&words, names).filter(|_| may_be_equation);
    match points(&words).or_else(|| program(&words)).or_else(equation) {
        Some((readings, mend)) => (found.readings, found.mend) = (readings, Some(mend)),
        None if text == typed => return None,
        None => found.readings = vec![text.clone()],
    }
    Some(found)
}

fn by_rule(
    text: &Text,
    is_wanted: impl Fn(Span) -> bool,
) -> Option<((Span, String), &'static str)> {
    let mut mend = "";
    RULES.lines().find_map(|line| {
        mend = line.strip_prefix("# ").unwrap_or(mend);
        Some((text.rewritten(line.split_once(" => ")?, &is_wanted)?, mend))
    })
}

/// The first call that has another system's name, or Mathematica's square brackets, as we write it.
fn our_name(
    text: &Text,
    names: &Names,
    is_wanted: impl Fn(Span) -> bool,
) -> Option<(Span, String)> {
    text.words.windows(2).enumerate().find_map(|(at, pair)| {
        let (word, lower) = (pair[0], pair[0].to_lowercase());
        // PARI/GP's `Mod(a, n)` is a residue, and our `mod(a, n)` an integer.
        let is_taken = word == "Mod" && pair[1] == "("
            || names.has_value(word)
            || names.is_declared(word)
            || names.definition(word).is_some();
        let is_bare = at == text.start()
            && word.len() > 3
            && pair[1].starts_with(char::is_alphanumeric)
            && !matches!(word, "ideal" | "evaluate" | "divide");
        let is_square = pair[1] == "[" && word.starts_with(char::is_uppercase);
        (!is_taken && (pair[1] == "(" || is_square || is_bare)).then_some(())?;
        let own = names.vocabulary.topics().map(|topic| topic.name).find(|name| *name == lower);
        let ours = own.or_else(|| renamed(word)).filter(|ours| *ours != word)?;
        let edit = match is_square {
            true => {
                let close = text.spans[text.closer(at + 1)?];
                let inside = &text.whole[text.spans[at + 1].end..close.start];
                (text.spans[at].to(close), format!("{ours}({inside})"))
            }
            false => (text.spans[at], ours.into()),
        };
        is_wanted(edit.0).then_some(edit)
    })
}

/// MATLAB's `[1 -2; 3 4]`, with commas.
fn spaced_numbers(text: &Text) -> Option<(Span, String)> {
    let lists = text.words.iter().enumerate().filter(|(_, word)| **word == "[");
    lists.into_iter().find_map(|(open, _)| {
        let span = Span::new(text.spans[open].end, text.spans[text.closer(open)?].start);
        let rows: Vec<Vec<&str>> =
            span.of(text.whole).split(';').map(|row| row.split_whitespace().collect()).collect();
        let are_numbers = rows.iter().flatten().all(|item| item.parse::<f64>().is_ok());
        let rows =
            (are_numbers && rows[0].len() > 1).then(|| rows.iter().map(|row| row.join(", ")))?;
        let list = format!("[{}]", rows.collect::<Vec<_>>().join("; "));
        Some((Span::new(span.start - 1, span.end + 1), list))
    })
}

/// The readings of a statement, and the rule that they follow.
type Guess = Option<(Vec<String>, &'static str)>;

/// `interpolate([[0, 1], [2, 5]])`, with or without the outer list.
fn points(text: &Text) -> Guess {
    let open = text.words.windows(2).position(|pair| pair == ["interpolate", "("])? + 1;
    let (from, to) = (text.spans[open].end, text.spans[text.closer(open)?].start);
    fn items(list: &str) -> Option<Vec<&str>> {
        Some(outer_parts(list.strip_prefix('[')?.strip_suffix(']')?, b','))
    }
    let mut given = outer_parts(&text.whole[from..to], b',');
    let var = given.pop_if(|last| !last.starts_with('[')).map(|name| format!(", {name}"));
    let pairs = match given[..] {
        [list] => items(list)?,
        [_, _] => return None,
        _ => given,
    };
    let pair = |point: &&str| {
        items(point)?.try_into().ok().map(|[x, y]: [&str; 2]| (x.to_owned(), y.to_owned()))
    };
    let (xs, ys): (Vec<_>, Vec<_>) = pairs.iter().map(pair).collect::<Option<_>>()?;
    let (before, after, var) = (&text.whole[..from], &text.whole[to..], var.unwrap_or_default());
    let new = format!("{before}[{}], [{}]{var}{after}", xs.join(", "), ys.join(", "));
    Some((vec![new], "`interpolate` takes the places in one list, and the values in another"))
}

/// `F(n) = ...` with a choice, a loop or a call of itself.
fn program(text: &Text) -> Guess {
    let [name, "(", ..] = text.words[..] else { return None };
    let body = text.words[text.closer(1)? + 1..].strip_prefix(&["="])?;
    let is_plain = text.words[2..text.closer(1)?]
        .iter()
        .all(|word| *word == "," || word.starts_with(char::is_alphabetic));
    let waits = |word: &&str| *word == name || matches!(*word, "if" | "for" | "..");
    (is_plain && body.iter().any(waits)).then(|| {
        let mend = "only a `def` waits for its arguments, and may call itself";
        (vec![format!("def {}", text.whole)], mend)
    })
}

fn equation_alone(text: &Text, names: &Names) -> Guess {
    let (typed, count) = (text.whole, text.words.len());
    let first = *text.words.first()?;
    let parts = outer_parts(typed, b',');
    let is_system = parts.len() > 1;
    parts.iter().all(|part| part.contains(['=', '<', '>'])).then_some(())?;
    let is_binding = !is_system
        && matches!(text.words[1..], ["=", ..] | ["(", _, ")", "=", ..])
        && first.starts_with(char::is_alphabetic);
    let is_command = names.vocabulary.is_command(first) || text.has(&[":", ":="], 0, count);
    (text.has_relation(0, count) && !is_binding && !is_command).then_some(())?;
    let readings = match &text.variables(0, count)[..] {
        [] if text.has(&["="], 0, count) => vec![format!("verify {typed}")],
        [] => return None,
        _ if is_system => vec![format!("solve [{typed}]")],
        [_] => vec![format!("solve {typed}")],
        _ if !text.has(&["="], 0, count) => return None,
        [x, y] if x == "x" && y == "y" => {
            vec![format!("solve {typed}, y"), format!("plot {typed}")]
        }
        all => {
            let unknown = all.iter().find(|name| *name == "x").unwrap_or(&all[0]);
            vec![format!("solve {typed}, {unknown}"), format!("verify {typed}")]
        }
    };
    let mend =
        "`solve` finds where an equation holds, and `==` tests whether two values are the same";
    Some((readings, mend))
}
