export const COLORS = {
  ship: 0x7df9ff,
  flame: 0xffa94d,
  bullet: 0xfff3b0,
  shield: 0x5dffb0,
  rapid: 0xffd84d,
  spread: 0xff7ad9,
};

export function rockColor(size: number): number {
  return [0xff8f70, 0xe07bff, 0x8c9bff][size - 1];
}
