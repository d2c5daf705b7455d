use fastrand::Rng;

use super::*;
use crate::commands::effect::{Effect, effect};
use crate::display::output::OutputKind;
use crate::display::{Notation, Printer};
use crate::machine::Machine;
use crate::poly::model::*;
use crate::poly::{Context, Poly};
use crate::ring::Ring;
use crate::run::Evaluator;
use crate::state::Script;
use crate::state::bindings::Binding;
use crate::state::settings::{REPRS, SWITCHES};
use crate::syntax::{Dialect, Parser, Source};
use crate::value::Value;

fn printed(session: &mut Session, script: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let result = session.run(script, |output| {
        lines.extend((output.kind() != OutputKind::Note).then(|| output.text()))
    });
    lines.extend(result.err().map(|error| format!("error: {}", error.message())));
    lines
}

fn session_for(cx: &Context) -> Session {
    let mut session = Session::new();
    let settings = &mut session.state.settings;
    (settings.ring, settings.order, settings.repr, settings.methods) =
        (cx.ring.clone(), cx.order, cx.repr, cx.methods);
    session
}

fn bound(session: &Session, name: &str, cx: &Context) -> Model {
    Model::of(&session.state.bindings.get(name).unwrap().value.to_poly(cx).unwrap(), cx)
}

fn text(shape: Shape, rng: &mut Rng, cx: &Context) -> String {
    Printer::whole(&shape.poly(rng, cx), cx).unwrap()
}

#[test]
fn what_is_printed_reads_back() {
    for_seeds(600, |rng| {
        let cx = &random_context(rng, &rings());
        let poly = Shape { terms: rng.usize(..30), ..Shape::straddling(rng) }.poly(rng, cx);
        let notation = pick(rng, &[Notation::Stored, Notation::Expanded, Notation::Lean]);
        let text = Value::Poly(poly.clone()).printed(notation, usize::MAX, cx).unwrap().0;
        let mut session = session_for(cx);
        assert_eq!(printed(&mut session, &format!("p = {text}")), [""; 0]);
        assert_eq!(bound(&session, "p", cx), Model::of(&poly, cx));
    });
}

