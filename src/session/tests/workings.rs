use super::*;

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
