import { InputError } from '../../../ifc/input-error';
import type { Prompt } from '../../../interaction/prompt';
import { capitalised, formatCount } from '../../../model/text/words';
import { ICONS } from '../../../ui/icons';
import type { Action, Row } from '../../../ui/panel';
import { latestVersionOf, modelsOf, type Project, type ProjectModel } from '../project';
import { distinctVersionsOf } from '../record-models';
import { countOpenIssues } from '../summary';
import { formatTime } from './format-time';
import type { ProjectLibrary } from './project-library';

/** Gives the number of open issues and the time of the last change. */
export function statusOf({ current, summaries }: ProjectLibrary, { id }: Project): string {
  const summary = summaries.value.get(id);
  if (!summary) return '';
  const count = current.value?.id === id ? countOpenIssues(current.value.records.value) : summary.openIssues;
  const issues = count > 0 ? formatCount(count, 'open issue') : 'No open issues';
  return summary.lastChange === undefined ? issues : `${issues} · changed ${formatTime(summary.lastChange)}`;
}

export function detailRows(
  library: ProjectLibrary,
  prompt: Prompt,
  project: Project,
  back: () => void,
): Row[] {
  const isOpen = library.current.value?.id === project.id;
  return [
    { kind: 'buttons', label: 'Back', actions: [{ label: 'All projects', icon: ICONS.back, run: back }] },
    { kind: 'title', text: project.name.value, detail: statusOf(library, project) },
    { kind: 'buttons', label: 'Project', actions: projectActions(library, prompt, project, back) },
    ...modelsOf(project).flatMap((model) => modelRows(library, project, model)),
    ...(isOpen ? restoreRows(library) : transferRows(library, project)),
  ];
}

function projectActions(
  library: ProjectLibrary,
  prompt: Prompt,
  project: Project,
  back: () => void,
): Action[] {
  function rename(text: string): void {
    if (!text.trim()) throw new InputError('a project needs a name');
    library.act((all) => all.rename(project, text.trim()));
  }
  return [
    {
      label: 'Open',
      icon: ICONS.open,
      unavailable: library.current.value?.id === project.id ? 'It is open.' : undefined,
      run: () => library.act((all) => all.open(project)),
    },
    {
      label: 'Rename',
      icon: ICONS.edit,
      run: () =>
        prompt.ask({ label: 'Project name', keys: 'text', start: project.name.value, answer: rename }),
    },
    { label: 'Export', icon: ICONS.export, run: () => library.act((all) => all.exportReview(project)) },
    {
      label: 'Delete',
      icon: ICONS.remove,
      run() {
        library.act((all) => all.setDeleted(project, true));
        back();
      },
    },
  ];
}

/** The first model stays, since the review is in its coordinates. */
function modelRows(library: ProjectLibrary, project: Project, model: ProjectModel): Row[] {
  const { fileName } = latestVersionOf(model);
  const versions = distinctVersionsOf(model).map((version, index): Row => ({
    kind: 'field',
    name: `Version ${index + 1}`,
    value:
      [version.fileName !== fileName && version.fileName, version.since > 0 && formatTime(version.since)]
        .filter(Boolean)
        .join(', ') || 'From before projects',
  }));
  const remove: Action = {
    label: 'Remove from the project',
    icon: ICONS.close,
    run: () => library.act((all) => all.removeModel(project, model.key)),
  };
  return [
    { kind: 'heading', text: fileName },
    ...versions.reverse(),
    ...(model === project.models[0]
      ? []
      : [{ kind: 'buttons', label: fileName, actions: [remove] } as const]),
  ];
}

function restoreRows(library: ProjectLibrary): Row[] {
  const rows = library.restorePoints.value.toReversed().map((time): Row => ({
    kind: 'field',
    name: 'As it was',
    value: capitalised(formatTime(time)),
    edit: {
      label: `Restore ${formatTime(time)}`,
      icon: ICONS.undo,
      run: () => library.act((all) => all.restore(time)),
    },
  }));
  const explanation: Row = {
    kind: 'text',
    text: 'There will be one for each day on which the review changed.',
  };
  return [{ kind: 'heading', text: 'Restore points' }, ...(rows.length > 0 ? rows : [explanation])];
}

function transferRows(library: ProjectLibrary, project: Project): Row[] {
  if (!library.current.value) return [];
  const run = () => library.act((all) => all.useForOpenModel(project));
  return [
    { kind: 'heading', text: 'Is the open model a version of this one?' },
    { kind: 'buttons', label: 'Version', actions: [{ label: 'Continue this review on it', run }] },
  ];
}
