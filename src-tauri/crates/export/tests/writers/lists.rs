use std::collections::HashMap;
use std::f32::consts::TAU;
use std::path::Path;

use ecotone_export::{Engine, lists};
use ecotone_world::{Plant, World};
use glam::{Mat3, Quat, Vec3};

use crate::fixture::{self, AWKWARD, SIZE_M, assert_near, counter, file_names, plant, select_all, variants, world};

const HEIGHTS_M: [f32; 2] = [100.0, 120.0];

struct Row(HashMap<String, String>);

impl Row {
    fn numbers<const N: usize>(&self, columns: [&str; N]) -> [f32; N] {
        columns.map(|column| self.0[column].parse().unwrap())
    }

    fn plant(&self, world: &World, column: &str) -> Plant {
        plant(world, self.0[column].parse().unwrap())
    }
}

/// The reader refuses a row with more or fewer cells than the header.
fn read(path: &Path) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(|row| Row(row.unwrap())).collect()
}

fn plant_rows(world: &World) -> Vec<Row> {
    let (counter, folder) = (counter(), tempfile::tempdir().unwrap());
    let path = folder.path().join("plants.csv");
    lists::write_plants(&path, &select_all(world, &counter), |patch| vec![true; patch.plants.len()]).unwrap();
    read(&path)
}

fn point_rows(world: &World, engine: Engine) -> Vec<Row> {
    let (counter, folder) = (counter(), tempfile::tempdir().unwrap());
    let (path, selection) = (folder.path().join("points.csv"), select_all(world, &counter));
    let variants = variants(&selection);
    // Each mesh is named after its height, so that a row's scale can be checked.
    let meshes: Vec<_> = variants.all.iter().map(|variant| variant.plant.height_m.to_string()).collect();
    lists::write_points(&path, &selection, &variants, &meshes, engine, HEIGHTS_M).unwrap();
    let rows = read(&path);
    assert_eq!(rows.len(), world.plants.row_count());
    rows
}

#[test]
fn the_plant_table_has_metres_east_north_and_up() {
    let world = world();
    let rows = plant_rows(&world);
    assert_eq!(rows.len(), 3);
    for row in rows {
        let Plant { position_m, height_m, .. } = row.plant(&world, "id");
        assert_near(&row.numbers(["x_m", "y_m", "z_m", "height_m"]), &position_m.extend(height_m).to_array(), 0.01);
        assert_eq!([&row.0["species"], &row.0["layer"]], ["silver-birch", "canopy"]);
    }
}

#[test]
fn each_skeleton_starts_at_its_plants_foot_and_names_only_earlier_parents() {
    let (world, counter, folder) = (world(), counter(), tempfile::tempdir().unwrap());
    let path = folder.path().join("skeletons.csv");
    lists::write_skeletons(&path, &select_all(&world, &counter)).unwrap();
    let (roots, rest): (Vec<_>, Vec<_>) = read(&path).into_iter().partition(|row| row.0["parent"] == "-1");
    assert!(roots.len() == 3 && rest.len() > 30);
    for root in roots {
        assert_near(&root.numbers(["x_m", "y_m", "z_m"]), &root.plant(&world, "plant").position_m.to_array(), 0.001);
    }
    assert!(rest.iter().map(|row| row.numbers(["parent", "node"])).all(|[parent, node]| parent < node));
}

#[test]
fn unreal_has_centimetres_with_y_south_and_turns_clockwise() {
    let world = world();
    for row in point_rows(&world, Engine::Unreal) {
        let plant = row.plant(&world, "Name");
        let expected = (plant.position_m * Vec3::new(100.0, -100.0, 100.0)).extend(-plant.yaw_rad().to_degrees());
        assert_near(&row.numbers(["X", "Y", "Z", "Yaw"]), &expected.to_array(), 0.06);
        let [scale, mesh_m] = row.numbers(["ScaleZ", "Mesh"]);
        assert_near(&[scale * mesh_m], &[plant.height_m], 0.01);
    }
}

