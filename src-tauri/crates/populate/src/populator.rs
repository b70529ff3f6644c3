//! The whole of Populate, for a terrain or for the surroundings of a stroke.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ecotone_canopy::{MIN_HEIGHT_M, Window};
use ecotone_gpu::GpuError;
use ecotone_world::habitat::height_share;
use ecotone_world::shade::Shade;
use ecotone_world::{
    Density, FieldName, Grid, PATCH_M, Patch, PatchKey, Plant, PlantTable, Progress, Purpose, Random, Raster, Region,
    Segment, World,
};
use glam::Vec2;
use rayon::prelude::*;
use tracing::debug_span;

use crate::canopy::Canopy;
use crate::sketch::Sketch;
use crate::trees::{CrownRasteriser, Fidelity, Placement};
use crate::understorey::{Floor, GAP_HEIGHT_M, Statistics};
use crate::{Allometry, SpeciesMap};

/// A stroke changes no plant further than this from its edge. It leaves room for the crowns at the brush's edge.
pub const MARGIN_M: f32 = 16.0;
/// The canopy is placed in tiles, one to a thread. Each has a halo as wide as a large crown, whose trees are then
/// dropped, so that no seam shows.
const TILE_M: f32 = 256.0;
const HALO_M: f32 = 16.0;
/// A crown that peaks within this of a scan's edge is that of a tree beyond it.
const SCAN_EDGE_M: f32 = 1.4;
/// A part of a terrain comes with the plants this far around it, whose crowns and shade reach in.
const SURROUNDINGS_M: f32 = 2.0 * PATCH_M;
/// On ground that is partly rock, trees are left out in squares of this side: clearings, and no even thinning.
const ROCK_PATCH_M: f32 = 8.0;
/// A learned height is kept up to this share of the most that its species reaches.
const UNBENT_SHARE: f32 = 0.7;
/// Greater heights are squeezed into the rest, so that tall trees still differ.
const BENT_SHARE: f32 = 0.3;
/// Under a measured canopy the understorey stays under this share of its height, so that nothing shows through.
const UNDERSTOREY_HEIGHT_SHARE: f32 = 0.35;
/// When the species' shares are fitted, empty ground counts for this much, since it may yet be painted.
const MIN_FITTED_COVER: f32 = 0.01;
/// The number of plants is foreseen from so many cells a side.
const ESTIMATE_SIDE_CELLS: usize = 256;
/// A cell whose sketch is over this counts as forest.
const ESTIMATE_MIN_SKETCH: f32 = 0.1;
/// It is given 400 trees to the hectare, as a dense mature stand has.
const ESTIMATE_TREES_PER_M2: f32 = 0.04;

