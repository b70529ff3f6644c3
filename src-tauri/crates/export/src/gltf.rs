//! Binary glTF, with `EXT_mesh_gpu_instancing` and `MSFT_lod`. It has metres, y up and north along -z.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Cursor, Seek, Write};
use std::path::Path;

use bytemuck::{bytes_of, cast_slice};
use ecotone_formats::{FormatError, write_file};
use ecotone_meshing::baking::{self, LEVELS, Mesh, PARTS};
use ecotone_world::{Plant, World};
use glam::{Quat, Vec2, Vec3};
use image::{DynamicImage, ImageFormat};
use serde_json::{Value, json};

use crate::ground;
use crate::material::{ALPHA_CUTOFF, ROUGHNESS};
use crate::scene::Scene;

/// The passes that a scene makes over its plants.
pub const PASSES: usize = 3;
const INSTANCING: &str = "EXT_mesh_gpu_instancing";
const LODS: &str = "MSFT_lod";
/// The share of the screen under which each level gives way to the next.
const SCREEN_SHARES: [f32; LEVELS as usize] = [0.1, 0.005, 0.0];
// The format's codes for component types and buffer targets.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34_962;
const INDICES: u32 = 34_963;

/// From x east, y north and z up.
pub fn y_up(point: Vec3) -> Vec3 {
    Vec3::new(point.x, point.z, -point.y)
}

/// The terrain, an instanced node for each variant, and a node for each hero, in one file.
pub fn write(path: &Path, &Scene { selection, kinds: variants, cover, .. }: &Scene) -> Result<(), FormatError> {
    let world = selection.world;
    write_with(path, |file| {
        if let Some(cover) = cover {
            let material = file.material("ground", "ground", ground::picture(world, cover, selection.area).into())?;
            let mesh = file.mesh("terrain", [(&ground::mesh(world, selection.area), material)])?;
            file.roots.extend(mesh.map(|mesh| push(&mut file.nodes, json!({ "name": "terrain", "mesh": mesh }))));
        }
        let instance = |plant: &Plant| variants.instance(world, plant, |_| false);
        for (index, plants) in selection.grouped(|plant| instance(plant).kind) {
            let mut array = |element: &str, put: &(dyn Fn(&Plant, &mut Vec<u8>) + Sync)| {
                let view = file.view(None, |out| plants.stream(out, |(plant, _), bytes| put(plant, bytes)))?;
                io::Result::Ok(file.accessor(view, FLOAT, element, plants.count()))
            };
            let attributes = json!({
                "TRANSLATION": array("VEC3", &|plant, bytes| bytes.extend(bytes_of(&y_up(plant.position_m))))?,
                "ROTATION": array("VEC4", &|plant, bytes| bytes.extend(bytes_of(&Quat::from_rotation_y(instance(plant).yaw_rad))))?,
                "SCALE": array("VEC3", &|plant, bytes| bytes.extend(bytes_of(&y_up(instance(plant).scale()).abs())))?,
            });
            let variant = &variants.all[index];
            let mut node = json!({ "extensions": { INSTANCING: { "attributes": attributes } } });
            if let Some((asset, _)) = &variant.asset {
                node["extras"]["asset"] = json!(asset);
            }
            file.plant(world, &variant.name, variant.plant.species, &node, |level| variant.model(world, level))?;
        }
        for &hero @ (plant, _) in &selection.heroes {
            selection.check_cancelled()?;
            let node = json!({ "translation": y_up(plant.position_m) });
            file.plant(world, &variants.hero_name(plant), plant.species, &node, |level| {
                variants.hero_model(world, hero, level)
            })?;
        }
        Ok(())
    })
}

/// One plant with its foot at the origin.
pub fn write_plant(
    path: &Path,
    world: &World,
    name: &str,
    species: u16,
    model: impl Fn(u8) -> [Mesh; 3],
) -> Result<(), FormatError> {
    write_with(path, |file| file.plant(world, name, species, &json!({}), model))
}

