use super::*;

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
