//! Running the tools, and reading what they print.

use cltape::geom::Vec3;
use std::path::{Path, PathBuf};

/// What a pipeline gave: the last stage's status and output, and every stage's messages.
#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub messages: String,
}

impl Outcome {
    /// The output of a pipeline that must succeed.
    #[track_caller]
    pub fn text(&self) -> String {
        assert_eq!(self.status, 0, "{}", self.messages);
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    /// Asserts exit status 1, and one error that holds `words`.
    #[track_caller]
    pub fn refused(&self, words: &str) {
        let errors = self.messages.lines().filter(|line| line.starts_with("error")).count();
        assert!(self.status == 1 && errors == 1 && self.messages.contains(words), "wanted `{words}`: {self:?}");
    }
}

/// The top of the source tree.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The folder of the tools.
pub fn tools() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_cl-print")).parent().unwrap()
}

/// The files in a folder of the source tree that have this ending, in order.
pub fn files(folder: &str, ending: &str) -> Vec<PathBuf> {
    let paths = root().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|found| found == ending)).collect();
    paths.sort();
    paths
}

/// A file's name without its folder and its ending.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

pub fn tool_names() -> Vec<String> {
    files("src/bin", "rs").iter().map(|path| stem(path)).collect()
}

/// Runs a script with the tools on `PATH`, and `ROOT` naming the source tree. Nothing else is inherited.
pub fn shell(folder: &Path, script: &str) -> Outcome {
    let path = format!("{}:{}", tools().display(), std::env::var("PATH").unwrap());
    let mut command = std::process::Command::new("bash");
    command.args(["-ec", script]).current_dir(folder).env_clear().env("PATH", path).env("ROOT", root());
    let done = command.output().unwrap();
    let messages = String::from_utf8_lossy(&done.stderr).into_owned();
    Outcome { status: done.status.code().unwrap_or(-1), bytes: done.stdout, messages }
}

/// Runs stages joined by `|`, whose words are split at blanks.
pub fn pipe(stages: &str, input: impl AsRef<[u8]>) -> Outcome {
    pipe_in(root(), stages, input)
}

pub fn pipe_in(folder: &Path, stages: &str, input: impl AsRef<[u8]>) -> Outcome {
    let mut outcome = Outcome { status: 0, bytes: input.as_ref().to_vec(), messages: String::new() };
    for stage in stages.split('|') {
        let mut words = stage.split_whitespace();
        let mut command = assert_cmd::Command::new(tools().join(words.next().unwrap()));
        let done = command.args(words).current_dir(folder).write_stdin(outcome.bytes).output().unwrap();
        outcome.messages += &String::from_utf8_lossy(&done.stderr);
        (outcome.status, outcome.bytes) = (done.status.code().unwrap(), done.stdout);
        assert!(outcome.status <= 2, "{stage} crashed: {}", outcome.messages);
    }
    outcome
}

/// A row of `cl-print --format csv`.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub kind: String,
    pub tip: Vec3,
    pub axis: Vec3,
    pub feed: Option<f64>,
    /// Centre, normal and sweep.
    pub arc: Option<(Vec3, Vec3, f64)>,
    pub depth: Option<f64>,
    pub line: Option<f64>,
}

/// Lines that start with `#` are notes.
pub fn rows(csv: &str) -> Vec<Row> {
    let mut lines = csv.lines().filter(|line| !line.starts_with('#'));
    let names: Vec<&str> = lines.next().unwrap().split(',').collect();
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        let number = |name: &str| cells.get(names.iter().position(|&known| known == name)?)?.parse::<f64>().ok();
        let vector = |[x, y, z]: [&str; 3]| Some(Vec3::new(number(x)?, number(y)?, number(z)?));
        Row {
            kind: cells[0].to_owned(),
            tip: vector(["x", "y", "z"]).unwrap(),
            axis: vector(["i", "j", "k"]).unwrap(),
            feed: number("feed"),
            arc: number("sweep")
                .map(|sweep| (vector(["cx", "cy", "cz"]).unwrap(), vector(["nx", "ny", "nz"]).unwrap(), sweep)),
            depth: number("depth"),
            line: number("line"),
        }
    };
    lines.map(row).collect()
}

/// The moves that some stages make of their input.
#[track_caller]
pub fn moves(stages: &str, input: impl AsRef<[u8]>) -> Vec<Row> {
    rows(&pipe(&format!("{stages} | cl-print --format csv"), input).text())
}

/// Settings that make a property test the same on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1959),
        failure_persistence: None,
        ..Default::default()
    }
}

#[track_caller]
pub fn near(actual: Vec3, expected: [f64; 3], within: f64) {
    assert!((actual - Vec3::from(expected)).norm() <= within, "{:?} is not {expected:?}", actual.as_slice());
}

/// Without trailing zeros, and never `-0`.
fn rounded(number: f64, decimals: usize) -> String {
    (format!("{number:.decimals$}").parse::<f64>().unwrap() + 0.0).to_string()
}

/// Each move in a few words, to four decimals: `rapid 0,0,1`, `arc 1,2,0 about 0,0,0 0,0,1 90`, `hole 1,1,0 depth 5`.
#[track_caller]
pub fn sketch(stages: &str, input: impl AsRef<[u8]>) -> Vec<String> {
    let triple = |vector: Vec3| vector.iter().map(|&part| rounded(part, 4)).collect::<Vec<_>>().join(",");
    let words = |row: Row| {
        let mut text = format!("{} {}", row.kind, triple(row.tip));
        text.extend((row.axis != Vec3::z()).then(|| format!(" axis {}", triple(row.axis))));
        text.extend(row.arc.map(|arc| format!(" about {} {} {}", triple(arc.0), triple(arc.1), rounded(arc.2, 3))));
        text.extend(row.depth.map(|depth| format!(" depth {}", rounded(depth, 4))));
        text
    };
    moves(stages, input).into_iter().map(words).collect()
}

/// The statements of the text form, without the comments that give their places.
#[track_caller]
pub fn statements(stages: &str, input: impl AsRef<[u8]>) -> Vec<String> {
    let text = pipe(&format!("{stages} | cl-print"), input).text();
    text.lines().filter(|line| !line.starts_with("$$") || line.starts_with("$$ OPERATION")).map(str::to_owned).collect()
}

/// A whole CL text in millimetres, from statements with semicolons between them.
pub fn cl_text(statements: &str) -> String {
    format!("UNITS/MM\n{}\nFINI\n", statements.split(';').map(str::trim).collect::<Vec<_>>().join("\n"))
}

/// A binary STL file.
pub fn stl(header: &str, facets: &[[Vec3; 3]]) -> Vec<u8> {
    let mut bytes = [format!("{header:80}").as_bytes(), &(facets.len() as u32).to_le_bytes()].concat();
    for facet in facets {
        let corners = facet.iter().flatten().flat_map(|&part| (part as f32).to_le_bytes());
        bytes.extend([0; 12].into_iter().chain(corners).chain([0; 2]));
    }
    bytes
}
