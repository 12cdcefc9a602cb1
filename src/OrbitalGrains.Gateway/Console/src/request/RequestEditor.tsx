import type { EditorView } from "@codemirror/view";
import type { RefObject, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { count } from "../format";
import { call, get } from "../service/client";
import { useAction, useResource } from "../service/hooks";
import type { Plan } from "../service/types";
import { Card, Problem } from "../shell/parts";
import { href } from "../shell/route";
import type { Schema } from "./completion";
import { draftOf, keepDraft, keepRequest, textOf } from "./drafts";
import { Editor } from "./Editor";
import { FileButton } from "./FileButton";
import { markField, setMarks } from "./markField";
import { marksOf, type Mark } from "./marks";

interface Props {
  /** Names the draft. */
  origin: string;
  original: string;
  view: RefObject<EditorView | null>;
}

/** Changes the whole text as one edit, which can be undone. */
export function rewrite(view: EditorView | null, change: (text: string) => string): void {
  view?.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: change(view.state.doc.toString()) } });
}

export function RequestEditor({ origin, original, view }: Props): VNode {
  const [text, setText] = useState(draftOf(origin) ?? original);
  const [sent, setSent] = useState<string>();
  const [marks, showMarks] = useState<Mark[]>([]);
  const schema = useResource((signal) => get<Schema>("schema/request.json", signal), []);
  const planning = useAction();

  const plan = (): void =>
    planning.perform(async (signal) => {
      const body = view.current?.state.doc.toString() ?? text;
      setSent(body);
      const { id } = await call<Plan>("v1/plan", { method: "POST", body, signal });
      keepRequest(id, body);
      location.hash = href("plans", id);
    });

  function edited(next: string): void {
    setText(next);
    keepDraft(origin, next === original ? null : next);
    showMarks(view.current?.state.field(markField) ?? []);
  }

  function goTo({ from, to }: Mark): void {
    view.current?.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    view.current?.focus();
  }

  useEffect(() => {
    const found = planning.error && sent === text ? marksOf(planning.error, text) : [];
    view.current?.dispatch({
      effects: setMarks.of(found),
      selection: found[0] && { anchor: found[0].from },
      scrollIntoView: found.length > 0,
    });
    showMarks(found);
  }, [planning.error]);

  const tools = (
    <div class="row">
      {text !== original && <button onClick={() => rewrite(view.current, () => original)}>Reset</button>}
      <FileButton label="Open a file…" onPick={(file) => void textOf(file).then((read) => rewrite(view.current, () => read))} />
      {planning.isBusy && <button onClick={planning.abort}>Stop</button>}
      <button class="primary" title="Ctrl+Enter" aria-disabled={planning.isBusy} onClick={plan}>
        {planning.isBusy ? "Planning…" : "Plan"}
      </button>
    </div>
  );
  return (
    <Card title="Request" tools={tools} class="request">
      {marks.length > 0 ? (
        <div class="notice bad faults" role="alert">
          <strong>
            {planning.error?.code === "planning_failed" ? "There is no plan" : `The request has ${count(marks.length, "fault")}`}
          </strong>
          <ul>
            {marks.map((mark, index) => (
              <li key={index}>
                <button class="link" onClick={() => goTo(mark)}>
                  Line {view.current?.state.doc.lineAt(mark.from).number}
                </button>{" "}
                {mark.message}
              </li>
            ))}
          </ul>
          {planning.error?.message.match(/^Note: .*/gm)?.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </div>
      ) : (
        <Problem error={sent === text || planning.error?.status !== 400 ? planning.error : undefined} />
      )}
      <Editor view={view} initialText={text} schema={schema.value} onChange={edited} onSubmit={plan} />
    </Card>
  );
}
