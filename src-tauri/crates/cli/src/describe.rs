//! The `describe` command's text, which is Markdown. The manual's reference page is this very text.

use std::fmt::{self, Write};

use ecotone_document::describe::Description;
use ecotone_world::process::Data;
use serde_json::Value;

use crate::report::Report;

impl Report for Description {
    fn write_text(&self, out: &mut String) -> fmt::Result {
        writeln!(out, "# Reference\n\nWhat `ecotone describe` prints. With `--json` it is the same for a program.")?;

        let about =
            "`ecotone set PROJECT KEY=VALUE` changes them. A preset may start with other values than the defaults.";
        let settings = self.settings.iter().map(|setting| {
            let default = match setting.default_value() {
                Value::Null => String::new(),
                Value::String(text) => text,
                value => value.to_string().trim_end_matches(".0").to_owned(),
            };
            [code([setting.name]), setting.accepted_values(), setting.unit.into(), default, setting.help.into()]
        });
        table(out, "Settings", about, ["Key", "Value", "Unit", "Default", "Meaning"], settings)?;

        let about = "The Site panel shows them, and `ecotone export PROJECT OUT.tif --field NAME` writes one. A seasonal one\n\
                     takes `--month` or `--day`. Each species also has a mask, `share:ID`.";
        let fields = self.fields.iter().map(|field| {
            let help = format!("{}{}", field.help, if field.is_seasonal { ". Seasonal" } else { "" });
            [code([&*field.name]), field.unit.into(), help, code(field.written_by.iter().copied())]
        });
        table(out, "Fields", about, ["Name", "Unit", "Meaning", "Written by"], fields)?;

        let about = "A year runs them in this order. `--trace` and `--verbose` time each under its name.";
        let processes = self.processes.iter().map(|process| {
            let name_of = |data: &Data| {
                let year = if process.reads_last_year.contains(data) { " (last year's)" } else { "" };
                format!("`{}`{year}", data.name())
            };
            let reads = process.reads.iter().map(name_of).collect::<Vec<_>>().join(", ");
            let condition =
                if process.runs_if.is_empty() { String::new() } else { format!(" Only if {}.", process.runs_if) };
            let writes = code(process.writes.iter().map(|data| data.name()));
            [code([process.name]), format!("{}{condition}", process.help), reads, writes]
        });
        table(out, "Processes", about, ["Name", "Does", "Reads", "Writes"], processes)?;

        let about = "The file's ending chooses among them, with what a format needs. Any choice that it does not take is refused.";
        let formats = self.formats.iter().map(|format| {
            let endings = format.endings.iter().map(|ending| format!("`.{ending}`")).collect::<Vec<_>>().join(", ");
            let takes = format.takes.iter().map(|choice| choice.words()).collect::<Vec<_>>().join("; ");
            let needs = format.needs.map_or("", |choice| choice.words());
            [format.label.into(), endings, format.help.into(), needs.into(), takes]
        });
        table(out, "Export formats", about, ["Format", "Ending", "Holds", "Needs", "Takes"], formats)
    }
}

fn code<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

fn table<const N: usize>(
    out: &mut String,
    title: &str,
    about: &str,
    headings: [&str; N],
    mut rows: impl Iterator<Item = [String; N]>,
) -> fmt::Result {
    writeln!(out, "\n## {title}\n\n{about}\n\n| {} |\n|{}", headings.join(" | "), "---|".repeat(N))?;
    rows.try_for_each(|cells| writeln!(out, "| {} |", cells.join(" | ")))
}
