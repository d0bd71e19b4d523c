/** The entities of a DXF file's model space, each with its type, layer and values by group code. */
export function dxfEntities(bytes) {
  const lines = new TextDecoder().decode(bytes).split('\r\n');
  const entities = [];
  for (let i = lines.indexOf('ENTITIES') + 1; lines[i + 1] !== 'ENDSEC'; i += 2) {
    const code = Number(lines[i]);
    const value = lines[i + 1];
    if (code === 0) entities.push({ type: value, codes: {} });
    else (entities.at(-1).codes[code] ??= []).push(value);
  }
  return entities.map(({ type, codes }) => ({
    type,
    codes,
    layer: codes[8][0],
    text: [...(codes[3] ?? []), ...(codes[1] ?? [])].join(''),
    points: codes[10].map((x, i) => [Number(x), Number(codes[20][i])]),
  }));
}
