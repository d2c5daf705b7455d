//! Flags, exit statuses, JSON, files as people save them, and the limits.

use std::fs;

use serde_json::json;

use crate::common::*;

#[test]
fn files_texts_and_standard_input_run_in_order() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.poly"), "b = a + 1").unwrap();
    let run =
        run_in(folder.path(), &["-e", "a = 1", "a.poly", "-e", "-b", "-", "-e", "c"], "c = 10b");
    assert_eq!((run.status, &*run.out), (0, "-2\n20\n"));
}

#[test]
fn echo_shows_each_statement() {
    assert_eq!(
        run(&["--echo"], "f = x + 1; f^2  # a square\n").out,
        "> f = x + 1\n> f^2\nx^2 + 2*x + 1\n"
    );
}

#[test]
fn statuses_tell_failure_from_error() {
    assert_eq!(run(&[], "verify x == x").status, 0);
    assert_eq!(run(&[], "verify x == y; quit; 1/0").status, 1);
    let stopped = run(&[], "1; verify x == y; 1/0; 2");
    assert!(
        stopped.status == 2
            && stopped.out.starts_with("1\nfailed")
            && !stopped.out.ends_with("2\n")
    );
    assert_refused(&run(&["--max-memory", "lots"], ""), "512M");
}

#[test]
fn json_has_the_promised_fields() {
    let objects = json(
        "1/2\nverify x == x\n\nverify x == 0\nprint \"a\\\"\u{1b}\", 2\ntime stats y = 1\n  1/0",
    );
    assert_eq!(objects[0], json!({"kind": "value", "line": 1, "value": "1/2"}));
    assert_eq!(objects[1], json!({"kind": "verified", "line": 2}));
    assert_eq!(
        (&objects[2]["kind"], &objects[2]["line"], &objects[2]["term"]),
        (&json!("failed"), &json!(4), &json!("x"))
    );
    assert_eq!(objects[3], json!({"kind": "text", "line": 5, "text": "a\"\u{1b} 2"}));
    assert_eq!(
        objects[4],
        json!({"kind": "stats", "line": 6, "comparisons": 0, "term_products": 0, "peak_heap_entries": 0, "peak_terms": 0})
    );
    assert!(objects[5]["kind"] == "time" && objects[5]["seconds"].is_f64());
    assert_eq!(
        (&objects[6]["line"], &objects[6]["column"], &objects[6]["message"]),
        (&json!(7), &json!(5), &json!("division by zero"))
    );
}

#[test]
fn colour_is_for_terminals_unless_asked_and_text_cannot_add_its_own() {
    assert!(run(&["--color", "always"], "2x").out.contains('\u{1b}'));
    let plain = run(&[], "print \"\u{1b}[31m\"; \u{1b}");
    assert!(plain.status == 2 && !plain.out.contains('\u{1b}') && !plain.err.contains('\u{1b}'));
}

#[test]
fn pi_is_a_variable_with_one_note_a_session() {
    let noted = run(&[], "2pi; pi + I; π");
    assert_eq!((&*noted.out, noted.err.matches("note:").count()), ("2*pi\nI + pi\nπ\n", 1));
    assert_eq!(run(&[], "vars pi; I = 2; pi*I").err, "");
}

#[test]
fn an_indented_line_that_continues_nothing_gets_a_note() {
    assert!(run(&[], "f = (x + 1)\n    (x + 2)").err.contains("line 2 is a statement of its own"));
    assert_eq!(run(&[], "f = x\n  + 1; f\n  g = 2\ng").err, "");
}

#[test]
fn a_certificate_that_holds_only_modulo_n_gets_a_note() {
    let check = |cofactor: &str| {
        let goal = "ring Z/7; x y : ZMod 7; h : x = y; verify y = x by linear_combination";
        let run = run(&[], format!("{goal} {cofactor} * h"));
        (run.out, run.err.contains("reduce_mod_char"))
    };
    assert_eq!(
        [check("6"), check("-1")],
        [("verified\n".into(), true), ("verified\n".into(), false)]
    );
}

