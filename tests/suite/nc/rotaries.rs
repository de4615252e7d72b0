//! Tables and heads.

use super::*;
use cltape::geom::Vec3;

#[test]
fn a_trunnion_turns_the_point_and_the_tool() {
    // Rx(90) takes (1, 2, 3) to (1, -3, 2), and Rz(90) takes that to (3, 1, 2).
    assert_eq!(path("linuxcnc-xyzac", &milling("X1 Y2 Z3 A90 C90"))[1..], ["rapid 3,1,2 axis 1,0,0"]);
}

#[test]
fn a_cut_that_turns_the_table_follows_the_true_path() {
    let program = milling("X50 | G93 G1 C450 F2");
    let rows = &rows("linuxcnc-xyzac", &program)[1..];
    let mut turned = 0.0;
    for pair in rows.windows(2) {
        let [from, to] = [pair[0].tip.xy(), pair[1].tip.xy()];
        assert!((to.norm() - 50.0).abs() < 1e-9 && 50.0 - (from + to).norm() / 2.0 <= 0.0005);
        turned += from.perp(&to).atan2(from.dot(&to)).to_degrees();
        // The ends are 50 sqrt(2) apart, and the block takes half a minute.
        assert!((pair[1].feed.unwrap() - 100.0 * 2f64.sqrt()).abs() < 1e-9 && pair[1].line == Some(4.0));
    }
    assert!((turned - 450.0).abs() < 1e-6);
    assert_eq!(path("linuxcnc-xyzac --block-ends", &program)[2..], ["feed 0,50,10"]);
}

#[test]
fn inverse_time_keeps_the_feed_where_the_tip_stands_still() {
    let rows = rows("linuxcnc-xyzac --block-ends", &milling("G93 G1 Z0 F3 | A30 F9 | G2 X10 I5 F2"));
    assert_eq!([rows[1].feed, rows[2].feed], [Some(30.0); 2]);
    assert!((rows[3].feed.unwrap() - 10.0 * std::f64::consts::PI).abs() < 1e-9);
}

#[test]
fn arcs_and_holes_on_a_tilted_table_are_carried_into_the_part() {
    assert_eq!(
        path("linuxcnc-xyzac", &milling("A90 | G3 X10 I5 F100"))[2],
        "arc 10,-10,0 axis 0,-1,0 about 5,-10,0 0,-1,0 180"
    );
    assert_eq!(path("haas-umc750", &milling("B90. | G81 X1. Z-3. R2. F60."))[2], "hole 2,0,-1 axis 1,0,0 depth 5");
}

#[test]
fn under_tcp_the_words_are_the_tip_in_the_part() {
    let program = milling("B90. | G234 H1 | X1. Y2. | Z3. | G1 X5. C90. F100. | G43 H1 | G0 X0. Y0. Z7.");
    assert_eq!(
        path("haas-umc750", &program)[2..],
        ["rapid 1,2,3 axis 1,0,0", "feed 5,2,3 axis 0,1,0", "rapid 0,7,0 axis 0,1,0"]
    );
}

#[test]
fn a_retract_under_tcp_loses_x_y_and_z_if_the_table_is_tilted() {
    let program = |tilt| milling(&format!("B{tilt}. | G234 H1 | X1. Y2. Z3. | G53 G0 Z0. | G1 Z3. F100."));
    assert_eq!(path("haas-umc750", &program(0))[3], "feed 1,2,3");
    run("haas-umc750", &program(30)).refused("not known in X, Y");
}

#[test]
fn a_dynamic_work_offset_takes_the_pivot_out() {
    let shop = Shop::new("extends = 'haas-umc750'\naxes.b.pivot = [0, 0, -50]");
    let tips = path(shop.name(), &milling("B90. | G254 | X0. Y0. Z10. | G255 | X0. Y0. Z10."));
    assert_eq!(tips[2..], ["rapid 10,0,0 axis 1,0,0", "rapid 60,0,-50 axis 1,0,0"]);
}

#[test]
fn a_head_needs_the_tools_length() {
    let shop = Shop::new("extends = 'linuxcnc'\nkinematics.head = ['b']\naxes.b.pivot = [0, 0, 20]");
    let program = "G21 | T1 M6 | G43 H1 | G0 X0 Y0 Z0 B90 | M2";
    // The tip swings about a pivot 100 above it.
    let tip = rows(&format!("{} --tool-length 1=80", shop.name()), program)[0].tip;
    assert!((tip - Vec3::new(-100.0, 0.0, 100.0)).norm() < 1e-9);
    run(shop.name(), program).refused("--tool-length 1=LENGTH");
}

#[test]
fn rotary_blocks_that_cannot_be_run_are_refused() {
    for (blocks, why) in [
        ("A120.001", "A goes to 120.001"),
        ("B1", "has no B axis"),
        ("G93 G1 X1 F2 | X2", "its own F"),
        ("F100 | G93 G1 X1 F2 | G94 X2", "has no feed"),
        ("G2 X2 I1 C5 F9", "turns during this arc"),
        ("G28 G91 A0 | G90 G1 X1 F9", "not known in A"),
        ("X50 | G1 C99999999 F9", "too far"),
    ] {
        run("linuxcnc-xyzac", &milling(blocks)).refused(why);
    }
}
