//! Cuts, corners, and lead-ins and lead-outs.

use super::{STAGES, path, program, translate};
use crate::support::moves;

const ELBOW: &str = "p1 = 4, 0; p2 = 4, 3; TOOL RADIUS = 0.5";
const SQUARE: &str = "p0 = 0, 0; p1 = 2, 2; p2 = 6, 2; p3 = 6, 6; p4 = 2, 6; TOOL RADIUS = 0.5";
const ROUND: &str = "9, p2; 9, p3; 9, p4; 9, p1";

#[test]
fn the_cutter_rolls_round_an_outside_corner_and_stops_short_of_an_inside_one() {
    let outside = ["feed 0,-0.5,0", "feed 4,-0.5,0", "arc 4.5,0,0 about 4,0,0 0,0,1 90", "feed 4.5,3,0"];
    assert_eq!(path(&format!("{ELBOW}; RIGHT; 5, p1; 5, p2")), outside);
    assert_eq!(path(&format!("{ELBOW}; LEFT; 5, p1; 5, p2")), ["feed 0,0.5,0", "feed 3.5,0.5,0", "feed 3.5,3,0"]);
    let back = path(&format!("{ELBOW}; p0 = 0, 0; LEFT; 5, p1; 5, p0"));
    assert_eq!(back[2], "arc 4,-0.5,0 about 4,0,0 0,0,-1 180");
}

#[test]
fn plus_is_clockwise_and_an_arc_to_its_own_start_is_a_circle() {
    let circle = "p0 = 0, 0; p1 = 2, 0; c1 = p1, 2; p2 = c1 90; TOOL RADIUS = 0.5";
    assert_eq!(path(&format!("{circle}; LEFT; 5, c1+, p2")), ["feed -0.5,0,0", "arc 2,2.5,0 about 2,0,0 0,0,-1 90"]);
    assert_eq!(path(&format!("{circle}; LEFT; 5, c1-, p2")), ["feed 0.5,0,0", "arc 2,1.5,0 about 2,0,0 0,0,1 270"]);
    assert_eq!(path(&format!("{circle}; RIGHT; 5, c1+, p0"))[1], "arc 0.5,0,0 about 2,0,0 0,0,-1 360");
}

#[test]
fn a_cutter_as_large_as_a_fillet_stays_at_its_centre_and_a_larger_is_refused() {
    let fillet = "p1 = 3, 0; p2 = 3, 1; c1 = p2, 1; p3 = 4, 1; p4 = 4, 4; LEFT";
    let cuts = "5, p1; 5, c1-, p3; 5, p4";
    assert_eq!(path(&format!("{fillet}; TOOL RADIUS = 1; {cuts}")), ["feed 0,1,0", "feed 3,1,0", "feed 3,4,0"]);
    translate(&format!("{fillet}; TOOL RADIUS = 1.01; {cuts}")).refused("does not fit inside this arc, of radius 1");
}

#[test]
fn a_cusp_is_an_inside_corner_on_the_side_that_it_opens_to() {
    // The cutter's centre is 1 above the line, and 5 from the circle's centre at (8, 4).
    let cusp = "p1 = 8, 0; p2 = 8, 4; c1 = p2, 4; p3 = c1 180; TOOL RADIUS = 1";
    assert_eq!(path(&format!("{cusp}; LEFT; 5, p1; 5, c1+, p3"))[1], "feed 4,1,0");
    assert_eq!(path(&format!("{cusp}; RIGHT; 5, p1; 5, c1+, p3"))[2], "arc 8,1,0 about 8,0,0 0,0,1 180");
}

#[test]
fn a_cutter_that_does_not_fit_is_refused() {
    let cuts = |points: &[&str]| -> String {
        let cut = |(point, n)| format!("p{n} = {point}; 5, p{n};");
        "TOOL RADIUS = 0.5; LEFT;".to_owned() + &points.iter().zip(1..).map(cut).collect::<String>()
    };
    translate(&cuts(&["4, 0", "4, 0.9", "0, 0.9"])).refused("does not fit between the corners");
    translate(&cuts(&["4, 0", "0, 0.5"])).refused("does not fit the inside corner at (4, 0, 0)");
    translate(&cuts(&["9, 0", "9, 4", "6, 4", "5, 0.9", "4, 4"])).refused("it would go 0.1 into another wall");
    assert_eq!(translate(&cuts(&["9, 0", "9, 4", "6, 4", "5, 1", "4, 4"])).status, 0);
    let spiral = ["9, 0", "9, 9", "-1, 9", "-1, -0.1", "9.1, -0.1", "9.1, 9.1", "-1.1, 9.1"];
    assert_eq!(translate(&cuts(&spiral)).status, 0);
}

