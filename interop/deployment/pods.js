// What Kubernetes would make of rendered objects, by its documentation: pods, their files and
// variables, and which of them may run at the same time.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import path from "node:path";
import { scratch } from "../lib/product.js";

const mounts = scratch();

export const ofKind = (objects, kind) => objects.filter((each) => each.kind === kind);

export function podsOf(objects) {
  return ofKind(objects, "StatefulSet").flatMap(({ metadata, spec: { replicas, template } }) =>
    Array.from({ length: replicas }, (_, index) => {
      const name = `${metadata.name}-${index}`;
      const labels = { ...template.metadata.labels, "statefulset.kubernetes.io/pod-name": name };
      return { name, labels, spec: template.spec, container: template.spec.containers[0] };
    }),
  );
}

export function selects({ matchLabels = {}, matchExpressions = [] }, { labels }) {
  const holds = ({ key, operator, values }) => ({ Exists: () => key in labels, NotIn: () => !values.includes(labels[key]) })[operator]();
  return Object.entries(matchLabels).every(([key, value]) => labels[key] === value) && matchExpressions.every(holds);
}

/** Whether the scheduler would let both exist, on one node or on two. It heeds the terms of each. */
export function mayRunTogether(one, other, { sameNode = false } = {}) {
  const shared = ["kubernetes.io/os", ...(sameNode ? ["kubernetes.io/hostname"] : [])];
  const repels = (pod, neighbour) =>
    pod.spec.affinity.podAntiAffinity.requiredDuringSchedulingIgnoredDuringExecution.some(
      (term) => shared.includes(term.topologyKey) && selects(term.labelSelector, neighbour),
    );
  return !repels(one, other) && !repels(other, one);
}

/** Writes a pod's configuration volume. `outside` has the user's secrets and ConfigMaps by name. */
export function mount(pod, objects, outside) {
  const maps = { ...outside, ...Object.fromEntries(ofKind(objects, "ConfigMap").map((map) => [map.metadata.name, map.data])) };
  const value = ({ name, key }) => maps[name]?.[key] ?? assert.fail(`${pod.name} needs ${key} of ${name}`);

  const directory = mkdtempSync(path.join(mounts, "pod-"));
  const { name: volume, mountPath } = pod.container.volumeMounts.find((each) => each.readOnly);
  for (const source of pod.spec.volumes.find((each) => each.name === volume).projected.sources) {
    const { name, items = Object.keys(maps[name]).map((key) => ({ key, path: key })) } = source.configMap ?? source.secret;
    for (const item of items) {
      const file = path.join(directory, item.path);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, value({ name, key: item.key }), { flag: "wx" });
    }
  }

  const variables = Object.assign({}, ...(pod.container.envFrom ?? []).map((each) => maps[each.secretRef.name]));
  const expand = (text) => text.replace(/\$\$|\$\((\w+)\)/g, (all, name) => (name ? (variables[name] ?? all) : "$"));
  for (const { name, value: text, valueFrom } of pod.container.env) {
    variables[name] = !valueFrom ? expand(text) : valueFrom.fieldRef ? pod.name : value(valueFrom.secretKeyRef);
  }
  return { directory, variables, file: expand(pod.container.args[1]).replace(mountPath, directory) };
}
