//! A triangle mesh in a bounding volume hierarchy. The triangles need not join, face one way, or have any area.

mod bounds;
mod facet;

pub use bounds::Bounds;
pub use facet::{Facet, nearest_on};

use super::Vec3;

/// The most facets in a leaf.
const LEAF_FACETS: usize = 4;
/// Fewer facets than this are not worth a thread.
const FEWEST_FOR_A_THREAD: usize = 4096;

pub struct Mesh {
    facets: Vec<Facet>,
    /// A full binary tree, parents first. A node's first child takes the lesser half of its facets.
    tree: Vec<Bounds>,
}

/// A subtree: its nodes and its facets.
#[derive(Clone, Copy)]
struct Subtree<'a>(&'a [Bounds], &'a [Facet]);

impl Mesh {
    /// The corners must be finite. The tree is the same on any number of threads.
    pub fn new(facets: Vec<Facet>) -> Mesh {
        let origin = facets.first().map_or(Vec3::zeros(), |facet| facet[0]);
        let middle = |facet: &Facet| (facet[0] + facet[1] + facet[2] - origin * 3.0).cast::<f32>().into();
        let mut order: Vec<([f32; 3], usize)> = facets.iter().map(middle).zip(0..).collect();
        sort_into_tree(&mut order);
        let facets: Vec<Facet> = order.into_iter().map(|(_, n)| facets[n]).collect();
        let mut tree = vec![Bounds::default(); 2 * facets.len().div_ceil(LEAF_FACETS).next_power_of_two() - 1];
        enclose(&mut tree, &facets);
        Mesh { facets, tree }
    }

    /// The facets, in the tree's order.
    pub fn facets(&self) -> &[Facet] {
        &self.facets
    }

    /// The bounding boxes of the whole mesh.
    pub fn bounds(&self) -> &Bounds {
        &self.tree[0]
    }

    /// A branch-and-bound search for the least `cost` of any facet, with the value that came with it. `None` if no cost
    /// is below `limit`.
    ///
    /// `bound` must never exceed the cost of a facet in its box. Both are told the cost to beat, and need not be exact
    /// about what does not beat it. A cost of minus infinity ends the search.
    /// If the answer is likely to be `near` some point, the search starts there.
    pub fn least<T>(
        &self,
        limit: f64,
        near: Option<Vec3>,
        bound: impl Fn(&Bounds, f64) -> f64,
        mut cost: impl FnMut(&Facet, f64) -> Option<(f64, T)>,
    ) -> Option<(f64, T)> {
        let mut best = (limit, None);
        if !self.facets.is_empty() && bound(self.bounds(), limit) < limit {
            let whole = Subtree(&self.tree, &self.facets);
            match near {
                Some(point) => whole.search_from(point, &mut best, &bound, &mut cost),
                None => whole.search(&mut best, &bound, &mut cost),
            }
        }
        best.1.map(|found| (best.0, found))
    }

    /// The point of the mesh that is nearest `point`, and the facet that it is on. `None` if there are no facets.
    pub fn nearest(&self, point: Vec3) -> Option<(Vec3, Facet)> {
        let found = self.least(
            f64::INFINITY,
            None,
            |bounds, _| bounds.distance_squared(point),
            |facet, _| {
                let foot = nearest_on(facet, point);
                Some(((foot - point).norm_squared(), (foot, *facet)))
            },
        );
        found.map(|(_, found)| found)
    }
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "Mesh of {} facets", self.facets.len())
    }
}

impl<'a> Subtree<'a> {
    #[inline(always)]
    fn halves(self) -> [Subtree<'a>; 2] {
        let (nodes, facets) = (self.0[1..].split_at(self.0.len() / 2), self.1.split_at(self.1.len() / 2));
        [Subtree(nodes.0, facets.0), Subtree(nodes.1, facets.1)]
    }

    /// Descends to the leaf nearest `point` without testing bounds, and tries the other halves on the way back up.
    fn search_from<T>(
        self,
        point: Vec3,
        best: &mut (f64, Option<T>),
        bound: &impl Fn(&Bounds, f64) -> f64,
        cost: &mut impl FnMut(&Facet, f64) -> Option<(f64, T)>,
    ) {
        if self.1.len() <= LEAF_FACETS {
            return self.search(best, bound, cost);
        }
        let [first, second] = self.halves();
        let (near, far) =
            if second.0[0].outside(point) < first.0[0].outside(point) { (second, first) } else { (first, second) };
        near.search_from(point, best, bound, cost);
        if best.0 > f64::NEG_INFINITY && bound(&far.0[0], best.0) < best.0 {
            far.search(best, bound, cost);
        }
    }

