// The programs of the renderer. Colours are linear until the last line, and leave multiplied by alpha.

const HEAD = "#version 300 es\nprecision highp float;\n";

export const SURFACE = {
  vertex: `${HEAD}
    uniform mat4 camera;
    layout(location = 0) in vec3 position;
    layout(location = 1) in vec3 normal;
    layout(location = 2) in vec2 uv;
    layout(location = 3) in vec4 color;
    out vec3 vPosition, vNormal;
    out vec2 vUV;
    out vec4 vColor;
    void main() {
      vPosition = position; vNormal = normal; vUV = uv; vColor = color;
      gl_Position = camera * vec4(position, 1);
    }`,
  fragment: `${HEAD}
    uniform sampler2D image;
    uniform vec4 tint;
    uniform vec3 light;
    uniform float cutoff;
    uniform bool lit, blended;
    in vec3 vPosition, vNormal;
    in vec2 vUV;
    in vec4 vColor;
    out vec4 result;
    void main() {
      vec4 c = tint * vColor * texture(image, vUV);
      vec3 face = cross(dFdx(vPosition), dFdy(vPosition));
      if (c.a < cutoff) discard;
      vec3 n = dot(vNormal, vNormal) > 0.0 ? (gl_FrontFacing ? vNormal : -vNormal) : face;
      float facing = 0.5 + 0.5 * dot(normalize(n), light);
      if (lit) c.rgb *= 0.3 + 0.85 * facing * facing;
      vec3 shown = mix(12.92 * c.rgb, 1.055 * pow(c.rgb, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, c.rgb));
      result = vec4(min(shown, 1.0), 1) * (blended ? c.a : 1.0);
    }`,
};

export const GRID = {
  vertex: `${HEAD}
    uniform mat4 camera;
    uniform vec3 middle;
    uniform float reach;
    out vec2 vCorner;
    void main() {
      vCorner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
      gl_Position = camera * vec4(middle + reach * vec3(vCorner.x, 0, vCorner.y), 1);
    }`,
  fragment: `${HEAD}
    uniform vec3 middle;
    uniform float reach, spacing;
    in vec2 vCorner;
    out vec4 result;
    float lines(vec2 at) {
      vec2 width = fwidth(at), away = abs(fract(at - 0.5) - 0.5) / width;
      return (1.0 - min(min(away.x, away.y), 1.0)) * (1.0 - smoothstep(0.1, 0.5, max(width.x, width.y)));
    }
    void main() {
      vec2 at = (middle.xz + reach * vCorner) / spacing;
      float strength = max(0.35 * lines(at), 0.7 * lines(at / 5.0));
      result = vec4(0.5, 0.54, 0.62, 1) * strength * (1.0 - smoothstep(0.2, 1.0, length(vCorner)));
    }`,
};
