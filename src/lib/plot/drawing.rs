//! Clips the named geometry to a box round the toolpath, and finds the box that holds them both.

use super::scene::{Drawing, Extent, FARTHEST, Scene};
use crate::cl::{Figure, FigureRole, FigureShape};
use crate::diag::Place;
use crate::geom::{Vec3, any_across, unit};
use std::f64::consts::{PI, TAU};

/// How many times larger than the path a picture may grow, to take in a figure.
const MOST_GROWTH: f64 = 2.5;
/// The chords in a whole circle. Their chord error is 0.00015 of its radius.
const CHORDS: usize = 180;

/// Gives the scene its drawings and its frame. Geometry so far off that the toolpath would shrink to a speck is clipped
/// or left out.
pub fn frame(scene: &mut Scene, mut figures: Vec<(Place, Figure)>) {
    let notes =
        figures.iter().filter(|(_, figure)| (figure.role, figure.shape) == (FigureRole::Named, FigureShape::Note));
    scene.notes.extend(notes.take(3).map(|(_, figure)| figure.label.clone()));
    // A failed cut's surface is drawn once, in its role, and not again as named geometry.
    let of_failure = figures.iter().map(|(_, figure)| figure).filter(|figure| figure.role != FigureRole::Named);
    let of_failure: std::collections::HashSet<_> = of_failure.map(|figure| figure.label.clone()).collect();
    figures.retain(|(_, figure)| {
        figure.shape != FigureShape::Note && (figure.role != FigureRole::Named || !of_failure.contains(&figure.label))
    });
    let total = figures.len();
    figures.retain(|(_, figure)| figure.points.iter().flatten().all(|part| part.abs() < FARTHEST));
    let window = window(scene, &figures);
    let drawn = figures.into_iter().map(|(place, figure)| draw(place, figure, window, scene));
    scene.drawings = drawn.filter(|drawing| !drawing.lines.is_empty()).collect();
    if total > scene.drawings.len() {
        scene.notes.push(format!("names too far off to show: {}", total - scene.drawings.len()));
    }
    scene.frame = scene.drawings.iter().flat_map(Drawing::points).fold(scene.extent, Extent::with);
    for hole in &scene.holes {
        let reach = scene.vertices[hole.vertex].axis().map(|along| hole.radius * (1.0 - along * along).max(0.0).sqrt());
        scene.frame = scene.frame.with(hole.top - reach).with(hole.top + reach);
    }
    if scene.frame.diagonal() < 1e-9 * (1.0 + scene.frame.centre().amax()) {
        scene.frame = Extent::default().with(scene.frame.centre()).grown(Vec3::repeat(1.0));
    }
}

/// The box that lines and circles are cut to.
fn window(scene: &Scene, figures: &[(Place, Figure)]) -> Extent {
    let centre = scene.extent.centre();
    let boxes = figures.iter().map(|(_, figure)| (figure.role, wanted(figure, centre)));
    let mut sizes: Vec<_> = boxes.clone().map(|(_, wants)| wants.with(centre).diagonal()).collect();
    sizes.sort_by(f64::total_cmp);
    // A path that has hardly begun says little about the size of the part.
    let is_short = scene.failure.is_some() || scene.moves < 3 || scene.extent.diagonal() == 0.0;
    let usual = sizes.get(sizes.len() * 3 / 4).filter(|_| is_short).copied().unwrap_or(0.0);
    let largest = MOST_GROWTH * scene.extent.diagonal().max(usual);
    let mut window = scene.extent;
    for ((role, wants), (_, figure)) in boxes.zip(figures) {
        let with = |bounds: Extent| bounds.with(wants.low).with(wants.high);
        if with(scene.extent).diagonal() <= largest || role != FigureRole::Named && figure.shape != FigureShape::Circle
        {
            window = with(window);
        } else if role != FigureRole::Named {
            window = window.with(on_circle(figure, facing(figure, centre)));
        }
    }
    let margin = if window.diagonal() > 0.0 { 0.04 * window.diagonal() } else { 1.0 };
    window.with(window.centre()).grown(Vec3::repeat(margin))
}

