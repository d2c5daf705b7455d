//! `save` and `load`, through the real binary: memory, damage, and the file system.

use std::fs;

use fastrand::Rng;

use crate::common::*;

const SESSION: &str = "ring Z/7; d : ZMod 7; k : 9d = -8; n = [10, lc(5), deg(x^10), true]
    ring Z[i]; f = (i*x + y' - 2)^7; L = [f, [f]]; ring Q; h : (a : ℝ)/2 = 1; g(t) = t/3
    long = (a + b + 1/2)^10; order lex; vars y', x; set growth 3";

#[test]
fn a_session_saved_in_format_2_opens_whole() {
    let show = "list; ring; vars; order; set growth; g(3); ring Z/7; x^n[1]; n[3]";
    let opened = run(&["tests/data/format_2.poly", "-e", show], "");
    assert_eq!(opened, run(&["-e", SESSION, "-e", show], ""));
    assert_eq!(opened.status, 0);
}

#[test]
fn a_session_saved_in_format_3_opens_whole() {
    let session = "ring Z/7; f = 1/(2x + 1); ring Q; g(t) = 1/(t^2 + y); ring Q(a, b)[x, y, t]
        L = [x/a, (a + b + x)^12/(x - 1/2)]";
    let show = "list; ring; g(2); deg(L[1])";
    let opened = run(&["tests/data/format_3.poly", "-e", show], "");
    assert_eq!(opened, run(&["-e", session, "-e", show], ""));
    assert_eq!(opened.status, 0);
}

#[test]
fn every_cut_of_a_saved_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), &["-e", SESSION, "-e", "save \"whole\""], "").status, 0);
    let whole = fs::read(folder.path().join("whole")).unwrap();
    let cuts = "# polycalc save format 2".len()..whole.len();
    let mut script = String::new();
    for cut in cuts.clone() {
        fs::write(folder.path().join(cut.to_string()), &whole[..cut]).unwrap();
        script += &format!("load \"{cut}\"\n");
    }
    // The prompt carries on after each error.
    let run = run_in(folder.path(), &["-i"], script + "list; ring");
    assert_eq!(run.err.matches("was cut short").count(), cuts.len());
    assert_eq!(run.out, "nothing is bound\nring Q\n");
}

#[test]
fn format_1_cut_inside_a_line_is_refused_and_between_lines_is_noted() {
    let whole = fs::read_to_string(root().join("tests/data/format_1.poly")).unwrap();
    let cut_after = |text: &str| run(&[], &whole[..whole.find(text).unwrap() + text.len()]);
    assert_refused(&cut_after("f = 1/3*y^2"), "cut short");
    assert!(cut_after("n = 10;").err.contains("may have been cut short"));
    assert_eq!(run(&[], whole + "h").err, "");
}

#[test]
fn format_1_loads_whatever_the_session_has_declared() {
    let deep = format!("{}-1{}", "[".repeat(5000), "]".repeat(5000));
    let file = format!(
        "# polycalc save format 1\nvars x, y;\nh : (1/2*x - 1)/1 = 0;\nk : -1 - 2 = 0;\nL = {deep};\n\
         f = x + y;\nvars y;\ng = f*y;\nvars [];\n"
    );
    assert_eq!(run(&["-e", "x : ℤ", "-", "-e", "g - y^2; len(L)"], file).out, "x*y\n1\n");
}

#[test]
fn a_saved_file_may_be_edited_and_added_to_but_not_damaged() {
    let saved = fs::read_to_string(root().join("tests/data/format_2.poly")).unwrap();
    let edited = saved.replace("g(t) = 1/3*t;", "g(t) = (t + 1)^2;") + "g(2)";
    assert_eq!(run(&[], edited).out, "9\n");
    assert_refused(&run(&[], saved.replace(" + 1024*b^10", "")), "damaged");
}

#[test]
fn a_clash_with_the_session_changes_nothing() {
    for (before, cause) in [("a = 1", "`a` is bound here"), ("p = long", "variable in `p`")] {
        let run = run(&["-i"], format!("{before}\nload \"tests/data/format_2.poly\"\nlist; order"));
        assert!(run.err.contains(cause), "{run:?}");
        assert!(run.out.ends_with(&format!("{before}\n{before}\norder grevlex\n")), "{run:?}");
    }
}

/// Each session grows until a statement is refused, and is saved after every step.
#[test]
fn whatever_saves_under_a_memory_limit_loads_under_it() {
    let rings = ["Q", "Z", "Z/7", "Z/6", "Z/2^200", "Z[i]", "Z[sqrt(-5)]", "Z/1"];
    let (mut saves, mut refusals) = (0, 0);
    for (seed, ring) in (0..).zip(rings.repeat(2)) {
        let (mut rng, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let unit = match ring {
            "Q" => "1/3",
            "Z[i]" => "(1 + i)",
            "Z[sqrt(-5)]" => "sqrt(-5)",
            _ => "5",
        };
        let repr =
            rng.choice(["distributed", "distributed", "recursive", "recursive dense"]).unwrap();
        let mut script =
            format!("ring {ring}; repr {repr}; order {}\n", ["lex", "grevlex"][rng.usize(..2)]);
        for step in 0..12 {
            let size = rng.u32(1..6);
            let value = match rng.u8(..7) {
                0 => format!("({unit}*x + y' + a_rather_long_name + 1)^{}", 6 * size),
                1 => format!("sum({unit}*k*x^k*y^(k*2^33), k=1..{})", 2000 * size),
                2 => format!("terms(sum(k*x^k, k=1..{}))", 400 * size),
                3 => format!("3^{}", 40_000 * size),
                4 => format!("(x + {unit}*7^100)^{}", 15 * size),
                5 if step > 0 => format!("[v{0}, -1, v{0}]", rng.u32(..step)),
                _ => format!("sum(x_k, k=1..{})", 100 * size),
            };
            script += &format!("v{step} = {value}\nsave \"{step}\"\n");
        }
        let session = run_in(folder.path(), &["-i", "--max-memory=3M"], script);
        refusals += session.err.matches("too large").count();
        for saved in folder.path().read_dir().unwrap() {
            let saved = saved.unwrap().path();
            let script = format!("load {saved:?}; save \"again\"");
            let again = tempfile::tempdir().unwrap();
            assert_eq!(run_in(again.path(), &["--max-memory=3M"], script).err, "", "{ring} {repr}");
            assert!(fs::read(again.path().join("again")).unwrap() == fs::read(&saved).unwrap());
            saves += 1;
        }
    }
    assert!(saves > 150 && refusals > 10, "{saves} saves and {refusals} refusals");
}

#[test]
fn the_deepest_list_and_a_long_number_load() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("n = 3^(10^6); a = -1\n{}save \"s\"", "a = [a]\n".repeat(5000));
    assert_eq!(run_in(folder.path(), &["--max-memory=16M"], script).status, 0);
    let script = "load \"s\"; n == 3^(10^6); len(a)";
    assert_eq!(run_in(folder.path(), &["--max-memory=16M"], script).out, "true\n1\n");
}

