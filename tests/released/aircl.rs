//! `cltape::aircl`, as it was released.

use crate::checks::AutoTraits;
use cltape::aircl::{Cards, machine};
use cltape::cl::{Body, Sink};
use cltape::diag::{Failed, Log};
use std::fmt::Debug;

closed_struct!(Cards<'a> { name: &'a str, bytes: &'a [u8] });
implements!(Cards<'static>: Clone, Copy, Debug, AutoTraits);

const _: fn(Cards<'_>, Cards<'_>, &mut dyn Sink, &mut Log) -> Result<(), Failed> = machine;

#[test]
fn a_deck_and_its_sections_give_moves() {
    let deck = Cards { name: "upper.deck", bytes: include_bytes!("../../samples/aircraft/upper.deck") };
    let tape4 = Cards { name: "trainer.tape4", bytes: include_bytes!("../../samples/aircraft/trainer.tape4") };
    let mut path = vec![];
    machine(deck, tape4, &mut path, &mut Log::default()).unwrap();
    assert!(path.iter().any(|record| matches!(record.body, Body::Goto(_))));
}
