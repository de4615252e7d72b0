//! Writing SVG. Lengths are in pixels, with Y downwards.

use crate::geom::Vec2;
use crate::text::push_scaled;

const FONT: &str = "DejaVu Sans";
pub const INK: &str = "#1b1f24";
pub const FAINT: &str = "#5c6773";
pub const RED: &str = "#d7191c";

#[derive(Clone, Copy, Debug)]
pub struct Rect {
    pub low: Vec2,
    pub high: Vec2,
}

impl Rect {
    pub fn around(centre: Vec2, half: Vec2) -> Rect {
        Rect { low: centre - half, high: centre + half }
    }

    pub fn size(&self) -> Vec2 {
        self.high - self.low
    }

    pub fn centre(&self) -> Vec2 {
        (self.low + self.high) / 2.0
    }

    pub fn holds(&self, point: Vec2) -> bool {
        self.low <= point && point <= self.high
    }

    pub fn meets(&self, other: &Rect) -> bool {
        self.low < other.high && other.low < self.high
    }
}

/// The size, colour and alignment of some text.
#[derive(Clone, Copy)]
pub struct TextStyle {
    pub size: f64,
    colour: &'static str,
    bold: bool,
    anchor: Option<&'static str>,
    halo: bool,
}

impl TextStyle {
    pub const fn new(size: f64, colour: &'static str) -> TextStyle {
        TextStyle { size, colour, bold: false, anchor: None, halo: false }
    }

    pub const fn bold(self) -> TextStyle {
        TextStyle { bold: true, ..self }
    }

    pub const fn centred(self) -> TextStyle {
        TextStyle { anchor: Some("middle"), ..self }
    }

    pub const fn right_aligned(self) -> TextStyle {
        TextStyle { anchor: Some("end"), ..self }
    }

    /// With a white outline, so that it can be read over lines.
    pub const fn haloed(self) -> TextStyle {
        TextStyle { halo: true, ..self }
    }

    /// An estimate of a text's width in DejaVu Sans, which is wider than the fonts that a browser may use instead.
    pub fn width(&self, text: &str) -> f64 {
        let em = |letter| match letter {
            ' ' | '.' | ',' | ':' | ';' | '\'' | '·' | 'i' | 'j' | 'l' | 'I' | 'J' => 0.32,
            '(' | ')' | '-' | '/' | 'f' | 'r' | 't' => 0.41,
            'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{2000}'.. => 1.0,
            'A'..='Z' | '#' | '&' | '+' | '<' | '=' | '>' | '\u{80}'.. => 0.74,
            _ => 0.64,
        };
        text.chars().map(em).sum::<f64>() * self.size * if self.bold { 1.12 } else { 1.0 }
    }
}