#[test]
fn tolerance_is_how_far_a_point_may_be_from_its_circle() {
    let arc = "p1 = 2, 0; c1 = p1, 2; p2 = 2, 2.001; p3 = 5, 2; TOOL RADIUS = 0";
    translate(&format!("{arc}; 5, c1+, p2; 5, p3")).refused("which is 0.001 off c1");
    let moves = path(&format!("{arc}; TOLERANCE = 0.002; 5, c1+, p2; 5, p3"));
    assert_eq!(moves, ["arc 2,2,0 about 2,0,0 0,0,-1 90", "feed 5,2,0"]);
    translate(&format!("{arc}; 5, p3; 5, c1+, p1")).refused("this cut starts at (5, 2, 0)");
}

#[test]
fn a_closed_outline_is_cut_whole_and_its_first_corner_is_a_corner() {
    let inside = ["feed 5.5,2.5,-1", "feed 5.5,5.5,-1", "feed 2.5,5.5,-1", "feed 2.5,2.5,-1"];
    let pocket = path(&format!("{SQUARE}; LEFT; 9, p1; PLUNGE 1; {ROUND}; RAISE 1"));
    assert_eq!(pocket, [&["feed 2.5,2.5,0", "feed 2.5,2.5,-1"][..], &inside, &["feed 2.5,2.5,0"]].concat());
    let boss = path(&format!("{SQUARE}; RIGHT; PLUNGE 1; 9, p1; {ROUND}; 9, p0"));
    assert_eq!(boss[1..3], ["feed 2,1.5,-1", "feed 6,1.5,-1"]);
    assert_eq!(boss[8], "feed 1.5,2,-1");
}

#[test]
fn the_approach_to_a_wall_goes_round_its_end() {
    // The tangent from the origin to a circle of 3 about (5, 0) touches it at (3.2, -2.4).
    let moves = path("p1 = 5, 0; p2 = 5, 9; TOOL RADIUS = 3; RIGHT; 9, p1; PLUNGE 1; 5, p2");
    assert_eq!(moves, ["feed 3.2,-2.4,0", "arc 8,0,0 about 5,0,0 0,0,1 126.87", "feed 8,0,-1", "feed 8,9,-1"]);
}

#[test]
fn a_corner_is_turned_while_the_cutter_is_highest() {
    let corner = |between: &str| path(&format!("{ELBOW}; RIGHT; PLUNGE 2; 5, p1; {between}; 5, p2"))[3..5].to_vec();
    assert_eq!(corner("PLUNGE 1"), ["arc 4.5,0,-2 about 4,0,-2 0,0,1 90", "feed 4.5,0,-3"]);
    assert_eq!(corner("RAISE 1"), ["feed 4,-0.5,-1", "arc 4.5,0,-1 about 4,0,-1 0,0,1 90"]);
    assert_eq!(path(&format!("{ELBOW}; LEFT; PLUNGE 2; 5, p1; PLUNGE 1; 5, p2"))[3], "feed 3.5,0.5,-3");
}

#[test]
fn the_radius_and_the_side_may_change_on_the_way() {
    let change = |side: &str, word: &str| path(&format!("{ELBOW}; {side}; 5, p1; {word}; 5, p2"))[1..].to_vec();
    assert_eq!(change("LEFT", "TOOL RADIUS = 1"), ["feed 3.5,0.5,0", "feed 3,1,0", "feed 3,3,0"]);
    let outside = ["feed 4,-0.5,0", "feed 4,-1,0", "arc 5,0,0 about 4,0,0 0,0,1 90", "feed 5,3,0"];
    assert_eq!(change("RIGHT", "TOOL RADIUS = 1"), outside);
    assert_eq!(change("RIGHT", "LEFT"), ["feed 4,-0.5,0", "feed 3.5,0,0", "feed 3.5,3,0"]);
    let through = translate(&format!("{ELBOW}; RIGHT; PLUNGE 1; 5, p1; LEFT; 5, p2"));
    assert!(through.messages.contains("changes sides through the work"), "{through:?}");
}

#[test]
fn a_plunge_takes_the_last_feed_or_else_the_first_and_each_move_knows_its_line() {
    let text = program("p1 = 1, 0; p2 = 2, 0; TOOL RADIUS = 0; PLUNGE 1; 7.5, p1; RAISE 0.25; 15, p2");
    let made: Vec<_> =
        moves(STAGES, text)[1..].iter().map(|row| (row.tip.z, row.feed.unwrap(), row.line.unwrap())).collect();
    assert_eq!(made, [(-1.0, 7.5, 4.0), (-1.0, 7.5, 5.0), (-0.75, 7.5, 6.0), (-0.75, 15.0, 7.0)]);
}