#[test]
fn only_a_correction_that_would_be_accepted_is_offered() {
    let both = r#""try":["f*(x + 1)","f(x=x + 1)"]"#;
    assert!(run(&["--json"], "f = x^2; f(x + 1)").out.contains(both));
    assert!(!run(&["--json"], "f = x^2; f(x + 1) + sin x").out.contains(r#""try""#));
}

#[test]
fn json_escapes_what_a_terminal_would_obey() {
    let script = "print \"\u{9b}\u{202e}λ\"";
    assert!(run(&["--json"], script).out.contains("\"\\u009b\\u202eλ\""));
    assert_eq!(json(script)[0]["text"], "\u{9b}\u{202e}λ");
}

#[test]
fn usage_is_coloured_as_the_flag_asks() {
    for arguments in [&["--help", "--color", "always"][..], &["--color=always", "--wrong"]] {
        let run = run(arguments, "");
        assert!((run.out + &run.err).contains('\u{1b}'));
    }
}

#[test]
fn an_unfinished_entry_on_standard_input_is_an_error() {
    let run = run(&["-i"], "1 +\n2\n(x +\n");
    assert!(run.out == "3\n" && run.err.contains("never closed"));
}

#[test]
fn an_error_in_a_call_shows_its_line_and_the_calls() {
    let script = "def f(n) = {\n  1/n\n}\ndef g(n) = if n > 0 { g(n - 1) } else { f(n) }\ng(3)";
    let shown = run(&[], script).err;
    for part in [
        "stdin:2:5: division by zero",
        "called from stdin:4:41",
        "4 calls out, called from stdin:5:1",
    ] {
        assert!(shown.contains(part), "{shown}");
    }
    assert_eq!(json(script)[0]["calls"][1], json!({"file": "stdin", "line": 5, "column": 1}));
}

#[test]
fn a_loop_that_fails_changes_nothing() {
    let run = run(&["-e", "f = 1; for k = -1..0 { f = 5; ring Z; 1/k }", "-i"], "f; ring");
    assert_eq!(run.out, "-1\n1\nring Q\n");
}

#[test]
fn recursion_through_deep_expressions_is_an_error_not_a_crash() {
    let body = format!("{}f(n + 1){}", "(1+".repeat(2000), ")".repeat(2000));
    assert_refused(&run(&[], format!("def f(n) = {body}; f(0)")), "too deeply");
    assert_refused(
        &run(&[], format!("{}1{}", "if true { ".repeat(5001), " }".repeat(5001))),
        "too deeply",
    );
    assert_refused(&run(&[], format!("{}true", "not ".repeat(100_000))), "too deeply");
    assert_eq!(run(&[], "def f(n) = if n == 0 { 0 } else { 1 + f(n - 1) }; f(4999)").out, "4999\n");
}

#[test]
fn remembered_results_stay_within_the_memory_limit() {
    let script = "def F(n) = if n < 2 { x + 2^9999 } else { 3F(n - 1) - F(n - 2)*x^0 + x^mod(n, 30) }; nterms(F(2000))";
    assert_eq!(run(&["--max-memory=4M"], script).out, "30\n");
}

#[test]
fn completions_are_printed_for_a_shell() {
    assert!(run(&["--completions", "bash"], "").out.contains("--max-memory"));
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let script = "f = (x + y^3 + z^7 + t^11 + 1)^11; g = (x^5 - y^2 + z + t^4 + 2)^11; h = f*g; h\n\
                  verify h + x^9*y^9 + z^7 == f*g; set scan trailing; verify h + x^9*y^9 + z^7 == f*g";
    let one = run(&["--threads=1"], script);
    assert!(one.out.contains("leading term x^9*y^9") && one.out.contains("trailing term z^7"));
    assert!(["--threads=2", "--threads=5"].iter().all(|threads| run(&[threads], script) == one));
}

#[test]
fn an_error_in_a_long_line_shows_a_window_of_it() {
    let terms = "x + ".repeat(100_000);
    assert_refused(&run(&[], format!("1\nf = {terms}1/0 + {terms}1")), "stdin:2:400007");
}

#[test]
fn files_are_read_as_editors_save_them() {
    let script = "#!/usr/bin/env polycalc\nλ = x +\n  1 # café\nλ²";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{script}");
    let forms = [
        marked.clone().into_bytes(),
        script.replace('\n', "\r\n").into_bytes(),
        script.replace('\n', "\r").into_bytes(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(script, u16::to_le_bytes),
        utf16(&format!("# {}\n{script}", "многочлен ".repeat(20)), u16::to_le_bytes),
        utf16(&format!("# {}\n{script}", "многочлен ".repeat(20)), u16::to_be_bytes),
        b"f = x + 1 # caf\xe9\nf^2\n".to_vec(),
    ];
    for form in forms {
        assert_eq!(run(&[], form).out, "x^2 + 2*x + 1\n");
    }
    assert_refused(&run(&[], &b"x\xb2"[..]), "UTF-8");
}

#[test]
fn bad_files_end_cleanly() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    write("binary", b"\x7fELF\x02\x01\0\0\0\0");
    write("a.poly", b"load \"b.poly\"");
    write("b.poly", b"load \"./a.poly\"");
    write("self.txt", b"read(\"self.txt\")");
    write("later.poly", b"# polycalc save format 4\n");
    (0..70).for_each(|n| write(&format!("{n}"), format!("load \"{}\"", n + 1).as_bytes()));
    for (name, cause) in [("missing", "no such file"), (".", "folder"), ("binary", "binary file")] {
        for arguments in [
            vec![name],
            vec!["-e", &format!("load \"{name}\"")],
            vec!["-e", &format!("read(\"{name}\")")],
        ] {
            assert_refused(&run_in(folder.path(), &arguments, ""), cause);
        }
    }
    for (name, cause) in [
        ("a.poly", "a.poly -> b.poly -> ./a.poly"),
        ("self.txt", "cycle"),
        ("0", "64 deep"),
        ("later.poly", "format 4"),
    ] {
        assert_refused(&run_in(folder.path(), &[name], ""), cause);
    }
}

#[test]
fn a_session_saved_in_format_1_opens_whole() {
    let run = run(
        &[
            "tests/data/format_1.poly",
            "-e",
            "list; ring; vars; order; repr; set growth; x^n; count; prove x = 1",
        ],
        "",
    );
    insta::assert_snapshot!(run.out + &run.err);
}

/// Each file is the same polynomial as another system printed it, wrapped at its own width.
#[test]
fn other_systems_output_reads_as_itself_or_is_refused() {
    let original = "(123456789012345678901234567890*x - 2/3*y^2 + z)^5";
    for path in files("tests/data/pasted", "txt") {
        let (name, text) =
            (path.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        for script in [format!("f = read({path:?})"), format!("f = {text}")] {
            let run = run(&[], format!("ring Q[x, y, z]\n{script}\n\nverify f == {original}"));
            match name.ends_with("2d") {
                true => assert_refused(&run, "two-dimensional"),
                false => assert_eq!(run.out, "verified\n", "{name}: {run:?}"),
            }
        }
    }
}

#[test]
fn deep_nesting_works_up_to_its_limit_and_no_further() {
    let horner = format!(
        "f = {}1{}; nterms(f); verify f*(x - 1) == x^2001 - 1",
        "(".repeat(2000),
        ")*x + 1".repeat(2000)
    );
    assert_eq!(run(&[], horner).out, "2001\nverified\n");
    for (open, close) in [
        ("(", ")"),
        ("expand(", ")"),
        ("[", "]"),
        ("-", ""),
        ("1^", ""),
        ("(1+x*", ")"),
        ("sum(", ", k=1..1)"),
    ] {
        let nested = |depth: usize| {
            format!(
                "f = {}1{}; repr recursive; g = f; f == g",
                open.repeat(depth),
                close.repeat(depth)
            )
        };
        assert_eq!(run(&[], nested(4999)).out, "true\n", "{open}");
        assert_refused(&run(&[], nested(5001)), "nested too deeply");
    }
    assert_refused(&run(&[], "(".repeat(1_000_000)), "nested too deeply");
    assert_refused(&run(&[], format!("a = 1\n{}", "a = [a]\n".repeat(5001))), "nested too deeply");
}

#[test]
fn ten_thousand_variables_and_no_more() {
    let names = |count: usize, joint: &str| {
        (0..count).map(|n| format!("x{n}")).collect::<Vec<_>>().join(joint)
    };
    assert_eq!(
        run(&[], format!("f = {}; repr recursive; nterms(f + f)", names(10_000, " + "))).out,
        "10000\n"
    );
    assert_refused(&run(&[], names(10_001, " + ")), "10,000 variables");
    assert_refused(&run(&[], format!("vars {}", names(10_001, ", "))), "10,000 variables");
}

#[test]
fn what_cannot_fit_is_refused() {
    let foreseen = [
        "2^(10^15)",
        "2^2^2^2^2^2^2",
        "(x+1)^(10^9)",
        "ring Z/6; (x+1)^(2^62)",
        "ring GF(7); (x+y+1)^(10^15)",
        "pdiv(x^1000000000 + 1, 2x + 1)",
        "sum(k, k=0..10^8)",
        "steps div(x^(10^9), x + 1)",
    ];
    for script in foreseen {
        assert_refused(&run(&["--max-memory=2G"], script), "too large");
    }
    let unforeseen =
        ["f = sum(x^k, k=1..3000); f*f(x=y)", "sum(x^k, k=1..10^7)", "prod(x^(2^k) + 1, k=0..40)"];
    for script in unforeseen {
        assert_refused(&run(&["--max-memory=24M"], script), "too large");
    }
}

#[cfg(target_os = "linux")]
mod on_linux {
    use super::*;

    #[test]
    fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
        let piped = shell(root(), "yes '1+1' | $P | head -1; exit ${PIPESTATUS[1]}");
        assert_eq!((piped.status, &*piped.out, &*piped.err), (0, "2\n", ""));
        assert_refused(&shell(root(), "$P -e 1 >/dev/full"), "cannot write");
    }

    #[test]
    fn the_memory_limit_leaves_room_for_stacks_within_the_process_limit() {
        let product = "f = sum(x^k, k=1..4000); g = sum(y^k*2^200, k=1..4000); f*g";
        for flags in ["", "--threads=64", "--max-memory=8G"] {
            let run = shell(root(), &format!("ulimit -v 1000000; $P {flags} -e '{product}'"));
            assert_refused(&run, "too large");
        }
    }
}
