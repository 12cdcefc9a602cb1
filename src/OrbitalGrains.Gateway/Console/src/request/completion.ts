import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import { getLocation, type JSONPath } from "jsonc-parser";

/** What completion reads of a JSON Schema. */
export interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  description?: string;
  properties?: Record<string, Schema>;
  items?: Schema;
  enum?: unknown[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

/** Offers the fields and the words that the request's schema allows inside the quotes at the cursor. */
export function completionFrom(root: Schema): CompletionSource {
  const variantsOf = (schema: Schema | undefined): Schema[] =>
    schema === undefined
      ? []
      : [
          schema,
          ...[root.$defs?.[schema.$ref?.split("/").at(-1) ?? ""], schema.anyOf, schema.oneOf, schema.allOf].flat().flatMap(variantsOf),
        ];

  const schemasAt = (path: JSONPath): Schema[] =>
    path.reduce(
      (schemas, part) => schemas.flatMap((schema) => variantsOf(typeof part === "number" ? schema.items : schema.properties?.[part])),
      variantsOf(root),
    );

  const fieldsOf = (schema: Schema): Completion[] =>
    Object.entries(schema.properties ?? {}).map(([label, field]) => ({
      label,
      info: variantsOf(field).find((v) => v.description)?.description,
    }));

  const wordsOf = (schema: Schema): Completion[] =>
    (schema.enum ?? []).filter((word) => typeof word === "string").map((label) => ({ label }));

  return (context) => {
    const typed = context.matchBefore(/"\w*/);
    if (typed === null) {
      return null;
    }

    const { path, isAtPropertyKey, previousNode } = getLocation(context.state.doc.toString(), context.pos);
    const options = isAtPropertyKey ? schemasAt(path.slice(0, -1)).flatMap(fieldsOf) : schemasAt(path).flatMap(wordsOf);
    return previousNode?.offset === typed.from ? { from: typed.from + 1, options, validFor: /^\w*$/ } : null;
  };
}
