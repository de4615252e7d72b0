//! `cltape::verify`, as it was released.

use crate::support::{CUT, path, profile};
use cltape::diag::{Failed, Log};
use cltape::machine::Profile;
use cltape::post::{Options, Proof, post};
use cltape::verify::verify;
use std::io::{Cursor, Read, Seek};

fn call_verify(proof: Proof, profile: &Profile, tape: &mut (impl Read + Seek), log: &mut Log) -> Result<(), Failed> {
    verify(proof, profile, tape, log)
}

#[test]
fn a_program_passes_as_posted_and_fails_once_edited() {
    for (written, passes) in [("X12", true), ("X13", false)] {
        let (mut options, mut log, mut program) = (Options::default(), Log::default(), vec![]);
        (options.machine, options.proof) = (Some(profile("grbl")), true);
        let posted = post(&mut path(CUT).into_iter(), &options, &mut program, &mut log).unwrap();
        let mut program = Cursor::new(String::from_utf8(program).unwrap().replace("X12", written));
        assert_eq!(verify(posted.proof.unwrap(), &posted.profile, &mut program, &mut log).is_ok(), passes);
    }
}
