//! What gives a view its measure: border, grid, numbers, scale bar and origin.

use super::canvas::{Canvas, FAINT, INK, Outline, Rect, Type};
use super::labels::Room;
use super::view::Panel;
use crate::geom::{Vec2, Vec3};
use crate::plot::scene::Scene;
use crate::text::Rounded;

const AXES: [(&str, &str); 3] = [("X", "#c0392b"), ("Y", "#23863b"), ("Z", "#2456b5")];
const GRID: &str = "#e9edf1";
const NUMBERS: Type = Type::new(10.0, FAINT);
/// Pixels in an arm of the origin.
const ARM: f64 = 30.0;

/// The least length of 1, 2 or 5 times a power of ten that is `least` or more.
fn round_length(least: f64) -> f64 {
    let power = 10f64.powi(least.log10().floor() as i32);
    [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&length| length >= least).unwrap_or(10.0 * power)
}

fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    ((low / step).ceil() as i64..=(high / step).floor() as i64).take(500).map(move |n| n as f64 * step)
}

pub fn draw(canvas: &mut Canvas, scene: &Scene, panel: &Panel, gridded: bool, room: &mut Room) {
    let (inside, step) = (panel.inside(), round_length(44.0 / panel.scale));
    let number = |value: f64| Rounded(value, (-step.log10().floor()).max(0.0) as usize).to_string();
    let (mut grid, mut border) = (Outline::default(), Outline::default());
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
            canvas.text(Vec2::new(inside.low.x - 5.0, y + 3.5), &text, Type::new(size, FAINT).to_the_left());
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
    canvas.text(inside.low - Vec2::y() * 7.0, &name, Type::new(12.0, INK).bold());
    scale_bar(canvas, panel, step, &format!("{} {}", number(step), scene.units.name()));
    room.reserve(Rect::round(triad_centre(panel), Vec2::repeat(5.0)));
}

/// Above the right corner. It is true along the axes, which the isometric view shortens.
fn scale_bar(canvas: &mut Canvas, panel: &Panel, length: f64, text: &str) {
    let pixels = (0..3).map(|n| panel.vector(Vec3::ith(n, length)).norm()).fold(0.0, f64::max);
    let right = Vec2::new(panel.inside().high.x, panel.inside().low.y - 7.0);
    let (left, tick) = (right - Vec2::x() * pixels, Vec2::y() * 6.0);
    canvas.stroke("scale", &Outline::of([left - tick, left, right, right - tick]), INK, 1.2);
    canvas.text(left - Vec2::x() * 6.0, text, Type::new(11.0, INK).to_the_left());
}

/// The origin, or a corner if that is out of view.
fn triad_centre(panel: &Panel) -> Vec2 {
    let inside = panel.inside();
    if inside.holds(panel.origin) { panel.origin } else { Vec2::new(inside.low.x + 12.0, inside.high.y - 26.0) }
}

/// The axes. They stand on a ring only where they show the origin too.
pub fn origin(canvas: &mut Canvas, panel: &Panel, room: &mut Room) {
    let centre = triad_centre(panel);
    for (n, (name, colour)) in AXES.into_iter().enumerate() {
        let Some(way) = panel.vector(Vec3::ith(n, 1.0)).try_normalize(0.0) else { continue };
        let (end, mut head) = (centre + way * ARM, Outline::default());
        head.arrow(end, way);
        canvas.stroke("axis", &Outline::of([centre, end]), colour, 1.5);
        canvas.fill("axis", &head, colour);
        room.reserve(Rect::round(end, Vec2::repeat(4.0)));
        let style = Type::new(11.0, colour).bold();
        room.label(canvas, name, style, [end + way * 3.0].into_iter(), Some(way));
    }
    if centre == panel.origin {
        origin_mark(canvas, centre);
    } else {
        canvas.text(centre + Vec2::new(-6.0, 21.0), "origin out of view", NUMBERS.haloed());
    }
}

pub fn origin_mark(canvas: &mut Canvas, centre: Vec2) {
    let (mut ring, mut cross) = (Outline::default(), Outline::default());
    ring.circle(centre, 4.5);
    cross.cross(centre, Vec2::x() * 4.5);
    canvas.path("origin", &ring, &format!(r##"fill="#fff" stroke="{INK}""##));
    canvas.stroke("origin", &cross, INK, 1.0);
}
