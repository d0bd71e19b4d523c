import * as z from 'zod/mini';
import { personNameSchema } from '../../features/collaboration';
import { HttpError } from '../http-error';
import { readJsonBody } from '../http/request';
import type { ServerServices } from '../services';
import type { ApiRouter } from './router';

const joinRequestSchema = z.object({
  token: z.optional(z.string()),
  code: z.optional(z.string()),
  name: personNameSchema,
});

/** Anybody who can reach the server may call these. */
export function addPublicRoutes(router: ApiRouter, { access, codes, rooms }: ServerServices): void {
  const route = router.group('/api', () => undefined);

  route('GET', '/health', () => ({ status: 'ok' }));

  route('POST', '/join', async ({ request }) => {
    const { token = '', code, name } = await readJsonBody(request, joinRequestSchema);
    const linkToken = code === undefined ? token : await codes.redeem(code, access.clientAddressOf(request));
    const invitation = await rooms.findInvitation(linkToken);
    if (!invitation) {
      throw new HttpError(
        403,
        'this link has been replaced, or its walkthrough has ended. Ask the host for a new one',
      );
    }
    return rooms.addSeat(invitation.room, invitation.role, name);
  });
}
