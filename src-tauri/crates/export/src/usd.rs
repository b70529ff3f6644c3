//! USD as text: the terrain, a point instancer for each species, and the heroes. It has metres, and z up.

use std::io::{self, Write};
use std::path::Path;

use ecotone_formats::figures::{put_fixed, put_whole};
use ecotone_formats::{FormatError, write_file, write_image};
use ecotone_meshing::baking::{self, Mesh, PARTS};
use ecotone_world::Plant;
use image::ImageFormat;
use rayon::prelude::*;

use crate::material::{ALPHA_CUTOFF, ROUGHNESS};
use crate::variants::{Instance, Variant};
use crate::{Scene, Selection, ground, names};

/// The passes that a scene makes over its plants.
pub const PASSES: usize = 5;
/// Well under the default of 1.5, so that flat cards do not mirror the sky.
const IOR: f64 = 1.15;
const TEXTURES: &str = "_textures";

/// Writes one file, and its textures in a folder beside it.
pub fn write(path: &Path, scene: &Scene) -> Result<(), FormatError> {
    write_stage(path, scene, &write_textures(path, scene)?, None)
}

/// Writes a file for each tile. They share one file of prototypes, and the textures.
pub fn write_tiles(path: &Path, scene: &Scene, tiles: &[(impl AsRef<Path>, &Selection)]) -> Result<(), FormatError> {
    let (textures, library) = (write_textures(path, scene)?, names::companion(path, "_prototypes.usda"));
    write_file(&path.with_file_name(&library), |out| {
        out.write_all(header("Prototypes").as_bytes())?;
        for (species, name) in (0..).zip(&scene.kinds.species_names) {
            writeln!(out, "def Scope \"{name}\" {{")?;
            write_prototypes(out, scene, species, &format!("/Prototypes/{name}"), &textures)?;
            writeln!(out, "}}")?;
        }
        writeln!(out, "}}")
    })?;
    tiles.iter().try_for_each(|(path, selection)| {
        write_stage(path.as_ref(), &Scene { selection, ..*scene }, &textures, Some(&library))
    })
}

/// Returns the folder's name.
fn write_textures(path: &Path, Scene { selection, kinds: variants, .. }: &Scene) -> Result<String, FormatError> {
    let _span = tracing::debug_span!("write textures").entered();
    let (name, folder) = names::make_folder(path, TEXTURES)?;
    let plants =
        || variants.all.iter().map(|variant| &variant.plant).chain(selection.heroes.iter().map(|(plant, _)| *plant));
    let used = selection
        .world
        .species
        .par_iter()
        .enumerate()
        .filter(|(index, _)| plants().any(|plant| usize::from(plant.species) == *index));
    used.try_for_each(|(index, species)| {
        PARTS.into_iter().zip(baking::textures(selection.world, species)).try_for_each(|(part, picture)| {
            write_image(
                &folder.join(format!("{}_{part}.png", variants.species_names[index])),
                &picture.into(),
                ImageFormat::Png,
            )
        })
    })?;
    Ok(name)
}

/// It leaves the top prim open.
fn header(top: &str) -> String {
    format!(
        "#usda 1.0\n(\n    defaultPrim = \"{top}\"\n    metersPerUnit = 1\n    upAxis = \"Z\"\n)\n\ndef Xform \"{top}\" {{\n"
    )
}

fn write_stage(path: &Path, scene: &Scene, textures: &str, library: Option<&str>) -> Result<(), FormatError> {
    let _span = tracing::debug_span!("write usd stage").entered();
    let Scene { selection, kinds: variants, cover, level } = *scene;
    let (world, picture) = (selection.world, format!("{textures}/{}", names::companion(path, "_ground.jpg")));
    if let Some(cover) = cover {
        write_image(
            &path.with_file_name(&picture),
            &ground::picture(world, cover, selection.area).into(),
            ImageFormat::Jpeg,
        )?;
    }
    write_file(path, |out| {
        out.write_all(header("Landscape").as_bytes())?;
        if cover.is_some() {
            writeln!(out, "def Xform \"Terrain\" {{\n{}", material("/Landscape/Terrain", "ground", &picture))?;
            out.write_all(&mesh("terrain", &ground::mesh(world, selection.area), "/Landscape/Terrain", "ground"))?;
            writeln!(out, "}}")?;
        }
        writeln!(out, "def Xform \"Plants\" {{")?;
        for (species, plants) in selection.grouped(|plant| plant.species) {
            let name = &variants.species_names[usize::from(species)];
            let parent = format!("/Landscape/Plants/{name}/Prototypes");
            writeln!(out, "def PointInstancer \"{name}\" {{\n{}", species_attributes(scene, species))?;
            write_instances(out, &Scene { selection: &plants, ..*scene }, species, &parent)?;
            if let Some(library) = library {
                writeln!(out, "def Scope \"Prototypes\" (references = @./{library}@</Prototypes/{name}>) {{")?;
            } else {
                writeln!(out, "def Scope \"Prototypes\" {{")?;
                write_prototypes(out, scene, species, &parent, textures)?;
            }
            writeln!(out, "}}\n}}")?;
        }
        writeln!(out, "}}\ndef Xform \"Heroes\" {{")?;
        for &(plant, modules) in &selection.heroes {
            selection.check_cancelled()?;
            let (name, [x, y, z]) = (variants.hero_name(plant), plant.position_m.to_array());
            let parent = format!("/Landscape/Heroes/{name}");
            writeln!(out, "def Xform \"{name}\" {{\n{}", species_attributes(scene, plant.species))?;
            writeln!(
                out,
                "double3 xformOp:translate = ({x}, {y}, {z})\nuniform token[] xformOpOrder = [\"xformOp:translate\"]"
            )?;
            out.write_all(
                materials(&parent, textures, &variants.species_names[usize::from(plant.species)]).as_bytes(),
            )?;
            out.write_all(&meshes(&name, &variants.hero_model(world, (plant, modules), level), &parent))?;
            writeln!(out, "}}")?;
        }
        writeln!(out, "}}\n}}")
    })
}

