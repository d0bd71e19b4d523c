import { itemAt } from '../../geometry/math/lists';
import type { Loop, Region } from '../../geometry/math/polygon';
import type { Vec2 } from '../../geometry/math/vector';
import { polarOffset } from '../../geometry/math/vector2';
import { polylineOf } from './placement';
import type { DrawingItem, Layer, TextPrimitive } from './primitives';
import { LINE_PITCH } from './text-layout';

/** What goes on paper, in millimetres. A screen, an SVG and a PDF each need only these three kinds. */
export type PlotPrimitive = { readonly layer: string; readonly color: string } & (
  | {
      readonly kind: 'lines';
      readonly paths: readonly (readonly Vec2[])[];
      readonly width: number;
      readonly dashes: readonly number[];
    }
  | { readonly kind: 'fill'; readonly loops: readonly Loop[] }
  /** This is one line of text, and `size` is its font size. */
  | (Pick<TextPrimitive, 'text' | 'at' | 'align' | 'angle'> & {
      readonly kind: 'text';
      readonly size: number;
    })
);

/** Each pattern lists dashes and gaps in turn, in millimetres. */
export const DASHES: Record<Layer['lineType'], readonly number[]> = {
  solid: [],
  dashed: [2, 1],
  dotted: [0.1, 0.8],
  centre: [8, 1.2, 0.6, 1.2],
};
/** In millimetres. */
export const HATCH_SPACING = 0.7;
/** The height of Inter's capitals, as a share of its size. */
const CAP_HEIGHT = 0.727;

export function plotPrimitivesOf(items: readonly DrawingItem[]): PlotPrimitive[] {
  return items.flatMap(plotItem);
}

/** All of an item's lines become one primitive, which comes before its fills and text. */
function plotItem({ layer, primitives, color = layer.color }: DrawingItem): PlotPrimitive[] {
  if (layer.isOff) return [];
  const common = { layer: layer.name, color };
  const paths: (readonly Vec2[])[] = [];
  const fillsAndText: PlotPrimitive[] = [];
  for (const primitive of primitives) {
    switch (primitive.kind) {
      case 'path':
      case 'arc':
        paths.push(polylineOf(primitive));
        break;
      case 'dot':
        fillsAndText.push({ ...common, kind: 'fill', loops: [polylineOf(primitive)] });
        break;
      case 'text':
        for (const line of splitIntoLines(primitive))
          fillsAndText.push({ ...common, ...line, size: line.height / CAP_HEIGHT });
        break;
      case 'hatch': {
        const { region, pattern } = primitive;
        if (pattern === 'solid')
          fillsAndText.push({ ...common, kind: 'fill', loops: [region.outer, ...region.holes] });
        else for (const line of hatchLines(region)) paths.push(line);
      }
    }
  }
  if (paths.length === 0) return fillsAndText;
  return [
    { ...common, kind: 'lines', paths, width: layer.weight, dashes: DASHES[layer.lineType] },
    ...fillsAndText,
  ];
}

function splitIntoLines(primitive: TextPrimitive): TextPrimitive[] {
  const { at, angle, height } = primitive;
  const lines = primitive.text.split('\n');
  return lines.map((text, i) => {
    const linesBelow = lines.length - 1 - i;
    return { ...primitive, text, at: polarOffset(at, angle + Math.PI / 2, linesBelow * LINE_PITCH * height) };
  });
}

/** Hatches a region at 45 degrees. Each line is one on which y less x is a whole number of pitches. */
function hatchLines({ outer, holes }: Region): Vec2[][] {
  const pitch = HATCH_SPACING * Math.SQRT2;
  const crossingsByLine = new Map<number, number[]>();
  for (const loop of [outer, ...holes]) {
    loop.forEach((to, i) => {
      const from = itemAt(loop, i - 1);
      const start = (from[1] - from[0]) / pitch;
      const end = (to[1] - to[0]) / pitch;
      for (let line = Math.ceil(Math.min(start, end)); line < Math.max(start, end); line++) {
        const x = from[0] + ((to[0] - from[0]) * (line - start)) / (end - start);
        const crossings = crossingsByLine.get(line);
        if (crossings) crossings.push(x);
        else crossingsByLine.set(line, [x]);
      }
    });
  }
  const segments: Vec2[][] = [];
  for (const [line, crossings] of crossingsByLine) {
    crossings.sort((a, b) => a - b);
    // A line enters and leaves the region at its crossings in turn.
    for (let i = 1; i < crossings.length; i += 2) {
      const enters = itemAt(crossings, i - 1);
      const leaves = itemAt(crossings, i);
      segments.push([
        [enters, enters + line * pitch],
        [leaves, leaves + line * pitch],
      ]);
    }
  }
  return segments;
}

export const toThousandths = (value: number): number => Number(value.toFixed(3));

/** Writes polylines in the path syntax of SVG, which a canvas reads too. */
export function pathData(paths: readonly (readonly Vec2[])[], transform = (point: Vec2) => point): string {
  const formatPoint = (point: Vec2) => transform(point).map(toThousandths).join(' ');
  return paths.map((points) => `M${points.map(formatPoint).join('L')}`).join('');
}
