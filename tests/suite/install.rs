//! `make install`, and the man pages and shell completions that the tools make for it.

use crate::support::{pipe, root, shell, tool_names, tools};
use tempfile::TempDir;

/// The flags that a tool's help lists.
fn flags(tool: &str) -> Vec<String> {
    let help = pipe(&format!("{tool} --help"), "").text();
    let entries = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    entries
        .filter_map(|line| line.split_whitespace().find_map(|word| word.strip_prefix("--")))
        .map(Into::into)
        .collect()
}

#[test]
fn man_pages_and_completions_have_every_flag() {
    let names = tool_names();
    for tool in &names {
        let made = |kind: &str| pipe(&format!("{tool} --generate {kind}"), "").text().replace("\\-", "-");
        let flags = flags(tool);
        assert!(flags.contains(&"output".into()) && !flags.contains(&"generate".into()), "{flags:?}");
        for (kind, dashes) in [("man", "--"), ("bash", "--"), ("zsh", "--"), ("fish", "-l ")] {
            let text = made(kind);
            flags.iter().for_each(|flag| assert!(text.contains(&format!("{dashes}{flag}")), "{tool} {kind} {flag}"));
        }
        let page = made("man");
        assert!(page.split(".SH").any(|section| section.starts_with(" EXAMPLES") && section.contains(tool)), "{page}");
        names.iter().for_each(|other| assert!(page.contains(other), "{tool} does not mention {other}"));
    }
    assert_eq!(pipe("cl-print --generate csh", "").status, 2);
}

#[test]
fn bash_completes_flags_and_their_values() {
    for (line, offered) in [
        ("apt-post --ver", "--verify --version"),
        ("apt-post --machine ha", "haas haas-umc750"),
        ("cl-print --format j", "json"),
        ("cl-transform --mi", "--mirror"),
    ] {
        let script = format!(
            r#"COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); tool=$COMP_WORDS
            eval "$($tool --generate bash)"
            $(complete -p $tool | sed 's/.* -F \([^ ]*\).*/\1/') $tool "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
            echo "${{COMPREPLY[@]}}""#
        );
        assert_eq!(shell(tools(), &script).text().trim(), offered);
    }
}

#[test]
fn what_is_installed_works_from_anywhere_and_can_be_removed() {
    let folder = TempDir::new().unwrap();
    let run = |script: &str| shell(folder.path(), script).text();
    // The tools that are being tested stand in for a release build.
    let make =
        format!(r#"make -s -C "$ROOT" -o tools BIN="{}" DESTDIR="$PWD/a stage" PREFIX=/opt/nc"#, tools().display());
    run(&format!("umask 077; {make} install; ln -s 'a stage/opt/nc' nc"));
    for tool in tool_names() {
        run(&format!(
            "cd nc; test -x bin/{tool}; cd share
            for file in man/man1/{tool}.1 bash-completion/completions/{tool} zsh/site-functions/_{tool} \
                fish/vendor_completions.d/{tool}.fish; do grep -q strict $file; done"
        ));
    }
    assert_eq!(run("find nc/ ! -perm -444"), "", "everyone can read it");
    run("PATH=$PWD/nc/bin:${PATH#*:}; cp -R nc/share/doc/cltape/samples/department .; make -s -C department tapes
        grep -q M30 department/build/vf2/cover.tap");
    assert_eq!(run(&format!("touch nc/bin/other; {make} uninstall; find nc/ -type f")), "nc/bin/other\n");
}

/// `cargo install --git URL` searches all but hidden folders, and gives up if two packages have binaries.
#[test]
fn cargo_finds_only_one_package() {
    let search = "find * -name target -prune -o -name Cargo.toml -print";
    assert_eq!(shell(root(), search).text(), "Cargo.toml\n");
}
