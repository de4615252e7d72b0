//! Corners, axis speeds and the block rate.

use super::*;

/// 100 mm/s², and no servo lag.
const SLUGGISH: &str = "extends = 'grbl'\n[dynamics]\nacceleration = 100\n";

fn cuts(machine: &str, statements: &str) -> Vec<([f64; 2], f64)> {
    let tape = post(machine, &format!("SPINDL/99; FROM/0,0,0; {statements}")).text();
    positions(&tape, ['X', 'Y', 'Z']).into_iter().filter_map(|([x, y, _], feed)| Some(([x, y], feed?))).collect()
}

#[test]
fn a_corner_is_taken_at_the_speed_that_overshoots_by_mchtol() {
    // From 10 mm/s the tool overshoots 10² / 200 = 0.5 mm, and braking to that from 50 mm/s takes 12 mm.
    let path = "FEDRAT/3000; GOTO/100,0,0; GOTO/100,50,0";
    assert_eq!(
        cuts(SLUGGISH, &format!("MCHTOL/0.5; {path}")),
        [([88.0, 0.0], 3000.0), ([100.0, 0.0], 600.0), ([100.0, 38.0], 3000.0), ([100.0, 50.0], 600.0)]
    );
    assert_eq!(cuts(SLUGGISH, path).len(), 2);
    assert_eq!(cuts("linuxcnc", &format!("MCHTOL/0.5; {path}")).len(), 2);
}

#[test]
fn braking_reaches_back_over_short_moves_and_a_gentle_bend_needs_less() {
    let feeds = |path: &str| cuts(SLUGGISH, &format!("MCHTOL/0.5; FEDRAT/3000; {path}"));
    assert_eq!(
        feeds("GOTO/90,0,0; GOTO/95,0,0; GOTO/100,0,0")[..3],
        [([88.0, 0.0], 3000.0), ([90.0, 0.0], 600.0), ([95.0, 0.0], 600.0)]
    );
    // The sine of the bend is 0.6.
    assert_eq!(feeds("GOTO/100,0,0; GOTO/180,60,0")[1], ([100.0, 0.0], 1000.0));
}

#[test]
fn a_servo_that_lags_is_slowed_more() {
    // w²/200 + w/(10 e) = 0.5 at w = 6.976 mm/s.
    let slow = cuts(&format!("{SLUGGISH}gain = 10\n"), "MCHTOL/0.5; FEDRAT/3000; GOTO/100,0,0")[1].1;
    assert!((slow / 60.0 - 6.976).abs() < 0.001, "{slow}");
}

#[test]
fn axis_speeds_and_the_block_rate_cap_the_feed() {
    assert_eq!(
        cuts("extends = 'grbl'\naxes.y.speed = 400\n", "FEDRAT/3000; GOTO/30,40,0; GOTO/90,40,0"),
        [([30.0, 40.0], 500.0), ([90.0, 40.0], 3000.0)]
    );
    assert_eq!(cuts("extends = 'grbl'\ndynamics.blocks_per_second = 10\n", "FEDRAT/3000; GOTO/2,0,0")[0].1, 1200.0);
}

#[test]
fn the_bendix_slows_into_a_corner_once_it_has_a_tolerance() {
    let blocks = |tolerance: &str| {
        post("bendix3", &format!("{tolerance}; FROM/0,0,0; FEDRAT/2540; GOTO/127,0,0; GOTO/127,127,0"))
            .text()
            .matches("G01")
            .count()
    };
    assert!(blocks("") == 2 && blocks("MCHTOL/0.025") >= 4);
}