#[test]
fn every_setting_gives_the_same_values_and_verdicts() {
    for_seeds(80, |rng| {
        let cx = &random_context(rng, &rings());
        let [p, q, r] = [(); 3].map(|()| text(Shape::small(3, 12, 4), rng, cx));
        let script = format!(
            "p = {p}; q = {q}; u = p*q + sum(a^k*b^((k - 5)^2), k=0..10); v = (u + q + 1)^2
             verify u*q == q*({r}) + q*(u - ({r})); verify v == p*sum(b^(7k)*c^(60 - k), k=0..60)
             w = reduce(u, [a^2 - b, b^3 - c])[2]; t = p*(a + 1)/(a + 1); repr distributed; [u, v, w, t]"
        );
        let outcome = |session: &mut Session| {
            printed(session, &script)
                .iter()
                .map(|text| text.lines().next().unwrap().to_string())
                .collect::<Vec<_>>()
        };
        let mut plain = session_for(&Context {
            methods: crate::poly::Methods { scan: cx.methods.scan, ..Default::default() },
            ..cx.in_repr(Default::default())
        });
        let expected = outcome(&mut plain);
        assert!(
            expected.len() == 3 && expected[0] == "verified" && expected[2].starts_with('['),
            "{expected:?}"
        );
        let mut varied = session_for(cx);
        let found = outcome(&mut varied);
        assert_eq!((&found[0], &found[2]), (&expected[0], &expected[2]));
        // A recursive term prints its variables in another order.
        let factors = |line: &str| {
            line.split([' ', '*', '-']).map(String::from).collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(factors(&found[1]), factors(&expected[1]));
    });
}

/// With each row on one line, however it was broken.
fn unbroken(working: &str) -> String {
    let mut lines = Vec::<String>::new();
    for line in working.lines() {
        let rest = line.trim_start();
        match lines.last_mut() {
            Some(last) if rest.starts_with('│') && last.contains('│') => {
                *last += rest.trim_start_matches('│')
            }
            Some(last) if line.starts_with("    ") => *last += line,
            _ => lines.push(line.into()),
        }
    }
    lines.join("\n")
}

#[test]
fn each_printed_step_follows_from_the_one_before() {
    for_seeds(300, |rng| {
        let cx = &random_context(rng, &domains());
        let vars = rng.usize(1..3);
        let (f, g) =
            (text(Shape::small(vars, 5, 6), rng, cx), text(Shape::small(vars, 3, 2), rng, cx));
        let (mut session, function) = (session_for(cx), pick(rng, &["pdiv", "spdiv", "div"]));
        let working =
            printed(&mut session, &format!("f = {f}; g = {g}; steps {function}(f, g, a)")).concat();
        if g == "0" {
            return assert_eq!(working, "error: division by zero");
        }
        let working = unbroken(&working);
        if working.contains("with fractions") {
            return replay_with_fractions(&working, &mut session);
        }
        // The rows are replayed in the model: each is read back, and must be what its label says.
        let mut read = |text: &str| {
            assert_eq!(printed(&mut session, &format!("p = {text}")), [""; 0]);
            bound(&session, "p", cx)
        };
        let (minus_one, mut current) = (read("-1"), read("f"));
        for (label, row) in working.lines().filter_map(|line| line.split_once('│')) {
            let (row, (action, operand)) =
                (read(row), label.trim().split_once(' ').unwrap_or((label.trim(), "")));
            match action {
                "times" => current = current.mul(&read(operand), &cx.ring),
                "minus" => {
                    assert_eq!(row, read(operand));
                    current = current.add(&row.mul(&minus_one, &cx.ring), &cx.ring);
                    continue;
                }
                _ => {}
            }
            assert_eq!(row, current, "{working}");
        }
        match working.lines().find_map(|line| line.strip_prefix("  r = ")) {
            Some(remainder) => assert!(read(remainder) == current && working.ends_with("checked")),
            None => assert!(function == "div" && working.contains("Stuck")),
        }
    });
}

/// The model has no fractions, so these rows are replayed in the session.
fn replay_with_fractions(working: &str, session: &mut Session) {
    let rows = working.lines().filter_map(|line| line.split_once('│'));
    let steps = rows.map(|(label, row)| match label.trim().strip_prefix("minus ") {
        Some(taken) => format!("assert {taken} == {row}; p = p - ({row})\n"),
        None => format!("assert p == {row}\n"),
    });
    let remainder = working.lines().find_map(|line| line.strip_prefix("  r = ")).unwrap();
    let script = format!("p = f\n{}p == {remainder}", steps.collect::<String>());
    assert_eq!(printed(session, &script), ["true"], "{working}");
}

/// Everything that `save` must keep, including what printing does not show.
fn state(session: &Session) -> String {
    let settings = &session.state.settings;
    let describe = |(name, binding): (&str, &Binding)| {
        let cx = settings.context(&session.budget()).in_ring(binding.ring.clone());
        let z = cx.in_ring(Ring::Integers);
        let unreduced = binding.unreduced(settings, &z).unwrap();
        let is_residue = binding.ring.modulus().is_some();
        let leaves = binding.value.leaves().into_iter().map(|leaf| match leaf {
            Value::Count(count) => format!("count {count}"),
            Value::Integer(integer) if is_residue && binding.hypothesis.is_none() => {
                format!("integer {integer}")
            }
            _ => String::new(),
        });
        let text = binding.value.printed(Notation::Stored, usize::MAX, &cx).unwrap().0;
        format!(
            "{name} {} {:?} {text} {:?}\n",
            binding.ring,
            (
                binding
                    .hypothesis
                    .as_ref()
                    .map(|hypothesis| (hypothesis.divides, &hypothesis.cast)),
                unreduced.map(|poly| Printer::whole(&poly, &z).unwrap()),
                &binding.parameters
            ),
            leaves.collect::<Vec<_>>()
        )
    };
    let bindings: String = session.state.bindings.in_order().into_iter().map(describe).collect();
    let definitions: Vec<_> = session.state.definitions.values().map(|body| body.text()).collect();
    format!(
        "{bindings}{definitions:?}{} {:?}",
        settings.ring_text(),
        (
            settings.order,
            settings.repr,
            settings.methods,
            &settings.named,
            &settings.typed,
            settings.declared()
        )
    )
}

#[test]
fn save_then_load_restores_everything() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.poly");
    for_seeds(150, |rng| {
        let mut session = Session::new();
        for turn in 0..25 {
            let cx = &Context { ring: session.state.settings.ring.clone(), ..Context::default() };
            let (poly, switch) =
                (text(Shape::straddling(rng), rng, cx), &SWITCHES[rng.usize(..SWITCHES.len())]);
            let statements = [
                format!(
                    "ring {}{}",
                    pick(rng, &rings()),
                    pick(rng, &["", "", "", "[a, b, c, x2y]"])
                ),
                format!("p{turn}{} = {poly}", pick(rng, &["", "(a)", "(u, b)"])),
                format!("q{turn} = (a + b + c - 2)^9*({poly}); r{turn} = [q{turn}, [q{turn}]]"),
                format!("k{turn} : {}", pick(rng, &["(a : ℂ) = 1", "9d = -8", "0 = 0"])),
                format!(
                    "{} = [{poly}, [], [deg({poly}) - 9, 100, -3, lc(5a), a == b]]",
                    pick(rng, &["list", "verify", "i", "λ₁", "ans"])
                ),
                format!("h{turn} : {poly} = {}", pick(rng, &["1", "a/1", "b/3"])),
                format!(
                    "v{turn} = {}",
                    pick(
                        rng,
                        &[
                            "x2y",
                            "i + 1",
                            "linear_combination + 0",
                            "2*by",
                            "content*order",
                            "I",
                            "p1'"
                        ]
                    )
                ),
                pick(
                    rng,
                    &[
                        "vars c, a",
                        "vars x2y, I",
                        "vars []",
                        "order lex",
                        "order grlex",
                        "a b : ℤ",
                        "c : ℝ",
                        "ring Z/7; d : ZMod 7; k : 9d = -8",
                        "a + 1",
                    ],
                )
                .into(),
                pick(
                    rng,
                    &[
                        "def D(n) = n*a  # λ\n  + 1",
                        "def E() = {\n# bindings\n\n  u = \"}\"; 1\n}",
                        "def a(t) = t",
                        "D = 2",
                        "clear E",
                    ],
                )
                .into(),
                format!("repr {}", pick(rng, REPRS).0),
                format!("set {} {}", switch.name, pick(rng, switch.choices)),
            ];
            // Some are refused, which must leave the session fit to save as well.
            printed(&mut session, &pick(rng, &statements));
        }
        assert_eq!(printed(&mut session, &format!("save {path:?}")), [""; 0]);
        let mut restored = Session::new();
        assert_eq!(
            printed(&mut restored, &format!("load {path:?}")),
            [""; 0],
            "{}",
            std::fs::read_to_string(&path).unwrap()
        );
        assert_eq!(state(&restored), state(&session));
        assert_eq!(printed(&mut session, &format!("load {path:?}")), [""; 0]);
        assert_eq!(state(&restored), state(&session));
    });
}

