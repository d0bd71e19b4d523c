import { decode } from 'fast-png';

/** These are points of the sample, as the opening view shows it. The sun is in the south-west. */
export const ON_ROOF = [8, 2, 9.48];
export const SUNLIT_GROUND = [8, -9, -0.25];
export const SHADED_GROUND = [19, 9, -0.25];

/** The red, green and blue at some pixels of a PNG file. */
export function colorsIn(png, places) {
  const { data, width, height, channels } = decode(png);
  return places.map(({ x, y }) => {
    if (x < 0 || x >= width || y < 0 || y >= height) throw new Error(`${x}, ${y} is out of view.`);
    const start = (Math.floor(y) * width + Math.floor(x)) * channels;
    return [...data.subarray(start, start + 3)];
  });
}

/** Says what the colours at the three points above amount to. */
export function describeSample([roof, sunlit, shaded]) {
  // The ground in shadow keeps 78% of its red.
  const shadeRatio = shaded[0] / sunlit[0];
  return { hasRedRoof: roof[0] > roof[2] + 60, hasShadow: shadeRatio > 0.7 && shadeRatio < 0.86 };
}
