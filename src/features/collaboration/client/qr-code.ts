import { encode } from 'uqr';
import type { Row } from '../../../ui/panel';

const PIXELS_PER_MODULE = 8;

/** Draws a QR code as SVG, in the middle of a white picture that is half as wide again as it is high. */
export function qrCodePicture(text: string): Extract<Row, { kind: 'picture' }>['picture'] {
  const { data: modules, size } = encode(text, { border: 3 });
  const squares = modules.flatMap((row, y) =>
    row.flatMap((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : [])),
  );
  const width = Math.round(1.5 * size);
  const left = -Math.round(size / 4);
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${PIXELS_PER_MODULE * width}" height="${PIXELS_PER_MODULE * size}"`,
    ` viewBox="${left} 0 ${width} ${size}" shape-rendering="crispEdges">`,
    `<path fill="#fff" d="M${left} 0h${width}v${size}H${left}z"/>`,
    `<path d="${squares.join('')}"/>`,
    '</svg>',
  ].join('');
  return { format: 'svg+xml', data: btoa(svg) };
}
