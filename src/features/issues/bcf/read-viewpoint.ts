import { length, normalize, type Vec3 } from '../../../geometry/math/vector';
import { InputError } from '../../../ifc/input-error';
import type { Camera } from '../../../interaction/navigation/camera';
import type { Picture } from '../../../interaction/picture';
import type { Component, ViewSettings } from '../../views';
import type { XmlNode } from './read-xml';
import { VIEW_SETUP_HINTS } from './values';

type ComponentSettings = Pick<ViewSettings, 'selection' | 'visibility' | 'colours'>;

const LARGEST_NUMBER = 1e9;

/**
 * Reads a viewpoint file.
 *
 * @param fileName is named in errors
 * @param readPicture gives a picture that lies beside the viewpoint file
 */
export function readViewpoint(
  root: XmlNode,
  fileName: string,
  readPicture: (name: string) => Picture | undefined,
): ViewSettings {
  const numbers = new NumberReader(fileName);
  return {
    camera: readCamera(root, 'PerspectiveCamera', numbers) ?? readCamera(root, 'OrthogonalCamera', numbers),
    ...readComponents(root.find('Components')),
    planes: readClippingPlanes(root, numbers),
    lines: readLines(root, numbers),
    bitmaps: readBitmaps(root, numbers, readPicture),
  };
}

/** Reads the numbers in an element's children, and names the file if one is no number. */
class NumberReader {
  constructor(private readonly fileName: string) {}

  number(parent: XmlNode, name: string): number {
    // Some tools write a decimal comma on a German or Dutch computer.
    const value = Number(parent.childText(name)?.replace(',', '.'));
    if (Number.isNaN(value) || Math.abs(value) > LARGEST_NUMBER)
      throw new InputError(`${this.fileName} in it has a ${name} that is no number`);
    // Adding zero turns -0 into 0.
    return value + 0;
  }

  vector(parent: XmlNode, name: string): Vec3 {
    const node = parent.find(name);
    return [this.number(node, 'X'), this.number(node, 'Y'), this.number(node, 'Z')];
  }

  /** Returns undefined for a number that is missing, or is not between zero and the limit. */
  positive(parent: XmlNode, name: string, limit = Infinity): number | undefined {
    if (parent.childText(name) === undefined) return undefined;
    const value = this.number(parent, name);
    return value > 0 && value < limit ? value : undefined;
  }
}

function readCamera(
  root: XmlNode,
  kind: 'PerspectiveCamera' | 'OrthogonalCamera',
  numbers: NumberReader,
): Camera | undefined {
  const node = root.find(kind);
  if (!node.exists) return undefined;
  const eye = numbers.vector(node, 'CameraViewPoint');
  const forward = numbers.vector(node, 'CameraDirection');
  const up = numbers.vector(node, 'CameraUpVector');
  const projection =
    kind === 'OrthogonalCamera'
      ? { height: numbers.positive(node, 'ViewToWorldScale') ?? 1 }
      : { fieldOfView: numbers.positive(node, 'FieldOfView', 180) ?? 60 };
  if (length(forward) === 0) return undefined;
  return { eye, forward, up, ...projection, aspect: numbers.positive(node, 'AspectRatio') };
}

function readClippingPlanes(root: XmlNode, numbers: NumberReader): ViewSettings['planes'] {
  return root
    .findAll('ClippingPlanes', 'ClippingPlane')
    .map((node) => ({ origin: numbers.vector(node, 'Location'), normal: numbers.vector(node, 'Direction') }))
    .filter(({ normal }) => length(normalize(normal)) > 0);
}

function readLines(root: XmlNode, numbers: NumberReader): ViewSettings['lines'] {
  return root
    .findAll('Lines', 'Line')
    .map((node) => [numbers.vector(node, 'StartPoint'), numbers.vector(node, 'EndPoint')]);
}

function readBitmaps(
  root: XmlNode,
  numbers: NumberReader,
  readPicture: (name: string) => Picture | undefined,
): ViewSettings['bitmaps'] {
  const nodes = [...root.findAll('Bitmap'), ...root.findAll('Bitmaps', 'Bitmap'), ...root.findAll('Bitmaps')];
  return nodes.flatMap((node) => {
    const name = node.childText('Reference');
    if (!name) return [];
    return {
      name,
      picture: readPicture(name),
      at: numbers.vector(node, 'Location'),
      normal: numbers.vector(node, 'Normal'),
      up: numbers.vector(node, 'Up'),
      height: numbers.number(node, 'Height'),
    };
  });
}

function readComponents(components: XmlNode): ComponentSettings {
  const flagged = components.findAll('Component');
  return flagged.length > 0 ? readFlaggedComponents(flagged) : readComponentLists(components);
}

/** From version 2.1 on, selection, visibility and colouring each have their own list of components. */
function readComponentLists(components: XmlNode): ComponentSettings {
  return {
    selection: components.findAll('Selection', 'Component').map(readComponent),
    visibility: readVisibility(components),
    colours: components.findAll('Coloring', 'Color').flatMap((node) => {
      const color = readColour(node);
      const members = [...node.findAll('Component'), ...node.findAll('Components', 'Component')];
      return color ? { color, components: members.map(readComponent) } : [];
    }),
  };
}

function readVisibility(components: XmlNode): ViewSettings['visibility'] {
  const visibility = components.find('Visibility');
  // The hints stand beside the visibility in 2.1, and inside it in 3.0.
  const hintsNode = [components, visibility]
    .map((parent) => parent.find('ViewSetupHints'))
    .find((node) => node.exists);
  if (!visibility.exists && !hintsNode) return undefined;
  const hints =
    hintsNode &&
    Object.fromEntries(VIEW_SETUP_HINTS.map((name) => [name, hintsNode.booleanAttribute(name) ?? false]));
  const exceptions = visibility.findAll('Exceptions', 'Component').map(readComponent);
  const showsRest = visibility.booleanAttribute('DefaultVisibility') ?? exceptions.length === 0;
  return { showsRest, exceptions, hints };
}

/**
 * Versions 1.0 and 2.0 have one list of components, each with flags.
 * If none is hidden, one that is visible without being selected means that all outside the list are hidden.
 */
function readFlaggedComponents(nodes: readonly XmlNode[]): ComponentSettings {
  const visibleFlag = (node: XmlNode) => node.booleanAttribute('Visible');
  const isSelected = (node: XmlNode) =>
    node.booleanAttribute('Selected') ?? (visibleFlag(node) === undefined && !readColour(node));
  const hidden = nodes.filter((node) => visibleFlag(node) === false);
  const isolates = hidden.length === 0 && nodes.some((node) => visibleFlag(node) && !isSelected(node));
  const exceptions = isolates ? nodes : hidden;
  const colours = new Set(nodes.flatMap((node) => readColour(node) ?? []));
  return {
    selection: nodes.filter(isSelected).map(readComponent),
    visibility: { showsRest: !isolates, exceptions: exceptions.map(readComponent) },
    colours: [...colours].map((color) => ({
      color,
      components: nodes.filter((node) => readColour(node) === color).map(readComponent),
    })),
  };
}

const readComponent = (node: XmlNode): Component => ({
  globalId: node.attribute('IfcGuid'),
  system: node.childText('OriginatingSystem'),
  toolId: node.childText('AuthoringToolId'),
});

/** Gives RRGGBB or AARRGGBB in upper case, or undefined for anything else. */
function readColour(node: XmlNode): string | undefined {
  const text = node.attribute('Color')?.toUpperCase() ?? '';
  return /^#?((?:[0-9A-F]{2}){3,4})$/.exec(text)?.[1];
}
