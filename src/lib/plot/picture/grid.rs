//! The border, grid, axis numbers, scale bar and origin of a view.

use super::canvas::{Canvas, FAINT, INK, PathData, Rect, TextStyle};
use super::labels::LabelSpace;
use super::panel::Panel;
use crate::geom::{Vec2, Vec3};
use crate::plot::scene::Scene;
use crate::text::Rounded;

const AXES: [(&str, &str); 3] = [("X", "#c0392b"), ("Y", "#23863b"), ("Z", "#2456b5")];
const GRID: &str = "#e9edf1";
const NUMBERS: TextStyle = TextStyle::new(10.0, FAINT);
/// The length of each axis arrow at the origin, in pixels.
const ARM: f64 = 30.0;

/// The least length of 1, 2 or 5 times a power of ten that is `least` or more.
fn round_length(least: f64) -> f64 {
    let power = 10f64.powi(least.log10().floor() as i32);
    [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&length| length >= least).unwrap_or(10.0 * power)
}

fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    ((low / step).ceil() as i64..=(high / step).floor() as i64).take(500).map(move |n| n as f64 * step)
}

pub fn draw(canvas: &mut Canvas, scene: &Scene, panel: &Panel, gridded: bool, space: &mut LabelSpace) {
    let (inside, step) = (panel.inside(), round_length(44.0 / panel.scale));
    let number = |value: f64| Rounded(value, (-step.log10().floor()).max(0.0) as usize).to_string();
    let (mut grid, mut border) = (PathData::default(), PathData::default());
    let mut name = panel.view.name().to_owned();
    if let Some([right, up]) = panel.view.axes() {
        name += &format!(" ({}{})", AXES[right].0, AXES[up].0);
        let [low, high] = [inside.low, inside.high].map(|corner| (corner - panel.origin) / panel.scale);
        let mut clear = f64::MIN;
        for value in multiples(step, low.x, high.x) {
            let (x, text) = (panel.origin.x + value * panel.scale, number(value));
            grid.line([Vec2::new(x, inside.low.y), Vec2::new(x, inside.high.y)]);
            let half = NUMBERS.width(&text) / 2.0 + 3.0;
            if x - half > clear && x + half < inside.high.x + 12.0 {
                canvas.text(Vec2::new(x, inside.high.y + 13.0), &text, NUMBERS.centred());
                clear = x + half;
            }
        }
        for value in multiples(step, -high.y, -low.y) {
            let (y, text) = (panel.origin.y - value * panel.scale, number(value));
            grid.line([Vec2::new(inside.low.x, y), Vec2::new(inside.high.x, y)]);
            let size = (NUMBERS.size * 48.0 / NUMBERS.width(&text)).floor().min(NUMBERS.size);
            canvas.text(Vec2::new(inside.low.x - 5.0, y + 3.5), &text, TextStyle::new(size, FAINT).right_aligned());
        }
    } else {
        let (low, high) = (scene.frame.low, scene.frame.high);
        let floor = |x, y| panel.point(Vec3::new(x, y, low.z));
        multiples(step, low.x, high.x).for_each(|x| grid.line([floor(x, low.y), floor(x, high.y)]));
        multiples(step, low.y, high.y).for_each(|y| grid.line([floor(low.x, y), floor(high.x, y)]));
        grid.polygon([floor(low.x, low.y), floor(high.x, low.y), floor(high.x, high.y), floor(low.x, high.y)]);
    }
    if gridded {
        canvas.stroke("grid", &grid, GRID, 1.0);
    }
    border.rect(inside);
    canvas.stroke("border", &border, "#c3cbd4", 1.0);
    canvas.text(inside.low - Vec2::y() * 7.0, &name, TextStyle::new(12.0, INK).bold());
    scale_bar(canvas, panel, step, &format!("{} {}", number(step), scene.units.name()));
    space.reserve(Rect::around(triad_centre(panel), Vec2::repeat(5.0)));
}

/// Draws the scale bar above the right corner. It is true along the axes, which the isometric view shortens.
fn scale_bar(canvas: &mut Canvas, panel: &Panel, length: f64, text: &str) {
    let pixels = (0..3).map(|n| panel.vector(Vec3::ith(n, length)).norm()).fold(0.0, f64::max);
    let right = Vec2::new(panel.inside().high.x, panel.inside().low.y - 7.0);
    let (left, tick) = (right - Vec2::x() * pixels, Vec2::y() * 6.0);
    canvas.stroke("scale", &PathData::of([left - tick, left, right, right - tick]), INK, 1.2);
    canvas.text(left - Vec2::x() * 6.0, text, TextStyle::new(11.0, INK).right_aligned());
}

/// Where the axis arrows go: at the origin, or in a corner if that is out of view.
fn triad_centre(panel: &Panel) -> Vec2 {
    let inside = panel.inside();
    if inside.holds(panel.origin) { panel.origin } else { Vec2::new(inside.low.x + 12.0, inside.high.y - 26.0) }
}

/// Draws the axis arrows. They have a ring round their foot only if that is the true origin.
pub fn origin(canvas: &mut Canvas, panel: &Panel, space: &mut LabelSpace) {
    let centre = triad_centre(panel);
    for (n, (name, colour)) in AXES.into_iter().enumerate() {
        let Some(way) = panel.vector(Vec3::ith(n, 1.0)).try_normalize(0.0) else { continue };
        let (end, mut head) = (centre + way * ARM, PathData::default());
        head.arrow(end, way);
        canvas.stroke("axis", &PathData::of([centre, end]), colour, 1.5);
        canvas.fill("axis", &head, colour);
        space.reserve(Rect::around(end, Vec2::repeat(4.0)));
        let style = TextStyle::new(11.0, colour).bold();
        space.label(canvas, name, style, [end + way * 3.0].into_iter(), Some(way));
    }
    if centre == panel.origin {
        origin_mark(canvas, centre);
    } else {
        canvas.text(centre + Vec2::new(-6.0, 21.0), "origin out of view", NUMBERS.haloed());
    }
}

pub fn origin_mark(canvas: &mut Canvas, centre: Vec2) {
    let (mut ring, mut cross) = (PathData::default(), PathData::default());
    ring.circle(centre, 4.5);
    cross.cross(centre, Vec2::x() * 4.5);
    canvas.path("origin", &ring, &format!(r##"fill="#fff" stroke="{INK}""##));
    canvas.stroke("origin", &cross, INK, 1.0);
}
