//! Orders the segments of parallel passes into zigzags.

use super::project::{PassSegment, Polyline};

/// Runs of segments from neighbouring passes, each turned to start near where the last one ended.
pub fn zigzags(mut passes: Vec<Vec<PassSegment>>) -> Vec<Vec<Polyline>> {
    let range = |segment: &PassSegment| (segment.params[0], segment.params[segment.params.len() - 1]);
    let mut runs = vec![];
    for first in 0..passes.len() {
        while !passes[first].is_empty() {
            let segment = passes[first].remove(0);
            let (mut last, mut end) = (range(&segment), segment.tips[segment.tips.len() - 1]);
            let mut run = vec![segment.tips];
            for pass in &mut passes[first + 1..] {
                let ends =
                    |segment: &PassSegment| [0, segment.tips.len() - 1].map(|n| (segment.tips[n] - end).xy().norm());
                let beside = (0..pass.len()).filter(|&n| range(&pass[n]).0 <= last.1 && range(&pass[n]).1 >= last.0);
                let way = |n: usize| ends(&pass[n])[0].min(ends(&pass[n])[1]);
                let Some(nearest) = beside.min_by(|&a, &b| way(a).total_cmp(&way(b))) else { break };
                let mut segment = pass.remove(nearest);
                last = range(&segment);
                if ends(&segment)[1] < ends(&segment)[0] {
                    segment.tips.reverse();
                }
                end = segment.tips[segment.tips.len() - 1];
                run.push(segment.tips);
            }
            runs.push(run);
        }
    }
    runs
}
