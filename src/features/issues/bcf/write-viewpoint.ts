import { clamp, type Vec3 } from '../../../geometry/math/vector';
import type { Camera } from '../../../interaction/navigation/camera';
import { sidesOfBox } from '../../../review/scene/clipping-planes';
import type { Component, SavedView } from '../../views';
import { asIfcGuid, type BcfVersion, VIEW_SETUP_HINTS } from './values';
import { group, leaf, tag, type Xml } from './write-xml';

/** Version 3.0 allows no viewpoint without a camera, so one that has none gets this. */
const DEFAULT_CAMERA: Camera = {
  eye: [0, -30, 15],
  forward: [0, 0.894, -0.447],
  up: [0, 0.447, 0.894],
  fieldOfView: 60,
};

/**
 * Gives the content of a viewpoint file, or undefined for a view that has nothing but its snapshot.
 *
 * @param bitmapNames the file name of each of the view's bitmaps
 */
export function viewpointXml(
  view: SavedView,
  version: BcfVersion,
  bitmapNames: readonly string[],
): Xml | undefined {
  const isVersion3 = version === '3.0';
  const components = componentsXml(view, isVersion3);
  const geometry = [linesXml(view), clippingPlanesXml(view), ...bitmapsXml(view, bitmapNames, isVersion3)];
  if (!view.camera && !components && !geometry.some(Boolean)) return undefined;
  const camera = view.camera ?? (isVersion3 ? DEFAULT_CAMERA : undefined);
  return tag(
    'VisualizationInfo',
    { Guid: view.guid },
    components,
    camera && cameraXml(camera, isVersion3),
    geometry,
  );
}

const vectorXml = (name: string, [x, y, z]: Vec3) => tag(name, {}, leaf('X', x), leaf('Y', y), leaf('Z', z));

function cameraXml(
  { eye, forward, up, height, fieldOfView = 60, aspect = 1 }: Camera,
  isVersion3: boolean,
): Xml {
  const pose = [
    vectorXml('CameraViewPoint', eye),
    vectorXml('CameraDirection', forward),
    vectorXml('CameraUpVector', up),
  ];
  const aspectRatio = isVersion3 && leaf('AspectRatio', aspect);
  if (height) return tag('OrthogonalCamera', {}, pose, leaf('ViewToWorldScale', height), aspectRatio);
  // Version 2.1 allows only 45 to 60 degrees.
  const degrees = isVersion3 ? fieldOfView : clamp(fieldOfView, 45, 60);
  return tag('PerspectiveCamera', {}, pose, leaf('FieldOfView', degrees), aspectRatio);
}

function linesXml({ lines = [] }: SavedView): Xml | undefined {
  const items = lines.map(([start, end]) =>
    tag('Line', {}, vectorXml('StartPoint', start), vectorXml('EndPoint', end)),
  );
  return group('Lines', items);
}

/** BCF has no section box, so that is written as six planes. */
function clippingPlanesXml({ planes = [], box }: SavedView): Xml | undefined {
  const boxPlanes = box ? sidesOfBox(box) : [];
  const items = [...planes, ...boxPlanes].map(({ origin, normal }) =>
    tag('ClippingPlane', {}, vectorXml('Location', origin), vectorXml('Direction', normal)),
  );
  return group('ClippingPlanes', items);
}

function bitmapsXml(
  { bitmaps = [] }: SavedView,
  fileNames: readonly string[],
  isVersion3: boolean,
): (Xml | undefined)[] {
  const items = bitmaps.map(({ picture, at, normal, up, height }, index) => {
    const format = picture?.format ?? 'png';
    return tag(
      'Bitmap',
      {},
      isVersion3 ? leaf('Format', format) : leaf('Bitmap', format.toUpperCase()),
      leaf('Reference', fileNames[index]),
      vectorXml('Location', at),
      vectorXml('Normal', normal),
      vectorXml('Up', up),
      leaf('Height', height),
    );
  });
  return isVersion3 ? [group('Bitmaps', items)] : items;
}

function componentsXml(view: SavedView, isVersion3: boolean): Xml | undefined {
  const { selection = [], visibility } = view;
  const coloring = coloringXml(view, isVersion3);
  if (!visibility && selection.length === 0 && !coloring) return undefined;
  const { showsRest = true, exceptions = [], hints } = visibility ?? {};
  const hintsXml =
    hints && tag('ViewSetupHints', Object.fromEntries(VIEW_SETUP_HINTS.map((name) => [name, hints[name]])));
  // The hints stand beside the visibility in 2.1, and inside it in 3.0.
  return group(
    'Components',
    !isVersion3 && hintsXml,
    group('Selection', selection.map(componentXml)),
    tag(
      'Visibility',
      { DefaultVisibility: showsRest },
      isVersion3 && hintsXml,
      group('Exceptions', exceptions.map(componentXml)),
    ),
    coloring,
  );
}

function coloringXml({ colours = [] }: SavedView, isVersion3: boolean): Xml | undefined {
  const used = colours.filter(({ components }) => components.length > 0);
  const items = used.map(({ color, components }) => {
    const members = components.map(componentXml);
    return tag('Color', { Color: color }, isVersion3 ? group('Components', members) : members);
  });
  return group('Coloring', items);
}

const componentXml = ({ globalId, system, toolId }: Component) =>
  tag(
    'Component',
    { IfcGuid: asIfcGuid(globalId) },
    leaf('OriginatingSystem', system),
    leaf('AuthoringToolId', toolId),
  );
