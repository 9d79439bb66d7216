// Usage: node compile.js INVAR SAMPLES. Fails if KaTeX refuses any result, in any form.

const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const katex = require("katex");

const [invar, samples] = process.argv.slice(2);
const count = readFileSync(samples, "utf8").trim().split("\n").length;
const compile = (latex) => katex.renderToString(latex, { displayMode: true, strict: "error" });

// The renderer must itself be able to fail.
for (const bad of ["c_{1}_{a}", "\\left( x \\\\ y", "\\nosuch"]) assert.throws(() => compile(bad));

const forms = [
  ["read"],
  ...["ricci", "riemann", "weyl", "inv"].map((output) => ["simplify", "--output", output]),
  ["simplify", "--width", "25"],
];
for (const form of forms) {
  const flags = [...form, "--file", samples, "--format", "latex"];
  const text = execFileSync(invar, flags, { encoding: "utf8", stdio: "pipe" });
  const results = text.match(/\\begin\{aligned\}[^]*?\\end\{aligned\}|.+/g);
  assert.equal(results.length, count, form.join(" "));
  results.forEach(compile);
}
console.log(`KaTeX compiled ${count * forms.length} results`);
