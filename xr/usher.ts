import { boxCentre, isEmptyBox } from '../src/geometry/box';
import { addScaled, UP } from '../src/geometry/vector';
import { floorBelow } from '../src/interaction/footing';
import { EYE_HEIGHTS } from '../src/interaction/settings';
import type { Destination } from '../src/interaction/travel';
import { headingOf } from '../src/interaction/views';
import { entranceStance, stanceNear, type Stance } from '../src/interaction/walking';
import type { Workspace } from '../src/interaction/workspace';
import type { Locomotion } from './locomotion';
import type { PlayArea } from './play-area';
import { bearingOf } from './room';
import type { Tabletop } from './tabletop';

/** A camera within this of the person's own eye height over a floor was somebody's eyes. */
const EYE_SLACK = 0.65;

/** Takes the person where the review sends them: onto a floor on arrival, to a destination, and to and from the tabletop. */
export class Usher {
  private answered: Destination | undefined;
  private wasLoaded: boolean | undefined;
  private eyes: string | undefined;
  /** Where they stood before the tabletop. */
  private lastStance: Stance | undefined;

  /** @param hasArrived whether the play area is in its place already */
  constructor(
    private readonly parts: {
      workspace: Workspace;
      area: PlayArea;
      locomotion: Locomotion;
      tabletop: Tabletop;
    },
    private hasArrived: boolean,
  ) {
    this.answered = parts.workspace.travel.destination.value;
    if (hasArrived) this.eyes = parts.workspace.settings.eyes.value;
  }

  update(): void {
    const { workspace, area, locomotion, tabletop } = this.parts;
    const { travel, settings, isLoaded, committed } = workspace;
    const eyes = settings.eyes.value;
    // The real height is taken once, so that leaning and ducking still work.
    if (eyes !== this.eyes)
      locomotion.jump(() => (area.lift = eyes === 'standing' ? 0 : EYE_HEIGHTS[eyes] - area.head.origin[2]));
    const wish = travel.destination.value;
    if (wish && wish !== this.answered) this.answer(wish);
    // While a model loads, its floors are not all there yet.
    this.hasArrived ||= locomotion.tried.moving;
    if (this.wasLoaded !== isLoaded.value && !this.hasArrived) this.stand(entranceStance(committed.value));
    this.eyes = eyes;
    this.answered = wish;
    this.wasLoaded = isLoaded.value;

    const isOnTable = area.placement.scale !== 1;
    if (isOnTable && travel.isWalking.value) this.stand(this.lastStance ?? entranceStance(committed.value));
    if (isOnTable || travel.isWalking.value) return;
    this.lastStance = { feet: area.feet, heading: bearingOf(area.rayOf(area.head).direction) };
    locomotion.jump(() => tabletop.layOut(committed.value.visibleBox()));
  }

  private answer(wish: Destination): void {
    const { workspace, area, locomotion, tabletop } = this.parts;
    const arrangement = workspace.committed.value;
    this.hasArrived = true;
    if ('turn' in wish) return locomotion.turn(wish.turn);
    if ('stance' in wish) return this.stand(wish.stance);
    if ('camera' in wish) {
      // Only the heading is taken over, so the horizon stays level.
      const { eye } = wish.camera;
      const height = area.head.origin[2] + area.lift;
      const floor = floorBelow(arrangement, eye, height + EYE_SLACK);
      const feet = floor && eye[2] - floor[2] > height - EYE_SLACK ? floor : addScaled(eye, UP, -height);
      workspace.travel.isWalking.value = true;
      return this.stand({ feet, heading: headingOf(wish.camera) });
    }
    if (isEmptyBox(wish.box)) return;
    if (!workspace.travel.isWalking.value)
      return locomotion.jump(() => tabletop.present(boxCentre(wish.box)));
    const stance = stanceNear(arrangement, wish.box);
    if (stance) this.stand(stance);
    else workspace.surroundings.complain('There is no floor to stand on near that.');
  }

  private stand(stance: Stance): void {
    const { area, locomotion, tabletop } = this.parts;
    tabletop.letGo();
    locomotion.jump(() => area.standAt(stance));
  }
}
