//! The four directions from which a toolpath is drawn.

use crate::geom::Vec3;

/// Where the path is seen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum View {
    /// From +Z
    #[value(alias = "xy")]
    Top,
    /// From -Y
    #[value(aliases = ["xz", "zx"])]
    Front,
    /// From +X
    #[value(aliases = ["yz", "right"])]
    Side,
    /// From +X, -Y and +Z
    #[value(alias = "isometric")]
    Iso,
}

impl View {
    pub(super) fn name(self) -> &'static str {
        ["Top", "Front", "Side", "Isometric"][self as usize]
    }

    /// The axes that run to the right and upwards, if any do.
    pub(super) fn axes(self) -> Option<[usize; 2]> {
        [[0, 1], [0, 2], [1, 2]].get(self as usize).copied()
    }

    /// The unit vectors that point to the right and downwards.
    pub(super) fn basis(self) -> [Vec3; 2] {
        let slanted = || [Vec3::new(1.0, 1.0, 0.0).normalize(), Vec3::new(1.0, -1.0, -2.0).normalize()];
        self.axes().map_or_else(slanted, |[right, up]| [Vec3::ith(right, 1.0), Vec3::ith(up, -1.0)])
    }
}
