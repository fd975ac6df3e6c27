import { expect, test } from '@jest/globals';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../helpers/run-command';

function readCodes(typeName: string): string[] {
  const folder = join(root, 'src/support/errors');
  const files = readdirSync(folder).map((name) => join(folder, name));
  const program = ts.createProgram(files, { noLib: true, noResolve: true, types: [] });
  const checker = program.getTypeChecker();
  return program
    .getSourceFiles()
    .flatMap((file) => file.statements.filter(ts.isTypeAliasDeclaration))
    .filter((alias) => alias.name.text === typeName)
    .map((alias) => checker.getTypeAtLocation(alias.name))
    .flatMap((type) => (type.isUnion() ? type.types : [type]))
    .map((type) => (type.isStringLiteral() ? type.value : `<${checker.typeToString(type)}>`));
}

test.each(['ErrorCode', 'WarningCode'])(
  'docs/errors.md lists every %s',
  (typeName) => {
    const codes = readCodes(typeName);
    const words = new Set(readFileSync(join(root, 'docs/errors.md'), 'utf8').match(/[\w-]+/g));

    expect(codes).not.toEqual([]);
    expect(codes.filter((code) => !words.has(code))).toEqual([]);
  },
  60_000,
);
