//! `assert` and `print`, and the help for the forms that the evaluator runs itself.

use crate::display::output::Content;
use crate::display::{Markup, Notation, Style};
use crate::error::{At, Eval};
use crate::meaning::{Kind, Topic};
use crate::run::{Evaluator, conditions, loops};
use crate::syntax::{Expr, ExprKind};
use crate::value::Value;

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "def",
        usage: "def NAME(PARAMETERS) = EXPR or { STATEMENTS }",
        meaning: "Defines a function. Its value is its last expression, and the names that it binds are its own.",
        example: "> def F(n) = if n < 2 { n } else { F(n - 1) + F(n - 2) }; F(50)\n12586269025",
    },
    Topic {
        name: "for",
        usage: "for k = a..b { STATEMENTS }, for k in LIST { STATEMENTS }",
        meaning: "Runs the block for each value. In a list, `[EXPR for k = a..b if TEST]` collects the values.",
        example: "> for k = 1..2 { [x^j for j = 0..k] }\n[1, x]\n[1, x, x^2]",
    },
    Topic {
        name: "while",
        usage: "while TEST { STATEMENTS }",
        meaning: "Runs the block for as long as the test holds.",
        example: "> f = x^3; while deg(f) > 1 { f = diff(f) }; f\n6*x",
    },
    Topic {
        name: "if",
        usage: "if TEST { STATEMENTS } [else if TEST { STATEMENTS }] [else { STATEMENTS }]",
        meaning: "Runs one block, and has the value of its last expression. A test uses == != < <= > >=, `and`, `or` and `not`.",
        example: "> if 1/3 < 1/2 and x != y { 1 } else { 0 }\n1",
    },
    Topic {
        name: "assert",
        usage: "assert TEST",
        meaning: "Prints nothing if the test holds, and otherwise a `failed:` line, as `verify` does.",
        example: "> assert deg(x^2) == 2; 1\n1",
    },
    Topic {
        name: "print",
        usage: "print \"text\", EXPR, ...",
        meaning: "Prints its parts on one line, whole, with spaces between.",
        example: "> print \"square:\", (x + 1)^2\nsquare: x^2 + 2*x + 1",
    },
];

pub fn assert(ev: &mut Evaluator, test: &Expr) -> Eval<()> {
    ev.has_effect();
    let (term, mut sides) = (ev.quote(test.span), None);
    let holds = match &test.bare().kind {
        ExprKind::Compare { sides: exprs, relation } => {
            let values = sides.insert([ev.value(&exprs[0])?, ev.value(&exprs[1])?]);
            conditions::relate(ev, values, *relation, true, test.span)?
        }
        _ => conditions::test(ev, test)?,
    };
    if holds {
        return Ok(());
    }
    let mut explanation = Markup::of(Style::Math, format!("assert {term}"));
    if let Some(sides) = sides {
        let as_integers = sides.iter().all(|side| side.whole().is_some())
            && sides.iter().any(|side| matches!(side, Value::Count(_)));
        let [left, right] = sides.map(|side| match side {
            Value::Integer(integer) if as_integers => Value::Count(integer).brief(&ev.cx),
            _ => side.brief(&ev.cx),
        });
        explanation.line(Style::Faint, format!("  left is {left}, and right is {right}"));
        if as_integers && ev.cx.ring.modulus().is_some() {
            explanation
                .line(Style::Faint, "  a count is never reduced: for a congruence, use `mod`");
        }
    }
    let (line, indices) = (ev.script.source.position(test.span.start).0, indices_briefly(ev));
    explanation.line(Style::Faint, format!("  at {}:{line}{indices}", ev.script.origin.name));
    ev.emit(Content::Failed { term, explanation })
}

/// As in `, with k = 3`.
fn indices_briefly(ev: &Evaluator) -> String {
    let shown =
        ev.scope.slots().iter().filter(|local| local.kind != Kind::Assigned).filter_map(|local| {
            let value = Value::Count(ev.names().index_value(&local.name)?.clone());
            Some(format!("{} = {}", local.name, value.brief(&ev.cx)))
        });
    let shown: Vec<String> = shown.take(8).collect();
    if shown.is_empty() { String::new() } else { format!(", with {}", shown.join(", ")) }
}

pub fn print(ev: &mut Evaluator, parts: &[Expr]) -> Eval<()> {
    let (mut line, mut spaced) = (Markup::default(), true);
    for part in parts {
        let (style, text) = match &part.kind {
            ExprKind::Text(text) => (Style::Plain, text.clone()),
            _ => (
                Style::Math,
                loops::shown_value(ev, part)?
                    .printed(Notation::Stored, usize::MAX, &ev.cx)
                    .at(part.span)?
                    .0,
            ),
        };
        line.push(Style::Plain, if spaced || text.starts_with(' ') { "" } else { " " });
        spaced = text.ends_with(' ');
        line.push(style, text);
    }

    ev.text(line)
}
