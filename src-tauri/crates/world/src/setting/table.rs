//! Every setting, with the struct that stores it. `docs/contributing.md` shows how to add one.
//!
//! Project files and `state_hash` hold these structs as JSON, so their fields keep their names and their order. A new
//! field goes last in its struct and has `omit_default`, so that older projects open and keep their hash.

use std::collections::BTreeMap;
use std::num::NonZeroU32;

use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::declaration::ValueType::{Integer, List, Text};
use super::declaration::Widget::{Buttons, Checkbox, CurvedSlider, Menu, NumberBox, Slider};
use super::declaration::{Choice, Declaration, Notation, Scalar, Section, ValueType, json};
use crate::{ClimateChange, Invalid, Region, Tile, World, limits};

choices! {
    /// How much of its surroundings a plant responds to.
    pub enum Environment {
        Climate => "Climate", "The climate graph and the altitude alone";
        Site => "Site", "Also sun, wind, water and soil, with streams and lakes";
        Ecoclimate => "Ecoclimate",
            "Also the weather: rain to windward, a warm lee, and the rain that the plants' own vapour makes";
    }

    /// A mask holds the first as 0.2, the second as 0.4, and so on. At 0 it leaves the `soil` setting's.
    #[derive(Default)]
    pub enum SoilType {
        #[default]
        Loam => "Loam", "Holds the rain";
        Sand => "Sand", "Drains and dries";
        Clay => "Clay", "Slow to soak";
        Crusted => "Crust", "Sheds rain if bare";
        Stony => "Stony", "Thin and dry";
    }

    #[derive(Default)]
    pub enum WaterCycle {
        #[default]
        Quick => "Quick", "Estimated from the months' means";
        Daily => "Daily", "Run through the days of each year, under that year's plants. Growing is much slower.";
    }

    #[derive(Default)]
    pub enum Density {
        Sparse => "Sparse", "Open woodland";
        #[default]
        Dense => "Dense", "Closed forest";
    }
}

/// One figure for the year, which keeps the shape of the seasons, or one for each month from January.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(untagged)]
pub enum Monthly {
    Year(f32),
    Months([f32; 12]),
}

