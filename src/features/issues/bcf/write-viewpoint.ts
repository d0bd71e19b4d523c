import { clamp, type Vec3 } from '../../../geometry/math/vector';
import type { Camera } from '../../../interaction/navigation/camera';
import { sidesOfBox } from '../../../review/scene/clipping';
import type { Component, SavedView } from '../../views';
import { HINTS } from './read-viewpoint';
import { asIfcGuid, type BcfVersion } from './values';
import { group, leaf, tag, type Xml } from './xml';

/** Version 3.0 allows no viewpoint without a camera. */
const NO_CAMERA: Camera = {
  eye: [0, -30, 15],
  forward: [0, 0.894, -0.447],
  up: [0, 0.447, 0.894],
  fieldOfView: 60,
};

const vector = (name: string, parts: Vec3) =>
  tag(
    name,
    {},
    parts.map((part, axis) => leaf('XYZ'[axis]!, part)),
  );

const components = (list: readonly Component[] = []) =>
  list.map(({ globalId, system, toolId }) =>
    tag(
      'Component',
      { IfcGuid: asIfcGuid(globalId) },
      leaf('OriginatingSystem', system),
      leaf('AuthoringToolId', toolId),
    ),
  );

/**
 * Undefined for a view that is no more than its snapshot.
 *
 * @param bitmapNames the files of its bitmaps
 */
export function viewpointXml(
  view: SavedView,
  version: BcfVersion,
  bitmapNames: readonly string[],
): Xml | undefined {
  const isNew = version === '3.0';
  const planes = [...(view.planes ?? []), ...(view.box ? sidesOfBox(view.box) : [])];
  const bitmaps = (view.bitmaps ?? []).map(({ picture, at, normal, up, height }, i) => {
    const format = picture?.format ?? 'png';
    const place = [
      vector('Location', at),
      vector('Normal', normal),
      vector('Up', up),
      leaf('Height', height),
    ];
    return tag(
      'Bitmap',
      {},
      isNew ? leaf('Format', format) : leaf('Bitmap', format.toUpperCase()),
      leaf('Reference', bitmapNames[i]),
      place,
    );
  });
  const [before, ...after] = [
    componentsXml(view, isNew),
    group(
      'Lines',
      view.lines?.map(([from, to]) => tag('Line', {}, vector('StartPoint', from), vector('EndPoint', to))),
    ),
    group(
      'ClippingPlanes',
      planes.map(({ origin, normal }) =>
        tag('ClippingPlane', {}, vector('Location', origin), vector('Direction', normal)),
      ),
    ),
    ...(isNew ? [group('Bitmaps', bitmaps)] : bitmaps),
  ];
  if (![view.camera, before, ...after].some(Boolean)) return undefined;
  const camera = view.camera ?? (isNew ? NO_CAMERA : undefined);
  return tag('VisualizationInfo', { Guid: view.guid }, before, camera && cameraXml(camera, isNew), after);
}

function cameraXml({ eye, forward, up, height, fieldOfView = 60, aspect = 1 }: Camera, isNew: boolean): Xml {
  return tag(
    height ? 'OrthogonalCamera' : 'PerspectiveCamera',
    {},
    [vector('CameraViewPoint', eye), vector('CameraDirection', forward), vector('CameraUpVector', up)],
    height
      ? leaf('ViewToWorldScale', height)
      : leaf('FieldOfView', isNew ? fieldOfView : clamp(fieldOfView, 45, 60)),
    isNew && leaf('AspectRatio', aspect),
  );
}

function componentsXml({ selection, visibility, colours = [] }: SavedView, isNew: boolean): Xml | undefined {
  const painted = colours
    .filter((colour) => colour.components.length > 0)
    .map(({ color, components: list }) =>
      tag('Color', { Color: color }, isNew ? group('Components', components(list)) : components(list)),
    );
  if (!visibility && !selection?.length && painted.length === 0) return undefined;
  const { showsRest = true, exceptions, hints: flags } = visibility ?? {};
  const hints = flags && tag('ViewSetupHints', Object.fromEntries(HINTS.map((name) => [name, flags[name]])));
  return group(
    'Components',
    !isNew && hints,
    group('Selection', components(selection)),
    tag(
      'Visibility',
      { DefaultVisibility: showsRest },
      isNew && hints,
      group('Exceptions', components(exceptions)),
    ),
    group('Coloring', painted),
  );
}