/// A long sum of mostly plain terms in some context, with a few characters spoilt.
fn nearly_plain(rng: &mut Rng) -> String {
    let mut sum = String::from("x");
    for _ in 0..rng.usize(7..30) {
        sum += pick(rng, &[" + ", " - ", "+", "-", " -\n ", " − "]);
        sum += pick(
            rng,
            &["", "", "3*", "2", "0*", "1/2*", "7/3 ", "340282366920938463463374607431768211456*"],
        );
        if rng.u8(..12) == 0 && !sum.ends_with(['2', '3']) && !sum.ends_with("3 ") {
            let unusual = "0.25* 2.0 1.5E-01* 1e+02· 2e1× (1+2*i)* (x-(y+1/2)z) (3-sqrt(-5))*";
            let coefficient = pick(rng, &unusual.split(' ').collect::<Vec<_>>());
            sum += if rng.u8(..3) == 0 { coefficient } else { pick(rng, &["2.0", "(y+1)"]) };
        }
        let (start, unusual) = (sum.len(), rng.u8(..20) == 0);

        sum += pick(
            rng,
            if unusual {
                &[
                    "p", "n", "e", "e3", "i", "xy", "x2y", "deg", "by", "x y", "λ₁", "x²", "x·y",
                    "5", "true", "x'", "x_1x_2", "x_n", "xn", "sin", "sqrt(-5)", "x²³y", "x\ny",
                    "or", "if", "x and y", "d",
                ][..]
            } else {
                &["x", "y", "z", "x*y"]
            },
        );
        sum += pick(rng, &["", "", "^2", "^0", "**3", " ^ 4 z", "^2y", "^4294967296"]);
        if rng.u8(..6) == 0 {
            sum.insert_str(
                sum[..start].rfind(['+', '-']).map_or(0, |sign| sign + 1),
                pick(rng, &["(", "(-", "(3)*("]),
            );
            sum += pick(rng, &[")", ")", ")", ")", ")*z", ") y^2", ")/3", ")^2"]);
        }
        sum += if rng.u8(..20) == 0 { pick(rng, &["/2", "/7", "/0"]) } else { "" };
    }
    for _ in 0..rng.usize(..3) {
        sum.insert_str(
            sum.floor_char_boundary(rng.usize(..=sum.len())),
            pick(
                rng,
                &[
                    " ", "-", "--", "^", "*", "/", "0", "1", "e", "E", ".", "'", "²", "(2)",
                    "# x\n", "\\\n", "\u{E000}",
                ],
            ),
        );
    }
    pick(
        rng,
        &[
            "@",
            "@",
            "2^-@",
            "1/@",
            "y*(@)",
            "[@, @]",
            &format!("[{}@, -7, 3, p, -n, 2y]", " ".repeat(1100)),
            "x^(0*(@))",
            "verify @ == 0",
            "verify -(@)*y == @",
            "sum(@, n=1..2)",
        ],
    )
    .replace('@', &sum)
}

