// Helm without a cluster, by helm/HelmTool.java.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { root, scratch } from "../lib/product.js";

const LIST_JARS = "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath";

export const chart = path.join(root, "deploy/helm/pcdbridge");
export const example = path.join(root, "deploy/helm/site.yaml");

export function startHelm() {
  const [source, directory] = [path.join(root, "interop/deployment/helm"), scratch()];
  const jars = path.join(directory, "jars");
  execFileSync("mvn", ["-B", "-q", "-f", path.join(source, "pom.xml"), LIST_JARS, `-Dmdep.outputFile=${jars}`]);
  const tool = spawn(
    "java",
    ["-XX:TieredStopAtLevel=1", `-Djava.io.tmpdir=${directory}`, "-cp", readFileSync(jars, "utf8").trim(), path.join(source, "HelmTool.java")],
    // With a home of its own, it finds none of the user's clusters.
    { stdio: ["pipe", "pipe", "inherit"], env: { PATH: process.env.PATH, HOME: directory, LC_ALL: "C.UTF-8" } },
  );
  const answers = createInterface({ input: tool.stdout })[Symbol.asyncIterator]();
  let files = 0;

  async function ask(request) {
    tool.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error("HelmTool has ended");
    const { result, error } = JSON.parse(value);
    if (error) throw new Error(error);
    return result;
  }

  /** JSON is YAML, if its control characters are escaped. */
  function valuesFile(values) {
    const file = path.join(directory, `values-${++files}.yaml`);
    const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    writeFileSync(file, JSON.stringify(values).replace(/[\u007f-\u009f\u2028\u2029\ufeff]/g, escaped));
    return file;
  }

  return {
    parse: (file) => ask({ command: "parse", path: file }),
    lint: (directory) => ask({ command: "lint", path: directory }),
    /** Gives the objects. Each of `values` is a file or an object, and a later one wins. */
    render(values, { release = "plant", namespace = "ot" } = {}) {
      const valuesFiles = values.map((each) => (typeof each === "string" ? each : valuesFile(each)));
      return ask({ command: "render", path: chart, release, namespace, valuesFiles });
    },
    stop: () => tool.stdin.end(),
  };
}
