//! A sheet of views with its title and legend, as SVG or PNG.

mod canvas;
mod figures;
mod grid;
mod labels;
mod legend;
mod marks;
mod panel;
mod path;
mod raster;

pub use raster::png;

use super::scene::Scene;
use super::{Layer, Options, View};
use crate::geom::Vec2;
use canvas::{Canvas, FAINT, INK, RED, Rect, TextStyle, shortened, wrapped};
use panel::{Panel, Projection};

const MARGIN: f64 = 16.0;
const GUTTER: f64 = 12.0;
/// The range of sizes, as the geometric mean of the sides in pixels, that are drawn at 1:1. A picture outside it is
/// laid out at the nearer end and scaled, so that its text stays in proportion.
const UNSCALED_SIZES: (f64, f64) = (560.0, 1600.0);

pub fn svg(scene: &Scene, options: &Options) -> String {
    let pixels = options.pixels();
    let sides = Vec2::from(pixels.map(f64::from));
    let (mean, least) = (sides.product().sqrt(), UNSCALED_SIZES.0 * if options.view.is_some() { 1.0 } else { 1.5 });
    let sides = sides * (mean.clamp(least, UNSCALED_SIZES.1) / mean);
    let mut canvas = Canvas::new(pixels, sides, &scene.title);
    let mut body = Rect { low: Vec2::repeat(MARGIN), high: sides.add_scalar(-MARGIN) };
    body.low.y = heading(&mut canvas, scene, body);
    let mut legend = legend::Legend::new(scene, options, body.size().x);
    body.high.y -= legend.height();
    let panels = match options.view {
        Some(view) => vec![Projection::of(scene, view, options).alone_in(body)],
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

/// Draws the title, the summary and any failure, and returns the Y at which they end.
fn heading(canvas: &mut Canvas, scene: &Scene, Rect { low, high }: Rect) -> f64 {
    let (title, small, alarm) =
        (TextStyle::new(17.0, INK).bold(), TextStyle::new(12.0, FAINT), TextStyle::new(13.0, RED).bold());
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
        [View::Top, View::Front, View::Side, View::Iso].map(|view| Projection::of(scene, view, options));
    let share = |first: f64, second: f64, most: f64| (first / (first + second)).max(0.45).min(most);
    let shares = Vec2::new(share(top.size().x, side.size().x, 0.56), share(top.size().y, front.size().y, 0.7));
    let cross = body.low + body.size().component_mul(&shares);
    let cell = |column: usize, row: usize| {
        let (lows, highs) = ([body.low, cross.add_scalar(GUTTER / 2.0)], [cross.add_scalar(-GUTTER / 2.0), body.high]);
        Rect { low: Vec2::new(lows[column].x, lows[row].y), high: Vec2::new(highs[column].x, highs[row].y) }
    };
    let square = [(top, cell(0, 0)), (front, cell(0, 1)), (side, cell(1, 1))];
    let scale = square.iter().map(|(projection, cell)| projection.fit(*cell)).fold(f64::MAX, f64::min);
    square.iter().map(|(projection, cell)| projection.placed(*cell, scale)).chain([iso.alone_in(cell(1, 0))]).collect()
}

/// Draws one view, and returns how many names found no room.
fn draw(canvas: &mut Canvas, scene: &Scene, panel: &Panel, options: &Options) -> usize {
    let mut space = labels::LabelSpace::new(panel.inside());
    canvas.open(&format!(r#"id="{}""#, panel.view.name().to_lowercase()));
    grid::draw(canvas, scene, panel, options.shows(Layer::Grid), &mut space);
    figures::draw(canvas, scene, panel, &mut space);
    let polylines = path::thinned(scene, panel, options.shows(Layer::Rapids));
    if scene.tilted && options.shows(Layer::Whiskers) {
        marks::whiskers(canvas, scene, panel);
    }
    path::draw(canvas, scene, &polylines, &mut space);
    if options.shows(Layer::Arrows) {
        marks::arrows(canvas, scene, panel, &polylines);
    }
    if options.shows(Layer::Holes) {
        marks::holes(canvas, scene, panel);
    }
    marks::ends(canvas, scene, panel, &mut space);
    grid::origin(canvas, panel, &mut space);
    let unlabelled = figures::label(canvas, scene, panel, options.shows(Layer::Labels), &mut space);
    canvas.close();
    unlabelled
}
