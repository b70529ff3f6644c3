//! A new world from a preset and the artist's choices.

use std::path::PathBuf;
use std::sync::Arc;

use ecotone_formats::{TerrainEdits, TerrainScale, read_edited_terrain};
use ecotone_site::Site;
use ecotone_world::{FieldName, Region, Species, Terrain, Unwatched, World, landform, limits, refuse};
use glam::Vec2;

use crate::library::library_species;
use crate::{Backend, Error, Populate, Preset, Setting, Warnings, climate_settings};

/// Whatever is left out comes from the preset.
#[derive(Debug, Clone, Default)]
pub struct NewProject {
    pub preset: Option<String>,
    pub terrain: Option<PathBuf>,
    pub scale: TerrainScale,
    pub edits: TerrainEdits,
    pub latitude_deg: Option<f32>,
    pub climate: Option<PathBuf>,
    /// Its id or name, if the climate's file has several.
    pub station: Option<String>,
    pub species: Option<Vec<String>>,
    /// X, Y, width and depth.
    pub region_m: Option<[f32; 4]>,
    pub seed: Option<u64>,
}

impl NewProject {
    pub fn from_preset(id: &str) -> Self {
        Self { preset: Some(id.to_owned()), ..Self::default() }
    }

    pub fn build(&self) -> Result<(World, Warnings), Error> {
        let preset = Preset::named(self.preset.as_deref().unwrap_or(Preset::DEFAULT))?;
        let seed = self.seed.unwrap_or(preset.seed);
        let mut species = match (&self.species, preset.species.is_empty()) {
            // Those of sub-biomes are local kinds of the others.
            (None, true) => Species::built_in().into_iter().filter(|species| species.sub_biomes.is_empty()).collect(),
            (ids, _) => library_species(ids.as_ref().unwrap_or(&preset.species))?,
        };
        for one in &mut species {
            one.seeding.rain_weight = *preset.rain_weights.get(&one.id).unwrap_or(&one.seeding.rain_weight);
        }
        let (mut warnings, mut latitude_deg, mut masks) = (Warnings::new(), self.latitude_deg, Vec::new());
        let terrain = if let Some(path) = &self.terrain {
            let imported = read_edited_terrain(path, &self.scale, &self.edits)?;
            (warnings, latitude_deg) = (imported.warnings, latitude_deg.or(imported.latitude_deg));
            imported.terrain
        } else {
            let terrain = self.generate(&preset, seed)?;
            masks = preset.landform.masks(seed, terrain.elevation_m().grid);
            masks.extend(
                preset.is_cleared.then(|| (FieldName::Density, landform::clearing(seed, terrain.elevation_m().grid))),
            );
            terrain
        };

        let mut world = World::new(terrain, species, seed);
        world.fields.extend(masks.into_iter().map(|(name, mask)| (name, Arc::new(mask))));
        if let Some(side_m) = preset.all_in_detail.then_some(*limits::REGION_SIDE_M.end()).or(preset.region_m) {
            world.settings.region = Region::centred(world.terrain.size_m(), side_m);
        }
        let (mut settings, station_deg, said) = self
            .climate
            .as_deref()
            .map(|path| climate_settings(path, self.station.as_deref()))
            .transpose()?
            .unwrap_or_default();
        warnings.extend(said);
        let latitude_deg = latitude_deg.or(station_deg);
        let chosen = [latitude_deg.map(Setting::LatitudeDeg), self.region_m.map(Setting::Region)];
        settings.extend(chosen.into_iter().flatten());
        for setting in preset.settings.iter().chain(&settings) {
            crate::setting::apply(setting, &mut world)?;
        }
        world.check_settings()?;
        crate::weather::refresh(&mut world)?;
        Site::on_cpu().estimate(&mut world)?;
        warnings.extend(holes_warning(&world));
        Ok((world, warnings))
    }

    fn generate(&self, preset: &Preset, seed: u64) -> Result<Terrain, Error> {
        /// A larger terrain gets larger cells, unless the artist gives their size.
        const MAX_DEFAULT_SIDE: f32 = 2_048.0;
        if self.scale.height_m.is_some() {
            refuse!("a height range scales an imported terrain: give the terrain's file too, or leave the range out");
        }
        if self.edits != TerrainEdits::default() {
            refuse!("only an imported terrain is cropped, resampled, smoothed or in feet: give the terrain's file too");
        }
        let size_m = self.scale.width_m.unwrap_or(preset.size_m);
        let cell_m = self.scale.cell_m.unwrap_or(preset.cell_m.max(size_m / MAX_DEFAULT_SIDE));
        Ok(preset.landform.generate(seed, size_m, cell_m)?)
    }
}

/// Says so if most of the detail region lies in holes of the terrain.
pub(crate) fn holes_warning(world: &World) -> Option<String> {
    let region = world.settings.region;
    let point_m =
        |i: u16| region.origin_m + region.size_m * (Vec2::new(f32::from(i % 10), f32::from(i / 10)) + 0.5) / 10.0;
    let percent = (0..100).filter(|&i| world.terrain.ground_m(point_m(i)).is_none()).count();
    (percent > 50)
        .then(|| format!("{percent}% of the detail region has no data, and nothing grows there: set another region"))
}

impl Preset {
    /// As the studio opens it.
    pub fn first_world(&self) -> Result<World, Error> {
        let (mut world, _) = NewProject::from_preset(&self.id).build()?;
        if self.is_populated {
            Populate::default().apply(&mut world)?;
        }
        if let Some(minutes) = self.sky_minutes {
            crate::weather::run(&mut world, minutes, Backend::Auto, &Unwatched)?;
        }
        Ok(world)
    }
}
