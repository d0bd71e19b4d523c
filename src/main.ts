import { signal } from '@preact/signals-core';
import type { Headset } from '../xr/headset';
import { Display } from './app/display';
import { addInterfaceFont } from './app/interface-font';
import { useLinkedPlugins } from './app/linked-plugins';
import { startingRequests } from './app/loading/model-requests';
import { keepForOffline } from './app/offline';
import { createScriptApi } from './app/script-api';
import { Session } from './app/session';
import { ThemeChoice } from './app/theme-choice';
import { VrEntry } from './app/vr-entry';
import { mountDesktop } from './desktop/desktop';
import { deferredEditorOf } from './features/drawings/ui';
import { messageOf } from './ifc/input-error';
import type { TestProbe } from './probe';

addInterfaceFont();

const parameters = new URLSearchParams(location.search);
const session = new Session(() => display.renderer.value?.canAffordFrame ?? true);
const isEmbedded = parameters.has('embedded');
session.pluginsLoaded = useLinkedPlugins(session);
// A visitor from the network is asked for a join code, and gets no sample.
if (!session.walkthroughs.followAddress())
  session.open(startingRequests(session.walkthroughs.visitorRole !== 'guest' && !isEmbedded));
const packedTour = document.querySelector<HTMLLinkElement>('link[rel="sitewalk-tour"]');
if (packedTour) session.playPackedTour(packedTour);

const themes = new ThemeChoice();
const display: Display = new Display(session, themes.theme);
const headset = signal<Headset | undefined>(undefined);
const vr = new VrEntry(async () => {
  const { XrLauncher } = await import('../xr/session/xr-launcher');
  return new XrLauncher({ session, display, theme: themes.theme, headset });
}, session.notify);
const root = document.getElementById('app');
if (!root) throw new Error('The page has no element with the id "app".');
const viewport = mountDesktop(root, { session, display, themes, vr });

window.sitewalk = createScriptApi(session, display);
const probe: TestProbe = {
  session,
  display,
  viewport,
  headset,
  drawingEditor: () =>
    session.current.value && deferredEditorOf(session.current.value.context).current.value?.editor,
  identities: () => import('./renderer/model/element-id-pass'),
};
// A guest is here once, and should not be sent the whole app.
if (!isEmbedded && !packedTour && !location.hash && session.walkthroughs.visitorRole !== 'guest')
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
if (parameters.has('check')) {
  const { DeviceCheck } = await import('../xr/check/device-check');
  new DeviceCheck({ session, display, vr, headset }).start();
}
