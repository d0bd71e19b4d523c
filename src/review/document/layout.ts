import type * as Y from 'yjs';

/** Whole records by id. Formats 1 and 2 had nothing else. Today only the records that come with a model are put here. */
export const wholeRecordsOf = (doc: Y.Doc): Y.Map<unknown> => doc.getMap('records');

/** Versions of records. Each writer has a key of its own for a record, so Yjs never has to choose between two writes. */
export const versionsOf = (doc: Y.Doc): Y.Map<unknown> => doc.getMap('versions');

export const versionKey = (writer: string, id: string): string => `${writer} ${id}`;

export const idInVersionKey = (key: string): string => key.slice(key.indexOf(' ') + 1);

/** The Yjs item that holds a whole record. It has the same id in every copy of the document. */
export const wholeRecordItem = (doc: Y.Doc, id: string): Y.Item | undefined =>
  wholeRecordsOf(doc)._map.get(id);

/** The id of every record that the document has or has had. Yjs keeps the keys of what is deleted. */
export const everyIdIn = (doc: Y.Doc): Set<string> =>
  new Set([...wholeRecordsOf(doc)._map.keys(), ...[...versionsOf(doc)._map.keys()].map(idInVersionKey)]);
