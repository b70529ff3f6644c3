//! A closed surface of rings of points, which is cut into panels.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use super::records::{Panel, PanelVertex, Ring};
use super::timber::{Coat, Mapping, Timber};
use crate::geometry::Batch;

/// A ring on a stem, with the direction in which its first point lies.
#[derive(Debug, Clone, Copy)]
pub struct Station {
    pub ring: Ring,
    pub across: Vec3,
    /// The way from the root.
    pub along_m: f32,
}

impl Station {
    pub fn new(ring: Ring, along_m: f32) -> Self {
        Self { ring, across: ring.direction.any_orthonormal_vector(), along_m }
    }

    /// The next one, which is not twisted against this.
    pub fn toward(&self, ring: Ring, along_m: f32) -> Self {
        let across = self.across.reject_from_normalized(ring.direction).try_normalize();
        across.map_or_else(|| Self::new(ring, along_m), |across| Self { ring, across, along_m })
    }

    /// Moved along its axis, and scaled.
    pub fn shifted(&self, by_m: f32, radius_m: f32) -> Self {
        let ring = Ring { centre_m: self.ring.centre_m + by_m * self.ring.direction, radius_m, ..self.ring };
        Self { ring, along_m: self.along_m + by_m.hypot(radius_m - self.ring.radius_m).copysign(by_m), ..*self }
    }

    /// The direction out of the stem, for a unit vector in its section.
    pub fn outward(&self, turn: Vec2) -> Vec3 {
        turn.x * self.across + turn.y * self.ring.direction.cross(self.across)
    }
}

#[derive(Clone, Copy)]
pub struct Point {
    pub at_m: Vec3,
    /// The share of the way round.
    pub turn: f32,
    pub along_m: f32,
    pub coat: Coat,
}

pub struct Skin {
    /// The direction of each column, in the section.
    turns: Vec<Vec2>,
    /// Row by row.
    pub(super) points: Vec<Point>,
    /// For each row.
    coarsest_pixels_m: Vec<f32>,
}

impl Skin {
    /// With so many panels round it.
    pub fn new(panels: usize) -> Self {
        let columns = panels * Panel::SIDES;
        let turns = (0..columns).map(|column| Vec2::from_angle(TAU * column as f32 / columns as f32)).collect();
        Self { turns, points: Vec::new(), coarsest_pixels_m: Vec::new() }
    }

    pub(super) fn columns(&self) -> usize {
        self.turns.len()
    }

    /// `radii` gives the distance from the axis, over the ring's radius, for a column and its direction.
    pub(super) fn add_row(
        &mut self,
        station: &Station,
        coat: Coat,
        coarsest_pixel_m: f32,
        radii: impl Fn(usize, Vec2) -> f32,
    ) -> &mut [Point] {
        let (first, columns) = (self.points.len(), self.columns() as f32);
        self.points.extend(self.turns.iter().enumerate().map(|(column, &turn)| Point {
            at_m: station.ring.centre_m + station.outward(turn) * station.ring.radius_m * radii(column, turn),
            turn: column as f32 / columns,
            along_m: station.along_m,
            coat,
        }));
        self.coarsest_pixels_m.push(coarsest_pixel_m);
        &mut self.points[first..]
    }

    /// A body of one colour, turned about a ring's axis. `profile` gives each row's distance along it, and its radius.
    pub fn add_turned(timber: &Timber, base: Ring, profile: &[[f32; 2]], albedo: Vec3, batch: &mut Batch) {
        let (mut skin, station) = (Self::new(1), Station::new(base, 0.0));
        let coat = timber.painted(albedo, base.centre_m);
        for &[by_m, radius_m] in profile {
            skin.add_row(&station.shifted(by_m, radius_m), coat, base.radius_m, |_, _| 1.0);
        }
        skin.finish(timber, timber.mapping(base.radius_m), 1.0, batch);
    }

    pub(super) fn finish(self, timber: &Timber, mapping: Mapping, openness: f32, batch: &mut Batch) {
        let (columns, rows, plant) = (self.columns(), self.coarsest_pixels_m.len(), timber.tree.plant);
        let at_m = |row: usize, column: usize| self.points[row.min(rows - 1) * columns + column % columns].at_m;
        let vertex = |(index, point): (usize, &Point)| {
            let (row, column) = (index / columns, index % columns);
            // Each neighbour counts alike, however far off it is, so that a long face does not flatten a tight bend.
            let toward = |row, column| (at_m(row, column) - point.at_m).normalize_or_zero();
            let grain = toward(row + 1, column) - toward(row.saturating_sub(1), column);
            let around = toward(row, column + 1) - toward(row, column + columns - 1);
            let normal = around.cross(grain).normalize_or(Vec3::Z);
            let uv = Vec2::new(point.turn * f32::from(mapping.repeats), mapping.v(point.along_m));
            PanelVertex::new(plant.position_m + point.at_m, normal, grain, uv, timber.facing(point.coat, normal))
        };
        let vertices: Vec<PanelVertex> = self.points.iter().enumerate().map(vertex).collect();
        for first_row in (0..rows.saturating_sub(1)).step_by(Panel::SPANS) {
            batch.panels.extend((0..columns).step_by(Panel::SIDES).map(|first_column| Panel {
                species: u32::from(plant.species),
                repeats: f32::from(mapping.repeats),
                openness,
                coarsest_pixel_m: self.coarsest_pixels_m[first_row],
                // Rows that are lacking repeat the last, and so have no area.
                vertices: std::array::from_fn(|index| {
                    let row = (first_row + index / (Panel::SIDES + 1)).min(rows - 1);
                    let column = first_column + index % (Panel::SIDES + 1);
                    let mut vertex = vertices[row * columns + column % columns];
                    if column == columns {
                        vertex.uv.x += f32::from(mapping.repeats);
                    }
                    vertex
                }),
            }));
        }
    }
}
