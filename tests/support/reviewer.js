import { readFileSync } from 'node:fs';
import { ifcEditsFor } from '../../src/exchange/ifc-edits';
import { add, addScaled, lerp, normalize, subtract, UP } from '../../src/geometry/vector';
import { writeIfc } from '../../src/ifc/write/write-ifc';
import { shapeOf } from '../../src/interaction/handle';
import { Toolbox } from '../../src/interaction/toolbox';
import { Workspace } from '../../src/interaction/workspace';
import { loadModel } from '../../src/model/load-model';
import { keyOf } from '../../src/review/element-keys';
import { recordsOfType } from '../../src/review/records';
import { SAMPLE_PATH } from './sample';

let sample;

export async function openSample() {
  return new Reviewer(await (sample ??= loadModel('sample.ifc', readFileSync(SAMPLE_PATH))));
}

export const openBytes = async (bytes) => new Reviewer(await loadModel('test.ifc', Buffer.from(bytes)));

/** A person at a review, with no browser. */
export class Reviewer {
  constructor({ model, source }) {
    Object.assign(this, { model, source, workspace: new Workspace([model]) });
    this.review = this.workspace.review;
    this.toolbox = new Toolbox(this.workspace);
    this.workspace.isLoaded.value = true;
    this.mouse = new Hand(this, 'mouse', [0, 0, 0], 0.008);
    this.controller = new Hand(this, 'controller', [0.1, 0.15, -0.3], 0.016);
    this.standAt([9, 2, 1.6]);
  }

  get arrangement() {
    return this.workspace.arrangement.value;
  }

  standAt(eye) {
    this.workspace.viewer.value = { eye, forward: [0, 1, 0], up: UP, pixel: 0.002, isImmersed: true };
    return this;
  }

  element(name) {
    return this.model.elements.find((element) => element.name === name);
  }

  select(...names) {
    this.workspace.selection.set(names.map((name) => this.element(name)));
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
    return this.arrangement.offsetOf(this.element(name));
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
    return { id: this.id, ray, tolerance: { radius: 0, spread: this.spread }, ...extras };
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
    const shape = shapeOf(
      toolbox.handles.value.find(({ id }) => id === handleId),
      workspace.viewer.value,
    );
    this.pointAt(
      shape.shaft ? lerp(...shape.shaft, 0.8) : addScaled(shape.corner, add(...shape.axes), shape.size / 2),
    );
    toolbox.press(this.pointer());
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
