// From exposed light to what the display shows, by Troy Sobotka's AgX.

// Each primary is mixed toward the others before the curve, and back after it. So a bright colour pales toward white,
// and does not clip to another hue. The figures are those of Benjamin Wrensch's minimal fit.
const INSET = mat3x3f(0.84248, 0.04233, 0.04238, 0.07843, 0.87847, 0.07843, 0.07922, 0.07917, 0.87914);
const OUTSET = mat3x3f(1.19688, -0.05290, -0.05297, -0.09802, 1.15190, -0.09804, -0.09903, -0.09896, 1.15107);
const GREY = 0.18;
// AgX's own curve is flat, as for grading later. This one has about a camera's contrast: a logistic over the stops.
const CONTRAST_PER_STOP = 0.58;
// Away from middle grey it eases by up to these shares, so that shade keeps its detail and a fleck of sun its colour.
const SHADE_EASING = 0.16;
const HIGHLIGHT_EASING = 0.3;
const EASING_STOPS = vec2f(3.0, 6.0);
// The display's value for middle grey, and how far past white the logistic runs, so that white is reached.
const DISPLAY_GREY = 0.48;
const SHOULDER = 1.08;
// The toe of a logistic never reaches black. This much is taken off.
const BLACK = 0.022;
const SATURATION = 1.12;
const LUMINANCE = vec3f(0.2126, 0.7152, 0.0722);

// The result is encoded for an sRGB display.
fn tone_map(exposed: vec3f) -> vec3f {
    let stops = log2(max(INSET * exposed, vec3f(1e-6)) / GREY);
    // By the mean, so that easing takes no colour away.
    let level = dot(stops, vec3f(1.0 / 3.0));
    let easing = SHADE_EASING * saturate(-level / EASING_STOPS.x) + HIGHLIGHT_EASING * saturate(level / EASING_STOPS.y);
    let eased = stops - level * easing;
    let curved = SHOULDER / (1.0 + (SHOULDER / DISPLAY_GREY - 1.0) * exp(-CONTRAST_PER_STOP * eased)) - BLACK;
    let colour = OUTSET * curved;
    return saturate(mix(vec3f(dot(colour, LUMINANCE)), colour, SATURATION));
}
