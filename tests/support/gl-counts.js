/**
 * An init script that counts at the WebGL calls themselves, in `window.glCounts`. Draws are counted by viewport,
 * which tells the eyes apart. With `skipsDrawing` set, they are counted but never reach the software renderer.
 * `uploaded` counts the bytes that are sent to buffers, and `texels` what is sent to textures.
 */
export function countGlCalls() {
  const gl = WebGL2RenderingContext.prototype;
  const counts = { byViewport: {}, uploaded: 0, texels: 0, context: undefined, skipsDrawing: false };
  window.glCounts = counts;
  let viewport = '';
  const wrap = (name, note, isDraw) => {
    const original = gl[name];
    gl[name] = function (...parts) {
      note(this, ...parts);
      return isDraw && counts.skipsDrawing ? undefined : original.apply(this, parts);
    };
  };
  function drawn(context, mode, vertices, instances = 1) {
    counts.byViewport[viewport] ??= { drawCalls: 0, triangles: 0, lines: 0 };
    const tally = counts.byViewport[viewport];
    counts.context = context;
    tally.drawCalls++;
    if (mode === gl.TRIANGLES) tally.triangles += (vertices / 3) * instances;
    if (mode === gl.LINES) tally.lines += (vertices / 2) * instances;
    window.onGlDraw?.(context, mode, vertices * instances);
  }
  wrap('viewport', (_, ...area) => {
    viewport = String(area);
  });
  wrap('drawArrays', (context, mode, _first, count) => drawn(context, mode, count), true);
  wrap('drawElements', (context, mode, count) => drawn(context, mode, count), true);
  wrap(
    'drawArraysInstanced',
    (context, mode, _first, count, copies) => drawn(context, mode, count, copies),
    true,
  );
  wrap(
    'drawElementsInstanced',
    (context, mode, count, _type, _at, copies) => drawn(context, mode, count, copies),
    true,
  );
  wrap('bufferData', (_, _target, data) => {
    counts.uploaded += data?.byteLength ?? 0;
  });
  wrap('bufferSubData', (_, _target, _offset, data) => {
    counts.uploaded += data.byteLength;
  });
  // The short forms take their size from a canvas or an image, which comes last.
  const texelsOf = (parts, widthIndex) => {
    const source = parts.at(-1);
    if (!source) return 0;
    return parts.length < 9 ? source.width * source.height : parts[widthIndex] * parts[widthIndex + 1];
  };
  wrap('texImage2D', (_, ...parts) => {
    counts.texels += texelsOf(parts, 3);
  });
  wrap('texSubImage2D', (_, ...parts) => {
    counts.texels += texelsOf(parts, 4);
  });
}

/** Runs in the page. From then on, draws are counted but not rendered, which spares the software renderer. */
export function skipDrawing() {
  window.glCounts.skipsDrawing = true;
}
