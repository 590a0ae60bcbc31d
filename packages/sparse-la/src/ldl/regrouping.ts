import { integers, reals } from '../pool.js';
import type { AssemblyTree, Fronts } from './assembly-tree.js';
import { triangle } from './frontal-storage.js';

/** A tree is left as it is while all its contributions together are within this many times L. */
const CONTRIBUTIONS_PER_ENTRY = 8;
/** Contributions with fewer entries than this between them are not worth any trouble. */
const FEW_ENTRIES = 1 << 15;
/** Each sibling in a group fills this share of its boundary: past that the zeros cost too much. */
const LEAST_SHARE = 0.2;
/** A sibling joins a group only if they have this share of their joint boundary in common. */
const LEAST_OVERLAP = 0.1;

/** A front of the new tree. One that only gathers contributions has no members. */
interface Group {
  /** The fronts of the old tree that it merges. */
  readonly members: number[];
  pivots: number;
  /** The size of its boundary, or a bound on it. */
  boundary: number;
  /** The number of variables in its subtree. */
  weight: number;
  children?: Group[];
}

/** Whether the contributions, which all may wait on the stack at once, outweigh the factor. */
export function needsRegrouping(tree: AssemblyTree, entries: number): boolean {
  let contributed = 0;
  for (let f = 0; f < tree.fronts; f++) contributed += triangle(tree.boundarySize(f));
  return contributed > CONTRIBUTIONS_PER_ENTRY * entries + FEW_ENTRIES;
}

/**
 * Reshapes a tree in which many fronts have few pivots and a wide boundary, as dense rows make.
 * Siblings of like structure merge, so that they update their boundary by one matrix product. The
 * heaviest child goes first, so that at most log n fronts have children waiting on the stack, and
 * what waits for any one of them is gathered whenever it outgrows that front.
 */
export function regroup(tree: AssemblyTree): Fronts {
  const siblings = new Siblings(tree);
  // Fronts are visited, and at first numbered, in the reverse of a postorder.
  const frontOf = integers(tree.order.length);
  const parents: number[] = [];
  const pending = siblings.merge([-1]).map((group) => ({ group, parent: -1 }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { members, pivots, boundary, children } = next.group;
    const parent = parents.push(next.parent) - 1;
    for (const f of members) frontOf.fill(parent, tree.pivotStart[f], tree.pivotStart[f + 1]);
    for (const group of children ?? gathered(siblings.merge(members), pivots + boundary)) {
      pending.push({ group, parent });
    }
  }
  const last = parents.length - 1;
  return {
    order: tree.order,
    frontOf: frontOf.map((front) => last - front),
    parent: Int32Array.from(parents.reverse(), (front) => (front < 0 ? -1 : last - front)),
  };
}

/** The children of a front of some size, in order, with gathering fronts in place of the earlier. */
function gathered(children: Group[], size: number): Group[] {
  let waiting: Group[] = [];
  let entries = 0;
  for (const child of children.sort((a, b) => b.weight - a.weight)) {
    if (entries > 2 * triangle(size) + FEW_ENTRIES) {
      waiting = [{ members: [], pivots: 0, boundary: size, weight: 0, children: waiting }];
      entries = triangle(size);
    }
    waiting.push(child);
    entries += triangle(child.boundary);
  }
  return waiting;
}

/** Finds the siblings of like structure. */
class Siblings {
  /** Front f has its first child at f + 1, and the first root is at 0. */
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly weight: Int32Array;
  /** The sum of each boundary, which brings equal ones together in a sort. */
  private readonly checksum: Float64Array;
  /** For each variable, the first member of the latest group to have it on its boundary. */
  private readonly owner: Int32Array;

  constructor(private readonly tree: AssemblyTree) {
    const { fronts, parent, boundary, boundaryStart } = tree;
    this.firstChild = integers(fronts + 1).fill(-1);
    this.nextSibling = integers(fronts);
    this.weight = integers(fronts);
    this.checksum = reals(fronts);
    this.owner = integers(tree.order.length).fill(-1);
    for (let f = 0; f < fronts; f++) {
      this.nextSibling[f] = this.firstChild[parent[f] + 1];
      this.firstChild[parent[f] + 1] = f;
      this.weight[f] += tree.pivotCount(f);
      if (parent[f] >= 0) this.weight[parent[f]] += this.weight[f];
      for (let p = boundaryStart[f]; p < boundaryStart[f + 1]; p++) this.checksum[f] += boundary[p];
    }
  }

  /** The children of some fronts, in groups. */
  merge(parents: number[]): Group[] {
    const { tree, owner } = this;
    const groups: Group[] = [];
    let narrowest = 0;
    for (const f of this.childrenOf(parents)) {
      const [from, to] = [tree.boundaryStart[f], tree.boundaryStart[f + 1]];
      let group = groups.at(-1);
      let shared = 0;
      for (let p = from; p < to; p++) if (owner[tree.boundary[p]] === group?.members[0]) shared++;
      let boundary = (group?.boundary ?? 0) + to - from - shared;
      // The block of zeros between the members' pivots must cost less than a contribution.
      const isFull = ((group?.pivots ?? 0) + tree.pivotCount(f)) ** 2 > 8 * boundary;
      const isAlike =
        Math.min(narrowest, to - from) >= LEAST_SHARE * boundary &&
        shared >= LEAST_OVERLAP * boundary;
      if (!group || isFull || !isAlike) {
        narrowest = boundary = to - from;
        group = { members: [], pivots: 0, boundary, weight: 0 };
        groups.push(group);
      }
      narrowest = Math.min(narrowest, to - from);
      group.members.push(f);
      group.pivots += tree.pivotCount(f);
      group.boundary = boundary;
      group.weight += this.weight[f];
      for (let p = from; p < to; p++) owner[tree.boundary[p]] = group.members[0];
    }
    return groups;
  }

  private childrenOf(parents: number[]): number[] {
    const { tree, checksum } = this;
    const children: number[] = [];
    for (const parent of parents) {
      for (let f = this.firstChild[parent + 1]; f >= 0; f = this.nextSibling[f]) children.push(f);
    }
    const first = (f: number) =>
      tree.boundarySize(f) > 0 ? tree.boundary[tree.boundaryStart[f]] : -1;
    return children.sort((a, b) => first(a) - first(b) || checksum[a] - checksum[b]);
  }
}
