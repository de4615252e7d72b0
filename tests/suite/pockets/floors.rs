//! Floors that are not level.

use super::stock::{Block, Job, Point, Shape};
use crate::support::{Row, pipe, pipe_in, rows, stl};
use crate::swept::{Distance, Swept, scatter, steps};
use cltape::geom::Vec3;

/// A 3 by 2 rectangle with a round island, cut in levels of 0.1 with rings 0.2 apart.
fn job(floor: &str, corner: f64) -> Job {
    let job = Job::new(Shape::rectangle([-1.5, -1.0], [1.5, 1.0]), &[Shape::circle([0.6, 0.0], 0.3)], 0.2);
    Job { floor: floor.into(), corner, ..job }
}

/// The most that stands over the floor, away from the walls.
fn most_left(block: &Block, floor: impl Fn(Point) -> f64) -> f64 {
    let open = block.cells.iter().filter(|cell| block.room(cell.0) > 0.5);
    open.map(|&(point, height)| height - floor(point).min(0.0)).reduce(f64::max).unwrap()
}

/// With each helix as chords that deviate by 0.000002.
fn straightened(moves: &[Row]) -> Vec<Row> {
    let chords = |pair: &[Row]| {
        let (from, row) = (pair[0].tip, pair[1].clone());
        let Some((centre, normal, sweep)) = row.arc else { return vec![row] };
        let (spoke, turn) = ((from - centre).xy(), sweep.to_radians() * normal.z);
        let along = |t: f64| {
            let (sin, cos) = (turn * t).sin_cos();
            let plan = [centre.x + spoke.x * cos - spoke.y * sin, centre.y + spoke.x * sin + spoke.y * cos];
            Row { tip: Vec3::new(plan[0], plan[1], from.z + (row.tip.z - from.z) * t), arc: None, ..row.clone() }
        };
        steps((turn.abs() * (spoke.norm() / 1.6e-5).sqrt()) as usize + 1).skip(1).map(along).collect()
    };
    moves[..1].iter().cloned().chain(moves.windows(2).flat_map(chords)).collect()
}

/// Asserts that the cutter touches the floor to within OUTTOL, and never enters it.
#[track_caller]
fn touches(moves: &[Row], corner: f64, solid: Distance) -> Swept {
    let swept = Swept::new(&straightened(moves), 0.25, corner);
    let (depth, tip) = swept.deepest(solid);
    assert!((-0.0005..=3e-6).contains(&depth), "corner {corner}: {depth} deep at {tip:?}");
    swept
}

#[test]
fn a_slope_is_followed_and_leaves_stairs_of_one_stepover() {
    // Z = -0.3 - 0.1 X + 0.05 Y
    let (normal, floor) = (Vec3::new(0.1, -0.05, 1.0), |[x, y]: Point| -0.3 - 0.1 * x + 0.05 * y);
    for corner in [0.0, 0.06] {
        let block = job("(PLANE/0.1, -0.05, 1, -0.3)", corner).cut(floor, 6.5);
        touches(&block.moves, corner, &|point| (point.dot(&normal) + 0.3) / normal.norm());
        // Rings that are 0.2 apart are √2 times that at a corner.
        assert!(most_left(&block, floor) < 0.2 * 2f64.sqrt() * 0.112 + 0.0005);
        // The first level is above all of the floor, and goes round the island in true arcs.
        let round_island = |row: &&Row| row.arc.is_some_and(|arc| ((row.tip - arc.0).xy().norm() - 0.55).abs() < 1e-7);
        let first = block.moves.iter().filter(round_island).filter(|row| row.tip.z > -0.11);
        assert!((1..=2).contains(&first.count()));
    }
}

#[test]
fn scallp_holds_on_a_slope() {
    let normal = Vec3::new(0.0, 0.28, 0.96);
    for corner in [0.0, 0.25] {
        let block =
            job("(PLANE/0, 0.28, 0.96, -0.35), SCALLP, 0.01", corner).cut(|[_, y]| (-0.35 - 0.28 * y) / 0.96, 17.0);
        let solid = |point: Vec3| point.dot(&normal) + 0.35;
        let swept = touches(&block.moves, corner, &solid);
        let plan = scatter(1500).map(|(s, t)| [3.0 * s - 1.5, 2.0 * t - 1.0]);
        let floor = plan.map(|[x, y]| Vec3::new(x, y, (-0.35 - 0.28 * y) / 0.96)).filter(|&point| {
            let tip = swept.tip_touching(point, normal);
            block.room([tip.x, tip.y]) > 0.25
        });
        assert!(swept.cleans(&solid, floor.map(|point| (point, normal)), 0.0105) > 400);
    }
}