/// The description must come first in the file, so the data waits in another until that is known.
fn write_with(path: &Path, fill: impl FnOnce(&mut Document) -> io::Result<()>) -> Result<(), FormatError> {
    let _span = tracing::debug_span!("write gltf").entered();
    write_file(path, |out| {
        let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
        let mut file = Document::new(tempfile::tempfile_in(folder)?);
        fill(&mut file)?;
        let data_bytes = file.data.stream_position()?;
        let mut description = serde_json::to_vec(&file.description(data_bytes))?;
        description.resize(description.len().next_multiple_of(4), b' ');
        let total = 20 + description.len() as u64 + if data_bytes > 0 { 8 + data_bytes } else { 0 };
        let total =
            u32::try_from(total).map_err(|_| io::Error::other("glTF holds at most 4 GB, so export tiles or USD"))?;
        out.write_all(
            &[b"glTF", cast_slice(&[2, total, description.len() as u32]), b"JSON", &description[..]].concat(),
        )?;
        if data_bytes > 0 {
            out.write_all(&[&(data_bytes as u32).to_le_bytes()[..], b"BIN\0"].concat())?;
            file.data.rewind()?;
            io::copy(file.data.get_mut(), out)?;
        }
        Ok(())
    })
}

fn push(list: &mut Vec<Value>, value: Value) -> usize {
    list.push(value);
    list.len() - 1
}

struct Document {
    data: BufWriter<File>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    images: Vec<Value>,
    materials: Vec<Value>,
    meshes: Vec<Value>,
    nodes: Vec<Value>,
    roots: Vec<usize>,
    /// By species. Its other parts' follow.
    first_materials: HashMap<u16, usize>,
}

impl Document {
    fn new(data: File) -> Self {
        let [views, accessors, images, materials, meshes, nodes] = Default::default();
        Self {
            data: BufWriter::new(data),
            views,
            accessors,
            images,
            materials,
            meshes,
            nodes,
            roots: Vec::new(),
            first_materials: HashMap::new(),
        }
    }

