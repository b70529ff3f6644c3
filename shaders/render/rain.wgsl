// The streaks of the drops that fall near the eye. Numbers with no source are set by eye.

// Rain is at its heaviest at 0.25 g/kg, and under a tenth of that strength shows no drops.
const RAIN_STRENGTH_GAIN = 2.0;
const MIN_RAIN_STRENGTH = 0.1;
// Drops fall on three cylinders about the eye, each this many times as wide as the last.
const FIRST_CYLINDER_M = 2.0;
const MAX_CYLINDER_M = 20.0;
const CYLINDER_STEP = 2.7;
// Keeps a ray that looks straight up or down from dividing by zero.
const MIN_RAY_LEVELNESS = 0.05;
// About the terminal speed of a drop of 2 mm, and its slant in the wind.
const FALL_M_PER_S = 7.0;
const SLANT = 0.12;
// A cylinder is cut into columns, each shifted at random by up to some cells. At most half the cells hold a drop.
const DROP_CELL_M = vec2f(0.03, 1.2);
const COLUMN_SHIFT_CELLS = 9.0;
const MAX_DROP_SHARE = 0.5;
// A streak's length and width, as shares of its cell. It widens by the metre, or far ones would miss every pixel.
const STREAK_LENGTH = 0.2;
const STREAK_WIDTH = vec2f(0.04, 0.025);
const STREAK_OPACITY = 0.3;
const MAX_STREAK_COVER = 0.5;

// How much of a pixel falling drops cover.
fn rain_streaks(ray: vec3f, surface_m: f32) -> f32 {
    let strength = saturate(RAIN_STRENGTH_GAIN * sqrt(max(cloud_cell_at(scene.eye_m).y, 0.0)))
        * step(scene.eye_m.z, atmosphere.clouds.span_m.y);
    let levelness = max(length(ray.xy), MIN_RAY_LEVELNESS);
    var cover = 0.0;
    for (
        var radius_m = FIRST_CYLINDER_M;
        radius_m < MAX_CYLINDER_M && strength > MIN_RAIN_STRENGTH && radius_m < surface_m * levelness;
        radius_m *= CYLINDER_STEP
    ) {
        let height_m = radius_m * ray.z / levelness + FALL_M_PER_S * scene.time_s;
        let column = (atan2(ray.y, ray.x) * radius_m + SLANT * height_m) / DROP_CELL_M.x;
        let row = height_m / DROP_CELL_M.y + COLUMN_SHIFT_CELLS * sky_hash(vec3f(floor(column), radius_m, 0.0));
        let is_drop = sky_hash(vec3f(floor(column), floor(row), radius_m)) < MAX_DROP_SHARE * strength;
        let width = STREAK_WIDTH.x + STREAK_WIDTH.y * radius_m;
        cover += select(0.0, STREAK_OPACITY, is_drop && fract(row) < STREAK_LENGTH && fract(column) < width);
    }
    return min(cover, MAX_STREAK_COVER);
}
