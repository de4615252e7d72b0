//! MESH: an STL file as the part surface, and a grid of points as any surface.

mod facets;
mod files;
mod grids;

use crate::support::{Outcome, Row, near, pipe_in, rows};
use cltape::geom::Vec3;

type Facet = [Vec3; 3];

fn text(facets: &[Facet]) -> String {
    let facet = |facet: &Facet| {
        let corners = facet.map(|at| format!("vertex {:e} {:e} {:e}\n", at.x, at.y, at.z)).concat();
        format!("facet normal 0 0 0\nouter loop\n{corners}endloop\nendfacet\n")
    };
    format!("solid part\n{}endsolid part\n", facets.iter().map(facet).collect::<String>())
}

fn quad([a, b, c, d]: [[f64; 3]; 4]) -> [Facet; 2] {
    [[a, b, c], [a, c, d]].map(|facet| facet.map(Vec3::from))
}

/// The plane z = 0.75 x, to 4 from the origin.
fn ramp() -> [Facet; 2] {
    quad([[-4.0, -4.0, -3.0], [4.0, -4.0, 3.0], [4.0, 4.0, 3.0], [-4.0, 4.0, -3.0]])
}

/// The vertical plane on which X or Y has a value.
fn wall(axis: char, at: f64) -> String {
    format!("(PLANE/{},0,{at})", if axis == 'X' { "1,0" } else { "0,1" })
}

/// Runs statements with semicolons between them, from (0, 0, 9), beside a file `part.stl`. There must be no warning.
fn run(statements: &str, stl: impl AsRef<[u8]>) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part.stl"), stl).unwrap();
    let program = format!("X0=PLANE/1,0,0,0;Y0=PLANE/0,1,0,0;FROM/0,0,9;{statements};FINI;").replace(';', "\n");
    std::fs::write(folder.path().join("part.apt"), program).unwrap();
    pipe_in(folder.path(), "apt-translate --strict part.apt | apt-calc --strict | cl-print --format csv", "")
}

/// The moves after FROM.
#[track_caller]
fn path(statements: &str, stl: impl AsRef<[u8]>) -> Vec<Row> {
    rows(&run(statements, stl).text()).split_off(1)
}

/// Points all along the moves, no more than `apart` apart, and at least four on each.
fn along(path: &[Row], apart: f64) -> impl Iterator<Item = Vec3> {
    assert!(path.len() > 1 && path.iter().all(|row| row.arc.is_none() && row.axis == Vec3::z()));
    path.windows(2).flat_map(move |pair| {
        let count = ((pair[1].tip - pair[0].tip).norm() / apart) as usize + 3;
        crate::swept::steps(count).map(|t| pair[0].tip.lerp(&pair[1].tip, t))
    })
}
