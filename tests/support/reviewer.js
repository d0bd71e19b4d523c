import { readFileSync } from 'node:fs';
import { ifcEditsFor } from '../../src/exchange/ifc-edits';
import { exportModel } from '../../src/exchange/model-files';
import { pointOutOf } from '../../src/geometry/axes';
import { boxCentre } from '../../src/geometry/box';
import { packJob, packProjection, unpackJob, unpackProjection } from '../../src/geometry/projection/parcels';
import { project } from '../../src/geometry/projection/project';
import { add, normalize, subtract, tidy, UP } from '../../src/geometry/vector';
import { LocalMesher } from '../../src/ifc/meshing/local-mesher';
import { PropertyColumns } from '../../src/ifc/properties/property-columns';
import { recut } from '../../src/ifc/recut';
import { SourceAnswers } from '../../src/ifc/source-answers';
import { writeIfc } from '../../src/ifc/write/write-ifc';
import { Toolbox } from '../../src/interaction/toolbox';
import { Workspace } from '../../src/interaction/workspace';
import { loadModel } from '../../src/model/load-model';
import { createDrafting } from '../../src/panels/drafting';
import { createPanels } from '../../src/panels/panels';
import { keyOf } from '../../src/review/element-keys';
import { recordsOfType } from '../../src/review/records';
import { pathFor, spotOn } from './gestures';
import { SAMPLE_PATH } from './sample';

let sample;

export async function lettering() {
  const font = (name) => readFileSync(`node_modules/@expo-google-fonts/inter/${name}/Inter_${name}.ttf`);
  return { fonts: { normal: font('400Regular'), bold: font('600SemiBold') } };
}

export async function openSample(document) {
  return new Reviewer(await (sample ??= loadModel('sample.ifc', readFileSync(SAMPLE_PATH))), document);
}

export const openBytes = async (bytes) => new Reviewer(await loadModel('test.ifc', Buffer.from(bytes)));

/** A person at a review, with no browser. */
export class Reviewer {
  constructor({ model, source }, document) {
    Object.assign(this, { model, source, workspace: new Workspace([model], this.surroundings(), document) });
    this.complaints = [];
    this.downloads = [];
    this.review = this.workspace.review;
    this.toolbox = new Toolbox(this.workspace);
    this.context = this.panelContext();
    this.drafting = createDrafting(this.context, async (job, report) =>
      unpackProjection(packProjection(project(unpackJob(packJob(job)), report))),
    );
    this.desk = this.drafting.desk;
    this.workspace.isLoaded.value = true;
    this.mouse = new Hand(this, 'mouse', [0, 0, 0], 0.008);
    this.controller = new Hand(this, 'controller', [0.1, 0.15, -0.3], 0.016);
    this.touch = new Hand(this, 'touch', [0, 0, 0], 0.014);
    this.otherHand = new Hand(this, 'other', [-0.3, 0.15, -0.3], 0.016);
    this.standAt([9, 2, 1.6]);
  }

  /** What the page does in workers is done on the spot. */
  surroundings() {
    const columns = () => (this.columns ??= new PropertyColumns(this.source.step));
    return {
      recut: (_, request) => recut(this.source, request, { start: (name) => new LocalMesher().start(name) }),
      propertyNames: async () => columns().names,
      propertyValues: async (_, name) => columns().valuesOf(name),
      complain: (text) => this.complaints.push(text),
    };
  }

  get arrangement() {
    return this.workspace.arrangement.value;
  }

  standAt(eye) {
    this.workspace.viewer.value = { eye, forward: [0, 1, 0], up: UP, pixel: 0.002, isImmersed: true };
    return this;
  }

  element(name) {
    const { revision } = this.review;
    return [...this.model.elements, ...revision.addedElements].find((each) => revision.nameOf(each) === name);
  }

  select(...names) {
    this.workspace.selection.change(
      names.map((name) => this.element(name)),
      'script',
    );
    return this;
  }

  selectedNames() {
    return this.workspace.selection.elements.value.map((element) => element.name);
  }

  useTool(name) {
    this.toolbox.use(name);
    return this;
  }

