// From the map's coordinates to those of the scene, which are small, true to scale and about 0.
// All of this is in double precision. Only matrices from near a drawing's own origin reach WebGL.
import { Matrix4, Vector3 } from "three";
import type { Body, Box3, Point3 } from "../../app/contract/services/scene.ts";
import { roundBelow } from "../map/painting/axes.ts";

/** A surface whose relief is outside these shares of its width is drawn out or flattened. */
const RELIEF = { least: 0.04, most: 1, wanted: 0.2 };

/** The scene is about so many units across, whatever the data's own size. */
const SIZE = 1000;

const middleOf = ({ min, max }: Box3) =>
  min.map((low, axis) => (low + max[axis]) / 2) as Point3;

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
    const { x, y, z } = inScene.clone().applyMatrix4(this.matrix(this.centre, heightLength).invert());
    return [this.centre[0] + x, this.centre[1] + y, this.centre[2] + z];
  }

  /** Of the body's box, in the scene. The first four are at its foot. */
  get corners(): Vector3[] {
    const { min, max } = this.body.box;
    return Array.from({ length: 8 }, (_, i) =>
      this.toScene(min.map((low, axis) => (i & (1 << axis) ? max[axis] : low)) as Point3),
    );
  }

  get radius(): number {
    return this.corners[0].length() || this.zoom;
  }
}
