import type { Plugin } from '../api/api';
import { messageOf } from '../ifc/input-error';
import type { Session } from './session';

/** Loads the plugins that the page's server names. A module's default export is a plugin, or a function that makes one. */
export async function useLinkedPlugins({
  plugins,
  notify,
}: Pick<Session, 'plugins' | 'notify'>): Promise<void> {
  for (const { href } of document.querySelectorAll<HTMLLinkElement>('link[rel="sitewalk-plugin"]')) {
    try {
      const { default: given } = (await import(/* @vite-ignore */ href)) as {
        default: Plugin | (() => Plugin);
      };
      plugins.use(typeof given === 'function' ? given() : given);
    } catch (error) {
      notify({
        tone: 'error',
        text: `The plugin ${href.split('/').at(-1)} could not be loaded: ${messageOf(error)}`,
      });
    }
  }
}
