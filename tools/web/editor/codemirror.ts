// The text area itself. This is bundled apart from the page, and unpacked when it is first shown.

import {defaultKeymap, history, historyKeymap, indentLess, indentMore} from "@codemirror/commands";
import {cpp} from "@codemirror/lang-cpp";
import {bracketMatching, HighlightStyle, indentOnInput, indentUnit,
        syntaxHighlighting} from "@codemirror/language";
import {setDiagnostics} from "@codemirror/lint";
import {searchKeymap} from "@codemirror/search";
import {EditorState, type Extension, type Line} from "@codemirror/state";
import {EditorView, highlightSpecialChars, keymap, lineNumbers} from "@codemirror/view";
import {tags} from "@lezer/highlight";
import type {Diagnostic, LineFaults} from "../worker/protocol";
import {lineMarks, setFaults, setPointed} from "./line_marks";

const INDENT = "    ";

const COLOURS = HighlightStyle.define([
  {tag: tags.comment, color: "#4d6350", fontStyle: "italic"},
  {tag: [tags.keyword, tags.bool, tags.null], color: "#6a1b9a"},
  {tag: tags.typeName, color: "#005c66"},
  {tag: [tags.string, tags.character, tags.number], color: "#9c2f00"},
  {tag: [tags.processingInstruction, tags.function(tags.variableName),
         tags.function(tags.definition(tags.variableName))], color: "#004b8f"},
]);

interface File { name: string; text: string }
interface Listener { changed(text: string): void; run(): void }

export class TextArea {
  private readonly view = new EditorView();
  readonly element = this.view.dom;
  /** Each file keeps its cursor and what it can undo. */
  private readonly states = new WeakMap<File, EditorState>();
  private file?: File;
  /** Tab indents only once the visitor works in the text. Someone who tabs through is not held. */
  private tabIndents = false;

  constructor(private readonly listener: Listener) {}

  open(file: File): void {
    if (file === this.file) return;
    if (this.file) this.states.set(this.file, this.view.state);
    this.file = file;
    this.view.setState(this.states.get(file) ??
                       EditorState.create({doc: file.text, extensions: this.extensions(file)}));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  mark(diagnostics: Diagnostic[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics.map(({line, severity, text}) => {
      const {from, to, text: code} = this.line(line);
      return {from: from + Math.max(0, code.search(/\S/)), to, severity, message: text,
              markClass: `marked-${severity}`};
    })));
  }

  showFaults(lines: LineFaults[]): void {
    this.view.dispatch({effects: setFaults.of(
      lines.map(({line, faults}) => ({at: this.line(line).from, faults})))});
  }

  point(line: number | undefined): void {
    this.view.dispatch({effects: setPointed.of(line === undefined ? null : this.line(line).from)});
    if (line !== undefined && !this.view.hasFocus) this.scrollTo(line);
  }

  /** Scrolls only the text. The page stays where the visitor has put it. */
  scrollTo(line: number): void {
    this.view.requestMeasure({
      read: ({scrollDOM: {scrollTop, clientHeight}}) => {
        const {top, bottom} = this.view.lineBlockAt(this.line(line).from);
        return top < scrollTop || bottom > scrollTop + clientHeight ?
          top - clientHeight / 2 : scrollTop;
      },
      write: (top, {scrollDOM}) => { scrollDOM.scrollTop = top; }});
  }

  reveal(line: number): void {
    this.view.dispatch({selection: {anchor: this.line(line).from}, scrollIntoView: true});
    this.view.focus();
  }

  /** A compiler may name the line after the last. */
  private line(number: number): Line {
    return this.view.state.doc.line(Math.min(number, this.view.state.doc.lines));
  }

  private extensions({name}: File): Extension {
    const run = () => (this.listener.run(), true);
    const indent = (view: EditorView) => {
      if (!view.state.selection.main.empty) return indentMore(view);
      view.dispatch(view.state.replaceSelection(INDENT), {userEvent: "input"});
      return true;
    };
    return [
      lineNumbers(), lineMarks, history(), highlightSpecialChars(),
      name.endsWith(".md") ? EditorView.lineWrapping :
        [cpp(), syntaxHighlighting(COLOURS), bracketMatching()],
      indentUnit.of(INDENT), indentOnInput(),
      keymap.of([{key: "Mod-Enter", run}, {key: "Mod-s", run},
                 {key: "Tab", run: (view) => this.tabIndents && indent(view),
                  shift: (view) => this.tabIndents && indentLess(view)},
                 ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({"aria-label": "The file's text",
                                       "aria-describedby": "editor-keys"}),
      EditorView.domEventObservers({
        mousedown: () => { this.tabIndents = true; },
        blur: () => { this.tabIndents = false; },
        keydown: ({key}) => {
          if (key !== "Tab" && key !== "Shift") this.tabIndents = key !== "Escape";
        }}),
      // The page opens a dropped file, which CodeMirror would paste into this one.
      EditorView.domEventHandlers({drop: ({dataTransfer}) => !!dataTransfer?.files.length}),
      EditorView.updateListener.of(({docChanged, state}) => {
        if (docChanged) this.listener.changed(state.doc.toString());
      })];
  }
}

Object.assign(window, {trap14CodeMirror: {TextArea, EditorView}}); // the tests use EditorView
