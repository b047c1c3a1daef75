// The nearest point of a polyline, by a tree that allocates nothing as it searches.
//
// A node holds a run of segments as its chord and its greatest distance from that chord (Ballard
// 1981). Unlike a box, this bound stays tight far from a smooth line.

/** A node's chord: its start, its vector, 1 / its squared length, and the run's distance from it. */
const STRIDE = 6;
/** Squared distances that differ by less than this share are a tie, which the earlier segment wins. */
const TIE = 1e-13;

export class SegmentTree {
  /** What the last search found: a segment or -1, the share of the way along it, and the distance. */
  segment = -1;
  share = 0;
  distance = 0;
  private square = 0;
  private x = 0;
  private y = 0;
  private shareOnChord = 0;
  /** Node n has the children 2n and 2n + 1. Segment i is node `firstLeaf` + i. */
  private readonly firstLeaf: number;
  private readonly nodes: Float64Array;

  constructor(x: Float64Array, y: Float64Array) {
    const segments = x.length - 1;
    this.firstLeaf = 2 ** Math.ceil(Math.log2(segments));
    // A node without segments stays NaN, and so is never within reach.
    this.nodes = new Float64Array(2 * this.firstLeaf * STRIDE).fill(NaN);
    for (let span = 1; span <= this.firstLeaf; span *= 2) {
      for (let from = 0; from < segments; from += span) {
        const to = Math.min(from + span, segments);
        const node = (this.firstLeaf + from) / span;
        const [dx, dy] = [x[to] - x[from], y[to] - y[from]];
        const inverse = dx || dy ? 1 / (dx * dx + dy * dy) : 0;
        this.nodes.set([x[from], y[from], dx, dy, inverse], node * STRIDE);
        let furthest = 0;
        for (let i = from + 1; i < to; i++) {
          this.x = x[i];
          this.y = y[i];
          furthest = Math.max(furthest, this.squareToChord(node));
        }
        this.nodes[node * STRIDE + 5] = Math.sqrt(furthest);
      }
    }
  }

  /** Whether a segment lies within `reach`. Set `isNearLast` where the last search was close by. */
  search(x: number, y: number, reach: number, isNearLast: boolean): boolean {
    const last = isNearLast ? this.segment : -1;
    this.x = x;
    this.y = y;
    this.segment = -1;
    this.distance = reach;
    this.square = reach * reach;
    let node = last < 0 ? 1 : this.firstLeaf + last;
    this.visit(node, this.squareToChord(node));
    for (; node > 1; node >>= 1) {
      const square = this.squareToChord(node ^ 1);
      if (this.isInReach(node ^ 1, square)) this.visit(node ^ 1, square);
    }
    if (this.segment < 0) return false;
    this.squareToChord(this.firstLeaf + this.segment);
    this.share = this.shareOnChord;
    return true;
  }

  private squareToChord(node: number): number {
    const { nodes } = this;
    const at = node * STRIDE;
    const x = this.x - nodes[at];
    const y = this.y - nodes[at + 1];
    const dx = nodes[at + 2];
    const dy = nodes[at + 3];
    const along = (x * dx + y * dy) * nodes[at + 4];
    const share = along < 0 ? 0 : along > 1 ? 1 : along;
    this.shareOnChord = share;
    const acrossX = x - share * dx;
    const acrossY = y - share * dy;
    return acrossX * acrossX + acrossY * acrossY;
  }

  private isInReach(node: number, square: number): boolean {
    const reach = this.distance + this.nodes[node * STRIDE + 5];
    return square <= reach * reach * (1 + 2 * TIE);
  }

  private visit(node: number, square: number): void {
    if (node >= this.firstLeaf) {
      const segment = node - this.firstLeaf;
      const winsTie = this.segment < 0 || segment < this.segment;
      if (winsTie ? square <= this.square * (1 + TIE) : square < this.square * (1 - TIE)) {
        this.segment = segment;
        this.square = square;
        this.distance = Math.sqrt(square);
      }
      return;
    }
    const first = 2 * node;
    const toFirst = this.squareToChord(first);
    const toSecond = this.squareToChord(first + 1);
    const isSecondNearer = toSecond < toFirst;
    if (!isSecondNearer && this.isInReach(first, toFirst)) this.visit(first, toFirst);
    if (this.isInReach(first + 1, toSecond)) this.visit(first + 1, toSecond);
    if (isSecondNearer && this.isInReach(first, toFirst)) this.visit(first, toFirst);
  }
}
