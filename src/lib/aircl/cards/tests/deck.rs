//! Tests of the DECK: the namelist and the cards after it.

use super::*;
use crate::aircl::cards::list_deck;
use crate::aircl::input::{Interpolation::*, Side};
use crate::geom::Vec3;

fn namelist(settings: &str) -> (Option<Deck>, String) {
    try_deck(&format!(" $PRMTRS {settings} $"))
}

#[test]
fn the_defaults_are_the_manuals() {
    let deck = quiet(namelist(""));
    let along = [deck.along_chords, deck.along_span, deck.along_bulkheads, deck.along_streamlines];
    assert_eq!((along, deck.along_intersection, deck.chords_as_given), ([Spline; 4], Linear, false));
    assert_eq!((deck.least_wing_passes, deck.least_fuselage_passes), (100, 25));
    assert_eq!((deck.points_along_span, deck.points_along_streamlines, deck.clearance), (None, None, None));
    assert_eq!((deck.set_point, deck.angles, deck.print), (Vec3::zeros(), [0.0; 3], [0; 10]));
    assert_eq!([deck.feed, deck.rapid_feed, deck.cutter_radius, deck.scale], [10.0, 60.0, 0.5, 1.0]);
    assert_eq!([deck.z_step, deck.scallop, deck.tolerance], [0.2, 0.01, 0.0]);
    assert_eq!((deck.cut_wing, deck.cut_fuselage, deck.trim, deck.side), (true, true, false, Side::Lower));
    assert_eq!((deck.machine, deck.wing_segments, deck.given), (("SUNTRN".into(), 2.0), vec![], vec![]));
}

#[test]
fn every_spelling_of_a_namelist_says_the_same() {
    let numbered = format!("{:72}DECK0010\n{:72}00000020", " $PRMTRS SETPT=0,0,2", " NPSW=50 TRIM=T IPRNT(2)=9$");
    for text in [
        " $PRMTRS UPRSRF=F, LWRSRF=T, SETPT = 0.0, 0.0, 2.0, NPSF = 25, NPSW = 50,\nTRIM=T,IPRNT(2)=9$.",
        "! A remark\n&prmtrs setpt(3)=2d0 npsw=50 ! x=1/2 $\n trim=.true. iprnt=,9 /",
        "$PRMTRS\nSETPT=2*0.,.2E1,\nNPSW\n=\n50.,WING=,TRIM=.T.,IPRNT=1*,9,8*0,\n$END",
        "&PRMTRS SETPT(2:3)=0 20-1 FUSLG= TRIM=True NPSW=+50 IPRNT( 2 ) = 9 &end",
        &numbered,
    ] {
        let deck = quiet(try_deck(text));
        assert_eq!((deck.set_point, deck.least_wing_passes, deck.trim), (Vec3::new(0.0, 0.0, 2.0), 50, true), "{text}");
        assert_eq!((&deck.print[..3], deck.cut_wing, deck.cut_fuselage), (&[0, 9, 0][..], true, true), "{text}");
    }
}

#[test]
fn only_the_default_pair_cuts_the_lower_surface() {
    for (settings, side) in [("UPRSRF=T", Side::Upper), ("LWRSRF=F", Side::Upper), ("UPRSRF=F", Side::Lower)] {
        assert_eq!(quiet(namelist(settings)).side, side);
    }
    for settings in ["UPRSRF=T LWRSRF=T", "UPRSRF=F LWRSRF=F"] {
        assert_eq!(warned(namelist(settings), "1:19 UPRSRF and LWRSRF are the same").side, Side::Upper);
    }
}

#[test]
fn intyp_names_each_interpolation() {
    let deck = quiet(namelist("INTYP(2)=1,3,2,0"));
    let along = [deck.along_span, deck.along_bulkheads, deck.along_streamlines, deck.along_intersection];
    assert_eq!(along, [Linear, Polynomial(3), Polynomial(2), Spline]);
    for (code, interpolation) in [(-99, Spline), (-1, Linear), (-4, Polynomial(4))] {
        let deck = quiet(namelist(&format!("INTYP={code}")));
        assert_eq!((deck.along_chords, deck.chords_as_given), (interpolation, true));
    }
}

