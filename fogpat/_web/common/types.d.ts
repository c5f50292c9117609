// What the server sends to both pages.

type Trend = "worse" | "better" | "same";

/** A line of the scorecard, and how it differs from an earlier one. */
interface Line {
  title: string;
  words: string;
  proof: string;
  proven: boolean;
  was: string;
  trend: Trend;
}
