// A painted mark that lies flat on the path.
#include "frame.glsl"
PASS vec3 point;
PASS vec2 uv;
flat PASS vec4 paint;

#ifdef VERTEX
in vec2 corner;
in vec4 place; // centre; half depth and half width (negative mirrors it)
in vec4 size;  // the cell in the sheet: its corner and size
in vec4 tint;  // colour and opacity

void main() {
    point = vec3(place.xy + vec2(corner.y, -corner.x) * place.zw, 0.0);
    uv = size.xy + (corner * vec2(0.5, -0.5) + 0.5) * size.zw;
    paint = vec4(tint.rgb * light_on_path(point), tint.a);
    gl_Position = projected(point);
}
#else
uniform sampler2D sheet; // premultiplied
out vec4 result;

void main() {
    vec4 mark = texture(sheet, uv, -0.7);
    vec3 colour = hazed(mark.rgb / max(mark.a, 0.004) * paint.rgb, point);
    result = vec4(min(colour, 1.0), 1.0) * mark.a * paint.a;
}
#endif
