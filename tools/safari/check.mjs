// Holds the card to Safari 15.4, the oldest that Home Assistant accepts.
//
// tsconfig.json refuses later JavaScript built-ins, and top-level await. This does the rest: every word of the
// style sheet, and every name of the browser's that the scripts use, must be listed in known.txt.

import { readdirSync, readFileSync } from "node:fs";

const read = (path) => readFileSync(path, "utf8");
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1] ?? match[0]);
const uncommented = (text) => text.replace(/\/\*[\s\S]*?\*\/|(?<=^|\s)\/\/ .*/gm, "");

const [STYLE_WORDS, SCRIPT_NAMES] = read("tools/safari/known.txt")
  .split(/^(?=# The scripts)/m)
  .map((part) => new Set(part.replace(/^#.*/gm, "").split(/\s+/)));
const FOLDER = "custom_components/lunation/card/frontend";
const DOM_TYPES = `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/lib.dom.d.ts`;
const BROWSER_NAMES = new Set(all(read(DOM_TYPES), /^\s*(?:readonly |declare \w+ |get )?(\w+)\??[:(<]/gm));

const unknown = (known, words) => [...new Set(words)].filter((word) => !known.has(word));
const matching = (text, rules) => Object.keys(rules).filter((name) => rules[name].test(text));

function styleFaults(source) {
  const css = uncommented(source).replace(/"[^"]*"|--[\w-]+|#\w+/g, "");
  const declarations = all(css, /{([^{}]*)}/g).join(";");
  const selectors = css.replace(/{[^{}]*}/g, ";");
  return [
    // Properties, keywords, functions and units.
    ...unknown(STYLE_WORDS, all(declarations, /-?[a-z][a-z-]*\(?/gi)),
    // At-rules, media features, pseudo-classes and pseudo-elements.
    ...unknown(STYLE_WORDS, all(selectors, /@[a-z-]+|(?<=\()[a-z-]+(?=:)|::?[a-z-]+/gi)),
    ...matching(css, { nesting: /&|^\s*[^@\s][^{}]*{[^{}]*{/m, "range in a query": /@[^{]*[<>=]/ }),
  ];
}

function scriptFaults(source) {
  const script = uncommented(source);
  const names = all(script, /(?<=[^.]\.)\w+|\b[A-Z]\w+|(?<!#)\b\w+(?=\()|\bon\w+(?=:)/g);
  return [
    ...unknown(
      SCRIPT_NAMES,
      names.filter((name) => BROWSER_NAMES.has(name)),
    ),
    ...unknown(STYLE_WORDS, all(script, /\b[a-z]+-[a-z-]+\(/g)),
    ...matching(script, {
      "static block": /\bstatic {/,
      lookbehind: /\(\?<[=!]/,
      "import attributes": /\bwith {/,
      // Before Safari 16, they can hide the variables around the class (WebKit's bug 236843).
      "brackets in a class field": /^ {2}(?:static )?#?\w+ = (?!.*=>)(?:.*[^\w\n])?\(/m,
    }),
  ];
}

// The check must go on catching these.
const TOO_NEW = new Map([
  [
    styleFaults,
    [
      "a { color: color-mix(in srgb, red, blue); }",
      "a { gap: 5cqw; }",
      "a { container-type: inline-size; }",
      "a { overflow: clip; }",
      "@container (min-width: 1px) { a { gap: 0; } }",
      "@media (300px < width) { a { gap: 0; } }",
      "a:user-valid { gap: 0; }",
      "a { b { gap: 0; } }",
    ],
  ],
  [
    scriptFaults,
    [
      "node.checkVisibility();",
      "root.adoptedStyleSheets = [];",
      "requestIdleCallback(draw);",
      "new OffscreenCanvas(1, 1);",
      'element("a", { onscrollend: draw });',
      'const style = "color:light-dark(red, blue)";',
      "/(?<=a)b/.test(name);",
      "class A {\n  static {}\n}",
      "class A {\n  #half = (WHOLE) / 2;\n}",
    ],
  ],
]);

const faults = [...TOO_NEW].flatMap(([check, samples]) =>
  samples.filter((sample) => !check(sample).length).map((sample) => `The check lets through: ${sample}`),
);
for (const name of readdirSync(FOLDER).filter((name) => /\.(css|js)$/.test(name))) {
  const path = `${FOLDER}/${name}`;
  const found = (path.endsWith(".css") ? styleFaults : scriptFaults)(read(path));
  if (found.length) faults.push(`${path}: not known to work in Safari 15.4: ${found.join(" ")}`);
}
if (faults.length) {
  console.error([...faults, "See tools/safari/known.txt."].join("\n"));
  process.exitCode = 1;
}
