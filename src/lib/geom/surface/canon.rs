//! A surface's canonical form: the numbers that stand for it in an instruction stream.

use super::cloud::{Cloud, Clouds};
use crate::geom::{Impossible, Vec3};
use std::sync::Arc;

/// A surface as it travels in a stream.
#[derive(Clone, Debug, PartialEq)]
pub struct Canon {
    /// The `KIND` of the surface's type, which says what the numbers mean.
    pub kind: u16,
    pub numbers: Vec<f64>,
}

impl Canon {
    pub(super) fn of(kind: u16, parts: &[&[f64]]) -> Canon {
        Canon { kind, numbers: parts.concat() }
    }
}

/// Reads the numbers of a canonical form in order.
pub(super) struct CanonReader<'a> {
    unread: &'a [f64],
    clouds: &'a Clouds,
}

impl<'a> CanonReader<'a> {
    pub fn new(canon: &'a Canon, clouds: &'a Clouds) -> Self {
        CanonReader { unread: &canon.numbers, clouds }
    }

    /// How many numbers are left.
    pub fn remaining(&self) -> usize {
        self.unread.len()
    }

    pub fn take<const N: usize>(&mut self) -> Result<[f64; N], Impossible> {
        let (first, rest) = self.unread.split_first_chunk().ok_or("the surface's canonical form is too short")?;
        self.unread = rest;
        Ok(*first)
    }

    pub fn one(&mut self) -> Result<f64, Impossible> {
        self.take().map(|[number]| number)
    }

    pub fn vector(&mut self) -> Result<Vec3, Impossible> {
        self.take().map(Vec3::from)
    }

    /// The point cloud whose key is the next number.
    pub fn cloud(&mut self) -> Result<Arc<Cloud>, Impossible> {
        self.clouds.get(self.one()?)
    }
}
