//! Runs the examples in the README, in `docs/` and in each tool's help. `docs/architecture.md` says how to write one.

use crate::support::{Outcome, files, pipe, pipe_in, root, rows, shell, tool_names};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// Makes the files that examples may take for granted.
const GIVEN_FILES: &str = r#"
    cp -R "$ROOT/cltape.mk" "$ROOT/samples" .
    cp samples/bracket.apt part.apt
    apt-translate part.apt | apt-calc -o part.cl
    for name in job.cls job.ncl job.txt right.cls; do cp samples/department/parts/slot.cls $name; done
    for name in job.nc part.nc; do apt-post --machine haas job.cls -o $name; done
    printf ' $PRMTRS UPRSRF=T, CLRPLN=2, SCLPHT=0.05, NPSW=4, NPSF=4, TOLRNC=0.01 $\nBENDIX 3\n' > model.deck
    cp samples/aircraft/trainer.tape4 model.tape4
"#;

/// Fenced or indented text.
#[derive(Default)]
struct CodeBlock {
    /// The words after the fence: a language, and perhaps the name of a file.
    label: String,
    /// What a comment `<!-- given: … -->` on the line above says.
    given: String,
    text: String,
}

fn blocks(page: &str) -> Vec<CodeBlock> {
    let (mut lines, mut blocks, mut above) = (page.lines().peekable(), vec![], "");
    while let Some(line) = lines.next() {
        if let Some(label) = line.strip_prefix("```") {
            let text = lines.by_ref().take_while(|line| *line != "```").flat_map(|line| [line, "\n"]).collect();
            let given = above.strip_prefix("<!-- given:").and_then(|rest| rest.strip_suffix("-->")).unwrap_or("");
            blocks.push(CodeBlock { label: label.into(), given: given.into(), text });
        } else if line.starts_with("    ") && above.is_empty() {
            let rest = std::iter::from_fn(|| lines.next_if(|line| line.starts_with("    ")));
            let text = [line].into_iter().chain(rest).flat_map(|line| [&line[4..], "\n"]).collect();
            blocks.push(CodeBlock { text, ..CodeBlock::default() });
        }
        above = line;
    }
    blocks
}

fn pages() -> Vec<PathBuf> {
    [vec![root().join("README.md")], files("docs", "md")].concat()
}

/// The folder in which a page's examples run, and those that have failed.
struct Workspace {
    folder: TempDir,
    tried: usize,
    faults: Vec<String>,
}

impl Workspace {
    fn new() -> Workspace {
        let workspace = Workspace { folder: TempDir::new().unwrap(), tried: 0, faults: vec![] };
        workspace.shell(GIVEN_FILES).text();
        workspace
    }

    /// Runs the examples of a page, in order.
    fn following(page: &Path) -> Workspace {
        let (mut workspace, blocks) = (Workspace::new(), blocks(&std::fs::read_to_string(page).unwrap()));
        for (name, block) in blocks.iter().filter_map(|block| Some((block.label.split_once(' ')?.1, block))) {
            std::fs::write(workspace.folder.path().join(name), &block.text).unwrap();
        }
        for block in &blocks {
            match block.label.as_str() {
                "" | "sh" => workspace.commands(&block.text),
                "console" => workspace.session(&block.text),
                "apt" => workspace.part_program(block),
                _ => {}
            }
        }
        workspace
    }

    fn shell(&self, script: &str) -> Outcome {
        shell(self.folder.path(), script)
    }

    fn judge(&mut self, is_right: bool, example: &str, printed: &str) {
        self.tried += 1;
        self.faults.extend((!is_right).then(|| format!("{example}\n{printed}")));
    }

    /// Lines that start with a tool must succeed, but for a synopsis and for one that needs a serial port.
    fn commands(&mut self, text: &str) {
        let tools = tool_names();
        for line in text.replace("\\\n", "").lines() {
            let starts_with_tool = tools.iter().any(|tool| line.split(' ').next() == Some(tool));
            if starts_with_tool && !line.contains(" [") && !line.contains("--device") {
                let outcome = self.shell(&format!("set -o pipefail; {line}"));
                self.judge(outcome.status == 0, line, &outcome.messages);
            }
        }
    }

