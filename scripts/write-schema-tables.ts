// Lists each IFC entity's attributes with the kind of value that they take, from buildingSMART's EXPRESS schemas.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SchemaTable } from '../src/ifc/schemas/dictionary';

const SOURCES = { IFC2X3: 'IFC2X3_TC1', IFC4: 'IFC4_ADD2_TC1', IFC4X3: 'IFC4X3_ADD2' };
const KINDS: Record<string, string> = {
  REAL: 'real',
  NUMBER: 'real',
  INTEGER: 'integer',
  STRING: 'text',
  BOOLEAN: 'truth',
  LOGICAL: 'truth',
  BINARY: 'binary',
  ENUMERATION: 'item',
  SELECT: 'any',
};

function tableOf(express: string): SchemaTable {
  const declared = new Map(
    [...express.matchAll(/^TYPE (\w+) = ([^;]*);/gm)].map(([, name = '', base = '']) => [name, base]),
  );
  function kindOf(type: string): string {
    const bareType = type.replace(/^(OPTIONAL |UNIQUE |(LIST|SET|ARRAY|BAG) \[.*?\] OF )*/, '');
    const word = bareType.replace(/\W.*/s, '');
    const base = declared.get(word);
    return KINDS[word] ?? (base === undefined ? 'entity' : kindOf(base));
  }
  const entities = [...express.matchAll(/^ENTITY (\w+)([^]*?)^END_ENTITY/gm)].map(
    ([, name = '', body = '']) => {
      const [explicit = '', ...rest] = body
        .slice(body.indexOf(';') + 1)
        .split(/^ ?(?=DERIVE|INVERSE|UNIQUE|WHERE)/m);
      const found = (section: string, pattern: RegExp) => [
        ...(rest.find((part) => part.startsWith(section)) ?? '').matchAll(pattern),
      ];
      const parts = [
        /SUBTYPE OF \((\w+)\)/.exec(body)?.[1] ?? '',
        [...explicit.matchAll(/(\w+) : ([^;]*);/g)]
          .map(([, attribute, type = '']) => `${attribute}:${kindOf(type)}`)
          .join(' '),
        found('DERIVE', /SELF\\\w+\.(\w+) :/g)
          .map(([, attribute]) => attribute)
          .join(' '),
        found('INVERSE', /(\w+) : [^;]* FOR (\w+);/g)
          .map(([, inverse, attribute]) => `${inverse}:${attribute}`)
          .join(' '),
      ];
      return [name, parts.join('|').replace(/\|+$/, '')] as const;
    },
  );
  const types = [...declared.keys()]
    .map((name) => [name, kindOf(name)] as const)
    .filter(([, kind]) => kind !== 'any');
  const sorted = (entries: (readonly [string, string])[]) =>
    Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  return { entities: sorted(entities), types: sorted(types) };
}

for (const [schema, name] of Object.entries(SOURCES)) {
  const express = readFileSync(
    join(process.env.SITEWALK_CORPUS ?? '../shared/corpus', 'schema', `${name}.exp`),
    'latin1',
  );
  writeFileSync(
    new URL(`../src/ifc/schemas/${schema}.json`, import.meta.url),
    `${JSON.stringify(tableOf(express.replaceAll('\r', '')), null, 2)}\n`,
  );
}
