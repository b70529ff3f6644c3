//! What is declared of a setting.

use std::ops::RangeInclusive;

use serde::{Serialize, Serializer};
use serde_json::Value;
use ts_rs::TS;

use crate::{Invalid, World, in_range};

/// All that the command line, the page and the manual know of a setting.
#[derive(Debug, Clone, Copy, Serialize, TS)]
#[ts(rename = "SettingDeclaration")]
#[non_exhaustive]
pub struct Declaration {
    /// Its key.
    pub name: &'static str,
    #[serde(rename = "type")]
    pub value_type: ValueType,
    /// Empty if it has none. A `share` runs from 0 to 1, and the page shows it in percent.
    pub unit: &'static str,
    /// A value outside it is refused.
    pub range: Option<[f32; 2]>,
    pub choices: &'static [Choice],
    /// Null if each project has its own.
    #[serde(serialize_with = "serialize_result")]
    #[ts(as = "Value")]
    default: fn() -> Value,
    pub label: &'static str,
    pub help: &'static str,
    /// What Undo calls a change of it.
    pub undo: &'static str,
    /// None if the page has a control of another kind for it, or none at all.
    pub control: Option<Control>,
    /// How a composite value is written on the command line.
    #[serde(skip)]
    syntax: &'static str,
    #[serde(skip)]
    read: fn(&World) -> Value,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ValueType {
    Number,
    Integer,
    Boolean,
    Choice,
    Text,
    List,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[ts(rename = "SettingChoice")]
#[non_exhaustive]
pub struct Choice {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
}

/// A plain control on the page.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Control {
    pub section: Section,
    pub widget: Widget,
    pub step: f32,
    /// The part of the range that the control covers, if not all of it.
    pub span: Option<[f32; 2]>,
    pub notation: Notation,
}

/// A part of a panel, which shows its settings in the order of their declaration.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Section {
    /// In the World panel.
    Light,
    Seeding,
    /// In the Climate panel.
    Wind,
    Location,
    /// In the Site panel.
    Site,
    /// In the Weather panel.
    Air,
    AirAloft,
    /// Beside the density and species brushes.
    Brush,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Widget {
    Slider,
    /// Gives small values more of the track.
    CurvedSlider,
    NumberBox,
    Checkbox,
    Buttons,
    Menu,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Notation {
    Number,
    Date,
    Time,
}

impl Declaration {
    /// Its value in a world.
    pub fn value(&self, world: &World) -> Value {
        (self.read)(world)
    }

    pub fn default_value(&self) -> Value {
        (self.default)()
    }

    /// What may follow `KEY=` on the command line, in words.
    pub fn accepted_values(&self) -> String {
        let bounds = self.range.map_or(String::new(), |[low, high]| format!(" from {low} to {high}"));
        match (self.value_type, self.choices) {
            _ if !self.syntax.is_empty() => self.syntax.to_owned(),
            (_, [others @ .., last]) => {
                format!("{} or {}", others.iter().map(|choice| choice.name).collect::<Vec<_>>().join(", "), last.name)
            }
            (ValueType::Boolean, _) => "true or false".to_owned(),
            (ValueType::Integer, _) if self.range.is_none() => "a whole number from 0".to_owned(),
            (ValueType::Integer, _) => format!("a whole number{bounds}"),
            _ => format!("a number{bounds}"),
        }
    }
}

/// What a row of the table may add to its label and help.
impl Declaration {
    /// A setting that is one stored value.
    pub(super) const fn stored<T: Scalar>(
        [name, label, help]: [&'static str; 3],
        default: fn() -> Value,
        read: fn(&World) -> Value,
    ) -> Self {
        Self { value_type: T::TYPE, choices: T::CHOICES, default, read, ..Self::composite([name, label, help]) }
    }

    /// A setting that takes more than storing.
    pub(super) const fn composite([name, label, help]: [&'static str; 3]) -> Self {
        Self {
            name,
            value_type: ValueType::List,
            unit: "",
            range: None,
            choices: &[],
            default: || Value::Null,
            label,
            help,
            undo: "Setting",
            control: None,
            syntax: "",
            read: |_| Value::Null,
        }
    }

    pub(super) const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    pub(super) const fn range(self, range: RangeInclusive<f32>) -> Self {
        Self { range: Some([*range.start(), *range.end()]), ..self }
    }

    pub(super) const fn undo(self, undo: &'static str) -> Self {
        Self { undo, ..self }
    }

    pub(super) const fn default(self, default: fn() -> Value) -> Self {
        Self { default, ..self }
    }

    /// A new project takes it from its terrain or its preset.
    pub(super) const fn without_default(self) -> Self {
        self.default(|| Value::Null)
    }

    pub(super) const fn takes(self, value_type: ValueType, syntax: &'static str) -> Self {
        Self { value_type, syntax, ..self }
    }

    pub(super) const fn read(self, read: fn(&World) -> Value) -> Self {
        Self { read, ..self }
    }

    pub(super) const fn control(self, section: Section, widget: Widget) -> Self {
        Self { control: Some(Control { section, widget, step: 1.0, span: None, notation: Notation::Number }), ..self }
    }

    pub(super) const fn step(self, step: f32) -> Self {
        Self { control: Some(Control { step, ..self.given_control() }), ..self }
    }

    pub(super) const fn span(self, span: RangeInclusive<f32>) -> Self {
        Self { control: Some(Control { span: Some([*span.start(), *span.end()]), ..self.given_control() }), ..self }
    }

    pub(super) const fn notation(self, notation: Notation) -> Self {
        Self { control: Some(Control { notation, ..self.given_control() }), ..self }
    }

    /// The table is constant, so this fails the build and never the program.
    const fn given_control(&self) -> Control {
        self.control.expect("`control` comes before `step`, `span` and `notation`")
    }
}

/// The type of a stored setting.
pub(super) trait Scalar: Copy {
    const TYPE: ValueType;
    const CHOICES: &'static [Choice] = &[];

    fn check(self, _name: &str, _range: [f32; 2]) -> Result<(), Invalid> {
        Ok(())
    }
}

impl Scalar for bool {
    const TYPE: ValueType = ValueType::Boolean;
}

macro_rules! numbers {
    ($($number:ty: $value_type:ident),*) => {$(
        impl Scalar for $number {
            const TYPE: ValueType = ValueType::$value_type;

            fn check(self, name: &str, [low, high]: [f32; 2]) -> Result<(), Invalid> {
                in_range(name, self, low as Self..=high as Self).map(drop)
            }
        }
    )*};
}

numbers!(f32: Number, u32: Integer, u64: Integer);

/// Through text, so that 7.7 stays 7.7 and does not widen to 7.699999809.
pub(super) fn json(value: impl Serialize) -> Value {
    serde_json::to_string(&value).and_then(|text| serde_json::from_str(&text)).unwrap_or_default()
}

fn serialize_result<S: Serializer>(function: &fn() -> Value, serializer: S) -> Result<S::Ok, S::Error> {
    function().serialize(serializer)
}
