import type { MountViewer } from '../api/api';

/** The viewer gets a frame of its own, so that its styles, keys and address leave the page around it alone. */
export const mountViewer: MountViewer = async (element, { models = [], plugins = [], appUrl } = {}) => {
  const folder =
    appUrl === undefined
      ? new URL(/* @vite-ignore */ '.', import.meta.url)
      : new URL(appUrl.replace(/\/?$/, '/'), location.href);
  if (folder.origin !== location.origin)
    throw new Error(
      `The viewer must be served from ${location.origin}. Copy dist/app there, and give appUrl.`,
    );
  if (!element.isConnected) throw new Error('The viewer needs an element that is in the page.');
  const frame = Object.assign(document.createElement('iframe'), {
    title: 'Sitewalk',
    allow: 'xr-spatial-tracking; clipboard-write',
  });
  Object.assign(frame.style, { display: 'block', width: '100%', height: '100%', border: '0' });
  frame.src = new URL('index.html?embedded', folder).href;
  await new Promise((resolve) =>
    element.appendChild(frame).addEventListener('load', resolve, { once: true }),
  );
  const sitewalk = frame.contentWindow?.sitewalk;
  const stops: (() => void)[] = [];
  function dispose(): void {
    for (const stop of stops) stop();
    frame.remove();
  }
  try {
    if (!sitewalk)
      throw new Error(
        `There is no Sitewalk at ${folder.href}. Serve dist/app, and give its address as appUrl.`,
      );
    for (const plugin of plugins) stops.push(sitewalk.use(plugin));
    await sitewalk.open(
      models.map((model) => (typeof model === 'string' ? new URL(model, location.href).href : model)),
    );
  } catch (error) {
    dispose();
    throw error;
  }
  return {
    ...sitewalk.viewer,
    get models() {
      return sitewalk.models;
    },
    dispose,
  };
};
