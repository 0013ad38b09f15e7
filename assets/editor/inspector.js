// Shows a form in the bar under the plan. It is rebuilt only when its `id` changes, so typing is not lost.
// A form is { id, title, fields, note, buttons }. A field is { label, value, set }, with a `unit`,
// `options` or neither (a tick box).

import { parsed, typed } from "./numbers.js";

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export class Inspector {
  constructor(editor, root) {
    Object.assign(this, { editor, root });
  }

  show(form) {
    const another = form?.id !== this.form?.id;
    this.form = form;
    this.root.hidden = !form;
    if (!form) return;
    if (another) this.build();
    this.root.querySelector("strong").textContent = form.title;
    this.root.querySelector("output").textContent = form.note ?? "";
    form.fields.forEach((field, index) => this.fill(this.inputs[index], field));
    // Later, or the click that opened the form would take the focus back.
    if (another && form.asks) setTimeout(() => this.inputs[0]?.focus({ preventScroll: true }));
  }

  build() {
    const { fields, buttons } = this.form;
    this.inputs = fields.map((field, index) => this.input(field, index));
    const labels = fields.map(({ label, unit, options }, index) => {
      const made = element("label");
      made.append(...(unit || options ? [label, this.inputs[index], unit?.label ?? ""] : [this.inputs[index], label]));
      return made;
    });
    const actions = Object.keys(buttons).map((name) =>
      element("button", { textContent: name, onclick: () => this.form.buttons[name]() }),
    );
    this.root.replaceChildren(element("strong"), ...labels, element("output"), ...actions);
  }

  input({ label, unit, options }, index) {
    const input = options ? element("select") : element("input", { type: unit ? "text" : "checkbox" });
    input.append(...Object.entries(options ?? {}).map(([value, name]) => new Option(name, value)));
    input.ariaLabel = label;
    input.onchange = () => {
      const value = unit ? parsed(input.value, unit) : options ? input.value : input.checked;
      input.ariaInvalid = Number.isNaN(value);
      if (!Number.isNaN(value) && input === this.inputs[index]) this.form?.fields[index].set(value);
      this.editor.redraw();
    };
    return input;
  }

  fill(input, { value, unit, options }) {
    if (options) input.value = value;
    else if (!unit) input.checked = value;
    else if (!input.matches(":focus, [aria-invalid=true]")) input.value = input.dataset.shown = typed(value, unit);
  }
}
