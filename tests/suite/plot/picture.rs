//! SVG and PNG, measured as a reader would.

use super::{FAILING, Sheet, assert_near};
use crate::support::{cl_text, pipe, pipe_in};
use resvg::tiny_skia::Pixmap;

const CORNER: &str = "FROM/0,0,0; GOTO/40,0,0; GOTO/40,30,-20; RAPID; GOTO/10,30,15";

#[test]
fn each_view_is_true_to_its_scale_bar_and_origin() {
    let sheet = Sheet::of("cl-plot", cl_text(CORNER));
    assert_near(&sheet.measured("top", "cut")[0], &[[0.0, 0.0], [40.0, 0.0], [40.0, 30.0]], 0.2);
    assert_near(&sheet.measured("front", "rapid")[0], &[[40.0, -20.0], [10.0, 15.0]], 0.2);
    assert_near(&sheet.measured("side", "rapid")[0], &[[30.0, -20.0], [30.0, 15.0]], 0.2);
    // X and Y slope at 30 degrees.
    let cos = 0.75f64.sqrt();
    assert_near(&sheet.measured("isometric", "cut")[0], &[[0.0, 0.0], [40.0 * cos, -20.0], [70.0 * cos, -25.0]], 0.3);
    assert_eq!(sheet.lines("top", "cut")[0][1][0], sheet.lines("front", "cut")[0][1][0]);
    let one = Sheet::of("cl-plot --view side --hide rapids,grid", cl_text(CORNER));
    assert!(
        one.lines("top", "cut").is_empty()
            && one.lines("side", "rapid").is_empty()
            && one.lines("side", "grid").is_empty()
    );
}

#[test]
fn tools_have_colours_rapids_have_dashes_and_arrows_point_forwards() {
    let path = "FROM/0,0,0; LOADTL/1; CUTTER/6; GOTO/50,0,0; RAPID; GOTO/50,20,0; LOADTL/7; CUTTER/4,2; GOTO/0,20,0";
    let sheet = Sheet::of("cl-plot --view top", cl_text(path));
    let (cuts, rapids) = (sheet.paints("top", "cut"), sheet.paints("top", "rapid"));
    assert!(cuts.len() == 2 && cuts[0] != cuts[1] && rapids == [format!("{} 5 4", cuts[0])]);
    assert_eq!(sheet.words("legend")[..3], ["T1 Ø6", "T7 Ø4 R2", "rapid"]);
    assert_eq!(sheet.paints("legend", "key")[..2], cuts);
    for (y, way) in [(0.0, 1.0), (20.0, -1.0)] {
        let heads: Vec<_> =
            sheet.measured("top", "arrow").into_iter().filter(|head| (head[0][1] - y).abs() < 0.1).collect();
        assert!(heads.len() > 2 && heads.iter().all(|head| (head[0][0] - head[1][0]) * way > 0.0));
    }
}

#[test]
fn arcs_are_round_and_holes_have_their_size_and_depth() {
    let path = "CUTTER/8; FROM/20,0,5; MOVARC/0,0,5,0,0,1,20,ANGLE,270; GOTO/0,-20,5; CYCLE/DRILL,RAPTO,2,FEDTO,-12,MMPM,50; GOTO/6,3,0";
    let sheet = Sheet::of("cl-plot", cl_text(path));
    let arc = &sheet.measured("top", "cut")[0];
    assert!(
        arc.windows(2)
            .all(|ends| (((ends[0][0] + ends[1][0]).hypot(ends[0][1] + ends[1][1])) / 2.0 - 20.0).abs() < 0.1)
    );
    assert!(arc.iter().any(|point| point[0] < -19.8) && !arc.iter().any(|point| point[0] > 1.0 && point[1] < -1.0));
    assert!(sheet.measured("top", "hole")[0].iter().all(|[x, y]| ((x - 6.0).hypot(y - 3.0) - 4.0).abs() < 0.1));
    assert_near(&sheet.measured("front", "cut")[1], &[[6.0, 2.0], [6.0, -12.0]], 0.1);
}

#[test]
fn whiskers_lean_with_the_tool_and_are_only_for_tilted_work() {
    assert!(Sheet::of("cl-plot", cl_text(CORNER)).lines("front", "whisker").is_empty());
    let whiskers = Sheet::of("cl-plot", cl_text("MULTAX; FROM/0,0,0,0.6,0,0.8; GOTO/50,0,0,0.6,0,0.8"))
        .measured("front", "whisker");
    let slope = |line: &Vec<[f64; 2]>| (line[1][0] - line[0][0]) / (line[1][1] - line[0][1]);
    assert!(whiskers.len() > 5 && whiskers.iter().all(|line| (slope(line) - 0.75).abs() < 0.02));
}

#[test]
fn retracts_and_later_shifts_are_drawn_where_the_tool_goes() {
    let program = "CLRSRF/3\nORIGIN/50,0,0\nFROM/0,0,1\nGOTO/2,0,0\nRETRCT\nTRANS/4,0,0\nGOTO/2,0,0\nFINI";
    let sheet = Sheet::of("apt-translate | apt-calc | cl-plot", program);
    assert_near(&sheet.measured("front", "rapid")[0], &[[2.0, 0.0], [2.0, 3.0]], 0.03);
    assert_near(&sheet.measured("front", "cut")[1], &[[2.0, 3.0], [6.0, 0.0]], 0.03);
}

