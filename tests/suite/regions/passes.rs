//! Where the passes and their links lie.

use super::{SQUARE, path, run};
use crate::support::Row;
use crate::swept::{Swept, scatter, steps};
use cltape::geom::Vec3;

const BALL: &str = "CUTTER/0.5,0.25";

/// The start and the end of each cut along X.
fn along_x(rows: &[Row]) -> Vec<[Vec3; 2]> {
    let cuts = rows.windows(2).filter(|pair| pair[1].kind == "feed").map(|pair| [pair[0].tip, pair[1].tip]);
    cuts.filter(|[from, to]| from.y == to.y && from.x != to.x).collect()
}

#[test]
fn a_level_square_is_one_zigzag_between_two_moves_to_the_clearance_plane() {
    let rows = path(&format!("{BALL};{SQUARE};REGION/(PLANE/0,0,1,0.5),B,STEP,0.4"), &[]);
    let lanes = steps(8).enumerate().flat_map(|(n, t)| {
        let start = if n % 2 == 0 { -1.5 } else { 1.5 };
        [start, -start].map(|x| ("feed", Vec3::new(x, 3.0 * t - 1.5, 0.5)))
    });
    let before = [
        ("from", Vec3::new(0.0, 0.0, 4.0)),
        ("rapid", Vec3::new(-1.5, -1.5, 4.0)),
        ("rapid", Vec3::new(-1.5, -1.5, 3.0)),
    ];
    let expected: Vec<_> = before.into_iter().chain(lanes).chain([("rapid", Vec3::new(1.5, 1.5, 3.0))]).collect();
    assert_eq!(rows.iter().map(|row| (&*row.kind, row.tip)).collect::<Vec<_>>(), expected);
}

#[test]
fn passes_close_up_across_a_slope_and_no_more_than_they_must() {
    // On the level, a scallop of 0.002 lets a ball of radius 0.25 step this far.
    let level = 2.0 * (0.002f64 * (0.5 - 0.002)).sqrt();
    for (plane, step) in [("0,0,1", level), ("0.8,0,0.6", level), ("0,0.8,0.6", level * 0.6)] {
        let passes = along_x(&path(&format!("{BALL};{SQUARE};REGION/(PLANE/{plane},0),B,SCALLP,0.002"), &[]));
        assert!(passes.windows(2).all(|pair| pair[1][0].y - pair[0][0].y <= step));
        assert!((passes.len() as f64) < 1.06 * 3.0 / step + 1.0, "{plane}: {}", passes.len());
    }
}

#[test]
fn passes_run_at_the_angle_and_the_axis_keeps_inside_a_hollow_outline() {
    // A U, open towards +Y, whose inner end is a half circle.
    let outline = "B=CONTUR/(POINT/-2,-2),(POINT/2,-2),(POINT/2,2),(POINT/1,2),(POINT/1,0),$;(CIRCLE/0,0,1),CLW,(POINT/-1,0),(POINT/-1,2),(POINT/-2,2)";
    let is_inside = |point: Vec3| point.xy().amax() <= 2.0 + 1e-7 && point.x.hypot(point.y.min(0.0)) >= 1.0 - 1e-7;
    let rows = path(&format!("{BALL};{outline};REGION/(PLANE/0,0,1,0),B,ATANGL,30,SCALLP,0.002"), &[]);
    let cuts: Vec<[Vec3; 2]> =
        rows.windows(2).filter(|pair| pair[1].kind == "feed").map(|pair| [pair[0].tip, pair[1].tip]).collect();
    assert!(cuts.iter().all(|[from, to]| steps(20).all(|t| is_inside(from.lerp(to, t)))));
    let length = |wanted: &dyn Fn(Vec3) -> bool| {
        cuts.iter().map(|[from, to]| to - from).filter(|&cut| wanted(cut)).map(|cut| cut.xy().norm()).sum::<f64>()
    };
    assert!(length(&|cut| (cut.x * 0.5 - cut.y * 0.75f64.sqrt()).abs() < 1e-6) > 0.8 * length(&|_| true));
    // The cutter rises only to start each arm and the boundary pass, and crosses at the clearance plane.
    let crossings: Vec<_> =
        rows[3..].windows(2).filter(|pair| pair[1].kind == "rapid" && pair[0].tip.xy() != pair[1].tip.xy()).collect();
    assert!(
        (1..=3).contains(&crossings.len()) && crossings.iter().all(|pair| pair[0].tip.z == 3.0 && pair[1].tip.z == 3.0)
    );
    let floor = scatter(4000).map(|(s, t)| (Vec3::new(4.0 * s - 2.0, 4.0 * t - 2.0, 0.0), Vec3::z()));
    assert!(
        Swept::new(&rows, 0.25, 0.25).cleans(&|point| point.z, floor.filter(|place| is_inside(place.0)), 0.002) > 2000
    );
}

#[test]
fn the_way_to_the_first_pass_goes_over_what_is_outside_the_outline() {
    let program =
        format!("{BALL};FEDRAT/9;FROM/8,0,1;{SQUARE};S=SPHERE/4,-0.5,0,2;REGION/S,(PLANE/0,0,1,0),B,STEP,0.2");
    let rows = crate::support::rows(&run(&program, &[], "| cl-print --format csv").text());
    assert!(Swept::new(&rows, 0.25, 0.25).deepest(&|point| (point - Vec3::new(4.0, -0.5, 0.0)).norm() - 2.0).0 <= 0.0);
}

#[test]
fn the_first_rapid_after_a_new_tracut_is_checked_from_where_the_machine_is() {
    // On the machine, the sphere is at (5, 0, 3), between the tool and the square, and reaches above the tool.
    let program = format!(
        "CUTTER/0.5,0.25;{SQUARE};TRACUT/(MATRIX/TRANSL,10,0,0);REGION/(PLANE/0,0,1,0),(SPHERE/-5,0,3,2),B,STEP,0.5"
    );
    let rows = crate::support::rows(
        &run(&format!("FROM/0,0,4;CLRSRF/0,0,1,3;FEDRAT/20;{program}"), &[], "| cl-print --format csv").text(),
    );
    assert!(Swept::new(&rows, 0.25, 0.25).deepest(&|point| (point - Vec3::new(5.0, 0.0, 3.0)).norm() - 2.0).0 <= 1e-3);
}

#[test]
fn a_region_in_millimetres_under_tracut_posts_and_verifies() {
    let program = "UNITS/MM;CUTTER/6,3;FROM/0,0,50;CLRSRF/0,0,1,40;FEDRAT/600;SPINDL/5000;TRACUT/(MATRIX/TRANSL,100,0,5);\
        REGION/(SPHERE/0,0,0,20),(CIRCLE/0,0,12),SCALLP,0.02";
    let rows = crate::support::rows(&run(program, &[], "--strict | cl-print --format csv").text());
    let gaps =
        rows.iter().filter(|row| row.kind == "feed").map(|row| (row.tip - Vec3::new(100.0, 0.0, 2.0)).norm() - 23.0);
    assert!(gaps.clone().count() > 200 && gaps.into_iter().all(|gap| (0.0..=0.01).contains(&gap)));
    assert_eq!(rows.last().unwrap().tip.z, 40.0);
    run(program, &[], "| apt-post --machine linuxcnc --verify").text();
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let program = crate::support::pipe("apt-translate samples/region.apt", "").bytes;
    let calculated = |threads: &str| {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_apt-calc"));
        command
            .env("RAYON_NUM_THREADS", threads)
            .write_stdin(program.clone())
            .assert()
            .success()
            .get_output()
            .stdout
            .clone()
    };
    assert!(calculated("1") == calculated("5"));
}
