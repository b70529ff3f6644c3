//! A new world from a preset and the artist's choices.

use std::path::PathBuf;
use std::sync::Arc;

use ecotone_formats::{TerrainScale, read_climate, read_terrain};
use ecotone_world::{FieldName, Raster, Region, Species, Terrain, World, limits, refuse};

use crate::preset::library_species;
use crate::{Error, Preset, Setting, Warnings};

/// Whatever is left out comes from the preset.
#[derive(Debug, Clone, Default)]
pub struct NewProject {
    pub preset: Option<String>,
    pub terrain: Option<PathBuf>,
    pub scale: TerrainScale,
    pub latitude_deg: Option<f32>,
    pub climate: Option<PathBuf>,
    pub species: Option<Vec<String>>,
    /// X, Y, width and depth.
    pub region_m: Option<[f32; 4]>,
    pub seed: Option<u64>,
}

const DEFAULT_SEED: u64 = 1;

impl NewProject {
    pub fn from_preset(id: &str) -> Self {
        Self { preset: Some(id.to_owned()), ..Self::default() }
    }

    pub fn build(&self) -> Result<(World, Warnings), Error> {
        let preset = Preset::named(self.preset.as_deref().unwrap_or(Preset::DEFAULT))?;
        let seed = self.seed.unwrap_or(DEFAULT_SEED);
        let species = match (&self.species, preset.species.is_empty()) {
            (None, true) => Species::built_in(),
            (ids, _) => library_species(ids.as_ref().unwrap_or(&preset.species))?,
        };
        let (mut warnings, mut latitude_deg, mut blocked) = (Warnings::new(), self.latitude_deg, None);
        let terrain = if let Some(path) = &self.terrain {
            let imported = read_terrain(path, &self.scale)?;
            (warnings, latitude_deg) = (imported.warnings, latitude_deg.or(imported.latitude_deg));
            imported.terrain
        } else {
            let terrain;
            (terrain, blocked) = self.generate(&preset, seed)?;
            terrain
        };

        let mut world = World::new(terrain, species, seed);
        world.fields.extend(blocked.map(|mask| (FieldName::Blocked, Arc::new(mask))));
        if preset.all_in_detail {
            world.settings.region = Region::centred(world.terrain.size_m(), *limits::REGION_SIDE_M.end());
        }
        let chosen = [latitude_deg.map(Setting::LatitudeDeg), self.region_m.map(Setting::Region)];
        for setting in preset.settings.iter().chain(chosen.iter().flatten()) {
            setting.apply(&mut world)?;
        }
        if let Some(path) = &self.climate {
            let table = read_climate(path)?;
            (world.climate.temperature_c, world.climate.precipitation_mm) =
                (table.temperature_c, table.precipitation_mm);
        }
        world.check_settings()?;
        Ok((world, warnings))
    }

    /// The preset's terrain, and its blocked soil if it has any.
    fn generate(&self, preset: &Preset, seed: u64) -> Result<(Terrain, Option<Raster>), Error> {
        /// A larger terrain gets larger cells, unless the artist gives their size.
        const MAX_DEFAULT_SIDE: f32 = 2_048.0;
        if self.scale.height_m.is_some() {
            refuse!("a height range scales an imported terrain: give the terrain's file too, or leave the range out");
        }
        let size_m = self.scale.width_m.unwrap_or(preset.size_m);
        let cell_m = self.scale.cell_m.unwrap_or(preset.cell_m.max(size_m / MAX_DEFAULT_SIDE));
        let terrain = preset.landform.generate(seed, size_m, cell_m)?;
        let blocked = preset.landform.blocked_soil(seed, terrain.elevation_m().grid);
        Ok((terrain, blocked))
    }
}
