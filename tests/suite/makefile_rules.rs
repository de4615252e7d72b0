//! The make rules in `cltape.mk`, as `samples/department` uses it.

use crate::support::{Outcome, moves, shell};
use cltape::geom::Vec3;
use tempfile::TempDir;

struct Department(TempDir);

impl Department {
    fn built() -> Department {
        let department = Department(TempDir::new().unwrap());
        department
            .run(r#"cp -R "$ROOT"/samples/department/{Makefile,parts,library,machines} "$ROOT"/cltape.mk ."#)
            .text();
        let made = department.run("make -s -j8");
        assert_eq!((made.status, made.messages.as_str()), (0, "SPACER, 3 X 1\n"), "the Bendix tape holds no text");
        department
    }

    fn run(&self, script: &str) -> Outcome {
        shell(self.0.path(), script)
    }

    /// The files under `build` that pass a test of `find`'s.
    fn found(&self, test: &str) -> String {
        self.run(&format!("cd build; echo $(find * -type f {test} | sort)")).text().trim().to_owned()
    }

    /// The tapes that are made again after a change.
    fn remade(&self, change: &str) -> String {
        let aged = "find . -type f -exec touch -t 200001010000 {} +; touch -t 200101010000 then";
        self.run(&format!("{aged}; {change}; make -s -j8")).text();
        self.found("-name '*.tap' -newer ../then")
    }
}

const TAPES: &str = "bendix3/spacer.tap linuxcnc/cover.tap linuxcnc/slot.tap linuxcnc/spacer.tap \
                     vf2/cover.tap vf2/slot.tap vf2/spacer.tap";

#[test]
fn each_part_gets_a_plot_and_for_each_machine_a_tape_and_a_listing() {
    let department = Department::built();
    assert_eq!(department.found("-name '*.tap' -size +0"), TAPES);
    assert_eq!(department.found("-name '*.lst' -size +0"), TAPES.replace(".tap", ".lst"));
    assert_eq!(department.found("-name '*.svg' -size +0"), "cover.svg slot.svg spacer.svg");
    let tips = |tape: &str| -> Vec<Vec3> {
        let text = department.run(&format!("cat build/linuxcnc/{tape}")).bytes;
        moves("nc-read --machine linuxcnc", text).iter().map(|row| row.tip).collect()
    };
    assert!(tips("spacer.tap").contains(&Vec3::new(3.25, 1.25, -0.375)), "the part's own flags");
    assert!(tips("slot.tap").contains(&Vec3::new(1.0, -2.5, -0.2)), "the part's filter");
    assert_eq!(department.run("make -B -n tapes | grep -c 'apt-post .*--verify'").text(), "7\n");
    department
        .run("make -s build/bendix3/spacer.tape; tape-punch --read build/bendix3/spacer.tape | grep -q N1")
        .text();
    department.run("make -s clean").text();
    assert_eq!(department.found(""), "");
}

#[test]
fn a_change_rebuilds_what_it_affects_and_no_more() {
    let department = Department::built();
    let covers = "linuxcnc/cover.tap vf2/cover.tap";
    for (change, tapes) in [
        ("make -q", ""),
        ("touch library/bolts.apt", covers),
        (
            "touch library/tools.apt",
            "bendix3/spacer.tap linuxcnc/cover.tap linuxcnc/spacer.tap vf2/cover.tap vf2/spacer.tap",
        ),
        ("touch machines/shop.toml", "vf2/cover.tap vf2/slot.tap vf2/spacer.tap"),
        ("rm build/vf2/slot.lst", "vf2/slot.tap"),
        ("touch Makefile", TAPES),
        ("mv library/bolts.apt library/rings.apt; sed -i.old s/bolts/rings/ parts/cover.apt", covers),
        ("cl-print build/cover.cl > parts/cover.cls; rm parts/cover.apt", covers),
    ] {
        assert_eq!(department.remade(change), tapes, "{change}");
    }
}

#[test]
fn a_mistake_leaves_no_tape_that_it_touches_and_spares_the_rest() {
    let department = Department::built();
    for (file, typo, words, gone) in [
        ("library/bolts.apt", "s/-DEEP/-DEPE/", "`DEPE` is not defined", "cover"),
        ("parts/cover.apt", "s/(LINE.XAXIS)/(LINE\\/0,9,1,9)/", "never reaches", "cover"),
        ("parts/slot.cls", "s/63.5/63.5.1/", "63.5.1", "slot"),
        ("machines/shop.toml", "s/lengths/lenghts/", "did you mean `lengths`", "vf2/"),
    ] {
        let edited = format!("find . -type f -exec touch -t 200001010000 {{}} +; sed -i.old '{typo}' {file}");
        let failed = department.run(&format!("{edited}; make -s -k -j8"));
        assert!(failed.status == 2 && failed.messages.contains(words), "{failed:?}");
        assert_eq!(department.found(&format!("-path '*{gone}*' ! -name '*.d'")), "");
        let spared: Vec<_> = TAPES.split(' ').filter(|tape| !tape.contains(gone)).collect();
        assert_eq!(department.found("-name '*.tap'"), spared.join(" "));
        department.run(&format!("mv {file}.old {file}; make -s -j8")).text();
        assert_eq!(department.found("-name '*.tap'"), TAPES);
    }
}

#[test]
fn the_rules_take_every_kind_of_part_and_say_what_is_missing() {
    let department = Department(TempDir::new().unwrap());
    let make = r#"make -s -f "$ROOT/cltape.mk""#;
    let refused = |script: &str, words: &str| assert!(department.run(script).messages.contains(words), "{words}");
    refused(&format!("{make} MACHINES=haas"), "there are no parts");
    refused(&format!(r#"cp "$ROOT"/samples/rocker.sgl .; {make}"#), "no machine is named for rocker");
    refused(&format!("touch rocker.apt; {make} MACHINES=haas"), "would make the same tape");
    let model = r#"echo ' $PRMTRS UPRSRF=T, CUTRAD=0.25, SCLPHT=0.05, NPSW=4, NPSF=4, TOLRNC=0.01 $' > wing.deck
        cp "$ROOT"/samples/aircraft/trainer.tape4 wing.tape4"#;
    department.run(&format!("rm rocker.apt; {model}; {make} MACHINES=bendix3 tapes")).text();
    assert_eq!(department.found("-name '*.tap' -size +0"), "bendix3/rocker.tap bendix3/wing.tap");
}
