use super::*;
use crate::support::{cl_text, pipe, seeded, sketch};
use cltape::filter::weed::{Options, weed};

fn weeded(path: &[Record], tolerance: f64, arcs: bool) -> Vec<Record> {
    let (mut options, mut out) = (Options::default(), vec![]);
    (options.tolerance, options.arcs) = (Some(tolerance), arcs);
    weed(&mut Vec::from(path).into_iter(), &options, &mut out, &mut Default::default()).unwrap();
    out
}

fn arcs(records: &[Record]) -> Vec<Arc> {
    records.iter().filter_map(|record| if let Body::Arc(bend) = &record.body { Some(bend.arc) } else { None }).collect()
}

#[test]
fn a_reversal_is_kept_and_nothing_merges_across_a_command() {
    let after =
        |text: &str| sketch("cl-weed --tolerance 0.01", cl_text(&format!("FROM/0,0,0; {text}")))[1..].join("; ");
    assert_eq!(after("GOTO/1,0.005,0; GOTO/2,0,0; GOTO/3,0,0"), "feed 3,0,0");
    assert_eq!(after("GOTO/1,0.02,0; GOTO/2,0,0"), "feed 1,0.02,0; feed 2,0,0");
    assert_eq!(after("GOTO/2,0,0; GOTO/1,0,0; GOTO/3,0,0"), "feed 2,0,0; feed 1,0,0; feed 3,0,0");
    for between in ["FEDRAT/50", "COOLNT/ON", "PPRINT LOOK"] {
        assert_eq!(after(&format!("GOTO/1,0,0; {between}; GOTO/2,0,0; GOTO/3,0,0")), "feed 1,0,0; feed 3,0,0");
    }
    assert_eq!(after("GOTO/1,0,0; RAPID; GOTO/2,0,0; GOTO/3,0,0"), "feed 1,0,0; rapid 2,0,0; feed 3,0,0");
    for elsewhere in ["CUTCOM/LEFT", "INSERT G0 Y5", "FRAME/1,0,0,5,0,1,0,0,0,0,1,0"] {
        assert_eq!(after(&format!("{elsewhere}; GOTO/1,0,0; GOTO/2,0,0; GOTO/3,0,0")), "feed 1,0,0; feed 3,0,0");
    }
    assert_eq!(after("CYCLE/DRILL,RAPTO,1,FEDTO,-1; GOTO/1,0,0; GOTO/2,0,0; GOTO/3,0,0").matches("hole").count(), 3);
}

#[test]
fn the_tool_axis_has_its_own_tolerance() {
    // The middle axis leans by asin(0.01) = 0.573 degrees.
    let text = cl_text("FROM/0,0,0; GOTO/1,0,0,0.01,0,0.99995; GOTO/2,0,0,0,0,1");
    assert_eq!(["0.5", "0.6"].map(|angle| sketch(&format!("cl-weed --angle {angle}"), &text).len()), [3, 2]);
}

#[test]
fn circles_and_helices_become_single_arcs() {
    for (normal, turns, pitch) in [(Vec3::z(), 1, 0.0), (-Vec3::y(), 1, 0.0), (Vec3::x(), 5, 2.0)] {
        let spoke = Vec3::new(normal.z, normal.x, normal.y) * 20.0;
        let point =
            |n: u32| turned(spoke, normal, (f64::from(n) / 2.0).to_radians()) + normal * pitch * f64::from(n) / 720.0;
        // To four decimals, as a CAM system gives them.
        let poses: Vec<_> =
            (0..=720 * turns).map(|n| Pose::upright(point(n).map(|part| (part * 1e4).round() / 1e4))).collect();
        let found = arcs(&weeded(&cuts(&poses), 0.001, true));
        assert!(
            matches!(found[..], [arc] if arc.normal == normal && (arc.sweep - 360.0 * f64::from(turns)).abs() < 0.001),
            "{found:?}"
        );
    }
}

