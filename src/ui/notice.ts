export interface Notice {
  readonly tone: 'info' | 'error';
  readonly text: string;
}