#[test]
fn mistakes_in_a_namelist_are_named() {
    for (settings, message) in [
        ("UPSRF=T", "1:10 the namelist has no variable UPSRF [\"did you mean UPRSRF?"),
        ("CUTRAD=0", "1:17 CUTRAD must be from"),
        ("CUTRAD=0,5", "1:17 CUTRAD must be from"),
        ("SCALE=1,5", "1:18 `5` is too many values"),
        ("SCALE=1/2", "1:17 this / ends the namelist"),
        ("SCALE=nan", "1:16 SCALE must be a number"),
        ("SCLPHT=.6", "1:10 SCLPHT, 0.6, is more than CUTRAD"),
        ("CUTRAD=.005", "1:10 SCLPHT, 0.01, is more than CUTRAD"),
        ("SCLPHT=1E-7", "1:17 SCLPHT must be from 0.000001"),
        ("ZSTEP=0", "1:16 ZSTEP must be from"),
        ("FDRATE=-1", "1:17 FDRATE must be from"),
        ("NPSW=2.5", "1:15 NPSW must be a whole number"),
        ("NPSF=1000000", "1:15 NPSF must be from"),
        ("NCLW=1", "1:10 NCLW must be 2 or more"),
        ("TRIM=1", "1:15 TRIM must be T or F"),
        ("TRIM", "1:10 `TRIM` is out of place"),
        ("SETPT(4)=1", "1:10 the elements of SETPT"),
        ("SETPT=4*1", "1:16 `1` is too many"),
        ("SCALE(1)=1", "1:10 SCALE is not an array"),
        ("INTYP(2)=-1", "1:19 only INTYP(1) may be negative"),
    ] {
        refused(namelist(settings), message);
    }
    refused(try_deck(" $PRMTRS TRIM=T\nBENDIX"), "1:2 this namelist has no end");
    refused(try_deck("    1     TITLE"), "1:1 there is no $PRMTRS namelist [\"this looks like TAPE4");
    refused(try_deck("$PRMTRS TRIM=T $\nSCALE=2 $"), "2:1 the namelist has ended");
    assert_eq!(warned(namelist("SCALE=2 SCALE=3"), "1:18 SCALE is given twice").scale, 3.0);
}

#[test]
fn the_postprocessor_card_is_punched_or_typed() {
    for (card, name, number) in [
        ("BENDIX    3.0", "BENDIX", 3.0),
        ("BENDIX         30000", "BENDIX", 3.0),
        ("BENDIX             3", "BENDIX", 3.0),
        ("bendix,3", "BENDIX", 3.0),
        ("LINUXCNC 1", "LINUXCNC", 1.0),
        ("HAAS", "HAAS", 2.0),
        ("          4.", "SUNTRN", 4.0),
        ("\n    7    L   30", "SUNTRN", 2.0),
    ] {
        assert_eq!(quiet(try_deck(&format!("{LOWER}\n{card}"))).machine, (name.into(), number));
    }
    refused(try_deck(&format!("{LOWER}\nBENDIX    3.O")), "2:11 `3.O` is not a machine's number");
}

#[test]
fn interpolation_cards_are_carried_on_to_the_tip() {
    let wing =
        |chords| format!("5\n0 {chords}\n") + &(0..chords).map(|y| format!("{y} 2\n0 1\n0 0\n")).collect::<String>();
    let wing_segments =
        |deck: Deck| deck.wing_segments.iter().map(|s| (s.last, s.interpolation, s.points)).collect::<Vec<_>>();
    for cards in ["    7    L   30\n   14    S   50     WING 2", "7 l 30\n14,S,50"] {
        let deck = format!("$PRMTRS INTYP(2)=2 $\nBENDIX 3\n{cards}");
        let (fitted, _) = quiet(try_both(&deck, &wing(20)));
        assert_eq!(wing_segments(fitted), [(6, Linear, 30), (13, Spline, 50), (19, Polynomial(2), 7)]);
        refused(try_both(&deck, &wing(13)), "4:1 this stretch ends at chord 14, but the wing has 13");
    }
    let (short, _) = warned(try_both(&format!("{LOWER}\n\n3 S 9"), &wing(3)), "3:1 a spline needs four chords");
    assert_eq!(wing_segments(short), [(2, Linear, 9)]);
    refused(try_deck(&format!("{LOWER}\n\n7 L 9\n7 S 9")), "4:1 this stretch starts at chord 7");
    refused(try_deck(&format!("{LOWER}\n\n7 Q 9")), "3:1 the interpolation must be L");
}

#[test]
fn the_listing_is_a_deck_that_says_the_same() {
    let text = "$PRMTRS INTYP=-99,1,2,3,0 NPSW=3 NPSF=4 SETPT=1,2,3 FDRATE=5 CUTRAD=.25 RAPID=6 WING=F TRIM=T UPRSRF=T
        IPRNT(4)=2 SCALE=7 ZSTEP=8 SCLPHT=.09 NCLW=10 NCLF=11 CLRPLN=12 XYANGL=13 YZANGL=14 ZXANGL=15 TOLRNC=.016 $
        BENDIX 3";
    let deck = quiet(try_deck(text));
    assert_eq!([deck.feed, deck.rapid_feed, deck.scale, deck.z_step, deck.tolerance], [5.0, 6.0, 7.0, 8.0, 0.016]);
    assert_eq!((deck.points_along_span, deck.points_along_streamlines), (Some(10), Some(11)));
    assert_eq!((deck.clearance, deck.angles), (Some(12.0), [13.0, 14.0, 15.0]));
    let again = quiet(try_deck(&list_deck(&deck)));
    assert_eq!(Deck { given: deck.given.clone(), span: deck.span, ..again }, deck);
}
