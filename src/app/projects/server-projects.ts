import { decodeAny, encodeAny } from 'lib0/buffer';
import type {
  Project,
  ProjectFileKind,
  ProjectListing,
  ProjectReview,
  ProjectStore,
  ProjectSummary,
} from '../../features/projects';
import { InputError } from '../../ifc/input-error';
import type { SavedUpdate } from '../../review/storage/saved-update';

/** In milliseconds. Opening waits for the list, so a server that hangs is given up on sooner there. */
const LIST_TIMEOUT = 30_000;
const TIMEOUT = 600_000;

export class UnreachableServerError extends InputError {
  constructor() {
    super('Sitewalk is not running, or cannot be reached');
  }
}

/** Whether this page comes from the visitor's own `sitewalk`, which then keeps their projects. */
export const hasDataFolder = (): boolean =>
  document.querySelector('meta[name="sitewalk-server"]')?.getAttribute('content') === 'owner';

/** The projects in the data folder of the server that this page came from. Nothing is tried twice here. */
export class ServerProjects implements ProjectStore {
  list(): Promise<ProjectListing> {
    return json(request('projects', { signal: AbortSignal.timeout(LIST_TIMEOUT) }));
  }

  async save(project: Project): Promise<void> {
    await request(`projects/${project.id}`, { method: 'PUT', body: JSON.stringify(project) });
  }

  reviewOf(id: string): ProjectReview {
    let known = new Set<string>();
    const damaged = new Set<string>();
    return {
      damaged,
      async read() {
        const asked = new Set(known);
        const body = JSON.stringify({ known: [...asked] });
        const bytes = await request(`projects/${id}/updates/read`, { method: 'POST', body });
        const answer = decodeAny(bytes) as { names: string[]; damaged: string[]; saved: SavedUpdate[] };
        const appendedMeanwhile = [...known].filter((name) => !asked.has(name));
        known = new Set([...answer.names, ...appendedMeanwhile]);
        for (const name of answer.damaged) damaged.add(name);
        return answer.saved;
      },
      async append(saved, time) {
        const path = `projects/${id}/updates${time === undefined ? '' : `?time=${time}`}`;
        const name = await json<string>(request(path, { method: 'POST', body: encodeAny(saved).slice() }));
        known.add(name);
      },
    };
  }

  summaryOf(id: string): Promise<ProjectSummary> {
    return json(request(`projects/${id}/summary`));
  }

  restorePointsOf(id: string): Promise<number[]> {
    return json(request(`projects/${id}/restore-points`));
  }

  async addRestorePoint(id: string): Promise<void> {
    await request(`projects/${id}/restore-points`, { method: 'POST' });
  }

  async readRestorePoint(id: string, time: number): Promise<SavedUpdate> {
    return decodeAny(await request(`projects/${id}/restore-points/${time}`)) as SavedUpdate;
  }

  listFiles(id: string, kind: ProjectFileKind): Promise<string[]> {
    return json(request(`projects/${id}/files/${kind}`));
  }

  async readFile(id: string, kind: ProjectFileKind, name: string): Promise<Uint8Array | undefined> {
    const response = await send(`projects/${id}/files/${kind}/${name}`);
    return response.status === 404 ? undefined : bodyOf(response);
  }

  urlOfFile(id: string, kind: ProjectFileKind, name: string): string {
    return new URL(`api/projects/${id}/files/${kind}/${name}`, location.href).href;
  }

  async writeFile(id: string, kind: ProjectFileKind, name: string, bytes: Uint8Array): Promise<void> {
    await request(`projects/${id}/files/${kind}/${name}`, { method: 'PUT', body: bytes.slice() });
  }

  /** Gives the hash of each file from the command line, by its location, unless it is being written. */
  watchedFiles(): Promise<Record<string, string>> {
    return json(request('watched-files'));
  }
}

const failAsUnreachable = () => Promise.reject(new UnreachableServerError());

function send(path: string, init: RequestInit = {}): Promise<Response> {
  return fetch(`api/${path}`, { signal: AbortSignal.timeout(TIMEOUT), ...init }).catch(failAsUnreachable);
}

const request = async (path: string, init?: RequestInit) => bodyOf(await send(path, init));

async function bodyOf(response: Response): Promise<Uint8Array> {
  if (response.ok) return new Uint8Array(await response.arrayBuffer().catch(failAsUnreachable));
  // An answer that is not the server's own comes from a proxy in front of it.
  const { error } = (await response.json().catch(failAsUnreachable)) as { error?: string };
  throw new InputError(error ?? `the server answered ${response.status}`);
}

async function json<Value>(bytes: Promise<Uint8Array>): Promise<Value> {
  return JSON.parse(new TextDecoder().decode(await bytes)) as Value;
}
