import type { Loop, Region } from '../../geometry/math/polygon';
import { polar } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { traceOf } from './placement';
import type { DrawingItem, Layer, TextPrimitive } from './primitives';
import { LINE_PITCH } from './text-layout';

/** What goes on paper, in millimetres. A screen, an SVG and a PDF each need only these three. */
export type PlotPrimitive = { readonly layer: string; readonly color: string } & (
  | {
      readonly kind: 'lines';
      readonly paths: readonly (readonly Vec2[])[];
      readonly width: number;
      readonly dashes: readonly number[];
    }
  | { readonly kind: 'fill'; readonly loops: readonly Loop[] }
  /** One line. `size` is the font's. */
  | (Pick<TextPrimitive, 'text' | 'at' | 'align' | 'angle'> & {
      readonly kind: 'text';
      readonly size: number;
    })
);

/** Strokes and gaps in turn, in millimetres. */
export const DASHES: Record<Layer['lineType'], readonly number[]> = {
  solid: [],
  dashed: [2, 1],
  dotted: [0.1, 0.8],
  centre: [8, 1.2, 0.6, 1.2],
};
export const HATCH_SPACING = 0.7;
/** The height of Inter's capitals, as a share of its size. */
const CAPITALS = 0.727;

export function plotPrimitivesOf(items: readonly DrawingItem[]): PlotPrimitive[] {
  return items.flatMap(({ layer, primitives, color = layer.color }): PlotPrimitive[] => {
    if (layer.isOff) return [];
    const common: Pick<PlotPrimitive, 'layer' | 'color'> = { layer: layer.name, color };
    const paths: (readonly Vec2[])[] = [];
    const others: PlotPrimitive[] = [];
    for (const primitive of primitives) {
      if (primitive.kind === 'path' || primitive.kind === 'arc') paths.push(traceOf(primitive));
      else if (primitive.kind === 'dot')
        others.push({ ...common, kind: 'fill', loops: [traceOf(primitive)] });
      else if (primitive.kind === 'text')
        others.push(
          ...linesOf(primitive).map((line): PlotPrimitive => ({
            ...common,
            ...line,
            size: line.height / CAPITALS,
          })),
        );
      else if (primitive.pattern === 'solid')
        others.push({ ...common, kind: 'fill', loops: [primitive.region.outer, ...primitive.region.holes] });
      else for (const line of hatchLines(primitive.region)) paths.push(line);
    }
    return [
      ...(paths.length > 0
        ? [{ ...common, kind: 'lines', paths, width: layer.weight, dashes: DASHES[layer.lineType] } as const]
        : []),
      ...others,
    ];
  });
}

const linesOf = (primitive: TextPrimitive): TextPrimitive[] =>
  primitive.text.split('\n').map((text, i, all) => ({
    ...primitive,
    text,
    at: polar(
      primitive.at,
      primitive.angle + Math.PI / 2,
      (all.length - 1 - i) * LINE_PITCH * primitive.height,
    ),
  }));

/** At 45 degrees. Each line is one on which y less x is a whole number of pitches. */
function hatchLines({ outer, holes }: Region): Vec2[][] {
  const pitch = HATCH_SPACING * Math.SQRT2;
  const crossings = new Map<number, number[]>();
  for (const loop of [outer, ...holes]) {
    loop.forEach((to, i) => {
      const from = loop.at(i - 1)!;
      const start = (from[1] - from[0]) / pitch;
      const end = (to[1] - to[0]) / pitch;
      for (let line = Math.ceil(Math.min(start, end)); line < Math.max(start, end); line++) {
        const x = from[0] + ((to[0] - from[0]) * (line - start)) / (end - start);
        if (!crossings.get(line + 0)?.push(x)) crossings.set(line + 0, [x]);
      }
    });
  }
  return [...crossings].flatMap(([line, xs]) =>
    xs
      .sort((a, b) => a - b)
      .flatMap((x, i) =>
        i % 2 === 1 ? [[xs[i - 1]!, x].map((each): Vec2 => [each, each + line * pitch])] : [],
      ),
  );
}

/** In the syntax of SVG, which a canvas reads too. */
export const pathData = (paths: readonly (readonly Vec2[])[], place = (point: Vec2) => point): string =>
  paths
    .map(
      (points) =>
        `M${points
          .map((point) =>
            place(point)
              .map((part) => Number(part.toFixed(3)))
              .join(' '),
          )
          .join('L')}`,
    )
    .join('');
