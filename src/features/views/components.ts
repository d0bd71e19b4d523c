import type { Element } from '../../model/element';
import type { Revision } from '../../review/edits/revision';
import type { Component } from './record';

/** BCF names an element by its GlobalId, so one that has none is left out. */
export const componentsOf = (elements: Iterable<Element>): Component[] =>
  [...elements].flatMap(({ globalId }) => (globalId ? { globalId } : []));

/** Finds the elements that some components name. A component that is in no open model is left out. */
export const findComponents = (revision: Revision, components: readonly Component[] = []): Element[] =>
  revision.findAll(components.flatMap(({ globalId }) => globalId ?? []));
