//! A profile's `control` key decides which codes are read.

use super::*;

/// Posts and verifies a sample, and gives the tape.
#[track_caller]
fn verified_tape(shop: &Shop) -> String {
    pipe(&format!("apt-translate samples/bracket.apt | apt-calc | apt-post --verify --machine {}", shop.name()), "")
        .text()
}

#[test]
fn reordering_grbls_forbidden_characters_does_not_give_it_g64() {
    let copy = include_str!("../../../profiles/grbl.toml").replace("?!~", "~!?");
    let old_copy = copy.replace("control = \"grbl\"", "");
    for text in
        ["extends = 'grbl'\ncomments.forbidden = '~!?'", "extends = 'grbl'\ncomments.forbidden = ''", &copy, &old_copy]
    {
        let shop = Shop::new(text);
        assert_eq!(path(shop.name(), &milling("G61 X1"))[1], "rapid 1,0,10");
        run(shop.name(), &milling("G64")).refused("G64 is not known");
    }
}

#[test]
fn a_fanuc_that_spells_its_units_g70_and_g71_verifies() {
    let shop = Shop::new("extends = 'fanuc'\n[blocks]\ninch = 'G70'\nmm = 'G71'");
    let tape = verified_tape(&shop);
    assert!(tape.contains("\nG70\n") && tape.contains("G43 H"), "{tape}");
    // It is still a Fanuc, with R arcs and G28.
    let program = "G71 | G0 X0. Y0. Z0. | G2 X5. Y5. R5. F9. | G28 | M30";
    assert_eq!(path(shop.name(), program)[1], "arc 5,5,0 about 5,0,0 0,0,-1 90");
}

#[test]
fn a_profile_may_name_another_control_than_its_parents() {
    let (shop, program) =
        (Shop::new("extends = 'basic-mill'\ncontrol = 'linuxcnc'"), milling("G64 P0.1 | X1 ; across"));
    assert_eq!(path(shop.name(), &program)[1], "rapid 1,0,10");
    run("basic-mill", &program).refused("G64 is not known");
    run(Shop::new("extends = 'haas'\ncontrol = 'fanuk'").name(), &program).refused("did you mean `fanuc`?");
}

#[test]
fn released_profiles_with_no_control_key_keep_their_controls_codes() {
    for (name, program) in [
        ("v1-fanuc", milling("G69 | G4 X2.")),
        ("v1-shop", milling("G69 | G4 X2.")),
        ("v1-linuxcnc", milling("G90.1 G97 | G4 P2")),
        ("v1-siemens840d", "G710 G60 | G4 F2 | M30".into()),
    ] {
        assert!(said(&format!("tests/profiles/{name}.toml"), &program).contains("DELAY/2"), "{name}");
    }
    run("tests/profiles/v1-bendix3.toml", "G90 | M02").refused("G90 is not known");
}
