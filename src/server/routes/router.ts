import { TrieRouter } from 'hono/router/trie-router';
import type { ParamKeys } from 'hono/types';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from '../http-error';
import { sendJson } from '../http/response';

type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH';

interface HttpExchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly query: URLSearchParams;
}

/** `params` has a string for each `:name` or `:name{pattern}` in the route's path. */
type ApiCall<Path extends string> = HttpExchange & { readonly params: Record<ParamKeys<Path>, string> };

/** Adds a route. What its handler resolves to is sent as JSON, unless the handler has responded already. */
export type AddRoute<Caller> = <Path extends string>(
  method: HttpMethod,
  path: Path,
  handler: (call: ApiCall<Path>, caller: Caller) => unknown,
) => void;

/** Hono's router matches the paths. Handlers get Node's own request and response, so bodies stream directly. */
export class ApiRouter {
  private readonly routes = new TrieRouter<(call: HttpExchange & { params: object }) => Promise<unknown>>();

  /**
   * Starts a group of routes that share a base path and an access rule.
   *
   * @param authorise runs before each handler. It throws if the caller is not allowed, and may say who they are
   */
  group<Base extends string, Caller = void>(
    base: Base,
    authorise: (call: ApiCall<Base>) => Caller | Promise<Caller>,
  ): AddRoute<Caller> {
    return (method, path, handler) => {
      this.routes.add(method, base + path, async (call) => {
        const caller = await authorise(call as ApiCall<Base>);
        return handler(call as ApiCall<typeof path>, caller);
      });
    };
  }

  async respond(path: string, exchange: HttpExchange): Promise<void> {
    const { request, response } = exchange;
    // Node leaves the body out of a response to HEAD.
    const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
    const [matches] = this.routes.match(method, path);
    const [match] = matches;
    if (!match) throw new HttpError(404, 'there is no such route');
    const [handler, params] = match;
    const result = await handler({ ...exchange, params });
    if (!response.headersSent) sendJson(response, result ?? null);
  }
}
