// From the map's coordinates to those of the scene, which are small, true to scale and about 0.
// All of this is in double precision. Only matrices from near a drawing's own origin reach WebGL.
import { Matrix4, Vector3 } from "three";
import type { Body, Box3, Point3 } from "../../app/contract/services/scene.ts";
import { roundBelow } from "../../app/common/numbers.ts";

/** A surface whose relief is outside these shares of its width is drawn out or flattened. */
const RELIEF = { least: 0.04, most: 1, wanted: 0.2 };

/** The scene is about so many units across, whatever the data's own size. */
const SIZE = 1000;

/** Times the body's radius. */
const NEAR = 4;

const middleOf = ({ min, max }: Box3) => min.map((low, axis) => (low + max[axis]) / 2) as Point3;

const sidesOf = ({ box: { min, max }, lengths }: Body) =>
  lengths.map((length, axis) => length * (max[axis] - min[axis])) as Point3;

export function fittingExaggeration(body: Body): number {
  const [width, depth, height] = sidesOf(body);
  const relief = height / Math.max(width, depth);
  const isFine = body.isTrue && relief >= RELIEF.least && relief <= RELIEF.most;
  return isFine || !(relief > 0) ? 1 : Number(roundBelow(RELIEF.wanted / relief).toPrecision(1));
}

export class Frame {
  readonly centre: Point3;
  /** In the scene, of a true length of 1. */
  readonly zoom: number;

  constructor(
    readonly body: Body,
    readonly exaggeration: number,
    /** Of points and lines, which the camera takes in too if they are near. */
    private readonly marks: Box3[] = [],
  ) {
    this.centre = middleOf(body.box);
    const [width, depth, height] = sidesOf(body);
    this.zoom = SIZE / 10 ** Math.round(Math.log10(Math.max(width, depth) || height || 1));
  }

  /** For positions less `origin`, whose heights are in a unit of this length. */
  matrix([x, y, z]: Point3, heightLength = this.body.lengths[2]): Matrix4 {
    const { centre, zoom } = this;
    const [perX, perY, perZ] = this.body.lengths;
    const upward = zoom * this.exaggeration;
    return new Matrix4()
      .makeScale(zoom * perX, zoom * perY, upward * heightLength)
      .setPosition(
        zoom * perX * (x - centre[0]),
        zoom * perY * (y - centre[1]),
        upward * (z * heightLength - centre[2] * perZ),
      );
  }

  toScene(position: Point3, heightLength?: number): Vector3 {
    return new Vector3().setFromMatrixPosition(this.matrix(position, heightLength));
  }

  toMap(inScene: Vector3, heightLength?: number): Point3 {
    const { x, y, z } = inScene
      .clone()
      .applyMatrix4(this.matrix(this.centre, heightLength).invert());
    return [this.centre[0] + x, this.centre[1] + y, this.centre[2] + z];
  }

  private cornersOf({ min, max }: Box3): Vector3[] {
    return Array.from({ length: 8 }, (_, i) =>
      this.toScene(min.map((low, axis) => (i & (1 << axis) ? max[axis] : low)) as Point3),
    );
  }

  /** Of the body's box, in the scene. The first four are at its foot. */
  get corners(): Vector3[] {
    return this.cornersOf(this.body.box);
  }

  /** What is to be in sight at first, such as a model with the cameras that flew over it. */
  get outline(): Vector3[] {
    const isNear = (corners: Vector3[]) => corners.every((at) => at.length() < NEAR * this.radius);
    return [this.corners, ...this.marks.map((box) => this.cornersOf(box)).filter(isNear)].flat();
  }

  get radius(): number {
    return this.corners[0].length() || this.zoom;
  }
}
