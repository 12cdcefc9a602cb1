import { autocompletion, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { completionFrom, type Schema } from "./completion";
import { editorTheme } from "./editorTheme";
import { markField } from "./markField";

interface Props {
  /** Is given the editor. */
  view: RefObject<EditorView | null>;
  initialText: string;
  schema: Schema | undefined;
  onChange: (text: string) => void;
  onSubmit: () => void;
}

/** Tab is left to the browser, so the keyboard is never trapped here. */
export function Editor(props: Props): VNode {
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  useLayoutEffect(() => {
    const submit = (): boolean => {
      latest.current.onSubmit();
      return true;
    };

    // In a shadow root the editor's styles are constructed sheets, which the content security policy allows.
    const root = host.current?.attachShadow({ mode: "open" });
    const view = (props.view.current = new EditorView({
      parent: root,
      root,
      doc: props.initialText,
      extensions: [
        [lineNumbers(), EditorView.lineWrapping, editorTheme, markField],
        [json(), history(), bracketMatching(), closeBrackets(), indentOnInput()],
        autocompletion({ override: [(context) => completionFrom(latest.current.schema ?? {})(context)], icons: false }),
        keymap.of([{ key: "Mod-Enter", run: submit }, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "Request in JSON", tabindex: "0" }),
        EditorView.domEventHandlers({ beforeinput: typeOverLines }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) {
            latest.current.onChange(update.state.doc.toString());
          }
        }),
      ],
    }));
    return () => view.destroy();
  }, []);
  return <div class="editor" ref={host} />;
}

/** Chromium would join the lines itself, with inline styles that the content security policy refuses. */
function typeOverLines(event: InputEvent, view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  const isOverLines = event.inputType === "insertText" && view.state.doc.lineAt(from).to < to;
  if (isOverLines) {
    view.dispatch(view.state.replaceSelection(event.data ?? ""), { scrollIntoView: true, userEvent: "input.type" });
  }

  return isOverLines;
}
