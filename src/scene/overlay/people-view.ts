import { computed } from '@preact/signals-core';
import { distance } from '../../geometry/vector';
import type { Workspace } from '../../interaction/workspace';
import type { View } from '../gpu/program';
import type { Stage } from '../stage';
import { Labels } from './labels';
import { sketchPerson } from './person-sketch';
import { Sketch } from './sketch';
import { SketchBuffer } from './sketch-buffer';

/** In a person's own metres. A head that is nearer than this would only block the view. */
const IN_THE_FACE = 0.55;

/** Draws the others in a walkthrough, in two calls however many they are. Their names show through walls. */
export class PeopleView {
  readonly inputs = computed(() => [
    this.workspace.company.people.value,
    this.workspace.company.arrivals.value,
  ]);
  private readonly bodies: SketchBuffer;
  private readonly names: Labels;
  private isEmpty = true;

  constructor(
    private readonly stage: Stage,
    private readonly workspace: Workspace,
  ) {
    this.bodies = new SketchBuffer(stage);
    this.names = new Labels(stage);
  }

  prepare(): void {
    const { company } = this.workspace;
    const viewer = this.workspace.viewer.peek();
    const time = performance.now();
    const people = company.people.peek();
    const following = company.following.peek();
    if (people.length === 0 && this.isEmpty) return;
    this.isEmpty = people.length === 0;
    const sketch = new Sketch(viewer, this.stage.space.origin.peek());
    const labels = people
      .flatMap((person) => {
        const pose = company.poseOf(person.peer, time);
        return pose ? { person, pose, range: distance(pose.head.origin, viewer.eye) } : [];
      })
      .sort((a, b) => b.range - a.range)
      .flatMap(({ person, pose, range }) => {
        const isWatched =
          following?.peer === person.peer && (following.how !== 'beside' || pose.bearing === 'orbiting');
        return sketchPerson(sketch, person, pose, !isWatched && range > IN_THE_FACE * pose.scale);
      });
    this.bodies.set(sketch);
    this.names.set(labels, viewer);
    if (company.isAnyoneMovingAt(time)) this.stage.invalidate();
  }

  draw(view: View): void {
    if (this.isEmpty) return;
    this.bodies.draw(view, 'front');
    this.names.draw(view);
  }

  dispose(): void {
    this.bodies.dispose();
    this.names.dispose();
  }
}
