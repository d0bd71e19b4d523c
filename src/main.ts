import { signal } from '@preact/signals-core';
import type { Headset } from '../xr/headset';
import { Display } from './browser/display';
import { useLinkedPlugins } from './browser/linked-plugins';
import { startingRequests } from './browser/model-requests';
import { keepForOffline } from './browser/offline';
import { createScriptApi } from './browser/script-api';
import { Session } from './browser/session';
import { ThemeChoice } from './browser/theme-choice';
import { VrEntry } from './browser/vr-entry';
import { mountDesktop } from './desktop/desktop';
import { messageOf } from './ifc/input-error';
import type { Probe } from './probe';

const parameters = new URLSearchParams(location.search);
const session = new Session(() => display.stage.value?.isRested ?? true);
const isEmbedded = parameters.has('embedded');
session.pluginsLoaded = useLinkedPlugins(session);
// A visitor from the network is asked for a join code, and gets no sample.
if (!session.walkthroughs.followAddress())
  session.open(startingRequests(session.walkthroughs.standing !== 'guest' && !isEmbedded));
const packedTour = document.querySelector<HTMLLinkElement>('link[rel="sitewalk-tour"]');
if (packedTour) session.playPackedTour(packedTour);

const themes = new ThemeChoice();
const display: Display = new Display(session, themes.theme);
const headset = signal<Headset | undefined>(undefined);
const vr = new VrEntry(async () => {
  const { visit } = await import('../xr/visit');
  return () => visit({ session, display, theme: themes.theme, headset });
}, session.notify);
const viewport = mountDesktop(document.getElementById('app')!, { session, display, themes, vr });

window.sitewalk = createScriptApi(session, display);
const probe: Probe = {
  session,
  display,
  viewport,
  headset,
  identities: () => import('./scene/model/identity-picture'),
};
// A guest is here once, and should not be sent the whole app.
if (!isEmbedded && !packedTour && !location.hash && session.walkthroughs.standing !== 'guest')
  void window.sitewalk.ready.catch(() => undefined).then(keepForOffline);
if (parameters.has('probe')) window.sitewalkProbe = probe;

const emulated = parameters.get('emulate');
if (emulated !== null) {
  try {
    probe.emulator = (await import('../xr/emulator/emulator')).installEmulator(emulated, headset);
  } catch (error) {
    session.notify({ tone: 'error', text: messageOf(error) });
  }
}
await vr.watch();
