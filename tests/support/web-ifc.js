import { IFCANNOTATION, IfcAPI, LogLevel } from 'web-ifc';

let started;

/** Reads IFC bytes with web-ifc alone, as a check on our exports: each element's box, and the annotations. */
export async function readWithWebIfc(bytes) {
  started ??= (async () => {
    const api = new IfcAPI();
    await api.Init();
    api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
    return api;
  })();
  const api = await started;
  const model = api.OpenModel(bytes);
  const elements = new Map();
  api.StreamAllMeshes(model, (mesh) => {
    const line = api.GetLine(model, mesh.expressID);
    if (line.type !== IFCANNOTATION)
      elements.set(line.GlobalId.value, { name: line.Name?.value, box: boxOf(api, model, mesh) });
  });
  const annotations = [...api.GetLineIDsWithType(model, IFCANNOTATION)].map((id) =>
    api.GetLine(model, id, true),
  );
  api.CloseModel(model);
  return {
    elements,
    boxNamed: (name) => [...elements.values()].find((element) => element.name === name).box,
    annotations: annotations
      .filter(
        ({ OwnerHistory }) => OwnerHistory?.OwningApplication.ApplicationIdentifier.value === 'Sitewalk',
      )
      .map(describe),
  };
}

function boxOf(api, model, mesh) {
  const [min, max] = [Infinity, -Infinity].map((bound) => [bound, bound, bound]);
  for (let i = 0; i < mesh.geometries.size(); i++) {
    const { geometryExpressID, flatTransformation: m } = mesh.geometries.get(i);
    const geometry = api.GetGeometry(model, geometryExpressID);
    const v = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    for (let at = 0; at < v.length; at += 6) {
      const [x, up, south] = [0, 1, 2].map(
        (row) => m[row] * v[at] + m[row + 4] * v[at + 1] + m[row + 8] * v[at + 2] + m[row + 12],
      );
      [x, -south, up].forEach((value, axis) => {
        min[axis] = Math.min(min[axis], value);
        max[axis] = Math.max(max[axis], value);
      });
    }
    geometry.delete();
  }
  return [min, max];
}

/** Points are in the file's units. */
function describe(annotation) {
  const coordinates = (point) => point.Coordinates.map(({ value }) => value);
  const origin = coordinates(annotation.ObjectPlacement.RelativePlacement.Location);
  const items = annotation.Representation.Representations.map(({ Items }) => Items[0]);
  const [curves, text] = ['Elements', 'Literal'].map((attribute) => items.find((item) => item[attribute]));
  return {
    globalId: annotation.GlobalId.value,
    kind: annotation.ObjectType.value,
    text: text?.Literal.value,
    points: curves?.Elements[0].Points.map((point) =>
      coordinates(point).map((value, axis) => value + origin[axis]),
    ),
  };
}
