//! Short programs, and where each leaves the tool.

use super::*;
use crate::cl::{Axis, Body, Command, Coolant, Motion, Record, Run, Side, StatementReader, Units, numbers};
use crate::geom::{Pose, Vec3};

/// Follows statements that are parted by blanks. A HOLE is a GOTO under a cycle. Gives the kinds of the events.
fn follow(program: &str) -> (Follower, Vec<String>) {
    let (mut follower, mut interpreter, mut events) =
        (Follower::default(), StatementReader::new(Units::Millimetre), vec![]);
    for command in program.split_whitespace().map(Command::typed) {
        let pose = || Pose::upright(Vec3::from_vec(numbers(&command.parameters).unwrap()));
        let bodies = match &*command.major {
            "FROM" => vec![Body::From(pose())],
            "GOTO" => vec![Body::Goto(Run::new(Motion::Feed, &[pose()]))],
            "HOLE" => vec![Body::Goto(Run::new(Motion::Hole, &[pose()]))],
            _ => interpreter.interpret(command).unwrap(),
        };
        for body in bodies {
            let note = |_: &mut Follower, event: Event| {
                events.push(format!("{event:?}").chars().take_while(char::is_ascii_alphabetic).collect());
                Ok(())
            };
            follower.follow(&Record { place: Default::default(), body }, note).unwrap();
        }
    }
    (follower, events)
}

fn tip(program: &str) -> Option<[f64; 3]> {
    follow(program).0.position().map(|pose| pose.tip.into())
}

#[test]
fn a_hole_leaves_the_tool_at_its_retract_level() {
    let drilled = |options| tip(&format!("FROM/0,0,50 CYCLE/DRILL,RAPTO,2,FEDTO,-9{options} HOLE/5,6,10"));
    assert_eq!(drilled(""), Some([5.0, 6.0, 12.0]));
    assert_eq!(drilled(",RTRCTO,7"), Some([5.0, 6.0, 17.0]));
    assert_eq!(drilled(",RTRCTO,AUTO"), Some([5.0, 6.0, 50.0]));
}

#[test]
fn a_milling_cycle_comes_out_at_its_end_at_a_tool_change_and_at_the_end_of_the_program() {
    let down = "FROM/0,0,50 CYCLE/MILL,RAPTO,2,FEDTO,-9 HOLE/0,0,0 HOLE/20,0,0";
    assert_eq!(tip(down), Some([20.0, 0.0, -9.0]));
    for ending in ["CYCLE/OFF", "CYCLE/DRILL,FEDTO,-1", "CYCLE/ODD", "LOADTL/2", "END"] {
        let program = format!("{down} {ending}");
        assert_eq!(follow(&program).1, ["From", "Hole", "Hole", "LeaveCycle"], "{ending}");
        assert_eq!(tip(&program), Some([20.0, 0.0, 2.0]), "{ending}");
    }
}

#[test]
fn a_milling_cycle_comes_out_before_the_work_is_moved() {
    let down = "FROM/0,0,50 CYCLE/MILL,RAPTO,2,FEDTO,-9 HOLE/0,0,0";
    assert_eq!(follow(&format!("{down} FRAME/1,0,0,50,0,1,0,0,0,0,1,0")).1[2..], ["LeaveCycle", "NewFrame"]);
    assert_eq!(follow(&format!("{down} ROTABL/90")).1[2..], ["LeaveCycle", "Index"]);
}

#[test]
fn retrct_rises_to_the_clearance_plane_and_never_descends_to_it() {
    assert_eq!(tip("CLRSRF/30 GOTO/1,2,3 RETRCT"), Some([1.0, 2.0, 30.0]));
    assert_eq!(tip("CLRSRF/30 GOTO/1,2,40 RETRCT"), Some([1.0, 2.0, 40.0]));
    for unknown in ["GOTO/1,2,3 RETRCT", "CLRSRF/30 CLRSRF/OFF GOTO/1,2,3 RETRCT", "CLRSRF/30 GOTO/1,2,3 RETRCT/5"] {
        assert_eq!(follow(unknown).1, ["Cut", "LiftToUnknown"], "{unknown}");
        assert_eq!(tip(unknown), None, "{unknown}");
    }
}

#[test]
fn the_tool_and_its_home_stay_on_the_machine_when_the_origin_moves() {
    assert_eq!(tip("FROM/0,0,9 GOTO/1,2,3 TRANS/10,0,0"), Some([-9.0, 2.0, 3.0]));
    assert_eq!(tip("FROM/0,0,9 GOTO/1,2,3 ORIGIN/10,0,0 GOHOME"), Some([10.0, 0.0, 9.0]));
    assert_eq!(follow("TRANS/10,0,0 TRANS/10,0,0").1, ["Shift"]);
}

#[test]
fn the_position_is_unknown_in_a_new_frame_and_after_an_index() {
    let frame = |x: f64| format!("FRAME/1,0,0,{x},0,1,0,0,0,0,1,0");
    assert_eq!(tip(&format!("GOTO/1,2,3 {}", frame(50.0))), None);
    assert_eq!(tip(&format!("{} GOTO/1,2,3 {}", frame(50.0), frame(50.0001))), Some([1.0, 2.0, 3.0]));
    assert_eq!(tip("GOTO/1,2,3 ROTABL/0"), Some([1.0, 2.0, 3.0]));
    assert_eq!(tip("ROTABL/90 GOTO/1,2,3 ROTABL/0"), None);
}

#[test]
fn modes_hold_until_they_are_changed() {
    let coolant = |program| follow(program).0.coolant().active();
    assert_eq!(coolant("COOLNT/MIST COOLNT/OFF COOLNT/ON"), Some(Coolant::Mist));
    assert_eq!(coolant("COOLNT/ON COOLNT/MIST,OFF"), Some(Coolant::Flood));
    assert!(!follow("SPINDL/900 SPINDL/0").0.spindle().is_running());
    let comp = follow("CUTCOM/LEFT,7,ZXPLAN CUTCOM/OFF CUTCOM/ON").0.comp();
    assert_eq!((comp.side(), comp.register(), comp.normal()), (Some(Side::Left), Some(7), Some(Axis::Y)));
    assert_eq!(follow("CUTCOM/LEFT,ZXPLAN CUTCOM/RIGHT").0.comp().normal(), None);
}
