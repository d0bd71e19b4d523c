import { expose } from 'comlink';
import { UpdateLog } from '../../review/storage/update-log';
import { BrowserFiles } from '../storage/browser-files';

/** Merges a review's saves off the main thread. */
export class Compactor {
  compact(folder: string): Promise<void> {
    return new UpdateLog(new BrowserFiles(), folder).compact();
  }
}

expose(new Compactor());