#[test]
fn a_dish_is_cut_from_inside_its_sphere_and_a_dome_from_outside() {
    // The dome stands above the pocket's top, and the first dish's rim is inside the outline.
    for (centre, radius, side) in [(3.7, 4.0, -1.0), (1.7, 2.0, -1.0), (-3.95, 4.0, 1.0)] {
        let floor = |[x, y]: Point| centre + side * f64::sqrt(radius * radius - x * x - y * y);
        let block = job(&format!("(SPHERE/0, 0, {centre}, {radius}), SCALLP, 0.005"), 0.25).cut(floor, 60.0);
        let solid = |point: Vec3| {
            let under_the_middle = if side < 0.0 { point.z.min(centre) } else { point.z };
            side * (point.xy().push(under_the_middle - centre).norm() - radius)
        };
        touches(&block.moves, 0.25, &solid);
        assert!(most_left(&block, floor) < 0.008, "{}", most_left(&block, floor));
    }
}

#[test]
fn levels_over_a_slope_are_no_deeper_than_asked() {
    // The lowest that a flat cutter comes is at X = 1.25, where its rim touches at X = 1 and Z = -0.4.
    let block = job("(PLANE/0.1, 0, 1, -0.3)", 0.0).cut(|[x, _]| -0.3 - 0.1 * x, 6.0);
    let mut lowest: Vec<f64> = (block.moves.split(|row| row.kind == "rapid").filter(|cut| cut.len() > 1))
        .map(|cut| cut.iter().map(|row| row.tip.z).fold(0.0, f64::min))
        .collect();
    lowest.dedup();
    assert_eq!(lowest.len(), 4);
    assert!(lowest.iter().zip(1..).all(|(z, n)| (z + 0.1 * f64::from(n)).abs() < 0.0005), "{lowest:?}");
}

#[test]
fn the_facets_of_the_pocket_itself_serve_as_its_floor() {
    // A floor at -0.3 with a shelf at -0.1 from X = 0.5, and upright walls on the outline.
    let quad = |[a, b, c, d]: [[f64; 3]; 4]| [[a, b, c], [a, c, d]].map(|facet| facet.map(Vec3::from));
    let level = |left, right, z| quad([[left, -1.0, z], [right, -1.0, z], [right, 1.0, z], [left, 1.0, z]]);
    let wall = |[a, b]: Point, [c, d]: Point, top| quad([[a, b, -0.3], [c, d, -0.3], [c, d, top], [a, b, top]]);
    let corners = [[-1.5, -1.0], [1.5, -1.0], [1.5, 1.0], [-1.5, 1.0], [-1.5, -1.0]];
    let mut facets = [level(-1.5, 0.5, -0.3), level(0.5, 1.5, -0.1), wall([0.5, -1.0], [0.5, 1.0], -0.1)].concat();
    facets.extend(corners.windows(2).flat_map(|side| wall(side[0], side[1], 0.0)));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part.stl"), stl("", &facets)).unwrap();
    let job = Job { islands: vec![], ..job("(MESH/'part.stl')", 0.0) };
    let outcome = pipe_in(folder.path(), "apt-translate | apt-calc | cl-print --format csv", job.program());
    let swept = Swept::new(&straightened(&rows(&outcome.text())), 0.25, 0.0);
    for (s, t) in scatter(600) {
        let [x, y] = [2.998 * s - 1.499, 1.998 * t - 0.999];
        let z = if x < 0.5 { -0.3 } else { -0.1 };
        assert!(!swept.cuts(Vec3::new(x, y, z - 1e-6)), "{x} {y}");
        // The cutter cannot enter corners, and meets the shelf's face only where a ring crosses it.
        let is_hard = y.abs() > 0.75 && x.abs() > 1.25 || (0.25..0.5).contains(&x);
        assert!(is_hard || swept.cuts(Vec3::new(x, y, z + 0.0005)), "{x} {y}");
    }
}

