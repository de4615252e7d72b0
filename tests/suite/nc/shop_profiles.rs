//! Profiles with codes of their own.

use super::cycles::{called, cycles};
use super::*;
use cltape::cl::{Cycle, CycleKind};

const OWN_CODES: &str = r##"
extends = "fanuc"
spindle.ranges = [{ fastest = 500, blocks = "M41" }, { fastest = 5000, blocks = ["M42", "G4 P500"] }]
cycles.tap = ["M29 S{speed}", "G84 J2"]
[blocks]
start = ["G17 G90 G94", "#100=1", "G5.1 Q1"]
retract = "G30.1 Z0."
tool_change = ["M1", "G65 P9001 T{tool}"]
spindle_clockwise = "M13 S{speed}"
flood = "M7"
mist = "M50 P2"
dwell = "G4 U{seconds}"
end = ["M5", "G28 G91 Y0.", "M99"]
"##;

#[test]
fn a_templates_blocks_have_its_meaning() {
    let shop = Shop::new(OWN_CODES);
    let program = "G21 | G17 G90 G94 | #100=1 | N5 G5.1 Q1 | M1 | G65 P9001 T7 | G43 H17 | M42 | G4 P500 | M13 S900 | \
        M7 | /M50 P2 | G0 X0. Y0. Z1. | G30.1 Z0. | X1. | G4 U1.5 | M1 | M5 | G28 G91 Y0. | M99";
    assert_eq!(
        said(shop.name(), program),
        "SPINDL/OFF | LOADTL/7,ADJUST,17 | SPINDL/900,RPM,CLW | COOLNT/FLOOD | COOLNT/MIST | RAPID | GOTO/0,0,1 | \
         DELAY/1.5 | OPSTOP | SPINDL/OFF | END"
    );
}

#[test]
fn a_block_that_is_nearly_a_template_is_read_word_by_word() {
    let shop = Shop::new(OWN_CODES);
    for (block, why) in [("M50 P3", "M50 is not known"), ("G5.1 Q1", "G5.1 is not known"), ("M1 | G65 P9002 T7", "G65")]
    {
        run(shop.name(), &milling(block)).refused(why);
    }
}

#[test]
fn a_modal_cycle_may_have_blocks_and_words_of_its_own() {
    let (shop, program) = (Shop::new(OWN_CODES), milling("M29 S300 | G84 J2 X1. Z-3. R2. F300."));
    assert_eq!(cycles(shop.name(), &program)[0].kind, CycleKind::Tap);
    assert!(said(shop.name(), &program).contains("SPINDL/300,RPM,CLW"));
}

#[test]
fn the_modes_that_a_template_leaves_stay_in_force() {
    let shop = Shop::new("extends = 'fanuc'\nblocks.retract = 'G91 G28 Z0.'");
    let program = milling("G91 G28 Z0. | G0 X5. | G90 Z1. | G91 G28 Z0. | X5. | G90 Z1.");
    assert_eq!(path(shop.name(), &program)[1..], ["rapid 5,0,1", "rapid 10,0,1"]);
}

#[test]
fn a_called_cycle_that_is_not_known_is_read_from_its_fields() {
    let shop = Shop::new(
        "extends = 'siemens840d'\ncycles.ream = 'CYCLE85({retract_level}, {surface}, {clearance}, {bottom}, , 0, {feed}, {feed})'",
    );
    let program = |out| format!("G710 | G0 X0 Y0 Z10 | CYCLE85(9, 1, 2, -4, , 0, 60, {out}) | M30");
    assert_eq!(cycles(shop.name(), &program(60)), [Cycle { kind: CycleKind::Ream, ..called() }]);
    run(shop.name(), &program(61)).refused("CYCLE85 is not known");
}

#[test]
fn tcp_is_whatever_the_profile_calls_it() {
    let five_axis = |base: &str, on: &str, off: &str| {
        Shop::new(&format!(
            "extends = '{base}'\n[kinematics]\ntable = ['c', 'b']\ntcp = {{ on = '{on}', off = '{off}' }}"
        ))
    };
    for (shop, program) in [
        (five_axis("fanuc", "G43.4 H{offset}", "G49"), milling("G43.4 H1 X1. Y2. Z3. B90. | G49 | X0. Y0. Z7.")),
        (
            five_axis("siemens840d", "TRAORI", "TRAFOOF"),
            "G71 | G0 X0 Y0 Z10 | TRAORI | X1 Y2 Z3 B90 | TRAFOOF | X0 Y0 Z7 | M30".into(),
        ),
        (
            five_axis("heidenhain", "M128 F900", "M129"),
            klartext_program("M128 F900 | L X+1 Y+2 Z+3 B+90 FMAX | M129 | L X+0 Y+0 Z+7 FMAX"),
        ),
    ] {
        assert_eq!(path(shop.name(), &program)[1..], ["rapid 1,2,3 axis 1,0,0", "rapid 7,0,0 axis 1,0,0"], "{program}");
    }
}

#[test]
fn travels_hold_along_arcs_and_down_holes() {
    let shop =
        Shop::new("extends = 'linuxcnc'\naxes.y.travel = [-20, 4]\naxes.z = { travel = [-100, 0], origin = -90 }");
    assert_eq!(path(shop.name(), &milling("G3 X10 I5 F9 | G1 Z-10")).len(), 3);
    run(shop.name(), &milling("G2 X10 I5 F9")).refused("Y goes to 5");
    run(shop.name(), &milling("G81 X1 Z-11 R1 F9")).refused("Z goes to -11");
}
