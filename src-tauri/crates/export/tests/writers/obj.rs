use ecotone_export::obj;
use glam::Vec3;

use crate::fixture::{self, counter, file_names, select_all, variants};

#[test]
fn a_plant_stands_along_y_with_faces_that_index_it_and_textures_beside_it() {
    let (world, counter, folder) = (fixture::awkwardly_named_world(), counter(), tempfile::tempdir().unwrap());
    let selection = select_all(&world, &counter);
    let (variants, hero) = (variants(&selection), selection.in_order().last().unwrap());
    let (path, model) = (folder.path().join("my tree.obj"), variants.hero_model(&world, hero, 0));
    obj::write_plant(&path, &world, &variants.hero_name(hero.0), 0, &model).unwrap();

    let text = std::fs::read_to_string(&path).unwrap();
    let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split(' ').collect()).collect();
    let keywords = ["mtllib", "o", "v", "vn", "vt", "usemtl", "f"];
    assert!(lines.iter().all(|words| keywords.contains(&words[0])));
    let [libraries, objects, vertices, normals, uvs, _, faces] = keywords
        .map(|keyword| Vec::from_iter(lines.iter().filter(|words| words[0] == keyword).map(|words| &words[1..])));
    assert_eq!((objects.len(), objects[0].len(), normals.len(), uvs.len()), (1, 1, vertices.len(), vertices.len()));

    let points_m = vertices.iter().map(|words| Vec3::from_array([0, 1, 2].map(|axis| words[axis].parse().unwrap())));
    let ours_m = model.iter().flat_map(|mesh| &mesh.positions_m);
    assert!(points_m.zip(ours_m).all(|(found, ours)| found.distance(Vec3::new(ours.x, ours.z, -ours.y)) < 1e-3));
    let indices =
        Vec::from_iter(faces.concat().iter().flat_map(|corner| corner.split('/')).map(|index| index.parse().unwrap()));
    assert_eq!((indices.iter().min(), indices.iter().max()), (Some(&1), Some(&vertices.len())));

    let materials = std::fs::read_to_string(folder.path().join(libraries[0][0])).unwrap();
    let textures: Vec<_> = materials.lines().filter_map(|line| line.strip_prefix("map_Kd ")).collect();
    assert!(textures.len() == 3 && textures.iter().all(|name| image::open(folder.path().join(name)).is_ok()));
    assert_eq!(file_names(folder.path()).len(), 5);
}
