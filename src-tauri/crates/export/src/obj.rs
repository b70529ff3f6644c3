//! One plant as Wavefront OBJ, with y up, and its materials and textures beside it.

use std::io::Write;
use std::path::Path;

use ecotone_formats::{FormatError, write_file, write_image};
use ecotone_meshing::baking::{self, Mesh, PARTS};
use ecotone_world::World;

use crate::gltf::y_up;
use crate::names::companion;

/// `name` goes into the file as it is, so take it from [`Variants`](crate::Variants).
pub fn write_plant(path: &Path, world: &World, name: &str, species: u16, model: &[Mesh; 3]) -> Result<(), FormatError> {
    let _span = tracing::debug_span!("write obj").entered();
    let (library, mut materials) = (companion(path, ".mtl"), String::new());
    for (part, picture) in PARTS.into_iter().zip(baking::textures(world, &world.species[usize::from(species)])) {
        let texture = companion(path, &format!("_{part}.png"));
        write_image(&path.with_file_name(&texture), &picture.into(), image::ImageFormat::Png)?;
        materials += &format!("newmtl {part}\nKd 1 1 1\nKs 0 0 0\nmap_Kd {texture}\n");
        materials.extend((part == "leaves").then(|| format!("map_d {texture}\n")));
    }
    write_file(&path.with_file_name(&library), |out| out.write_all(materials.as_bytes()))?;
    write_file(path, |out| {
        writeln!(out, "mtllib {library}\no {name}")?;
        let mut first = 1;
        for (part, mesh) in PARTS.into_iter().zip(model) {
            for ((position_m, normal), uv) in mesh.positions_m.iter().zip(&mesh.normals).zip(&mesh.uvs) {
                let ([x, y, z], [i, j, k]) = (y_up(*position_m).to_array(), y_up(*normal).to_array());
                writeln!(out, "v {x:.4} {y:.4} {z:.4}\nvn {i:.3} {j:.3} {k:.3}\nvt {:.3} {:.3}", uv.x, uv.y)?;
            }
            writeln!(out, "usemtl {part}")?;
            for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|corner| first + corner)) {
                writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
            }
            first += mesh.positions_m.len() as u32;
        }
        Ok(())
    })
}
