//! `-o FILE.svg`.

use super::{PROGRAM, punch};
use crate::support::pipe_in;
use resvg::{tiny_skia, usvg};

fn drawn(flags: &str, input: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    pipe_in(folder.path(), &format!("tape-punch {flags} -o tape.svg"), input).text();
    std::fs::read_to_string(folder.path().join("tape.svg")).unwrap()
}

#[test]
fn the_holes_are_where_a_ruler_would_find_them() {
    const PIXELS_IN_A_MM: f32 = 10.0;
    /// From the reference edge, in mm.
    const CHANNELS: [f32; 8] = [2.34, 4.88, 7.42, 12.50, 15.04, 17.58, 20.12, 22.66];
    let (flags, text) = ("--leader 0.5 --title T", "(<&>)\nG1X1\nM2\n");
    let tree = usvg::Tree::from_str(&drawn(flags, text.as_bytes()), &Default::default(), &Default::default()).unwrap();
    let (mut pixels, scale) = (tiny_skia::Pixmap::new(1600, 400).unwrap(), PIXELS_IN_A_MM * 25.4 / 96.0);
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    // The tape's reference edge is its lower one, and the margins are 6 mm.
    let is_hole = |along: f32, across: f32| {
        let [x, y] = [6.0 + along, 31.4 - across].map(|mm| (mm * PIXELS_IN_A_MM) as u32);
        pixels.pixel(x, y).unwrap().red() < 128
    };
    for (n, row) in punch(flags, text).into_iter().enumerate() {
        let along = 2.54 * (n as f32 + 0.5);
        assert!(is_hole(along + 0.45, 9.96) && !is_hole(along + 0.7, 9.96));
        for (bit, across) in CHANNELS.into_iter().enumerate() {
            assert_eq!([0.8, 1.05].map(|off| is_hole(along + off, across)), [row >> bit & 1 == 1, false]);
        }
    }
}

#[test]
fn an_image_can_be_drawn_too_and_the_manuals_picture_is_the_tools() {
    assert_eq!(drawn("--read", &punch("--code eia", PROGRAM)), drawn("--code eia", PROGRAM.as_bytes()));
    let picture = drawn("--code eia --leader 0.5 --title PART-7", b"N1G01X+15000F500\nN2M02\n");
    assert_eq!(picture, include_str!("../../../docs/images/tape.svg"));
}
