import { html } from "../lib/dom.js";

export const element = html`<div class="card" data-empty="Nothing to show."></div>`();

export function update() {}
