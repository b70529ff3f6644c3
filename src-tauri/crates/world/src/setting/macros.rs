//! Turns the rows of the table into types, defaults, checks and declarations.

/// An enum that a setting chooses from. Each variant has a label and its help.
macro_rules! choices {
    ($(
        $(#[$meta:meta])*
        pub enum $Enum:ident { $( $(#[$variant_meta:meta])* $Variant:ident => $label:literal, $help:literal; )* }
    )*) => { pastey::paste! {$(
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
        #[serde(rename_all = "snake_case")]
        $(#[$meta])*
        pub enum $Enum { $( #[doc = $help] $(#[$variant_meta])* $Variant, )* }

        impl $Enum {
            /// In the order of their declaration.
            pub const ALL: [Self; [$($label),*].len()] = [$(Self::$Variant),*];
        }

        impl Scalar for $Enum {
            const TYPE: ValueType = ValueType::Choice;
            const CHOICES: &'static [Choice] =
                &[$( Choice { name: stringify!([<$Variant:snake>]), label: $label, help: $help } ),*];
        }
    )*}};
}

/// The structs that store the settings, each with its path in a `World`, and then the composite settings.
///
/// A field is `name: Type = default`. With `=> "Label", "Help", method(..), ..` it is a setting of that name, and the
/// methods are those of `Declaration`. With `, omit_default` after its default, it is saved only if it differs from
/// that.
macro_rules! settings {
    (
        $(
            $(#[$meta:meta])*
            pub struct $Group:ident in $($path:ident).+ {$(
                $(#[$field_meta:meta])*
                $field:ident: $Type:ty = $default:expr $(, $omit:ident)?
                    $(=> $label:literal, $help:literal $(, $method:ident($($argument:expr),*))*)?;
            )*}
        )*
        composite {$(
            $(#[$variant_meta:meta])*
            $Variant:ident($($Part:ty),*)
                => $composite_label:literal, $composite_help:literal
                $(, $composite_method:ident($($composite_argument:expr),*))*;
        )*}
    ) => { pastey::paste! {
        $(
            $(#[$meta])*
            pub struct $Group {$(
                $(#[doc = $help])?
                $(#[$field_meta])*
                $(#[serde(default = "initial_" $field, skip_serializing_if = $omit "_" $field)])?
                pub $field: $Type,
            )*}

            $($(
                fn [<initial_ $field>]() -> $Type {
                    $default
                }

                fn [<$omit _ $field>](value: &$Type) -> bool {
                    *value == [<initial_ $field>]()
                }
            )?)*

            impl Default for $Group {
                fn default() -> Self {
                    Self { $($field: $default),* }
                }
            }

            impl $Group {
                fn of(world: &World) -> &Self {
                    &world.$($path).+
                }

                fn of_mut(world: &mut World) -> &mut Self {
                    &mut world.$($path).+
                }

                /// Refuses a setting that lies outside its declared range.
                pub(crate) fn check_ranges(&self) -> Result<(), Invalid> {
                    $($(
                        if let Some(range) = first!([<$field:upper>], $label).range {
                            self.$field.check(stringify!($field), range)?;
                        }
                    )?)*
                    Ok(())
                }
            }

            $($(
                const [<$field:upper>]: Declaration = Declaration::stored::<$Type>(
                    [stringify!($field), $label, $help],
                    || json($Group::default().$field),
                    |world| json($Group::of(world).$field),
                )$(.$method($($argument),*))*;
            )?)*
        )*

        $(
            const [<$Variant:snake:upper>]: Declaration =
                Declaration::composite([stringify!([<$Variant:snake>]), $composite_label, $composite_help])
                $(.$composite_method($($composite_argument),*))*;
        )*

        /// A setting with a new value.
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
        #[serde(tag = "key", content = "value", rename_all = "snake_case")]
        pub enum Setting {
            $($($( #[doc = $help] [<$field:camel>]($Type), )?)*)*
            $( #[doc = $composite_help] $(#[$variant_meta])* $Variant($($Part),*), )*
        }

        impl Setting {
            /// The stored settings, and then the composite ones.
            pub const DECLARATIONS: &[Declaration] =
                &[$($($( first!([<$field:upper>], $label), )?)*)* $( [<$Variant:snake:upper>], )*];

            pub fn declaration(&self) -> &'static Declaration {
                match self {
                    $($($( Self::[<$field:camel>](_) => &first!([<$field:upper>], $label), )?)*)*
                    $( Self::$Variant(..) => &[<$Variant:snake:upper>], )*
                }
            }

            /// Puts the value in its place, unchecked. It returns false for a composite setting, and leaves that to the
            /// document.
            #[must_use]
            pub fn store(&self, world: &mut World) -> bool {
                match *self {
                    $($($( Self::[<$field:camel>](value) => $Group::of_mut(world).$field = first!(value, $label), )?)*)*
                    _ => return false,
                }
                true
            }
        }

        impl World {
            pub(crate) fn check_setting_ranges(&self) -> Result<(), Invalid> {
                $( $Group::of(self).check_ranges()?; )*
                Ok(())
            }
        }
    }};
}

/// Its first argument. The second only makes a repetition pass over the fields that have no label.
macro_rules! first {
    ($kept:expr, $label:literal) => {
        $kept
    };
}