/// Set `POLYCALC_FUZZ_CASES` for a long run.
#[test]
fn the_fast_reader_agrees_with_the_grammar() {
    let cases = std::env::var("POLYCALC_FUZZ_CASES").map_or(3000, |cases| cases.parse().unwrap());
    let sessions = [
        "",
        "ring Z",
        "ring Z/6",
        "ring Z/7",
        "ring Z[i]",
        "ring Z[sqrt(-5)]",
        "ring Q[x, y, z]",
        "set read naive",
        "repr recursive",
    ]
    .map(|setting| {
        let mut session = Session::new();
        assert_eq!(printed(&mut session, &format!("p = x - 1; n = 3; {setting}")), [""; 0]);
        session.machine = Arc::new(Machine::new(Some(1), Some(1 << 20), || 0));
        session
    });
    let accepted = std::cell::Cell::new(0);
    for_seeds(cases, |rng| {
        let (session, source) =
            (&sessions[rng.usize(..sessions.len())], Source::whole(nearly_plain(rng)));
        // A bound polynomial to a large power is slow by either path.
        if source.text.split('p').skip(1).any(|after| {
            after
                .trim_start_matches([' ', '^', '*', '(', ')'])
                .bytes()
                .take_while(u8::is_ascii_digit)
                .count()
                > 1
        }) {
            return;
        }
        let (cx, origin) = (
            session.state.settings.context(&session.budget()),
            Origin {
                dialect: pick(rng, &[Dialect::Script, Dialect::File, Dialect::Phcpack]),
                ..Origin::default()
            },
        );
        let outcome = |fast: bool| {
            let statement = Parser {
                text: &source.text,
                callable: &|name| LANGUAGE.vocabulary.callable(name, &session.state),
                marked: &source.text,
                is_hidden: &|_| false,
                dialect: origin.dialect,
                fast,
                budget: &Budget::default(),
            }
            .statement(source.span)
            .ok()?;
            let host = Host {
                language: &LANGUAGE,
                budget: cx.budget.clone(),
                screen: Screen::default(),
                echo: false,
                emit: &|_| Ok(()),
            };
            let state = &mut session.state.clone();
            let mut ev =
                Evaluator::new(state, Script::new(source.clone().into(), origin.clone()), host);
            let value = match effect(&mut ev, &statement).ok()? {
                Effect::Show(value) => value,
                Effect::Verdict(verdict) => verdict.witness.unwrap_or(Value::Poly(Poly::ZERO)),
                Effect::Bind(_) => unreachable!("no case binds"),
            };
            Some(value.printed(Notation::Stored, usize::MAX, &cx).unwrap().0)
        };
        let expected = outcome(false);
        assert_eq!(outcome(true), expected, "{}", source.text);
        accepted.set(accepted.get() + u64::from(expected.is_some()));
    });
    assert!(accepted.get() > cases / 10, "only {} cases were valid", accepted.get());
}

