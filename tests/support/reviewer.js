import { signal } from '@preact/signals-core';
import { readFileSync } from 'node:fs';
import { createReviewDocument, FEATURES } from '../../src/features';
import { Presence } from '../../src/features/collaboration/presence';
import { deferredEditorOf } from '../../src/features/drawings/ui/deferred-editor';
import { markupStateOf } from '../../src/features/markup/ui/markup-state';
import { deferredSheetsOf } from '../../src/features/sheets/ui';
import { tourPlayerOf } from '../../src/features/tours/ui/tour-player';
import { gizmoOf } from '../../src/features/transform/ui/gizmo';
import { exportModel } from '../../src/formats/ifc/export-model';
import { ifcEditsFor } from '../../src/formats/ifc/ifc-edits';
import {
  packJob,
  packProjection,
  unpackJob,
  unpackProjection,
} from '../../src/geometry/hidden-lines/packing';
import { projectHiddenLines } from '../../src/geometry/hidden-lines/project';
import { pointFromLocal } from '../../src/geometry/math/axes';
import { boxCentre } from '../../src/geometry/math/box';
import { add, normalize, roundToNanometre, subtract, UP } from '../../src/geometry/math/vector';
import { IfcQueries } from '../../src/ifc/ifc-queries';
import { LocalMesher } from '../../src/ifc/meshing/local-mesher';
import { PropertyColumns } from '../../src/ifc/properties/property-columns';
import { recut } from '../../src/ifc/recut';
import { writeIfc } from '../../src/ifc/write/write-ifc';
import { Workspace } from '../../src/interaction/workspace';
import { loadModel } from '../../src/model/load-model';
import { FeatureContext } from '../../src/registry/feature-context';
import { keyOf } from '../../src/review/element-keys';
import { recordsById, recordsOfType } from '../../src/review/records';
import { inlineBlobs } from '../../src/review/storage/inline-blobs';
import { ON_PURPOSE } from './faults.js';
import { pathFor, spotOn } from './gestures.js';
import { SAMPLE_PATH } from './sample.js';

const FEATURE_UIS = await Promise.all(FEATURES.map((feature) => feature.ui()));

let sample;

export async function loadFonts() {
  const font = (name) => readFileSync(`node_modules/@expo-google-fonts/inter/${name}/Inter_${name}.ttf`);
  return { fonts: { normal: font('400Regular'), bold: font('600SemiBold') } };
}

export async function openSample(document) {
  sample ??= loadModel('sample.ifc', readFileSync(SAMPLE_PATH));
  return Reviewer.open(await sample, document);
}

export const openBytes = async (bytes) => Reviewer.open(await loadModel('test.ifc', Buffer.from(bytes)));

/** A person at a review, with no browser. */
export class Reviewer {
  /** Also loads the drawing editor and the sheets, which the page fetches only when they are wanted. */
  static async open(loaded, document) {
    const reviewer = new Reviewer(loaded, document);
    await deferredSheetsOf(reviewer.context).load();
    reviewer.editor = deferredEditorOf(reviewer.context).current.value.editor;
    return reviewer;
  }

  constructor({ model, source }, document = createReviewDocument()) {
    this.model = model;
    this.source = source;
    this.notices = [];
    this.downloads = [];
    this.presence = new Presence();
    this.workspace = new Workspace([model], document, this.workspaceHost());
    // The app goes on after a fault, but a test must not.
    this.workspace.faults.faults.listen(({ error }) => {
      if (error.message !== ON_PURPOSE) throw error;
    });
    this.review = this.workspace.review;
    this.platform = this.fakePlatform();
    this.context = new FeatureContext(this.workspace, this.platform);
    this.toolbox = this.context.toolbox;
    this.ui = this.context.ui;
    for (const feature of FEATURE_UIS) this.ui.add(feature.createUi(this.context));
    this.gizmo = gizmoOf(this.context);
    this.tours = tourPlayerOf(this.context);
    this.workspace.scene.isLoaded.value = true;
    this.mouse = new Hand(this, 'mouse', [0, 0, 0], 0.008);
    this.controller = new Hand(this, 'controller', [0.1, 0.15, -0.3], 0.016);
    this.touch = new Hand(this, 'touch', [0, 0, 0], 0.014);
    this.otherHand = new Hand(this, 'other', [-0.3, 0.15, -0.3], 0.016);
    this.standAt([9, 2, 1.6]);
  }

  /** What the page does in workers is done on the spot. */
  workspaceHost() {
    const columns = () => {
      this.columns ??= new PropertyColumns(this.source.step);
      return this.columns;
    };
    return {
      recut: (_, request) => recut(this.source, request, { start: (name) => new LocalMesher().start(name) }),
      propertyNames: async () => columns().names,
      propertyValues: async (_, name) => columns().valuesOf(name),
      notify: (text) => this.notices.push(text),
    };
  }

  get sceneState() {
    return this.workspace.scene.shown.value;
  }

  standAt(eye) {
    this.workspace.navigation.viewer.value = {
      eye,
      forward: [0, 1, 0],
      up: UP,
      pixelAngle: 0.002,
      isImmersed: true,
    };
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

  /** The records as a file has them, with the bytes of their pictures. */
  get inlineRecords() {
    return recordsById(inlineBlobs([...this.review.records.value.values()], this.review.document).records);
  }

  records(type) {
    const stored = recordsOfType(this.review.records.value, type);
    return inlineBlobs(stored, this.review.document).records;
  }

  offsetOf(name) {
    const element = this.element(name);
    const centre = boxCentre(element.box);
    return roundToNanometre(
      subtract(pointFromLocal(this.sceneState.revision.transformOf(element), centre), centre),
    );
  }

  boxOf(name) {
    const { min, max } = this.sceneState.boxAround([this.element(name)]);
    return [min, max];
  }

  /** The records of all markups, oldest first. */
  get markups() {
    return markupStateOf(this.context).all.value.map(({ record }) => record);
  }

  fakePlatform() {
    this.answers = new IfcQueries(async () => this.source);
    const { query } = this.answers;
    const projectHere = async (job, report) =>
      unpackProjection(packProjection(projectHiddenLines(unpackJob(packJob(job)), report)));
    return {
      library: { recent: signal([]) },
      projects: {
        listing: signal({ projects: [], unreadable: [] }),
        current: signal(undefined),
        question: signal(undefined),
        changedFiles: signal([]),
        place: 'nowhere',
        refresh: () => undefined,
      },
      presence: this.presence,
      walkthroughs: { current: signal(undefined), obstacle: signal('There is no server.') },
      projector: { project: projectHere, prepare: () => undefined },
      notify: ({ text }) => this.notices.push(text),
      download: (name, bytes) => this.downloads.push({ name, bytes }),
      shareExport: async () => '',
      loadFonts,
      propertiesOf: ({ expressId }) => query('propertiesOf', expressId),
      exportModel: (model, format) => exportModel(query, this.review, model, format),
      takePicture: async () => undefined,
      leadsTours: () => this.platform.walkthroughs.current.value?.leadsTours,
    };
  }

  /** The names of the panels in the headset's menu. */
  get panelNames() {
    const panels = this.ui.parts.value.flatMap((part) => part.panels ?? []);
    return panels.filter(({ menuOrder }) => menuOrder !== undefined).map(({ name }) => name);
  }

  rows(page) {
    return this.ui.panel(page).rows();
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
    const origin = add(this.reviewer.workspace.navigation.viewer.value.eye, this.fromEye);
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
    const viewer = workspace.navigation.viewer.value;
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

  endSqueeze() {
    this.reviewer.toolbox.endSqueeze(this.id);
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
