//! Pockets whose paths follow from arithmetic.

use super::stock::{Block, Job, Shape};
use crate::support::{Outcome, Row, moves, pipe, sketch};

const CALC: &str = "apt-translate | apt-calc";

/// A half-inch cutter, a 4 by 2 rectangle `B`, and a circle `C` of radius 1.
fn program(scrap: &str) -> String {
    format!("CUTTER/0.5; FROM/0,0,2; FEDRAT/20\nB = CONTUR/(0,0),(4,0),(4,2),(0,2); C = CIRCLE/2,1,1\n{scrap}\nFINI\n")
}

fn run(scrap: &str) -> Outcome {
    pipe(CALC, program(scrap))
}

fn path(scrap: &str) -> Vec<Row> {
    moves(CALC, program(scrap))
}

/// The heights of the level cuts, in order.
fn levels(moves: &[Row]) -> Vec<f64> {
    let level = moves.windows(2).filter(|pair| pair[1].kind != "rapid" && pair[0].tip.z == pair[1].tip.z);
    let mut levels: Vec<f64> = level.map(|pair| pair[1].tip.z).collect();
    levels.dedup();
    levels
}

/// 1 if all level arcs of this radius run anticlockwise, and -1 if clockwise.
#[track_caller]
fn sense(moves: &[Row], radius: f64) -> f64 {
    let of_radius = |row: &Row| row.arc.filter(|arc| ((row.tip - arc.0).xy().norm() - radius).abs() < 1e-9);
    let senses: Vec<f64> = moves.iter().filter_map(of_radius).map(|arc| arc.1.z).collect();
    assert!(senses.iter().all(|&sense| sense == senses[0]), "{senses:?}");
    senses[0]
}

fn length(block: &Block) -> f64 {
    block.moves.windows(2).filter(|pair| pair[1].kind == "feed").map(|pair| (pair[1].tip - pair[0].tip).norm()).sum()
}

#[test]
fn a_round_pocket_is_a_helix_and_whole_circles() {
    // The helix has 3/4 of the cutter's radius, and two turns at 3 degrees are the fewest that fall 0.11.
    let expected = [
        "from 0,0,2",
        "rapid 2.4375,1,2",
        "rapid 2.4375,1,0.1",
        "feed 2.4375,1,0.01",
        "arc 2.4375,1,-0.045 about 2.25,1,0.01 0,0,1 360",
        "arc 2.4375,1,-0.1 about 2.25,1,-0.045 0,0,1 360",
        "feed 2.25,1,-0.1",
        "arc 2.25,1,-0.1 about 2,1,-0.1 0,0,1 360",
        "feed 2.5,1,-0.1",
        "arc 2.5,1,-0.1 about 2,1,-0.1 0,0,1 360",
        "feed 2.75,1,-0.1",
        "arc 2.75,1,-0.1 about 2,1,-0.1 0,0,1 360",
        "rapid 2.75,1,2",
    ];
    assert_eq!(sketch(CALC, program("POCKET/C, FLOOR, -0.1")), expected);
}

#[test]
fn levels_are_equal_and_no_deeper_than_asked() {
    assert_eq!(levels(&path("POCKET/C, FLOOR, -0.5, DEPTH, 0.125")), [-0.125, -0.25, -0.375, -0.5]);
    assert_eq!(levels(&path("POCKET/C, DEPTH, 0.25, TOP, 1, FLOOR, (PLANE/0,0,-1,-0.4)")), [0.8, 0.6, 0.4]);
    assert_eq!(levels(&path("THICK/0.1, 0\nPOCKET/C, FLOOR, -0.5")), [-0.2, -0.4]);
}

#[test]
fn the_floor_is_the_part_surface_and_the_top_the_outline_unless_they_are_given() {
    assert_eq!(levels(&path("PSIS/(PLANE/0,0,1,-0.5)\nPOCKET/C")), [-0.25, -0.5]);
    assert_eq!(levels(&path("ZSURF/0.5\nPOCKET/(CONTUR/(0,0),(4,0),(4,2))")), [0.25, 0.0]);
    run("POCKET/C").refused("floor, at Z = 0, is not below its top, at Z = 0");
}

#[test]
fn milling_is_climb_whichever_way_the_outline_the_spindle_and_tracut_turn() {
    for (before, word, wall) in [
        ("", "", 1.0),
        ("", ", CONVEN", -1.0),
        ("SPINDL/900, CCLW", ", CLIMB", -1.0),
        ("SPINDL/900, CCLW; SPINDL/500", ", CONVEN", 1.0),
        ("TRACUT/(MATRIX/-1,0,0,0, 0,1,0,0, 0,0,1,0)", "", 1.0),
    ] {
        for given in ["CLW", "CCLW"] {
            let shapes = format!("(CONTUR/(CIRCLE/0,0,2), {given}), ISLAND, (CONTUR/(CIRCLE/0,0,0.3), {given})");
            let moves = path(&format!("{before}\nPOCKET/{shapes}, FLOOR, -0.1{word}"));
            assert_eq!([sense(&moves, 1.75), sense(&moves, 0.55)], [wall, -wall], "{before} {word}");
        }
    }
}

