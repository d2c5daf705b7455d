//! The prompt, driven through a pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::common;

struct Prompt {
    child: Box<dyn Child>,
    terminal: Box<dyn MasterPty>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
}

impl Prompt {
    fn launch(data: &Path, arguments: &[&str], environment: &[(&str, &str)]) -> Prompt {
        Prompt::launch_by(common::BINARY, data, arguments, environment)
    }

    fn launch_by(
        program: &str,
        data: &Path,
        arguments: &[&str],
        environment: &[(&str, &str)],
    ) -> Prompt {
        let pty = native_pty_system()
            .openpty(PtySize { rows: 40, cols: 80, ..PtySize::default() })
            .unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(common::root());
        command.env_remove("NO_COLOR");
        command.env("XDG_DATA_HOME", data);
        [("TERM", "xterm")]
            .iter()
            .chain(environment)
            .for_each(|(name, value)| command.env(name, value));
        let (child, mut reader) =
            (pty.slave.spawn_command(command).unwrap(), pty.master.try_clone_reader().unwrap());
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Prompt {
            child,
            keyboard: pty.master.take_writer().unwrap(),
            terminal: pty.master,
            output,
            screen: vt100::Parser::new(40.try_into().unwrap(), 80.try_into().unwrap(), 0),
        }
    }

    /// With history in a place that cannot be written, which must be no error.
    fn open() -> Prompt {
        let mut prompt = Prompt::launch(Path::new("/dev/null/nowhere"), &[], &[]);
        prompt.send("", "Q distributed>");
        prompt
    }

    /// Types `keys`, and waits until the screen ends with `ending`.
    #[track_caller]
    fn send(&mut self, keys: &str, ending: &str) -> String {
        self.send_until(keys, |screen| screen.ends_with(ending))
    }

    #[track_caller]
    fn send_until(&mut self, keys: &str, holds: impl Fn(&str) -> bool) -> String {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        loop {
            let lines: Vec<_> =
                self.screen.screen().rows(0, 200).map(|row| row.trim_end().to_string()).collect();
            let screen = lines.join("\n").trim_end().to_string();
            if holds(&screen) {
                return screen;
            }
            match self.output.recv_timeout(Duration::from_secs(60)) {
                Ok(bytes) => self.screen.process(&bytes),
                Err(_) => panic!("after {keys:?}, the screen stayed at:\n{screen}"),
            }
        }
    }

    /// Enters a line, and waits for `output` and the next prompt.
    #[track_caller]
    fn enter(&mut self, line: &str, output: &str) -> String {
        self.send(&format!("{line}\r"), &format!("{output}\nQ distributed>"))
    }

    fn has_colour(&self) -> bool {
        let cells = (0..40).flat_map(|row| {
            (0..80).filter_map(move |column| self.screen.screen().cell(row, column))
        });
        cells.into_iter().any(|cell| cell.fgcolor() != vt100::Color::Default)
    }

