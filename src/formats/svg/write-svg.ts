import type { Vec2 } from '../../geometry/math/vector';
import type { Page } from '../plot/page';
import { pathData, type PlotPrimitive, plotPrimitivesOf } from '../plot/plot-primitives';
import { escapeXml } from '../xml-text';

/** True to scale: one unit is a millimetre. Each layer is a group. */
export function writeSvg({ size: [width, height], items }: Page, title: string): Uint8Array<ArrayBuffer> {
  const downwards = ([x, y]: Vec2): Vec2 => [x, height - y];
  const number = (value: number) => Number(value.toFixed(3));
  function elementFor(ink: PlotPrimitive): string {
    if (ink.kind === 'fill') return `<path fill="${ink.color}" d="${pathData(ink.loops, downwards)}"/>`;
    if (ink.kind === 'lines') {
      const dashes = ink.dashes.length > 0 ? ` stroke-dasharray="${ink.dashes.join(' ')}"` : '';
      return `<path fill="none" stroke="${ink.color}" stroke-width="${ink.width}"${dashes} d="${pathData(ink.paths, downwards)}"/>`;
    }
    const place = `translate(${downwards(ink.at).map(number).join(' ')}) rotate(${number((-ink.angle * 180) / Math.PI)})`;
    return `<text transform="${place}" font-size="${number(ink.size)}" fill="${ink.color}" text-anchor="${ink.align === 'left' ? 'start' : 'middle'}">${escapeXml(ink.text)}</text>`;
  }
  const layers = new Map<string, string[]>();
  for (const ink of plotPrimitivesOf(items))
    if (!layers.get(ink.layer)?.push(elementFor(ink))) layers.set(ink.layer, [elementFor(ink)]);
  const across = number(width);
  const down = number(height);
  return new TextEncoder().encode(
    [
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<svg xmlns="http://www.w3.org/2000/svg" width="${across}mm" height="${down}mm" viewBox="0 0 ${across} ${down}" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round" font-family="Inter, Helvetica, Arial, sans-serif">`,
      `<title>${escapeXml(title)}</title>`,
      `<rect width="${across}" height="${down}" fill="#ffffff"/>`,
      ...[...layers].map(([name, elements]) => `<g id="${escapeXml(name)}">\n${elements.join('\n')}\n</g>`),
      '</svg>\n',
    ].join('\n'),
  );
}
