// The order and grouping of layers. These change a draft, and keep each group's layers together.
import type { Group, Layer, Project } from "../../app/contract/project.ts";
import { newId } from "../../app/common/project-edits.ts";

/** A group with its layers, or a layer that is in none. */
export interface Block {
  group?: Group;
  layers: Layer[];
}

export function blocksOf({ layers, groups }: Project): Block[] {
  const blocks: Block[] = [];
  for (const layer of layers) {
    const group = groups.find(({ id }) => id === layer.group);
    const last = blocks.at(-1);
    if (group && last?.group === group) last.layers.push(layer);
    else blocks.push({ group, layers: [layer] });
  }
  return blocks;
}

function dropEmptyGroups(project: Project): void {
  project.groups = project.groups.filter(({ id }) => project.layers.some((l) => l.group === id));
}

/** The layers that an id stands for: one layer's own, or a group's. */
const membersOf = ({ layers }: Project, id: string) =>
  layers.filter((layer) => layer.id === id || layer.group === id);

const isGroup = ({ groups }: Project, id: string) => groups.some((group) => group.id === id);

export type Side = "above" | "below";

/**
 * Moves a layer or group next to another, or to the bottom without a target. A layer joins the
 * group that it lands in, and "below" a group's heading is its first place. Groups do not nest.
 */
export function moveTo(project: Project, id: string, target: string | undefined, side: Side): void {
  const moved = membersOf(project, id);
  const movesGroup = isGroup(project, id);
  const rest = project.layers.filter((layer) => !moved.includes(layer));
  const targetLayer = project.layers.find((layer) => layer.id === target);
  const anchor = movesGroup ? (targetLayer?.group ?? target) : target;
  const beside = rest.filter((layer) => anchor && (layer.id === anchor || layer.group === anchor));
  if (target && beside.length === 0) return;

  const intoHeading = !movesGroup && target && !targetLayer && side === "below";
  const first = target ? rest.indexOf(beside[0]) : rest.length;
  rest.splice(side === "above" || intoHeading ? first : first + beside.length, 0, ...moved);
  if (!movesGroup) moved[0].group = intoHeading ? target : targetLayer?.group;
  project.layers = rest;
  dropEmptyGroups(project);
}

/** One step up or down. At the edge of a group, a layer's step is out of it or into it. */
export function moveOneStep(project: Project, id: string, side: Side): void {
  const moved = membersOf(project, id);
  const { layers } = project;
  const edge = side === "above" ? layers.indexOf(moved[0]) - 1 : layers.indexOf(moved.at(-1)!) + 1;
  const neighbour = layers[edge] as Layer | undefined;
  if (!isGroup(project, id) && moved[0].group !== neighbour?.group) {
    moved[0].group = moved[0].group ? undefined : neighbour?.group;
    dropEmptyGroups(project);
  } else if (neighbour) moveTo(project, id, neighbour.id, side);
}

/** Puts a layer into a new group of its own, and gives the group's id. */
export function groupLayer(project: Project, layerId: string): string {
  const [layer] = membersOf(project, layerId);
  if (layer.group) moveTo(project, layerId, layer.group, "above");
  const id = newId();
  project.groups.push({ id, name: "New group", visible: true, collapsed: false });
  layer.group = id;
  dropEmptyGroups(project);
  return id;
}

export function ungroup(project: Project, id: string): void {
  for (const layer of membersOf(project, id)) layer.group = undefined;
  dropEmptyGroups(project);
}

/** Of a layer, or of a group with its layers. No file is touched. */
export function remove(project: Project, id: string): void {
  const removed = membersOf(project, id);
  project.layers = project.layers.filter((layer) => !removed.includes(layer));
  dropEmptyGroups(project);
}
