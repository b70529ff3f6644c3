//! The constants of the kernels, for both back ends.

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
    /// The width of a column of the light grid.
    CELL_M = 1.5;
    /// The thickness of its layers. Light spreads a cell sideways in each.
    LAYER_M = 1.25;
    EXTINCTION = ecotone_world::habitat::EXTINCTION;
    /// Light falls by exp(-CROWDING_WEIGHT x overlap), with overlap in module volumes (Eq. 1).
    CROWDING_WEIGHT = 0.2;
    /// Keeps the lens formula finite for concentric spheres.
    MIN_DISTANCE_M = 1e-8;
    /// Softens apical control, which compounds at every fork.
    APICAL_GAIN = 0.3;
    /// The weight of a module's own leaves against its children's in Eq. 2.
    OWN_PRIORITY = 0.5;
    /// Keeps shares of nothing finite.
    MIN_DEMAND = 1e-9;
    /// A module's bark over base diameter x length: pi, less the taper.
    BARK_PER_DIAMETER = 2.8;
    LEAF_UPKEEP = ecotone_world::habitat::LEAF_UPKEEP;
    /// The balance under which a stem starves. It is lower than a branch's 1, so that branches go first.
    STEM_BREAK_EVEN = 0.6;
    /// Years of loss after which leaves fall and branches are shed.
    SHED_YEARS = 4.0;
    /// A pioneer seedling's share of the full pace. It is less the more shade a species bears.
    SEEDLING_PACE = 0.8;
    /// The share of its height over which a plant gains the full pace.
    ROOTED_REACH = 0.2;
    /// The width of the foliage on a shoot with no side shoots yet, in module lengths.
    SHOOT_WIDTH = 0.7;
    GROWTH_UNIT = ecotone_world::Module::GROWTH_UNIT;
    MATURE = ecotone_world::Module::MATURE;
}
