import { decodeAny, encodeAny } from 'lib0/buffer';
import type { IncomingMessage, ServerResponse } from 'node:http';
import * as z from 'zod/mini';
import {
  folderOfProject,
  parseProject,
  PROJECT_FILE_KINDS,
  PROJECT_ID_PATTERN,
  type ProjectFileKind,
} from '../../features/projects';
import { LATEST_TIME } from '../../review/record-schema';
import { parseSavedUpdate } from '../../review/storage/saved-update';
import { HttpError } from '../http-error';
import { readTextBody, streamBody } from '../http/request';
import { sendFile } from '../http/response';
import { parseJsonAs } from '../parse-json';
import type { ApiRouter } from '../routes/router';
import { sha256Hex } from '../secrets';
import type { ServerServices } from '../services';
import { WatchedFiles } from './watched-files';

const MAX_JSON_BYTES = 5e6;

const readRequestSchema = z.object({ known: z.array(z.string()) });

const notUnderstood = () => new HttpError(400, 'the request is not understood');

/** Only the server's owner may call these. A guest reaches a review only through the walkthrough that they are in. */
export function addProjectRoutes(router: ApiRouter, services: ServerServices): void {
  const { access, models, projects, settings } = services;
  const watchedFiles = new WatchedFiles(settings.modelPaths);
  const maxBytes = settings.limits['max-room'];

  function requireOwner(request: IncomingMessage): void {
    if (!access.isOwner(request)) throw new HttpError(403, 'only the server’s owner reaches its projects');
  }

  const route = router.group('/api', ({ request }) => requireOwner(request));

  route('GET', '/projects', () => projects.list());

  route('GET', '/watched-files', () => watchedFiles.hashes());

  route('GET', '/stored-models/:sha256{[0-9a-f]{64}}', ({ response, params }) =>
    sendFile(response, models.sourcePathOf(params.sha256)),
  );

  const projectRoute = router.group('/api/projects/:id', async ({ request, params: { id } }) => {
    requireOwner(request);
    if (!PROJECT_ID_PATTERN.test(id)) throw new HttpError(404, 'there is no such project');
    // This refuses a project from a newer version.
    await projects.find(id);
    return id;
  });

  projectRoute('PUT', '', async ({ request }, id) => {
    const project = parseProject(parseJsonAs(await readTextBody(request, MAX_JSON_BYTES), z.unknown()));
    if (project?.id !== id) throw notUnderstood();
    await projects.save(project);
  });

  projectRoute('POST', '/updates/read', async ({ request, response }, id) => {
    const asked = parseJsonAs(await readTextBody(request, MAX_JSON_BYTES), readRequestSchema);
    if (!asked) throw notUnderstood();
    const log = projects.logOf(id);
    log.known = new Set(asked.known);
    const saved = await log.read();
    sendBytes(response, encodeAny({ names: [...log.known], damaged: [...log.damaged], saved }));
  });

  projectRoute('POST', '/updates', async ({ request, query }, id) => {
    const saved = parseSavedUpdate(tryDecode(await readBytes(request, maxBytes, 'the change')));
    const time = Number(query.get('time') ?? Date.now());
    if (!(time >= 0 && time <= LATEST_TIME)) throw notUnderstood();
    const log = projects.logOf(id);
    // This refuses a log that a newer version has written to.
    await log.names();
    await log.append(saved, time);
    void projects.compactIfNeeded(folderOfProject(id));
    return [...log.known][0];
  });

  projectRoute('GET', '/summary', (_, id) => projects.summaryOf(id));

  projectRoute('GET', '/restore-points', (_, id) => projects.restorePointsOf(id));

  projectRoute('POST', '/restore-points', (_, id) => projects.addRestorePoint(id));

  projectRoute('GET', '/restore-points/:time{[0-9]+}', async ({ response, params }, id) =>
    sendBytes(response, encodeAny(await projects.readRestorePoint(id, Number(params.time)))),
  );

  projectRoute('GET', '/files/:kind', ({ params }, id) => projects.listFiles(id, kindOf(params)));

  projectRoute('GET', '/files/:kind/:name{[0-9a-f]{64}}', async ({ response, params }, id) => {
    const bytes = await projects.readFile(id, kindOf(params), params.name);
    if (!bytes) throw new HttpError(404, 'there is no such file');
    sendBytes(response, bytes);
  });

  projectRoute('PUT', '/files/:kind/:name{[0-9a-f]{64}}', async ({ request, params }, id) => {
    const kind = kindOf(params);
    const bytes = await readBytes(request, maxBytes, 'the file');
    if (kind === 'blobs' && sha256Hex(bytes) !== params.name)
      throw new HttpError(422, 'the file was damaged on its way');
    await projects.writeFile(id, kind, params.name, bytes);
  });
}

function kindOf({ kind }: { kind: string }): ProjectFileKind {
  const known = PROJECT_FILE_KINDS.find((each) => each === kind);
  if (!known) throw new HttpError(404, 'there is no such route');
  return known;
}

async function readBytes(request: IncomingMessage, maxBytes: number, subject: string): Promise<Buffer> {
  const chunks = [];
  for await (const chunk of streamBody(request, maxBytes, subject)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function tryDecode(bytes: Uint8Array): unknown {
  try {
    // The decoder reads from the whole buffer, which Node shares among small bodies.
    return decodeAny(new Uint8Array(bytes));
  } catch {
    throw notUnderstood();
  }
}

function sendBytes(response: ServerResponse, bytes: Uint8Array): void {
  response.writeHead(200, { 'Content-Type': 'application/octet-stream', 'Content-Length': bytes.length });
  response.end(bytes);
}