settings! {
    /// The climate graph: monthly means from January, which hold at the reference elevation. The default is a cool
    /// temperate upland.
    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
    pub struct Climate in climate {
        temperature_c: [f32; 12] = [-1.5, -0.5, 3.0, 7.5, 12.0, 15.0, 17.0, 16.5, 12.5, 8.0, 3.0, -0.1];
        precipitation_mm: [f32; 12] = [60.0, 55.0, 65.0, 65.0, 90.0, 100.0, 105.0, 95.0, 70.0, 65.0, 65.0, 65.0];
        latitude_deg: f32 = 47.0
            => "Latitude", "Sets the sun's path and each slope's sun. It is negative in the south, and does not turn the seasons.",
            unit("°"), range(-90.0..=90.0), undo("Climate"), control(Section::Location, Slider), step(0.1);
        reference_elevation_m: f32 = 0.0
            => "Graph holds at", "The altitude of the climate graph's temperatures. At first it is the terrain's median.",
            unit("m"), range(limits::ELEVATION_M), without_default(), undo("Climate"),
            control(Section::Location, NumberBox), span(-500.0..=9_000.0);
        lapse_c_per_km: f32 = 6.5
            => "Cooling uphill", "The lapse rate: how much colder it is a kilometre higher. Real air cools by about 6.5 °C.",
            unit("°C/km"), range(0.0..=60.0), undo("Climate"), control(Section::Location, CurvedSlider), step(0.1);
        wind_m_per_s: f32 = 3.0
            => "Speed", "The wind's mean speed. It dries and stunts plants on crests, and sways them in the studio.",
            unit("m/s"), range(0.0..=60.0), undo("Climate"), control(Section::Wind, Slider), step(0.1), span(0.0..=25.0);
        wind_from_deg: f32 = 270.0
            => "Comes from", "The wind's bearing, clockwise from north. It decides the lee, and storms throw trees away from it.",
            unit("°"), range(0.0..=360.0), undo("Climate"), control(Section::Wind, Slider);
        /// How the graph changes over the years, in order. Between two years it is interpolated, and beyond them held.
        changes: Vec<ClimateChange> = Vec::new();
    }

    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
    pub struct Settings in settings {
        seed: u64 = 0
            => "Random seed", "Another number gives another forest from the same settings",
            without_default(), control(Section::Seeding, NumberBox);
        environment: Environment = Environment::Site
            => "Plants respond to", "What decides where each species can live", control(Section::Site, Buttons);
        region: Region = Region::whole(Vec2::splat(Region::DEFAULT_SIDE_M));
        seed_rain_per_ha: f32 = Settings::SEED_RAIN_PER_HA
            => "Seed rain", "Seeds of each species that arrive from outside, on a hectare in a year, where its climate is ideal",
            unit("/ha"), range(0.0..=10_000.0), control(Section::Seeding, CurvedSlider), step(0.1), span(0.0..=100.0);
        reproduction: bool = true
            => "Plants seed themselves", "Without it, only the seed rain and the plant brush add plants",
            control(Section::Seeding, Checkbox);
        orientation_search: bool = true => "Orientation search", "Whether new branches turn away from their neighbours";
        /// When pictures are taken. No model reads it.
        moment: Moment = Moment::default();
        /// The years between automatic snapshots, if any are taken.
        snapshot_every_years: Option<NonZeroU32> = None, omit_default;
        site: SiteSettings = SiteSettings::default(), omit_default;
        stand_model: bool = false, omit_default
            => "Plants live outside the detail region",
            "Whether plants outside the detail region grow, seed and die. Otherwise they stay as they are, which is quicker. At first it is on for a terrain of up to 50 km².",
            without_default(), control(Section::Seeding, Checkbox);
        populate: PopulateSettings = PopulateSettings::default(), omit_default;
        weather: WeatherSettings = WeatherSettings::default(), omit_default;
    }

    /// A day and an hour. The default is a July afternoon.
    #[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
    pub struct Moment in settings.moment {
        day_of_year: f32 = 200.0
            => "Date", "The day of pictures, from 1 on 1 January. It sets the sun's path, the leaves and the snow, and does not affect growth.",
            range(1.0..=366.0), undo("Light"), control(Section::Light, Slider), span(1.0..=365.0), notation(Notation::Date);
        hour: f32 = 15.5
            => "Time of day", "The solar time of pictures: the sun is highest at 12:00",
            range(0.0..=24.0), undo("Light"), control(Section::Light, Slider), step(0.25), notation(Notation::Time);
    }

    /// What a project says of its ground and its water.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
    #[serde(default)]
    pub struct SiteSettings in settings.site {
        soil: SoilType = SoilType::default() => "Soil", "The soil wherever no other type is painted", control(Section::Site, Menu);
        water_cycle: WaterCycle = WaterCycle::default()
            => "Water cycle", "How streams, lakes and soil water are worked out", control(Section::Site, Buttons);
        microclimate: bool = true
            => "Plants change their site", "Whether plants open the soil to the rain, and cool and moisten the air in their shade",
            control(Section::Site, Checkbox);
    }

    /// What a project says of how it is populated.
    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
    #[serde(default)]
    pub struct PopulateSettings in settings.populate {
        /// A built-in style's name, or a trained one's path.
        style: String = "conifer".to_owned();
        density: Density = Density::default() => "Density", "The most that Populate gives, whatever is painted";
        /// Of the canopy, by species id. The others share the rest as the site has it.
        target_share: BTreeMap<String, f32> = BTreeMap::new();
        live_update: bool = false
            => "Populate as I paint", "A stroke of density or of a species' share replaces the plants under it and 16 m about it",
            control(Section::Brush, Checkbox);
        /// The one tile whose plants the project holds, if it was populated so.
        #[ts(optional)]
        tile: Option<Tile> = None, omit_default;
    }

    /// The air that comes in from beyond the terrain. Heights are above the terrain's lowest point. The default is a
    /// summer day with cumulus.
    #[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
    #[serde(default)]
    pub struct WeatherSettings in settings.weather {
        air_temperature_c: f32 = 25.0
            => "Temperature", "The temperature of the sky's air, at the terrain's lowest point",
            unit("°C"), range(-30.0..=45.0), undo("Weather"), control(Section::Air, Slider), step(0.5);
        humidity: f32 = 0.48
            => "Humidity", "The air's relative humidity at the ground. Damper air has a lower cloud base.",
            unit("share"), range(0.0..=1.0), undo("Weather"), control(Section::Air, Slider), step(0.005);
        mixed_layer_m: f32 = 1_350.0
            => "Mixed layer", "The height up to which the air is stirred. Stirred past the cloud base, it makes a sheet of cloud.",
            unit("m"), range(0.0..=4_000.0), undo("Weather"), control(Section::AirAloft, Slider), step(10.0);
        humidity_aloft: f32 = 0.7
            => "Humidity aloft", "The humidity between the mixed layer and the inversion. Dry air wears clouds away.",
            unit("share"), range(0.0..=1.0), undo("Weather"), control(Section::AirAloft, Slider), step(0.01);
        air_lapse_c_per_km: f32 = 6.5
            => "Cooling aloft", "The lapse rate above the mixed layer. The faster the air cools with height, the more clouds tower.",
            unit("°C/km"), range(0.0..=9.5), undo("Weather"), control(Section::AirAloft, Slider), step(0.1);
        inversion_m: f32 = 2_300.0
            => "Inversion", "The height of the warm layer at which clouds stop rising. A large change starts the sky anew.",
            unit("m"), range(0.0..=12_000.0), undo("Weather"), control(Section::Air, CurvedSlider), step(10.0);
        ground_heat_w_per_m2: f32 = 200.0
            => "Ground's heat", "Sunlit ground sends up thermals. At night it is negative, and chills the air into fog.",
            unit("W/m²"), range(-100.0..=600.0), undo("Weather"), control(Section::Air, Slider), step(5.0);
        air_wind_m_per_s: f32 = 1.5
            => "Wind", "The speed of the sky's wind, which blows from the climate's direction",
            unit("m/s"), range(0.0..=30.0), undo("Weather"), control(Section::Air, CurvedSlider), step(0.1);
        weather_cells: u32 = 64
            => "Cells a side", "The cells along each side of the sky. More give finer clouds, and take much longer. A change starts the sky anew.",
            range(16.0..=192.0), undo("Weather"), control(Section::AirAloft, Slider), step(8.0);
        weather_scale: f32 = 1.0
            => "Scale", "The air takes the terrain to be this many times as large. Clouds are then small and low, and a hill has a mountain's rain shadow.",
            unit("×"), range(1.0..=20.0), undo("Weather"), control(Section::AirAloft, Slider), step(0.5);
    }

    // The document applies these, in its `setting.rs`.
    composite {
        TemperatureC(Monthly)
            => "Temperature", "The climate graph's temperatures. A yearly mean shifts all months alike.",
            takes(List, "the yearly mean from -30 to 40, or 12 monthly means"), unit("°C"), undo("Climate"),
            read(|world| json(world.climate.temperature_c));
        PrecipitationMm(Monthly)
            => "Rainfall", "The climate graph's rain and snow. A yearly total scales all months alike.",
            takes(List, "the yearly total from 0 to 12000, or 12 monthly totals"), unit("mm"), undo("Climate"),
            read(|world| json(world.climate.precipitation_mm));
        ClimateChange(Vec<f32>)
            => "Climate change", "How the climate graph changes. It is interpolated between the years, and held beyond them.",
            takes(List, "YEAR,WARMING_C,RAIN_FACTOR for each of any number of years, or nothing"), undo("Climate"),
            read(|world| {
                let changes = world.climate.changes.iter();
                changes.map(|change| json((change.year, change.warming_c, change.precipitation_factor))).collect()
            });
        Species(Vec<String>)
            => "Species", "The project's species. The plants of any that is left out are removed.",
            takes(List, "a list of species ids"), undo("Species"),
            read(|world| world.species.iter().map(|species| json(&species.id)).collect());
        RainWeight(String, f32)
            => "Seed rain weight", "Scales one species' seed rain",
            takes(List, "SPECIES,WEIGHT from 0 to 100"), undo("Species"),
            read(|world| world.species.iter().map(|species| json(species.seeding.rain_weight)).collect());
        Asset(String, f32, String)
            => "Your own mesh", "Stands in for a species of about that height in point lists",
            takes(List, "SPECIES,HEIGHT_M,PATH, or no path to remove it"), undo("Species");
        Region([f32; 4])
            => "Detail region", "Where plants grow branch by branch. At first it is the middle 500 x 500 m.",
            takes(List, "X,Y,W,H in metres"), unit("m"), undo("Detail region"),
            read(|world| json([world.settings.region.origin_m, world.settings.region.size_m].map(<[f32; 2]>::from).as_flattened()));
        Style(String)
            => "Canopy style", "The learned pattern of crowns and gaps that Populate follows",
            takes(Text, "conifer, broadleaf, savanna, or a trained style's file"),
            default(|| json(PopulateSettings::default().style)), read(|world| json(&world.settings.populate.style));
        TargetShare(String, Option<f32>)
            => "Share of the canopy", "One species' share of a populated canopy. With auto, the site decides.",
            takes(List, "SPECIES,SHARE from 0 to 1, or SPECIES,auto"),
            read(|world| json(&world.settings.populate.target_share));
        SnapshotEveryYears(u32)
            => "Automatic snapshots", "The years between automatic snapshots",
            takes(Integer, "a whole number, or 0 for none"), unit("years"), default(|| json(0)),
            read(|world| json(world.settings.snapshot_every_years.map_or(0, u32::from)));
        Sky(String)
            => "Sky", "Clears the clouds, and gives the air the settings of a built-in sky. The cells and the scale stay.",
            takes(Text, "fog, stratus, stratocumulus, cumulus or cumulonimbus"), undo("Weather");
    }
}
