import { length, normalize, type Vec3 } from '../../../geometry/math/vector';
import { toBase64 } from '../../../ifc/bytes';
import { InputError } from '../../../ifc/input-error';
import type { Camera } from '../../../interaction/navigation/camera';
import type { Picture } from '../../../interaction/picture';
import type { Component, ViewSettings } from '../../views';
import type { XmlNode } from './xml';

export const HINTS = ['SpacesVisible', 'SpaceBoundariesVisible', 'OpeningsVisible'];

export const pictureOf = (bytes: Uint8Array | undefined): Picture | undefined =>
  bytes && { format: bytes[0] === 0xff ? 'jpg' : 'png', data: toBase64(bytes) };

/** @param read gives a file beside the viewpoint's */
export function readViewpoint(
  root: XmlNode,
  fileName: string,
  read: (name: string) => Uint8Array | undefined,
): ViewSettings {
  const numberIn = (node: XmlNode, name: string) => {
    // A decimal comma is what some tools write on a German or Dutch computer.
    const value = Number(node.word(name)?.replace(',', '.'));
    if (!(Math.abs(value) <= 1e9)) throw new InputError(`${fileName} in it has a ${name} that is no number`);
    return value + 0;
  };
  const vector = (node: XmlNode, name: string): Vec3 => [
    numberIn(node.one(name), 'X'),
    numberIn(node.one(name), 'Y'),
    numberIn(node.one(name), 'Z'),
  ];
  const optional = (node: XmlNode, name: string, most = Infinity) => {
    const value = node.word(name) === undefined ? 0 : numberIn(node, name);
    return value > 0 && value < most ? value : undefined;
  };

  function cameraIn(node: XmlNode, isFlat: boolean): Camera | undefined {
    if (!node.exists) return undefined;
    const eye = vector(node, 'CameraViewPoint');
    const forward = vector(node, 'CameraDirection');
    const up = vector(node, 'CameraUpVector');
    const lens = isFlat
      ? { height: optional(node, 'ViewToWorldScale') ?? 1 }
      : { fieldOfView: optional(node, 'FieldOfView', 180) ?? 60 };
    return length(forward) > 0
      ? { eye, forward, up, ...lens, aspect: optional(node, 'AspectRatio') }
      : undefined;
  }

  const bitmaps = [...root.all('Bitmap'), ...root.all('Bitmaps', 'Bitmap'), ...root.all('Bitmaps')].filter(
    (node) => node.word('Reference'),
  );
  const components = root.one('Components');
  return {
    camera: cameraIn(root.one('PerspectiveCamera'), false) ?? cameraIn(root.one('OrthogonalCamera'), true),
    ...(components.one('Component').exists
      ? flaggedComponents(components.all('Component'))
      : listedComponents(components)),
    planes: root
      .all('ClippingPlanes', 'ClippingPlane')
      .map((node) => ({ origin: vector(node, 'Location'), normal: vector(node, 'Direction') }))
      .filter(({ normal }) => length(normalize(normal)) > 0),
    lines: root.all('Lines', 'Line').map((node) => [vector(node, 'StartPoint'), vector(node, 'EndPoint')]),
    bitmaps: bitmaps.map((node) => {
      const name = node.word('Reference')!;
      const at = vector(node, 'Location');
      const normal = vector(node, 'Normal');
      const up = vector(node, 'Up');
      return { name, picture: pictureOf(read(name)), at, normal, up, height: numberIn(node, 'Height') };
    }),
  };
}

const componentOf = (node: XmlNode): Component => ({
  globalId: node.attribute('IfcGuid'),
  system: node.word('OriginatingSystem'),
  toolId: node.word('AuthoringToolId'),
});

const colorOf = (node: XmlNode) =>
  /^#?((?:[0-9A-F]{2}){3,4})$/.exec(node.attribute('Color')?.toUpperCase() ?? '')?.[1];

/** From version 2.1 on. */
function listedComponents(root: XmlNode): Pick<ViewSettings, 'selection' | 'visibility' | 'colours'> {
  const visibility = root.one('Visibility');
  const hintNode = [root, visibility].map((node) => node.one('ViewSetupHints')).find((node) => node.exists);
  const hints = hintNode && Object.fromEntries(HINTS.map((name) => [name, hintNode.flag(name) ?? false]));
  const exceptions = visibility.all('Exceptions', 'Component').map(componentOf);
  return {
    selection: root.all('Selection', 'Component').map(componentOf),
    visibility:
      visibility.exists || hints
        ? { showsRest: visibility.flag('DefaultVisibility') ?? exceptions.length === 0, exceptions, hints }
        : undefined,
    colours: root.all('Coloring', 'Color').flatMap((node) => {
      const color = colorOf(node);
      return color
        ? {
            color,
            components: [...node.all('Component'), ...node.all('Components', 'Component')].map(componentOf),
          }
        : [];
    }),
  };
}

/** Versions 1.0 and 2.0 have one list. One that is in it as visible, without being selected, means that the rest are not. */
function flaggedComponents(
  nodes: readonly XmlNode[],
): Pick<ViewSettings, 'selection' | 'visibility' | 'colours'> {
  const isSelected = (node: XmlNode) =>
    node.flag('Selected') ?? (node.flag('Visible') === undefined && !colorOf(node));
  const hidden = nodes.filter((node) => node.flag('Visible') === false);
  const isolates = hidden.length === 0 && nodes.some((node) => node.flag('Visible') && !isSelected(node));
  return {
    selection: nodes.filter(isSelected).map(componentOf),
    visibility: { showsRest: !isolates, exceptions: (isolates ? nodes : hidden).map(componentOf) },
    colours: [...new Set(nodes.flatMap((node) => colorOf(node) ?? []))].map((color) => ({
      color,
      components: nodes.filter((node) => colorOf(node) === color).map(componentOf),
    })),
  };
}
