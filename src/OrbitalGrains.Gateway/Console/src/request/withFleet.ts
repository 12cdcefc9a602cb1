import { createScanner, parseTree, type Node } from "jsonc-parser";

const FLEET_FIELDS = ["satellite_id", "satellite_ids", "fleet", "walker", "fleet_id"];

/** The request on other satellites, with all else as it was written, comments too. Their list may be long, so it goes last. */
export function withFleet(text: string, satelliteIds: number[]): string {
  const fleet = `"satellite_ids": [${satelliteIds.join(", ")}]`;
  const root = parseTree(text, [], { allowTrailingComma: true });
  const last = root?.type === "object" ? root.children?.at(-1) : undefined;
  if (!last) {
    return `{\n  ${fleet}\n}\n${/^\s*(\{\s*\})?\s*$/.test(text) ? "" : text}`;
  }

  const isFleet = (property: Node): boolean => FLEET_FIELDS.includes(String(property.children?.[0]?.value).toLowerCase());
  const end = last.offset + last.length;
  return (root?.children ?? []).filter(isFleet).reduceRight(without, `${text.slice(0, end)},\n  ${fleet}${text.slice(end)}`);
}

/** Takes out a property and the comma after it. */
function without(text: string, { offset, length }: Node): string {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset + length);
  scanner.scan();
  const commaAt = scanner.getTokenOffset();
  const after = text.slice(offset + length, commaAt) + text.slice(text[commaAt] === "," ? commaAt + 1 : commaAt);
  return text.slice(0, offset) + after.trimStart();
}
