// Choosing another unit converts the number beside it.

import { linkButton, on } from "../dom.js";
import { parseNumber, writeConverted } from "../numbers.js";
import { clearHint, setValue, showHint } from "./fields.js";
import { announceChange } from "./form.js";

// What was typed before a run of conversions. Each starts from it, so rounding never adds up.
const originals = new WeakMap();

export function setUpUnits() {
  // While capturing, so that nothing else sees the new unit beside the old number.
  on(document, "input", "select[data-unit]", convert, { capture: true });
}

function convert(select) {
  const input = select.previousElementSibling;
  const last = originals.get(input);
  const isUntouched = last?.shown === `${input.value} ${select.dataset.unit}`;
  const { text, unit } = isUntouched ? last : { text: input.value, unit: select.dataset.unit };
  select.dataset.unit = select.value;

  const from = [...select.options].find((option) => option.value === unit);
  const [to] = select.selectedOptions;
  const number = parseNumber(text);
  if (!from || !number) return clearHint(input);

  const converted = writeConverted((number * from.dataset.si) / to.dataset.si);
  setValue(input, from === to ? text : converted);
  originals.set(input, { text, unit, shown: `${input.value} ${to.value}` });
  if (from === to) return;

  const keep = linkButton(`Keep ${text} ${to.text}`, () => {
    setValue(input, text);
    input.focus();
    announceChange();
  });
  showHint(input, `Converted from ${text} ${from.text}. `, keep);
}
