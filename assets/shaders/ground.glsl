// The ground: a painted tile, under the scenery's shadows.
#include "frame.glsl"
PASS vec2 ground;
PASS vec4 uv; // in the tile, and in the light map

#ifdef VERTEX
in vec2 corner;
in vec4 place; // x from and to, y from and to
in vec4 size;  // the tile's side; the light map's length and width
in vec4 tint;  // the ground's height

void main() {
    ground = mix(place.xz, place.yw, corner * 0.5 + 0.5);
    vec2 looped = ground + vec2(scroll, 0.0);
    uv = vec4(looped / size.x, looped / size.yz) + vec4(0.0, 0.5, 0.0, 0.5);
    gl_Position = projected(vec3(ground, tint.x));
}
#else
uniform sampler2D tile;
uniform sampler2D light_map; // sun, sky, lamps, dry patches
out vec4 result;

void main() {
    vec3 point = vec3(ground, 0.0);
    vec4 lit = textureLod(light_map, uv.zw, 0.0);
#if HIGH
    vec3 colour = texture(tile, uv.xy, -0.6).rgb; // sharper, but slow in software
#else
    vec3 colour = texture(tile, uv.xy).rgb;
#endif
    colour *= 1.0 + (lit.a - 0.5) * vec3(0.62, 0.36, 0.1);
    vec3 light = skylight * lit.g + sunlight * lit.r + LAMPLIGHT * lit.b * dusk + lantern(point);
    result = vec4(hazed(colour * light, point), 1.0);
}
#endif
