//! A picture as SVG, in the proportions of a slide.

use super::picture::{Picture, Place, Trace};

/// Of the frame, in the picture's units.
pub const STEPS: [u64; 2] = [800, 440];
/// How every picture starts.
pub const HEADER: &str = "<!-- Drawn by polycalc -->\n";

const WIDTH: f64 = 960.0;
const LEFT: f64 = 120.0;
const LINE_HEIGHT: f64 = 30.0;
/// About the widest that a character of the legend is.
const CHARACTER: f64 = 12.0;
/// The first seven are Okabe and Ito's, which the colour-blind can tell apart.
const COLOURS: [&str; 12] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255",
    "#999933", "#332288", "#888888", "#663300",
];

/// With powers raised, and with nothing that a reader of XML would take for markup.
fn typeset(text: &str) -> String {
    let (mut out, mut is_raised, mut rest) = (String::new(), false, text.chars().peekable());
    while let Some(c) = rest.next() {
        let was_raised = std::mem::take(&mut is_raised);
        match c {
            '^' if rest.peek().is_some_and(char::is_ascii_digit) => is_raised = true,
            '0'..='9' if was_raised => {
                out.extend("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(c as usize - '0' as usize));
                is_raised = true;
            }
            '-' => out.push('−'),
            '*' => out.push('·'),
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            _ if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => out.push(' '),
            _ => out.push(c),
        }
    }
    out
}

/// The elements so far, and where the frame's top is.
struct Drawing {
    elements: Vec<String>,
    top: f64,
}

impl Drawing {
    fn at(&self, [x, y]: Place) -> [f64; 2] {
        [LEFT + x * STEPS[0] as f64, self.top + (1.0 - y) * STEPS[1] as f64]
    }

    fn text(&mut self, [x, y]: [f64; 2], anchor: &str, more: &str, text: &str) {
        let text = typeset(text);
        self.elements.push(format!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{more}>{text}</text>"#
        ));
    }

    fn line(&mut self, [x0, y0]: [f64; 2], [x1, y1]: [f64; 2], colour: &str, width: f64) {
        self.elements.push(format!(
            r#"<path d="M{x0:.1} {y0:.1}L{x1:.1} {y1:.1}" stroke="{colour}" stroke-width="{width}"/>"#
        ));
    }

    fn disc(&mut self, place: Place, colour: &str) {
        let [x, y] = self.at(place);
        self.elements.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" fill="{colour}"/>"#));
    }

    fn axes(&mut self, Picture { axes, names, .. }: &Picture) {
        for (side, axis) in axes.iter().enumerate() {
            let edges = [0.0, 1.0].map(|edge| (edge, "#999999", 1.0));
            let grid = axis.ticks.iter().map(|(place, _)| (*place, "#e3e3e3", 1.0));
            for (place, colour, width) in
                grid.chain(edges).chain(axis.zero().map(|zero| (zero, "#444444", 1.5)))
            {
                let [from, to] = [0.0, 1.0]
                    .map(|end| self.at(if side == 0 { [place, end] } else { [end, place] }));
                self.line(from, to, colour, width);
            }
        }
        for (place, label) in &axes[0].ticks {
            let [x, y] = self.at([*place, 0.0]);
            self.text([x, y + 26.0], "middle", "", label);
        }
        for (place, label) in &axes[1].ticks {
            let [x, y] = self.at([0.0, *place]);
            self.text([x - 10.0, y + 7.0], "end", "", label);
        }
        let (italic, [x, y]) = (r#" font-style="italic""#, self.at([0.5, 0.0]));
        self.text([x, y + 54.0], "middle", italic, &names[0]);
        if !names[1].is_empty() {
            let longest = axes[1].ticks.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
            let left = LEFT - 20.0 - CHARACTER * (longest + names[1].chars().count()) as f64;
            self.text([left.max(4.0), self.at([0.0, 0.5])[1] + 7.0], "start", italic, &names[1]);
        }
    }

    fn trace(&mut self, trace: &Trace, colour: &str) {
        let stroke = |places: &Vec<Place>| {
            let points =
                places.iter().map(|place| self.at(*place)).map(|[x, y]| format!("{x:.1} {y:.1}"));
            // A line of no length may not be drawn at all.
            format!(
                "M{}{}",
                points.collect::<Vec<_>>().join(" "),
                if places.len() == 1 { "h.1" } else { "" }
            )
        };
        let path: String = trace.strokes.iter().map(stroke).collect();
        self.elements.push(format!(
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="3" stroke-linecap="round" stroke-linejoin="round"/>"#
        ));
        trace.spots.iter().for_each(|spot| self.disc(*spot, colour));
    }

    /// A label goes under the axis, or over it if the last is in the way, or nowhere if both are.
    fn marks(&mut self, marks: &[(f64, String)], zero: f64) {
        let mut reached =
            [if zero < 0.08 { WIDTH } else { 0.0 }, if zero > 0.92 { WIDTH } else { 0.0 }];
        for (place, label) in marks {
            self.disc([*place, zero], "#222222");
            let ([x, y], half) =
                (self.at([*place, zero]), label.chars().count() as f64 * CHARACTER / 2.0);
            if let Some(side) =
                reached.iter().position(|end| *end < x - half).filter(|_| half > 0.0)
            {
                reached[side] = x + half;
                let place = [x, y + [26.0, -12.0][side]];
                let halo =
                    r#" font-size="18" stroke="white" stroke-width="5" stroke-linejoin="round""#;
                [halo, r#" font-size="18""#]
                    .iter()
                    .for_each(|more| self.text(place, "middle", more, label));
            }
        }
    }
}

pub fn draw(picture: &Picture) -> String {
    let mut drawing = Drawing { elements: Vec::new(), top: 0.0 };
    let coloured = || picture.traces.iter().zip(COLOURS.into_iter().cycle());
    let [mut x, mut y] = [LEFT, LINE_HEIGHT];
    for (trace, colour) in coloured() {
        let width = 64.0 + CHARACTER * trace.name.chars().count() as f64;
        if x > LEFT && x + width > WIDTH {
            [x, y] = [LEFT, y + LINE_HEIGHT];
        }
        drawing.line([x, y - 7.0], [x + 32.0, y - 7.0], colour, 3.0);
        drawing.text([x + 40.0, y], "start", "", &trace.name);
        x += width;
    }
    drawing.top = y + 18.0;
    drawing.axes(picture);
    coloured().for_each(|(trace, colour)| drawing.trace(trace, colour));
    drawing.marks(&picture.marks, picture.axes[1].zero().unwrap_or(0.0));
    let mut height = drawing.at([0.0, 0.0])[1] + 66.0;
    for origin in picture.origins() {
        drawing.text([LEFT, height + 14.0], "start", "", &origin);
        height += LINE_HEIGHT;
    }
    format!(
        r##"{HEADER}<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="20" fill="#222222">
<rect width="100%" height="100%" fill="white"/>
{}
</svg>
"##,
        drawing.elements.join("\n")
    )
}