#[test]
fn a_wide_stepover_leaves_nothing_and_is_still_shorter() {
    let square = Shape::rectangle([0.0, 0.0], [4.1, 3.3]);
    let wedge = Shape::polygon(&[[0.0, 0.0], [6.0, 0.0], [6.0, 1.9]]);
    for shape in [square, wedge] {
        let [narrow, wide] = [0.2, 0.5].map(|step| length(&Job::new(shape.clone(), &[], step).proved()));
        assert!(wide < 0.8 * narrow, "{wide} {narrow}");
    }
}

#[test]
fn a_slot_of_just_the_cutters_width_is_cut() {
    let straight = Shape(vec![([0.0, 0.0], 0.0), ([3.0, 0.0], 180.0), ([3.0, 0.5], 0.0), ([0.0, 0.5], 180.0)]);
    let curved = Shape(vec![([2.0, 0.0], 90.0), ([0.0, 2.0], 180.0), ([0.0, 1.5], -90.0), ([1.5, 0.0], 180.0)]);
    let groove = Job::new(Shape::circle([0.0; 2], 1.0), &[Shape::circle([0.0; 2], 0.5)], 0.3);
    let jobs = [straight.turned(31.0), straight, curved].map(|shape| Job::new(shape, &[], 0.3));
    for job in jobs.iter().chain([&groove]) {
        let block = job.proved();
        assert_eq!(block.messages, "");
        assert!(block.cells.iter().all(|&(point, height)| height < -0.1999 || block.room(point) < 1e-3));
    }
}

#[test]
fn corners_and_necks_that_are_too_tight_are_named() {
    let said = run("POCKET/B, FLOOR, -0.1").messages;
    assert!(
        said.contains("4 corners of the pocket, at (4, 0), (4, 2), (0, 2), (0, 0)") && said.contains("0.1036"),
        "{said}"
    );
    let bell = [[0.0, 0.0], [1.0, 0.0], [1.0, 0.3], [2.0, 0.3], [2.0, 0.0], [3.0, 0.0]];
    let bell: Vec<_> = bell.into_iter().chain(bell.into_iter().rev().map(|[x, y]| [x, 1.0 - y])).collect();
    let said = Job::new(Shape::polygon(&bell), &[], 0.3).proved().messages;
    assert!(said.contains("neck, at (1, 0.5), (2, 0.5)") && said.contains("8 corners"), "{said}");
    let said = run("POCKET/C, ISLAND, (CIRCLE/2.7,1,0.1), (CIRCLE/9,9,1), FLOOR, -0.1").messages;
    assert!(said.contains("neck") && said.matches("never comes to this island").count() == 1, "{said}");
}

#[test]
fn corners_of_the_cutters_radius_draw_no_warning() {
    let corners =
        [[0.25, 0.0], [2.75, 0.0], [3.0, 0.25], [3.0, 1.75], [2.75, 2.0], [0.25, 2.0], [0.0, 1.75], [0.0, 0.25]];
    let rounded = Shape(corners.into_iter().zip([0.0, 90.0].into_iter().cycle()).collect());
    assert_eq!(Job::new(rounded.turned(20.0), &[], 0.45).proved().messages, "");
}

#[test]
fn what_cannot_be_cut_is_refused() {
    for (scrap, words) in [
        ("CUTTER/2.5; POCKET/B, FLOOR, -1", "fits nowhere in the pocket; it must be smaller than 2"),
        ("POCKET/C, ISLAND, B, FLOOR, -1", "fits nowhere"),
        ("CUTTER/2; POCKET/C, FLOOR, -1", "fits nowhere"),
        ("CUTTER/1.999; POCKET/C, FLOOR, -1", "no room to ramp"),
        ("CUTTER/0; POCKET/C, FLOOR, -1", "the cutter's size"),
        ("THICK/0, -0.25; POCKET/C, FLOOR, -1", "comes to nothing"),
        ("TLAXIS/0,1,1; POCKET/C, FLOOR, -1", "along +Z"),
        ("CYCLE/DRILL, FEDTO, -1, RAPTO, 0.1, IPM, 5; POCKET/C, FLOOR, -1", "drilling cycle"),
        ("POCKET/C, FLOOR, -1, STEP, 0.00000001", "10,000,000 moves"),
        ("POCKET/C, FLOOR, -1, DEPTH, 0.00000001", "10,000,000 moves"),
    ] {
        run(scrap).refused(words);
    }
}

