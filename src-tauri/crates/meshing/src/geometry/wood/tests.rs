//! Grown plants' wood and rosettes.

use ecotone_growth::{transplant, trial_plot};
use ecotone_world::{Module, Plant, Species, World};
use glam::{Vec2, Vec3};

use super::{Panel, Woodland};
use crate::geometry::tree::Tree;
use crate::geometry::{Batch, MID, NEAR, Placed, of_plant};

/// With its foot at the origin.
fn grown(id: &str, height_m: f32) -> (World, Plant, Vec<Module>) {
    let mut world = trial_plot(&Species::built_in().into_iter().find(|species| species.id == id).unwrap(), 32.0, 1);
    transplant(&mut world, 0, [(Vec2::splat(16.0), height_m)]);
    let (plant, modules) = world.plants.with_modules().next().unwrap();
    let (plant, modules) = (Plant { position_m: Vec3::ZERO, ..*plant }, modules.to_vec());
    (world, plant, modules)
}

fn points_m(batch: &Batch) -> impl Iterator<Item = Vec3> {
    batch.panels.iter().flat_map(|panel| panel.vertices).map(|vertex| vertex.position_m)
}

#[test]
fn a_trunk_spreads_into_the_ground_and_its_panels_face_outward() {
    let (world, plant, modules) = grown("european-beech", 16.0);
    let batch = of_plant(&world, &plant, &modules, NEAR);
    let buried_m = points_m(&batch).filter(|point_m| point_m.z < 0.0);
    let reach_m = buried_m.map(|point_m| point_m.truncate().length()).fold(0.0, f32::max);
    assert!(reach_m > 0.8 * modules[0].diameter_m, "{reach_m}");

    let facings = batch.panels.iter().flat_map(|panel| {
        Panel::triangles().map(|corners| {
            let [a, b, c] = corners.map(|corner| panel.vertices[corner as usize]);
            (b.position_m - a.position_m).cross(c.position_m - a.position_m).dot(a.normal())
        })
    });
    let (outward, inward): (Vec<f32>, Vec<f32>) = facings.partition(|facing| *facing >= 0.0);
    assert!(inward.iter().sum::<f32>().abs() < 0.01 * outward.iter().sum::<f32>());
}

#[test]
fn moss_needs_rain_and_keeps_low_and_to_the_shade() {
    let (mut world, plant, modules) = grown("european-beech", 16.0);
    world.climate.latitude_deg = 50.0;
    let mut moss = |rain_mm: f32, height_m: f32, normal: Vec3| {
        world.climate.precipitation_mm = [rain_mm; 12];
        let (woodland, tree) = (Woodland::on_level_ground(&world), Tree::new(&world, &plant, &modules));
        let timber = woodland.timber(&tree);
        let ring = super::Ring { centre_m: Vec3::Z * height_m, radius_m: 0.2, direction: Vec3::Z };
        timber.facing(timber.coat(&ring), normal).moss
    };
    let thickest = moss(120.0, 0.2, Vec3::Y);
    assert!(thickest > 2.0 * moss(120.0, 0.2, Vec3::NEG_Y) && thickest > 2.0 * moss(120.0, 5.0, Vec3::Y));
    assert_eq!(moss(10.0, 0.2, Vec3::Y), 0.0);
}

#[test]
fn a_snag_loses_its_twigs_and_its_top() {
    let (world, plant, modules) = grown("norway-spruce", 16.0);
    let [fresh, old] = [1, 12].map(|dead_years| of_plant(&world, &Plant { dead_years, ..plant }, &modules, NEAR));
    let top_m = |batch: &Batch| batch.ribbons.iter().map(|ribbon| ribbon.sphere().0.z).fold(0.0, f32::max);
    assert!(old.ribbons.len() < fresh.ribbons.len() && top_m(&old) < 0.9 * top_m(&fresh));
}

#[test]
fn a_saguaro_is_pleated_and_only_has_spines_while_it_lives() {
    let (world, plant, modules) = grown("saguaro", 4.0);
    let batch = of_plant(&world, &plant, &modules, NEAR);
    let [groove_m, crest_m, next_m] =
        [0, 1, 2].map(|column| batch.panels[0].vertices[column].position_m.truncate().length());
    assert!(crest_m > groove_m.max(next_m), "{groove_m} {crest_m} {next_m}");
    let dead = of_plant(&world, &Plant { dead_years: 2, ..plant }, &modules, NEAR);
    assert!(!batch.blades[2].is_empty() && dead.blades[2].is_empty());
}

#[test]
fn a_palms_fronds_lie_in_the_same_places_near_and_far() {
    let (world, plant, modules) = grown("coconut-palm", 10.0);
    let [near, far] = [NEAR, MID].map(|level| of_plant(&world, &plant, &modules, level));
    let midribs_m = |batch: &Batch| batch.blades[0].iter().map(|blade| blade.unpack().curve_m).collect::<Vec<_>>();
    assert_eq!(midribs_m(&near), midribs_m(&far));
    assert!(near.blades[2].len() > 50 * far.blades[0].len() && far.blades[2].is_empty());
    assert!(far.blades[0].iter().any(|blade| blade.unpack().dryness == 1.0));
}
