//! What each of the deck's variables does to the path.

use super::models::{Model, Section, aerofoil, ellipse, plate, tube};
use super::{aircl, path};
use crate::support::{Row, pipe, pipe_in};
use crate::swept::steps;
use cltape::geom::Vec3;

fn aeroplane() -> Model {
    let radius = |t: f64| 4.0 * t * (1.0 - t);
    let bulkheads = steps(8).map(|t| ellipse(9.0 * t, 0.8 * radius(t), radius(t), 0.1 * t)).collect();
    Model { bulkheads, chords: steps(3).map(|t| aerofoil(0.3 + 3.0 * t, 3.0 + t, 3.0 - t, 0.2 * t)).collect() }
}

fn board() -> String {
    Model { bulkheads: vec![], chords: [0.0, 1.0, 4.0].map(|y| plate(y, 1.0, 2.0, 0.0)).into() }.tape4(5)
}

/// The values of a coordinate at the points on the board, each once.
fn stations(rows: &[Row], axis: usize) -> Vec<f64> {
    let mut values: Vec<f64> =
        rows.iter().filter(|row| row.tip.z == 0.0).map(|row| (row.tip[axis] * 1e4).round() / 1e4).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

#[test]
fn one_model_in_each_format_gives_the_same_path() {
    let folder = tempfile::tempdir().unwrap();
    for (side, formats) in [("UPRSRF=T", &[1, 2, 3, 4, 5, 6][..]), ("LWRSRF=T", &[1, 2, 3, 4, 6])] {
        let run = |format| aircl(&format!("{side}, TRIM=T, NPSW=2"), &aeroplane().tape4(format), "").bytes;
        std::fs::write(folder.path().join("7.cl"), run(7)).unwrap();
        for &format in formats {
            // Format 4's ellipses are exact, and not splines, so its moves need not end at the same places.
            let tolerance = if format == 4 { 0.002 } else { 1e-9 };
            pipe_in(folder.path(), &format!("cl-diff --tolerance {tolerance} 7.cl"), run(format)).text();
        }
    }
}

#[test]
fn the_lower_side_is_turned_over() {
    let model = Model { bulkheads: [0.0, 3.0].map(|x| ellipse(x, 1.0, 1.0, 0.25)).into(), chords: vec![] }.tape4(4);
    let top = |variables| path(variables, &model).iter().find(|row| row.kind == "feed").unwrap().tip;
    assert!((top("UPRSRF=T") - Vec3::new(0.0, 0.0, 1.25)).norm() < 1e-4);
    assert!((top("") - Vec3::new(0.0, 0.0, 0.75)).norm() < 1e-4);
}

#[test]
fn there_are_no_fewer_passes_than_asked_for_and_they_zigzag() {
    assert_eq!(stations(&path("UPRSRF=T", &board()), 0).len(), 100);
    let rows = path("UPRSRF=T, NPSW=11", &board());
    assert_eq!(stations(&rows, 0), steps(10).map(|t| (10.0 + 10.0 * t).round() / 10.0).collect::<Vec<_>>());
    let ends: Vec<f64> = rows
        .windows(2)
        .filter(|pair| pair[1].tip.z == 0.0 && pair[1].tip.x > pair[0].tip.x)
        .map(|pair| pair[1].tip.y)
        .collect();
    assert_eq!(ends, [4.0, 0.0].repeat(5));
    let body = Model { bulkheads: tube(4.0, 0.2), chords: vec![] }.tape4(3);
    assert_eq!(path("NPSF=40", &body).iter().filter(|row| (row.tip.x - 2.0).abs() < 1e-6).count(), 40);
}

#[test]
fn points_along_a_pass_are_the_sections_or_as_many_as_asked_for_until_they_are_weeded() {
    let along = |deck: &str| stations(&path(deck, &board()), 1);
    assert_eq!(along("UPRSRF=T"), [0.0, 1.0, 4.0]);
    assert_eq!(along("UPRSRF=T, NCLW=5"), [0.0, 1.0, 2.0, 3.0, 4.0]);
    assert_eq!(along("UPRSRF=T, TOLRNC=0.001"), [0.0, 4.0]);
    let cards = " $PRMTRS UPRSRF=T, SETPT(3)=1 $\nBENDIX           3.0\n    2    L    3\n    3    L    4\n";
    assert_eq!(along(cards), [0.0, 0.5, 1.0, 2.0, 3.0, 4.0]);
    assert!(aircl("UPRSRF=T, TOLRNC=0.001, NCLW=5", &board(), "").messages.contains("NCLW has no effect"));
}

#[test]
fn each_interpolation_gives_its_own_height_between_the_chords() {
    // Z is Y cubed over 100. At Y = 0.5, the line from the first two chords, and the parabola through three, are known.
    let chords = steps(4).map(|t| plate(4.0 * t, 0.0, 1.0, (4.0 * t).powi(3) / 100.0)).collect();
    let model = Model { bulkheads: vec![], chords }.tape4(5);
    for (kind, height) in [(0, 0.00125), (1, 0.005), (2, -0.0025), (3, 0.00125)] {
        let rows = path(&format!("UPRSRF=T, INTYP(2)={kind}, NCLW=9, CUTRAD=0.05, NPSW=2, ZSTEP=9"), &model);
        let tip = rows.iter().map(|row| row.tip).find(|tip| (tip.y - 0.5).abs() < 0.01).unwrap();
        assert!((tip.z - height).abs() < 2e-5, "{kind}: {tip:?}");
    }
}

#[test]
fn with_a_negative_intyp_the_nth_points_of_the_chords_belong_together() {
    // A ridge of height 0.2 that is at a quarter of the root chord, and at three quarters of the tip's.
    let chord = |y: f64, x: f64| Section(y, [1.0, -1.0].map(|up| vec![[0.0, 0.0], [x, 0.2 * up], [4.0, 0.0]]));
    let model = Model { bulkheads: vec![], chords: vec![chord(0.0, 1.0), chord(4.0, 3.0)] }.tape4(7);
    let ridge = |kind: i32| {
        let rows = path(&format!("UPRSRF=T, INTYP(1)={kind}, NCLW=3, CUTRAD=0.1, SCLPHT=0.001, ZSTEP=9"), &model);
        rows.iter().filter(|row| (row.tip.y - 2.0).abs() < 0.05).map(|row| row.tip.z).fold(0.0, f64::max)
    };
    // By shares of the length, the middle is the mean of 0.2 and a third of it.
    assert!((ridge(-1) - 0.2).abs() < 0.003 && (ridge(1) - 0.4 / 3.0).abs() < 0.003, "{} {}", ridge(-1), ridge(1));
}

#[test]
fn the_leading_edge_is_cut_in_equal_steps_from_the_set_point() {
    let rows = path(" $PRMTRS UPRSRF=T, SETPT=0,0,1, ZSTEP=0.3 $", &board());
    let leading = rows.windows(2).filter(|pair| pair[1].tip.x == 1.0 && pair[1].tip.y == 1.0 && pair[1].kind == "feed");
    assert_eq!(leading.map(|pair| pair[1].tip.z).collect::<Vec<_>>(), [0.75, 0.5, 0.25, 0.0]);
}

#[test]
fn the_trim_goes_round_the_plan_but_over_the_tip() {
    let model = Model { bulkheads: tube(8.0, 1.0), chords: [0.0, 4.0].map(|y| plate(y, 3.0, 5.0, 0.0)).into() };
    let rows = path("UPRSRF=T, WING=F, FUSLG=F, TRIM=T, TOLRNC=0.0001, CLRPLN=2", &model.tape4(6));
    let expected = [
        [0.0, 0.0, 5.0],
        [0.0, 1.5, 5.0],
        [0.0, 1.5, 2.0],
        [0.0, 1.5, -0.5],
        [2.5, 1.5, -0.5],
        [2.5, 4.0, -0.5],
        [2.5, 4.0, 2.0],
        [5.5, 4.0, 2.0],
        [5.5, 4.0, -0.5],
        [5.5, 1.5, -0.5],
        [8.0, 1.5, -0.5],
        [8.0, 1.5, 2.0],
        [8.0, 1.5, 5.0],
        [0.0, 0.0, 5.0],
    ];
    let mut tips: Vec<Vec3> = rows.iter().map(|row| row.tip).collect();
    tips.dedup_by(|a, b| (*a - *b).norm() < 0.001);
    assert!(
        tips.len() == expected.len()
            && tips.iter().zip(expected).all(|(tip, to)| (tip - Vec3::from(to)).norm() < 0.001),
        "{tips:.4?}"
    );
}

#[test]
fn a_side_that_stops_above_the_wing_is_carried_down_to_it() {
    // A roof at 45° that ends at (1, 0). Carried on, it meets a wing at Z = -0.5 where Y = 1.5.
    let roof = |x: f64| Section(x, [vec![[0.0, 1.0], [1.0, 0.0]], vec![[0.0, 0.0]; 2]]);
    let model =
        Model { bulkheads: vec![roof(0.0), roof(6.0)], chords: [2.0, 4.0].map(|y| plate(y, 2.0, 4.0, -0.5)).into() };
    let rows = path("UPRSRF=T, CUTRAD=0.25", &model.tape4(5));
    let on_wing = rows.iter().filter(|row| (2.2..3.8).contains(&row.tip.x) && row.tip.z < -0.4999);
    let innermost = on_wing.map(|row| row.tip.y).fold(9.0, f64::min);
    assert!((innermost - (1.5 + 0.25 * 22.5f64.to_radians().tan())).abs() < 0.001, "{innermost}");
}

#[test]
fn a_set_point_in_the_model_is_refused_and_a_low_clearance_plane_is_raised() {
    let model = Model { bulkheads: tube(4.0, 1.0), chords: vec![] }.tape4(3);
    let outcome = aircl(" $PRMTRS SETPT=0,0,0 $", &model, "| apt-post --machine grbl");
    outcome.refused("the cutter is in the model");
    assert!(outcome.bytes.is_empty());
    assert!(aircl(" $PRMTRS $", &model, "").messages.contains("set it at (0, 0, 1.1) instead"));
    let rows = path(" $PRMTRS CLRPLN=2 $", &model);
    assert!([&rows[0], rows.last().unwrap()].iter().all(|row| row.tip == Vec3::new(0.0, 0.0, 2.0)));
    let deck = " $PRMTRS SETPT=-2,0,0 $";
    assert!(aircl(deck, &model, "").messages.contains("it is raised to 1.1"));
    let rows = path(deck, &model);
    let mut crossings = rows.windows(2).filter(|pair| pair[1].kind == "rapid" && pair[0].tip.xy() != pair[1].tip.xy());
    assert!(crossings.clone().count() == 2 && crossings.all(|pair| pair[0].tip.z == 1.1 && pair[1].tip.z == 1.1));
    aircl("WING=T, FUSLG=F", &model, "").refused("nothing to cut");
    aircl("TOLRNC=1E-6, SCALE=1000, SETPT(3)=2000", &aeroplane().tape4(3), "").refused("to be held to the tolerance");
}

#[test]
fn the_postprocessor_card_names_the_machine_and_iprnt_lists_the_work() {
    let deck = " $PRMTRS UPRSRF=T, SETPT(3)=1, FDRATE=12, RAPID=50, NPSW=7 $\nBENDIX    3.\n";
    let outcome = aircl(deck, &board(), "| cl-print");
    for statement in ["PARTNO TEST MODEL", "MACHIN/BENDIX,3", "CUTTER/1,0.5", "FEDRAT/12,IPM", "SET/RAPFED,50"] {
        assert!(outcome.text().replace(", ", ",").contains(statement), "{statement}: {}", outcome.text());
    }
    assert_eq!(outcome.messages, "");
    aircl(deck, &board(), "| cl-transform --mirror y | apt-post --verify").text();
    assert!(aircl("UPRSRF=T, NPSW=7, IPRNT(7)=1", &board(), "").messages.contains("WCLPTS: 7 wing passes"));
}

#[test]
fn the_sample_posts_and_does_not_depend_on_the_number_of_threads() {
    let run = |threads: &str| {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_aircl"));
        let files = ["upper.deck", "trainer.tape4"]
            .map(|file| format!("{}/samples/aircraft/{file}", env!("CARGO_MANIFEST_DIR")));
        command
            .arg("--strict")
            .args(files)
            .env("RAYON_NUM_THREADS", threads)
            .assert()
            .success()
            .get_output()
            .stdout
            .clone()
    };
    let stream = run("1");
    assert!(stream == run("3"));
    pipe("apt-post --verify", stream).text();
}

#[test]
fn the_samples_makefile_posts_both_sides_of_both_halves() {
    let (out, tools) =
        (tempfile::tempdir().unwrap(), std::path::Path::new(env!("CARGO_BIN_EXE_aircl")).parent().unwrap());
    assert_cmd::Command::new("make")
        .args(["-j2", "-C", concat!(env!("CARGO_MANIFEST_DIR"), "/samples/aircraft"), "MACHINE=linuxcnc"])
        .arg(format!("OUT={}", out.path().display()))
        .env("PATH", format!("{}:{}", tools.display(), std::env::var("PATH").unwrap()))
        .assert()
        .success();
    let [upper, lower] = ["upper", "lower"].map(|side| {
        let [right, left] = ["right", "left"].map(|half| {
            let tape = std::fs::read(out.path().join(format!("{side}-{half}.tap"))).unwrap();
            crate::support::moves("nc-read --machine linuxcnc", tape)
        });
        assert!(right.len() == left.len() && right.iter().any(|row| row.tip.y > 3.0));
        assert!(right.iter().zip(&left).all(|(a, b)| a.tip == Vec3::new(b.tip.x, -b.tip.y, b.tip.z)));
        right
    });
    assert!(upper != lower);
}
