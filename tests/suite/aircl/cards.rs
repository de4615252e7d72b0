//! Reading DECK and TAPE4.

use super::{aircl, path};
use crate::support::pipe;

const COARSE: &str = "CUTRAD=0.25, SCLPHT=0.05, NPSW=4, NPSF=4, TOLRNC=0.01";

/// The manual's examples of a kind, in their order.
fn examples(kind: &str) -> Vec<String> {
    let page = std::fs::read_to_string("docs/aircl-cards.md").unwrap();
    page.split("```").filter_map(|block| block.strip_prefix(kind)?.strip_prefix('\n')).map(str::to_owned).collect()
}

#[test]
fn the_manuals_examples_are_one_model() {
    let listing = |tape4: &String| {
        let outcome = aircl(&format!("UPRSRF=T, IPRNT(2)=1, {COARSE}"), tape4, "--strict");
        assert_eq!(outcome.status, 0, "{}", outcome.messages);
        let sections = outcome.messages.lines().skip_while(|line| !line.starts_with("PARTNO"));
        sections.filter(|line| line.starts_with([' ', 'B']) || line.starts_with("CHORD")).collect::<Vec<_>>().join("\n")
    };
    let listings: Vec<String> = examples("tape4").iter().map(listing).collect();
    assert!(
        listings[0].contains("CHORD 2 AT Y = 4") && listings[0].contains("3.500000     0.200000"),
        "{}",
        listings[0]
    );
    assert_eq!(listings, vec![listings[0].clone(); 7]);
}

#[test]
fn the_manuals_deck_posts_for_its_machine() {
    let outcome = aircl(&examples("deck")[0], &examples("tape4")[0], "--strict | apt-post");
    assert!(outcome.text().starts_with("N1"), "{}", outcome.messages);
}

#[test]
fn cards_may_be_typed_and_saved_in_any_way() {
    let punched = examples("tape4").remove(6);
    let typed = |gap: &str, end: &str| -> String {
        punched.lines().map(|card| card.split_whitespace().collect::<Vec<_>>().join(gap) + end).collect()
    };
    let expected = path(COARSE, &punched);
    for text in
        [typed(" ", "\r\n").replace(".0", ""), format!("\u{feff}{}", typed(", ", "\n").replace('-', "\u{2212}"))]
    {
        let tips = |rows: &[crate::support::Row]| rows.iter().map(|row| row.tip).collect::<Vec<_>>();
        assert_eq!(tips(&path(COARSE, &text)), tips(&expected));
    }
}

#[test]
fn a_fault_is_shown_at_its_card_and_column() {
    let undercut =
        "    5\n         2\n       0.0    1\n\n\n       1.0    3\n       0.0       2.0       1.5\n      -2.0\n";
    let outcome = aircl(COARSE, undercut, "| apt-post --machine haas");
    outcome.refused("bulkhead 2 has an undercut");
    assert!(outcome.messages.contains(":7:28") && outcome.bytes.is_empty(), "{outcome:?}");
    aircl("CUTRADIUS=1", undercut, "").refused("deck:1:");
}

#[test]
fn the_wrong_files_are_named() {
    let (deck, tape4) = ("samples/aircraft/upper.deck", "samples/aircraft/trainer.tape4");
    pipe(&format!("aircl {tape4} {deck}"), "").refused("name the DECK first");
    pipe(&format!("aircl {deck} {deck}"), "").refused("this is a DECK");
    pipe(&format!("aircl {deck}"), "").refused("is empty");
    pipe(&format!("aircl {deck}"), [1, 2, 3, 4].repeat(20)).refused("a binary file");
}
