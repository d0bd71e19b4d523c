export interface Property {
  readonly name: string;
  /** As it is shown, with its unit. */
  readonly value: string;
}

export interface PropertyGroup {
  readonly kind: 'attributes' | 'type' | 'materials' | 'quantities' | 'properties';
  readonly name: string;
  /** Whether it comes from the element's type and not from the element itself. */
  readonly fromType: boolean;
  readonly properties: readonly Property[];
}
