import { computed } from '@preact/signals-core';
import { Prompt } from '../../../interaction/prompt';
import { Deferred } from '../../../registry/deferred';
import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import type { Platform } from '../../../registry/platform';
import { promptRow } from '../../../registry/tool-options-panel';
import { ICONS } from '../../../ui/icons';
import type { Panel, Row } from '../../../ui/panel';
import { offerRows } from './offer-rows';
import type { ProjectLibrary } from './project-library';

export { formatTime } from './format-time';
export type { CurrentProject, ProjectActions, ProjectLibrary } from './project-library';

const REPORT_TITLE = 'New version';

type ProjectsPlatform = Pick<Platform, 'projects' | 'notify'>;

function deferredList(platform: ProjectsPlatform, prompt: Prompt): () => readonly Row[] {
  const list = new Deferred('The list of projects', platform, async () => {
    const { ProjectList } = await import('./project-list');
    return new ProjectList(platform.projects, prompt);
  });
  return () => list.rows((loaded) => loaded.rows());
}

/** Lists the projects on the page. It needs no open model, so it asks for a name by itself. */
export function projectsPanel(platform: ProjectsPlatform): Panel {
  const prompt = new Prompt();
  const listRows = deferredList(platform, prompt);
  return {
    title: 'Projects',
    icon: ICONS.projects,
    rows: () => (prompt.state.value ? [promptRow(prompt, prompt.state.value)] : listRows()),
  };
}

/** It has no rows while there is nothing to ask or offer. */
export const offersPanel = (library: ProjectLibrary): Panel => ({
  title: 'Versions',
  icon: ICONS.projects,
  rows: () => offerRows(library),
});

/** It has no rows while there is no report. */
function reportPanel(context: FeatureContext): Panel {
  const { platform, workspace } = context;
  const code = new Deferred('The report on the new version', platform, () => import('./report-rows'));
  const rows = computed(() => {
    const project = platform.projects.current.value;
    const report = project?.report.value;
    // While other models load, the report is still that of the last ones.
    if (!project || !report || report.review !== workspace.review) return [];
    return code.rows(({ reportRows }) => reportRows(context, project, report));
  });
  return { title: REPORT_TITLE, icon: ICONS.projects, rows: () => rows.value };
}

export function createUi(context: FeatureContext): FeatureUi {
  const { platform, workspace } = context;
  const report = reportPanel(context);
  const listRows = deferredList(platform, workspace.prompt);
  // The headset has all three on one page.
  const combined: Panel = {
    title: 'Projects',
    icon: ICONS.projects,
    attention: computed(() =>
      [...platform.projects.changedFiles.value, platform.projects.question.value?.project.id].join(),
    ),
    rows() {
      const heading: Row[] = report.rows().length > 0 ? [{ kind: 'heading', text: REPORT_TITLE }] : [];
      return [...offerRows(platform.projects), ...heading, ...report.rows(), ...listRows()];
    },
  };
  return {
    panels: [
      { name: 'versionReport', panel: report },
      { name: 'projects', panel: combined, menuOrder: 210 },
    ],
  };
}
