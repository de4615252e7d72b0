//! A stream that is cut short or corrupted never gives a tape.

use crate::support::pipe;
use cltape::cl::{Reader, Record};
use cltape::diag::{Failed, Log};
use cltape::{calc, machine, post};

const PART: &str = "CUTTER/1;FEDRAT/5;SPINDL/900\nFROM/2,0,0;GO/(CIRCLE/0,0,1)\nINDIRV/0,1,0
    TLRGT,GOFWD/(CIRCLE/0,0,1),ON,(LINE/YAXIS)\nCYCLE/DRILL,RAPTO,1,FEDTO,-1;GOTO/3,3,0\nFINI";

/// The bytes cut short at each place, and with each bit flipped in turn.
pub fn damaged(whole: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let flipped = |bit: usize| {
        let mut bytes = whole.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    };
    (0..whole.len()).map(|length| whole[..length].to_vec()).chain((0..8 * whole.len()).map(flipped))
}

/// The checksum comes last, so a stage works on damaged records first. It must survive them and then fail.
#[test]
fn no_stage_finishes_with_a_damaged_stream() {
    let mut options = post::Options::default();
    options.machine = Some(machine::load("linuxcnc", &mut Log::default()).unwrap());
    let posted = |bytes: &[u8]| -> Result<(), Failed> {
        post::post(&mut Reader::new(bytes)?, &options, &mut std::io::sink(), &mut Log::default()).map(drop)
    };
    let calculated = |bytes: &[u8]| -> Result<(), Failed> {
        let mut path: Vec<Record> = vec![];
        calc::calculate(&mut Reader::new(bytes)?, &mut path, Default::default(), &mut Log::default())
    };
    let instructions = pipe("apt-translate", PART).bytes;
    let path = pipe("apt-calc", &instructions).bytes;
    assert_eq!((calculated(&instructions), posted(&path)), (Ok(()), Ok(())));
    assert!(damaged(&instructions).all(|bytes| calculated(&bytes).is_err()));
    assert!(damaged(&path).all(|bytes| posted(&bytes).is_err()));
}

/// With its first bytes damaged, a stream is not recognised as one, and goes to the importer.
#[test]
fn a_damaged_header_or_end_gives_a_message_and_no_tape() {
    let whole = pipe("apt-translate | apt-calc", PART).bytes;
    let (head, end) = (12, whole.len() - 2);
    let heads =
        damaged(&whole[..head]).map(|start| if start.len() < head { start } else { [&start, &whole[head..]].concat() });
    for bytes in heads.chain(damaged(&whole[end..]).map(|last| [&whole[..end], &last].concat())) {
        let outcome = pipe("apt-post --machine linuxcnc", &bytes);
        assert!(outcome.status == 1 && outcome.bytes.is_empty() && outcome.messages.contains("error"), "{outcome:?}");
    }
}
