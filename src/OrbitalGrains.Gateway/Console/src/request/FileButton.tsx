import type { VNode } from "preact";

export function FileButton({ label, onPick }: { label: string; onPick: (file: File) => void }): VNode {
  function pick(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (file) {
      onPick(file);
    }

    // So that the same file, corrected, can be picked again.
    input.value = "";
  }

  return (
    <label class="button">
      {label}
      <input type="file" class="unseen" onChange={(e) => pick(e.currentTarget)} />
    </label>
  );
}