/// A `def` that asserts is never remembered, and nothing is kept from one statement to the next.
#[test]
fn remembering_changes_no_result() {
    let reads = [
        "c",
        r"n\cdot2c",
        "2c",
        "x^c",
        "ans",
        "f(n)",
        "f(x=c)",
        "L[c]",
        "c_n",
        "c_{n + 1}",
        r"\alpha",
        "c'",
        "x_1x_2",
        "G(n)",
        "deg(f, v)",
        "sum(c*k, k=1..c)",
        "y",
        "x + x + x + c + x + x + x + x",
    ];
    let changes = [
        "c = @",
        "c_1 = @",
        "c_2 = @",
        "α = @",
        "y = @",
        "f = x^@",
        "f(x) = x + @",
        "L = [@, 5, 6]",
        "v = x",
        "v = z",
        "x + y + @",
        "@",
        "clear c",
        "ring Z/5",
        "ring Q",
        "vars z, x",
        "def G(n) = n + @",
        "vars x_1x_2; g = x_1x_2; vars []",
        "g = 0",
        "vars x_1x_2; x_1x_2 + y; vars []",
        "print ans",
        "print c'",
    ];
    let answered = std::cell::Cell::new(0);
    for_seeds(400, |rng| {
        let bodies = [(); 2].map(|()| format!("{} + {}", pick(rng, &reads), pick(rng, &reads)));
        let statement = |rng: &mut Rng| match rng.bool() {
            true => pick(rng, &["print F(1)", "F(1)", "verify F(1) == H(1)", "print H(1)"]).into(),
            false => pick(rng, &changes).replace('@', &rng.u8(1..4).to_string()),
        };
        let statements: Vec<String> = (0..12).map(|_| statement(rng)).collect();
        let start = |first: &str| {
            format!(
                "c = 1; f = x^2; L = [1, 2, 3]; v = x; 7; def G(n) = {{ {first}n*c }}
                 def F(n) = {{ {first}{} }}; def H(n) = {{ {first}F(n) + {} }}",
                bodies[0], bodies[1]
            )
        };
        let together = format!("{}; if true {{ {}; print 0 }}", start(""), statements.join("; "));
        let apart = format!("{}; {}; print 0", start("assert true; "), statements.join("; "));
        let [found, expected] =
            [&together, &apart].map(|script| printed(&mut Session::new(), script));
        assert_eq!(found, expected, "{together}");
        answered.set(answered.get() + found.len());
    });
    assert!(answered.get() > 2000, "only {} lines were printed", answered.get());
}

#[test]
fn sessions_with_odd_names_and_definitions_load_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.poly");
    let names: Vec<_> =
        "x2y I i e3 f' x_1x_2 x₁x₂ xy sin by deg det sqrt for if not and def solve \
        latex time ring case O λ A B Z Q GF len lc exp ZMod"
            .split_whitespace()
            .collect();
    let statements = [
        "vars @; m = @^2 - 3*@ + 1; vars []; ring Q[@]/(m); clear m",
        "vars @; m = @^3 - @ - 1; vars []; ring Z/3[@]/(m)",
        "vars @; m = 2*@^2 + @ - 2; vars []; ring Q[@]/(m); clear m; p = 1/@ + x",
        "ring Q",
        "ring GF(9)",
        "ring Z[sqrt(-2)]",
        "ring Q[x, @, %]",
        "ring Z/5[@, x]",
        "vars @, %",
        "vars []",
        "@ : ℤ",
        "@, % : ℝ",
        "clear @",
        "@ = x + 1",
        "@(%) = 2*% + 1",
        "q = 2*@ - %",
        "h : 1*@ = %",
        "r = [1*@, deg(x), lc(3x)]",
        "def @(n, m) = n*m",
        "def @(n) = % (n, 3)",
        "def @(n) = 1/% (n + 1)",
        "def @(%) = 2*%",
        "def @(n) = x/2/%(n + 1)  # a comment",
        "def @(n) = %(n)[1]",
        "if true {\n    def @(n) = { print n\n    -n }\n}",
    ];
    for_seeds(250, |rng| {
        let mut session = Session::new();
        let few = [(); 4].map(|()| pick(rng, &names));
        for _ in 0..8 {
            let statement = pick(rng, &statements).replace('@', pick(rng, &few));
            printed(&mut session, &statement.replace('%', pick(rng, &few)));
        }
        assert_eq!(printed(&mut session, &format!("save {path:?}")), [""; 0]);
        let (mut restored, file) = (Session::new(), std::fs::read_to_string(&path).unwrap());
        assert_eq!(printed(&mut restored, &format!("load {path:?}")), [""; 0], "{file}");
        assert_eq!(state(&restored), state(&session));
        for call in few.map(|name| format!("0 + {name}(2)")) {
            assert_eq!(printed(&mut restored, &call), printed(&mut session, &call), "{file}");
        }
    });
}
