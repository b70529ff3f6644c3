//! A weather station and its twelve months.

use ecotone_world::Invalid;

/// Mean temperature and total precipitation, from January.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ClimateTable {
    pub temperature_c: [f32; 12],
    pub precipitation_mm: [f32; 12],
}

/// One place of a file. A file that names none has one, with no id and no name.
#[derive(Debug, Clone, PartialEq)]
pub struct Station {
    pub id: String,
    pub name: String,
    pub latitude_deg: Option<f32>,
    /// Or what its record lacks.
    pub climate: Result<ClimateTable, Invalid>,
    /// What had to be assumed.
    pub warnings: Vec<String>,
}

impl Station {
    pub fn label(&self) -> String {
        if self.id.is_empty() || self.name.is_empty() {
            format!("{}{}", self.name, self.id)
        } else {
            format!("{} ({})", self.name, self.id)
        }
    }
}
