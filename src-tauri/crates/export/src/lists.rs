//! Tables: the plants, their branch skeletons, and points in each engine's own axes and units.

use std::f32::consts::TAU;
use std::io::Write;
use std::path::Path;

use ecotone_formats::figures::{csv_cell, put_fixed, put_whole};
use ecotone_formats::{FormatError, PLANT_COLUMNS, put_plant_row, write_file};
use ecotone_meshing::geometry::branch_graph;
use ecotone_world::{Patch, Plant};
use glam::{Mat3, Quat, Vec3};
use rayon::prelude::*;

use crate::gltf::{self, y_up};
use crate::variants::{Instance, Variant};
use crate::{Engine, Selection, Variants, names};

/// On a cliff, a trunk is sunk by no more than about five of its radii.
const MIN_NORMAL_Z: f32 = 0.2;

fn species_cells(selection: &Selection) -> Vec<String> {
    selection.world.species.iter().map(|species| csv_cell(&species.id).into_owned()).collect()
}

/// A row for each plant, in our own axes. `in_canopy` says so of each plant of a patch.
pub fn write_plants(
    path: &Path,
    selection: &Selection,
    in_canopy: impl Fn(&Patch) -> Vec<bool> + Sync,
) -> Result<(), FormatError> {
    let _span = tracing::debug_span!("write plants").entered();
    let species = species_cells(selection);
    write_file(path, |out| {
        writeln!(out, "{PLANT_COLUMNS}")?;
        selection.stream_with(out, in_canopy, |layers, index, (plant, _), text| {
            put_plant_row(text, plant, &species[usize::from(plant.species)], layers[index])
        })
    })
}

/// A row for each joint of each plant that has a graph.
pub fn write_skeletons(path: &Path, selection: &Selection) -> Result<(), FormatError> {
    let _span = tracing::debug_span!("write skeletons").entered();
    let species = species_cells(selection);
    write_file(path, |out| {
        writeln!(out, "plant,species,node,parent,order,x_m,y_m,z_m,diameter_m")?;
        selection.stream(out, |(plant, modules), text| {
            let start = format!("{},{}", plant.id, species[usize::from(plant.species)]);
            for (node, joint) in branch_graph(selection.world, plant, modules).into_iter().enumerate() {
                text.extend(
                    format!("{start},{node},{},{}", joint.parent.map_or(-1, |parent| parent as i64), joint.order)
                        .bytes(),
                );
                put_cells(text, &(plant.position_m + joint.position_m).to_array(), 3);
                put_cells(text, &[joint.diameter_m], 4);
                text.push(b'\n');
            }
        })
    })
}

/// Writes the variants that have no asset of the artist's into a folder, and the engine's script. Returns each
/// variant's mesh.
pub fn write_models(
    path: &Path,
    selection: &Selection,
    variants: &Variants,
    engine: Engine,
) -> Result<Vec<String>, FormatError> {
    let _span = tracing::debug_span!("write models").entered();
    if let Some((name, script)) = engine.script() {
        write_file(&path.with_file_name(name), |out| out.write_all(script.as_bytes()))?;
    }
    let write = |variant: &Variant| {
        selection.check_cancelled().map_err(|error| FormatError::writing(path, &error))?;
        if let Some((asset, _)) = &variant.asset {
            return Ok(asset.clone());
        }
        let ((name, folder), file) = (names::make_folder(path, "_models")?, format!("{}.glb", variant.name));
        gltf::write_plant(&folder.join(&file), selection.world, &variant.name, variant.plant.species, |level| {
            variant.model(selection.world, level)
        })?;
        Ok(format!("{name}/{file}"))
    };
    variants.all.par_iter().map(write).collect()
}

/// A row for each plant, in the engine's axes and units.
///
/// `meshes` is what [`write_models`] returned. `heights_m` is the heightmap's range, of which Unity takes shares.
pub fn write_points(
    path: &Path,
    selection: &Selection,
    variants: &Variants,
    meshes: &[String],
    engine: Engine,
    heights_m: [f32; 2],
) -> Result<(), FormatError> {
    let _span = tracing::debug_span!("write points").entered();
    let (world, area, species) = (selection.world, selection.area, species_cells(selection));
    let meshes: Vec<_> = meshes.iter().map(|mesh| csv_cell(mesh)).collect();
    let header = match engine {
        Engine::Unreal => "Name,X,Y,Z,Yaw,ScaleX,ScaleY,ScaleZ,Species,Mesh",
        Engine::Unity => "id,x,y,z,rotation,width_scale,height_scale,species,mesh",
        Engine::Godot => "id,xx,yx,zx,ox,xy,yy,zy,oy,xz,yz,zz,oz,species,mesh",
        Engine::Houdini => "id,Px,Py,Pz,orientx,orienty,orientz,orientw,pscale,scalex,scaley,scalez,species,instance",
    };
    let put = |plant: &Plant, text: &mut Vec<u8>| {
        let Instance { kind: variant, yaw_rad, width_scale, height_scale } = variants.instance(world, plant, |_| true);
        // Our own trunks go on into the ground. Any other would float on its downhill side.
        let normal = variants.all[variant]
            .asset
            .as_ref()
            .map_or(Vec3::Z, |_| world.terrain.normal(plant.position_m.truncate(), 0.0));
        let foot_m = plant.position_m
            - Vec3::Z * plant.trunk_diameter_m / 2.0 * normal.truncate().length() / normal.z.max(MIN_NORMAL_Z);
        put_whole(text, plant.id);
        // Left-handed axes turn the other way.
        match engine {
            Engine::Unreal => {
                put_cells(text, &[100.0 * foot_m.x, -100.0 * foot_m.y, 100.0 * foot_m.z, -yaw_rad.to_degrees()], 1);
                put_cells(text, &[width_scale, width_scale, height_scale], 3);
            }
            Engine::Unity => {
                let place = (foot_m.truncate() - area.origin_m) / area.size_m;
                put_cells(text, &[place.x, (foot_m.z - heights_m[0]) / (heights_m[1] - heights_m[0]), place.y], 7);
                put_cells(text, &[TAU - yaw_rad, width_scale, height_scale], 3);
            }
            Engine::Godot => {
                let basis = Mat3::from_rotation_y(yaw_rad)
                    * Mat3::from_diagonal(Vec3::new(width_scale, height_scale, width_scale));
                (0..3).for_each(|row| put_cells(text, &basis.row(row).extend(y_up(foot_m)[row]).to_array(), 3));
            }
            Engine::Houdini => {
                put_cells(text, &y_up(foot_m).to_array(), 3);
                put_cells(text, &Quat::from_rotation_y(yaw_rad).to_array(), 4);
                put_cells(text, &[height_scale, width_scale / height_scale, 1.0, width_scale / height_scale], 3);
            }
        }
        [",", &species[usize::from(plant.species)], ",", &meshes[variant], "\n"]
            .iter()
            .for_each(|part| text.extend(part.bytes()));
    };
    write_file(path, |out| {
        writeln!(out, "{header}")?;
        selection.stream(out, |(plant, _), text| put(plant, text))
    })
}

#[inline]
fn put_cells(text: &mut Vec<u8>, values: &[f32], decimals: u32) {
    for &value in values {
        text.push(b',');
        put_fixed(text, value, decimals);
    }
}
