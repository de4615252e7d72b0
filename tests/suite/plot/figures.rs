//! Named geometry and failures on their way through the stream.

use super::FAILING;
use crate::support::pipe;
use cltape::geom::Vec3;

const NAMED: &str =
    "P=POINT/1,2,3\nL=LINE/0,4,1,4\nC=CIRCLE/5,6,2\nV=VECTOR/1,0,0\nN=7\nFEDRAT/5\nFROM/0,0,0\nGOTO/P\nFINI";

/// Each as `role shape label`, and its points.
fn figures(stages: &str, program: &str) -> Vec<(String, Vec<Vec3>)> {
    let printed = pipe(&format!("apt-translate | {stages} | cl-print --format json"), program);
    let objects: Vec<serde_json::Value> = serde_json::from_slice(&printed.bytes).expect(&printed.messages);
    let figure = |object: &serde_json::Value| {
        let points: Vec<[f64; 3]> = serde_json::from_value(object["points"].clone()).unwrap();
        let words = ["role", "shape", "label"].map(|key| object[key].as_str().unwrap());
        (words.join(" "), points.into_iter().map(Vec3::from).collect())
    };
    objects.iter().filter(|object| object["type"] == "figure").map(figure).collect()
}

#[test]
fn points_lines_and_circles_follow_the_path_through_every_filter() {
    let stages = "apt-calc | cl-transform --mirror x --translate 0,0,1 --units mm | cl-weed | cl-linearize | cl-print | cl-import";
    let [point, line, circle] = &figures(stages, NAMED)[..] else { panic!() };
    assert_eq!([&point.0, &line.0, &circle.0], ["named point P", "named line L", "named circle C"]);
    let is_at = |found: Vec3, inches: [f64; 3]| (found - Vec3::from(inches) * 25.4).norm() < 1e-9;
    assert!(is_at(point.1[0], [-1.0, 2.0, 4.0]));
    assert!(line.1.iter().all(|end| (end.y - 101.6).abs() < 1e-9) && line.1[0].x != line.1[1].x);
    assert!(
        is_at(circle.1[0], [-5.0, 6.0, 1.0])
            && is_at(circle.1[1], [-7.0, 6.0, 1.0])
            && is_at(circle.1[2], [-5.0, 8.0, 1.0])
    );
    assert_eq!(figures("apt-calc | cl-transform --translate 9,0,0 --repeat 3", NAMED).len(), 3);
}

#[test]
fn a_figure_is_in_the_basic_system_and_is_not_copied() {
    let program =
        "M=MATRIX/TRANSL,10,0,0\nINDEX/1\nREFSYS/M\nP=POINT/1,2\nREFSYS/NOMORE\nGOTO/P\nCOPY/1,TRANSL,0,1,0,2\nFINI";
    assert_eq!(figures("apt-calc", program), [("named point P".into(), vec![Vec3::new(11.0, 2.0, 0.0)])]);
}

#[test]
fn figures_leave_the_tape_as_it_was() {
    let text = pipe("apt-translate samples/bracket.apt | apt-calc | cl-print", "").text();
    let bare: Vec<_> = text.lines().filter(|line| !line.starts_with("$$ FIGURE")).collect();
    assert_eq!(text.lines().count() - bare.len(), 10);
    let post = "apt-post --machine linuxcnc --strict";
    assert_eq!(pipe(post, &text).text(), pipe(post, bare.join("\n")).text());
}

#[test]
fn of_many_names_the_plain_ones_and_the_low_subscripts_are_kept() {
    let program = "RESERV/P,3000\nN=1\nLOOPST\nA) P(N)=POINT/N,0\nN=N+1\nIF(N-3000)A,A,B\nB) LOOPND\nLAST=POINT/0,1\nFROM/LAST\nFINI";
    let labels: Vec<_> = figures("apt-calc", program).into_iter().map(|figure| figure.0).collect();
    assert_eq!(labels[998..], ["named point P(999)", "named point LAST", "named note names left out: 2001"]);
}

#[test]
fn a_failure_gives_its_place_and_its_surfaces_where_tracut_puts_the_path() {
    let program = format!("TRACUT/(MATRIX/TRANSL,0,20,0)\n{FAILING}");
    let [_, _, stop, check, drive] = &figures("apt-calc --keep-going", &program)[..] else { panic!() };
    assert!(stop.0.starts_with("failure point") && stop.0.contains("never reaches"));
    assert!((stop.1[0] - Vec3::new(5.0, 20.0, 0.0)).norm() < 1e-3);
    assert_eq!((&*check.0, check.1[0]), ("check circle HUB", Vec3::new(5.0, 25.0, 0.0)));
    assert!(drive.0 == "drive line BASE" && drive.1.iter().all(|end| end.y == 20.0));
}

#[test]
fn a_curved_surface_is_given_as_wires_that_lie_on_it() {
    let found = figures("apt-calc --keep-going", &FAILING.replace("CIRCLE/5,5,1", "SPHERE/5,5,0,2"));
    let (_, wires) = found.iter().find(|figure| figure.0 == "check wires HUB").unwrap();
    assert!(wires.iter().all(|end| ((end - Vec3::new(5.0, 5.0, 0.0)).norm() - 2.0).abs() < 0.005));
    assert!(wires.iter().any(|end| end.y > 6.9) && wires.iter().any(|end| end.y < 3.1));
}

#[test]
fn a_damaged_figure_is_refused() {
    for figure in ["NAMED LINE 1,2,3 : L", "NAMED POINT 1,2 : P", "NAMED POINT 1,2,nan : P", "ODD POINT 1,2,3 : P"] {
        pipe("cl-plot", format!("$$ CLTAPE TEXT 1\nUNITS/MM\n$$ FIGURE {figure}\nFINI")).refused("figure is damaged");
    }
}
