//! The parameter of each row and column.
//!
//! Distance along the chords suits any shape. Distance in a plan view suits heights over a rectangular grid better:
//! the height is then a spline of the plan's own coordinates, and a cubic comes out exactly.

use super::table::Table;
use crate::geom::surface::Cloud;
use crate::geom::{Impossible, Vec3, across, shown, unit};

/// Rows closer than this share of the mesh's length are the same row.
const LEAST_SPACING: f64 = 1e-9;
/// A choice of parameter is tested on this many rows or columns.
const LINES_TRIED: usize = 8;

/// The mean distance of each point from the start of its line, from 0 to 1, as seen along `view`.
fn distances(table: Table, axis: usize, view: Vec3) -> Vec<f64> {
    let mut knots = vec![0.0];
    for n in 1..table.counts[axis] {
        let step = |line: usize| across(table.at(axis, line, n) - table.at(axis, line, n - 1), view).norm();
        knots.push(knots[n - 1] + (0..table.counts[1 - axis]).map(step).sum::<f64>());
    }
    let length = knots[knots.len() - 1];
    knots.into_iter().map(|knot| if length > 0.0 { knot / length } else { 0.0 }).collect()
}

fn first_repeat(knots: &[f64]) -> Option<usize> {
    knots.windows(2).position(|pair| pair[1] - pair[0] <= LEAST_SPACING)
}

/// Refuses points that span no surface, or one that folds back on itself.
pub(super) fn check(table: Table) -> Result<(), Impossible> {
    if !table.points.iter().all(|point| point.iter().all(|part| part.abs() <= Cloud::FARTHEST)) {
        return Err("a coordinate of this mesh is over 1000000000".into());
    }
    for (axis, lines) in ["columns", "rows"].into_iter().enumerate() {
        if let Some(n) = first_repeat(&distances(table, axis, Vec3::zeros())) {
            return Err(format!("{lines} {} and {} of the mesh are the same points", n + 1, n + 2));
        }
    }
    let [columns, rows] = table.counts;
    let mut spans_a_surface = false;
    for (row, column) in (1..rows).flat_map(|row| (1..columns).map(move |column| (row, column))) {
        let [a, b, c, d] = [(1, 1), (1, 0), (0, 0), (0, 1)].map(|(up, back)| table.at(0, row - up, column - back));
        // A cell's opposite sides run the same way, unless a row is backwards or the rows are not as long as was said.
        let opposed = |first: Vec3, second: Vec3| first.dot(&second) < -0.5 * first.norm() * second.norm();
        let turns_back = |before: Vec3, after: Vec3| before.dot(&after) < -0.9 * before.norm() * after.norm();
        let folds = column > 1 && turns_back(d - table.at(0, row, column - 2), c - d)
            || row > 1 && turns_back(b - table.at(0, row - 2, column), c - b);
        if opposed(b - a, c - d) || opposed(d - a, c - b) || folds {
            return Err(format!(
                "the mesh folds over near {}, in row {} and column {}: give the number of rows first, and every row in the same direction",
                shown(c),
                row + 1,
                column + 1
            ));
        }
        spans_a_surface |= (c - a).cross(&(d - b)).norm() > 1e-9 * (c - a).norm() * (d - b).norm();
    }
    if spans_a_surface { Ok(()) } else { Err("the points lie along a line, so they span no surface".into()) }
}

/// The parameters of the points along a row, and along a column.
pub(super) fn knots(table: Table) -> [Vec<f64>; 2] {
    let view = [Vec3::z(), Vec3::y(), Vec3::x()].into_iter().find(|&view| is_plan(table, view));
    [0, 1].map(|axis| {
        let chords = distances(table, axis, Vec3::zeros());
        let plan = view.map(|view| distances(table, axis, view)).filter(|plan| first_repeat(plan).is_none());
        plan.filter(|plan| misfit(table, axis, plan) <= misfit(table, axis, &chords)).unwrap_or(chords)
    })
}

fn some_lines(table: Table, axis: usize) -> impl Iterator<Item = usize> {
    let lines = table.counts[1 - axis];
    (0..lines).step_by(lines.div_ceil(LINES_TRIED))
}

/// Whether rows and columns, seen along `view`, are straight and cross one another.
fn is_plan(table: Table, view: Vec3) -> bool {
    let span = |axis: usize, line: usize, n: usize| across(table.at(axis, line, n) - table.at(axis, line, 0), view);
    let whole = |axis: usize, line: usize| span(axis, line, table.counts[axis] - 1);
    let is_straight = |axis: usize, line: usize| {
        let (chord, along) = (whole(axis, line), unit(whole(axis, line)).unwrap_or_default());
        (1..table.counts[axis]).all(|n| {
            let (here, before) = (span(axis, line, n), span(axis, line, n - 1));
            across(here, along).norm() <= 1e-3 * chord.norm() && (here - before).dot(&along) > 0.0
        })
    };
    whole(0, 0).cross(&whole(1, 0)).norm() > 0.1 * whole(0, 0).norm() * whole(1, 0).norm()
        && [0, 1].into_iter().all(|axis| some_lines(table, axis).all(|line| is_straight(axis, line)))
}

/// How far the points are, in all, from the cubics through their four neighbours. Zero if they have too few.
fn misfit(table: Table, axis: usize, knots: &[f64]) -> f64 {
    let miss = |line: usize, n: usize| {
        let others = [n - 2, n - 1, n + 1, n + 2];
        let weight = |one: usize| -> f64 {
            others.iter().filter(|&&k| k != one).map(|&k| (knots[n] - knots[k]) / (knots[one] - knots[k])).product()
        };
        let off: Vec3 = others.iter().map(|&k| (table.at(axis, line, k) - table.at(axis, line, n)) * weight(k)).sum();
        across(off, unit(table.at(axis, line, n + 1) - table.at(axis, line, n - 1)).unwrap_or_default()).norm()
    };
    some_lines(table, axis).map(|line| (2..knots.len() - 2).map(|n| miss(line, n)).sum::<f64>()).sum()
}
