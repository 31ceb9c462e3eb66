// What the page calls things, which depends on the monitor's code and detector.

import { setText } from "./dom.js";

const DETECTING = {
  "strip-title": { correlator: "Correlators", bayes: "Subspace probabilities" },
  "strip-note": "A sample of the shots, slowed down. ▼ marks an alarm or a termination.",
  "list-title": "Terminated shots",
  "counts-title": "Terminations",
  "history-title": "Yield and correlations",
  "channels-note": "An eigenstate reads ±1.",
};
const CORRECTING = {
  ...DETECTING,
  "strip-title": { correlator: "Triple correlators", bayes: "Stabilizer probabilities" },
  "strip-note": "A sample of the shots, slowed down. ▼ marks a correction or a termination.",
  "list-title": "Latest shots",
  "counts-title": "Terminations, corrections",
  "history-title": "Yield, corrections and stabilizers",
};
const OWN_WORDS = {
  "bit-flip-3": {
    "strip-title": { ...CORRECTING["strip-title"], correlator: "Filtered parities" },
    "channels-note": "Even parity reads +1.",
  },
};

export const corrects = () => document.body.classList.contains("corrects");

export function showWording(status) {
  if (!status) return;
  document.body.classList.toggle("corrects", Boolean(status.corrections));
  const words = { ...(corrects() ? CORRECTING : DETECTING), ...OWN_WORDS[status.codeName] };
  for (const [id, text] of Object.entries(words)) {
    setText(id, typeof text === "string" ? text : text[status.detector] ?? "Detector");
  }
}

export const isCorrection = ({ kind }) => kind === "correct";
export const frameOf = ({ frame }) => (frame.length ? `frame ${frame.join(" ")}` : "empty frame");
