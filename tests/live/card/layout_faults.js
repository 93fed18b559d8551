// Takes an element of ours through many widths, with every phase's name, and lists what is wrong with its text.
async (host) => {
  // With each width at which the layout changes, as in styles.js, since it is tightest there.
  const WIDTHS_PX = [150, 160, 175, 189, 190, 192, 220, 259, 260, 299, 300, 302, 320, 360, 402, 461, 462, 600, 1000];
  const { hass } = document.querySelector("home-assistant");
  const phaseIds = Object.values(hass.entities)
    .filter((entry) => entry.platform === "lunation" && entry.translation_key === "phase")
    .map((entry) => entry.entity_id);
  const compact = host.config.layout === "compact";
  const faults = new Set();

  function check(widthPx) {
    const note = (fault, words) => faults.add(`${host.localName} at ${widthPx} px: ${fault}: ${words}`);
    const frame = host.getBoundingClientRect();
    const boxes = [...host.shadowRoot.querySelectorAll(".orb, ha-icon")].map((node) => ({
      name: node.localName,
      box: node.getBoundingClientRect(),
    }));
    const outside = (box, limit) =>
      Math.max(limit.left - box.left, box.right - limit.right, limit.top - box.top, box.bottom - limit.bottom) > 1;
    const walker = document.createTreeWalker(host.shadowRoot.lastChild, NodeFilter.SHOW_TEXT);
    const range = new Range();
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      for (const { 0: word, index } of node.data.matchAll(/[^\s-]+/g)) {
        range.setStart(node, index);
        range.setEnd(node, index + word.length);
        const pieces = [...range.getClientRects()];
        if (pieces.some(({ top }) => Math.abs(top - pieces[0].top) > 5)) note("broken", word);
        for (const box of pieces) {
          if (outside(box, frame)) note("cut", word);
          for (let parent = node.parentElement; parent; parent = parent.parentElement) {
            const clips = getComputedStyle(parent).overflow !== "visible";
            if (clips && outside(box, parent.getBoundingClientRect())) note("cut", word);
          }
          for (const { name, box: other } of boxes) {
            const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
            const down = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
            // A line's box is taller than its letters.
            if (across > 1 && down > 3) note("overlap", `${word} and ${name}`);
          }
          boxes.push({ name: word, box });
        }
      }
    }
    if (boxes.filter(({ name }) => /\d/.test(name)).length === 0) note("empty", "no figures");
  }

  const longest = (a, b) => b.length - a.length;
  const phases = hass.states[phaseIds[0]].attributes.options;
  const name = (phase) => hass.formatEntityState(hass.states[phaseIds[0]], phase);
  const byLength = phases.toSorted((a, b) => longest(name(a), name(b)));
  for (const widthPx of WIDTHS_PX) {
    // A compact card gets one row of a section's grid.
    host.style.cssText = `width:${widthPx}px;height:${compact ? "56px" : "auto"}`;
    host.draw();
    for (const state of compact ? phases : byLength.slice(0, 2)) {
      const states = Object.fromEntries(phaseIds.map((id) => [id, { ...hass.states[id], state }]));
      host.hass = { ...hass, states: { ...hass.states, ...states } };
      check(widthPx);
    }
  }
  host.style.cssText = "";
  host.hass = hass;
  return [...faults].slice(0, 12);
};
