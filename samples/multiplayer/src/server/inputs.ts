import { z } from 'zod';
import { MAX_NAME_LENGTH, type Direction, type JoinOptions } from '../common/protocol';

const label = z.string().trim().min(1).max(MAX_NAME_LENGTH);
const axis = z.number().min(-1).max(1);

export const joinOptions: z.ZodType<JoinOptions> = z.strictObject({ name: label, arena: label });
export const direction: z.ZodType<Direction> = z.strictObject({ x: axis, y: axis });
