//! A project's settings. Each is declared once, in `table.rs`, and all else is derived from that.

#[macro_use]
mod macros;
mod declaration;
mod table;
mod text;

pub use self::declaration::{Choice, Control, Declaration, Notation, Section, ValueType, Widget};
pub use self::table::{
    Climate, Density, Environment, Moment, Monthly, PopulateSettings, Setting, Settings, SiteSettings, SoilType,
    WaterCycle, WeatherSettings,
};
