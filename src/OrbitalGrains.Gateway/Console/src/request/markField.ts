import { StateEffect, StateField, type Range } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import type { Mark } from "./marks";

export const setMarks = StateEffect.define<Mark[]>();

class Message extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Message): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), { className: "fault-message", textContent: this.text });
  }
}

/** Each fault follows its field through edits elsewhere, and goes when the field itself is edited. */
export const markField = StateField.define<Mark[]>({
  create: () => [],
  update: (marks, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ??
    (changes.empty
      ? marks
      : marks
          .filter((mark) => changes.touchesRange(mark.from, mark.to) === false)
          .map((mark) => ({ ...mark, from: changes.mapPos(mark.from), to: changes.mapPos(mark.to) }))),
  provide: (field) =>
    EditorView.decorations.compute([field], (state): DecorationSet => {
      const ranges = state
        .field(field)
        .flatMap(({ from, to, message }): Range<Decoration>[] => [
          ...(from < to ? [Decoration.mark({ class: "fault" }).range(from, to)] : []),
          Decoration.widget({ widget: new Message(message), block: true, side: 1 }).range(state.doc.lineAt(from).to),
        ]);
      return Decoration.set(ranges, true);
    }),
});
