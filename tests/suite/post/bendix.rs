//! Increments and feedrate numbers.

use super::*;
use cltape::cl::{Body, Feed, Motion, Record, Run, Units};
use cltape::geom::{Pose, Vec3};

fn tape(statements: &str) -> String {
    pipe("apt-post --verify --machine bendix3", cl_text(statements).replace("/MM", "/INCHES")).text()
}

#[test]
fn a_block_is_whole_increments_from_the_from_point() {
    // 10 times 20 inches a minute, over 0.5 inch.
    assert_eq!(tape("FROM/1,1,1; FEDRAT/20; GOTO/1.3,0.6,1"), "N1G01X+3000Y-4000F400\nN2M02\n");
    assert!(post("bendix3", "FROM/0,0,0; FEDRAT/254; GOTO/0,0,25.4").text().starts_with("N1G01Z+10000F100\n"));
}

#[test]
fn long_slow_and_short_moves_keep_their_words_in_range() {
    for (length, feed) in [(25.0, 100.0), (9.0, 0.3), (0.0003, 50.0), (3.3, 0.7)] {
        let blocks = words(&tape(&format!("FROM/0,0,0; FEDRAT/{feed}; GOTO/{length},0,0")));
        let moves: Vec<_> = blocks.iter().filter_map(|block| Some((*block.get(&'X')?, block[&'F']))).collect();
        assert_eq!(moves.iter().map(|block| block.0).sum::<f64>(), (length * 1e4f64).round());
        for (increment, number) in moves {
            let made = number * increment / 1e5;
            assert!(increment <= 99999.0 && (1.0..=9999.0).contains(&number) && made <= feed * 1.02);
            assert!(made >= feed * 0.98 || length < 0.001, "{made} for {feed}");
        }
    }
}

#[test]
fn a_million_increments_add_up_exactly() {
    let point = |n: usize| Pose::upright(Vec3::new(n as f64 * 0.000123456, (n % 2) as f64 * 0.03, 0.0));
    let poses: Vec<_> = (1..=1_000_000).map(point).collect();
    let start = [Body::Units(Units::Inch), Body::Feed(Feed::PerMinute(10.0)), Body::From(point(0))];
    let bodies =
        start.into_iter().chain(poses.chunks(Run::LONGEST).map(|poses| Body::Goto(Run::new(Motion::Feed, poses))));
    let mut records = bodies.map(|body| Record { place: Default::default(), body }).collect::<Vec<_>>().into_iter();
    let (mut options, mut log, mut tape) = (cltape::post::Options::default(), Default::default(), vec![]);
    options.machine = cltape::machine::load("bendix3", &mut log).ok();
    cltape::post::post(&mut records, &options, &mut tape, &mut log).unwrap();
    let increment = |line: &str| line.split_once('X')?.1.split(['Y', 'F']).next()?.parse::<i64>().ok();
    let increments: Vec<i64> = String::from_utf8(tape).unwrap().lines().filter_map(increment).collect();
    assert_eq!((increments.len(), increments.iter().sum()), (1_000_000, 1_234_560));
}

#[test]
fn an_arc_is_chords_on_its_circle() {
    let mut at = [10_000.0, 0.0];
    for block in words(&tape("FROM/1,0,0; FEDRAT/10; MOVARC/0,0,0,0,0,1,1,ANGLE,90; GOTO/0,1,0")) {
        at = [at[0] + block.get(&'X').unwrap_or(&0.0), at[1] + block.get(&'Y').unwrap_or(&0.0)];
        assert!((at[0].hypot(at[1]) - 10_000.0).abs() < 0.71);
    }
    assert_eq!(at, [0.0, 10_000.0]);
}