/// All that Populate needs besides the world.
pub struct Populator<'a> {
    pub canopy: Canopy<'a>,
    /// The most, whatever is painted.
    pub density: Density,
    /// Each species' weight, from [`Self::fit_shares`]. With none, the site alone decides.
    pub weights: &'a [f32],
    /// The allometry, which gives a plant its shape.
    pub ladder: &'a Allometry,
    pub statistics: &'a Statistics,
    /// The rasteriser, which draws the crowns from above.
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
            Canopy::Learned(_) => (sketch.at(point_m).max(MIN_FITTED_COVER), None),
            Canopy::Measured(heights_m) => (
                f32::from(heights_m.nearest(point_m) > MIN_HEIGHT_M && sketch.painted(point_m) > 0.0),
                Some(heights_m.nearest(point_m)),
            ),
        })
    }

    /// Roughly how many plants an area will get, before any is made.
    pub fn expected_plants(&self, world: &World, Region { origin_m, size_m }: Region) -> f64 {
        let sketch = Sketch::new(world, self.density);
        let painted = Raster::from_fn(
            Grid { origin_m, ..Grid::stretched(ESTIMATE_SIDE_CELLS, ESTIMATE_SIDE_CELLS, size_m) },
            |point_m| {
                f32::from(sketch.painted(point_m) > ESTIMATE_MIN_SKETCH && world.terrain.ground_m(point_m).is_some())
            },
        );
        f64::from(painted.mean() * size_m.element_product())
            * f64::from(ESTIMATE_TREES_PER_M2 + self.statistics.usual_per_m2())
    }

    /// Replaces all plants of an area but the locked ones. A place gets the same plants whatever area it is filled
    /// with. No plant is left beyond the area's surroundings.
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
        let _span = debug_span!("canopy light").entered();
        world.fields.remove(&FieldName::GroundLight);
        world.fields.insert(FieldName::CanopyLight, Arc::new(Shade::of(&world.plants).ground(size_m)));
        Ok(())
    }

    /// Replaces the plants within a brush's radius of a line, and [`MARGIN_M`] more.
    pub fn along(&self, world: &mut World, line: &[Segment], radius_m: f32) -> Result<(), GpuError> {
        let areas = line.iter().map(|segment| segment.area(radius_m + MARGIN_M));
        let [min_m, max_m] =
            areas.fold([Vec2::INFINITY, Vec2::NEG_INFINITY], |all, area| [all[0].min(area[0]), all[1].max(area[1])]);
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
        let _span = debug_span!("canopy trees").entered();
        let (bare_world, size_m) = (World { plants: PlantTable::default(), ..world.clone() }, world.terrain.size_m());
        let (sketch, map) = (Sketch::new(&bare_world, self.density), SpeciesMap::new(&bare_world, self.weights));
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
            self.trees(&bare_world, &sketch, &map, area)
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
        let has_room = |point_m: Vec2| {
            locked.iter().all(|plant| plant.position_m.truncate().distance(point_m) > plant.crown_radius_m)
        };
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
        let _span = debug_span!("understorey").entered();
        let (bare_world, size_m) = (World { plants: PlantTable::default(), ..world.clone() }, world.terrain.size_m());
        let near = PatchKey::covering(min_m - PATCH_M, max_m + PATCH_M)
            .filter_map(|key| Some((key, Arc::clone(world.plants.patches.get(&key)?))));
        let canopy = PlantTable { patches: near.collect() };
        let floor = Floor::new(&bare_world, self.density, &canopy);
        let (keys, done): (Vec<_>, _) = (PatchKey::covering(min_m, max_m).collect(), AtomicU64::new(0));
        let of_patch = |&key: &PatchKey| {
            (!self.progress.cancelled()).then_some(())?;
            self.progress.report(keys.len() as u64 + done.fetch_add(1, Relaxed), 2 * keys.len() as u64);
            let mut plants = self.statistics.sample(&floor, key, self.ladder, self.refines);
            plants.retain(|plant| is_chosen(plant.position_m.truncate()));
            if let Canopy::Measured(heights_m) = self.canopy {
                for plant in &mut plants {
                    let canopy_m = heights_m.nearest(plant.position_m.truncate());
                    *plant =
                        plant.scaled_to(plant.height_m.min((UNDERSTOREY_HEIGHT_SHARE * canopy_m).max(GAP_HEIGHT_M)));
                }
            }
            let patch = canopy.patches.get(&key).map_or_else(Patch::default, |patch| Patch::clone(patch));
            (!plants.is_empty()).then(|| (key, Arc::new(patch.with_rows(key, plants, size_m))))
        };
        let patches: Vec<_> = keys.par_iter().filter_map(of_patch).collect();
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
        let (canopy_m, is_measured) =
            (self.canopy.heights_m(world, sketch, grid, window), matches!(self.canopy, Canopy::Measured(_)));
        let is_open = |point_m: Vec2| sketch.is_open(world, point_m);
        let grow = |point_m: Vec2, height_m: f32| {
            let draw =
                Random::new(seed, (point_m.x / ROCK_PATCH_M) as u64, (point_m.y / ROCK_PATCH_M) as u32, Purpose::Plot)
                    .unit();
            (is_open(point_m) && (is_measured || draw < map.habitat.soil_share(point_m))).then_some(())?;
            let (species, suitability) = map.at(point_m, is_measured.then_some(height_m))?;
            let max_height_m = world.species[usize::from(species)].height_m
                * height_share(suitability)
                * map.habitat.wind_height_share(point_m);
            Some(self.ladder.row(species, if is_measured { height_m } else { soft_limit(height_m, max_height_m) }))
        };
        let trees = Placement {
            canopy_m: &canopy_m,
            grow: &grow,
            seed,
            fidelity: if is_measured { Fidelity::MEASURED } else { Fidelity::LEARNED },
        }
        .run(self.surveyor)?;
        let on_ground = |tree: Plant| {
            let point_m = tree.position_m.truncate();
            let position_m = point_m.extend(world.terrain.ground_m(point_m)?);
            // It may have moved.
            let can_live =
                || map.habitat.fit(tree.species, position_m, tree.height_m).suitability() >= crate::MIN_SUITABILITY;
            let is_cut = match self.canopy {
                Canopy::Measured(Raster { grid, .. }) => {
                    !(grid.contains(point_m - SCAN_EDGE_M) && grid.contains(point_m + SCAN_EDGE_M))
                }
                Canopy::Learned(_) => false,
            };
            (!is_cut && point_m.cmpge(min_m).all() && point_m.cmplt(max_m).all() && is_open(point_m) && can_live())
                .then_some(Plant { position_m, ..tree })
        };
        Ok(trees.into_iter().filter_map(on_ground).collect())
    }
}

/// Leaves a low height as it is, and bends a high one toward the most.
fn soft_limit(height_m: f32, max_height_m: f32) -> f32 {
    let excess = (height_m / max_height_m - UNBENT_SHARE).max(0.0);
    height_m.min(UNBENT_SHARE * max_height_m) + max_height_m * BENT_SHARE * excess / (excess + BENT_SHARE)
}
