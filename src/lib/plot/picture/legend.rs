//! The legend under the views. It lists only what the picture has.

use super::canvas::{Canvas, FAINT, INK, PathData, TextStyle, shortened};
use super::{figures, grid, marks, path};
use crate::cl::{FigureRole, FigureShape};
use crate::geom::Vec2;
use crate::plot::scene::{Pen, Scene};
use crate::plot::{Layer, Options};

const WORDS: TextStyle = TextStyle::new(12.0, INK);
const ROW: f64 = 19.0;
/// The width in pixels of a swatch with the space after it, and the space between entries.
const SAMPLE: f64 = 30.0;
const SPACE: f64 = 18.0;
/// The most rows of tools. Any further tools are only counted.
const MOST_ROWS: usize = 5;

enum Swatch<'a> {
    Line(&'a str, Pen, f64),
    Mark(fn(&mut Canvas, Vec2)),
}

pub struct Legend<'a> {
    /// Each with its row and its place along it.
    entries: Vec<(usize, f64, Swatch<'a>, String)>,
    width: f64,
    /// Where the next entry goes.
    next: (usize, f64),
    pub notes: Vec<String>,
    has_notes: bool,
}

impl<'a> Legend<'a> {
    pub fn new(scene: &'a Scene, options: &Options, width: f64) -> Legend<'a> {
        let mut legend =
            Legend { entries: vec![], width, next: (0, 0.0), notes: scene.notes.clone(), has_notes: false };
        let mut tools = scene.tools.list.iter().filter(|tool| tool.colour.is_some());
        let most_rows = if width < 800.0 { MOST_ROWS / 2 } else { MOST_ROWS };
        while let Some(tool) = (legend.next.0 < most_rows).then(|| tools.next()).flatten() {
            legend.add(Swatch::Line(tool.line_colour(), Pen::Cut, 3.0), &tool.label);
        }
        if let more @ 1.. = tools.count() {
            legend.add(Swatch::Mark(|_, _| {}), &format!("and {more} more"));
        }
        let has = |role, is_point: bool| {
            scene
                .drawings
                .iter()
                .any(|drawing| drawing.role == role && (drawing.shape == FigureShape::Point) == is_point)
        };
        let (moves, has_rapids) =
            (!scene.vertices.is_empty(), scene.vertices.iter().any(|vertex| vertex.pen == Pen::Rapid));
        for (present, sample, text) in [
            (has_rapids && options.shows(Layer::Rapids), Swatch::Line(FAINT, Pen::Rapid, 1.0), "rapid"),
            (moves && options.shows(Layer::Arrows), Swatch::Mark(arrow), "direction"),
            (!scene.holes.is_empty() && options.shows(Layer::Holes), Swatch::Mark(hole), "hole"),
            (scene.tilted && options.shows(Layer::Whiskers), Swatch::Mark(whiskers), "tool axis"),
            (moves, Swatch::Mark(marks::start_mark), "start"),
            (moves && scene.failure.is_none(), Swatch::Mark(marks::end_mark), "end"),
            (true, Swatch::Mark(grid::origin_mark), "origin"),
            (has(FigureRole::Named, true), Swatch::Mark(figures::point_mark), "point"),
            (has(FigureRole::Named, false), Swatch::Line("#8793a1", Pen::Cut, 0.8), "line, circle"),
            (has(FigureRole::Failure, true), Swatch::Mark(figures::failure_mark), "failure"),
        ] {
            if present {
                legend.add(sample, text);
            }
        }
        // Whether every name finds room is known only after the views have been laid out.
        legend.has_notes = !legend.notes.is_empty() || !scene.drawings.is_empty();
        legend
    }

    fn add(&mut self, sample: Swatch<'a>, text: &str) {
        let text = shortened(text, WORDS, 280.0);
        let width = SAMPLE + WORDS.width(&text);
        let (row, x) = if self.next.1 + width > self.width { (self.next.0 + 1, 0.0) } else { self.next };
        self.entries.push((row, x, sample, text));
        self.next = (row, x + width + SPACE);
    }

    pub fn height(&self) -> f64 {
        ROW * (self.next.0 + 1) as f64 + if self.has_notes { 8.0 } else { 0.0 }
    }

    pub fn draw(&self, canvas: &mut Canvas, corner: Vec2) {
        canvas.open(r#"id="legend""#);
        for (row, x, sample, text) in &self.entries {
            let left = corner + Vec2::new(*x, ROW * *row as f64 + 14.0);
            match *sample {
                Swatch::Line(colour, pen, width) => {
                    canvas.path("key", &PathData::of([left, left + Vec2::x() * 23.0]), &path::paint(colour, pen, width))
                }
                Swatch::Mark(mark) => mark(canvas, left + Vec2::x() * 15.0),
            }
            canvas.text(left + Vec2::new(SAMPLE, 4.0), text, WORDS);
        }
        if !self.notes.is_empty() {
            let (style, foot) = (TextStyle::new(11.0, FAINT), corner + Vec2::y() * (self.height() + 8.0));
            canvas.text(foot, &shortened(&self.notes.join(" · "), style, self.width), style);
        }
        canvas.close();
    }
}

fn arrow(canvas: &mut Canvas, at: Vec2) {
    let mut data = PathData::default();
    data.arrow(at, Vec2::x());
    marks::arrow_heads(canvas, &data, FAINT);
}

fn hole(canvas: &mut Canvas, at: Vec2) {
    let mut data = PathData::default();
    data.circle(at, 6.0);
    data.cross(at, Vec2::x() * 2.5);
    canvas.stroke("key", &data, FAINT, 1.2);
}

fn whiskers(canvas: &mut Canvas, at: Vec2) {
    let mut data = PathData::default();
    [-5.0, 0.0, 5.0].into_iter().for_each(|x| data.line([at + Vec2::new(x, 6.0), at + Vec2::new(1.7 * x, -6.0)]));
    canvas.stroke("key", &data, marks::WHISKER, 0.9);
}
