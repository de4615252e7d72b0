//! Motion statements. Expected values come from arithmetic, or from the references in `tests/apt`.

mod contouring;
mod convex_pockets;
mod cutters;
mod failures;
mod limit_surface;
mod positioning;
mod references;
mod surfaces;
mod tolerance;
mod tool_axis;
mod tracut_and_copy;

use crate::support::{Outcome, Row, moves, near, pipe, rows};
use cltape::geom::Vec3;

const AXES: &str = "X0=PLANE/1,0,0,0\nY0=PLANE/0,1,0,0\nZ0=PLANE/0,0,1,0";

/// A whole program from statements parted by `;`. It has the planes `X0`, `Y0` and `Z0`, and each name such as `X2` or
/// `YM1_5` in a statement is the plane X = 2 or Y = -1.5.
fn program(statements: &str) -> String {
    let plane = |word: &str| {
        let normal = ["1,0,0", "0,1,0", "0,0,1"]["XYZ".find(word.chars().next()?)?];
        let offset: f64 = word[1..].replace('M', "-").replace('_', ".").parse().ok()?;
        (offset != 0.0).then(|| format!("(PLANE/{normal},{offset})"))
    };
    let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
    let spelt = statements.split_inclusive(is_mark).map(|piece| {
        let word = piece.trim_end_matches(is_mark);
        plane(word).map_or(piece.to_owned(), |plane| plane + &piece[word.len()..])
    });
    let text: String = spelt.collect();
    format!("{AXES}\n{}\nFINI\n", text.split(';').map(str::trim).collect::<Vec<_>>().join("\n"))
}

/// The moves of a program that must run without a warning, less the first, which is its FROM.
#[track_caller]
fn path(statements: &str) -> Vec<Row> {
    moves("apt-translate --strict | apt-calc --strict", program(statements)).split_off(1)
}

#[track_caller]
fn end(statements: &str) -> Row {
    path(statements).pop().unwrap()
}

fn run(statements: &str) -> Outcome {
    pipe("apt-translate | apt-calc | cl-print --format csv", program(statements))
}

/// The last move of a program that must run, with a warning that holds `words`.
#[track_caller]
fn warned(statements: &str, words: &str) -> Row {
    let outcome = run(statements);
    assert!(outcome.messages.starts_with("warning") && outcome.messages.contains(words), "{}", outcome.messages);
    rows(&outcome.text()).pop().unwrap()
}

#[track_caller]
fn same(actual: Vec3, expected: [f64; 3]) {
    near(actual, expected, 1e-6);
}

#[track_caller]
fn ends_at(statements: &str, tip: [f64; 3]) {
    same(end(statements).tip, tip);
}

#[track_caller]
fn goes_through(statements: &str, tips: &[[f64; 3]]) {
    let path = path(statements);
    assert_eq!(path.len(), tips.len(), "{path:?}");
    path.iter().zip(tips).for_each(|(row, &tip)| same(row.tip, tip));
}

fn sin_cos(degrees: f64) -> (f64, f64) {
    degrees.to_radians().sin_cos()
}
