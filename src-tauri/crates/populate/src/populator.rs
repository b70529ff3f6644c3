//! The whole of Populate, for a terrain or for the surroundings of a stroke.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ecotone_canopy::{MIN_HEIGHT_M, Style, Window};
use ecotone_gpu::GpuError;
use ecotone_world::habitat::height_share;
use ecotone_world::shade::Shade;
use ecotone_world::{
    Density, FieldName, Grid, PATCH_M, Patch, PatchKey, Plant, PlantTable, Progress, Purpose, Random, Raster, Region,
    Segment, World,
};
use glam::Vec2;
use rayon::prelude::*;

use crate::sketch::Sketch;
use crate::trees::{CrownRasteriser, Fidelity, Placement};
use crate::understorey::{Floor, Statistics};
use crate::{Allometry, SpeciesMap};

/// A stroke changes no plant further than this from its edge.
pub const MARGIN_M: f32 = 16.0;
/// The canopy is placed in tiles, each with a halo whose trees are then dropped.
const TILE_M: f32 = 256.0;
const HALO_M: f32 = 16.0;
const CUT_M: f32 = 1.4;
/// A part of a terrain comes with the plants this far around it, whose crowns and shade reach in.
const SURROUNDINGS_M: f32 = 2.0 * PATCH_M;

#[derive(Clone, Copy)]
pub enum Canopy<'a> {
    Learned(&'a Style),
    /// Heights above the ground, which the trees keep to whatever their species could reach.
    Measured(&'a Raster),
}

pub struct Populator<'a> {
    pub canopy: Canopy<'a>,
    pub density: Density,
    /// From [`Self::fit_shares`].
    pub weights: &'a [f32],
    pub ladder: &'a Allometry,
    pub statistics: &'a Statistics,
    pub surveyor: &'a CrownRasteriser,
    /// Whether the understorey's spacing is refined.
    pub refines: bool,
    /// What a cancelled run leaves is of no use.
    pub progress: &'a dyn Progress,
}

