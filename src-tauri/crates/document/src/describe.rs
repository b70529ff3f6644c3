//! All that is declared: settings, fields, processes and export formats. The keys are part of the command line's
//! contract.

use ecotone_world::process::{Data, Process};
use ecotone_world::setting::Declaration;
use ecotone_world::{FieldName, Setting};
use serde::Serialize;

use crate::export::{FORMATS, Format};
use crate::fields::{FieldInfo, Group};
use crate::schedule;

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Description {
    pub settings: &'static [Declaration],
    pub fields: Vec<FieldDescription>,
    /// In the order of a year.
    pub processes: Vec<ProcessDescription>,
    pub formats: &'static [Format],
}

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct FieldDescription {
    pub name: String,
    pub label: String,
    pub unit: &'static str,
    pub help: &'static str,
    pub group: Group,
    pub is_seasonal: bool,
    /// Its value where a world has no raster of it. Null for no data, and for a field that is worked out on request.
    pub default: Option<f32>,
    pub written_by: Vec<&'static str>,
}

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct ProcessDescription {
    pub name: &'static str,
    pub help: &'static str,
    /// Empty if it always runs.
    pub runs_if: String,
    pub reads: Vec<Data>,
    /// Those of `reads` that it takes as last year left them.
    pub reads_last_year: &'static [Data],
    pub settings: &'static [&'static str],
    pub writes: &'static [Data],
}

pub fn describe() -> Description {
    let processes: Vec<&Process> = schedule::in_order().map(|scheduled| scheduled.process).collect();
    let field = |FieldInfo { name, label, unit, about, group, is_seasonal, .. }| {
        let stored = FieldName::ALL.into_iter().find(|field| field.name() == name);
        let writers = processes.iter().filter(|process| process.written_fields().any(|field| Some(field) == stored));
        FieldDescription {
            default: stored.map(FieldName::default_value).filter(|value| !value.is_nan()),
            written_by: writers.map(|process| process.name).collect(),
            name,
            label,
            unit,
            help: about,
            group,
            is_seasonal,
        }
    };
    Description {
        settings: Setting::DECLARATIONS,
        fields: FieldInfo::common().into_iter().map(field).collect(),
        processes: processes.iter().copied().map(ProcessDescription::of).collect(),
        formats: FORMATS,
    }
}

impl ProcessDescription {
    fn of(process: &Process) -> Self {
        let Process { name, help, reads_last_year, settings, writes, .. } = *process;
        let (runs_if, reads) = (process.condition(), process.all_reads().collect());
        Self { name, help, runs_if, reads, reads_last_year, settings, writes }
    }
}
