//! The constants of the kernels, written once for Rust and WGSL.

macro_rules! shared {
    ($($(#[$doc:meta])* $name:ident = $value:expr;)*) => {
        $($(#[$doc])* pub const $name: f32 = $value;)*

        /// The same constants in WGSL.
        pub fn wgsl() -> String {
            [$(format!("const {}: f32 = {:?};\n", stringify!($name), $name)),*].concat()
        }
    };
}

shared! {
    /// The width of a column of the light grid. At about a module's length, a crown has a lit and a shaded side.
    LIGHT_CELL_M = 1.5;
    /// The thickness of its layers. Light spreads a cell sideways in each, so shade reaches up to 50 degrees from the
    /// vertical.
    LIGHT_LAYER_M = 1.25;
    /// The share of the other leaves in its layer that lie above a leaf, on average.
    SHARE_OF_LAYER_ABOVE = 0.5;
    /// Of Beer's law.
    EXTINCTION = ecotone_world::habitat::EXTINCTION;
    /// Light falls by exp(-OVERLAP_WEIGHT x overlap), with overlap in module volumes (Eq. 1). The thesis weights it by
    /// 1, but here a neighbour's leaves shade a module through the light grid as well.
    OVERLAP_WEIGHT = 0.2;
    /// Keeps the lens formula finite for concentric spheres.
    MIN_DISTANCE_M = 1e-8;
    /// A sphere's volume over its radius cubed, in the lens formula's unit of pi / 12.
    SPHERE_VOLUME = 16.0;

    /// The apical control (lambda of Eq. 2) that favours neither a stem nor its branches.
    NEUTRAL_APICAL_CONTROL = 0.5;
    /// The share of a species' departure from that which is used. Apical control compounds at every fork, and at full
    /// strength would starve all branches.
    APICAL_GAIN = 0.3;
    /// The weight of a module's leaves against its children's in Eq. 2. It is the neutral one: they favour neither.
    LEAF_PRIORITY = 0.5;
    /// Keeps the shares of a leafless branch finite.
    MIN_DEMAND = 1e-9;
    /// A module's bark area over base diameter x length: pi, less a tenth for the taper.
    BARK_PER_DIAMETER = 2.8;
    /// The light response at which a leaf produces as much as it costs.
    LEAF_UPKEEP = ecotone_world::habitat::LEAF_UPKEEP;

    /// The carbon balance under which a branch starves: when it produces less than it costs.
    BRANCH_BREAK_EVEN = 1.0;
    /// The same for a module that continues its parent's stem. It is lower, so that branches are shed first.
    STEM_BREAK_EVEN = 0.6;
    /// Years of loss after which leaves fall and branches are shed. This gives clear boles inside a stand, while a
    /// branch outlasts a bad year.
    SHED_YEARS = 4.0;
    /// The growth rate is vigour to this power. The sigmoid of Eq. 7 would stall weak branches.
    VIGOUR_EXPONENT = 0.75;
    /// A pioneer seedling's share of its species' growth rate.
    SEEDLING_RATE = 0.8;
    /// The share of that which full shade tolerance costs. Without this price, shade-bearers would win in the open too.
    SEEDLING_TOLERANCE_COST = 0.9;
    /// The share of its full size over which a seedling gains the full rate.
    ESTABLISHED_SIZE = 0.2;
    /// The width of the foliage on a stem with no side shoots yet, in module lengths. It gives a young module the
    /// leaves to live on.
    SHOOT_WIDTH = 0.7;
    GROWTH_UNIT = ecotone_world::Module::GROWTH_UNIT;
    FULL_DEVELOPMENT = ecotone_world::Module::FULL_DEVELOPMENT;
}
