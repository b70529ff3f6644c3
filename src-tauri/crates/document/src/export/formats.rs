//! Every export format, declared once. The choice of a writer, the refusals, the command line's help, the studio's
//! dialog and the manual's table all come from here.

use serde::Serialize;
use ts_rs::TS;

use super::ExportChoice::{self, *};
use super::{Request, Written, plants, whole};

#[derive(Debug, Serialize, TS)]
#[ts(rename = "ExportFormat")]
#[non_exhaustive]
pub struct Format {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// The name that the studio offers for the file.
    pub file_name: &'static str,
    /// The first is the usual one.
    pub endings: &'static [&'static str],
    /// The choice that asks for this format, among those with the same ending.
    pub needs: Option<ExportChoice>,
    /// The further choices that it follows. Any other is refused.
    pub takes: &'static [ExportChoice],
    #[serde(skip)]
    pub(super) write: fn(&Request) -> Written,
}

pub const FORMATS: &[Format] = &[
    Format {
        name: "usd",
        label: "Scene (USD)",
        help: "The terrain, textured trees and their instances, for Blender, Houdini and Unreal. It takes millions of plants.",
        file_name: "landscape",
        endings: &["usda", "usd"],
        needs: None,
        takes: &[Filter, Dead, Tiles, Heroes, LevelOfDetail, NoTerrain],
        write: plants::write_usd_scene,
    },
    Format {
        name: "gltf",
        label: "Scene (glTF)",
        help: "One file, with three levels of detail. It suits small scenes and the web.",
        file_name: "landscape",
        endings: &["glb"],
        needs: None,
        takes: &[Filter, Dead, Tiles, Heroes, NoTerrain],
        write: plants::write_gltf_scene,
    },
    Format {
        name: "points",
        label: "Point list for an engine",
        help: "In the engine's axes and units, with the meshes and any import script. A species names your own meshes under Look.",
        file_name: "points",
        endings: &["csv"],
        needs: Some(Engine),
        takes: &[Filter, Dead, Tiles],
        write: plants::write_points,
    },
    Format {
        name: "maps",
        label: "Heightmap and weight maps",
        help: "With a weight map for each species, and for grass, litter and wetness.",
        file_name: "heightmap",
        endings: &["png", "r16", "raw"],
        needs: None,
        takes: &[Filter, Dead, Tiles, Engine, Size],
        write: plants::write_maps,
    },
    Format {
        name: "table",
        label: "Table of plants (CSV)",
        help: "Each plant's place, size and age, in metres.",
        file_name: "plants",
        endings: &["csv"],
        needs: None,
        takes: &[Filter, Dead, Tiles, OnePlant],
        write: plants::write_table,
    },
    Format {
        name: "skeletons",
        label: "Branch skeletons (CSV)",
        help: "Each joint of the detail region's plants, with its parent and its diameter.",
        file_name: "skeletons",
        endings: &["csv"],
        needs: Some(Skeletons),
        takes: &[Filter, Dead, Tiles, OnePlant],
        write: plants::write_skeletons,
    },
    Format {
        name: "plant_gltf",
        label: "One plant (glTF)",
        help: "Its own branches and leaves, with three levels of detail.",
        file_name: "plant",
        endings: &["glb"],
        needs: Some(OnePlant),
        takes: &[Filter, Dead, NoTerrain],
        write: plants::write_gltf_plant,
    },
    Format {
        name: "plant_obj",
        label: "One plant (OBJ)",
        help: "Its own branches and leaves, at one level of detail.",
        file_name: "plant",
        endings: &["obj"],
        needs: Some(OnePlant),
        takes: &[Filter, Dead, LevelOfDetail],
        write: plants::write_obj_plant,
    },
    Format {
        name: "field",
        label: "Field (GeoTIFF)",
        help: "Any field or mask in its own unit, at the terrain's place on Earth.",
        file_name: "field",
        endings: &["tif", "tiff"],
        needs: Some(Field),
        takes: &[],
        write: whole::write_field,
    },
    Format {
        name: "mask",
        label: "Mask (PNG)",
        help: "One painted mask, which can be painted elsewhere and brought back.",
        file_name: "mask",
        endings: &["png"],
        needs: Some(Field),
        takes: &[],
        write: whole::write_mask,
    },
    Format {
        name: "species",
        label: "Species library (JSON)",
        help: "The project's species, for another project or another artist.",
        file_name: "species",
        endings: &["json"],
        needs: None,
        takes: &[],
        write: whole::write_species,
    },
    Format {
        name: "clouds",
        label: "Clouds (OpenVDB)",
        help: "The sky's cloud and rain as volumes.",
        file_name: "clouds",
        endings: &["vdb"],
        needs: None,
        takes: &[],
        write: whole::write_clouds,
    },
];

impl Format {
    pub(super) fn accepts(&self, choice: ExportChoice) -> bool {
        self.needs == Some(choice) || self.takes.contains(&choice)
    }

    /// Such as `Scene (USD) as .usda`.
    pub(super) fn mention(&self) -> String {
        format!("{} as .{}", self.label, self.endings[0])
    }
}
