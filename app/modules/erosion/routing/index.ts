// Routing: where every cell drains to (Van Oost et al. 2000). The terrain is never filled.
import { step, type Feedback } from "../../../common/feedback.ts";
import type { Touched } from "../methods/corrections.ts";
import { isLand } from "../cover.ts";
import type { CellPair, Landscape } from "../model.ts";
import type { Terrain } from "../methods/terrain.ts";
import type { Links } from "./links.ts";
import { cutLoops } from "./loops.ts";
import { workingOrder } from "./order.ts";
import { cutMutualPairs } from "./pairs.ts";
import { firstLinks } from "./rules.ts";
import { RingSearch } from "./search.ts";

export interface Routing {
  links: Links;
  /** Upstream first: the domain, and the outside cells that are targets. */
  order: Int32Array;
  /** Land cells without a link. */
  sinks: number[];
  loops: number;
  /** The links that were removed to open the loops. */
  cutLinks: CellPair[];
}

function orderWithoutLoops(landscape: Landscape, links: Links) {
  const { order, blocked } = workingOrder(landscape, links);
  if (blocked.length === 0) return { order, loops: 0, cutLinks: [] };
  const opened = cutLoops(landscape.elevation, links, blocked);
  return { ...opened, order: workingOrder(landscape, links).order };
}

function findSinks(cover: Int32Array, links: Links): number[] {
  const sinks: number[] = [];
  for (let cell = 0; cell < cover.length; cell++) {
    if (!links.hasAny(cell) && isLand(cover[cell])) sinks.push(cell);
  }
  return sinks;
}

export function route(
  landscape: Landscape,
  terrain: Terrain,
  touched: Touched,
  feedback: Feedback,
): Routing {
  const search = new RingSearch(landscape);
  const links = firstLinks(landscape, terrain, search, touched, step(feedback, 0, 0.7));
  for (const { from, to } of landscape.forcedLinks) links.setSingle(from, to);
  cutMutualPairs(landscape, links, search, touched);
  const ordered = orderWithoutLoops(landscape, links);
  return { links, ...ordered, sinks: findSinks(landscape.cover, links) };
}