  /** Runs a command, with element names in place of ids. */
  run({ names, ...command }) {
    this.review.run(names ? { ...command, ids: names.map((name) => keyOf(this.element(name))) } : command);
    return this;
  }

  records(type) {
    return recordsOfType(this.review.records.value, type);
  }

  offsetOf(name) {
    const element = this.element(name);
    const centre = boxCentre(element.box);
    return tidy(subtract(pointOutOf(this.arrangement.revision.transformOf(element), centre), centre));
  }

  boxOf(name) {
    const { min, max } = this.arrangement.boxAround([this.element(name)]);
    return [min, max];
  }

  panelContext() {
    const { ask } = (this.answers = new SourceAnswers(async () => this.source));
    return {
      toolbox: this.toolbox,
      wantDrafting: () => this.drafting,
      library: (this.library = {}),
      notify: ({ text }) => this.complaints.push(text),
      download: (name, bytes) => this.downloads.push({ name, bytes }),
      lettering,
      propertiesOf: ({ expressId }) => ask('propertiesOf', expressId),
      exportModel: (model, format) => exportModel(ask, this.review, model, format),
    };
  }

  /** The panels as the page and the headset get them. */
  get panels() {
    return (this.madePanels ??= createPanels(this.context));
  }

  rows(page) {
    return (this.panels[page] ?? this.panels.pages[page]).rows();
  }

  /** Presses the button with that label on a panel. */
  choose(page, label) {
    const actions = this.rows(page).flatMap((row) => [
      ...(row.actions ?? []),
      ...[row.edit, row.action].filter(Boolean),
      ...(row.items ?? []).map((item) => ({ label: item.label, run: () => item.choose(false) })),
    ]);
    const action = actions.find((each) => each.label === label);
    if (!action || action.unavailable)
      throw new Error(`${label}: ${action?.unavailable ?? 'there is no such button'}`);
    action.run();
    return this;
  }

  /** Answers the open question. */
  type(text) {
    this.workspace.prompt.write(text);
    this.workspace.prompt.submit();
    return this;
  }

  exportIfc() {
    return writeIfc(this.source, ifcEditsFor(this.review, this.model));
  }
}

class Hand {
  constructor(reviewer, id, fromEye, spread) {
    Object.assign(this, { reviewer, id, fromEye, spread });
  }

  pointer(extras) {
    const origin = add(this.reviewer.workspace.viewer.value.eye, this.fromEye);
    const ray = { origin, direction: normalize(subtract(this.target, origin)) };
    return { id: this.id, ray, grip: origin, tolerance: { radius: 0, spread: this.spread }, ...extras };
  }

  pointAt(target) {
    this.target = target;
    this.reviewer.toolbox.move(this.pointer());
    return this;
  }

  click(target, extras) {
    this.pointAt(target).reviewer.toolbox.press(this.pointer(extras));
    return this.release();
  }

  press(handleId) {
    const { toolbox, workspace } = this.reviewer;
    const handles = toolbox.handles.value;
    const viewer = workspace.viewer.value;
    this.handle = handles.find(({ id }) => id === handleId);
    toolbox.press(this.pointAt(spotOn(this.handle, handles, viewer)).pointer());
    return this;
  }

  /** Holds the button down on the way from one point to another. */
  stroke(from, to, extras) {
    this.reviewer.toolbox.press(this.pointAt(from).pointer(extras));
    return this.pointAt(to).release();
  }

  /** Makes a gesture with the handle that is held. */
  perform(gesture) {
    for (const point of pathFor({ ...this.handle, spot: this.target }, gesture)) this.pointAt(point);
    return this;
  }

  turnBy(turn) {
    return this.perform({ turn });
  }

  /** Moves the hand itself, with its ray. */
  carryBy(offset) {
    this.fromEye = add(this.fromEye, offset);
    return this.moveBy(offset);
  }

  squeeze() {
    this.reviewer.toolbox.squeeze(this.pointer());
    return this;
  }

  letGo() {
    this.reviewer.toolbox.letGo(this.id);
    return this;
  }

  moveBy(offset) {
    return this.pointAt(add(this.target, offset));
  }

  release() {
    this.reviewer.toolbox.release(this.id);
    return this;
  }
}
