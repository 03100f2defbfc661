// Loads the pages and drives the editor in Chromium. The argument is the steiner binary.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const work = mkdtempSync(join(tmpdir(), "steiner-"));
const steiner = (/** @type {string[]} */ ...args) => execFileSync(process.argv[2], args, { cwd: work, encoding: "utf8" });
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage();
/** @type {string[]} */
const complaints = [];
page.on("pageerror", (error) => complaints.push(error.message));
page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));

/** @param {string} name */
async function checkFit(name) {
  for (const width of [390, 1200]) {
    await page.setViewportSize({ width, height: 800 });
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
    assert.equal(overflow, 0, `${name} scrolls sideways at ${width} px`);
  }
}

/** @param {string} file */
async function checkPage(file) {
  await page.goto(pathToFileURL(join(work, file)).href);
  assert.ok(await page.evaluate(async () => (await document.fonts.load('1em "Steiner Math"')).length > 0), `${file} lacks its font`);
  await checkFit(file);
}

async function checkPages() {
  for (const name of steiner("list").trim().split("\n").map((line) => line.split("(")[0])) {
    steiner("derive", name, "--find", "all", "-o", `${name}.html`);
    await checkPage(`${name}.html`);
  }
  steiner("derive", "t_section", "-o", "working.md");
  steiner("check", "working.md", "--shape", "t_section", "-o", "report.html");
  await checkPage("report.html");
  steiner("build", "-o", "book");
  for (const file of readdirSync(join(work, "book")).filter((name) => name.endsWith(".html"))) await checkPage(join("book", file));
}

/** @param {string} address */
async function checkEditor(address) {
  const result = (/** @type {string} */ text) => page.locator("#page .boxed", { hasText: new RegExp(`^${text}$`) }).waitFor();
  const shape = "dims p, q\nadd rectangle(p, q)\nfind Ixx";
  await page.goto(`${address}editor`);
  await result("bh336");
  await page.getByLabel("Shape", { exact: true }).fill(shape);
  await result("pq312");

  await page.getByLabel("Shape", { exact: true }).fill(shape.replace("q)", "w)"));
  await page.locator("#problems", { hasText: "editor.shape:2:18: error: unknown symbol" }).waitFor();
  assert.equal(await page.locator("#lines .bad").textContent(), "2");
  await result("pq312");

  await page.getByLabel("Shape", { exact: true }).fill(shape);
  await page.getByLabel("Your working").fill("A = p q\nIxx = p q^3/3\n= q^3 p/3");
  assert.equal(await page.locator("#marks .wrong .line").textContent(), "2");

  await page.getByLabel("p", { exact: true }).fill("3");
  await page.keyboard.press("Tab");
  await page.keyboard.type("2");
  await result("2");
  await page.reload();
  await result("2");
  assert.equal(await page.getByLabel("Shape", { exact: true }).inputValue(), shape);
  await checkFit("the editor");

  for (const [button, start] of [["Download LaTeX", "\\documentclass"], ["Download HTML", "<!DOCTYPE"]]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: button }).click()]);
    assert.ok(readFileSync(await download.path(), "utf8").startsWith(start));
  }
  await page.getByLabel("Start from").selectOption("circle");
  await result("πd24");
  await page.getByRole("button", { name: "Bring back" }).click();
  await result("pq312");
}

/** @param {string} address */
async function checkReloading(address) {
  await page.goto(`${address}plate.html`);
  writeFileSync(join(work, "shapes/plate.shape"), 'title "Saved again"\nadd circle(2)');
  await page.getByRole("heading", { name: "Saved again" }).waitFor();
}

mkdirSync(join(work, "shapes"));
writeFileSync(join(work, "shapes/plate.shape"), "add circle(1)");
const server = spawn(process.argv[2], ["serve", "shapes", "--port", "0"], { cwd: work });
try {
  let greeting = "";
  while (!greeting.includes("\n")) greeting += (await once(server.stderr, "data"))[0];
  const address = greeting.match(/http:\S+\//)?.[0] ?? "";
  await checkPages();
  await checkEditor(address);
  await checkReloading(address);
  assert.deepEqual(complaints, []);
  console.log("the pages fit, and the editor works");
} finally {
  server.kill();
  await browser.close();
  rmSync(work, { recursive: true });
}
