//! `help`.

use super::lookup::topics_about;
use crate::display::{Markup, Style};
use crate::error::{Eval, refuse};
use crate::meaning::Topic;
use crate::meaning::Vocabulary;
use crate::meaning::suggest::ours_for;
use crate::run::Evaluator;
use crate::state::State;
use crate::state::settings::SWITCHES;
use crate::syntax::Word;

pub const TOPICS: &[Topic] = &[Topic {
    name: "help",
    usage: "help [NAME | WORDS], ?NAME",
    meaning: "Gives an overview, the functions of a family, or one definition with an example. Other words, and other systems' names, are looked up.",
    example: "> help len\n...",
}];

const TITLE_WIDTH: usize = 15;
const MAX_WIDTH: usize = 88;

const OVERVIEW: &[(&str, &str)] = &[
    ("f = (x + y)^2 - 3x y", "bind a name; any other name is a variable"),
    ("factor(x^4 - 1)", "`steps factor(...)` shows the working"),
    ("solve x^2 = x + 1", "or a [system], or an inequality; add `in C`"),
    ("plot [x^3 - x, x^2 + y^2 = 1]", "add `to \"FILE.svg\"` for a slide"),
    ("q, r = pdiv(f, 2x - 4, x)", "pseudo-divide"),
    ("verify 4f == q*(2x - 4) + r", "check an identity without expanding it"),
    ("ring Z", "or Q, Z/n, GF(p^k), Q(i), Z[a]/(a^3 - 2)"),
];

/// There is at least one word.
pub fn help(ev: &mut Evaluator, words: &[Word]) -> Eval<()> {
    let (vocabulary, span) = (ev.names().vocabulary, words[0].span.to(words[words.len() - 1].span));
    let query = words.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ");
    let name = query.trim_matches(['(', ')', '"', '\'', '?']);
    if let Some(definition) = ev.names().definition(name) {
        return ev.text(Markup::of(Style::Math, definition.text()));
    }
    let name = match name {
        "else" | "and" | "or" | "not" => "if",
        "in" => "for",
        "linear_combination" => "verify",
        "⊢" | "hypothesis" | "lean" => "prove",
        _ if vocabulary.topics().all(|topic| topic.name != name)
            && SWITCHES.iter().any(|switch| switch.name == name) =>
        {
            "set"
        }
        _ => name,
    };
    let family =
        vocabulary.families.iter().flatten().find(|(title, _)| title.eq_ignore_ascii_case(name));
    let found =
        match (vocabulary.topics().find(|topic| topic.name.eq_ignore_ascii_case(name)), family) {
            (Some(topic), _) => vec![topic],
            (None, Some((title, topics))) => {
                return ev.text(members(title, topics, ev.host.screen.width));
            }
            (None, None) => topics_about(name, vocabulary),
        };
    let mut out = Markup::default();
    if let Some(ours) = ours_for(name).filter(|_| found.iter().all(|topic| topic.name != name)) {
        out.line(Style::Plain, format!("polycalc writes `{name}` as {ours}."));
    }
    let topic = match found[..] {
        [topic] => topic,
        [] if out.spans().is_empty() => {
            let message = format!("there is no help on `{}`", ev.quote(span));
            return refuse(span, message, vocabulary.instead_of(name));
        }
        [] => return ev.text(out),
        _ => {
            out.append_lines(members(
                "`help NAME` explains each of these",
                &found,
                ev.host.screen.width,
            ));
            return ev.text(out);
        }
    };
    out.line(Style::Heading, topic.usage);
    wrap(topic.meaning.split(' '), "  ", ev.host.screen.width, &mut out);
    for switch in SWITCHES.iter().filter(|_| name == "set") {
        out.line(Style::Math, format!("  set {} {}", switch.name, switch.choices.join(" | ")));
    }
    for line in topic.example.lines() {
        out.line(Style::Math, format!("    {line}"));
    }
    if let Some((title, topics)) = family {
        out.append_lines(members(title, topics, ev.host.screen.width));
    }
    ev.text(out)
}

/// A line for each, with as much of its meaning as fits.
fn members(title: &str, topics: &[&Topic], width: usize) -> Markup {
    let mut out = Markup::of(Style::Heading, title);
    let column = topics.iter().map(|topic| topic.name.len()).max().unwrap_or(0) + 2;
    for Topic { name, meaning, .. } in topics {
        let (room, first) =
            (width.saturating_sub(column + 6), meaning.split(". ").next().unwrap_or(meaning));
        let shown = match first.char_indices().nth(room) {
            Some((end, _)) => {
                format!("{}...", first[..end].rsplit_once(' ').map_or("", |(start, _)| start))
            }
            None => first.trim_end_matches('.').into(),
        };
        out.line(Style::Math, format!("  {name:column$}")).push(Style::Faint, shown);
    }
    out
}

pub fn overview(vocabulary: &Vocabulary, state: &State, width: usize) -> Markup {
    let mut out = Markup::of(Style::Heading, "polycalc, an exact polynomial calculator");
    for (example, remark) in OVERVIEW {
        out.line(Style::Math, format!("  {example}"));
        if width >= 80 {
            out.push(Style::Faint, format!("{:1$}{remark}", "", 31 - example.len()));
        }
    }
    let [commands, functions] = &vocabulary.families;
    let families = functions.iter().map(|(title, _)| title.to_lowercase()).collect::<Vec<_>>();
    let rows = commands
        .iter()
        .map(|(title, topics)| (*title, topics.iter().map(|topic| topic.name).collect()));
    let own = ("Yours", state.definitions.keys().map(String::as_str).collect::<Vec<_>>());
    let rows = rows.chain([("Functions for", families.iter().map(String::as_str).collect()), own]);
    for (title, names) in rows.filter(|(_, names)| !names.is_empty()) {
        out.line(Style::Heading, format!("{title:TITLE_WIDTH$}"));
        fill(
            names.into_iter(),
            &" ".repeat(TITLE_WIDTH + 1),
            width.min(MAX_WIDTH).saturating_sub(TITLE_WIDTH),
            width,
            &mut out,
        );
    }
    wrap(
        "`help NAME` explains a command, function or family, and `help WORD` looks for one. \
         Tab completes, Ctrl-C stops a computation, Ctrl-D leaves."
            .split(' '),
        "",
        width,
        &mut out,
    );
    out
}

fn wrap<'a>(words: impl Iterator<Item = &'a str>, margin: &str, width: usize, out: &mut Markup) {
    fill(words, margin, 0, width, out);
}

/// Goes on from a line that has `room` left.
fn fill<'a>(
    words: impl Iterator<Item = &'a str>,
    margin: &str,
    mut room: usize,
    width: usize,
    out: &mut Markup,
) {
    for word in words {
        let length = word.chars().count();
        if length < room {
            out.push(Style::Plain, format!(" {word}"));
            room -= length + 1;
        } else {
            out.line(Style::Plain, format!("{margin}{word}"));
            room = width.min(MAX_WIDTH).saturating_sub(margin.len() + length);
        }
    }
}
