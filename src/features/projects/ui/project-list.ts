import { signal } from '@preact/signals-core';
import type { Prompt } from '../../../interaction/prompt';
import { formatCount } from '../../../model/text/words';
import { ICONS } from '../../../ui/icons';
import type { ListItem, Row } from '../../../ui/panel';
import { daysLeftInTrash, type Project } from '../project';
import { detailRows, statusOf } from './project-details';
import type { ProjectLibrary } from './project-library';

/** Lists the projects, or shows the one that was chosen. */
export class ProjectList {
  private readonly chosenId = signal<string | undefined>(undefined);

  constructor(
    private readonly library: ProjectLibrary,
    private readonly prompt: Prompt,
  ) {
    library.refresh();
  }

  rows(): Row[] {
    const { library } = this;
    const { projects, unreadable } = library.listing.value;
    const kept = projects.filter(({ isDeleted }) => !isDeleted.value);
    const chosen = kept.find(({ id }) => id === this.chosenId.value);
    if (chosen) return detailRows(library, this.prompt, chosen, () => this.show(undefined));
    return [
      { kind: 'heading', text: 'Projects' },
      this.listRow(kept),
      ...unreadable.map(({ id, cause }): Row => ({
        kind: 'text',
        text: `${id}: ${cause}.`,
        isWarning: true,
      })),
      ...this.trashRows(projects.filter((each) => each.isDeleted.value && daysLeftInTrash(each) > 0)),
      { kind: 'text', text: `Reviews are kept ${library.place}.` },
    ];
  }

  private show(id: string | undefined): void {
    this.chosenId.value = id;
    this.library.refresh();
  }

  private listRow(projects: readonly Project[]): Row {
    if (projects.length === 0)
      return { kind: 'text', text: 'A model is listed here once you add to its review.' };
    const lastChangeOf = ({ id }: Project) => this.library.summaries.value.get(id)?.lastChange ?? 0;
    const latestFirst = projects.toSorted((a, b) => lastChangeOf(b) - lastChangeOf(a));
    const items = latestFirst.map((project) => this.projectItem(project));
    return { kind: 'list', label: 'Projects', isTree: false, hasNotes: true, items };
  }

  private projectItem(project: Project): ListItem {
    const { library } = this;
    const isOpen = library.current.value?.id === project.id;
    const open = { label: 'Open', icon: ICONS.open, run: () => library.act((all) => all.open(project)) };
    return {
      key: project.id,
      label: project.name.value,
      note: statusOf(library, project),
      icon: ICONS.building,
      isSelected: isOpen,
      actions: isOpen ? [] : [open],
      choose: () => this.show(project.id),
    };
  }

  private trashRows(projects: readonly Project[]): Row[] {
    if (projects.length === 0) return [];
    const latestFirst = projects.toSorted((a, b) => b.isDeleted.time - a.isDeleted.time);
    const rows = latestFirst.map((project): Row => {
      const run = () => this.library.act((all) => all.setDeleted(project, false));
      return {
        kind: 'field',
        name: project.name.value,
        value: `${formatCount(daysLeftInTrash(project), 'day')} left`,
        edit: { label: `Undo deleting ${project.name.value}`, icon: ICONS.undo, run },
      };
    });
    return [{ kind: 'heading', text: 'Deleted' }, ...rows];
  }
}
