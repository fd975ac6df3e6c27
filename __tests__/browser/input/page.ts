import { World } from 'rx-world';
import { createKeyboard, createPointer, createVirtualButtons } from 'rx-world/input';

const byId = (id: string) => document.getElementById(id)!;
const world = new World();
const log: string[] = [];
const pointer = createPointer(world, { target: byId('stage') });
const keyboard = createKeyboard(world, { preventDefault: ['Space'] });
const buttons = createVirtualButtons(world);
buttons.attach('fire', byId('fire'));

for (const device of [pointer, keyboard, buttons]) {
  device.press$.subscribe((name) => log.push(`press ${name}`));
  device.release$.subscribe((name) => log.push(`release ${name}`));
}
for (const id of ['child', 'fire'])
  byId(id).addEventListener('click', () => log.push(`click ${id}`));
const { EditContext } = window as unknown as { EditContext: new () => object };
Object.assign(byId('editor'), { editContext: new EditContext() });

const inputPage = { log, pointer };
Object.assign(window, { inputPage });

export type InputPage = typeof inputPage;
