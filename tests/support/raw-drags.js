import { expect, onTestFinished } from 'vitest';
import { rawSocket } from './raw-client.js';
import { until } from './rooms.js';

/** A page that drags whatever it likes, without looking at what the others hold. */
export async function rawDragger(server, seat) {
  const socket = rawSocket(server, seat.key, 'live');
  onTestFinished(() => socket.terminate());
  const { peer } = await until(() => socket.heard.find(({ you }) => you).you);
  const isAnswer = (message) =>
    message.type === 'locked' || (message.peer === peer && message.event.elements.length > 0);
  const send = (elements) => socket.send(JSON.stringify({ type: 'drag', elements, records: [] }));
  return {
    socket,
    letGo: () => send([]),
    /** Gives the name of whoever the server says has the element, or 'granted'. */
    async take(key) {
      const heardBefore = socket.heard.length;
      send([key]);
      const answer = await until(
        () => socket.heard.slice(heardBefore).find(isAnswer) ?? expect.unreachable(),
      );
      return answer.name ?? 'granted';
    },
    get hasLost() {
      return socket.heard.findLast(isAnswer)?.type === 'locked';
    },
  };
}
