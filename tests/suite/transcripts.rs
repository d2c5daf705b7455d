//! Everything that shows a script beside its output: the transcripts, the manual, `help`, and
//! the examples.

use std::fs::read_to_string;

use crate::common::*;

/// `## title` starts a case. Lines after `> ` are its script, `error: TEXT` expects status 2
/// and TEXT on standard error, `note: TEXT` expects TEXT in just one note, `no notes` expects none,
/// `$ FLAG` is a flag, and the rest is its output, leaving out indented lines.
#[test]
fn transcripts_give_their_known_answers() {
    let mut faults = Vec::new();
    for path in files("tests/transcripts", "txt") {
        for case in format!("\n{}", read_to_string(&path).unwrap()).split("\n## ").skip(1) {
            let lines = || case.lines().skip(1).filter(|line| !line.is_empty());
            let script: String = lines()
                .filter_map(|line| line.strip_prefix('>'))
                .map(|line| format!("{}\n", line.strip_prefix(' ').unwrap_or(line)))
                .collect();
            let errors: Vec<_> = lines().filter_map(|line| line.strip_prefix("error: ")).collect();
            let is_output = |line: &&str| {
                [">", "$", "error: ", "note: ", "no notes"]
                    .iter()
                    .all(|mark| !line.starts_with(mark))
            };
            let expected: Vec<_> = lines().filter(is_output).collect();
            let status = if errors.is_empty() {
                expected.iter().any(|line| line.starts_with("failed:")).into()
            } else {
                2
            };
            let flags: Vec<_> = lines().filter_map(|line| line.strip_prefix("$ ")).collect();
            let run = run(&flags, script);
            let printed: Vec<_> =
                run.out.lines().filter(|line| !line.is_empty() && !line.starts_with(' ')).collect();
            let notes = || run.err.lines().filter(|line| line.starts_with("note: "));
            let has_its_notes = lines().all(|line| match line.strip_prefix("note: ") {
                Some(text) => notes().filter(|note| note.contains(text)).count() == 1,
                None => line != "no notes" || notes().count() == 0,
            });
            if printed != expected
                || !has_its_notes
                || run.status != status
                || errors.iter().any(|text| !run.err.to_lowercase().contains(&text.to_lowercase()))
            {
                faults.push(format!("{case}\n{run:#?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// Lines after `> ` are the script, and the rest all that it prints. The files that it may use
/// are those of examples/data.
fn check_exactly(transcript: &str, flags: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("examples/data");
    std::fs::create_dir_all(&data).unwrap();
    for path in [files("examples/data", "txt"), files("examples/data", "poly")].concat() {
        std::fs::copy(&path, data.join(path.file_name().unwrap())).unwrap();
    }
    let (script, expected): (Vec<_>, Vec<_>) =
        transcript.lines().partition(|line| line.starts_with("> "));
    let run = run_in(
        folder.path(),
        flags,
        script.iter().map(|line| format!("{}\n", &line[2..])).collect::<String>(),
    );
    let (printed, expected) =
        (without_times(&(run.out + &run.err)), without_times(&expected.join("\n")));
    match expected.strip_suffix("...") {
        Some(start) => assert!(
            run.status == 0 && printed.starts_with(start) && printed.len() > start.len(),
            "{transcript}\n{printed}"
        ),
        None => assert_eq!(printed.trim_end(), expected, "{transcript}"),
    }
}

#[test]
fn the_manual_shows_real_output() {
    let mut checked = 0;
    for path in [files("", "md"), files("docs", "md")].concat() {
        for (fence, flags) in [("```polycalc\n", &[][..]), ("```lean\n", &["--lean"])] {
            for block in read_to_string(&path).unwrap().split(fence).skip(1) {
                check_exactly(block.split("\n```").next().unwrap(), flags);
                checked += 1;
            }
        }
    }
    assert!(checked > 15);
}

#[test]
fn the_examples_print_what_they_did() {
    for path in [files("examples", "poly"), files("examples/experiments", "poly")].concat() {
        // From another folder, since their paths must not depend on it.
        let run = run_in(&std::env::temp_dir(), &["--threads=1", path.to_str().unwrap()], "");
        assert!(run.err.is_empty() && run.status < 2, "{run:?}");
        insta::assert_snapshot!(
            path.file_stem().unwrap().to_str().unwrap(),
            without_times(&run.out)
        );
    }
}

/// The table for the topics on one line of `help`, each with its example checked.
fn reference_table(title: &str, names: &str) -> String {
    let mut table = format!(
        "### {title}\n\n| Form | Meaning | Example | Prints |\n| --- | --- | --- | --- |\n"
    );
    for name in names.split_whitespace() {
        let help = run(&["-e", &format!("help {name}")], "").out;
        let example: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("    ")).collect();
        check_exactly(&example.join("\n"), &[]);
        let is_meaning = |line: &&str| !line.starts_with("    ") && !line.starts_with("  set ");
        let meaning: Vec<_> = help.lines().skip(1).take_while(is_meaning).map(str::trim).collect();
        let (script, printed): (Vec<&str>, Vec<&str>) =
            example.iter().partition(|line| line.starts_with("> "));
        let script: Vec<_> = script.iter().map(|line| &line[2..]).collect();
        let printed: Vec<_> =
            printed.iter().filter(|line| **line != "...").map(|line| format!("`{line}`")).collect();
        let cells = [
            format!("`{}`", help.lines().next().unwrap()),
            meaning.join(" ").replace('*', "\\*"),
            format!("`{}`", script.join("; ")),
            printed.join(", "),
        ];
        table += &format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "));
    }
    table + "\n"
}

/// Set `POLYCALC_UPDATE_REFERENCE` to write the tables anew.
#[test]
fn the_reference_has_every_help_topic_with_a_true_example() {
    let overview = run(&["--width=80", "-e", "help"], "").out;
    assert!(overview.lines().count() <= 22, "`help` must fit between two prompts in 24 rows");
    assert!(overview.lines().all(|line| line.chars().count() <= 80));
    let (commands, families) = overview.split_once("Functions for").unwrap();
    let commands = commands.lines().skip(8).map(|line| line.split_at(15));
    let commands: Vec<_> =
        commands.map(|(title, names)| reference_table(title.trim(), names)).collect();
    let table = |family: &str| {
        let (help, title) = (
            run(&["-e", &format!("help {family}")], "").out,
            family[..1].to_uppercase() + &family[1..],
        );
        let members = help.lines().skip_while(|line| *line != title).skip(1);
        let names: Vec<_> = members.filter_map(|line| line.split_whitespace().next()).collect();
        reference_table(&title, &names.join(" "))
    };
    let functions: Vec<_> =
        families.split('`').next().unwrap().split_whitespace().map(table).collect();
    let path = root().join("docs/language.md");
    let written = read_to_string(&path).unwrap();
    let mut parts: Vec<String> =
        written.split("<!-- From `help`. -->\n").map(String::from).collect();
    for (part, tables) in parts[1..].iter_mut().zip([functions, commands]) {
        part.replace_range(..part.find("<!-- End. -->").unwrap(), &tables.concat());
    }
    let renewed = parts.join("<!-- From `help`. -->\n");
    if std::env::var_os("POLYCALC_UPDATE_REFERENCE").is_some() {
        return std::fs::write(path, renewed).unwrap();
    }
    assert!(parts.len() == 3 && renewed == written, "docs/language.md is out of step with `help`");
}

#[test]
fn help_finds_a_topic_by_what_it_does_or_by_another_name() {
    for (asked, found) in [
        ("help pseudo-division", "  pdiv "),
        ("help irreducible", "  isirreducible "),
        ("help complex", "  complexroots "),
        ("help matrix", "  det "),
        ("help GF", "ring"),
        ("help greatest common divisor", "  gcd "),
        ("help Partial Fractions", "  apart "),
        ("help polresultant", "\nresultant(f, g [, x])"),
        ("help Table", "[EXPR for k = a..b]"),
        ("?gcd", "gcd(f, g, ...)"),
        ("?", "an exact polynomial calculator"),
    ] {
        let run = run(&[], asked);
        assert!(run.status == 0 && run.out.contains(found), "{asked}: {run:?}");
    }
    assert_refused(&run(&[], "help facotr"), "did you mean `factor`");
}
