import { itemAt } from '../../../geometry/math/lists';
import { ICONS } from '../../../ui/icons';
import type { Action, Row } from '../../../ui/panel';
import { latestVersionOf } from '../project';
import type { Evidence, Likeness, Resemblance } from '../resemblance';
import type { ProjectLibrary } from './project-library';

const REASONS: Record<Exclude<Evidence, 'content'>, string> = {
  elements: 'They have elements in common.',
  place: 'It is in the same place, but no element is known to be in both.',
  name: 'Their names are alike, but few or no elements are known to be in both.',
  ifcProject: 'They have the same IfcProject, but few or no elements are known to be in both.',
};

/** Asks whether the open files are new versions, or offers to reload files that have changed. Work can go on meanwhile. */
export function offerRows(library: ProjectLibrary): Row[] {
  const changedFiles = library.changedFiles.value;
  if (changedFiles.length > 0) return reloadRows(library, changedFiles);
  const question = library.question.value;
  return question ? questionRows(library, question) : [];
}

function reloadRows(library: ProjectLibrary, names: readonly string[]): Row[] {
  const actions: Action[] = [
    { label: 'Reload', icon: ICONS.rotate, run: () => library.act((all) => all.reloadFiles()) },
    { label: 'Not now', run: () => library.ignoreChangedFiles() },
  ];
  return [
    { kind: 'heading', text: `${names.join(', ')} ${names.length > 1 ? 'have' : 'has'} changed on disk` },
    { kind: 'text', text: 'Reload to see the new version. Nothing in the review is lost.' },
    { kind: 'buttons', label: 'Changed files', actions },
  ];
}

function questionRows(library: ProjectLibrary, question: Resemblance): Row[] {
  const { project, pairs } = question;
  const isSameFile = pairs.every(({ evidence }) => evidence.includes('content'));
  const answer = (areVersions: boolean) => () => library.act((all) => all.answer(question, areVersions));
  const actions: Action[] = [
    {
      label: isSameFile ? 'Merge the reviews' : 'Continue that review',
      icon: ICONS.confirm,
      run: answer(true),
    },
    { label: 'Keep separate', run: answer(false) },
  ];
  return [
    {
      kind: 'heading',
      text: `${isSameFile ? 'Merge with' : 'Continue'} the review of “${project.name.value}”?`,
    },
    ...pairs.map((pair): Row => ({ kind: 'text', text: describeLikeness(pair) })),
    { kind: 'buttons', label: 'Answer', actions },
  ];
}

function describeLikeness({ file, model, evidence }: Likeness): string {
  const sign = itemAt(evidence, 0);
  if (sign === 'content') return `${file.fileName} is in that project too.`;
  const { fileName } = latestVersionOf(model);
  const earlier = fileName === file.fileName ? 'its model' : fileName;
  return `${file.fileName} may be a new version of ${earlier}. ${REASONS[sign]}`;
}
