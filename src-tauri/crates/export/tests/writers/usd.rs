use std::path::Path;

use ecotone_export::{Scene, usd};
use ecotone_world::{Region, Tiling, World};

use crate::fixture::{
    self, AWKWARD, SIZE_M, assert_near, counter, cover, file_names, plant, select_all, variants, world,
};

/// A file's text, split as USD's lexer would split it.
struct Layer {
    /// With each string emptied.
    code: String,
    strings: Vec<String>,
    /// The path of each prim.
    prims: Vec<String>,
}

impl Layer {
    /// Checks that its braces balance, and that each file that it names is there.
    fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).unwrap();
        let (mut layer, mut chars) =
            (Self { code: String::new(), strings: Vec::new(), prims: Vec::new() }, text.chars());
        let (mut open, mut name) = (Vec::new(), None);
        while let Some(next) = chars.next() {
            layer.code.push(next);
            match next {
                '"' => {
                    layer.strings.push(rest_of_string(&mut chars));
                    let line = layer.code.rsplit('\n').next().unwrap();
                    if line.trim_start().starts_with("def ") && name.is_none() {
                        name = layer.strings.last().cloned();
                    }
                }
                '{' => {
                    let name = name.take().unwrap();
                    assert!(name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_'), "{name}");
                    open.push(name);
                    layer.prims.push(format!("/{}", open.join("/")));
                }
                '}' => drop(open.pop().unwrap()),
                _ => {}
            }
        }
        assert!(open.is_empty());
        assert!(layer.between("@./", "@").all(|file| path.with_file_name(file).is_file()));
        layer
    }

    fn of(world: &World, has_terrain: bool) -> Self {
        let (counter, cover, folder) = (counter(), cover(), tempfile::tempdir().unwrap());
        let (path, selection) = (folder.path().join("my wood.usda"), select_all(world, &counter));
        let cover = has_terrain.then_some(&cover);
        usd::write(&path, &Scene { selection: &selection, kinds: &variants(&selection), cover, level: 1 }).unwrap();
        assert_eq!(file_names(folder.path()), ["my wood.usda", "my_wood_textures"]);
        Self::read(&path)
    }

    fn between<'a>(&'a self, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
        self.code.split(start).skip(1).map(move |rest| rest.split(end).next().unwrap())
    }

    /// All the numbers of the first array of that name.
    fn array(&self, name: &str) -> Vec<f32> {
        let start = format!("[] {name} = [");
        let values = self.between(&start, "]").next().unwrap().split(',');
        values.map(|value| value.trim_matches(['(', ')']).parse().unwrap()).collect()
    }
}

fn rest_of_string(chars: &mut std::str::Chars) -> String {
    let mut text = String::new();
    loop {
        match chars.next().unwrap() {
            '"' => return text,
            '\n' => panic!("a string runs past its line: {text}"),
            '\\' => text.push(match chars.next().unwrap() {
                first @ '0'..='7' => {
                    let octal = String::from_iter([first].into_iter().chain(chars.by_ref().take(2)));
                    u8::from_str_radix(&octal, 8).unwrap().into()
                }
                escaped => escaped,
            }),
            plain => text.push(plain),
        }
    }
}

#[test]
fn instances_have_metres_with_z_up_and_every_path_leads_to_a_prim() {
    let world = world();
    let layer = Layer::of(&world, true);
    assert!(layer.code.starts_with("#usda 1.0\n") && layer.code.contains("metersPerUnit = 1\n"));
    assert_eq!(layer.strings[..2], ["Landscape", "Z"]);
    let [ids, positions, orientations] = ["ids", "positions", "orientations"].map(|name| layer.array(name));
    assert_eq!((ids.len(), positions.len(), orientations.len()), (3, 9, 12));
    for ((id, position), orientation) in ids.iter().zip(positions.chunks(3)).zip(orientations.chunks(4)) {
        let plant = plant(&world, *id as u64);
        let (sin, cos) = (plant.yaw_rad() / 2.0).sin_cos();
        assert_near(position, &plant.position_m.to_array(), 0.001);
        // The real part comes first.
        assert_near(orientation, &[cos, 0.0, 0.0, sin], 0.001);
    }
    let prototypes = layer.between("rel prototypes = [", "]").next().unwrap().split(',').count();
    assert_eq!(layer.array("protoIndices").into_iter().reduce(f32::max), Some(prototypes as f32 - 1.0));
    for target in layer.between("<", ">") {
        assert!(layer.prims.iter().any(|prim| Some(&prim[..]) == target.split('.').next()), "{target}");
    }
}

#[test]
fn an_awkward_name_stays_a_string_and_adds_no_prim() {
    let (plain, awkward) = (Layer::of(&world(), false), Layer::of(&fixture::awkwardly_named_world(), false));
    assert_eq!(awkward.strings.iter().filter(|text| *text == AWKWARD).count(), 2);
    assert_eq!(awkward.prims.len(), plain.prims.len());
}

#[test]
fn an_artists_usd_file_is_referenced_and_any_other_is_only_noted() {
    let [referenced, noted] =
        ["trees/birch.USDZ", "birch.fbx"].map(|path| Layer::of(&fixture::world_with_asset(path), false));
    assert!(referenced.code.contains("(references = @@@trees/birch.USDZ@@@)") && !referenced.code.contains("def Mesh"));
    let heights_m = Vec::from_iter(referenced.array("scales").chunks(3).map(|scale| 2.0 * scale[2]));
    assert_near(&heights_m, &Vec::from_iter(world().plants.iter().map(|plant| plant.height_m)), 0.002);
    assert!(noted.strings.contains(&"birch.fbx".into()) && noted.code.contains("def Mesh"));
}

#[test]
fn tiles_part_the_plants_and_the_ground_and_share_their_prototypes() {
    let (world, counter, cover, folder) = (world(), counter(), cover(), tempfile::tempdir().unwrap());
    let selection = select_all(&world, &counter);
    let tiles = selection.tiles(Tiling::new(Region::whole(SIZE_M), 32.0).unwrap(), |_| true);
    let parts = [0, 1].map(|x| (folder.path().join(format!("wood_x{x}.usda")), &tiles[x].1));
    let scene = Scene { selection: &selection, kinds: &variants(&selection), cover: Some(&cover), level: 1 };
    usd::write_tiles(&folder.path().join("wood.usda"), &scene, &parts).unwrap();

    let library = Layer::read(&folder.path().join("wood_prototypes.usda"));
    for ((path, _), (plants, west_m)) in parts.iter().zip([(2, 0.0), (1, 32.0)]) {
        let tile = Layer::read(path);
        let extent_m = tile.array("extent");
        assert_eq!((tile.array("ids").len(), extent_m[0], extent_m[3]), (plants, west_m, west_m + 32.0));
        let referenced = tile.between("wood_prototypes.usda@<", ">").next().unwrap();
        let names = Vec::from_iter(tile.between("</Landscape/Plants/silver_birch/Prototypes/", ">"));
        assert!(!names.is_empty() && names.iter().all(|name| library.prims.contains(&format!("{referenced}/{name}"))));
    }
}

#[test]
fn an_empty_world_is_a_stage_with_empty_groups() {
    assert_eq!(
        Layer::of(&fixture::empty_world(), false).prims,
        ["/Landscape", "/Landscape/Plants", "/Landscape/Heroes"]
    );
}
