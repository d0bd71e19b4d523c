import { itemAt } from '../math/lists';
import { candidateEdges, COVERS_ANOTHER, CREASE, EDGE_FLAGS, EDGE_STRIDE } from './candidate-edges';
import type { EdgeVisibility } from './edge-visibility';
import type { CopyGroup } from './instanced-scene';
import { mergeCollinear } from './merge-collinear';
import { type MeshInstance, transformBetween } from './mesh-instance';
import type { OccluderIndex } from './occluder-index';
import { HIDDEN, SegmentBuffer } from './segment-buffer';
import type { ViewSpaceMesh } from './view-space-mesh';

/** Fewer hidden segments than this are not worth merging before they are copied. */
const MIN_SEGMENTS_TO_MERGE = 64;

/** A part of a solid, after its edges have been tested against that solid alone. */
interface SelfOccludedPart {
  readonly part: MeshInstance;
  /** For each edge that is not wholly hidden: its vertices and flags, its visible intervals and its adjacent faces. */
  readonly savedEdges: Float64Array;
}

/** Splits the edges of solids into visible and hidden segments. */
export class EdgeClassifier {
  private readonly edgesByMesh = new Map<ViewSpaceMesh, Uint32Array>();

  constructor(
    private readonly occluders: OccluderIndex,
    private readonly visibility: EdgeVisibility,
    private readonly output: SegmentBuffer,
  ) {}

  /** Copies share their self-occlusion, so a group of several must lie wholly within the view's bounds. */
  classify(copies: CopyGroup): void {
    const [original] = copies;
    if (copies.length === 1) {
      for (const part of original.parts) this.classifyPart(part, original.lineClass);
      return;
    }
    const allHidden = new SegmentBuffer();
    const selfOccluded = original.parts.map((part) => this.occludeBySameSolid(part, allHidden));
    const hidden = allHidden.count < MIN_SEGMENTS_TO_MERGE ? allHidden : mergeCollinear(allHidden);
    for (const { parts, lineClass } of copies) {
      this.output.addTransformed(hidden, transformBetween(original.parts[0].transform, parts[0].transform));
      parts.forEach((part, i) => this.classifyCopiedPart(part, itemAt(selfOccluded, i), lineClass));
    }
  }

  private classifyPart(part: MeshInstance, lineClass: number): void {
    const edges = this.edgesOf(part.mesh);
    if (edges.length > 0) this.occluders.setTarget(part, 'all');
    for (let at = 0; at < edges.length; at += EDGE_STRIDE) {
      const flags = edges[at + EDGE_FLAGS]!;
      if (!this.beginEdge(part, edges[at]!, edges[at + 1]!, flags)) continue;
      this.visibility.occludeBy(part);
      this.finishEdge(flags, lineClass);
    }
  }

  /** Adds the edges that the part's own solid hides wholly to `hidden`, and saves the state of the others. */
  private occludeBySameSolid(part: MeshInstance, hidden: SegmentBuffer): SelfOccludedPart {
    const { visibility } = this;
    const edges = this.edgesOf(part.mesh);
    const saved: number[] = [];
    if (edges.length > 0) this.occluders.setTarget(part, 'same solid');
    for (let at = 0; at < edges.length; at += EDGE_STRIDE) {
      const flags = edges[at + EDGE_FLAGS]!;
      if (!this.beginEdge(part, edges[at]!, edges[at + 1]!, flags)) continue;
      visibility.occludeBy(part);
      visibility.occludeByNeighbours();
      if (visibility.visible.isEmpty) {
        hidden.addIntervals(visibility.line, visibility.inVolume, HIDDEN);
        continue;
      }
      saved.push(edges[at]!, edges[at + 1]!, flags);
      visibility.visible.save(saved);
      visibility.seams.save(saved);
    }
    return { part, savedEdges: new Float64Array(saved) };
  }

  /** Resumes each edge where the original's self-occlusion left it, and tests it against the other solids. */
  private classifyCopiedPart(part: MeshInstance, original: SelfOccludedPart, lineClass: number): void {
    const { visible, seams } = this.visibility;
    const { savedEdges } = original;
    const surfaceOffset = part.surfaceId - original.part.surfaceId;
    if (savedEdges.length > 0) this.occluders.setTarget(part, 'other solids');
    let at = 0;
    while (at < savedEdges.length) {
      const flags = savedEdges[at + EDGE_FLAGS]!;
      const isInVolume = this.beginEdge(part, savedEdges[at]!, savedEdges[at + 1]!, flags);
      at = visible.restore(savedEdges, at + EDGE_STRIDE);
      at = seams.restore(savedEdges, at, surfaceOffset);
      if (isInVolume) this.finishEdge(flags, lineClass);
    }
  }

  private beginEdge(part: MeshInstance, fromVertex: number, toVertex: number, flags: number): boolean {
    return this.visibility.beginEdge(part, fromVertex, toVertex, (flags & CREASE) !== 0);
  }

  private finishEdge(flags: number, lineClass: number): void {
    const { visibility, output } = this;
    const { line, visible, seams, inVolume: hidden } = visibility;
    visibility.occludeByNeighbours();
    // A seam is neither a visible nor a hidden line, unless another edge is hidden behind it.
    if (flags & COVERS_ANOTHER) {
      seams.removeSeamsFrom(visible);
      hidden.subtract(visible);
    } else {
      hidden.subtract(visible);
      seams.removeSeamsFrom(visible);
    }
    output.addIntervals(line, hidden, HIDDEN);
    output.addIntervals(line, visible, lineClass);
  }

  private edgesOf(mesh: ViewSpaceMesh): Uint32Array {
    const known = this.edgesByMesh.get(mesh);
    if (known) return known;
    const edges = candidateEdges(mesh);
    this.edgesByMesh.set(mesh, edges);
    return edges;
  }
}
