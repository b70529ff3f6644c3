//! How a species' twigs are modelled: its leaves, its shoots, its crown, its blossom and its fruit.

use ecotone_world::{Colour, Invalid, in_range};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Its sizes are relative to the species' `leaf_m` and `spray_m`. A rosette has no twigs, and ignores it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Twig {
    /// The shape and the surface of a leaf.
    pub leaf: Leaf,
    /// How a spray branches, and holds its leaves.
    pub shoots: Shoots,
    /// How sprays clothe the branches.
    pub crown: Crown,
    /// Flowers or catkins.
    pub blossom: Organ,
    /// Berries, pods or cones.
    pub fruit: Organ,
}

/// Declares a part of a [`Twig`]: first its choices, then its numbers, each with its default and its range.
macro_rules! part {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$choice_doc:meta])* $choice:ident: $type:ty = $chosen:expr,)*;
        $($(#[$number_doc:meta])* $number:ident = $default:literal in $least:literal..=$most:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$choice_doc])* pub $choice: $type,)*
            $($(#[$number_doc])* pub $number: f32,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($choice: $chosen,)* $($number: $default,)* }
            }
        }

        impl $name {
            /// Each number's key, with its least and its greatest value.
            pub const RANGES: &[(&str, f32, f32)] = &[$((stringify!($number), $least, $most)),*];

            fn check(&self) -> Result<(), Invalid> {
                $(in_range(stringify!($number), self.$number, $least..=$most)?;)*
                Ok(())
            }
        }
    };
}

part! {
    /// The shape and the surface of a leaf. Of a compound leaf, the outline is a leaflet's.
    Leaf {
        /// How blades make up a leaf.
        kind: LeafKind = LeafKind::Simple,
        ;
        /// Its length, over the foliage's `leaf_m`.
        length_share = 1.0 in 0.1..=3.0,
        /// A blade's width over its length.
        width_share = 0.6 in 0.01..=1.5,
        /// How far along a blade it is widest.
        widest_share = 0.45 in 0.1..=0.9,
        /// From 0 for round tips and lobes to 1 for drawn-out points.
        point_share = 0.6 in 0.0..=1.0,
        /// How far a heart-shaped base reaches back past the stalk, in blade lengths.
        heart_share = 0.0 in 0.0..=0.3,
        /// The stalk's length over the leaf's.
        stalk_share = 0.15 in 0.0..=1.5,
        /// The side veins on each side. A lobed blade has a lobe on each.
        vein_pairs = 7.0 in 1.0..=30.0,
        /// How far the gaps between lobes cut toward the midrib.
        lobe_depth_share = 0.0 in 0.0..=0.9,
        /// The teeth on each side.
        tooth_count = 0.0 in 0.0..=60.0,
        /// Their depth over the blade's length.
        tooth_depth_share = 0.0 in 0.0..=0.15,
        /// A leaf's lobes or leaflets, the leaves of a sprig or a tuft, or the needles on a needle's length of shoot.
        leaflet_count = 5.0 in 1.0..=60.0,
        /// How far each half rises from the midrib.
        fold_deg = 14.0 in -60.0..=60.0,
        /// How far the tip curls down.
        curl_deg = 28.0 in -90.0..=90.0,
        /// From 0 for an underside like the upper side to 1 for one that is white with wax or hair.
        underside_pallor_share = 0.3 in 0.0..=1.0,
        /// From 0.15 for a gloss to 1 for felt.
        roughness_share = 0.48 in 0.15..=1.0,
        /// From 0 for a leathery leaf to 1 for a thin one that glows against the sun.
        translucency_share = 0.8 in 0.0..=1.0,
    }
}

part! {
    /// How a spray branches, and holds its leaves.
    Shoots {
        /// How leaves and side shoots stand on a shoot.
        arrangement: Arrangement = Arrangement::Spiral,
        ;
        /// The side shoots of a spray. Each has its own, at the same spacing.
        side_shoot_count = 8.0 in 0.0..=30.0,
        /// The angle at which they leave it.
        angle_deg = 48.0 in 10.0..=90.0,
        /// From 0 for shoots all round to 1 for a flat spray.
        flatness_share = 0.4 in 0.0..=1.0,
        /// How far a shoot's tip hangs, or rises if negative, over its length.
        sag_share = 0.05 in -0.6..=0.9,
        /// From 0 for leaves all along a shoot to 1 for a tuft at its end.
        tufting_share = 0.2 in 0.0..=1.0,
        /// The area of a spray's broad leaves, over its length squared.
        leaf_area_share = 0.5 in 0.02..=1.5,
        /// The angle between a leaf and its shoot.
        leaf_angle_deg = 55.0 in 10.0..=100.0,
        /// From 0 for leaves that stand out stiffly to 1 for ones that dangle.
        leaf_hang_share = 0.15 in -0.5..=1.0,
        /// From 0 for blades that all face the sky to 1 for any angle.
        leaf_scatter_share = 0.45 in 0.0..=1.0,
    }
}

