//! `make bench`: each figure beside its baseline, measured in the same run. Words after `--` choose the rows.

mod growth;
mod inputs;

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

fn tools() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_apt-calc")).parent().unwrap()
}

/// Runs shell commands in a scratch folder, with the tools on the path.
struct Bench(tempfile::TempDir);

impl Bench {
    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn run(&self, script: &str) -> String {
        let path = format!("{}:{}", tools().display(), std::env::var("PATH").unwrap());
        let done = Command::new("sh").args(["-ec", script]).env("PATH", path).current_dir(&self.0).output().unwrap();
        assert!(done.status.success(), "{script}: {}", String::from_utf8_lossy(&done.stderr));
        String::from_utf8_lossy(&done.stdout).trim().to_owned()
    }

    /// The best time of each script. They take turns, since a shared machine's speed drifts.
    fn in_turns<const N: usize>(&self, scripts: [&str; N]) -> [f64; N] {
        const TURNS: usize = 4;
        const TURN: Duration = Duration::from_millis(500);
        let mut best = [f64::INFINITY; N];
        for n in (0..N).cycle().take(N * TURNS) {
            let turn = Instant::now();
            while turn.elapsed() < TURN {
                let run = Instant::now();
                self.run(scripts[n]);
                best[n] = best[n].min(run.elapsed().as_secs_f64());
            }
        }
        best
    }

    fn seconds(&self, script: &str) -> f64 {
        self.in_turns([script])[0]
    }

    fn moves(&self, stream: &str) -> String {
        self.run(&format!("cl-print --format csv {stream} | sed 1d | wc -l"))
    }

    /// Our time, and the baseline's if its program is on this machine.
    fn race(&self, ours: &str, name: &str, theirs: &str) -> String {
        let program = theirs.split(' ').next().unwrap();
        if self.run(&format!("command -v {program} || true")).is_empty() {
            return format!("{:.3} s; {program} is not here", self.seconds(ours));
        }
        let [ours, theirs] = self.in_turns([ours, theirs]);
        let (ratio, word) = if ours < theirs { (theirs / ours, "faster") } else { (ours / theirs, "slower") };
        format!("{ours:.3} s; {name} {theirs:.3} s; {ratio:.1} times {word}")
    }

    fn apt(&self, program: &str) -> String {
        self.write("part.apt", program);
        let race = self.race(
            "apt-translate part.apt | apt-calc > part.cl",
            "APT360",
            "\"$APT360\" --nopost < part.apt > /dev/null",
        );
        format!("{race}; {} moves", self.moves("part.cl"))
    }

    fn post(&self) -> String {
        self.write("path.txt", inputs::cl_text(2_000_000));
        let awk = r#"mawk -F'[/,]' '/^GOTO/{printf "G1 X%.3f Y%.3f Z%.3f\n",$2,$3,$4}' path.txt > /dev/null"#;
        self.race("apt-post --machine linuxcnc path.txt > /dev/null", "mawk", awk)
    }

    fn transform(&self) -> String {
        self.write("path.txt", inputs::cl_text(2_000_000));
        self.run("cl-import path.txt > path.cl");
        let between_pipes = |filter: &str| format!("cat path.cl | {filter} | cat > /dev/null");
        self.race(&between_pipes("cl-transform --rotate z,30 --translate 1,2,3"), "cat", &between_pipes("cat"))
    }

    fn small(&self) -> String {
        self.write("part.apt", include_str!("../../samples/cam-plate.apt"));
        format!("{:.1} ms", 1e3 * self.seconds("apt-translate part.apt | apt-calc | apt-post > part.tap"))
    }

    fn aircl(&self) -> String {
        self.write("deck", inputs::DECK);
        self.write("tape4", inputs::aircraft(30));
        format!("{:.2} s; {} moves", self.seconds("aircl deck tape4 > model.cl"), self.moves("model.cl"))
    }

    fn region(&self) -> String {
        self.write("hills.stl", inputs::hills(1_000_000));
        self.write("hills.apt", inputs::REGION);
        let [all, one] = self.in_turns([
            "apt-translate hills.apt | apt-calc > all.cl",
            "export RAYON_NUM_THREADS=1; apt-translate hills.apt | apt-calc > one.cl",
        ]);
        self.run("cmp all.cl one.cl");
        format!("{all:.2} s; on one core {one:.2} s, with the same bytes; {} moves", self.moves("all.cl"))
    }
}

fn main() {
    type Row = (&'static str, fn(&Bench) -> String);
    let rows: [Row; _] = [
        ("finish", |bench| bench.apt(include_str!("finish.apt"))),
        ("profile", |bench| bench.apt(include_str!("profile.apt"))),
        ("post", Bench::post),
        ("transform", Bench::transform),
        ("small", Bench::small),
        ("aircl", Bench::aircl),
        ("region", Bench::region),
        ("scaling", growth::scaling),
        ("memory", growth::memory),
    ];
    let chosen: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, row) in rows.into_iter().filter(|row| chosen.is_empty() || chosen.iter().any(|word| word == row.0)) {
        println!("{name:10} {}", row(&Bench(tempfile::tempdir().unwrap())));
    }
}
