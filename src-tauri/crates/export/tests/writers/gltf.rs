use ecotone_export::{Scene, gltf};
use ecotone_world::World;
use glam::{Quat, Vec2, Vec3};
use serde_json::{Value, json};

use crate::fixture::{self, AWKWARD, SIZE_M, assert_near, counter, cover, elevation_m, select_all, variants, world};

/// A file, parsed as the format's specification lays it out.
struct Glb {
    json: Value,
    data: Vec<u8>,
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// From y up, with north along -z.
fn z_up(point: &[f32]) -> Vec3 {
    Vec3::new(point[0], -point[2], point[1])
}

impl Glb {
    /// Plants east of `heroes_from_m` are heroes.
    fn of(world: &World, heroes_from_m: f32, has_terrain: bool) -> Self {
        let (counter, cover, folder) = (counter(), cover(), tempfile::tempdir().unwrap());
        let mut selection = select_all(world, &counter);
        selection.extract_heroes(|plant| plant.position_m.x > heroes_from_m);
        let (path, variants) = (folder.path().join("scene.glb"), variants(&selection));
        let scene = Scene { selection: &selection, kinds: &variants, cover: has_terrain.then_some(&cover), level: 0 };
        gltf::write(&path, &scene).unwrap();

        let bytes = std::fs::read(path).unwrap();
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
        assert_eq!((&bytes[..4], word(4), word(8), &bytes[16..20]), (&b"glTF"[..], 2, bytes.len(), &b"JSON"[..]));
        let end = 20 + word(12);
        assert!(end.is_multiple_of(4) && (end == bytes.len() || end + 8 + word(end) == bytes.len()));
        Self {
            json: serde_json::from_slice(&bytes[20..end]).unwrap(),
            data: bytes.get(end + 8..).unwrap_or(&[]).to_vec(),
        }
    }

    fn view(&self, owner: &Value) -> &[u8] {
        let view = &self.json["bufferViews"][index(&owner["bufferView"])];
        assert!(index(&view["byteOffset"]).is_multiple_of(4));
        &self.data[index(&view["byteOffset"])..][..index(&view["byteLength"])]
    }

    fn floats<const N: usize>(&self, accessor: &Value) -> Vec<[f32; N]> {
        let accessor = &self.json["accessors"][index(accessor)];
        assert_eq!((&accessor["type"], &accessor["componentType"]), (&json!(format!("VEC{N}")), &json!(5126)));
        assert_eq!(self.view(accessor).len(), 4 * N * index(&accessor["count"]));
        let floats: Vec<f32> = bytemuck::pod_collect_to_vec(self.view(accessor));
        floats.as_chunks().0.to_vec()
    }

