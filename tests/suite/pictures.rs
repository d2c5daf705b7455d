//! Plots: their scales, the points that they show, and their files.

use std::fs::{read_to_string, write};

use crate::common::{assert_refused, run, run_in};

#[test]
fn a_plot_has_the_same_shape_at_any_scale() {
    let dots = |script: &str| {
        let out = run(&[], script).out;
        let is_dot = |c: &char| ('\u{2801}'..='\u{28FF}').contains(c) || *c == '\n';
        (out.chars().filter(is_dot).collect::<String>().trim_end().to_string(), out)
    };
    let (line, (far, labelled)) = (dots("plot x, x=1..2").0, dots("plot x, x=10^20..10^20+1"));
    assert_eq!(far, line);
    assert_eq!(labelled.matches("is measured from 100000000000000000000\n").count(), 2);
    for (script, label) in [
        ("plot x/10^400, x=1..2", "1.2e-400"),
        ("plot x*10^400, x=1..2", "1.2e400"),
        ("plot x, x=1.5..1.500001", "from 1.5\n"),
    ] {
        let (shape, out) = dots(script);
        assert!(shape == line && out.contains(label), "{out}");
    }
}

#[test]
fn axes_have_round_numbers_and_roots_have_labels() {
    let out = run(&[], "plot x^2, x=-3..3").out;
    let labels: Vec<_> =
        out.lines().filter_map(|line| Some(line.split_once('┤')?.0.trim())).collect();
    assert_eq!(labels, ["10", "8", "6", "4", "2", "0"]);
    assert!(
        out.lines().any(|line| line.split_whitespace().eq("-3 -2 -1 0 1 2 3".split(' '))),
        "{out}"
    );
    assert!(run(&[], "plot (3t - 1)*(t^2 - 2)").out.contains("● t = ≈-1.414, 1/3, ≈1.414\n"));
}

/// The strokes of the first curve and the discs, in a window from -2 to 2 each way.
fn drawn(curve: &str) -> (Vec<Vec<[f64; 2]>>, Vec<[f64; 2]>) {
    let folder = tempfile::tempdir().unwrap();
    let run = run_in(folder.path(), &[], format!("plot {curve}, x=-2..2, y=-2..2 to \"a.svg\""));
    assert_eq!((run.status, &*run.out, &*run.err), (0, "", ""));
    let svg = read_to_string(folder.path().join("a.svg")).unwrap();
    let point = |x: &str, y: &str| {
        [
            (x.parse::<f64>().unwrap() - 120.0) / 200.0 - 2.0,
            2.0 - (y.parse::<f64>().unwrap() - 48.0) / 110.0,
        ]
    };
    let path =
        svg.lines().find(|line| line.contains("linecap")).unwrap().split('"').nth(1).unwrap();
    let stroke = |text: &str| {
        let numbers: Vec<_> = text.trim_end_matches("h.1").split(' ').collect();
        numbers.chunks(2).map(|pair| point(pair[0], pair[1])).collect()
    };
    let discs = svg.lines().filter(|line| line.starts_with("<circle")).map(|line| {
        let parts: Vec<_> = line.split('"').collect();
        point(parts[1], parts[3])
    });
    (path.split('M').skip(1).map(stroke).collect(), discs.collect())
}

#[test]
fn a_curve_is_drawn_whole_even_where_no_sign_changes() {
    for curve in ["x^2 + y^2 = 1", "(x^2 + y^2 - 1)^2 = 0"] {
        let dots = drawn(curve).0.concat();
        assert!(dots.iter().all(|[x, y]| (x.hypot(*y) - 1.0).abs() < 0.002), "{curve}");
        for (sin, cos) in (0..360).map(|degrees| f64::from(degrees).to_radians().sin_cos()) {
            assert!(dots.iter().any(|[x, y]| (x - cos).hypot(y - sin) < 0.008), "{curve}");
        }
    }
}

#[test]
fn a_lone_point_or_a_tiny_oval_between_the_samples_is_a_spot() {
    for size in ["0", "1/10^12"] {
        let spots = drawn(&format!("(x - 1/3)^2 + (y - 2/7)^2 = {size}")).1;
        assert!(
            !spots.is_empty()
                && spots.iter().all(|[x, y]| (x - 1.0 / 3.0).hypot(y - 2.0 / 7.0) < 0.002)
        );
    }
    assert_eq!(drawn("y^2 = x^2*(x - 1)").1.first(), Some(&[0.0, 0.0]));
}

#[test]
fn a_graph_leaves_the_frame_at_a_pole_and_shows_a_narrow_peak() {
    for curve in ["1/(3x - 1)", "y = 1/(3000x - 1000)", "(3x - 1)*y = 1"] {
        let strokes = drawn(curve).0;
        let [left, right] = &strokes[..] else { panic!("{curve}") };
        assert!(left[left.len() - 1][1] == -2.0 && right[0][1] == 2.0, "{curve}");
    }
    assert!(drawn("1/(1 + 10^9*(3x - 1)^2)").0.concat().iter().any(|[_, y]| *y > 0.9));
}

#[test]
fn a_picture_replaces_only_a_picture_and_its_names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let (plot, read) = (
        |script: &str| run_in(folder.path(), &[], script),
        |name: &str| read_to_string(folder.path().join(name)),
    );
    write(folder.path().join("a.svg"), "mine").unwrap();
    assert!(plot("plot x to \"a.svg\"").err.contains("kept as"));
    assert_eq!(plot("plot if 1 < 2 { λ^2 } else { 0 } to \"a.svg\"").err, "");
    assert!(read("a.svg").unwrap().contains(">if 1 &lt; 2 { λ² } else { 0 }</text>"));
    assert!(read("a.svg.bak").unwrap() == "mine" && read("a.svg.bak2").is_err());
    assert_refused(&plot("plot x to \"a.png\""), ".svg");
    assert_refused(&plot("plot x to \"missing/a.svg\""), "cannot write");
    let mut session = polycalc::Session::with_limits(polycalc::Limits::default().forbid_files());
    assert!(
        session
            .run("plot x to \"a.svg\"", drop)
            .unwrap_err()
            .message()
            .contains("may not use files")
    );
}

#[test]
fn a_graph_beside_another_curve_is_in_the_window() {
    for graph in ["y = x^2 + 2", "y = 5", "x + 10"] {
        assert_eq!(run(&[], format!("plot [x^2 + y^2 = 1, {graph}]")).out.matches('B').count(), 2);
    }
}

#[test]
fn what_is_no_curve_is_refused() {
    for (script, cause) in [
        ("plot x^2 + y^2 - 1", "try: plot x^2 + y^2 - 1 = 0"),
        ("plot x + y = z", "as well"),
        ("plot x < y", "not regions"),
        ("plot x = x", "everywhere"),
        ("plot []", "1 to 26"),
        ("plot x, x=0..1, x=1..2", "both ranges"),
        ("plot x^300 + y^2 = 1", "limit is 200"),
    ] {
        assert_refused(&run(&[], script), cause);
    }
}
