import { parseTree, type Node } from "jsonc-parser";
import type { ServiceError } from "../service/client";

/** A fault, and the stretch of the request's text that it is about. */
export interface Mark {
  from: number;
  to: number;
  message: string;
}

/** Finds the service's objections in the text. One that is about no place in it gives none. */
export function marksOf(error: ServiceError, text: string): Mark[] {
  const position = error.code === "invalid_body" ? /line (\d+), column (\d+)/.exec(error.message) : null;
  if (position) {
    const lineStart = text.split("\n", Number(position[1]) - 1).reduce((length, line) => length + line.length + 1, 0);
    const from = Math.min(text.length, lineStart + Number(position[2]) - 1);
    return [{ from, to: Math.min(text.length, from + 1), message: error.message }];
  }

  const root = parseTree(text, [], { allowTrailingComma: true });
  if (root === undefined) {
    return [];
  }

  const faults = error.code === "planning_failed" ? stepNamedIn(error.message, root) : error.faults;
  return faults.map(({ field, message }) => ({ ...stretchOf(nearest(root, field)), message }));
}

function stepNamedIn(message: string, root: Node): { field: string; message: string }[] {
  const id = /\b[Ss]tep '(.+?)'/.exec(message)?.[1];
  const index = nearest(root, "custom_job.steps").children?.findIndex((step) => id !== undefined && nearest(step, "id").value === id) ?? -1;
  return index < 0 ? [] : [{ field: `custom_job.steps[${index}].id`, message }];
}

/** The value at a path such as custom_job.steps[2].duration_s or, where it is missing, the nearest one around it. */
function nearest(root: Node, path: string): Node {
  let node = root;
  for (const part of path.match(/[^.[\]]+/g) ?? []) {
    const inner =
      node.type === "array"
        ? node.children?.[Number(part)]
        : node.children?.findLast((property) => String(property.children?.[0]?.value).toLowerCase() === part.toLowerCase())?.children?.[1];
    if (inner === undefined) {
      break;
    }

    node = inner;
  }

  return node;
}

/** Of a list or an object only the name and the opening bracket, so that the message stands near them. */
function stretchOf(node: Node): { from: number; to: number } {
  const from = node.parent?.type === "property" ? node.parent.offset : node.offset;
  return { from, to: node.offset + (node.children ? 1 : node.length) };
}
