//! A shop's own profile.

use super::*;

#[test]
fn a_shop_changes_only_what_differs() {
    let shop = "extends = 'fanuc'\nlengths = 'inch'\n[format]\nunits = 'inch'\nsequence_step = 5\nprogram_number = 42\n\
        [feed]\nfastest = 2\n[blocks]\ntool_change = ['M19', 'M6 T{tool}']\nend = ['G28 X0. Y0.', 'M30']\n";
    let tape = post(shop, "PARTNO Lid, Mk 2; LOADTL/7; FEDRAT/254; FROM/0,0,0; GOTO/25.4,0,0").text();
    for piece in ["%\nO42 (LID-MK-2)\nN5 G20\n", " M19\n", " M6 T7\n", " G1 X1. F2.\n", " G28 X0. Y0.\n"] {
        assert!(tape.contains(piece), "{piece}: {tape}");
    }
}

#[test]
fn a_profile_can_extend_a_file_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("shop")).unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join("shop").join(name), text).unwrap();
    write("base.toml", "\u{feff}extends = 'grbl'\r\naxes.x.travel = [0, 5]\r\n");
    write("mill.toml", "extends = 'base.toml'\n");
    let run = || pipe_in(folder.path(), "apt-post --machine shop/mill.toml", cl_text("FROM/6,0,0"));
    run().refused("beyond its travel");
    write("base.toml", "extends = 'mill.toml'\n");
    run().refused("in a circle");
}

#[test]
fn a_wrong_key_or_value_is_underlined_with_a_suggestion() {
    for (line, words) in [
        ("feed.fastst = 9", "`fastst` is not known here; did you mean `fastest`?"),
        ("axes.X.travel = [0, 1]", "did you mean `x`?"),
        ("blocks.tool_change = 'T{tol} M6'", "did you mean {tool}?"),
        ("blocks.tool_change = 'M6'", "it needs {tool}"),
        ("blocks.flood = 'M8 S{speed}'", "it has no fields"),
        ("axes.x.travel = [5, -5]", "low end and then the high"),
        ("axes.a.travel = [0, 9]", "under `kinematics`"),
        ("kinematics.table = ['a', 'c']", "parallel to it"),
        ("format.decimals.mm = 12", "at most 8"),
        ("spindle.fastest = 'high'", "expected a number"),
        ("without = ['blocks.mits']", "no such key"),
        ("format.incremental = true", "absolute"),
    ] {
        let outcome = post(&format!("extends = 'fanuc'\n{line}\n"), "");
        outcome.refused(words);
        assert!(outcome.messages.contains("shop.toml:2") && outcome.messages.contains('^'), "{}", outcome.messages);
    }
    post("extends = 'fanuk'\n", "").refused("did you mean `fanuc`?");
    post("description = 'mine'\n", "").refused("extends");
}

#[test]
fn the_profiles_in_the_manual_work() {
    let page = std::fs::read_to_string("docs/profiles.md").unwrap();
    let profiles: Vec<_> =
        page.split("```").filter_map(|block| Some(block.strip_prefix("toml")?.split_once('\n')?.1)).collect();
    assert!(profiles.len() >= 2);
    for profile in profiles {
        assert!(
            post(profile, "LOAD/TOOL,1,TLSET,90; SPINDL/900; FEDRAT/90; FROM/0,0,5; GOTO/1,2,0").text().contains("X1.")
        );
    }
}

#[test]
fn mistakes_are_refused_in_plain_words() {
    for (slip, message) in [
        ("blocks.stop = ''", "cannot be empty"),
        ("blocks.retract = []", "cannot be empty"),
        ("axes.x.travel = [-30, 0, -15]", "a list of 2 numbers"),
        ("clamps.BAXIS = { on = 'M10', off = 'M11' }", "lower case"),
        ("blocks.heads.1 = 'M{speed}'", "no fields"),
        ("format.program_number = 0", "numbered from 1"),
        ("spindle.fastest = '8000'", "expected a number"),
        ("without = ['cycle']", "did you mean `cycles`?"),
        ("without = ['flood']", "did you mean `blocks.flood`?"),
    ] {
        post(&format!("extends = 'haas'\n{slip}\n"), "FROM/0,0,0").refused(message);
    }
}
