//! How time and memory grow with the input.

use super::{Bench, inputs, tools};
use std::io::Write;
use std::process::{Child, Command, Stdio};

/// Each tool's time for 1,000,000 moves, over its time for 100,000. `aircl` goes from 30 sections to 300.
pub fn scaling(bench: &Bench) -> String {
    const WORK: [&str; 13] = [
        "apt-translate part.apt",
        "apt-calc part.in",
        "cl-import path.txt",
        "cl-transform --rotate z,30 path.cl",
        "cl-weed --tolerance 0.01 --arcs path.cl",
        "cl-linearize --max-length 0.2 path.cl",
        "apt-post --machine linuxcnc path.cl",
        "nc-read --machine linuxcnc path.nc",
        "cl-diff path.cl path.txt",
        "cl-print path.cl",
        "cl-plot path.cl",
        "tape-punch path.nc",
        "aircl deck tape4",
    ];
    for size in [1, 10] {
        bench.write("path.txt", inputs::cl_text(100_000 * size));
        bench.write("part.apt", inputs::cl_text(100_000 * size));
        bench.write("deck", inputs::DECK);
        bench.write("tape4", inputs::aircraft(30 * size));
        bench.run("apt-translate part.apt -o part.in; cl-import path.txt -o path.cl");
        bench.run("apt-post --machine linuxcnc path.cl -o path.nc");
        bench.run(&format!("mkdir {size}; mv part.* path.* deck tape4 {size}"));
    }
    let line = |script: &str| {
        let [small, large] = [1, 10].map(|size| format!("cd {size}; {script} > /dev/null"));
        let ([small, large], tool) = (bench.in_turns([&small, &large]), script.split(' ').next().unwrap());
        format!("\n    {tool:14}{small:7.3} s {large:7.3} s {:5.1} times", large / small)
    };
    WORK.map(line).concat()
}

/// The peak resident memory of each stage of a pipeline, when it has been fed 20,000,000 moves. It needs Linux's `/proc`.
pub fn memory(_: &Bench) -> String {
    const STAGES: [&str; 5] = [
        "cl-import",
        "cl-transform --rotate z,30",
        "cl-weed --tolerance 0.00001",
        "cl-linearize",
        "apt-post --machine linuxcnc",
    ];
    let mut children: Vec<Child> = vec![];
    for (n, stage) in STAGES.iter().enumerate() {
        let mut words = stage.split(' ');
        let input = children.last_mut().map_or(Stdio::piped(), |last| last.stdout.take().unwrap().into());
        let output = if n + 1 == STAGES.len() { Stdio::null() } else { Stdio::piped() };
        let mut command = Command::new(tools().join(words.next().unwrap()));
        children.push(command.args(words).stdin(input).stdout(output).spawn().unwrap());
    }
    let (mut feed, points) = (children[0].stdin.take().unwrap(), inputs::cl_points(1_000_000));
    [inputs::HEAD].into_iter().chain([&points[..]; 20]).for_each(|text| feed.write_all(text.as_bytes()).unwrap());
    let peak = |(child, stage): (&Child, &str)| {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("not known");
        format!("\n    {:14}{}", stage.split(' ').next().unwrap(), kilobytes.trim())
    };
    let peaks = children.iter().zip(STAGES).map(peak).collect();
    feed.write_all(inputs::TAIL.as_bytes()).unwrap();
    drop(feed);
    assert!(children.iter_mut().all(|child| child.wait().unwrap().success()));
    peaks
}
