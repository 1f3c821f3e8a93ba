// The small forms of the Translate tab.

import {type Child, html} from "../views/dom";

export const field = (label: string, control: HTMLElement): HTMLElement =>
  html("label", {class: "field"}, html("span", {}, label), control);

export function fields(submit: () => void, ...content: Child[]): HTMLElement {
  const form = html("form", {class: "fields"}, content);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  return form;
}
