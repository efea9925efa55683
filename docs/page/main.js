import { load, rows, session } from 'saddle';

const MODEL = `
  set ITEM;
  param weight{ITEM};
  param worth{ITEM};
  param room default 7;
  var take{ITEM} binary;
  maximize total: sum{i in ITEM} worth[i] * take[i];
  subject to bag: sum{i in ITEM} weight[i] * take[i] <= room;
`;
const data = {
  ITEM: ['tent', 'stove', 'camera', 'food'],
  weight: { tent: 4, stove: 2, camera: 1, food: 3 },
  worth: { tent: 9, stove: 4, camera: 3, food: 8 },
};

const slider = document.querySelector('input');
const ready = load(MODEL, { data }).then(session);

async function update() {
  const result = await (await ready).solve({ set: { room: slider.valueAsNumber } });
  const taken = rows(result.variables, 'take').filter(([, value]) => value === 1);
  document.querySelector('output').textContent = slider.value;
  document.querySelector('p').textContent =
    `Take ${taken.map(([item]) => item).join(', ')}: worth ${result.objective}.`;
}

slider.addEventListener('input', update);
update();
