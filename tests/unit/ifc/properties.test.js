import { expect, it } from 'vitest';
import { PropertyReader } from '../../../src/ifc/properties/property-reader';
import { openBytes, openSample } from '../../support/reviewer.js';
import { smallIfc } from '../../support/small-ifc.js';

async function propertiesOf(review, name) {
  const groups = (await PropertyReader.open(review.source)).groupsOf(review.element(name).expressId);
  const entries = ({ properties }) =>
    Object.fromEntries(properties.map((property) => [property.name, property.value]));
  return Object.fromEntries(
    groups.map((group) => [group.name + (group.fromType ? ' (type)' : ''), entries(group)]),
  );
}

it('gives attributes, materials, quantities with their units, and property sets', async () => {
  expect(await propertiesOf(await openSample(), 'South wall, ground floor')).toMatchObject({
    Attributes: { Name: 'South wall, ground floor', PredefinedType: 'SOLIDWALL' },
    Materials: { Material: 'Aerated concrete block' },
    Qto_WallBaseQuantities: { Length: '16000 mm', Width: '300 mm' },
    Pset_WallCommon: { IsExternal: 'Yes', FireRating: 'REI 90' },
  });
});

it('gives what comes from the type', async () => {
  expect(await propertiesOf(await openSample(), 'Door 1000 × 2200')).toMatchObject({
    Type: { Name: 'Door 1000 × 2200', OperationType: 'SINGLE_SWING_LEFT' },
    'Materials (type)': { Material: 'Oak' },
    'Pset_DoorCommon (type)': { IsExternal: 'No' },
    Qto_DoorBaseQuantities: { Area: '2.2 m²' },
  });
});

it('reads layers and every kind of property, and steps over a dangling reference', async () => {
  const more = `#50=IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW'),IFCLABEL('TEMPORARY')),$);
#51=IFCPROPERTYBOUNDEDVALUE('Range',$,IFCLENGTHMEASURE(4.),IFCLENGTHMEASURE(2.),$,$);
#52=IFCPROPERTYLISTVALUE('Sizes',$,(IFCINTEGER(1),IFCINTEGER(2)),$);
#53=IFCSIUNIT(*,.POWERUNIT.,.KILO.,.WATT.);
#54=IFCPROPERTYSINGLEVALUE('Power',$,IFCPOWERMEASURE(1.5),#53);
#55=IFCCOMPLEXPROPERTY('Motor',$,'use',(#54));
#56=IFCPROPERTYSET('1000000000000000000000',$,'Mixed',$,(#50,#51,#52,#55,#999));
#57=IFCRELDEFINESBYPROPERTIES('2000000000000000000000',$,$,$,(#33),#56);
#60=IFCMATERIAL('Brick',$,$);
#61=IFCMATERIALLAYER(#60,0.5,$,$,$,$,$);
#62=IFCMATERIALLAYERSET((#61),$,$);
#63=IFCMATERIALLAYERSETUSAGE(#62,.AXIS2.,.POSITIVE.,0.,$);
#64=IFCRELASSOCIATESMATERIAL('3000000000000000000000',$,$,$,(#33),#63);
`;
  const groups = await propertiesOf(await openBytes(smallIfc({ unit: 'foot', more })), 'Loner');
  expect(groups.Mixed).toEqual({
    Status: 'NEW, TEMPORARY',
    Range: '2 ft to 4 ft',
    Sizes: '1, 2',
    'Motor / Power': '1.5 kW',
  });
  expect(groups.Materials).toEqual({ Brick: '0.5 ft' });
});
