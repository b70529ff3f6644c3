//! Stills for compositing: deep colour, linear light and passes.

use std::collections::HashMap;

use exr::prelude::{AttributeValue, Text, read_first_flat_layer_from_file};
use glam::Vec3;
use serde_json::{Value, json};

use crate::Desk;

/// It looks level, from 2 m over a plain, at a pine 20 m away.
const VIEW: &str = "--height 48 --samples 1 --eye 32,12,2 --target 32,32,2 --no-horizon";

fn lone_pine() -> Desk {
    let desk = Desk::new();
    desk.write("flat.asc", format!("ncols 8\nnrows 8\ncellsize 8\n{}", "0 0 0 0 0 0 0 0\n".repeat(8)));
    desk.write("pine.csv", "species,x_m,y_m\nscots-pine,32,32\n");
    desk.run("new p --terrain flat.asc --species silver-birch,scots-pine");
    desk.run("set p seed_rain_per_ha=0 reproduction=false");
    desk.run("plant p --from pine.csv");
    desk.run("grow p --years 15");
    desk
}

/// Its channels by name, and the species in its header.
fn read_exr(desk: &Desk, name: &str) -> (HashMap<String, Vec<f32>>, Value) {
    let layer = read_first_flat_layer_from_file(desk.path(name)).unwrap().layer_data;
    let AttributeValue::Text(species) = &layer.attributes.other[&Text::from("ecotone/species")] else { panic!() };
    let channels = layer.channel_data.list.iter();
    let channels = channels.map(|channel| (channel.name.to_string(), channel.sample_data.values_as_f32().collect()));
    (channels.collect(), serde_json::from_slice(species.bytes()).unwrap())
}

#[test]
fn an_exr_and_a_png_s_passes_find_the_same_tree_where_it_stands() {
    let desk = lone_pine();
    desk.run(&format!("render p a.exr --width 64 {VIEW}"));
    desk.run(&format!("render p a.png --bits 16 --passes --width 64 {VIEW}"));
    let (channels, species) = read_exr(&desk, "a.exr");
    assert_eq!(species, json!({ "1": "silver-birch", "2": "scots-pine" }));
    let pine: Vec<usize> = (0..64 * 48).filter(|&at| channels["species.X"][at] == 2.0).collect();
    assert!(pine.len() > 20 && pine.iter().all(|&at| (channels["Z"][at] - 20.0).abs() < 4.0));
    assert!(channels["Z"][0] == 1e10 && channels["B"][0] > channels["R"][0] && !channels["species.X"].contains(&1.0));

    let open = |name: &str| image::open(desk.path(name)).unwrap();
    let picture = open("a.png").as_rgb16().unwrap().clone();
    assert!(picture.iter().filter(|value| *value % 257 != 0).count() > picture.len() / 2, "it has only 8 bits");
    let (depths, normals) = (open("a_depth.png").into_luma16(), open("a_normal.png").into_rgb32f());
    let colours = open("a_species.png").into_rgb8();
    let key: Value = serde_json::from_slice(&std::fs::read(desk.path("a_species.json")).unwrap()).unwrap();
    for at in pine {
        let place = (at as u32 % 64, at as u32 / 64);
        let depth_m = 0.1 * 1e6_f32.powf(f32::from(depths[place][0]) / 65_535.0);
        let normal = Vec3::from(["normal.X", "normal.Y", "normal.Z"].map(|name| channels[name][at]));
        let [red, green, blue] = colours[place].0;
        assert!((depth_m - channels["Z"][at]).abs() < 0.01 && (normal.length() - 1.0).abs() < 0.01);
        assert!(normal.distance(2.0 * Vec3::from(normals[place].0) - 1.0) < 0.01);
        assert_eq!(key["scots-pine"], format!("#{red:02x}{green:02x}{blue:02x}"));
    }
}

#[test]
fn the_passes_of_a_picture_in_parts_meet() {
    let desk = lone_pine();
    // It is cut down the middle, through the pine, and its second part reaches a pixel past the edge.
    desk.run(&format!("render p wide.exr --bits 32 --width 2051 {VIEW}"));
    desk.run(&format!("render p narrow.exr --width 51 {VIEW}"));
    let [wide, narrow] = ["wide.exr", "narrow.exr"].map(|name| read_exr(&desk, name).0.remove("Z").unwrap());
    let middle = wide.chunks(2_051).flat_map(|row| &row[1_000..1_051]);
    let alike = middle.zip(&narrow).filter(|(wide_m, narrow_m)| (*wide_m / *narrow_m - 1.0).abs() < 0.01).count();
    assert!(alike > narrow.len() * 9 / 10, "{alike} of {}", narrow.len());
}

#[test]
fn a_time_lapse_numbers_each_pass_last() {
    let desk = lone_pine();
    desk.run(&format!("render p f.jpg --passes --years 1 --width 16 {VIEW}"));
    for name in ["f_0002.jpg", "f_depth_0001.png", "f_normal_0002.png", "f_species_0002.png", "f_species.json"] {
        assert!(desk.path(name).exists(), "{name}");
    }
    desk.assert_refused(&[
        ("render p a.jpg --bits 16", "a JPEG has 8"),
        ("render p a.exr --bits 8 --years 1", "an EXR 16 or 32"),
        ("render p nowhere/a.exr --width 16 --height 16 --samples 1", "its folder does not exist"),
    ]);
}
