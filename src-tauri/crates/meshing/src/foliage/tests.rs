//! Twigs and the cards that are baked from them, on grown plants.

use ecotone_world::{Species, World};
use glam::{Mat2, Vec2, Vec3};

use super::FoliageModel;
use crate::geometry::{self, Card, CardKind, FAR, MID, NEAR};
use crate::impostors::{ATLAS_SIZE, atlas};
use crate::tests::grown;
use crate::twigs::Part;

const TREES: [(&str, f32); 3] = [("english-oak", 18.0), ("european-beech", 18.0), ("norway-spruce", 18.0)];

fn species(id: &str) -> Species {
    Species::built_in().into_iter().find(|species| species.id == id).unwrap()
}

fn cards(world: &World, level: u8) -> Vec<Card> {
    let (plant, modules) = world.plants.with_modules().next().unwrap();
    geometry::of_plant(world, plant, modules, level).cards.iter().map(|card| card.unpack()).collect()
}

/// The area that cards hide from a direction, counted on a grid of rays.
fn hidden_m2(model: &FoliageModel, cards: &[Card], toward: Vec3) -> f32 {
    const STEP_M: f32 = 0.1;
    let (right, up) = toward.any_orthonormal_pair();
    let flat = |point_m: Vec3| Vec2::new(point_m.dot(right), point_m.dot(up)) / STEP_M;
    let mut hits = rustc_hash::FxHashSet::default();
    for card in cards {
        let impostor = &model.impostors[card.kind as usize];
        let (view, quad) = impostor.quad(&card.placement(), toward);
        let [centre, across, along] = quad.map(flat);
        let (reach, to_card) = (across.abs() + along.abs(), Mat2::from_cols(across, along).inverse());
        let [low, high] = [centre - reach, centre + reach].map(|corner| corner.ceil().as_ivec2());
        for ray in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| glam::ivec2(x, y))) {
            let point = to_card * (ray.as_vec2() - centre);
            let is_leaf = || impostor.texel(view, 0.5 + 0.5 * point).body().is_some_and(|body| body.has_leaf);
            hits.extend((point.abs().max_element() < 1.0 && is_leaf()).then_some(ray));
        }
    }
    hits.len() as f32 * STEP_M * STEP_M
}

#[test]
fn a_crowns_cover_changes_by_under_a_tenth_from_each_level_to_the_next() {
    for (id, height_m) in TREES {
        let (world, ..) = grown(id, height_m);
        let model = FoliageModel::of(&world.species[0]);
        let covers_m2 = [NEAR, MID, FAR, FAR + 1].map(|level| {
            let views = [Vec3::new(1.0, 0.3, 0.0), Vec3::new(-0.3, 1.0, 0.3), Vec3::new(-1.0, -0.6, 1.0)];
            views.map(|toward| hidden_m2(&model, &cards(&world, level), toward.normalize())).iter().sum::<f32>()
        });
        assert!(covers_m2.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.1), "{id}: {covers_m2:?}");
    }
}

#[test]
fn the_light_meets_the_leaf_area_that_is_drawn_and_no_spray_overtops_its_plant() {
    for (id, height_m) in TREES {
        let (world, plant, modules) = grown(id, height_m);
        let (sprays, cover) = (cards(&world, NEAR), FoliageModel::of(&world.species[0]).cover(CardKind::Spray));
        let drawn_m2: f32 = sprays.iter().map(|spray| 2.0 * cover * spray.length_m.length_squared()).sum();
        let mut lit_m2 = 0.0;
        geometry::leaf_masses(&world.species[0], &plant, &modules, 1.0, |mass| lit_m2 += mass.area_m2);
        assert!((drawn_m2 / lit_m2 - 1.0).abs() < 0.1, "{id}: {drawn_m2} drawn, {lit_m2} lit");
        let top_m = sprays.iter().map(|spray| (spray.base_m + spray.length_m - plant.position_m).z).fold(0.0, f32::max);
        assert!(top_m < 1.02 * plant.height_m, "{id}: {top_m} of {}", plant.height_m);
    }
}

#[test]
fn a_twig_is_about_a_spray_long_and_has_all_its_parts() {
    for id in ["english-oak", "scots-pine", "common-broom", "european-ash"] {
        let (mesh, _) = FoliageModel::twig_of(&species(id));
        let reach = mesh.vertices.iter().map(|vertex| vertex.position().y).fold(0.0, f32::max);
        assert!((0.8..1.3).contains(&reach) && mesh.vertices.len() < 3_000, "{id}: {reach}");
        assert!(mesh.vertices.iter().all(|vertex| vertex.position().is_finite() && vertex.normal.is_normalized()));
        for part in [Part::Leaf, Part::Blossom, Part::Fruit, Part::Wood] {
            assert!(mesh.vertices.iter().any(|vertex| vertex.part() == part), "{id} has no {part:?}");
        }
    }
}

#[test]
fn mip_levels_keep_the_cover_of_the_finest() {
    let (texels, [width, height]) = (atlas(&FoliageModel::of(&species("silver-birch")).impostors), ATLAS_SIZE);
    let finest_width = width * 2 / 3;
    let cover = |columns: std::ops::Range<usize>, rows: std::ops::Range<usize>| -> Vec2 {
        rows.flat_map(|row| &texels[row * width..][columns.clone()]).map(|texel| texel.covers()).sum()
    };
    let third = 64.0 * cover(finest_width..width, height * 3 / 4..height * 7 / 8);
    assert!((third / cover(0..finest_width, 0..height)).abs_diff_eq(Vec2::ONE, 0.05));
}
