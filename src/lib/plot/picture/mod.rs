//! A sheet of views with its title and legend, as SVG or PNG.

mod canvas;
mod figures;
mod grid;
mod labels;
mod legend;
mod marks;
mod path;
mod raster;
mod view;

pub use raster::png;
pub use view::View;

use super::scene::Scene;
use super::{Layer, Options};
use crate::geom::Vec2;
use canvas::{Canvas, FAINT, INK, RED, Rect, Type, shortened, wrapped};
use view::{Panel, Spread};

const MARGIN: f64 = 16.0;
const GUTTER: f64 = 12.0;
/// A picture that is larger or smaller than these, in the geometric mean of its sides, is one of them magnified.
const NATURAL: (f64, f64) = (560.0, 1600.0);

/// Width and height, in pixels. It is parsed from a form such as `1280x960`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size([u32; 2]);

impl std::str::FromStr for Size {
    type Err = String;

    /// `1200x900`, or a width alone for 4 by 3.
    fn from_str(text: &str) -> Result<Size, String> {
        let sides: Option<Vec<u32>> = text.split(['x', 'X', '×', ',']).map(|side| side.trim().parse().ok()).collect();
        let sides = match sides.as_deref() {
            Some(&[width]) => [width, (f64::from(width) * 0.75) as u32],
            Some(&[width, height]) => [width, height],
            _ => return Err("expected WIDTHxHEIGHT in pixels, as in 1200x900".into()),
        };
        let [short, long] = [sides[0].min(sides[1]), sides[0].max(sides[1])];
        if short < 100 || long > 10_000 || long > 4 * short {
            return Err("each side is from 100 to 10000 pixels, and at most 4 times the other".into());
        }
        Ok(Size(sides))
    }
}

fn pixels(options: &Options) -> [u32; 2] {
    options.size.map_or(if options.view.is_some() { [1000, 750] } else { [1280, 960] }, |size| size.0)
}

pub fn svg(scene: &Scene, options: &Options) -> String {
    let pixels = pixels(options);
    let sides = Vec2::from(pixels.map(f64::from));
    let (mean, least) = (sides.product().sqrt(), NATURAL.0 * if options.view.is_some() { 1.0 } else { 1.5 });
    let sides = sides * (mean.clamp(least, NATURAL.1) / mean);
    let mut canvas = Canvas::new(pixels, sides, &scene.title);
    let mut body = Rect { low: Vec2::repeat(MARGIN), high: sides.add_scalar(-MARGIN) };
    body.low.y = heading(&mut canvas, scene, body);
    let mut legend = legend::Legend::new(scene, options, body.size().x);
    body.high.y -= legend.height();
    let panels = match options.view {
        Some(view) => vec![Spread::of(scene, view, options).alone_in(body)],
        None => sheet(scene, options, body),
    };
    for (n, panel) in panels.iter().enumerate() {
        let unlabelled = draw(&mut canvas, scene, panel, options);
        if n == 0 && unlabelled > 0 {
            legend.notes.push(format!("names with no room for a label: {unlabelled}"));
        }
    }
    legend.draw(&mut canvas, Vec2::new(MARGIN, body.high.y));
    canvas.finish()
}

/// Returns the height at which it ends.
fn heading(canvas: &mut Canvas, scene: &Scene, Rect { low, high }: Rect) -> f64 {
    let (title, small, alarm) = (Type::new(17.0, INK).bold(), Type::new(12.0, FAINT), Type::new(13.0, RED).bold());
    let (width, mut y) = (high.x - low.x, low.y + 14.0);
    canvas.text(Vec2::new(low.x, y), &shortened(&scene.title, title, width), title);
    let summary = wrapped(&scene.summary(), small, width, 2).into_iter().map(|line| (line, small));
    let failure = scene.failure.iter().flat_map(|why| wrapped(why, alarm, width, 3)).map(|line| (line, alarm));
    for (line, style) in summary.chain(failure) {
        y += 19.0;
        canvas.text(Vec2::new(low.x, y), &line, style);
    }
    y + GUTTER
}

/// Third-angle projection: the front view under the top, and the side beside the front, all three to one scale.
fn sheet(scene: &Scene, options: &Options, body: Rect) -> Vec<Panel> {
    let [top, front, side, iso] =
        [View::Top, View::Front, View::Side, View::Iso].map(|view| Spread::of(scene, view, options));
    let share = |first: f64, second: f64, most: f64| (first / (first + second)).max(0.45).min(most);
    let shares = Vec2::new(share(top.size().x, side.size().x, 0.56), share(top.size().y, front.size().y, 0.7));
    let cross = body.low + body.size().component_mul(&shares);
    let cell = |column: usize, row: usize| {
        let (lows, highs) = ([body.low, cross.add_scalar(GUTTER / 2.0)], [cross.add_scalar(-GUTTER / 2.0), body.high]);
        Rect { low: Vec2::new(lows[column].x, lows[row].y), high: Vec2::new(highs[column].x, highs[row].y) }
    };
    let square = [(top, cell(0, 0)), (front, cell(0, 1)), (side, cell(1, 1))];
    let scale = square.iter().map(|(spread, cell)| spread.fit(*cell)).fold(f64::MAX, f64::min);
    square.iter().map(|(spread, cell)| spread.placed(*cell, scale)).chain([iso.alone_in(cell(1, 0))]).collect()
}

/// Returns how many names found no room.
fn draw(canvas: &mut Canvas, scene: &Scene, panel: &Panel, options: &Options) -> usize {
    let shows = |layer| !options.hidden.contains(&layer);
    let mut room = labels::Room::new(panel.inside());
    canvas.open(&format!(r#"id="{}""#, panel.view.name().to_lowercase()));
    grid::draw(canvas, scene, panel, shows(Layer::Grid), &mut room);
    figures::draw(canvas, scene, panel, &mut room);
    let strands = path::thinned(scene, panel, shows(Layer::Rapids));
    if scene.tilted && shows(Layer::Whiskers) {
        marks::whiskers(canvas, scene, panel);
    }
    path::draw(canvas, scene, &strands, &mut room);
    if shows(Layer::Arrows) {
        marks::arrows(canvas, scene, panel, &strands);
    }
    if shows(Layer::Holes) {
        marks::holes(canvas, scene, panel);
    }
    marks::ends(canvas, scene, panel, &mut room);
    grid::origin(canvas, panel, &mut room);
    let unlabelled = figures::label(canvas, scene, panel, shows(Layer::Labels), &mut room);
    canvas.close();
    unlabelled
}
