import { boxCentre } from '../../src/geometry/math/box';
import type { Destination } from '../../src/interaction/navigation/navigation';
import { resolveDestination } from '../../src/interaction/navigation/resolve-destination';
import { entranceStance, type Stance } from '../../src/interaction/navigation/spawn-points';
import { EYE_HEIGHTS } from '../../src/interaction/settings';
import type { Workspace } from '../../src/interaction/workspace';
import type { Locomotion } from './locomotion';
import type { PlayArea } from './play-area';
import type { Tabletop } from './tabletop';
import { bearingOf } from './tracking-space';

/** Takes the person where the review sends them: onto a floor on arrival, to a destination, and to and from the tabletop. */
export class SpawnController {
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
    this.answered = parts.workspace.navigation.destination.value;
    if (hasArrived) this.eyes = parts.workspace.settings.eyes.value;
  }

  update(): void {
    const { workspace, area, locomotion, tabletop } = this.parts;
    const { navigation, settings } = workspace;
    const { isLoaded, committed } = workspace.scene;
    const eyes = settings.eyes.value;
    // The real height is taken once, so that leaning and ducking still work.
    if (eyes !== this.eyes)
      locomotion.jump(() => (area.lift = eyes === 'standing' ? 0 : EYE_HEIGHTS[eyes] - area.head.origin[2]));
    const wish = navigation.destination.value;
    if (wish && wish !== this.answered) this.answer(wish);
    // While a model loads, its floors are not all there yet.
    this.hasArrived ||= locomotion.tried.moving;
    if (this.wasLoaded !== isLoaded.value && !this.hasArrived) this.stand(entranceStance(committed.value));
    this.eyes = eyes;
    this.answered = wish;
    this.wasLoaded = isLoaded.value;

    const isOnTable = area.placement.scale !== 1;
    if (isOnTable && navigation.isWalking.value)
      this.stand(this.lastStance ?? entranceStance(committed.value));
    if (isOnTable || navigation.isWalking.value) return;
    this.lastStance = { feet: area.feet, heading: bearingOf(area.rayOf(area.head).direction) };
    locomotion.jump(() => tabletop.layOut(committed.value.visibleBox()));
  }

  private answer(destination: Destination): void {
    const { workspace, area, locomotion, tabletop } = this.parts;
    this.hasArrived = true;
    const traveller = { isImmersed: true, eyeHeight: area.head.origin[2] + area.lift };
    const arrival = resolveDestination(destination, traveller, workspace);
    if (arrival?.kind === 'turn') locomotion.turn(arrival.radians);
    if (arrival?.kind === 'frame') locomotion.jump(() => tabletop.present(boxCentre(arrival.box)));
    if (arrival?.kind === 'stand') {
      workspace.navigation.isWalking.value = true;
      this.stand(arrival.stance);
    }
  }

  private stand(stance: Stance): void {
    const { area, locomotion, tabletop } = this.parts;
    tabletop.letGo();
    locomotion.jump(() => area.standAt(stance));
  }
}
