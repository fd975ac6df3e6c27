import ts from 'typescript';

/**
 * Lists what users can name, given the file of each entry point: each export, as a value and as a
 * type, and the public members of both. For example, `rx-world: type World.spawn`.
 */
export function publicNamesOf(files: ReadonlyMap<string, string>): string[] {
  const program = ts.createProgram([...files.values()], {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();

  /** Leaves out private members, and those of the language, such as an array's `push`. */
  function isOwnAndPublic(member: ts.Symbol): boolean {
    // The compiler's name for a member with a symbol as its key is `__@key@id`.
    if (/^(#|__@)/.test(member.name)) return false;
    return (member.declarations ?? []).every(
      (declaration) =>
        !program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
        !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) &&
        !ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal'),
    );
  }

  function withMembers(name: string, type: ts.Type): string[] {
    const members = checker.getPropertiesOfType(type).filter(isOwnAndPublic);
    return [name, ...members.map((member) => `${name}.${member.name}`)];
  }

  function namesOf(exported: ts.Symbol): string[] {
    const isAlias = exported.flags & ts.SymbolFlags.Alias;
    const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
    const names: string[] = [];
    if (symbol.flags & ts.SymbolFlags.Type) {
      names.push(...withMembers(`type ${exported.name}`, checker.getDeclaredTypeOfSymbol(symbol)));
    }
    const isTypeOnly = exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    if (symbol.flags & ts.SymbolFlags.Value && !isTypeOnly) {
      names.push(...withMembers(`value ${exported.name}`, checker.getTypeOfSymbol(symbol)));
    }
    return names;
  }

  return [...files].flatMap(([specifier, file]) => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`The entry point ${specifier} has no file ${file}.`);
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(source)!);
    return exports.flatMap(namesOf).map((name) => `${specifier}: ${name}`);
  });
}
