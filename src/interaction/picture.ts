export interface Picture {
  readonly format: 'png' | 'jpg';
  /** The file's bytes, in base64. */
  readonly data: string;
}
