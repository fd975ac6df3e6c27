import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { limits, priorities, statuses } from './api';

const id = z.int32().positive();
const fromDigits = z.string().regex(/^\d+$/, 'Expected a whole number').transform(Number);
// Postgres cannot store a null character.
const text = z.string().refine((value) => !value.includes('\0'), 'Contains a null character');

const fields = z.object({
  title: text.trim().min(1, 'Must not be empty').max(limits.title),
  description: text.max(limits.description),
  status: z.enum(statuses),
  priority: z.literal(priorities),
  points: z.int().min(0).max(limits.points),
});

export const newIssue = fields.extend({
  assigneeId: id.optional(),
  clientKey: z.int().negative().optional(),
  id: id.optional(),
});
export const issuePatch = fields.extend({ assigneeId: id.nullable() }).partial();
export const issueParams = z.object({ id: fromDigits.pipe(id) });
export const pageQuery = z.object({
  status: z.enum(statuses).optional(),
  limit: fromDigits.pipe(z.int().min(1).max(limits.page)).optional(),
  after: fromDigits.pipe(id).optional(),
});
export const eventsQuery = z.object({ since: fromDigits.optional() });
export const flaky = z.object({ enabled: z.boolean() });

/** Returns the checked value, or refuses the request with a message that names the field. */
export function parse<Output>(schema: z.ZodType<Output>, value: unknown): Output {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.map(
    ({ path, message }) => `${path.join('.') || 'body'}: ${message}`,
  );
  throw new HTTPException(400, { message: problems.join('; ') });
}

export async function parseBody<Output>(schema: z.ZodType<Output>, c: Context): Promise<Output> {
  // A page of another site cannot send this type without the server's consent.
  if (!c.req.header('Content-Type')?.startsWith('application/json')) {
    throw new HTTPException(415, { message: 'The body must be application/json.' });
  }
  const body: unknown = await c.req.json().catch(() => {
    throw new HTTPException(400, { message: 'The body is not valid JSON.' });
  });
  return parse(schema, body);
}