#[cfg(target_os = "linux")]
mod on_linux {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;

    #[test]
    fn a_failed_save_leaves_the_old_file_whole() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("work.poly"), "f = 1").unwrap();
        let run = shell(folder.path(), "ulimit -f 1; $P -e 'f = (x + 1)^500; save \"work.poly\"'");
        assert_refused(&run, "cannot save");
        assert_eq!(fs::read_to_string(folder.path().join("work.poly")).unwrap(), "f = 1");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn the_file_that_takes_the_output_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        for target in ["/dev/stdout", "/dev/fd/1", "out"] {
            let run = shell(folder.path(), &format!("$P -e '1; save \"{target}\"' >out"));
            assert_refused(&run, "open stream");
            assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "1\n");
        }
    }

    #[test]
    fn links_mode_and_owner_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (link, file) = (folder.path().join("link"), folder.path().join("file"));
        symlink("file", &link).unwrap();
        assert_eq!(run_in(folder.path(), &[], "save \"link\"").status, 0);
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        // Only root can give a file away.
        let _ = chown(&file, Some(12345), Some(12345));
        let owned =
            || file.metadata().map(|found| (found.uid(), found.gid(), found.mode())).unwrap();
        let before = owned();
        assert_eq!(
            run_in(folder.path(), &[], "f = 1; save \"link\"; clear; load \"file\"; f").out,
            "1\n"
        );
        assert!(link.is_symlink() && owned() == before);
    }
}

#[test]
fn what_is_not_just_a_saved_session_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let (path, read) = (folder.path(), |name| fs::read_to_string(folder.path().join(name)).ok());
    let save = || run_in(path, &["-e", "f = x; save \"mine.poly\""], "");
    fs::write(path.join("mine.poly"), "g = 1").unwrap();
    assert!(save().err.contains("kept as mine.poly.bak"));
    assert_eq!(read("mine.poly.bak").unwrap(), "g = 1");
    let saved = read("mine.poly").unwrap();
    let format_1 = fs::read_to_string(root().join("tests/data/format_1.poly")).unwrap();
    for spare in [&saved, &format_1, ""] {
        fs::write(path.join("mine.poly"), spare).unwrap();
        assert_eq!((&*save().err, read("mine.poly.bak2")), ("", None));
    }
    fs::write(path.join("mine.poly"), saved.clone() + "\ng = 2").unwrap();
    assert!(save().err.contains("kept as mine.poly.bak2"));
    assert_eq!(read("mine.poly.bak2").unwrap(), saved + "\ng = 2");
    assert_eq!(read("mine.poly.bak").unwrap(), "g = 1");
}

#[cfg(unix)]
#[test]
fn a_saved_definition_reads_the_files_that_it_did() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work");
    fs::create_dir_all(path.join("other")).unwrap();
    fs::write(path.join("data.txt"), "x").unwrap();
    fs::write(path.join("other/data.txt"), "y").unwrap();
    run_in(&path, &[], "def R() = read(\"data.txt\"); save \"other/s\"; save \"s\"");
    let called = |folder, file| run_in(folder, &[file, "-e", "R()"], "");
    assert_eq!(called(&path, "other/s"), Run { status: 0, out: "x\n".into(), err: "".into() });
    std::os::unix::fs::symlink("../linked", path.join("other/link")).unwrap();
    run_in(&path, &["s", "-e", "save \"other/link\""], "");
    assert_eq!(called(&path, "other/link").out + &called(&path, "linked").out, "x\nx\n");
    let unmarked = fs::read_to_string(path.join("s")).unwrap().replace("# paths from: \".\"\n", "");
    fs::write(path.join("other/old"), unmarked).unwrap();
    assert!(called(&path, "other/old").err.contains("the paths in `R` start from"));
    fs::rename(&path, folder.path().join("moved")).unwrap();
    assert_eq!(called(folder.path(), "moved/s").out, "x\n");
}

#[test]
fn a_definition_may_call_a_later_one_and_a_generator_may_have_any_name() {
    let file = "# polycalc save format 2\ndef A(n) = B (n, 3);\ndef B(n, m) = n*m;\n\
                ring Q[x2y]/(x2y^2 - 2);\n# bindings\nring Q;\nm = x2y^2 - 2;\n# end of save.";
    assert_eq!(run(&["-", "-e", "A(2); x2y^3"], file).out, "6\n2*x2y\n");
}
