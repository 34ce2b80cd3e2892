// What each file of a release holds, and that its manual is true of it.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { root } from "../lib/product.js";
import { sh } from "./demo.js";
import { dist, files, unpack, version } from "./release.js";

const homes = Object.fromEntries(["tar", "zip", "linux", "deb"].map((kind) => [kind, unpack(files[kind])]));
const read = (...parts) => readFileSync(path.join(...parts), "utf8");
const listing = (home) => readdirSync(home, { recursive: true }).sort();
const libraries = readdirSync(path.join(homes.zip, "lib"));

const CODE_BLOCK = /^ *```[^]*?^ *```|^(?: {4}.*\n)+/gm;
const NEEDS_SOURCE = /(?:^|[\s`])(?:mvn|npm ci|git (?:clone|worktree|status)|\.ci\/run|bench\/run|release\/record)\b/;

/** The anchors that GitHub makes of a page's headings. */
function anchors(page) {
  const headings = read(page).replace(/^```[^]*?^```/gm, "").match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((title) => title.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

function faultsOf(home, page) {
  const text = read(home, page);
  const faults = text.split("\n").filter((line) => NEEDS_SOURCE.test(line) || /^<!-- (source only|end)/.test(line));
  faults.push(...(text.match(CODE_BLOCK) ?? []).filter((block) => /\binterop\//.test(block)));
  const prose = text.replace(CODE_BLOCK, "").replace(/`[^`\n]*`/g, "code");
  for (const [link, file, anchor] of prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = file ? path.join(home, path.dirname(page), file) : path.join(home, page);
    if (!target.startsWith(home) || !existsSync(target) || (anchor && !anchors(target).includes(anchor))) {
      faults.push(`the link ${link.slice(1)} leads nowhere`);
    }
  }
  return faults.map((fault) => `${page}: ${fault.slice(0, 160)}`);
}

for (const [kind, home] of Object.entries(homes)) {
  describe(path.basename(files[kind]), () => {
    test("has a manual whose links resolve, and that needs no source code", () => {
      const pages = listing(home).filter((file) => file.endsWith(".md") && !file.startsWith("runtime/"));

      assert.ok(pages.includes("README.md") && pages.includes("docs/security.md"));
      assert.deepEqual(pages.flatMap((page) => faultsOf(home, page)), []);
    });

    test("has the Java and the Windows files that its README speaks of, and no others", () => {
      const readme = read(home, "README.md").split("\n## ")[0];

      assert.equal(existsSync(`${home}/runtime`), readme.includes("its own Java"));
      assert.equal(existsSync(`${home}/windows`), readme.includes("Windows"));
      assert.equal(existsSync(`${home}/pcdbridge.cmd`), readme.includes("Windows"));
    });

    test("can be read by everyone, changed only by its owner, and has no key", () => {
      const odd = (file) => (statSync(path.join(home, file)).mode & 0o026) !== 0o004 || /key\.pem$/.test(file);

      assert.deepEqual(listing(home).filter(odd), []);
    });
  });
}

test("the zip has the files of the tar.gz, and its scripts for Windows end their lines as Windows does", () => {
  assert.deepEqual(listing(homes.zip), listing(homes.tar));
  for (const script of ["pcdbridge.cmd", "windows/service.cmd"]) {
    assert.doesNotMatch(read(homes.zip, script), /[^\r]\n/);
  }
  assert.match(read(homes.zip, "windows/prunsrv.exe"), /^MZ/);
});

test("each has the Helm chart and the Compose file, whole", () => {
  for (const home of Object.values(homes)) {
    assert.deepEqual(listing(path.join(home, "deploy")), listing(path.join(root, "deploy")));
  }
});

test("the launchers and the Windows service give Java the same options", () => {
  const options = (script) => read(homes.zip, script).match(/-XX:[\w+=-]+|-Dsun\.[\w.=]+/g).sort();

  assert.deepEqual(options("pcdbridge.cmd"), options("pcdbridge"));
  assert.deepEqual(options("windows/service.cmd").filter((each) => !each.includes("MaxRAM")), options("pcdbridge"));
});

test("each library's licence is named", () => {
  const licences = read(homes.zip, "licenses/THIRD-PARTY.txt").split("\n");
  for (const jar of libraries.filter((each) => !each.startsWith("pcdbridge-"))) {
    const line = licences.find((each) => each.replaceAll(":", "-").includes(jar.replace(/\.jar$/, " ")));
    assert.ok(line, `${jar} is not listed`);
    if (!/^\s*\([^)]*(Apache|EPL|Eclipse Public)/.test(line)) {
      const place = jar.startsWith("protobuf-java-") ? "google/protobuf/any.proto" : "META-INF/*LICENSE*";
      assert.match(sh("unzip", ["-p", `${homes.zip}/lib/${jar}`, place]), /Copyright/i, `no text for ${line}`);
    }
  }
  assert.match(read(homes.linux, "runtime/legal/java.base/LICENSE"), /"CLASSPATH" EXCEPTION/);
  assert.match(read(homes.linux, "runtime/legal/README.md"), /JAVA_RUNTIME_VERSION="\d+/);
});

test("the bill of materials has exactly the jars that are shipped, each with its checksum", () => {
  const bom = JSON.parse(read(files.bom));
  const listed = bom.components.filter((each) => each.name !== "commons-daemon");
  const sums = listed.map((each) => each.hashes.find((hash) => hash.alg === "SHA-256").content);
  const jars = ["pcdbridge.jar", ...libraries.map((jar) => `lib/${jar}`)].map((jar) => path.join(homes.zip, jar));

  assert.deepEqual([bom.bomFormat, bom.metadata.component.name, bom.metadata.component.version], ["CycloneDX", "pcdbridge", version]);
  assert.equal(listed.length, bom.components.length - 1);
  assert.deepEqual(sums.sort(), sh("sha256sum", jars).match(/^\w+/gm).sort());
});

test("the checksums cover every file, and are right", () => {
  const checked = sh("env", ["-C", dist, "LC_ALL=C", "sha256sum", "--check", "SHA256SUMS"]).match(/^.*(?=: OK$)/gm);

  assert.deepEqual([...checked, "SHA256SUMS"].sort(), readdirSync(dist).sort());
});

test("the trimmed Java has every module that the jars name, but for two that we never reach", () => {
  const jars = ["pcdbridge.jar", ...libraries.map((jar) => `lib/${jar}`)].map((jar) => path.join(homes.linux, jar));
  const named = new Set(sh("jdeps", ["--multi-release", "17", "--ignore-missing-deps", "-s", ...jars]).match(/(?<=-> )(java|jdk)\.\S+/g));
  const present = sh(`${homes.linux}/runtime/bin/java`, ["--list-modules"]).match(/^[^@\n]+/gm);

  // Annotations for compilers; JavaBeans and geometry in Typesafe Config, Apache Commons and the PostgreSQL driver.
  assert.deepEqual([...named].filter((module) => !present.includes(module)).sort(), ["java.compiler", "java.desktop"]);
});

test("the archive's Dockerfile declares what the repository's does", () => {
  const declarations = (home) => read(home, "Dockerfile").match(/^(ARG RUNTIME|ENV|USER|WORKDIR \/var|VOLUME|EXPOSE|HEALTH|ENTRY|CMD).*/gm);

  assert.deepEqual(declarations(homes.tar), declarations(root));
});

test("ShellCheck finds nothing in the scripts that users run", () => {
  const scripts = ["pcdbridge", "conf/container/entrypoint", ...["postinst", "prerm", "postrm"].map((each) => `release/debian/control/${each}`)];

  sh("shellcheck", scripts.map((script) => path.join(root, script)));
});
