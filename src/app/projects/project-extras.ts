import type { Signal } from '@preact/signals-core';
import { describeFit, type Project, VersionReport, writeInventory } from '../../features/projects';
import { yieldEvery } from '../../renderer/time-slicing';
import type { OpenReview } from '../open-review';
import type { ProjectCatalog } from './catalog';
import { projectSourcesOf } from './choose-project';
import { copyFiles, sendModel } from './reconcile';

/** In milliseconds. */
const TIME_SLICE = 4;

interface StoredProject {
  readonly review: OpenReview;
  readonly project: Project;
  readonly report: Signal<VersionReport | undefined>;
  markChecked(): void;
}

/** Tells the person what still fits a new version. The report stays on show only if there is something to check. */
export async function reportOnVersions(open: StoredProject, catalog: ProjectCatalog): Promise<void> {
  const { review, project } = open;
  const readInventory = (sha256: string) => catalog.readInventory(project.id, sha256);
  const report = await VersionReport.of(project, review.workspace.review, readInventory);
  if (!report) return;
  const assessment = report.assess();
  if (assessment.findings.length > 0 || (!report.isComplete && assessment.total > 0))
    open.report.value = report;
  else open.markChecked();
  // A visitor to a published tour has no use for this.
  if (review.workspace.settings.isSimple.value) return;
  const names = report.models.map(({ fileName }) => fileName).join(', ');
  review.notify({
    tone: 'info',
    text: `The review follows ${names} to this version. ${describeFit(assessment)}`,
  });
}

/** Stores what each open model's elements are, for the report on its next version. */
export async function keepInventories(
  { review, project }: StoredProject,
  catalog: ProjectCatalog,
): Promise<void> {
  for (const { model } of projectSourcesOf(review.sources)) {
    let bytes: Uint8Array | undefined;
    for (const store of catalog.stores) {
      try {
        if ((await store.listFiles(project.id, 'inventories')).includes(model.sha256)) continue;
        bytes ??= await writeInventory(model, yieldEvery(TIME_SLICE));
        await store.writeFile(project.id, 'inventories', model.sha256, bytes);
      } catch {
        // This is done again when the place is back, and at the next opening.
      }
    }
  }
}

/** Makes sure that the project outlasts this browser's storage, as far as this page can. */
export async function keepCopies({ review, project }: StoredProject, catalog: ProjectCatalog): Promise<void> {
  if (!catalog.server) {
    // A page that is not served securely has no such request. The answer is not waited for, since a person may give it.
    if ('storage' in navigator) void navigator.storage.persist().catch(() => undefined);
    return;
  }
  await copyFiles(project.id, catalog.browser, catalog.server);
  for (const { request, model, file } of projectSourcesOf(review.sources)) {
    if (!request.served && !request.isSample) await sendModel(model.sha256, file);
  }
}
