import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

export const editorTheme: Extension = [
  EditorView.theme({
    "&": { height: "100%", fontSize: "13px" },
    "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
    ".cm-content": { caretColor: "var(--ink)" },
    ".cm-gutters": { background: "transparent", color: "var(--muted)", border: "none", padding: "0 6px" },
    "&.cm-focused .cm-matchingBracket": { background: "var(--active-wash)" },
    ".cm-tooltip": { background: "var(--card)", border: "1px solid var(--edge)", borderRadius: "4px" },
    ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent)", color: "var(--card)" },
    ".fault": { textDecoration: "underline wavy var(--bad)", textUnderlineOffset: "3px" },
    ".fault-message": {
      padding: "4px 10px",
      borderLeft: "3px solid var(--bad)",
      background: "var(--bad-wash)",
      color: "var(--bad)",
      fontFamily: "var(--sans)",
      whiteSpace: "pre-wrap",
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: "var(--accent)" },
      { tag: tags.string, color: "var(--good)" },
      { tag: [tags.number, tags.bool, tags.null], color: "var(--notable)" },
    ]),
  ),
];