    fn roots(&self) -> Vec<&Value> {
        self.json["scenes"][0]["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|node| &self.json["nodes"][index(node)])
            .collect()
    }

    fn primitives(&self, node: &Value) -> &[Value] {
        self.json["meshes"][index(&node["mesh"])]["primitives"].as_array().unwrap()
    }

    fn top_m(&self, node: &Value) -> f32 {
        let points_m = self.primitives(node).iter().flat_map(|part| self.floats::<3>(&part["attributes"]["POSITION"]));
        points_m.map(|[_, y, _]| y).fold(0.0, f32::max)
    }
}

#[test]
fn each_plant_is_one_instance_or_one_hero_in_its_place_and_at_its_size() {
    let world = world();
    let file = Glb::of(&world, 32.0, false);
    let mut found = Vec::new();
    for node in file.roots() {
        let instances = &node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"];
        if instances.is_null() {
            let translation: [f32; 3] = serde_json::from_value(node["translation"].clone()).unwrap();
            found.push((z_up(&translation), file.top_m(node), None));
            continue;
        }
        let (scales, rotations) = (file.floats::<3>(&instances["SCALE"]), file.floats(&instances["ROTATION"]));
        for ((translation, scale), rotation) in
            file.floats::<3>(&instances["TRANSLATION"]).iter().zip(scales).zip(rotations)
        {
            found.push((z_up(translation), scale[1] * file.top_m(node), Some(Quat::from_array(rotation) * Vec3::X)));
        }
    }
    assert_eq!(found.len(), 3);
    for plant in world.plants.iter() {
        let (_, top_m, east) = found.iter().find(|(foot_m, ..)| *foot_m == plant.position_m).unwrap();
        // On a sapling, the sprays of leaves reach a quarter of its height past the highest shoot.
        assert!((0.9..1.3).contains(&(top_m / plant.height_m)), "{top_m} for {}", plant.height_m);
        assert_eq!(east.is_none(), plant.position_m.x > 32.0);
        let turned = Vec2::from_angle(plant.yaw_rad()).extend(0.0);
        assert!(east.is_none_or(|east| z_up(&east.to_array()).distance(turned) < 1e-4));
    }
}

#[test]
fn levels_of_detail_materials_and_an_awkward_name_are_whole() {
    let file = Glb::of(&fixture::awkwardly_named_world(), 0.0, false);
    let tallest = *file.roots().last().unwrap();
    assert_eq!(tallest["extras"]["species"], AWKWARD);
    assert_eq!(file.json["extensionsUsed"], json!(["MSFT_lod"]));
    let coarser = tallest["extensions"]["MSFT_lod"]["ids"].as_array().unwrap();
    let vertices = |node: &Value| -> usize {
        file.primitives(node).iter().map(|part| file.floats::<3>(&part["attributes"]["NORMAL"]).len()).sum()
    };
    let [middle, far] = [0, 1].map(|level| vertices(&file.json["nodes"][index(&coarser[level])]));
    assert!(vertices(tallest) > middle && middle > far);

    // Three plants of one species share three materials, and only the leaves' is cut out.
    let is_masked = |material: &Value| material["alphaMode"] == "MASK";
    assert_eq!(Vec::from_iter(file.json["materials"].as_array().unwrap().iter().map(is_masked)), [false, false, true]);
    assert!(
        file.json["images"].as_array().unwrap().iter().all(|image| image::load_from_memory(file.view(image)).is_ok())
    );
}

#[test]
fn the_terrain_faces_up_and_its_picture_has_north_at_the_top() {
    let file = Glb::of(&fixture::empty_world(), 0.0, true);
    let terrain = &file.primitives(file.roots()[0])[0];
    let points_m = Vec::from_iter(file.floats::<3>(&terrain["attributes"]["POSITION"]).iter().map(|point| z_up(point)));
    for (point_m, uv) in points_m.iter().zip(file.floats::<2>(&terrain["attributes"]["TEXCOORD_0"])) {
        // The ground is level beyond the outermost cells' centres.
        let ground_m = elevation_m(point_m.truncate().clamp(Vec2::ONE, SIZE_M - 1.0));
        assert_near(&[point_m.z, uv[0], uv[1]], &[ground_m, point_m.x / SIZE_M.x, 1.0 - point_m.y / SIZE_M.y], 1e-3);
    }
    let indices: Vec<u32> =
        bytemuck::pod_collect_to_vec(file.view(&file.json["accessors"][index(&terrain["indices"])]));
    let triangles =
        indices.as_chunks().0.iter().map(|corners: &[u32; 3]| corners.map(|corner| points_m[corner as usize]));
    let area_m2: f32 = triangles.map(|[a, b, c]| (b - a).cross(c - a).z / 2.0).sum();
    assert_near(&[area_m2], &[SIZE_M.element_product()], 0.1);

    let picture = image::load_from_memory(file.view(&file.json["images"][0])).unwrap().into_rgb8();
    let [north, south] = [4, picture.height() - 4].map(|y| picture[(20, y)]);
    assert!(north[1] > north[0] && south[1] < south[0], "{north:?} and {south:?}");
}

#[test]
fn an_empty_scene_has_no_empty_list_and_no_data() {
    let file = Glb::of(&fixture::empty_world(), 0.0, false);
    assert_eq!(file.json, json!({ "asset": { "version": "2.0", "generator": "Ecotone" }, "scene": 0, "scenes": [{}] }));
    assert!(file.data.is_empty());
}
