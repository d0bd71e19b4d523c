import type { Fonts } from '../formats/pdf/pdf-text';
import type { ModelFormat } from '../ifc/ifc-queries';
import type { PropertyGroup } from '../ifc/properties/property-group';
import type { Camera } from '../interaction/navigation/camera';
import type { Picture } from '../interaction/picture';
import type { Element } from '../model/element';
import type { LoadedModel } from '../model/model';
import type { Notice } from '../ui/notice';

/**
 * What features need from the page: workers, downloads and the GPU.
 * A feature that needs more adds it with `declare module`, and the compiler then asks the app for it.
 */
export interface Platform {
  notify(notice: Notice): void;
  download(fileName: string, bytes: Uint8Array<ArrayBuffer>): void;
  /** Gives a saved file to whoever else should have it. Resolves to a sentence on how that went, or to none. */
  shareExport(fileName: string, bytes: Uint8Array<ArrayBuffer>): Promise<string>;
  propertiesOf(element: Element): Promise<PropertyGroup[]>;
  exportModel(model: LoadedModel, format: ModelFormat): Promise<Uint8Array<ArrayBuffer>>;
  loadFonts(): Promise<Fonts>;
  /** Renders the model through a camera. Resolves to undefined while nothing is drawn. */
  takePicture(camera: Camera, longerSide?: number): Promise<Picture | undefined>;
}