#[test]
fn a_hemisphere_is_a_dish_whose_steep_rim_draws_a_warning() {
    for corner in [0.25, 0.0] {
        let job = Job {
            corner,
            depth: 0.5,
            floor: "(SPHERE/0,0,0,1), SCALLP, 0.02".into(),
            ..Job::new(Shape::circle([0.0; 2], 1.0), &[], 0.2)
        };
        let outcome = pipe("apt-translate | apt-calc | cl-print --format csv", job.program());
        assert!(outcome.messages.contains("steeper than 60 degrees"), "{}", outcome.messages);
        let moves = rows(&outcome.text());
        touches(&moves, corner, &|point| 1.0 - point.xy().push(point.z.min(0.0)).norm());
        assert!(moves.iter().any(|row| row.tip.z < -0.95));
    }
}

#[test]
fn a_notch_with_no_room_to_ramp_is_passed_over() {
    // Two faces at 76° meet in a V along Y, in a floor at Z = -0.05. A ball rolls in over its edges, ever more steeply.
    let profile = [[-2.0, -0.05], [-0.249, -0.05], [0.0, -1.05], [0.249, -0.05], [2.0, -0.05]];
    let strip = |side: &[Point]| {
        let [a, b, c, d] =
            [(0, -2.0), (1, -2.0), (1, 2.0), (0, 2.0)].map(|(n, y)| Vec3::new(side[n][0], y, side[n][1]));
        [[a, b, c], [a, c, d]]
    };
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part.stl"), stl("", &profile.windows(2).flat_map(strip).collect::<Vec<_>>()))
        .unwrap();
    let job = Job { islands: vec![], depth: 1.0, ..job("(MESH/'part.stl'), SCALLP, 0.05", 0.25) };
    let moves = rows(&pipe_in(folder.path(), "apt-translate | apt-calc | cl-print --format csv", job.program()).text());
    let lines: Vec<[Vec3; 2]> =
        moves.windows(2).filter(|pair| pair[1].kind == "feed").map(|pair| [pair[0].tip, pair[1].tip]).collect();
    // The way in is near the middle. Elsewhere a steep way down is one that has been cut upwards.
    for (n, &[from, to]) in lines.iter().enumerate().filter(|(_, line)| line[1].y.abs() > 0.5 && line[1].z < -0.06) {
        assert!(from.z - to.z <= 1.7321 * (to - from).xy().norm() || lines[..n].contains(&[to, from]), "{from} {to}");
    }
    assert!(lines.iter().any(|[from, to]| from.z == to.z && to.z < -0.15 && from.x * to.x < 0.0));
}

#[test]
fn a_sloping_top_counts_at_its_highest() {
    let program = "CUTTER/0.5; FEDRAT/9; FROM/0,0,2\nPOCKET/(CIRCLE/0,0,1), FLOOR, 0, TOP, (PLANE/1,0,1,-0.5), DEPTH, 0.3\nFINI\n";
    let moves = crate::support::moves("apt-translate | apt-calc", program);
    assert!(moves.iter().any(|row| row.kind == "feed" && (row.tip.z - 0.25).abs() < 1e-5));
}

#[test]
fn a_floor_that_will_not_do_is_refused() {
    for (floor, words) in [
        ("(SPHERE/0, 0, -1, 0.8)", "comes down on no part of the pocket's floor"),
        ("(SPHERE/0, 0, -5, 9)", "is not below its top"),
        ("(PLANE/0.1, 0, 1, 2)", "is not below its top"),
        ("(SPHERE/0, 0, 0.5, 1)", "no height at which the cutter is clear"),
    ] {
        pipe("apt-translate | apt-calc", job(floor, 0.0).program()).refused(words);
    }
    let curved_top = job("-1", 0.0).program().replace("TOP, 0", "TOP, (SPHERE/0,0,0,1)");
    pipe("apt-translate | apt-calc", curved_top).refused("TOP must be a height");
}

#[test]
fn helices_over_a_slope_post_and_verify() {
    let program = job("(PLANE/0.1, -0.05, 1, -0.3)", 0.0).program().replace("FEDRAT", "SPINDL/3000, CLW\nFEDRAT");
    for machine in ["linuxcnc", "grbl", "heidenhain", "bendix3"] {
        pipe(&format!("apt-translate | apt-calc | apt-post --machine {machine} --verify"), &program).text();
    }
}
