// What the server sends to the set-up page. People are ids here, and teams are names.

type Step = "start" | "roster" | "teams" | "solve";
type Piece = Node | string | false;
/** What the server knows something by, and what to call it. */
type Choice = [value: string, label: string];

/** What a step puts on the page, and in the bar below it. */
interface Drawn {
  body: Piece[];
  standing?: string;
  onward?: Piece[];
}

interface FirstPage {
  folder: string;
  megabytes: number;
  recipes: [recipe: string, title: string, about: string][];
  configs: string[];
  runs: StoredRun[];
  runsFault: string | null;
}

interface StoredRun {
  run_id: string;
  started_utc: string;
  cohort: string;
  state: string;
  people: number;
  teams: number;
  unsaved: boolean;
}

interface RosterColumn {
  name: string;
  title: string;
  role: string;
  roles: string[];
  cells: string[];
  levels: [level: string, count: number][];
  summary: string;
  remark: string;
  kind: "category" | "number" | null;
  best: "lowest" | "highest" | null;
  /** Whether any of its levels are merged, or null if they cannot be. */
  merged: boolean | null;
}

interface RosterTable {
  name: string;
  rows: number;
  columns: RosterColumn[];
}

interface UnmatchedName {
  typed: string;
  join: number | null;
  about: string;
  isTeam: boolean;
  offers: { label: string; person?: string; team?: string }[];
}

interface ListedTeam {
  name: string;
  least: string;
  most: string;
}

interface TeamSettings {
  words: string;
  by: "count" | "size" | "list";
  count: number | null;
  size: number | null;
  rows: ListedTeam[];
  source: string | null;
  areChosen: boolean;
  takesLimits: boolean;
  least: number | null;
  most: number | null;
  optional: boolean | null;
  within: string | null;
  names: Choice[];
}

interface StatedRule {
  words: string;
  rows: number[];
  quota: number | null;
  blamed: boolean;
}

interface Fault {
  words: string;
  details: string[];
  remedy: [edit: string, words: string] | null;
}

interface Card {
  headline: string;
  /** What a proof takes as given. */
  given: string;
  kept: boolean;
  optimal: boolean;
  stopped: boolean;
  lines: Line[];
  warnings: string[];
  spreads: [attribute: string, counts: string][];
  details: string[];
}

interface Progress {
  running: boolean;
  now: (Card & { teamNames: string[]; team: number[]; late: string[]; run: string | null }) | null;
  earlier: Card | null;
  changes: string[];
}

interface Setup {
  revision: string;
  name: string;
  canUndo: boolean;
  fault: Fault | null;
  files: string[];
  tables: RosterTable[];
  people: Choice[];
  cohort: string;
  hasId: boolean;
  leftOut: { words: string; key: string; column: string; place: number }[];
  notes: string[];
  questions: string[];
  unmatched: { names: UnmatchedName[]; more: boolean };
  confirmed: { typed: string; join: number | null; meant: string }[];
  keep: { run: string; moves: number } | null;
  newerRun: string | null;
  teams: TeamSettings;
  priorities: Choice[];
  pairs: boolean | null;
  rules: StatedRule[];
  progress: Progress;
}

interface SetupAnswer {
  setup: Setup | null;
  said: string | null;
}
