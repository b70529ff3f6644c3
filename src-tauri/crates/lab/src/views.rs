//! Ten views that are held against photographs: woods from inside, their edges, and open country.

use ecotone_document::{Backend, Edit, Error, NewProject, Populate, Setting, Simulation, picture};
use ecotone_render::Camera;
use ecotone_world::{Unwatched, World};
use serde::Deserialize;

/// An entry of `presets/views.json`. It holds what `new`, `set`, `grow` or `populate`, and `render` would be given.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReferenceView {
    pub id: String,
    preset: String,
    size_m: Option<f32>,
    cell_m: Option<f32>,
    seed: Option<u64>,
    species: Vec<String>,
    settings: Vec<Setting>,
    /// Without them it is populated.
    years: Option<u32>,
    eye: [f32; 3],
    target: [f32; 3],
}

impl ReferenceView {
    pub fn all() -> Vec<Self> {
        serde_json::from_str(include_str!("../../../../presets/views.json")).expect("the built-in views are valid")
    }

    pub fn world(&self) -> Result<World, Error> {
        let mut project = NewProject {
            seed: self.seed,
            species: Some(self.species.clone()),
            ..NewProject::from_preset(&self.preset)
        };
        (project.scale.width_m, project.scale.cell_m) = (self.size_m, self.cell_m);
        let (mut world, _) = Edit::Set { settings: self.settings.clone() }.apply(&project.build()?.0)?;
        match self.years {
            Some(years) => drop(Simulation::new(Backend::Cpu)?.grow(&mut world, years, &Unwatched)?),
            None => drop(Populate::default().apply(&mut world)?),
        }
        Ok(world)
    }

    pub fn camera(&self, world: &World) -> Camera {
        picture::camera_between(world, self.eye, self.target)
    }
}

#[cfg(test)]
mod tests {
    use ecotone_document::Preset;
    use ecotone_world::Species;

    use super::*;

    #[test]
    fn each_view_names_what_is_built_in_and_stands_on_its_terrain() {
        let (views, library) = (ReferenceView::all(), Species::built_in());
        assert_eq!(views.len(), 10);
        for view in views {
            assert!(view.species.iter().all(|id| library.iter().any(|species| species.id == *id)), "{}", view.id);
            let side_m = view.size_m.unwrap_or(Preset::named(&view.preset).unwrap().size_m);
            assert!(view.eye[..2].iter().all(|at_m| (0.0..side_m).contains(at_m)), "{}", view.id);
        }
    }
}
