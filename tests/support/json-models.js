import { uuidOf } from '../../src/ifc/global-id';

export const IDS = {
  wall: '1Wall00000000000000000',
  window: '1Window000000000000000',
  other: '1Window000000000000001',
};

function box(x, y, z) {
  const points = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [(i & 1) * x, ((i >> 1) & 1) * y, (i >> 2) * z]);
  const faceVertexIndices = [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5];
  return { 'usd::usdgeom::mesh': { points, faceVertexIndices, faceVertexCounts: Array(6).fill(4) } };
}
const classed = (code) => ({ 'bsi::ifc::class': { code } });
const at = (origin, [x, y] = [1, 0]) => ({
  'usd::xformop': {
    transform: [
      [x, y, 0, 0],
      [-y, x, 0, 0],
      [0, 0, 1, 0],
      [...origin, 1],
    ],
  },
});

/** A turned storey 3 m up, with a wall that holds two windows of one type. Each window inherits a part that has a class. */
export const smallIfcx = () => ({
  header: { id: 'small', ifcxVersion: 'ifcx_alpha' },
  imports: [{ uri: 'https://schemas.test/ifc.ifcx' }],
  schemas: {},
  data: [
    { path: 'root', children: { Project: 'project' } },
    { path: 'project', children: { Upstairs: 'storey' }, attributes: classed('IfcProject') },
    {
      path: 'storey',
      children: { Wall: uuidOf(IDS.wall) },
      attributes: { ...classed('IfcBuildingStorey'), ...at([10, 0, 3], [0, 1]) },
    },
    {
      path: uuidOf(IDS.wall),
      children: { Body: 'wall body', Axis: 'sill', Window: uuidOf(IDS.window), Other: uuidOf(IDS.other) },
      inherits: { material: 'brick' },
    },
    {
      path: uuidOf(IDS.wall),
      attributes: {
        ...classed('IfcWall'),
        'bsi::ifc::prop::IsExternal': true,
        'bsi::ifc::prop::Height': 2.5,
      },
    },
    { path: 'wall body', attributes: box(5, 0.2, 2.5) },
    {
      path: 'brick',
      attributes: {
        'bsi::ifc::material': { code: 'Brick' },
        'bsi::ifc::presentation::diffuseColor': [0.75, 0.25, 0.25],
      },
    },
    { path: 'type', children: { Pane: 'pane', Sill: 'sill' }, attributes: classed('IfcWindow') },
    { path: 'pane', attributes: box(1, 0.3, 1) },
    { path: 'sill', attributes: { ...classed('IfcMember'), ...box(1, 0.5, 0.1) } },
    { path: uuidOf(IDS.wall), children: { Axis: null } },
    { path: uuidOf(IDS.window), inherits: { type: 'type' }, attributes: at([1, 0, 1]) },
    { path: uuidOf(IDS.other), inherits: { type: 'type' }, attributes: at([3, 0, 1]) },
  ],
});

export const bytesOf = (json) => Buffer.from(JSON.stringify(json));

/** A table of 2 by 1 by 0.8 m with Y up, as a glTF and the buffer that it names. */
export function tableGltf(uri = 'table.bin') {
  const { points, faceVertexIndices: quads } = box(2, 0.8, 1)['usd::usdgeom::mesh'];
  const indices = quads.flatMap((_, i) =>
    i % 4 ? [] : [0, 1, 2, 0, 2, 3].map((corner) => quads[i + corner]),
  );
  const buffer = Buffer.concat([
    Buffer.from(Float32Array.from(points.flat()).buffer),
    Buffer.from(Uint16Array.from(indices).buffer),
  ]);
  const gltf = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ translation: [20, 0, 4], children: [1] }, { mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorFactor: [0, 0.6, 0, 1] } }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 8, type: 'VEC3', min: [0, 0, 0], max: [2, 0.8, 1] },
      { bufferView: 1, componentType: 5123, count: 36, type: 'SCALAR' },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 96 },
      { buffer: 0, byteOffset: 96, byteLength: 72 },
    ],
    buffers: [{ uri, byteLength: buffer.length }],
  };
  return { gltf: bytesOf(gltf), buffer };
}
