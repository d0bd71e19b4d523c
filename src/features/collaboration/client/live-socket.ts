import { decodePoses, type PeerPose } from '../pose-codec';
import type { LiveEvent, ServerMessage } from '../protocol';
import { ReconnectingSocket } from './reconnecting-socket';
import type { ServerApi } from './server-api';

/** Poses are skipped while this many bytes wait to be sent. */
const SKIP_POSES_BACKLOG = 16_000;

interface LiveListener {
  onMessage(message: ServerMessage): void;
  onPoses(poses: readonly PeerPose[]): void;
}

/** Carries poses and live events. */
export class LiveSocket extends ReconnectingSocket {
  constructor(api: ServerApi, listener: LiveListener) {
    super(api, 'live', (data) => {
      if (typeof data === 'string') listener.onMessage(JSON.parse(data) as ServerMessage);
      else listener.onPoses(decodePoses(data));
    });
  }

  sendEvent(event: LiveEvent): void {
    this.send(JSON.stringify(event));
  }

  /** Returns false if the pose could not be sent now. */
  sendPose(pose: Uint8Array<ArrayBuffer>): boolean {
    if (!this.isOnline || this.backlog >= SKIP_POSES_BACKLOG) return false;
    this.send(pose);
    return true;
  }
}