    fn search<T>(
        self,
        best: &mut (f64, Option<T>),
        bound: &impl Fn(&Bounds, f64) -> f64,
        cost: &mut impl FnMut(&Facet, f64) -> Option<(f64, T)>,
    ) {
        if self.1.len() <= LEAF_FACETS {
            for facet in self.1 {
                if let Some((value, found)) = cost(facet, best.0).filter(|found| found.0 < best.0) {
                    *best = (value, Some(found));
                }
            }
            return;
        }
        let halves = self.halves();
        let mut first = (bound(&halves[0].0[0], best.0), halves[0]);
        let mut second = (bound(&halves[1].0[0], best.0), halves[1]);
        if second.0 < first.0 {
            std::mem::swap(&mut first, &mut second);
        }
        let before = best.0;
        if first.0 < best.0 {
            first.1.search(best, bound, cost);
        }
        // The cost to beat has fallen, which may make the bound tighter, so ask again.
        if second.0 < best.0 && (best.0 == before || bound(&second.1.0[0], best.0) < best.0) {
            second.1.search(best, bound, cost);
        }
    }
}

/// Splits the facets at the median again and again, along the axis in which their centroids spread most.
fn sort_into_tree(middles: &mut [([f32; 3], usize)]) {
    if middles.len() <= LEAF_FACETS {
        return;
    }
    let (mut low, mut high) = (middles[0].0, middles[0].0);
    for (middle, _) in middles.iter() {
        for axis in 0..3 {
            (low[axis], high[axis]) = (low[axis].min(middle[axis]), high[axis].max(middle[axis]));
        }
    }
    let axis = (nalgebra::Vector3::from(high) - nalgebra::Vector3::from(low)).imax();
    let half = middles.len() / 2;
    middles.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (first, second) = middles.split_at_mut(half);
    run_both(half, || sort_into_tree(first), || sort_into_tree(second));
}

/// Fills in the bounding boxes of a subtree.
fn enclose(nodes: &mut [Bounds], facets: &[Facet]) {
    let half = nodes.len() / 2;
    let (own, below) = nodes.split_at_mut(1);
    if facets.len() <= LEAF_FACETS {
        own[0] = Bounds::enclosing(facets);
        return;
    }
    let (nodes, halves) = (below.split_at_mut(half), facets.split_at(facets.len() / 2));
    run_both(halves.0.len(), || enclose(nodes.0, halves.0), || enclose(nodes.1, halves.1));
    own[0] = Bounds::enclosing(facets);
}

/// Runs the two in parallel, if there are enough facets to pay for it.
fn run_both(facets: usize, first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    if facets < FEWEST_FOR_A_THREAD {
        first();
        second();
    } else {
        rayon::join(first, second);
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// Numbers from -1 to 1, the same on every run.
    pub fn noise(mut seed: u64) -> impl FnMut() -> f64 {
        move || {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 11) as f64 / (1u64 << 52) as f64 - 1.0
        }
    }

    /// Loose facets within 2 of the origin; some are upright, level, lines or points.
    pub fn scattered(count: usize, seed: u64) -> Vec<Facet> {
        let mut next = noise(seed);
        let mut point = move || Vec3::new(next(), next(), next());
        let facet = |n: usize| {
            let (corner, a, b) = (point() * 1.5, point() * 0.5, point() * 0.5);
            let (a, b) = match n % 8 {
                0 => (a, Vec3::z() * b.z),
                1 => (a.xy().push(0.0), b.xy().push(0.0)),
                2 => (a, a * 0.3),
                3 => (Vec3::zeros(), Vec3::zeros()),
                _ => (a, b),
            };
            [corner, corner + a, corner + b]
        };
        (0..count).map(facet).collect()
    }

    #[test]
    fn the_tree_finds_what_trying_every_facet_finds() {
        let mut next = noise(7);
        for count in [1, 4, 5, 9, 33, 300] {
            let facets = scattered(count, 1959);
            let mesh = Mesh::new(facets.clone());
            for _ in 0..40 {
                let point = Vec3::new(next(), next(), next()) * 3.0;
                let least = facets.iter().map(|facet| (nearest_on(facet, point) - point).norm()).fold(9.0, f64::min);
                assert!(((mesh.nearest(point).unwrap().0 - point).norm() - least).abs() < 1e-12);
            }
        }
        assert!(Mesh::new(vec![]).nearest(Vec3::zeros()).is_none());
    }
}