fn species_attributes(scene: &Scene, species: u16) -> String {
    let species = &scene.selection.world.species[usize::from(species)];
    format!(
        "custom string ecotone:species = {}\ncustom string ecotone:name = {}",
        quoted(&species.id),
        quoted(&species.name)
    )
}

fn is_usd(asset: &str) -> bool {
    [".usd", ".usda", ".usdc", ".usdz"].iter().any(|ending| asset.to_ascii_lowercase().ends_with(ending))
}

fn write_instances(
    out: &mut dyn Write,
    Scene { selection, kinds: variants, .. }: &Scene,
    species: u16,
    parent: &str,
) -> io::Result<()> {
    let _span = tracing::debug_span!("write usd instances").entered();
    let first = variants.all.iter().position(|variant| variant.plant.species == species).unwrap_or(0);
    let prototypes = variants.all[first..].iter().take_while(|variant| variant.plant.species == species);
    writeln!(
        out,
        "rel prototypes = [{}]",
        prototypes.map(|variant| format!("<{parent}/{}>", variant.name)).collect::<Vec<_>>().join(", ")
    )?;
    let instance = |plant: &Plant| variants.instance(selection.world, plant, is_usd);
    let orientation = |Instance { yaw_rad, .. }| [(yaw_rad / 2.0).cos(), 0.0, 0.0, (yaw_rad / 2.0).sin()];
    type Put<'a> = &'a (dyn Fn(&Plant, &mut Vec<u8>) + Sync);
    let arrays: [(&str, Put); PASSES] = [
        ("int[] protoIndices", &|plant, text| put_whole(text, (instance(plant).kind - first) as u64)),
        ("int64[] ids", &|plant, text| put_whole(text, plant.id)),
        ("point3f[] positions", &|plant, text| put_tuple(text, plant.position_m.to_array(), 3)),
        ("quath[] orientations", &|plant, text| put_tuple(text, orientation(instance(plant)), 3)),
        ("float3[] scales", &|plant, text| put_tuple(text, instance(plant).scale().to_array(), 3)),
    ];
    for (name, put) in arrays {
        write!(out, "{name} = [")?;
        // Each value has a comma before it, and the first of those is dropped.
        selection.stream(&mut SkipFirst(out, false), |(plant, _), text| {
            text.push(b',');
            put(plant, text);
        })?;
        writeln!(out, "]")?;
    }
    Ok(())
}

/// Drops the first byte.
struct SkipFirst<'a>(&'a mut dyn Write, bool);

