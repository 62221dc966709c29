// Stretches a finished picture over the target.
PASS vec2 uv;

#ifdef VERTEX
in vec2 corner;

void main() {
    uv = corner * 0.5 + 0.5;
    gl_Position = vec4(corner, 0.0, 1.0);
}
#else
uniform sampler2D picture;
out vec4 result;

void main() {
    result = texture(picture, uv);
}
#endif
