export type PropertyValue = string | number | boolean;

export interface Property {
  readonly name: string;
  /** The value as text, with its unit. */
  readonly value: string;
  /** The unformatted value and the symbol of its unit. Only a property that a review can change has these. */
  readonly editable?: { readonly value: PropertyValue; readonly unit: string } | undefined;
}

export interface PropertyGroup {
  readonly kind: 'attributes' | 'type' | 'materials' | 'quantities' | 'properties' | 'decoded';
  readonly name: string;
  /** Whether it comes from the element's type and not from the element itself. */
  readonly fromType: boolean;
  readonly properties: readonly Property[];
}

export function formatPropertyValue(value: PropertyValue, unit = ''): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return `${Number(Math.abs(value) >= 1 ? value.toFixed(3) : value.toPrecision(4))} ${unit}`.trim();
}
