// One length of a narrow or winding lane: a pale boardwalk, with the path beside it darkened.
#include "frame.glsl"
PASS vec3 point;
PASS vec4 lane; // centre, width, opacity, the path's half width

#ifdef VERTEX
in vec2 corner;
in vec4 place; // the near end: x, centre, width, opacity
in vec4 size;  // the far end
in vec4 tint;  // the path's half width

void main() {
    vec4 end = corner.x < 0.0 ? place : size;
    point = vec3(end.x, corner.y * (tint.x + 0.06), 0.0);
    lane = vec4(end.yzw, tint.x);
    gl_Position = projected(point);
}
#else
out vec4 result;

void main() {
    float outside = abs(point.y - lane.x) - lane.y * 0.5;
    float pixel = fwidth(outside);
    float inside = clamp(0.5 - outside / pixel, 0.0, 1.0);
    float rail = clamp(0.5 + (outside + 0.018) / pixel, 0.0, 1.0);

    float along = (point.x + scroll) * 8.0;
    float sharp = clamp(1.0 - fwidth(along) * 2.5, 0.0, 1.0);
    float plank = fract(floor(mod(along, 32.0)) * 0.618);
    float joint = smoothstep(0.42, 0.5, abs(fract(along) - 0.5));
    vec3 wood = vec3(0.9, 0.77, 0.56) * (1.0 + (0.09 * (plank - 0.5) - 0.2 * joint) * sharp);

    float dark = mix(0.8, 0.6, smoothstep(0.0, 0.06, outside));
    dark *= 1.0 - smoothstep(lane.w, lane.w + 0.06, abs(point.y));
    vec3 colour = mix(vec3(0.08, 0.17, 0.17), mix(wood, vec3(1.0), rail), inside);
    result = vec4(hazed(colour * light_on_path(point), point), 1.0) * max(inside, dark) * lane.z;
}
#endif