    /// Each command after `$ ` must print what is shown, but for spacing.
    fn session(&mut self, text: &str) {
        for step in format!("\n{text}").split("\n$ ").skip(1) {
            let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
            let printed = String::from_utf8_lossy(&self.shell(&format!("exec 2>&1; {line}")).bytes).into_owned();
            self.judge(printed.split_whitespace().eq(shown.split_whitespace()), line, &printed);
        }
    }

    /// It must draw no warning, and a line whose comment has `to (x, y…)` must leave the tool there.
    fn part_program(&mut self, block: &CodeBlock) {
        let end = if block.text.trim_end().ends_with("FINI") { "" } else { "FINI" };
        let program = format!("{}\n{}{end}", block.given, block.text);
        let outcome = pipe_in(self.folder.path(), "apt-translate | apt-calc | cl-print --format csv", &program);
        self.judge(outcome.status == 0 && !outcome.messages.contains("warning"), &block.text, &outcome.messages);
        for (line, number) in program.lines().zip(1..).filter(|_| outcome.status == 0) {
            let Some((_, place)) = line.split_once("$$").and_then(|parts| parts.1.split_once(" to (")) else {
                continue;
            };
            let place = place.split(')').next().unwrap().split(',').map(|part| part.trim().parse::<f64>().unwrap());
            let tip = rows(&outcome.text()).into_iter().rfind(|row| row.line == Some(number.into())).map(|row| row.tip);
            let is_there = tip.is_some_and(|tip| place.zip(&tip).all(|(said, found)| (said - found).abs() < 5e-4));
            self.judge(is_there, line, &format!("{tip:?}"));
        }
    }
}

#[test]
fn the_examples_of_every_page_do_what_it_says() {
    let (mut tried, mut faults) = (0, String::new());
    for page in pages() {
        let workspace = Workspace::following(&page);
        tried += workspace.tried;
        faults.extend(workspace.faults.iter().map(|fault| format!("{}: {fault}\n", page.display())));
    }
    assert!(faults.is_empty() && tried > 40, "of {tried} examples:\n{faults}");
}

#[test]
fn each_tools_help_has_an_example_that_works() {
    for tool in tool_names() {
        let (help, mut workspace) = (pipe(&format!("{tool} --help"), "").text(), Workspace::new());
        let examples = help.split_once("Example").unwrap().1.trim_start_matches(['s', ':']);
        examples.lines().for_each(|line| workspace.commands(line.trim()));
        assert!(
            examples.contains(&tool) && workspace.tried > 0 && workspace.faults.is_empty(),
            "{tool}: {:?}",
            workspace.faults
        );
    }
}

#[test]
fn the_tutorial_ends_with_its_tapes() {
    let workspace = Workspace::following(&root().join("docs/tutorial.md"));
    workspace.shell("grep -q X+45000 plate.tap; grep -q X4.25 plate.ngc").text();
    let posted = |change: &str| workspace.shell(&format!("{change}; make")).text().matches("apt-post").count();
    assert_eq!(["true", "true", "touch -t 200001010000 *; touch holes.apt"].map(posted), [2, 0, 2]);
    let holes =
        |tape: &str| workspace.shell(&format!("nc-read --machine bendix3 --from -1,-1,1 {tape} | cl-print")).text();
    assert_eq!(["plate-4.tap", "plate-6.tap"].map(|tape| holes(tape).matches(",1,-0.45\n").count()), [3, 5]);
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| -> String {
        let kept = heading.trim_start_matches(['#', ' ']).chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let mut broken = vec![];
    for page in pages() {
        let prose: String = std::fs::read_to_string(&page).unwrap().split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (name, section) = link.split_once('#').unwrap_or((link, ""));
            let file = if name.is_empty() { page.clone() } else { page.with_file_name(name) };
            let has_section = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == section);
            let is_there =
                file.exists() && (section.is_empty() || std::fs::read_to_string(file).is_ok_and(has_section));
            broken.extend((!is_there && !link.contains("://")).then(|| format!("{}: {link}", page.display())));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
