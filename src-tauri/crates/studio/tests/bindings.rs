//! The page's TypeScript types and its lists of settings and formats are generated from Rust. `./run generate` rewrites
//! them.

use std::collections::BTreeSet;

use ecotone_studio::fields::{FieldInfo, FieldView, When};
use ecotone_studio::inspect::{Charts, PlantInfo, TerrainPreview};
use ecotone_studio::logging::About;
use ecotone_studio::portrait::{CloseUp, Measures};
use ecotone_studio::session::{Command, Done, Status};
use ecotone_studio::species::{ImagePart, Morphology, SpeciesImages};
use ecotone_studio::viewport::{Display, Gesture, Guide, Layout, Spot};
use ecotone_studio::weather::{Cut, Profile, SkyPreset, Slice};
use ecotone_studio::{
    ClimateSource, Export, FORMATS, Format, LibraryEntry, PresetInfo, Recoverable, Setting, StationInfo, TimeLapse,
    Transect,
};
use ecotone_world::setting::Declaration;
use ts_rs::{Config, TS, TypeVisitor};

#[derive(Default)]
struct Declarations(BTreeSet<String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some()
            && self.0.insert(format!("export {}\n", T::decl(&Config::default().with_large_int("number"))))
        {
            T::visit_dependencies(self);
        }
    }
}

fn list<T: TS + serde::Serialize>(name: &str, items: &[T]) -> String {
    let rows: String = items.iter().map(|item| format!("  {},\n", serde_json::to_string(item).unwrap())).collect();
    format!("export const {name}: {}[] = [\n{rows}];\n", T::name(&Config::default()))
}

#[test]
fn the_page_s_types_are_current() {
    let mut declarations = Declarations::default();
    declarations.visit::<Command>();
    declarations.visit::<Done>();
    declarations.visit::<Status>();
    declarations.visit::<Gesture>();
    declarations.visit::<Layout>();
    declarations.visit::<PresetInfo>();
    declarations.visit::<Display>();
    declarations.visit::<Guide>();
    declarations.visit::<Spot>();
    declarations.visit::<Charts>();
    declarations.visit::<PlantInfo>();
    declarations.visit::<TerrainPreview>();
    declarations.visit::<Measures>();
    declarations.visit::<LibraryEntry>();
    declarations.visit::<Recoverable>();
    declarations.visit::<Transect>();
    declarations.visit::<FieldInfo>();
    declarations.visit::<FieldView>();
    declarations.visit::<When>();
    declarations.visit::<ClimateSource>();
    declarations.visit::<StationInfo>();
    declarations.visit::<Export>();
    declarations.visit::<TimeLapse>();
    declarations.visit::<SkyPreset>();
    declarations.visit::<Profile>();
    declarations.visit::<Slice>();
    declarations.visit::<Cut>();
    declarations.visit::<About>();
    declarations.visit::<Declaration>();
    declarations.visit::<Format>();
    declarations.visit::<ecotone_world::Prototype>();
    declarations.visit::<ecotone_world::SpeciesKeys>();
    declarations.visit::<Morphology>();
    declarations.visit::<SpeciesImages>();
    declarations.visit::<ImagePart>();
    declarations.visit::<CloseUp>();

    // A record's newer keys stand beside the others in JSON, though Rust's type has no fields for them.
    let species = declarations.0.iter().find(|text| text.starts_with("export type Species =")).unwrap().clone();
    declarations.0.remove(&species);
    declarations.0.insert(species.replacen("= {", "= SpeciesKeys & {", 1));

    let lists = [list("SETTINGS", Setting::DECLARATIONS), list("EXPORT_FORMATS", FORMATS)];
    let header = "// Generated from the Rust types by the `bindings` test. Do not edit.\n".to_owned();
    let generated = [header].into_iter().chain(declarations.0).chain(lists).collect::<Vec<_>>().join("\n");
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../ui/src/bindings.ts");
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        std::fs::write(path, &generated).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == generated, "{path} is stale: use ./run generate");
}
