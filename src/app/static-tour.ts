import { type Zippable, zipSync } from 'fflate';
import { tourPlayerOf } from '../features/tours/ui';
import { InputError } from '../ifc/input-error';
import type { Workspace } from '../interaction/workspace';
import type { FeatureContext } from '../registry/feature-context';
import { exportReviewFile, readReviewFile, reviewFileOf } from '../review/storage/review-file';
import type { ModelSource } from './loading/model-loader';

async function fetchOwn(path: string): Promise<Uint8Array> {
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok) throw new InputError(`${path} could not be fetched`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Zips the app, the models and the review as one folder, whose page starts with that tour. */
export async function packTour(
  {
    sources,
    workspace,
  }: { sources: readonly ModelSource[]; workspace: Pick<Workspace, 'review' | 'notify'> },
  tour: string,
): Promise<Uint8Array<ArrayBuffer>> {
  const encoder = new TextEncoder();
  const decoder = new TextDecoder();
  const files = {} as Zippable;
  for (const path of JSON.parse(decoder.decode(await fetchOwn('files.json'))) as string[])
    files[path] = await fetchOwn(path);
  const page = new DOMParser().parseFromString(decoder.decode(await fetchOwn('index.html')), 'text/html');
  // The server added these for its own models and plugins.
  const serverTags = page.querySelectorAll('[name^="sitewalk-"], [rel^="sitewalk-"], [rel="manifest"]');
  for (const tag of serverTags) tag.remove();
  const link = (rel: string, href: string) =>
    page.head.appendChild(Object.assign(page.createElement('link'), { rel, href }));
  for (const [index, { model, file, request }] of sources.entries()) {
    const name = model.fileName.replace(/[^\p{L}\p{N} ._-]|^\./gu, '_');
    const source = request.served ? await request.read(new AbortController().signal) : file;
    files[`models/${index}/${name}`] = new Uint8Array(await source.arrayBuffer());
    link('sitewalk-model', `models/${index}/${encodeURIComponent(name)}`);
  }
  link('sitewalk-tour', 'review.json').dataset.tour = tour;
  const { text, remark } = await exportReviewFile(reviewFileOf(workspace.review), workspace.review.document);
  if (remark) workspace.notify(`The tour was packed. ${remark}`);
  files['review.json'] = encoder.encode(text);
  files['index.html'] = encoder.encode(`<!doctype html>\n${page.documentElement.outerHTML}\n`);
  return zipSync({ tour: files }, { level: 1 });
}

/** Plays the tour that a page from `packTour` names. What a visitor added on an earlier visit stays. */
export async function playPackedTour(context: FeatureContext, link: HTMLLinkElement): Promise<void> {
  const { workspace } = context;
  const { records } = readReviewFile(
    new TextDecoder().decode(await fetchOwn(link.href)),
    workspace.review.registry,
  );
  workspace.review.document.write(new Map(records.map((record) => [record.id, record])), {
    isUndoable: false,
  });
  tourPlayerOf(context).goTo({ tour: link.dataset.tour ?? '', stop: 0 });
}
