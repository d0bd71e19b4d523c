const EXPORT_ADVICE = 'Export it as IFC from the program that made it';

export const GLTF_IN_PAGE = 'this is glTF, which opens only in the page, as context beside a model';

/** Each pattern is tried on a file's opening bytes, read as Latin-1. */
const FOREIGN_FORMATS: [RegExp, string][] = [
  [
    /^version https:\/\/git-lfs/,
    'this is a Git LFS pointer, not the model. Run "git lfs pull", or download the file itself',
  ],
  [
    /^\xD0\xCF.\xE0\xA1\xB1/,
    'this is a Revit file, or another in the same container format. In Revit, choose File, Export, IFC',
  ],
  [/^AC10\d\d/, `this is a DWG drawing. ${EXPORT_ADVICE}`],
  [/^\s*0\s+SECTION\s/, `this is a DXF drawing. ${EXPORT_ADVICE}`],
  [
    /^\s*<(!doctype html|html)/i,
    'this is a web page, not an IFC file. Download the model itself, not the page that shows it',
  ],
  [/^\s*<[^]*(ifcxml|iso_10303_28)/i, 'this is ifcXML. Export the model again as .ifc, in the STEP encoding'],
  [/^glTF/, GLTF_IN_PAGE],
  [/^%PDF/, 'this is a PDF document, not an IFC file'],
  [/^(Rar!|7z\xBC\xAF|.\x8B)/s, 'this is an archive, but not a zip. Unpack it, and open the IFC file in it'],
];

/** Says what a file that is not IFC is, and what to do about it. */
export function describeForeignFile(bytes: Uint8Array): string {
  const opening = String.fromCharCode(...bytes.subarray(0, 2000));
  return (
    FOREIGN_FORMATS.find(([pattern]) => pattern.test(opening))?.[1] ??
    'this is not an IFC file: it does not start with ISO-10303-21'
  );
}
