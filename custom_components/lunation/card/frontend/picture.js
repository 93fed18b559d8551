import { element } from "./dom.js";

/** The large Moon. One element serves every redraw, so that it never flickers. */
export class Picture {
  #image = element("img", { class: "moon", alt: "", error: () => this.#forget() });
  #version = "";

  #forget() {
    this.#version = "";
    this.#image.removeAttribute("src");
  }

  /** @param {View} view */
  draw({ entities, picked, day }) {
    const live = picked ? undefined : entities.moon;
    const source = live?.attributes.entity_picture ?? day?.picture;
    // The entity's address changes every few minutes with its token, but its picture only with its state.
    const version = live?.attributes.entity_picture ? live.entity_id + live.state : source;
    if (source && version && version !== this.#version) {
      this.#version = version;
      this.#image.setAttribute("src", source);
    }
    return this.#image;
  }
}
