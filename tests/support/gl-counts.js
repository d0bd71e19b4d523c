/** An init script that counts at the WebGL calls themselves, in `window.glCounts`. */
export function countGlCalls() {
  const gl = WebGL2RenderingContext.prototype;
  const counts = (window.glCounts = { drawCalls: 0, triangles: 0, lines: 0, uploaded: 0, context: undefined });
  const wrap = (name, note) => {
    const original = gl[name];
    gl[name] = function (...parts) {
      note.call(this, ...parts);
      return original.apply(this, parts);
    };
  };
  function drawn(context, mode, vertices, instances = 1) {
    counts.context = context;
    counts.drawCalls++;
    if (mode === gl.TRIANGLES) counts.triangles += (vertices / 3) * instances;
    if (mode === gl.LINES) counts.lines += (vertices / 2) * instances;
    window.onGlDraw?.(context, mode, vertices * instances);
  }
  wrap('drawArrays', function (mode, _first, count) { drawn(this, mode, count); });
  wrap('drawElements', function (mode, count) { drawn(this, mode, count); });
  wrap('drawArraysInstanced', function (mode, _first, count, instances) { drawn(this, mode, count, instances); });
  wrap('drawElementsInstanced', function (mode, count, _type, _offset, instances) { drawn(this, mode, count, instances); });
  wrap('bufferData', (_target, data) => (counts.uploaded += data?.byteLength ?? 0));
  wrap('bufferSubData', (_target, _offset, data) => (counts.uploaded += data.byteLength));
}
