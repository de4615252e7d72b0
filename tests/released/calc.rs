//! `cltape::calc`, as it was released.

use crate::support::tips;
use cltape::calc::{Options, calculate};
use cltape::cl::{Records, Sink};
use cltape::diag::{Failed, Log};
use cltape::geom::Vec3;
use std::io::Write;

open_struct!(Options<'a> { trace: Option<&'a mut dyn Write>, draw_failure: bool });
implements!(Options<'static>: Default, Unpin);

const _: fn(&mut dyn Records, &mut dyn Sink, Options<'_>, &mut Log) -> Result<(), Failed> = calculate;

#[test]
fn a_part_program_becomes_a_path() {
    let program = "UNITS/MM\nFROM/0,0,9\nGOTO/(POINT/3*4,5,0)\nGODLTA/1,1,1\nFINI\n";
    let (mut log, mut instructions, mut path) = (Log::default(), vec![], vec![]);
    cltape::apt::translate(program, None, &Default::default(), &mut instructions, &mut log).unwrap();
    calculate(&mut instructions.into_iter(), &mut path, Options::default(), &mut log).unwrap();
    assert_eq!(tips(&path), [Vec3::new(0.0, 0.0, 9.0), Vec3::new(12.0, 5.0, 0.0), Vec3::new(13.0, 6.0, 1.0)]);
}
