import { pointFromLocal } from '../geometry/math/axes';
import { pointAt } from '../geometry/math/vector';
import type { Body } from '../ifc/body';
import type { EntityQuery, FileEntity } from '../ifc/entities';
import { MODEL_FORMATS, type QueryIfc } from '../ifc/ifc-queries';
import { InputError } from '../ifc/input-error';
import { isKindOf, productClass } from '../ifc/product-classes';
import type { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import type { LoadedModel } from '../model/model';
import { propertiesWithEdits } from '../review/edits/edited-properties';
import type * as Api from './api';
import { bodyOfPluginMesh, decodedSets, propertySetsOf } from './plugin-data';
import type { Plugins } from './plugins';

/** One model as scripts and plugins see it. Its private fields are hidden from them too. */
export class ScriptedModel implements Api.Model {
  readonly #model: LoadedModel;
  readonly #workspace: Workspace;
  readonly #ask: QueryIfc;
  readonly #plugins: Plugins;

  constructor(model: LoadedModel, workspace: Workspace, ask: QueryIfc, plugins: Plugins) {
    this.#model = model;
    this.#workspace = workspace;
    this.#ask = ask;
    this.#plugins = plugins;
  }

  get fileName(): string {
    return this.#model.fileName;
  }

  get schema(): string {
    return this.#model.schema;
  }

  get metresPerUnit(): number {
    return this.#model.metresPerUnit;
  }

  get warnings(): string[] {
    return this.#model.warnings;
  }

  async byId(id: number): Promise<Api.Entity | undefined> {
    return (await this.#find({ id }))[0];
  }

  async byGlobalId(globalId: string): Promise<Api.Entity | undefined> {
    const element = this.#elementOf({ globalId });
    if (element?.isAdded) return this.#added(element);
    return (await this.#find(element ? { id: element.expressId } : { globalId }))[0];
  }

  async byClass(className: string, { exactly = false } = {}): Promise<Api.Entity[]> {
    const inFile = await this.#find({ className, subtypes: !exactly });
    const wanted = productClass(className) ?? '';
    const isWanted = (each: Element) =>
      exactly
        ? each.className === wanted
        : /^Ifc(Root|Object(Definition)?|Product)$/i.test(className) || isKindOf(each.className, wanted);
    const added = this.#workspace.review.revision.addedElements.filter(
      (each) => each.model === this.#model && isWanted(each),
    );
    return [...inFile, ...(await Promise.all(added.map((element) => this.#added(element))))];
  }

  referencesFrom({ id = 0 }: Api.Entity): Promise<Api.Entity[]> {
    return this.#find({ usedBy: id });
  }

  referencesTo({ id = 0 }: Api.Entity): Promise<Api.Entity[]> {
    return this.#find({ using: id });
  }

  async propertiesOf(entity: Api.Entity): Promise<Api.PropertySets> {
    const element = this.#elementOf(entity);
    const { revision } = this.#workspace.review;
    const inFile = await this.#ask('propertiesOf', element?.expressId ?? entity.id ?? 0);
    const groups = element ? propertiesWithEdits(inFile, revision, element) : inFile;
    return propertySetsOf([...groups, ...(await decodedSets(this.#plugins, () => entity, groups))]);
  }

  async meshOf(entity: Api.Entity): Promise<Api.Mesh | undefined> {
    await this.#workspace.scene.recuts.done;
    const element = this.#elementOf(entity);
    const sceneState = this.#workspace.scene.committed.value;
    const positions: number[] = [];
    const indices: number[] = [];
    for (const { shape, axes } of element ? sceneState.fragmentsOf(element) : []) {
      const first = positions.length / 3;
      const own = shape.positions;
      for (const index of shape.triangles()) indices.push(first + index);
      for (let i = 0; i < own.length / 3; i++) positions.push(...pointFromLocal(axes, pointAt(own, i)));
    }
    return indices.length > 0
      ? { positions: Float64Array.from(positions), indices: Uint32Array.from(indices) }
      : undefined;
  }

  run(command: Api.Command): string[] {
    return [...this.#workspace.review.run(command).keys()];
  }

  transaction<Result>(work: () => Result): Result {
    return this.#workspace.review.transaction(() => {
      const result = work();
      if (typeof (result as Partial<Promise<unknown>> | undefined)?.then === 'function')
        throw new InputError(
          'a transaction cannot wait. Read what it needs first, and then run its commands',
        );
      return result;
    });
  }

  async export(format: Parameters<Api.Model['export']>[0]): Promise<Uint8Array> {
    const {
      review,
      scene: { recuts, committed },
    } = this.#workspace;
    if (format === 'glb') {
      const [{ writeGlb }] = await Promise.all([import('../formats/gltf/write-glb'), recuts.done]);
      return writeGlb(
        committed.value,
        committed.value.visibleSolids().filter(({ model }) => model === this.#model),
      );
    }
    if (!MODEL_FORMATS.includes(format))
      throw new InputError(`the formats are ${MODEL_FORMATS.join(', ')} and glb`);
    return (await import('../formats/ifc/export-model')).exportModel(this.#ask, review, this.#model, format);
  }

  /** The bodies that plugins make. They are asked before the meshers' own bodies arrive. */
  static async bodiesFromPlugins(scripted: ScriptedModel): Promise<Body[]> {
    const bodies: Body[] = [];
    await scripted.#plugins.tellAll(async ({ meshers = {} }) => {
      const own = [];
      for (const [className, mesher] of Object.entries(meshers))
        for (const record of await scripted.#ask('entities', { className, subtypes: true })) {
          const mesh = await mesher(scripted.#entityOf(record), scripted);
          if (mesh) own.push(bodyOfPluginMesh(record, mesh));
        }
      // A plugin that fails half way gives none.
      for (const body of own) bodies.push(body);
    });
    return bodies;
  }

  async #find(query: EntityQuery): Promise<Api.Entity[]> {
    const records = await this.#ask('entities', query);
    const { revision } = this.#workspace.review;
    const isLeft = (element: Element | undefined) => !element || revision.exists(element);
    return records
      .filter(({ id }) => isLeft(this.#model.findByExpressId(id)))
      .map((record) => this.#entityOf(record));
  }

  #entityOf({ id, className, attributes }: FileEntity): Api.Entity {
    const element = this.#model.findByExpressId(id);
    const text = (value: unknown) => (typeof value === 'string' ? value : undefined);
    const name = (element && this.#workspace.review.revision.stateOf(element).name) ?? text(attributes.Name);
    return { id, className, globalId: element?.id ?? text(attributes.GlobalId), name, attributes };
  }

  async #added(element: Element): Promise<Api.Entity> {
    const [original] = await this.#ask('entities', { id: element.expressId });
    const { className, id: globalId } = element;
    const name = this.#workspace.review.revision.nameOf(element);
    return {
      id: undefined,
      className,
      globalId,
      name,
      attributes: { ...original?.attributes, GlobalId: globalId },
    };
  }

  #elementOf({ globalId }: Pick<Api.Entity, 'globalId'>): Element | undefined {
    const { revision } = this.#workspace.review;
    const element = revision.find(`${this.#model.key}/${globalId}`);
    return element && revision.exists(element) ? element : undefined;
  }
}