    fn status(mut self) -> u32 {
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

#[test]
fn bindings_echo_and_the_prompt_shows_the_ring() {
    let mut prompt = Prompt::open();
    prompt.enter("f = (x + 1)^2", "f = x^2 + 2*x + 1");
    prompt.send("ring Z/7; repr recursive\r", "\nZ/7 recursive>");
    assert!(prompt.has_colour());
    prompt.keyboard.write_all(b"\x04").unwrap();
    assert_eq!(prompt.status(), 0);
}

#[test]
fn tab_completes_every_kind_of_word() {
    let mut prompt = Prompt::open();
    prompt.enter("cofactor = 2", "cofactor = 2");
    for (typed, completed) in [
        ("veri", "> verify"),
        ("1 + 3cof", "> 1 + 3cofactor"),
        ("set mul geo", "> set mul geobucket"),
        ("load \"examples/tou", "> load \"examples/tour.poly\""),
        ("load \"exam", "> load \"examples/"),
        ("f' = read(\"examples/tou", "> f' = read(\"examples/tour.poly\"   read(\"FILE\")"),
        ("discr", "> discriminant(   discriminant(f [, x])"),
    ] {
        prompt.send(&format!("{typed}\t"), completed);
        prompt.send("\x15", "\nQ distributed>");
    }
}

#[test]
fn a_correction_waits_as_a_hint_until_it_is_taken() {
    let mut prompt = Prompt::open();
    let waiting = "Q distributed> factor(x^2 - 1)   # Tab takes this";
    for key in ["\t", "\x1b[C"] {
        let screen = prompt.send("factor x^2 - 1\r", waiting);
        let row = screen.lines().count() as u16 - 1;
        assert!(prompt.screen.screen().cell(row, 16).unwrap().dim());
        prompt.send(key, "Q distributed> factor(x^2 - 1)");
        prompt.enter("", "\n(x - 1)*(x + 1)");
    }
    prompt.send("factor x^2 - 1\r", waiting);
    prompt.send("\r", &format!("Q distributed>\n{waiting}"));
    prompt.enter("6*7", "Q distributed> 6*7\n42");
}

#[test]
fn an_unfinished_entry_says_what_is_open() {
    let mut prompt = Prompt::open();
    prompt.send("f = [(x + 1)\r", "a `[` is still open; Ctrl-C drops the entry");
    prompt.send("][1] +\r", "needs more after it; Ctrl-C drops the entry");
    assert!(!prompt.enter("2", "\n2\nf = x + 3").contains("Ctrl-C drops"));
}

#[test]
fn a_long_result_breaks_between_terms_and_reads_back() {
    let screen = Prompt::open().enter("(1000x - 999)^9", "- 991035916125874083964008999");
    let result: Vec<_> = screen.lines().skip(2).take_while(|line| !line.starts_with('Q')).collect();
    assert!(
        result.len() > 3
            && result[1..].iter().all(|line| line.starts_with("  + ") || line.starts_with("  - "))
    );
    let piped = common::run(&[], format!("{}\nans == (1000x - 999)^9", result.join("\n"))).out;
    assert_eq!(piped.lines().skip(1).collect::<Vec<_>>(), ["true"]);
}

#[test]
fn saving_and_loading_say_what_they_did_at_the_prompt_only() {
    let (mut prompt, folder) = (Prompt::open(), tempfile::tempdir().unwrap());
    let (save, load) = (
        format!("save {:?}", folder.path().join("s")),
        format!("load {:?}", folder.path().join("s")),
    );
    assert!(
        prompt
            .enter(&format!("f = x; {save}"), "/s")
            .contains("note: saved 1 binding and 0 definitions to")
    );
    prompt.send_until(&format!("{load}\r"), |screen| screen.contains("note: loaded"));
    assert_eq!(common::run(&[], format!("{save}; {load}")).err, "");
}

#[test]
fn history_outlives_the_process() {
    let data = tempfile::tempdir().unwrap();
    let mut first = Prompt::launch(data.path(), &[], &[]);
    first.send("", "Q distributed>");
    first.enter("(40 +\r2)", "\n42");
    let mut second = Prompt::launch(data.path(), &[], &[]);
    second.send("", "Q distributed>");
    second.enter("\x1b[A", "(40 +\n2)\n42");
}

#[test]
fn an_entry_may_run_over_lines_typed_or_pasted() {
    let mut prompt = Prompt::open();
    prompt.enter("f = (x +\ry)", "f = x + y");
    prompt.enter("\x1b[200~g = x\n  - 1\ng^2\x1b[201~", "g = x - 1\nx^2 - 2*x + 1");
    // A terminal without bracketed paste sends the lines one by one.
    prompt.enter("g = g + y\r  - 5", "g = x + y - 6");
    prompt.enter("x^2\r+ 1", "\nx^2 + 1");
}

#[test]
fn a_goal_pasted_after_one_that_was_refused_has_its_own_hypotheses() {
    let mut prompt = Prompt::open();
    prompt.enter("\x1b[200~ring Q\nx : ℝ\nh : x = 1\nn : ℕ\n⊢ x = n\x1b[201~", "`zify`");
    assert!(prompt.enter("x : ℝ\r⊢ x = 1", "can give").contains("failed:"));
}

#[test]
fn pasted_lean_stands_alone_and_its_keywords_stay_names() {
    let mut prompt = Prompt::open();
    prompt.enter("x = 5", "x = 5");
    prompt.enter(
        "\x1b[200~x : ℝ\nn : ℕ\nh : x = 1\n⊢ 3 * x = 3\x1b[201~",
        "linear_combination 3 * h",
    );
    prompt
        .enter("lemma two (x : ℚ) (h : x = 1) :\r    2 * x = 2 := by", "linear_combination 2 * h");
    prompt.enter("example = x + 1", "example = 6");
}

#[test]
fn a_definition_runs_over_lines_and_is_completed_and_hinted() {
    let mut prompt = Prompt::open();
    prompt.enter("def twice(g) = {\r  h = 2g\r  h\r}", "  h\n}");
    prompt.send("twi\t", "> twice(   twice(g)");
    prompt.enter("x)", "\n2*x");
    prompt.enter("if 1 > 2 { 3 }\relse { 4 }", "\n4");
}

#[test]
fn an_endless_loop_stops_on_ctrl_c_and_loses_nothing() {
    let mut prompt = Prompt::open();
    prompt.enter("n = 7", "n = 7");
    prompt.send("while true { n = n + 1 }\r", "(Ctrl-C stops it)");
    prompt.send("\x03", "interrupted\nQ distributed>");
    prompt.enter("n", "\n7");
}

#[test]
fn an_error_loses_nothing() {
    let (mut prompt, folder) = (Prompt::open(), tempfile::tempdir().unwrap());
    let script = folder.path().join("bad.poly");
    std::fs::write(&script, "f = 0; ring Z; 1/0").unwrap();
    prompt.enter("f = x + 1", "f = x + 1");
    prompt.enter("f = f/0", "check the divisor");
    prompt.send_until(&format!("load {script:?}\r"), |screen| {
        screen.matches("division by zero").count() == 2
    });
    prompt.enter("f", "\nx + 1");
}

#[test]
fn ctrl_c_stops_any_computation_and_keeps_the_bindings() {
    let mut prompt = Prompt::open();
    prompt.enter("f = x + 1", "f = x + 1");
    // The first polls for cancellation; the second is one vast multiplication that cannot.
    for (turn, line) in
        ["f = sum(sum(k, k=1..10^8), j=1..10^8)\r", "f = 7^(10^8)\r"].into_iter().enumerate()
    {
        prompt.send(line, "(Ctrl-C stops it)");
        prompt.send_until("\x03", |screen| {
            screen.matches("interrupted").count() > turn && screen.ends_with("distributed>")
        });
    }
    assert!(!prompt.enter("f", "\nx + 1").contains("Ctrl-C stops"));
}

#[test]
fn an_interrupted_save_never_lands() {
    let (mut prompt, folder) = (Prompt::open(), tempfile::tempdir().unwrap());
    let save = format!("save {:?}\r", folder.path().join("s"));
    prompt.enter("n = 2^(2*10^7) - 1", "shows it whole");
    prompt.send(&save, "(Ctrl-C stops it)");
    prompt.send("\x03", "interrupted\nQ distributed>");
    prompt.enter(&format!("clear; {save}1"), "\n1");
    let is_idle = || {
        let threads = std::fs::read_dir(format!("/proc/{}/fd", prompt.child.process_id().unwrap()));
        !threads
            .unwrap()
            .any(|fd| fd.unwrap().path().read_link().is_ok_and(|to| to.starts_with(folder.path())))
    };
    while !is_idle() {
        std::thread::sleep(Duration::from_millis(50));
    }
    assert!(std::fs::metadata(folder.path().join("s")).unwrap().len() < 1000);
}

#[test]
fn a_long_line_arrives_whole_while_a_statement_runs_or_on_a_dumb_terminal() {
    let line = format!("0{}\r", " + 1".repeat(3000));
    let mut prompt = Prompt::open();
    prompt.send("sum(k, k=1..10^7) == 0\r", "== 0");
    std::thread::sleep(Duration::from_millis(100));
    prompt.send(&line, "\n3000\nQ distributed>");
    let mut dumb = Prompt::launch(Path::new("/dev/null/nowhere"), &[], &[("TERM", "dumb")]);
    dumb.send("", "Q distributed>");
    dumb.send(&line, "\n3000\nQ distributed>");
    dumb.send("(1 +\r2\x03", "2\nQ distributed>");
    dumb.enter("79\x7f + 1", "7 + 1\n8");
    let mut script = Prompt::launch(Path::new("/dev/null/nowhere"), &["-"], &[]);
    script.send(&line, "use a file");
}

#[test]
fn a_resize_is_noticed() {
    let mut prompt = Prompt::open();
    prompt.enter("6*7", "\n42");
    // The editor hears of a resize only while it is waiting for a key.
    std::thread::sleep(Duration::from_millis(500));
    prompt.terminal.resize(PtySize { rows: 40, cols: 200, ..PtySize::default() }).unwrap();
    prompt.screen.screen_mut().set_size(40.try_into().unwrap(), 200.try_into().unwrap());
    std::thread::sleep(Duration::from_millis(200));
    assert!(prompt.enter(&format!("0{}", " + 1".repeat(40)), "\n40").contains("\n42\n"));
}

#[test]
fn with_output_redirected_the_prompt_stays_on_the_terminal() {
    for term in ["xterm", "dumb"] {
        let folder = tempfile::tempdir().unwrap();
        let line = format!("{} > {:?}", common::BINARY, folder.path().join("out"));
        let mut prompt =
            Prompt::launch_by("bash", folder.path(), &["-c", &line], &[("TERM", term)]);
        prompt.send("", "Q distributed>");
        prompt.enter("6*7", "> 6*7");
        assert_eq!(std::fs::read_to_string(folder.path().join("out")).unwrap(), "42\n");
    }
}

#[test]
fn a_bad_byte_in_the_history_loses_no_entry() {
    let data = tempfile::tempdir().unwrap();
    let history = data.path().join("polycalc/history");
    std::fs::create_dir(history.parent().unwrap()).unwrap();
    std::fs::write(&history, b"#V2\n1 # caf\xe9\n6*7\n").unwrap();
    let mut prompt = Prompt::launch(data.path(), &[], &[]);
    prompt.send("", "Q distributed>");
    prompt.enter("\x1b[A + 1", "\n43");
    assert_eq!(std::fs::read_to_string(history).unwrap(), "#V2\n1 # caf\u{fffd}\n6*7\n6*7 + 1\n");
}

#[test]
fn ctrl_c_ends_a_script_with_status_130() {
    let mut script = Prompt::launch(Path::new("/dev/null/nowhere"), &["-e", "7^(10^8)"], &[]);
    script.send("", "(Ctrl-C stops it)");
    script.keyboard.write_all(b"\x03").unwrap();
    assert_eq!(script.status(), 130);
}

#[test]
fn a_huge_result_or_working_is_shortened() {
    let mut prompt = Prompt::open();
    prompt
        .enter("(x + y + z)^40", "...\nnote: shortened from 861 terms; `print ans` shows it whole");
    assert!(prompt.enter("steps pdiv(x^50, x - 1)", "to see it whole.").contains("steps all"));
}

#[test]
fn plain_terminals_get_no_colour() {
    for setting in [("NO_COLOR", "1"), ("TERM", "dumb")] {
        let mut prompt =
            Prompt::launch(Path::new("/dev/null/nowhere"), &["-i", "-e", "f = 2x"], &[setting]);
        prompt.send("", "Q distributed>");
        prompt.enter("f^2", "\n4*x^2");
        assert!(!prompt.has_colour());
    }
}

/// The README's picture is this session's screen. Set `POLYCALC_UPDATE_PICTURE` to draw it anew.
#[test]
fn the_picture_in_the_readme_is_real_output() {
    let mut prompt = Prompt::open();
    prompt.send("ring Z\r", "\nZ distributed>");
    prompt.send("steps pdiv(x^2 + 1, 2x - 4)\r", "checked\nZ distributed>");
    prompt.send("verify (x + y)^2 == x^2 + y^2\r", "left\nZ distributed>");
    let lines =
        prompt.send("resultant(x^2 + 1, ", "1,    resultant(f, g [, x])").lines().count() as u16;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='700' height='{}' font-family='monospace' font-size='14'>\n\
         <rect width='100%' height='100%' rx='8' fill='#1d2026'/>\n",
        lines * 18 + 24
    );
    for row in 0..lines {
        let cells: Vec<_> = (0..80)
            .filter_map(|column| Some((column, prompt.screen.screen().cell(row, column)?)))
            .collect();
        let look = |cell: &vt100::Cell| (cell.fgcolor(), cell.bold(), cell.dim());
        svg += &format!("<text y='{}' xml:space='preserve'>", row * 18 + 26);
        for run in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let text: String = run
                .iter()
                .map(|(_, cell)| if cell.has_contents() { cell.contents() } else { " " })
                .collect();
            let (colour, bold, dim) = look(run[0].1);
            let fill = match colour {
                vt100::Color::Idx(index) => {
                    ["", "#f07178", "#a5d67d", "#f0c674", "#7aa9f7", "#d291e4", "#6fd0dd"]
                        [usize::from(index)]
                }
                _ if dim => "#8b929e",
                _ => "#e3e6eb",
            };
            if !text.trim().is_empty() {
                let (x, weight) = (
                    14.0 + 8.43 * f64::from(run[0].0),
                    if bold { " font-weight='bold'" } else { "" },
                );
                svg += &format!(
                    "<tspan x='{x:.1}' fill='{fill}'{weight}>{}</tspan>",
                    text.trim_end().replace('>', "&gt;")
                );
            }
        }
        svg += "</text>\n";
    }
    svg += "</svg>\n";
    let path = common::root().join("docs/prompt.svg");
    if std::env::var_os("POLYCALC_UPDATE_PICTURE").is_some() {
        std::fs::write(&path, &svg).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), svg);
}
