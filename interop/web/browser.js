// Headless Chromium, from CHROMIUM or the PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { chromium } from "playwright-core";
import { eventually } from "../lib/product.js";

export const LAPTOP = { viewport: { width: 1200, height: 800 } };
export const PHONE = { viewport: { width: 375, height: 740 }, isMobile: true, hasTouch: true };

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
}

/** Opens a page. Its `faults` gather script errors, breaches of its policy and foreign requests. */
export async function open(browser, url, options = LAPTOP) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const page = Object.assign(await context.newPage(), { faults: [] });
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60) * 1000);
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
  page.on("request", (request) => new URL(request.url()).origin === new URL(url).origin || page.faults.push(request.url()));
  await page.goto(url);
  return page;
}

export async function picture(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
}

/** The address of a server's page, from its log. */
export const pageOf = (server) => eventually(() => server.stderr.match(/status page is at (\S+)\n/)?.[1]);

/** Opens a view by its name in the navigation. */
export const tab = (page, name) => page.getByRole("navigation").getByRole("link", { name }).click();

export const see = (within, text) => within.getByText(text).filter({ visible: true }).first().waitFor();

export const press = (within, name) => within.getByRole("button", { name, exact: true }).click();

/** Fills in the login form, after opening it if it is not open. */
export async function logIn(page, name, password) {
  const form = page.getByRole("dialog", { name: "Log in" });
  await form.or(page.locator("header").getByRole("button", { name: "Log in" })).first().waitFor();
  if (!(await form.isVisible())) await press(page.locator("header"), "Log in");
  await form.getByLabel("Name").fill(name);
  await form.getByLabel("Password").fill(password);
  await press(form, "Log in");
  await form.waitFor({ state: "detached" });
}

/** Nothing makes the page wider than its window. */
export async function assertFits(page) {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width);
}

/** The row of a tag in the Tags view. */
export const rowOf = (page, path) => page.locator("#tree li", { has: page.getByLabel(`Watch ${path}`, { exact: true }) });

/** Takes the faults of a page, without the browser's own notes of requests that were refused or cut. */
export const faultsOf = (page) => page.faults.splice(0).filter((fault) => !fault.startsWith("Failed to load resource"));
