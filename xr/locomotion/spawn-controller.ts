import { boxCentre } from '../../src/geometry/math/box';
import type { Ray } from '../../src/geometry/math/ray';
import type { Destination } from '../../src/interaction/navigation/navigation';
import { resolveDestination } from '../../src/interaction/navigation/resolve-destination';
import { entrancePose, type StandingPose } from '../../src/interaction/navigation/spawn-points';
import { EYE_HEIGHTS } from '../../src/interaction/settings';
import type { Workspace } from '../../src/interaction/workspace';
import type { Locomotion } from './locomotion';
import type { PlayArea } from './play-area';
import type { Tabletop } from './tabletop';

interface SpawnOptions {
  readonly workspace: Pick<Workspace, 'navigation' | 'settings' | 'scene' | 'notify'>;
  readonly playArea: PlayArea;
  readonly locomotion: Locomotion;
  readonly tabletop: Tabletop;
}

/** Takes the person where the review sends them: onto a floor on arrival, to a destination, and to and from the tabletop. */
export class SpawnController {
  private lastDestination: Destination | undefined;
  private wasLoaded: boolean | undefined;
  private lastEyeSetting: string | undefined;
  private stanceBeforeTabletop: StandingPose | undefined;

  /** @param hasArrived whether the play area is in its place already */
  constructor(
    private readonly options: SpawnOptions,
    private hasArrived: boolean,
  ) {
    const { navigation, settings } = options.workspace;
    this.lastDestination = navigation.destination.value;
    if (hasArrived) this.lastEyeSetting = settings.eyes.value;
  }

  update(): void {
    this.updateEyeHeight();
    this.goToNewDestination();
    this.spawnAtEntrance();
    this.updateTabletopMode();
  }

  /** The person has recentred, often after sitting down or standing up. So their real height is taken again. */
  keepPlaceAfterReset(head: Ray): void {
    const { workspace, playArea, tabletop } = this.options;
    playArea.followReset(head);
    this.lastEyeSetting = undefined;
    this.updateEyeHeight();
    if (playArea.pose.scale !== 1) tabletop.bringInFront(workspace.scene.committed.value.visibleBox());
  }

  /** The real height is taken only when the setting changes, so that leaning and ducking still work. */
  private updateEyeHeight(): void {
    const { workspace, playArea, locomotion } = this.options;
    const setting = workspace.settings.eyes.value;
    if (setting === this.lastEyeSetting) return;
    playArea.floorOffset = setting === 'standing' ? 0 : EYE_HEIGHTS[setting] - playArea.head.origin[2];
    locomotion.startFade();
    this.lastEyeSetting = setting;
  }

  private goToNewDestination(): void {
    const destination = this.options.workspace.navigation.destination.value;
    if (destination && destination !== this.lastDestination) this.goTo(destination);
    this.lastDestination = destination;
  }

  /** While a model loads, its floors are not all there. So a person who has not moved is placed again afterwards. */
  private spawnAtEntrance(): void {
    const { workspace, locomotion } = this.options;
    const { isLoaded, committed } = workspace.scene;
    this.hasArrived ||= locomotion.hasMoved;
    if (this.wasLoaded !== isLoaded.value && !this.hasArrived) this.standAt(entrancePose(committed.value));
    this.wasLoaded = isLoaded.value;
  }

  private updateTabletopMode(): void {
    const { workspace, playArea, locomotion, tabletop } = this.options;
    const { committed } = workspace.scene;
    const isOnTabletop = playArea.pose.scale !== 1;
    const isWalking = workspace.navigation.isWalking.value;
    if (isOnTabletop && isWalking) {
      this.standAt(this.stanceBeforeTabletop ?? entrancePose(committed.value));
    } else if (!isOnTabletop && !isWalking) {
      this.stanceBeforeTabletop = { feet: playArea.feet, heading: playArea.gazeHeading };
      tabletop.fit(committed.value.visibleBox());
      locomotion.startFade();
    }
  }

  private goTo(destination: Destination): void {
    const { workspace, playArea, locomotion, tabletop } = this.options;
    this.hasArrived = true;
    const eyeHeight = playArea.head.origin[2] + playArea.floorOffset;
    const arrival = resolveDestination(destination, { isImmersed: true, eyeHeight }, workspace);
    if (arrival?.kind === 'turn') {
      locomotion.turn(arrival.radians);
    } else if (arrival?.kind === 'frame') {
      tabletop.centreOn(boxCentre(arrival.box));
      locomotion.startFade();
    } else if (arrival?.kind === 'stand') {
      workspace.navigation.isWalking.value = true;
      this.standAt(arrival.pose);
    }
  }

  private standAt(pose: StandingPose): void {
    const { playArea, locomotion, tabletop } = this.options;
    tabletop.releaseAll();
    playArea.standAt(pose);
    locomotion.startFade();
  }
}
