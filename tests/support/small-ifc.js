const UNITS = {
  metre: { size: 1, records: '#2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);' },
  millimetre: { size: 0.001, records: '#2=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);' },
  foot: {
    size: 0.3048,
    records: `#2=IFCCONVERSIONBASEDUNIT(#40,.LENGTHUNIT.,'FOOT',#41);
#40=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
#41=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#42);
#42=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);`,
  },
};

export const globalIdOf = (name) => `0${name.replace(/\W/g, '')}`.padEnd(22, '_');

/**
 * A storey, turned by 90 degrees and 3 m up, with four one-metre cubes. `Twin A` and `Twin B` share one
 * placement record, `Rider` is placed relative to that record, and `Loner` has its own.
 */
export function smallIfc({ schema = 'IFC4', unit = 'metre', origin = [10, 20, 3], more = '' } = {}) {
  const { size, records } = UNITS[unit];
  const real = (metres) => (metres / size).toFixed(9);
  const point = (at) => `IFCCARTESIANPOINT((${at.map(real)}))`;
  const cube = (id, name, placement, shape) =>
    `#${id}=IFCBUILDINGELEMENTPROXY('${globalIdOf(name)}',$,'${name}',$,$,#${placement},#${shape},$,$);`;
  return `ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');
FILE_NAME('small.ifc','2026-01-01T00:00:00',(''),(''),'','','');
FILE_SCHEMA(('${schema}'));
ENDSEC;
DATA;
#1=IFCPROJECT('${globalIdOf('Project')}',$,'Project',$,$,$,$,(#6),#3);
${records}
#3=IFCUNITASSIGNMENT((#2));
#4=${point([0, 0, 0])};
#5=IFCAXIS2PLACEMENT3D(#4,$,$);
#6=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#5,$);
#7=IFCDIRECTION((0.,0.,1.));
#8=IFCDIRECTION((0.,1.,0.));
#9=${point(origin)};
#10=IFCAXIS2PLACEMENT3D(#9,#7,#8);
#11=IFCLOCALPLACEMENT($,#10);
#12=IFCBUILDINGSTOREY('${globalIdOf('Storey')}',$,'Level 1',$,$,#11,$,$,.ELEMENT.,${real(origin[2])});
#13=${point([0, 0])};
#14=IFCAXIS2PLACEMENT2D(#13,$);
#15=IFCRECTANGLEPROFILEDEF(.AREA.,$,#14,${real(1)},${real(1)});
#16=IFCEXTRUDEDAREASOLID(#15,#5,#7,${real(1)});
#17=IFCSHAPEREPRESENTATION(#6,'Body','SweptSolid',(#16));
#18=IFCPRODUCTDEFINITIONSHAPE($,$,(#17));
#19=${point([2, 0, 0])};
#20=IFCAXIS2PLACEMENT3D(#19,$,$);
#21=IFCLOCALPLACEMENT(#11,#20);
#22=IFCLOCALPLACEMENT(#21,#20);
#23=IFCLOCALPLACEMENT(#11,#5);
${cube(30, 'Twin A', 21, 18)}
${cube(31, 'Twin B', 21, 18)}
${cube(32, 'Rider', 22, 18)}
${cube(33, 'Loner', 23, 18)}
#34=IFCRELCONTAINEDINSPATIALSTRUCTURE('${globalIdOf('Contains')}',$,$,$,(#30,#31,#32,#33),#12);
${more}ENDSEC;
END-ISO-10303-21;
`;
}

/** A square field of round stools, 2 m apart, all of one shape of some 800 triangles. */
export function stoolsIfc(count) {
  const rim = Array.from(
    { length: 200 },
    (_, i) => `(${[Math.cos, Math.sin].map((part) => (0.3 * part((i * Math.PI) / 100)).toFixed(6))})`,
  );
  const shape = `#50=IFCCARTESIANPOINTLIST2D((${[...rim, rim[0]]}));
#51=IFCINDEXEDPOLYCURVE(#50,$,$);
#52=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#51);
#53=IFCEXTRUDEDAREASOLID(#52,#5,#7,0.45);
#54=IFCSHAPEREPRESENTATION(#6,'Body','SweptSolid',(#53));
#55=IFCPRODUCTDEFINITIONSHAPE($,$,(#54));
`;
  const side = Math.ceil(Math.sqrt(count));
  const stools = Array.from({ length: count }, (_, i) => {
    const id = 100 + 4 * i;
    return `#${id}=IFCCARTESIANPOINT((${2 * (i % side)}.,${2 * Math.floor(i / side)}.,0.));
#${id + 1}=IFCAXIS2PLACEMENT3D(#${id},$,$);
#${id + 2}=IFCLOCALPLACEMENT(#11,#${id + 1});
#${id + 3}=IFCFURNITURE('1${String(i).padStart(21, '0')}',$,'Stool',$,$,#${id + 2},#55,$,$);
`;
  });
  return smallIfc({ more: shape + stools.join('') });
}
