const BITS_PER_LEVEL = 6;
const MASK = 2 ** BITS_PER_LEVEL - 1;
/** The tree has four levels, which is room for 16 million keys. */
const TOP_SHIFT = 3 * BITS_PER_LEVEL;

interface TreeNode<Value> {
  /** Only the map that has this token may change the node. */
  readonly owner: object;
  readonly children: (TreeNode<Value> | undefined)[];
  readonly values: (Value | undefined)[];
}

/** Numbers the keys of a map and of all its copies. */
interface KeyTable<Key> {
  readonly slots: Map<Key, number>;
  readonly keys: Key[];
}

/**
 * A map that is copied in constant time. Copies share a tree of values, and a change copies only its own path in that.
 * Keys are listed in the order in which any of the copies first had them.
 */
export class CopyOnWriteMap<Key, Value extends object> implements ReadonlyMap<Key, Value> {
  private table: KeyTable<Key> = { slots: new Map(), keys: [] };
  private root: TreeNode<Value> | undefined;
  private owner = {};
  private count = 0;

  get size(): number {
    return this.count;
  }

  copy(): CopyOnWriteMap<Key, Value> {
    const copy = new CopyOnWriteMap<Key, Value>();
    copy.table = this.table;
    copy.root = this.root;
    copy.count = this.count;
    // The nodes are now shared, so this map may no longer change them either.
    this.owner = {};
    return copy;
  }

  get(key: Key): Value | undefined {
    const slot = this.table.slots.get(key);
    if (slot === undefined) return undefined;
    let node = this.root;
    for (let shift = TOP_SHIFT; shift > 0; shift -= BITS_PER_LEVEL) {
      node = node?.children[(slot >> shift) & MASK];
    }
    return node?.values[slot & MASK];
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  /** Undefined removes the key. */
  set(key: Key, value: Value | undefined): void {
    const slot = this.slotOf(key);
    this.root = this.writable(this.root);
    let node = this.root;
    for (let shift = TOP_SHIFT; shift > 0; shift -= BITS_PER_LEVEL) {
      const index = (slot >> shift) & MASK;
      const child = this.writable(node.children[index]);
      node.children[index] = child;
      node = child;
    }
    if (node.values[slot & MASK]) this.count--;
    if (value) this.count++;
    node.values[slot & MASK] = value;
  }

  /** Lists the keys whose values differ in another map. If that is a copy, the cost follows the difference. */
  keysChangedSince(other: CopyOnWriteMap<Key, Value> | undefined): Key[] {
    if (other?.table !== this.table) {
      const keys = new Set([...this.keys(), ...(other?.keys() ?? [])]);
      return [...keys].filter((key) => this.get(key) !== other?.get(key));
    }
    const changed: Key[] = [];
    this.visitDifferences(this.root, other.root, 0, (key) => changed.push(key));
    return changed;
  }

  forEach(visit: (value: Value, key: Key, map: ReadonlyMap<Key, Value>) => void): void {
    this.visitDifferences(this.root, undefined, 0, (key, value) => {
      if (value) visit(value, key, this);
    });
  }

  entries(): MapIterator<[Key, Value]> {
    return this.listed((value, key): [Key, Value] => [key, value]);
  }

  keys(): MapIterator<Key> {
    return this.listed((_, key) => key);
  }

  values(): MapIterator<Value> {
    return this.listed((value) => value);
  }

  [Symbol.iterator](): MapIterator<[Key, Value]> {
    return this.entries();
  }

  private listed<Item>(itemFor: (value: Value, key: Key) => Item): MapIterator<Item> {
    const items: Item[] = [];
    this.forEach((value, key) => items.push(itemFor(value, key)));
    return items.values();
  }

  private slotOf(key: Key): number {
    const { slots, keys } = this.table;
    const known = slots.get(key);
    if (known !== undefined) return known;
    slots.set(key, keys.length);
    return keys.push(key) - 1;
  }

  private writable(node: TreeNode<Value> | undefined): TreeNode<Value> {
    if (node?.owner === this.owner) return node;
    return { owner: this.owner, children: node?.children.slice() ?? [], values: node?.values.slice() ?? [] };
  }

  /** @param path the digits of a slot's number that lead to these nodes */
  private visitDifferences(
    node: TreeNode<Value> | undefined,
    other: TreeNode<Value> | undefined,
    path: number,
    visit: (key: Key, value: Value | undefined) => void,
  ): void {
    if (node === other) return;
    const first = path << BITS_PER_LEVEL;
    const childCount = Math.max(node?.children.length ?? 0, other?.children.length ?? 0);
    for (let i = 0; i < childCount; i++) {
      this.visitDifferences(node?.children[i], other?.children[i], first + i, visit);
    }
    const valueCount = Math.max(node?.values.length ?? 0, other?.values.length ?? 0);
    for (let i = 0; i < valueCount; i++) {
      const value = node?.values[i];
      if (value !== other?.values[i]) visit(this.table.keys[first + i] as Key, value);
    }
  }
}
