// Colours the doors that are too narrow. Try it with: sitewalk model.ifc --plugin clear-width

/** @returns {import('sitewalk').Plugin} */
export default function clearWidth({ least = 0.85, frame = 0.1 } = {}) {
  const doorsOf = new Map();
  let viewer;

  /** A door's own figure if the file has one, and else its overall width less what the frame and the leaf take. */
  const widthOf = ({ clear, overall }) => clear ?? (overall && overall - frame);
  const doors = () => [...doorsOf.values()].flat();
  const narrow = () =>
    doors()
      .filter((door) => widthOf(door) < least - 0.0005)
      .sort((a, b) => widthOf(a) - widthOf(b));

  async function measure(model, door) {
    const sets = Object.values(await model.propertiesOf(door));
    const metres = (value) =>
      typeof value === 'number' && value > 0 ? value * model.metresPerUnit : undefined;
    const given = (name) => sets.map((set) => metres(set[name])).find(Boolean);
    return {
      ...door,
      clear: given('ClearWidth'),
      overall: metres(door.attributes.OverallWidth) ?? given('Width'),
    };
  }

  async function check(models = [...doorsOf.keys()]) {
    for (const model of models)
      doorsOf.set(
        model,
        await Promise.all((await model.byClass('IfcDoor')).map((door) => measure(model, door))),
      );
    viewer?.highlight(
      'Narrow door',
      narrow().map(({ globalId }) => globalId),
    );
  }

  function setLeast(metres) {
    least = metres;
    return check();
  }

  function setFrame(metres) {
    frame = metres;
    return check();
  }

  function visit({ globalId }) {
    viewer.select([globalId]);
    viewer.goTo([globalId]);
  }

  return {
    name: 'Clear width',
    highlights: { 'Narrow door': { color: '#e5282e', outline: '#b3151a' } },
    modelOpened(model, given) {
      // Models that are open together share one viewer.
      if (given !== viewer) doorsOf.clear();
      viewer = given;
      return check([model]);
    },
    panel: {
      title: 'Clear width',
      rows() {
        if (doorsOf.size === 0) return [{ text: 'Checking the doors…' }];
        const unknown = doors().filter((door) => !widthOf(door)).length;
        const items = narrow().map((door) => ({
          label: door.name || 'Door',
          detail: `${Math.round(1000 * widthOf(door))} mm`,
          choose: () => visit(door),
        }));
        return [
          { label: 'Least width', metres: least, change: setLeast },
          { label: 'Frame takes', metres: frame, change: setFrame },
          {
            text: `Too narrow: ${items.length} of ${doors().length}.${unknown ? ` With no width: ${unknown}.` : ''}`,
          },
          { button: 'Check again', press: () => check() },
          { label: 'Narrow doors', items },
        ];
      },
    },
  };
}