impl Write for SkipFirst<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.is_empty() || std::mem::replace(&mut self.1, true) { self.0.write(bytes) } else { Ok(1) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn write_prototypes(out: &mut dyn Write, scene: &Scene, species: u16, parent: &str, textures: &str) -> io::Result<()> {
    let _span = tracing::debug_span!("write usd prototypes").entered();
    let prototypes: Vec<&Variant> = scene.kinds.all.iter().filter(|variant| variant.plant.species == species).collect();
    if !prototypes.is_empty() {
        out.write_all(materials(parent, textures, &scene.kinds.species_names[usize::from(species)]).as_bytes())?;
    }
    let prototype = |Variant { name, asset, .. }: &Variant, model: &dyn Fn() -> Vec<u8>| match asset {
        Some((path, _)) if is_usd(path) => {
            format!("def Xform \"{name}\" (references = @@@{}@@@) {{\n}}\n", path.replace("@@@", "\\@@@")).into_bytes()
        }
        _ => {
            let note = asset
                .as_ref()
                .map(|(path, _)| format!("custom string ecotone:asset = {}\n", quoted(path)))
                .unwrap_or_default();
            [format!("def Xform \"{name}\" {{\n{note}").into_bytes(), model(), b"}\n".to_vec()].concat()
        }
    };
    for batch in prototypes.chunks(rayon::current_num_threads()) {
        scene.selection.check_cancelled()?;
        let text = |variant: &&Variant| {
            prototype(variant, &|| meshes(&variant.name, &variant.model(scene.selection.world, scene.level), parent))
        };
        batch.par_iter().map(text).collect::<Vec<_>>().iter().try_for_each(|text| out.write_all(text))?;
    }
    Ok(())
}

fn materials(parent: &str, textures: &str, species: &str) -> String {
    PARTS.map(|part| material(parent, part, &format!("{textures}/{species}_{part}.png"))).concat()
}

fn material(parent: &str, part: &str, texture: &str) -> String {
    let prim = format!("{parent}/{part}");
    let outline = if part == "leaves" {
        format!(
            "float inputs:opacity.connect = <{prim}/texture.outputs:a>\n        float inputs:opacityThreshold = {ALPHA_CUTOFF}"
        )
    } else {
        "float inputs:opacity = 1".into()
    };
    let wrap = if part == "ground" || part == "leaves" { "clamp" } else { "repeat" };
    format!(
        r#"def Material "{part}" {{
    token outputs:surface.connect = <{prim}/surface.outputs:surface>
    def Shader "surface" {{
        uniform token info:id = "UsdPreviewSurface"
        color3f inputs:diffuseColor.connect = <{prim}/texture.outputs:rgb>
        float inputs:roughness = {ROUGHNESS}
        float inputs:ior = {IOR}
        {outline}
        token outputs:surface
    }}
    def Shader "texture" {{
        uniform token info:id = "UsdUVTexture"
        asset inputs:file = @./{texture}@
        token inputs:sourceColorSpace = "sRGB"
        float2 inputs:st.connect = <{prim}/coordinates.outputs:result>
        token inputs:wrapS = "{wrap}"
        token inputs:wrapT = "{wrap}"
        float3 outputs:rgb
        float outputs:a
    }}
    def Shader "coordinates" {{
        uniform token info:id = "UsdPrimvarReader_float2"
        string inputs:varname = "st"
        float2 outputs:result
    }}
}}
"#
    )
}

fn meshes(name: &str, model: &[Mesh; 3], parent: &str) -> Vec<u8> {
    PARTS
        .into_iter()
        .zip(model)
        .flat_map(|(part, shape)| mesh(&format!("{name}_{part}"), shape, parent, part))
        .collect()
}

fn mesh(name: &str, mesh: &Mesh, parent: &str, part: &str) -> Vec<u8> {
    fn array<T>(text: &mut Vec<u8>, name: &str, values: &[T], after: &str, put: impl Fn(&mut Vec<u8>, &T)) {
        text.extend(name.bytes().chain(*b" = ["));
        for value in values {
            put(text, value);
            text.push(b',');
        }
        text.pop();
        text.extend([b']'].into_iter().chain(after.bytes()).chain([b'\n']));
    }
    const BY_VERTEX: &str = " (interpolation = \"vertex\")";
    let Some(&first) = mesh.positions_m.first().filter(|_| !mesh.triangles.is_empty()) else { return Vec::new() };
    let extent_m =
        mesh.positions_m.iter().fold([first; 2], |[low, high], point_m| [low.min(*point_m), high.max(*point_m)]);
    let mut text = format!(
        "def Mesh \"{name}\" (prepend apiSchemas = [\"MaterialBindingAPI\"]) {{\nrel material:binding = <{parent}/{part}>\nuniform token subdivisionScheme = \"none\"\nuniform bool doubleSided = {}\n",
        u8::from(part == "leaves")
    )
    .into_bytes();
    array(&mut text, "float3[] extent", &extent_m, "", |text, value| put_tuple(text, value.to_array(), 3));
    array(&mut text, "int[] faceVertexCounts", &mesh.triangles, "", |text, _| text.push(b'3'));
    array(&mut text, "int[] faceVertexIndices", mesh.triangles.as_flattened(), "", |text, index| {
        put_whole(text, (*index).into())
    });
    array(&mut text, "point3f[] points", &mesh.positions_m, "", |text, value| put_tuple(text, value.to_array(), 3));
    array(&mut text, "normal3f[] normals", &mesh.normals, BY_VERTEX, |text, value| {
        put_tuple(text, value.to_array(), 2)
    });
    let decimals = if part == "ground" { 5 } else { 2 };
    array(&mut text, "texCoord2f[] primvars:st", &mesh.uvs, BY_VERTEX, |text, value| {
        put_tuple(text, value.to_array(), decimals)
    });
    text.extend(b"}\n");
    text
}

#[inline]
fn put_tuple<const N: usize>(text: &mut Vec<u8>, values: [f32; N], decimals: u32) {
    for (index, value) in values.into_iter().enumerate() {
        text.push(if index == 0 { b'(' } else { b',' });
        if value == 0.0 { text.push(b'0') } else { put_fixed(text, value, decimals) }
    }
    text.push(b')');
}

fn quoted(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}