impl Populator<'_> {
    /// The species' weights that meet the world's target shares.
    pub fn fit_shares(&self, world: &World) -> Vec<f32> {
        let sketch = Sketch::new(world, self.density);
        SpeciesMap::fit(world, |point_m| match self.canopy {
            // Empty ground counts a little, since it may yet be painted.
            Canopy::Learned(_) => (sketch.at(point_m).max(0.01), None),
            Canopy::Measured(heights_m) => (
                f32::from(heights_m.nearest(point_m) > MIN_HEIGHT_M && sketch.painted(point_m) > 0.0),
                Some(heights_m.nearest(point_m)),
            ),
        })
    }

    /// Roughly, before any is made.
    pub fn expected_plants(&self, world: &World, Region { origin_m, size_m }: Region) -> f64 {
        let sketch = Sketch::new(world, self.density);
        let painted = Raster::from_fn(Grid { origin_m, ..Grid::stretched(256, 256, size_m) }, |point_m| {
            f32::from(sketch.painted(point_m) > 0.1 && world.terrain.ground_m(point_m).is_some())
        });
        f64::from(painted.mean() * size_m.element_product()) * f64::from(0.04 + self.statistics.usual_per_m2())
    }

    /// Replaces all plants of an area but the locked ones, with the same whatever the area. Past its surroundings, none
    /// is left.
    ///
    /// Only a GPU can fail, and the world is then unchanged.
    pub fn fill(&self, world: &mut World, area: Region) -> Result<(), GpuError> {
        let size_m = world.terrain.size_m();
        let around = |margin_m: f32, step_m: f32| {
            let (min, max) = ((area.origin_m - margin_m) / step_m, (area.end_m() + margin_m) / step_m);
            [(min.floor() * step_m).max(Vec2::ZERO), (max.ceil() * step_m).min(size_m)]
        };
        // The understorey depends on trees further out, and those on where the canopy's own tiles lie.
        self.plant_canopy(world, around(2.0 * SURROUNDINGS_M + PATCH_M, TILE_M), &|_| true)?;
        let kept = around(SURROUNDINGS_M, 1.0);
        self.plant_understorey(world, kept, &|_| true);
        let [first, last] = kept.map(PatchKey::at);
        world.plants.patches.retain(|key, _| {
            (first.row..=last.row).contains(&key.row) && (first.column..=last.column).contains(&key.column)
        });
        world.fields.remove(&FieldName::GroundLight);
        world.fields.insert(FieldName::CanopyLight, Arc::new(Shade::of(&world.plants).ground(size_m)));
        Ok(())
    }

    /// Replaces those within a brush's radius of a line, and [`MARGIN_M`] more.
    pub fn along(&self, world: &mut World, line: &[Segment], radius_m: f32) -> Result<(), GpuError> {
        let areas = line.iter().map(|segment| segment.area(radius_m + MARGIN_M));
        let [min_m, max_m] =
            areas.fold([Vec2::INFINITY, Vec2::NEG_INFINITY], |all, own| [all[0].min(own[0]), all[1].max(own[1])]);
        let area = [min_m.max(Vec2::ZERO), max_m.min(world.terrain.size_m())];
        let is_near = |point_m| line.iter().any(|segment| segment.nearest(point_m).0 <= radius_m + MARGIN_M);
        if area[0].cmplt(area[1]).all() {
            self.plant_canopy(world, area, &is_near)?;
            self.plant_understorey(world, area, &is_near);
        }
        Ok(())
    }

    /// Clears the ground first.
    fn plant_canopy(
        &self,
        world: &mut World,
        [min_m, max_m]: [Vec2; 2],
        is_chosen: &(dyn Fn(Vec2) -> bool + Sync),
    ) -> Result<(), GpuError> {
        let (setting, size_m) = (World { plants: PlantTable::default(), ..world.clone() }, world.terrain.size_m());
        let (sketch, map) = (Sketch::new(&setting, self.density), SpeciesMap::new(&setting, self.weights));
        let tiles = Grid::covering(min_m, max_m, TILE_M);
        let done = AtomicU64::new(0);
        let place = |tile: usize| {
            if self.progress.cancelled() {
                return Ok(Vec::new());
            }
            // The understorey takes about as long again.
            self.progress.report(done.fetch_add(1, Relaxed), 2 * tiles.cells() as u64);
            let centre_m = tiles.centre_of(tile);
            let area = [(centre_m - TILE_M / 2.0).max(min_m.floor()), (centre_m + TILE_M / 2.0).min(max_m.ceil())];
            self.trees(&setting, &sketch, &map, area)
        };
        let trees: Vec<Vec<Plant>> =
            (0..tiles.cells()).into_par_iter().with_max_len(1).map(place).collect::<Result<_, _>>()?;

        world.plants.retain_within(min_m, max_m, |plant| plant.is_locked() || !is_chosen(plant.position_m.truncate()));
        let locked: Vec<Plant> = world
            .plants
            .around(min_m.midpoint(max_m), (max_m - min_m).max_element() / 2.0)
            .filter(|plant| plant.is_locked())
            .copied()
            .collect();
        let has_room =
            |point_m: Vec2| locked.iter().all(|own| own.position_m.truncate().distance(point_m) > own.crown_radius_m);
        for tree in trees
            .into_iter()
            .flatten()
            .filter(|tree| is_chosen(tree.position_m.truncate()) && has_room(tree.position_m.truncate()))
        {
            world.plants.insert(tree, &[], size_m);
        }
        Ok(())
    }

    fn plant_understorey(
        &self,
        world: &mut World,
        [min_m, max_m]: [Vec2; 2],
        is_chosen: &(dyn Fn(Vec2) -> bool + Sync),
    ) {
        let (setting, size_m) = (World { plants: PlantTable::default(), ..world.clone() }, world.terrain.size_m());
        let near = PatchKey::covering(min_m - PATCH_M, max_m + PATCH_M)
            .filter_map(|key| Some((key, Arc::clone(world.plants.patches.get(&key)?))));
        let canopy = PlantTable { patches: near.collect() };
        let floor = Floor::new(&setting, self.density, &canopy);
        let (keys, done): (Vec<_>, _) = (PatchKey::covering(min_m, max_m).collect(), AtomicU64::new(0));
        let undergrow = |&key: &PatchKey| {
            (!self.progress.cancelled()).then_some(())?;
            self.progress.report(keys.len() as u64 + done.fetch_add(1, Relaxed), 2 * keys.len() as u64);
            let mut plants = self.statistics.sample(&floor, key, self.ladder, self.refines);
            plants.retain(|plant| is_chosen(plant.position_m.truncate()));
            if let Canopy::Measured(heights_m) = self.canopy {
                // Nothing shows through a measured canopy.
                plants.iter_mut().for_each(|plant| {
                    *plant = plant
                        .scaled_to(plant.height_m.min((0.35 * heights_m.nearest(plant.position_m.truncate())).max(1.9)))
                });
            }
            let own = canopy.patches.get(&key).map_or_else(Patch::default, |patch| Patch::clone(patch));
            (!plants.is_empty()).then(|| (key, Arc::new(own.with_rows(key, plants, size_m))))
        };
        let patches: Vec<_> = keys.par_iter().filter_map(undergrow).collect();
        world.plants.patches.extend(patches);
    }

    /// The trees whose stems stand in one tile.
    fn trees(
        &self,
        world: &World,
        sketch: &Sketch,
        map: &SpeciesMap,
        [min_m, max_m]: [Vec2; 2],
    ) -> Result<Vec<Plant>, GpuError> {
        let (grid, seed) = (Grid::covering(min_m - HALO_M, max_m + HALO_M, 1.0), world.settings.seed);
        let window = Window::covering(min_m - HALO_M, max_m + HALO_M);
        let coarse = window.grid();
        if coarse.cells_within(min_m, max_m).all(|(column, row)| sketch.painted(coarse.centre_m(column, row)) == 0.0) {
            return Ok(Vec::new());
        }
        let pixels = |height_m: &dyn Fn(Vec2) -> f32| {
            let values = grid
                .cells_within(grid.origin_m, grid.origin_m + grid.size_m())
                .map(|(column, row)| height_m(grid.centre_m(column, row)));
            Raster {
                grid,
                values: values.map(|height_m| if height_m > MIN_HEIGHT_M { height_m } else { 0.0 }).collect(),
            }
        };
        let (canopy_m, is_measured) = match self.canopy {
            Canopy::Measured(heights_m) => {
                let highest_m = |point_m: Vec2| {
                    [-0.25, 0.25]
                        .iter()
                        .flat_map(|&x| [-0.25, 0.25].map(|y| heights_m.sample(point_m + Vec2::new(x, y))))
                        .fold(0.0, f32::max)
                };
                (
                    pixels(&|point_m| {
                        if !heights_m.grid.contains(point_m) {
                            0.0
                        } else if heights_m.grid.cell_m.x < 0.9 {
                            highest_m(point_m)
                        } else {
                            heights_m.sample(point_m)
                        }
                    }),
                    true,
                )
            }
            Canopy::Learned(style) => {
                let heights_m = style.heights_m(
                    &world.terrain,
                    world.climate.latitude_deg < 0.0,
                    |point_m| sketch.at(point_m),
                    seed,
                    window,
                );
                let footprint = heights_m.map(|height_m| f32::from(height_m > 0.0));
                let height_m = |point_m| match footprint.sample(point_m) {
                    // A crown rounds off toward the footprint's edge.
                    share if share > 0.65 => heights_m.sample(point_m) / share.sqrt(),
                    _ => 0.0,
                };
                (pixels(&height_m), false)
            }
        };
        let is_open = |point_m: Vec2| sketch.is_open(world, point_m);
        let grow = |point_m: Vec2, height_m: f32| {
            let luck = Random::new(seed, (point_m.x / 8.0) as u64, (point_m.y / 8.0) as u32, Purpose::Plot).unit();
            (is_open(point_m) && (is_measured || luck < map.habitat.soil_share(point_m))).then_some(())?;
            let (species, earnings) = map.at(point_m, is_measured.then_some(height_m))?;
            let most_m = world.species[usize::from(species)].height_m
                * height_share(earnings)
                * map.habitat.wind_height_share(point_m);
            Some(self.ladder.row(species, if is_measured { height_m } else { softly_under(height_m, most_m) }))
        };
        let trees = Placement {
            canopy_m: &canopy_m,
            grow: &grow,
            seed,
            fidelity: if is_measured { Fidelity::MEASURED } else { Fidelity::LEARNED },
        }
        .run(self.surveyor)?;
        let settle = |tree: Plant| {
            let point_m = tree.position_m.truncate();
            let position_m = point_m.extend(world.terrain.ground_m(point_m)?);
            // It may have moved.
            let can_live =
                || map.habitat.fit(tree.species, position_m, tree.height_m).suitability() >= crate::MIN_SUITABILITY;
            // A crown that peaks at a scan's very edge is that of a tree beyond it.
            let is_cut = matches!(self.canopy, Canopy::Measured(Raster { grid, .. }) if !(grid.contains(point_m - CUT_M) && grid.contains(point_m + CUT_M)));
            (!is_cut && point_m.cmpge(min_m).all() && point_m.cmplt(max_m).all() && is_open(point_m) && can_live())
                .then_some(Plant { position_m, ..tree })
        };
        Ok(trees.into_iter().filter_map(settle).collect())
    }
}

/// Leaves a height as it is up to 70% of the most, and bends it toward the most from there.
fn softly_under(height_m: f32, most_m: f32) -> f32 {
    let excess = (height_m / most_m - 0.7).max(0.0);
    height_m.min(0.7 * most_m) + most_m * 0.3 * excess / (excess + 0.3)
}
