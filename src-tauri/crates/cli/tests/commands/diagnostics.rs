//! `describe`, the log, `--verbose` and `--trace`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::Desk;

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.get("name").unwrap_or(item).as_str().unwrap()).collect()
}

fn log(desk: &Desk) -> String {
    desk.logs().read_dir().unwrap().map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()).collect()
}

#[test]
fn the_manual_s_reference_is_current() {
    let (text, path) =
        (Desk::new().run("describe"), concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs/reference.md"));
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == text, "{path} is stale: use ./run generate");
}

#[test]
fn all_that_is_described_is_there() {
    let desk = Desk::new();
    let (description, parts) = (desk.json("describe"), ["plants", "terrain", "climate", "sky"]);
    let (fields, settings) = (names(&description["fields"]), names(&description["settings"]));
    for process in description["processes"].as_array().unwrap() {
        let data = [names(&process["reads"]), names(&process["writes"])].concat();
        assert!(data.iter().all(|name| fields.contains(name) || parts.contains(name)), "{process}");
        assert!(names(&process["settings"]).iter().all(|key| settings.contains(key)), "{process}");
    }

    desk.run("new p --size-m 32");
    let info = desk.json("info p");
    for setting in description["settings"].as_array().unwrap().iter().filter(|setting| !setting["default"].is_null()) {
        let key = setting["name"].as_str().unwrap();
        assert!(info.get(key).or(info["climate"].get(key)).is_some(), "info lacks {key}");
        desk.run(&format!("set p {key}={}", setting["default"].to_string().trim_matches('"')));
    }
    desk.run("grow p --years 1");
    for field in description["fields"].as_array().unwrap().iter().filter(|field| field["written_by"][0].is_string()) {
        desk.run(&format!("export p field.tif --field {}", field["name"].as_str().unwrap()));
    }
}

#[test]
fn a_trace_has_a_span_for_each_process_that_ran_and_changes_no_result() {
    let desk = Desk::new();
    for (project, flags) in [("plain", ""), ("traced", " --trace trace.json")] {
        desk.run(&format!("new {project} --size-m 48"));
        desk.run(&format!("grow {project} --years 3{flags}"));
    }
    assert_eq!(desk.json("info plain")["state_hash"], desk.json("info traced")["state_hash"]);
    let events: Vec<Value> = serde_json::from_slice(&std::fs::read(desk.path("trace.json")).unwrap()).unwrap();
    let count = |name: &str, phase: &str| events.iter().filter(|one| one["name"] == name && one["ph"] == phase).count();
    for name in ["year", "site_estimate", "root_zone_water", "drowning", "growth"] {
        assert_eq!([count(name, "B"), count(name, "E")], [3, 3], "{name}");
    }
    assert!(count("command", "E") > 0 && count("ecoclimate", "B") == 0);
    let kernels: BTreeSet<_> = events.iter().filter_map(|event| event["name"].as_str()).collect();
    assert!(kernels.len() > 12, "{kernels:?}");
}

#[test]
fn a_trace_never_replaces_a_project_and_is_refused_before_any_work() {
    let desk = Desk::new();
    desk.run("new p --size-m 32");
    for trace in ["p", "absent/trace.json"] {
        assert_eq!(desk.output(&format!("grow p --years 1 --trace {trace}")).status.code(), Some(2));
    }
    assert_eq!(desk.json("info p")["year"], 0);
}

#[test]
fn the_log_has_each_command_and_refusal_and_verbose_prints_it() {
    let desk = Desk::new();
    assert!(desk.output("new p --size-m 32").stderr.is_empty());
    desk.output("set p hour=25");
    let text = log(&desk);
    assert!(text.contains(env!("CARGO_PKG_VERSION")) && text.contains("\"hour=25\"") && text.contains("out of range"));
    assert!(!text.contains('\x1b'), "the log has a terminal's colour codes");
    let output = desk.output("grow p --years 1 --verbose");
    assert!(String::from_utf8(output.stdout).unwrap().starts_with("Year 1"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("root_zone_water: close"));
}

#[test]
fn a_log_that_cannot_be_written_stops_nothing() {
    let desk = Desk::new();
    desk.write("file", "");
    let output = desk.command("new p --size-m 32").env("ECOTONE_LOG_DIR", desk.path("file/logs")).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
