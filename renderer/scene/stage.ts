// Draws the scene with WebGL. Solids are drawn first and shaded by depth, then marks among them.
import { promiseTimeout } from "@vueuse/core";
import { AlwaysDepth, DepthTexture, LinearSRGBColorSpace, Mesh, PlaneGeometry } from "three";
import { Scene, ShaderMaterial, Vector2, Vector3, WebGLRenderer, WebGLRenderTarget } from "three";
import { toRgba } from "../../app/graphics/ramps.ts";
import type { Drawing, Pass } from "./drawing.ts";

// Eye-dome lighting (Boucheny 2009): a pixel is darkened by how far it lies behind its neighbours.
const EYE_DOME = /* glsl */ `
  uniform sampler2D colours, depths;
  uniform vec2 reach, range;
  uniform vec3 background;
  uniform float strength;
  varying vec2 place;

  float logDepth(float depth) {
    return -log2(1.0 - depth * (1.0 - range.x / range.y));
  }

  float behind(float own, vec2 offset) {
    return clamp(own - logDepth(texture2D(depths, place + offset * reach).r), 0.0, 0.03);
  }

  void main() {
    float depth = texture2D(depths, place).r;
    gl_FragDepth = depth;
    gl_FragColor = vec4(background, 1.0);
    if (depth == 1.0) return;
    float own = logDepth(depth);
    float gap = behind(own, vec2(1.0, 0.0)) + behind(own, vec2(-1.0, 0.0))
      + behind(own, vec2(0.0, 1.0)) + behind(own, vec2(0.0, -1.0));
    float light = 0.3 + 0.7 * exp(-strength * gap);
    gl_FragColor.rgb = light * texture2D(colours, place).rgb;
  }`;

const FULL_SCREEN = /* glsl */ `
  varying vec2 place;
  void main() {
    place = uv;
    gl_Position = vec4(position.xy, 0.0, 1.0);
  }`;

/** Times the focal length in pixels, so that a slope is as dark in a picture of any size. */
const STRENGTH = 0.035;

export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly target = new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1) });
  private readonly uniforms = {
    colours: { value: this.target.texture },
    depths: { value: this.target.depthTexture },
    reach: { value: new Vector2() },
    range: { value: new Vector2() },
    background: { value: new Vector3() },
    strength: { value: 0 },
  };
  private readonly screen = new Mesh(
    new PlaneGeometry(2, 2),
    new ShaderMaterial({
      uniforms: this.uniforms,
      vertexShader: FULL_SCREEN,
      fragmentShader: EYE_DOME,
      depthFunc: AlwaysDepth,
    }),
  );

  constructor(readonly canvas: HTMLCanvasElement) {
    try {
      this.renderer = new WebGLRenderer({ canvas });
    } catch {
      throw new Error(
        "The 3D view needs WebGL 2, which is off or missing on this computer. Update the graphics driver.",
      );
    }
    // Colours pass through as they are, so that they are those of the legend.
    Object.assign(this.renderer, { outputColorSpace: LinearSRGBColorSpace, autoClear: false });
    this.renderer.sortObjects = this.screen.frustumCulled = false;
  }

  /** Of a picture, in dots. */
  get longestSide(): number {
    return this.renderer.capabilities.maxTextureSize;
  }

  draw(drawings: Drawing[], pass: Pass, background: string): void {
    this.prepare(drawings, pass, background)();
  }

  /**
   * Settles when all that was asked for has been drawn. To show it earlier would hold up the window
   * for that long where there is no graphics card.
   */
  async drawn(): Promise<void> {
    const gl = this.renderer.getContext() as WebGL2RenderingContext;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) await promiseTimeout(4);
    gl.deleteSync(fence);
  }

  /** Starts to draw the solids out of sight, and gives the function that shows the whole frame. */
  prepare(drawings: Drawing[], pass: Pass, background: string): () => void {
    const { renderer, target, uniforms, canvas } = this;
    const { sight, pixelRatio, shading } = pass;
    const { camera } = sight;
    const [width, height] = sight.size.map((side) => Math.round(side * pixelRatio));
    target.setSize(width, height);

    const [solids, marks] = [new Scene(), new Scene()];
    for (const drawing of drawings) {
      for (const object of drawing.objectsFor(pass)) (drawing.isMark ? marks : solids).add(object);
    }
    uniforms.reach.value.set(1 / width, 1 / height).multiplyScalar(Math.round(pixelRatio) || 1);
    uniforms.range.value.set(camera.near, camera.far);
    uniforms.background.value.fromArray(toRgba(background)).divideScalar(255);
    uniforms.strength.value = shading ? STRENGTH * sight.focalLength : 0;

    renderer.setRenderTarget(target);
    renderer.clear();
    renderer.render(solids, camera);
    renderer.setRenderTarget(null);
    return () => {
      if (width !== canvas.width || height !== canvas.height)
        renderer.setSize(width, height, false);
      renderer.render(this.screen, camera);
      renderer.render(marks, camera);
    };
  }

  dispose(): void {
    this.target.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }
}