/// What must be in view for a figure to be seen: of a line, its point nearest `centre`.
fn wanted(figure: &Figure, centre: Vec3) -> Extent {
    match (figure.shape, &figure.points[..]) {
        (FigureShape::Line, &[a, b]) => Extent::default().with(nearest_on_line(a, b, centre)),
        (FigureShape::Circle, &[middle, a, b]) => {
            Extent::default().with(middle).grown((a - middle).zip_map(&(b - middle), f64::hypot))
        }
        (_, []) => Extent::default().with(centre),
        (_, points) => points.iter().copied().fold(Extent::default(), Extent::with),
    }
}

fn nearest_on_line(a: Vec3, b: Vec3, point: Vec3) -> Vec3 {
    unit(b - a).map_or(a, |along| a + along * (point - a).dot(&along))
}

fn on_circle(circle: &Figure, radians: f64) -> Vec3 {
    let [centre, a, b] = [0, 1, 2].map(|n| circle.points[n]);
    centre + (a - centre) * radians.cos() + (b - centre) * radians.sin()
}

/// The angle of the circle's point that is towards `point`.
fn facing(circle: &Figure, point: Vec3) -> f64 {
    let [x, y] = [1, 2].map(|n| {
        let radius = circle.points[n] - circle.points[0];
        (point - circle.points[0]).dot(&radius) / radius.norm_squared().max(f64::MIN_POSITIVE)
    });
    y.atan2(x)
}

fn draw(place: Place, figure: Figure, window: Extent, scene: &Scene) -> Drawing {
    let (centre, size) = (window.centre(), window.diagonal());
    // Lines and circles lie at Z = 0 wherever the path is, and the view from above needs them all the same.
    let is_level = figure.shape != FigureShape::Point && figure.points.windows(2).all(|pair| pair[0].z == pair[1].z);
    let window = window.grown(Vec3::z() * if is_level { FARTHEST } else { 0.0 });
    let mut lines = match (figure.shape, &figure.points[..]) {
        (FigureShape::Line, &[a, b]) => {
            let (middle, along) = (nearest_on_line(a, b, centre), unit(b - a).unwrap_or_default() * size);
            clipped([middle - along, middle + along].into_iter(), window)
        }
        (FigureShape::Circle, &[middle, a, b]) => {
            let half = (2.0 * size / (a - middle).norm().min((b - middle).norm())).min(PI);
            let start = if half < PI { facing(&figure, centre) - half } else { 0.0 };
            clipped((0..=CHORDS).map(|n| on_circle(&figure, start + 2.0 * half * n as f64 / CHORDS as f64)), window)
        }
        (FigureShape::Wires, points) => points.chunks(2).map(<[Vec3]>::to_vec).collect(),
        (_, points) => points.iter().filter(|&&point| window.holds(point)).map(|&point| vec![point]).collect(),
    };
    let label = match figure.role {
        FigureRole::Named => figure.label,
        FigureRole::Failure => {
            let ring = lines.first().and_then(|stop| cutter_ring(scene, stop[0]));
            lines.extend(ring);
            "stops here".into()
        }
        role => format!("{}: {} surface", figure.label, role.word().to_lowercase()),
    };
    Drawing { role: figure.role, shape: figure.shape, label, place, lines }
}

fn clipped(points: impl Iterator<Item = Vec3> + Clone, window: Extent) -> Vec<Vec<Vec3>> {
    let mut lines: Vec<Vec<Vec3>> = vec![];
    for [from, to] in points.clone().zip(points.skip(1)).filter_map(|(from, to)| window.clip(from, to)) {
        match lines.last_mut() {
            Some(line) if line.last() == Some(&from) => line.push(to),
            _ => lines.push(vec![from, to]),
        }
    }
    lines
}

/// A circle of the last cutter's diameter, round `tip`.
fn cutter_ring(scene: &Scene, tip: Vec3) -> Option<Vec<Vec3>> {
    let radius = scene.tools.shapes[scene.groups.last()?.cutter?].radius;
    Some(ring(tip, scene.vertices.last()?.axis(), radius, 48).collect())
}

/// A closed polygon round a unit axis.
pub fn ring(centre: Vec3, axis: Vec3, radius: f64, sides: usize) -> impl Iterator<Item = Vec3> {
    let first = any_across(axis) * radius;
    (0..=sides).map(move |n| {
        let (sin, cos) = (TAU * n as f64 / sides as f64).sin_cos();
        centre + first * cos + axis.cross(&first) * sin
    })
}
