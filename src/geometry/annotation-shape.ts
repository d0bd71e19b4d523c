import type { Vec3 } from './math/vector';

/** A part of an annotation in 3D. Every shape but a path is drawn flat, at a size that follows the size of its text. */
export type AnnotationShape =
  | { readonly kind: 'path'; readonly points: readonly Vec3[] }
  | { readonly kind: 'dimension' | 'arrow'; readonly points: readonly [Vec3, Vec3]; readonly text: string }
  | { readonly kind: 'leader' | 'level' | 'label'; readonly points: readonly [Vec3]; readonly text: string };
