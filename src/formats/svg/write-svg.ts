import type { Vec2 } from '../../geometry/math/vector';
import type { Page } from '../plot/page';
import { pathData, type PlotPrimitive, plotPrimitivesOf, toThousandths } from '../plot/plot-primitives';
import { escapeXml } from '../xml-text';

const COMMON_STYLE =
  'fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round" font-family="Inter, Helvetica, Arial, sans-serif"';

/** Writes a page true to scale: one unit is a millimetre. Each layer is a group. */
export function writeSvg({ size, items }: Page, title: string): Uint8Array<ArrayBuffer> {
  // A page's y runs up, and an SVG's runs down.
  const toSvgPoint = ([x, y]: Vec2): Vec2 => [x, size[1] - y];
  const elementsByLayer = new Map<string, string[]>();
  for (const primitive of plotPrimitivesOf(items)) {
    const elements = elementsByLayer.get(primitive.layer) ?? [];
    elements.push(svgElementFor(primitive, toSvgPoint));
    elementsByLayer.set(primitive.layer, elements);
  }
  const width = toThousandths(size[0]);
  const height = toThousandths(size[1]);
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}" ${COMMON_STYLE}>`,
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    ...[...elementsByLayer].map(
      ([name, elements]) => `<g id="${escapeXml(name)}">\n${elements.join('\n')}\n</g>`,
    ),
    '</svg>\n',
  ];
  return new TextEncoder().encode(lines.join('\n'));
}

function svgElementFor(primitive: PlotPrimitive, toSvgPoint: (point: Vec2) => Vec2): string {
  const { color } = primitive;
  switch (primitive.kind) {
    case 'fill':
      return `<path fill="${color}" d="${pathData(primitive.loops, toSvgPoint)}"/>`;
    case 'lines': {
      const { dashes, width, paths } = primitive;
      const dashArray = dashes.length > 0 ? ` stroke-dasharray="${dashes.join(' ')}"` : '';
      return `<path fill="none" stroke="${color}" stroke-width="${width}"${dashArray} d="${pathData(paths, toSvgPoint)}"/>`;
    }
    case 'text': {
      const position = toSvgPoint(primitive.at).map(toThousandths).join(' ');
      const degrees = toThousandths((-primitive.angle * 180) / Math.PI);
      const fontSize = toThousandths(primitive.size);
      const anchor = primitive.align === 'left' ? 'start' : 'middle';
      return `<text transform="translate(${position}) rotate(${degrees})" font-size="${fontSize}" fill="${color}" text-anchor="${anchor}">${escapeXml(primitive.text)}</text>`;
    }
  }
}