#[test]
fn under_compensation_arcs_are_fitted_only_in_its_plane() {
    let upright: String = (0..=90)
        .map(|n| f64::from(n).to_radians())
        .map(|turn| format!("; GOTO/{},0,{}", 10.0 * turn.cos(), 10.0 * turn.sin()))
        .collect();
    let arcs = |start: &str| {
        let moves = sketch("cl-weed --arcs", cl_text(&format!("{start}{upright}")));
        moves.iter().filter(|row| row.starts_with("arc")).count()
    };
    assert_eq!(["CUTCOM/LEFT", "CUTCOM/LEFT,ZXPLAN", "CUTCOM/LEFT; CUTCOM/OFF"].map(arcs), [0, 1, 1]);
}

#[test]
fn a_hexagon_is_not_a_circle() {
    let poses: Vec<_> =
        (0..=6).map(|n| Pose::upright(turned(Vec3::x(), Vec3::z(), f64::from(60 * n).to_radians()))).collect();
    assert_eq!(corners(&weeded(&cuts(&poses), 0.1, true), 1.0), poses);
}

#[test]
fn a_line_longer_than_the_window_is_one_move() {
    let poses: Vec<_> =
        (0..=150_000).map(|n| Pose::upright(Vec3::new(f64::from(n), 0.0001 * f64::from(n % 2), 0.0))).collect();
    assert_eq!(corners(&weeded(&cuts(&poses), 0.001, false), 1.0), [poses[0], poses[150_000]]);
}

#[test]
fn it_tells_how_much_it_removed_only_when_asked_or_on_a_terminal() {
    let text = cl_text("FROM/0,0,0; GOTO/1,0,0; GOTO/2,0,0; GOTO/3,0,0; GOTO/4,0,0");
    assert_eq!(pipe("cl-weed", &text).messages, "");
    assert!(pipe("cl-weed -v", &text).messages.contains("4 straight cuts became 1, and 0 arcs: 75% removed"));
}

/// Stretches of line, circle and helix, with noise, sharp corners and reversals.
fn wandering() -> impl Strategy<Value = Vec<Pose>> {
    let stretch = (1..40usize, vector(0.3), 0..3usize, -0.2..0.2f64, any::<bool>());
    (prop::collection::vec(stretch, 1..5), prop::collection::vec(vector(1.0), 160), 0.0..0.012f64).prop_map(
        |(stretches, noise, size)| {
            let (mut tips, mut last) = (vec![Vec3::zeros()], Vec3::x());
            for (count, step, normal, turn, reverses) in stretches {
                last = if reverses { -last } else { step };
                for _ in 0..count {
                    last = turned(last, Vec3::ith(normal, 1.0), if turn.abs() < 0.05 { 0.0 } else { turn });
                    tips.push(tips[tips.len() - 1] + last);
                }
            }
            tips.iter().zip(noise).map(|(tip, noise)| Pose::upright(tip + noise * size * size / 0.012)).collect()
        },
    )
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn each_path_is_within_the_tolerance_of_the_other(poses in wandering(), fit_arcs: bool) {
        let (old, tolerance) = (cuts(&poses), 0.01);
        let new = weeded(&old, tolerance, fit_arcs);
        let dense = corners(&new, 1000.0);
        prop_assert!(strays(&poses, &dense) <= tolerance && strays(&dense, &poses) <= tolerance);
        prop_assert!((dense[dense.len() - 1].tip - poses[poses.len() - 1].tip).norm() < 1e-7);
        let comparison = compared(&old, &new, tolerance);
        prop_assert!(comparison.agrees(), "{comparison:?}");
    }

    #[test]
    fn a_dropped_axis_is_within_the_angle_of_the_new_one(bend in vector(0.02), swing in vector(0.3)) {
        let pose = |t: f64| Pose { tip: Vec3::x() * 1000.0 * t, axis: (Vec3::z() + swing * t + bend * (6.0 * t).sin()).normalize() };
        let poses: Vec<_> = (0..=100).map(|n| pose(f64::from(n) / 100.0)).collect();
        let kept = corners(&weeded(&cuts(&poses), 0.01, false), 1.0);
        prop_assert!(kept.len() < 50);
        for Pose { tip, axis } in poses {
            let pair = kept.windows(2).find(|pair| pair[1].tip.x >= tip.x).unwrap();
            let part = (tip.x - pair[0].tip.x) / (pair[1].tip.x - pair[0].tip.x);
            prop_assert!(pair[0].axis.slerp(&pair[1].axis, part).cross(&axis).norm() <= 0.050001f64.to_radians());
        }
    }
}