/// The text, cut short with an ellipsis if it is wider than `width`.
pub fn shortened(text: &str, style: TextStyle, width: f64) -> String {
    if style.width(text) <= width {
        return text.to_owned();
    }
    let mut left = width - style.width("…");
    let fits = |letter: &char| {
        left -= style.width(letter.encode_utf8(&mut [0; 4]));
        left >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// The text, wrapped at spaces into at most `most` lines.
pub fn wrapped(text: &str, style: TextStyle, width: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = vec![];
    for word in text.split_whitespace() {
        let is_last = lines.len() == most;
        match lines.last_mut() {
            Some(line) if is_last || style.width(line) + style.width(" ") + style.width(word) <= width => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| shortened(line, style, width)).collect()
}

/// The data of a `path` element, to a tenth of a pixel.
#[derive(Default)]
pub struct PathData(Vec<u8>);

fn push_number(out: &mut Vec<u8>, number: f64) {
    push_scaled(out, (number * 10.0).round() as i64, 1, false);
}

impl PathData {
    pub fn of(points: impl IntoIterator<Item = Vec2>) -> PathData {
        let mut data = PathData::default();
        data.line(points);
        data
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Vec2>) {
        for (n, point) in points.into_iter().enumerate() {
            self.0.push(if n == 0 { b'M' } else { b' ' });
            push_number(&mut self.0, point.x);
            self.0.push(b',');
            push_number(&mut self.0, point.y);
        }
    }

    pub fn polygon(&mut self, points: impl IntoIterator<Item = Vec2>) {
        self.line(points);
        self.0.push(b'Z');
    }

    pub fn rect(&mut self, Rect { low, high }: Rect) {
        self.polygon([low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y)]);
    }

    pub fn circle(&mut self, centre: Vec2, radius: f64) {
        self.line([centre - Vec2::x() * radius]);
        let diameter = 2.0 * radius;
        self.0.extend(format!("a{radius},{radius} 0 1 0 {diameter},0a{radius},{radius} 0 1 0 -{diameter},0").bytes());
    }

    /// Two strokes through `centre`: one to `arm` from it, and one square to that.
    pub fn cross(&mut self, centre: Vec2, arm: Vec2) {
        [arm, Vec2::new(-arm.y, arm.x)].into_iter().for_each(|arm| self.line([centre - arm, centre + arm]));
    }

    /// An arrowhead that points along the unit vector `heading`.
    pub fn arrow(&mut self, centre: Vec2, heading: Vec2) {
        let (along, across) = (heading * 4.5, Vec2::new(-heading.y, heading.x) * 3.2);
        self.polygon([centre + along, centre - along + across, centre - along - across]);
    }

    pub fn bytes(&self) -> usize {
        self.0.len()
    }
}

pub struct Canvas(String);

/// Escapes text for XML. Control characters become spaces, since XML cannot hold most of them.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Canvas {
    /// `sides` is the size that is drawn to, and `pixels` the size that it is shown at.
    pub fn new([width, height]: [u32; 2], sides: Vec2, title: &str) -> Canvas {
        let (x, y, title) = (sides.x, sides.y, escaped(title));
        Canvas(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {x:.2} {y:.2}\" \
             font-family=\"{FONT},Verdana,sans-serif\" stroke-linejoin=\"round\">\n<title>{title}</title>\n\
             <rect width=\"{x:.2}\" height=\"{y:.2}\" fill=\"#fff\"/>\n"
        ))
    }

    pub fn open(&mut self, attributes: &str) {
        self.0 += &format!("<g {attributes}>\n");
    }

    pub fn close(&mut self) {
        self.0 += "</g>\n";
    }

    pub fn path(&mut self, class: &str, data: &PathData, paint: &str) {
        if data.bytes() > 0 {
            self.0 += &format!("<path class=\"{class}\" {paint} d=\"{}\"/>\n", String::from_utf8_lossy(&data.0));
        }
    }

    pub fn stroke(&mut self, class: &str, data: &PathData, colour: &str, width: f64) {
        self.path(class, data, &pen(colour, width));
    }

    pub fn fill(&mut self, class: &str, data: &PathData, colour: &str) {
        self.path(class, data, &format!(r#"fill="{colour}""#));
    }

    /// `at` is on the baseline.
    pub fn text(&mut self, at: Vec2, text: &str, style: TextStyle) {
        let TextStyle { size, colour, .. } = style;
        self.0 += &format!(r#"<text x="{:.1}" y="{:.1}" font-size="{size}" fill="{colour}""#, at.x, at.y);
        self.0.extend(style.anchor.map(|anchor| format!(r#" text-anchor="{anchor}""#)));
        self.0.extend(style.bold.then_some(r#" font-weight="bold""#));
        self.0.extend(style.halo.then_some(r##" stroke="#fff" stroke-width="3" paint-order="stroke""##));
        self.0 += &format!(">{}</text>\n", escaped(text));
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// The SVG attributes of a stroked line.
pub fn pen(colour: &str, width: f64) -> String {
    format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#)
}
