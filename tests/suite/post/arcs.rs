//! Arcs as the control sees them, after rounding.

use super::*;
use crate::support::seeded;
use proptest::prelude::*;

#[test]
fn arcs_have_their_plane_their_sense_and_a_feed() {
    // Seen from +Y, Z turns to X anticlockwise.
    expect("linuxcnc", "FEDRAT/7; MOVARC/0,0,0,0,1,0,10,ANGLE,90; GOTO/10,0,0", "G18 G3 X10. Z0. I0. K-10. F7.", "");
    let twice = "MOVARC/1,0,10,0,0,-1,1,ANGLE,180; GOTO/2,0,10; RAPID; GOTO/0,0,10; MOVARC/1,0,10,0,0,-1,1,ANGLE,720; GOTO/0,0,8";
    expect("grbl", twice, "G17 G2 X2. Y0. I1. J0. | G0 X0. | G2 X0. Y0. Z9. I1. J0. | X0. Y0. Z8. I1. J0.", "");
    expect("heidenhain", "MOVARC/1,0,10,0,0,1,1,ANGLE,270; GOTO/1,1,8", "CC X+1 Y+0 | CP IPA+270 IZ-2 DR+", "");
    assert!(!added("basic-mill", "MOVARC/1,0,10,0,0,1,1,ANGLE,270; GOTO/1,1,8").0.contains("G3"));
}

#[test]
fn an_arc_too_small_for_the_control_is_a_line() {
    expect("grbl", "MOVARC/0,50,10,0,0,1,50,ANGLE,0.0004; GOTO/0.00035,0,10", "", "");
    expect("grbl", "MOVARC/0,50,10,0,0,1,50,ANGLE,0.01; GOTO/0.0087,0,10", "X0.009", "");
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn grbl_accepts_every_arc_as_it_is_printed(inch: bool, arcs in prop::collection::vec((-3.5..2.0f64, 0.0..6.3f64, -2.5..2.6f64), 20)) {
        let (mut at, mut text) = ([0.0f64; 2], format!("UNITS/{}\nFEDRAT/9\nFROM/0,0,0\n", if inch { "INCHES" } else { "MM" }));
        let mut length = 0.0;
        for (size, towards, sweep) in arcs {
            let (radius, degrees) = (10f64.powf(size), 10f64.powf(sweep));
            let (centre, end) = ([at[0] - radius * towards.cos(), at[1] - radius * towards.sin()], towards + degrees.to_radians());
            (at, length) = ([centre[0] + radius * end.cos(), centre[1] + radius * end.sin()], length + radius * degrees.to_radians());
            text += &format!("MOVARC/{},{},0,0,0,1,{radius},ANGLE,{degrees}\nGOTO/{},{},0\n", centre[0], centre[1], at[0], at[1]);
        }
        let (mut at, mut made) = ([0.0f64; 2], 0.0);
        for block in words(&pipe("apt-post --verify --machine grbl", text + "FINI").text()) {
            let end = [*block.get(&'X').unwrap_or(&at[0]), *block.get(&'Y').unwrap_or(&at[1])];
            made += match (block.get(&'I'), block.get(&'J')) {
                (Some(&i), Some(&j)) => {
                    let last = [end[0] - at[0] - i, end[1] - at[1] - j];
                    let allowed = if inch { 0.005 / 25.4 } else { 0.005 };
                    prop_assert!((i.hypot(j) - last[0].hypot(last[1])).abs() <= allowed);
                    let sweep = (last[1].atan2(last[0]) - (-j).atan2(-i)).rem_euclid(std::f64::consts::TAU);
                    i.hypot(j) * if end == at { std::f64::consts::TAU } else { sweep }
                }
                _ => (end[0] - at[0]).hypot(end[1] - at[1]),
            };
            at = end;
        }
        prop_assert!((made - length).abs() < 0.05, "an arc has become a circle, or none");
    }
}
