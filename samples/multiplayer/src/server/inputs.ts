import { z } from 'zod';
import { MAX_INPUT_SECONDS } from '../common/movement';
import { MAX_NAME_LENGTH, type JoinOptions, type NumberedInput } from '../common/protocol';

const label = z.string().trim().min(1).max(MAX_NAME_LENGTH);
const axis = z.number().min(-1).max(1);

export const joinOptions: z.ZodType<JoinOptions> = z.strictObject({ name: label, arena: label });
export const numberedInput: z.ZodType<NumberedInput> = z.strictObject({
  sequence: z.int().min(1),
  x: axis,
  y: axis,
  seconds: z.number().min(0).max(MAX_INPUT_SECONDS),
});
