/** An IfcProduct, without its geometry and properties. Other instances are named by their express ids. */
export interface Product {
  readonly expressId: number;
  /** The GlobalId. Where that is missing, or an earlier product has it too, `#` and the express id follow. */
  readonly id: string;
  readonly globalId: string;
  readonly className: string;
  readonly name: string;
  readonly longName: string;
  /** The whole, storey or space that it sits under in the spatial structure. */
  readonly parent: number | undefined;
  /** What goes along when it moves: its openings, what fills them, its parts and its ports. */
  readonly carries: readonly number[];
  /** Its type object, such as a make of door. */
  readonly typeId: number | undefined;
  /** Whether the file gives it any representation. */
  readonly hasShape: boolean;
  /** Whether one of its representations is a solid or a surface. */
  readonly hasBody: boolean;
  /** The height of a storey's floor in project coordinates, in metres. Other products have none. */
  readonly elevation?: number;
}
