import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildSample } from '../../scripts/sample/building';
import { openSample } from '../support/reviewer.js';
import { SAMPLE_PATH } from '../support/sample.js';

it('is what its script writes', () => {
  expect(readFileSync(SAMPLE_PATH, 'utf8') === buildSample(), 'run npm run generate').toBe(true);
});

it('has three storeys and all that a walk through it needs, with nothing left unmeshed', async () => {
  const { model } = await openSample();
  expect(model.storeys.map(({ elevation }) => elevation)).toEqual([0, 3.2, 6.4]);
  expect(model.elements.map(({ className }) => className)).toEqual(
    expect.arrayContaining([
      'IfcSpace',
      'IfcDoor',
      'IfcWindow',
      'IfcOpeningElement',
      'IfcStair',
      'IfcRoof',
      'IfcColumn',
      'IfcFurniture',
      'IfcDuctSegment',
    ]),
  );
  expect(model.warnings).toEqual([]);
});