#[test]
fn a_tapered_cutter_is_offset_by_its_radius_at_the_top() {
    // 0.25 + 0.4 tan 10° = 0.3205
    let moves = path("CUTTER/0.5, 0, 0.25, 0, 0, 10, 2\nPOCKET/B, FLOOR, -0.4");
    let least = moves.iter().filter(|row| row.tip.z < 0.0).map(|row| row.tip.y).fold(9.0, f64::min);
    assert!((least - 0.25 - 0.4 * 10f64.to_radians().tan()).abs() < 1e-9, "{least}");
}

#[test]
fn rapids_cross_at_the_clearance_plane() {
    let crossings = |scrap: &str| {
        let moves = path(&format!("GOTO/0,0,0.05\n{scrap}\nPOCKET/C, FLOOR, -0.5"));
        let across = moves.windows(2).filter(|pair| pair[1].kind == "rapid" && pair[0].tip.xy() != pair[1].tip.xy());
        across.map(|pair| pair[1].tip.z).chain(moves.last().map(|row| row.tip.z)).collect::<Vec<_>>()
    };
    assert_eq!(crossings("CLRSRF/0.7"), [0.7; 3]);
    assert_eq!(crossings("CLEARP/XYPLAN, 0.7; TRACUT/(MATRIX/TRANSL, 1, 1, -3)"), [0.7; 3]);
    // With none, they cross as high as FROM.
    assert_eq!(crossings(""), [2.0; 3]);
    assert_eq!(crossings("CLRSRF/-0.2"), [2.0; 3]);
    assert_eq!(crossings("TRACUT/(MATRIX/TRANSL, 1, 1, -3)"), [2.0; 3]);
    assert!(run("CLRSRF/-0.2; POCKET/C, FLOOR, -0.5").messages.contains("clearance plane is not above the work"));
}

#[test]
fn with_no_clearance_plane_rapids_keep_above_every_top_so_far() {
    let pockets = "POCKET/(CIRCLE/0,0,1), FLOOR, -0.5; POCKET/(CIRCLE/0,0,0.6), TOP, -0.5, FLOOR, -1
        POCKET/(CIRCLE/4,0,0.6), TOP, -0.5, FLOOR, -1";
    let moves = moves(CALC, format!("CUTTER/0.5; FROM/0,0,0; FEDRAT/20; {pockets}\nFINI\n"));
    let across = moves.windows(2).filter(|pair| pair[1].kind == "rapid" && pair[0].tip.xy() != pair[1].tip.xy());
    assert_eq!(across.map(|pair| pair[1].tip.z).collect::<Vec<_>>(), [0.1; 6]);
}

#[test]
fn tracut_copy_and_dntcut_act_on_a_pocket() {
    let pocket = "POCKET/B, ISLAND, (CIRCLE/2,1,0.2), FLOOR, -0.3";
    let (plain, shift) = (path(pocket), cltape::geom::Vec3::new(5.0, 1.0, 0.0));
    let moved = path(&format!("TRACUT/(MATRIX/TRANSL, 5, 1, 0)\n{pocket}"));
    let copied = path(&format!("INDEX/1\n{pocket}\nCOPY/1, TRANSL, 5, 1, 0, 1"));
    for moved in [&moved[1..], &copied[plain.len()..]] {
        assert_eq!(moved.len(), plain.len() - 1);
        assert!(moved.iter().zip(&plain[1..]).all(|(a, b)| a.kind == b.kind && (a.tip - b.tip - shift).norm() < 1e-9));
    }
    let silent = path(&format!("DNTCUT\n{pocket}\nGOTO/1,1,1\nCUT"));
    assert_eq!(silent.iter().map(|row| &*row.kind).collect::<Vec<_>>(), ["from", "feed"]);
}

#[test]
fn a_pocket_in_millimetres_posts_and_verifies() {
    let program = "UNITS/MM; CUTTER/10, 1; FROM/0,0,50; CLRSRF/5; LOADTL/1; SPINDL/3000, CLW; FEDRAT/400
        B = CONTUR/(0,0), (80,0), (CIRCLE/80,25,25), CCLW, (80,50), (40,50), (35,30), (30,50), (0,50)
        POCKET/B, ISLAND, (CIRCLE/70,25,8), FLOOR, -6, DEPTH, 3, STEP, 8
        FINI\n";
    assert_eq!(levels(&moves(CALC, program)), [-3.0, -6.0]);
    for machine in ["linuxcnc", "grbl", "fanuc", "haas", "heidenhain", "siemens840d", "bendix3"] {
        pipe(&format!("{CALC} | apt-post --machine {machine} --verify"), program).text();
    }
}