part! {
    /// How sprays clothe the branches.
    Crown {
        ;
        /// A spray's length over the foliage's `spray_m`. Shorter ones come in greater number.
        spray_length_share = 0.9 in 0.3..=2.0,
        /// Scales the leaf area that is drawn. It changes no growth.
        density_share = 1.0 in 0.1..=4.0,
        /// From 0 for sprays all along the branches to 1 for separate masses at their ends.
        massing_share = 0.3 in 0.0..=1.0,
        /// How unevenly boughs are leaved, which opens holes to the sky.
        patchiness_share = 0.4 in 0.0..=1.0,
        /// The angle between a spray and its branch.
        splay_deg = 52.0 in 5.0..=90.0,
        /// The share of sprays that hang straight down from their branch, as a spruce's do.
        hanging_share = 0.0 in 0.0..=1.0,
        /// How thickly old branches sprout where they have shed their shoots. It clothes a shrub to the ground.
        sprouting_share = 0.0 in 0.0..=1.0,
        /// The share of boughs in deep shade that are dead and brown. In the sun it is a third of that.
        dead_share = 0.015 in 0.0..=0.5,
    }
}

part! {
    /// Blossom or fruit. It shows on the well-lit sprays of a plant that has flowered.
    Organ {
        /// What it looks like.
        shape: OrganShape = OrganShape::Berry,
        /// Its albedo.
        colour: Colour = Colour([110, 80, 50]),
        ;
        /// How many a spray bears.
        count = 0.0 in 0.0..=60.0,
        /// The length of one, or of one cluster.
        length_m = 0.02 in 0.003..=0.8,
        /// Its width over its length.
        width_share = 1.0 in 0.03..=2.0,
        /// From 0 for one that stands upright to 1 for one that hangs.
        hang_share = 0.5 in 0.0..=1.0,
        /// The day of the year on which it appears. Where January is summer, that is half a year later.
        start_day = 120.0 in 1.0..=366.0,
        /// How long it stays.
        duration_days = 30.0 in 1.0..=366.0,
    }
}

/// How blades make up a leaf.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LeafKind {
    /// One blade, as on a beech or an oak.
    Simple,
    /// Lobes about one point, as on a maple.
    Palmate,
    /// Leaflets about one point, as on a kapok.
    Digitate,
    /// Leaflets along a stalk, as on an ash.
    Pinnate,
    /// Rows of leaflets along a stalk, as on an acacia.
    Bipinnate,
    /// Leaves so small that they are drawn a shoot at a time, as on a sagebrush.
    Sprig,
    /// Needles in two rows, as on a fir.
    FlatNeedles,
    /// Needles all round the shoot, as on a spruce or a pine.
    RoundNeedles,
    /// Needles in rosettes, as on a larch.
    TuftedNeedles,
    /// Cords of scale leaves, as on a cypress.
    Scales,
}

/// How leaves and side shoots stand on a shoot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Arrangement {
    /// Singly, to left and right in turn.
    TwoRanked,
    /// In pairs.
    Opposite,
    /// Singly, all round it.
    Spiral,
}

/// What blossom or fruit looks like.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum OrganShape {
    /// One flower with five petals.
    Flower,
    /// A bunch of small flowers or berries.
    Cluster,
    /// A soft, scaly tail.
    Catkin,
    /// A berry, a nut or any round fruit.
    Berry,
    /// A tapering cone with scales.
    Cone,
    /// A pod, or a winged seed.
    Pod,
}

impl LeafKind {
    /// Whether it sleeves its shoots, and does not stand off them on a stalk.
    pub fn is_needled(self) -> bool {
        matches!(self, Self::FlatNeedles | Self::RoundNeedles | Self::TuftedNeedles | Self::Scales)
    }
}

impl Twig {
    /// Refuses a number that is out of its range.
    pub fn check(&self) -> Result<(), Invalid> {
        self.leaf.check()?;
        self.shoots.check()?;
        self.crown.check()?;
        self.blossom.check()?;
        self.fruit.check()
    }
}
