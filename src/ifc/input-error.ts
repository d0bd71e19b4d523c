/** A fault in what the user gave us. Its message is one line, fit to show as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Wraps an error in one whose message starts with the name of the file. */
export const withFileName = (fileName: string, error: unknown): InputError =>
  new InputError(`${fileName}: ${messageOf(error)}`, { cause: error });
