//! REGION.

mod passes;
mod refusals;
mod shapes;

use crate::support::{Outcome, Row, pipe_in, rows, stl};
use cltape::geom::Vec3;

/// A square of side 3 about the origin, as `B`.
const SQUARE: &str = "B=CONTUR/(POINT/-1.5,-1.5),(POINT/1.5,-1.5),(POINT/1.5,1.5),(POINT/-1.5,1.5)";

/// Runs statements with semicolons between them, beside a file `part.stl` of these facets.
fn run(statements: &str, facets: &[[Vec3; 3]], later: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part.stl"), stl("", facets)).unwrap();
    std::fs::write(folder.path().join("part.apt"), statements.replace(';', "\n") + "\nFINI\n").unwrap();
    pipe_in(folder.path(), &format!("apt-translate part.apt | apt-calc {later}"), "")
}

/// The path of some statements, from (0, 0, 4) and with the clearance plane at 3. There must be no warning.
#[track_caller]
fn path(statements: &str, facets: &[[Vec3; 3]]) -> Vec<Row> {
    let program = format!("FROM/0,0,4;CLRSRF/0,0,1,3;FEDRAT/20;{statements}");
    rows(&run(&program, facets, "--strict | cl-print --format csv").text())
}
