import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { StepFile } from '../../../src/ifc/step/step-file';
import { decodeString, encodeString } from '../../../src/ifc/step/strings';
import { encodeValue } from '../../../src/ifc/step/values';

const fileOf = (data) =>
  new StepFile(Buffer.from(`ISO-10303-21;HEADER;ENDSEC;DATA;${data}ENDSEC;END-ISO-10303-21;`));
const awkward = fc.constantFrom(
  "'",
  '\\',
  ';',
  '/*',
  '*/',
  '#1=',
  ')',
  '\\S\\',
  '\\X2\\',
  '\\X0\\',
  'S',
  'X',
  'ä',
  '😀',
  '\n',
);
const anyText = fc
  .array(fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 3 })))
  .map((parts) => parts.join(''));

describe('STEP strings', () => {
  it.each([
    ["it''s", "it's"],
    ['C:\\\\temp', 'C:\\temp'],
    ['\\X2\\00C400D6\\X0\\l', 'ÄÖl'],
    ['\\X4\\0001F600\\X0\\', '😀'],
    ['\\X2\\D83DDE00\\X0\\', '😀'],
    ['\\X\\E9tage', 'étage'],
    ['Gr\\S\\v\\S\\_e', 'Größe'],
    ['\\PE\\\\S\\P', 'а'],
    ['a\\b', 'a\\b'],
    ['wrap\r\nped', 'wrapped'],
  ])('reads %j as %j', (written, text) => expect(decodeString(written)).toBe(text));

  it('writes \\X2\\, and \\X4\\ only beyond the basic plane', () => {
    expect(encodeString("Tür's \\ 😀")).toBe("'T\\X2\\00FC\\X0\\r''s \\\\ \\X4\\0001F600\\X0\\'");
  });

  it('writes any text as printable ASCII that reads back the same', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        expect(encodeString(text)).toMatch(/^[ -~]*$/);
        expect(decodeString(encodeString(text).slice(1, -1))).toBe(text);
      }),
      { numRuns: 500 },
    );
  });
});

describe('the STEP index', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constant(null),
      anyText,
      fc.integer().map((n) => n / 1024),
      fc.nat().map((ref) => ({ ref })),
      fc.constantFrom({ token: '.T.' }, { token: '*' }),
      anyText.map((text) => ({ type: 'IFCLABEL', value: text })),
      fc.array(tie('value'), { maxLength: 4 }),
    ),
  }));
  const blank = fc.constantFrom('', ' ', '\n', '\r', '\r\n\t', "/* it's #9=X(); */");

  it('finds every instance, whatever its strings hold and whatever lies between its tokens', () => {
    fc.assert(
      fc.property(fc.array(fc.array(value, { maxLength: 5 })), blank, (instances, gap) => {
        const lines = instances.map((values, i) =>
          [
            `#${i + 1}`,
            '=',
            'IfcThing',
            '(',
            values.map(encodeValue).join(`${gap},${gap}`),
            ')',
            ';',
            '',
          ].join(gap),
        );
        const step = fileOf(lines.join(''));
        expect([...step.instancesOfType('IFCTHING')].map(({ values }) => values.map(encodeValue))).toEqual(
          instances.map((values) => values.map(encodeValue)),
        );
      }),
      { numRuns: 300 },
    );
  });

  it("does not end a string at the apostrophe of \\S\\'", () => {
    expect(fileOf("#1=A('a\\S\\'b;',2.);#2=A('\\S\\'',3.);").instance(1).values).toEqual(['a§b;', 2]);
    expect(fileOf("#1=A('a\\S\\'b;',2.);#2=A('\\S\\'',3.);").instance(2).values).toEqual(['§', 3]);
  });

  it('ends on any bytes, with an index or a plain refusal', () => {
    const noise = fc
      .array(fc.constantFrom(..."#1=();,'/*\\SX$. A", 'ENDSEC;', 'DATA;'))
      .map((parts) => parts.join(''));
    fc.assert(
      fc.property(noise, (data) => {
        try {
          const step = fileOf(data);
          for (const type of step.typeNames)
            expect([...step.instancesOfType(type)].length).toBeLessThanOrEqual(data.length);
        } catch (error) {
          expect(error.name).toBe('InputError');
        }
      }),
      { numRuns: 1000 },
    );
  });

  it.each([
    [1, '1.'],
    [-0, '0.'],
    [0.1 + 0.2, '0.3'],
    [1e-7, '1.E-7'],
    [6_800_000_123.456, '6800000123.456'],
  ])('writes the real %d as %s', (number, text) => expect(encodeValue(number)).toBe(text));
});
