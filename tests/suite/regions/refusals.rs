//! Regions that are refused.

use super::{SQUARE, run};

#[test]
fn each_impossible_region_says_why_and_gives_no_tape() {
    for (statements, words) in [
        ("CUTTER/0;REGION/S,B,SCALLP,0.01", "needs the cutter's size"),
        ("CUTTER/0.5,0,0.25,0,0,10,2;REGION/S,B,SCALLP,0.01", "ball, bull or flat"),
        ("TLAXIS/0,1,1;REGION/S,B,SCALLP,0.01", "along +Z"),
        ("TOLER/0;REGION/S,B,SCALLP,0.01", "too fine"),
        ("THICK/-0.3;REGION/S,B,SCALLP,0.01", "THICK is negative"),
        ("REGION/(SPHERE/9,9,0,1),B,SCALLP,0.01", "none of the surfaces"),
        ("REGION/S,(CIRCLE/3,0,1.5),B,SCALLP,0.01", "no height at which the cutter is clear"),
        ("REGION/(PLANE/0,0,1,9),B,SCALLP,0.01", "from under"),
        ("CLRSRF/0,0,1,2;GOTO/0,0,0;REGION/S,B,SCALLP,0.01", "on one side of `S`"),
        ("CLRSRF/0,0,1,-1;REGION/(SPHERE/0,0,0,3.5),B,SCALLP,0.01", "on one side of"),
        ("REGION/S,(CIRCLE/0,0,9000),STEP,0.0001", "too many"),
    ] {
        let program = format!("CUTTER/0.5,0.25;FEDRAT/9;FROM/0,0,4;S=SPHERE/0,0,0,1;{SQUARE};{statements}");
        let outcome = run(&program, &[], "| apt-post --machine grbl");
        outcome.refused(words);
        assert!(outcome.bytes.is_empty());
    }
    run(&format!("CUTTER/1;{SQUARE};REGION/(PLANE/0,0,1,0),B,STEP,0.1"), &[], "")
        .refused("no height to come down from");
}
