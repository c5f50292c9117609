// What the server sends. People and teams are positions in the roster's lists.

type Mark = "free" | "costs" | "barred";
type MoveWords = [person: string, source: string, target: string];
type Count = [attribute: string, level: string, members: number, low: number, high: number];

/** Where the picked person would go: to a team, or in exchange for someone. */
type Target = { team: number; other?: number };

interface Lens {
  title: string;
  kind: "flag" | "category" | "number" | "rule" | "wish";
  levels: [name: string, holders: number[]][];
}

interface Roster {
  cohort: string;
  account: string;
  ids: string[];
  labels: string[];
  teams: { name: string; title: string; heading: string }[];
  lenses: Lens[];
  inApp: boolean;
  hasHidden: boolean;
  hasWishes: boolean;
}

interface TeamState {
  size: number;
  properSize: string;
  sizeOff: number;
  off: number;
  combinationsOff: number;
  ranges: [name: string, range: string][];
  means: [name: string, mean: string][];
  counts: Count[];
}

interface State {
  revision: number;
  run: string;
  published: boolean;
  unsaved: boolean;
  team: number[];
  locked: number[];
  moved: number[];
  optimal: boolean;
  headline: string;
  deviation: { total: number; rise: number; floor: number };
  against: string;
  scorecard: Line[];
  warnings: string[];
  status: string;
  lost: string[];
  teams: TeamState[];
  lenses: Lens[];
  steps: { kind: "manual" | "repair"; moves: MoveWords[] }[];
  canRedo: boolean;
  said?: string;
}

interface Hints {
  facts: [column: string, value: string][];
  rules: string[];
  wishes: { words: string; met: boolean }[];
  people: Mark[];
  teams: Mark[];
  partners: number[][];
}

interface Preview {
  moves: MoveWords[];
  broken: string[];
  free: boolean;
  deviation: number;
  lines: { words: string; trend: Trend }[];
}

type Site = "canvas" | "moodle";

interface Handouts {
  official: string | null;
  named: boolean;
  hasFreeTime: boolean;
  exported: string;
  columns: string[];
  sites: Record<
    Site,
    { fields: [field: string, title: string][]; evident: { field: string; column: string }[] }
  >;
}

interface TeamSheet {
  title: string;
  members: string[];
  free: { times: string[]; count: string }[];
}

interface Download {
  name: string;
  base64: string;
  notes: string[];
}

interface Answers {
  roster: Roster;
  state: State;
  pick: Hints;
  preview: Preview;
  move: State;
  lock: State;
  undo: State;
  redo: State;
  accept: State;
  save: State;
  publish: State;
  handouts: Handouts;
  sheets: { teams: TeamSheet[] };
  workbook: Download;
  report: Download;
  groups: Download;
  repair: {
    words: string;
    options: {
      words: string;
      whole: boolean;
      changes: Line[];
      left: string[];
      moves: MoveWords[];
    }[];
    mayLookFurther: boolean;
  };
  official: {
    meanwhile: boolean;
    run: string | null;
    by: string;
    at: string;
    table: string | null;
  };
}
