// Scenery and solid things, lit and hazed at each vertex, which software OpenGL can afford.
#include "frame.glsl"
PASS vec3 shade;

#ifdef VERTEX
in vec3 position;
in vec3 normal;
in vec3 colour;
in vec2 material; // how far it takes the tint; how far it glows at dusk
in vec4 place;    // along the loop, y, z; turn about Z
in vec4 size;     // scale; turn about Y
in vec4 tint;     // colour; the distance by which it has shrunk away

vec3 turned(vec3 v) {
    v.xz = mat2(cos(size.w), -sin(size.w), sin(size.w), cos(size.w)) * v.xz;
    v.xy = mat2(cos(place.w), sin(place.w), -sin(place.w), cos(place.w)) * v.xy;
    return v;
}

void main() {
    vec3 base = vec3(place.x - scroll, place.yz);
    float grown = 1.0 - smoothstep(0.75 * tint.w, tint.w, base.x);
    vec3 point = base + turned(position * size.xyz * vec3(1.0, 1.0, grown));
    point.z -= 0.02 * (1.0 - grown);
    vec3 light = light_on(normalize(turned(normal / size.xyz))) + lantern(point);
    vec3 lit = hazed(colour * mix(vec3(1.0), tint.rgb, material.x) * light, point);
    shade = mix(lit, mix(hazed(LAMPLIGHT, point), LAMPLIGHT, 0.4 - 0.35 * fog),
                material.y * smoothstep(0.15, 0.6, dusk));
    // What stands beside the path leans away, and so looks upright from above.
    float leaning = lean * (point.z - base.z) * smoothstep(0.56, 0.7, abs(base.y));
    gl_Position = projected(point) + camera[0] * leaning;
}
#else
out vec4 result;

void main() {
    result = vec4(shade, 1.0);
}
#endif