#[test]
fn unity_has_shares_of_the_terrain_with_y_up_and_turns_clockwise() {
    let world = world();
    for row in point_rows(&world, Engine::Unity) {
        let plant = row.plant(&world, "id");
        let [x, y, z, rotation] = row.numbers(["x", "y", "z", "rotation"]);
        let found = [x * SIZE_M.x, z * SIZE_M.y, 100.0 + 20.0 * y, TAU - rotation];
        assert_near(&found, &plant.position_m.extend(plant.yaw_rad()).to_array(), 0.001);
    }
}

#[test]
fn godot_and_houdini_have_metres_with_y_up_and_north_along_minus_z() {
    let world = world();
    for (godot, houdini) in point_rows(&world, Engine::Godot).into_iter().zip(point_rows(&world, Engine::Houdini)) {
        let plant = godot.plant(&world, "id");
        let ([east, north, up], (sin, cos)) = (plant.position_m.to_array(), plant.yaw_rad().sin_cos());
        assert_near(&godot.numbers(["ox", "oy", "oz"]), &[east, up, -north], 0.001);
        assert_near(&houdini.numbers(["Px", "Py", "Pz"]), &[east, up, -north], 0.001);

        let basis = Mat3::from_cols_array(&godot.numbers(["xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"]));
        let orient = Quat::from_array(houdini.numbers(["orientx", "orienty", "orientz", "orientw"]));
        for models_east in [(basis * Vec3::X).normalize(), orient * Vec3::X] {
            assert_near(&models_east.to_array(), &[cos, 0.0, -sin], 0.002);
        }
        let [scale, mesh_m] = houdini.numbers(["pscale", "instance"]);
        assert_near(&[scale * mesh_m, basis.y_axis.y * mesh_m], &[plant.height_m; 2], 0.01);
    }
}

#[test]
fn an_artists_mesh_is_scaled_from_its_height_and_sunk_into_the_slope() {
    let world = fixture::world_with_asset("/Game/Birch");
    for row in point_rows(&world, Engine::Unreal) {
        let plant = row.plant(&world, "Name");
        assert_near(&row.numbers(["ScaleX", "ScaleZ"]), &[plant.height_m / 2.0; 2], 0.001);
        let sunk_m = plant.trunk_diameter_m / 2.0 * 0.1_f32.hypot(0.2);
        assert_near(&row.numbers(["Z"]), &[100.0 * (plant.position_m.z - sunk_m)], 0.06);
    }
}

#[test]
fn an_awkward_name_stays_in_its_cell_and_is_no_formula() {
    let world = fixture::awkwardly_named_world();
    let rows: Vec<_> = plant_rows(&world).into_iter().chain(point_rows(&world, Engine::Godot)).collect();
    assert!(rows.len() == 6 && rows.iter().all(|row| row.0["species"] == format!("'{AWKWARD}")));
}

#[test]
fn models_go_into_one_folder_whatever_their_species_is_called() {
    let (world, counter, folder) = (fixture::awkwardly_named_world(), counter(), tempfile::tempdir().unwrap());
    let selection = select_all(&world, &counter);
    let path = folder.path().join("my wood.csv");
    let meshes = lists::write_models(&path, &selection, &variants(&selection), Engine::Godot).unwrap();
    assert_eq!(file_names(folder.path()), ["ecotone_forest.gd", "my_wood_models"]);
    let models = file_names(&folder.path().join("my_wood_models"));
    assert!(!models.is_empty() && models.len() == meshes.len());
    assert!(models.iter().all(|model| meshes.contains(&format!("my_wood_models/{model}"))));
}

#[test]
fn an_empty_world_gives_no_rows() {
    let world = fixture::empty_world();
    assert!(plant_rows(&world).is_empty() && point_rows(&world, Engine::Unity).is_empty());
}
