// What every layer of the world knows. X is forward, Y left, Z up, in metres from between the feet.
layout(std140) uniform Frame {
    mat4 camera;
    vec3 eye;       float clock;   // seconds, wrapped at a whole number of every motion's periods
    vec3 sun;       float scroll;  // where along the scenery's loop the feet are
    vec3 sunlight;  float dusk;
    vec3 skylight;  float fog;
    vec3 haze;      float clear_m; // haze begins this far ahead
    vec3 zenith;    float half_m;  // and hides half of everything this much further on
    vec3 fall;      float lean;    // see view.py: the slope, and from and to where it eases in
};

const vec3 LAMPLIGHT = vec3(1.0, 0.8, 0.45);
const float TAU = 6.2831853;

// Ahead of the feet the world is sheared downwards; see view.py. Heights stay true.
vec4 projected(vec3 point) {
    float easing = clamp(point.x, fall.y, fall.z) - fall.y;
    point.z -= fall.x * (easing * easing / (2.0 * (fall.z - fall.y)) + max(point.x - fall.z, 0.0));
    return camera * vec4(point, 1.0);
}

vec3 hazed(vec3 colour, vec3 point) {
    float depth = max(point.x + 0.4 * abs(point.y) - clear_m, 0.0) / half_m;
    return mix(haze, colour, 1.0 / (1.0 + depth * depth * 0.5 + depth * 0.5));
}

vec3 light_on(vec3 normal) {
    float facing = smoothstep(-0.15, 0.85, dot(normal, sun));
    vec3 bounce = skylight * vec3(1.22, 1.06, 0.9);
    return mix(bounce, skylight, normal.z * 0.5 + 0.5) + sunlight * facing;
}

// What lies on the path stays readable at dusk, as if the walker carried a lantern.
vec3 lantern(vec3 point) {
    vec2 away = (point.xy - vec2(0.4, 0.0)) * vec2(0.42, 0.95);
    return vec3(0.5, 0.42, 0.27) * dusk / (1.0 + dot(away, away));
}

vec3 light_on_path(vec3 point) {
    return skylight + sunlight + lantern(point);
}

// Distance to a rectangle with rounded corners; negative inside.
float rounded(vec2 point, vec2 half_size, float radius) {
    vec2 beyond = abs(point) - half_size + radius;
    return length(max(beyond, 0.0)) + min(max(beyond.x, beyond.y), 0.0) - radius;
}
