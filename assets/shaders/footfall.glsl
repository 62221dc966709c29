// A shoe's shadow: dark and crisp where the sole touches, soft where it is high. As the shoe rises
// it slides to the right, never forward or back, so that it shows how far along the toe is.
#include "frame.glsl"
PASS vec2 local; // along the shadow from the heel, and across it
flat PASS vec4 heights;
flat PASS vec3 shape; // the shadow's length, the shoe's, and opacity

#ifdef VERTEX
in vec2 corner;
in vec4 place; // the heel's and the tip's places on the ground
in vec4 size;  // heights of the heel, ball and tip; the ball's share of the length
in vec4 tint;  // the shoe's length; opacity

void main() {
    vec2 span = place.zw - place.xy + vec2(1e-5, 0.0);
    vec2 ahead = normalize(span);
    shape = vec3(length(span), tint.xy);
    heights = size;
    local = vec2(shape.x * 0.5, -0.09) + corner * vec2(shape.x * 0.5 + 0.08, 0.21);
    vec2 ground = place.xy + ahead * local.x + vec2(-ahead.y, ahead.x) * local.y;
    gl_Position = projected(vec3(ground, 0.0));
}
#else
out vec4 result;

void main() {
    float share = clamp(local.x / shape.x, 0.0, 1.0);
    float height = share < heights.w
        ? mix(heights.x, heights.y, share / heights.w)
        : mix(heights.y, heights.z, (share - heights.w) / (1.0 - heights.w));
    height = clamp(height, 0.0, 0.4);
    float half_width = shape.y * mix(0.165, 0.21, smoothstep(0.2, 0.7, share));
    vec2 half_size = vec2(max(shape.x * 0.5, half_width), half_width);
    float edge = rounded(local - vec2(shape.x * 0.5, -0.45 * height), half_size, half_width);
    float blur = 0.008 + height * 0.09;
    float core = (1.0 - smoothstep(-blur, blur + 0.006, edge)) * (0.4 + 0.3 / (1.0 + height * 30.0));
    float halo = (1.0 - smoothstep(-0.02, 0.06, edge)) * 0.3 / (1.0 + height * 14.0);
    result = vec4(0.05, 0.05, 0.1, 1.0) * (core + halo - core * halo) * shape.z;
}
#endif
