//! A terrain cut into squares, each of which can be a job of its own.

use glam::{UVec2, Vec2};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Invalid, Region, in_range, limits, refuse};

/// A last row or column thinner than this share of a tile is only a rounding error, and joins the one before it.
const MIN_TILE_SHARE: f32 = 1e-3;

/// One square of a [`Tiling`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
pub struct Tile {
    pub side_m: f32,
    /// From 0, row by row from the south-west.
    pub number: u32,
}

/// Squares from the terrain's south-west corner, cut to an area. The last ones take in what is too thin for another.
#[derive(Debug, Clone, Copy)]
pub struct Tiling {
    side_m: f32,
    area: Region,
    first: UVec2,
    last: UVec2,
}

impl Tile {
    /// Its column and row, and its ground.
    pub fn on(self, terrain_size_m: Vec2) -> Result<(UVec2, Region), Invalid> {
        let tiling = Tiling::new(Region::whole(terrain_size_m), self.side_m)?;
        match tiling.places().nth(self.number as usize) {
            Some(place) => Ok((place, tiling.area_of(place))),
            None => refuse!(
                "the terrain has no tile {} of {} m: give one from 0 to {}",
                self.number,
                self.side_m,
                tiling.places().count() - 1
            ),
        }
    }
}

impl Tiling {
    pub fn new(area: Region, side_m: f32) -> Result<Self, Invalid> {
        in_range("a tile's side in metres", side_m, limits::TILE_SIDE_M)?;
        let first = (area.origin_m / side_m).as_uvec2();
        let last = ((area.end_m() - MIN_TILE_SHARE * side_m) / side_m).as_uvec2().max(first);
        let count = (last - first + 1).as_u64vec2().element_product();
        if count > limits::MAX_TILES {
            refuse!("{count} tiles is past the limit of {}: make them larger", limits::MAX_TILES);
        }
        Ok(Self { side_m, area, first, last })
    }

    /// The column and row of each, row by row.
    pub fn places(&self) -> impl Iterator<Item = UVec2> + use<> {
        let Self { first, last, .. } = *self;
        (first.y..=last.y).flat_map(move |row| (first.x..=last.x).map(move |column| UVec2::new(column, row)))
    }

    /// Of the one tile that has a point.
    pub fn place_of(&self, point_m: Vec2) -> UVec2 {
        (point_m / self.side_m).as_uvec2().clamp(self.first, self.last)
    }

    pub fn area_of(&self, place: UVec2) -> Region {
        let origin_m = (place.as_vec2() * self.side_m).max(self.area.origin_m);
        let end_m = Vec2::select(place.cmpge(self.last), self.area.end_m(), (place + 1).as_vec2() * self.side_m);
        Region { origin_m, size_m: end_m - origin_m }
    }
}