    fn view(&mut self, target: Option<u32>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<usize> {
        let start = self.data.stream_position()?;
        write(&mut self.data)?;
        let end = self.data.stream_position()?;
        self.data.write_all(&[0; 3][..(end.next_multiple_of(4) - end) as usize])?;
        let mut view = json!({ "buffer": 0, "byteOffset": start, "byteLength": end - start });
        target.into_iter().for_each(|target| view["target"] = json!(target));
        Ok(push(&mut self.views, view))
    }

    fn accessor(&mut self, view: usize, component: u32, element: &str, count: usize) -> usize {
        push(
            &mut self.accessors,
            json!({ "bufferView": view, "componentType": component, "type": element, "count": count }),
        )
    }

    fn material(&mut self, name: &str, part: &str, picture: DynamicImage) -> io::Result<usize> {
        let _span = tracing::debug_span!("encode image").entered();
        let (format, mut bytes) =
            (if part == "ground" { ImageFormat::Jpeg } else { ImageFormat::Png }, Cursor::new(Vec::new()));
        picture.write_to(&mut bytes, format).map_err(io::Error::other)?;
        let view = self.view(None, |out| out.write_all(bytes.get_ref()))?;
        let texture =
            push(&mut self.images, json!({ "name": name, "bufferView": view, "mimeType": format.to_mime_type() }));
        let mut material = json!({ "name": name, "pbrMetallicRoughness": { "baseColorTexture": { "index": texture }, "metallicFactor": 0, "roughnessFactor": ROUGHNESS } });
        if part == "leaves" {
            (material["alphaMode"], material["alphaCutoff"], material["doubleSided"]) =
                (json!("MASK"), json!(ALPHA_CUTOFF), json!(true));
        }
        Ok(push(&mut self.materials, material))
    }

    /// None if it has no triangles.
    fn mesh<'a>(
        &mut self,
        name: &str,
        parts: impl IntoIterator<Item = (&'a Mesh, usize)>,
    ) -> io::Result<Option<usize>> {
        let mut primitives = Vec::new();
        for (mesh, material) in parts.into_iter().filter(|(mesh, _)| !mesh.triangles.is_empty()) {
            let mut array = |target, component, element, count, bytes: &[u8]| {
                let view = self.view(Some(target), |out| out.write_all(bytes))?;
                io::Result::Ok(self.accessor(view, component, element, count))
            };
            let [positions_m, normals] =
                [&mesh.positions_m, &mesh.normals].map(|vectors| vectors.iter().copied().map(y_up).collect::<Vec<_>>());
            let uvs: Vec<Vec2> = mesh.uvs.iter().map(|uv| Vec2::new(uv.x, 1.0 - uv.y)).collect();
            let position = array(VERTICES, FLOAT, "VEC3", uvs.len(), cast_slice(&positions_m))?;
            let attributes = json!({
                "POSITION": position,
                "NORMAL": array(VERTICES, FLOAT, "VEC3", uvs.len(), cast_slice(&normals))?,
                "TEXCOORD_0": array(VERTICES, FLOAT, "VEC2", uvs.len(), cast_slice(&uvs))?,
            });
            let indices =
                array(INDICES, UNSIGNED_INT, "SCALAR", 3 * mesh.triangles.len(), cast_slice(&mesh.triangles))?;
            self.accessors[position]["min"] = json!(positions_m.iter().copied().reduce(Vec3::min));
            self.accessors[position]["max"] = json!(positions_m.iter().copied().reduce(Vec3::max));
            primitives.push(json!({ "attributes": attributes, "indices": indices, "material": material }));
        }
        Ok((!primitives.is_empty()).then(|| push(&mut self.meshes, json!({ "name": name, "primitives": primitives }))))
    }

    /// A node for each level, like `node`. Only the finest is in the scene, and it names the others.
    fn plant(
        &mut self,
        world: &World,
        name: &str,
        species: u16,
        node: &Value,
        model: impl Fn(u8) -> [Mesh; 3],
    ) -> io::Result<()> {
        let record = &world.species[usize::from(species)];
        let first = *self.first_materials.entry(species).or_insert(self.materials.len());
        if first == self.materials.len() {
            for (part, picture) in PARTS.into_iter().zip(baking::textures(world, record)) {
                self.material(&format!("{}_{part}", record.id), part, picture.into())?;
            }
        }
        let mut levels = Vec::new();
        for level in 0..LEVELS {
            let (name, mut node) = (format!("{name}_LOD{level}"), node.clone());
            // A seedling has nothing at the coarser levels.
            let Some(mesh) = self.mesh(&name, model(level).iter().zip(first..))? else { break };
            (node["name"], node["mesh"], node["extras"]["species"]) = (json!(name), json!(mesh), json!(record.id));
            levels.push(push(&mut self.nodes, node));
        }
        if let [finest, coarser @ ..] = &levels[..] {
            self.roots.push(*finest);
            if !coarser.is_empty() {
                self.nodes[*finest]["extensions"][LODS] = json!({ "ids": coarser });
                self.nodes[*finest]["extras"]["MSFT_screencoverage"] = json!(SCREEN_SHARES[..levels.len()]);
            }
        }
        Ok(())
    }

    fn description(&self, data_bytes: u64) -> Value {
        let is_used = |name: &&str| self.nodes.iter().any(|node| !node["extensions"][name].is_null());
        let mut description = json!({
            "asset": { "version": "2.0", "generator": "Ecotone" },
            "extensionsUsed": Vec::from_iter([INSTANCING, LODS].into_iter().filter(is_used)),
            "scene": 0,
            "scenes": [if self.roots.is_empty() { json!({}) } else { json!({ "nodes": self.roots }) }],
            "nodes": self.nodes,
            "meshes": self.meshes,
            "materials": self.materials,
            "textures": Vec::from_iter((0..self.images.len()).map(|image| json!({ "source": image }))),
            "images": self.images,
            "accessors": self.accessors,
            "bufferViews": self.views,
            "buffers": Vec::from_iter((data_bytes > 0).then(|| json!({ "byteLength": data_bytes }))),
        });
        // The format allows no empty list.
        description
            .as_object_mut()
            .into_iter()
            .for_each(|all| all.retain(|_, value| value.as_array().is_none_or(|list| !list.is_empty())));
        description
    }
}