#[test]
fn named_geometry_is_drawn_and_labelled_and_what_is_far_off_is_counted() {
    let program = "P=POINT/1,2\nL=LINE/0,1,1,1\nC=CIRCLE/3,2,1\nFAR=POINT/900,0\nFROM/0,0,0\nGOTO/4,0,0\nGOTO/4,3,0\nGOTO/P\nFINI";
    let sheet = Sheet::of("apt-translate | apt-calc | cl-plot", program);
    let [line, circle] = &sheet.measured("top", "geometry")[..] else { panic!() };
    assert!(line.iter().all(|end| (end[1] - 1.0).abs() < 0.02) && (line[0][0] - line[1][0]).abs() > 4.0);
    assert!(circle.iter().all(|[x, y]| ((x - 3.0).hypot(y - 2.0) - 1.0).abs() < 0.02));
    assert!(["P", "L", "C"].iter().all(|name| sheet.words("top").contains(name)));
    assert!(sheet.words("legend").contains(&"names too far off to show: 1"));
}

#[test]
fn crowded_labels_are_left_out_and_counted() {
    let points: String = (0..200).map(|n| format!("P{n:03}=POINT/{}/50,{}/50\n", n % 20, n / 20)).collect();
    let sheet = Sheet::of("apt-translate | apt-calc | cl-plot --view top", points + "FROM/0,0,0\nGOTO/2,2,0\nFINI");
    let labels: Vec<_> = sheet.texts.iter().filter(|text| text.1.starts_with('P')).map(|text| text.2).collect();
    let apart =
        |n: usize| labels[..n].iter().all(|[x, y]| (x - labels[n][0]).abs() > 28.0 || (y - labels[n][1]).abs() > 11.0);
    assert!(labels.len() > 5 && (0..labels.len()).all(apart));
    assert!(sheet.words("legend").contains(&&*format!("names with no room for a label: {}", 200 - labels.len())));
}

#[test]
fn a_partial_path_is_drawn_with_its_failure_and_an_aborted_one_is_not() {
    let outcome = pipe("apt-translate | apt-calc --keep-going | cl-plot", FAILING);
    outcome.refused("never reaches");
    let sheet = Sheet::read(std::str::from_utf8(&outcome.bytes).unwrap());
    assert!(sheet.words("").iter().any(|text| text.starts_with("Failed at <stdin>:7: moving along BASE")));
    assert!(["HUB: check surface", "BASE: drive surface"].iter().all(|label| sheet.words("top").contains(label)));
    let arm = &sheet.measured("top", "failure")[0];
    assert_near(&[[(arm[0][0] + arm[1][0]) / 2.0, (arm[0][1] + arm[1][1]) / 2.0]], &[[5.0, 0.0]], 0.03);
    let aborted = pipe("apt-translate | apt-calc | cl-plot", FAILING);
    assert!(aborted.status == 1 && aborted.bytes.is_empty());
}

#[test]
fn a_long_path_is_thinned_to_the_pixel_and_keeps_a_lone_stray_move() {
    let scribble = (0..40_000u32).map(|n| match n {
        20_000 => "GOTO/100,100,0".into(),
        _ => format!("GOTO/{},{},0", f64::from(n.wrapping_mul(n) % 997) / 200.0, f64::from(n * 31 % 991) / 200.0),
    });
    let svg = pipe("cl-plot --view top", cl_text(&scribble.collect::<Vec<_>>().join(";"))).text();
    assert!(svg.len() < 60_000, "{}", svg.len());
    assert!(Sheet::read(&svg).measured("top", "cut").concat().iter().any(|[x, y]| (x - 100.0).hypot(y - 100.0) < 0.5));
}

#[test]
fn text_stays_text_and_odd_paths_still_draw() {
    let name = "</text><script>&amp; ]]> \"A\"";
    assert_eq!(Sheet::of("cl-plot", format!("PARTNO {name}\n{}", cl_text(CORNER))).words("")[0], name);
    for path in ["COOLNT/ON", "FROM/1,2,3", "GOTO/0,0,0; GOTO/0,0,-5", "GOTO/9e8,9e8,0; GOTO/9e8,900000000.00001,0"] {
        for size in ["1280x960", "100x400", "400x100"] {
            assert_eq!(Sheet::of(&format!("cl-plot --size {size}"), cl_text(path)).lines("top", "scale").len(), 1);
        }
    }
    let helix = "FROM/1,0,0; MOVARC/0,0,0,0,0,1,1,ANGLE,360000000; GOTO/1,0,5";
    assert_eq!(pipe("cl-plot", cl_text(helix)).status, 1);
}

#[test]
fn the_name_of_the_output_gives_its_format() {
    let folder = tempfile::tempdir().unwrap();
    let plot = |flags: &str| pipe_in(folder.path(), &format!("cl-plot {flags}"), cl_text(CORNER));
    let flags =
        ["-o a.PNG --view top --size 800x600", "-o a.pdf", "--size 9x9", "--size 99999", "--source a.apt --strict"];
    assert_eq!(flags.map(|flags| plot(flags).status), [0, 2, 2, 2, 1]);
    let image = Pixmap::load_png(folder.path().join("a.PNG")).unwrap();
    assert_eq!((image.width(), image.height()), (800, 600));
    let [x, y] = Sheet::read(&plot("--view top --size 800x600").text()).lines("top", "cut")[0][1];
    let colour = |x: f64, y: f64| image.pixel(x as u32, y as u32).unwrap();
    assert!(colour(x, y - 20.0).blue() > colour(x, y - 20.0).red().saturating_add(100));
    assert!((16..120).any(|x| colour(x.into(), 24.0).blue() < 80), "the title is not set");
}
