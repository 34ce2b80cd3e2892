// A node-opcua client, with short words for what tests do. A node is its text in namespace 2.
import path from "node:path";
import opcua from "node-opcua";
import { eventually, scratch } from "./product.js";

const { AttributeIds, OPCUACertificateManager, OPCUAClient, TimestampsToReturn, UserTokenType } =
  opcua;

// One key for all clients of a process, since making one takes seconds.
const pki = path.join(scratch(), "pki");

export const nodeId = (text) => `ns=2;s=${text}`;

/** Connects, anonymously unless a user or an `identity` is given. Other options go to `OPCUAClient.create`. */
export async function connect(url, { userName, password, identity, ...options } = {}) {
  const certificates = new OPCUACertificateManager({
    rootFolder: pki,
    automaticallyAcceptUnknownCertificate: true,
  });
  const client = OPCUAClient.create({
    clientCertificateManager: certificates,
    connectionStrategy: { maxRetry: 0 },
    ...options,
  });
  let session;
  let subscription;
  async function close() {
    await session?.close();
    await client.disconnect();
    await certificates.dispose();
  }
  try {
    await client.connect(url);
    session = await client.createSession(
      userName ? { type: UserTokenType.UserName, userName, password } : identity,
    );
  } catch (error) {
    await close();
    throw error;
  }

  return {
    client,
    session,
    close,

    /** Asks the device, and gives the answer as `shown`. */
    async read(node) {
      return shown(await session.read({ nodeId: nodeId(node), attributeId: AttributeIds.Value }, 0));
    },

    /** Takes a type such as "Int32", and gives the name of the status. */
    async write(node, dataType, value) {
      const status = await session.write({
        nodeId: nodeId(node),
        attributeId: AttributeIds.Value,
        value: { value: { dataType, value } },
      });
      return status.name;
    },

    /**
     * Subscribes. `values` has every notification, `seen` has them as `shown`, and `until` waits
     * for the latest.
     */
    async monitor(node, parameters = {}) {
      subscription ??= session.createSubscription2({
        requestedPublishingInterval: 50,
        publishingEnabled: true,
      });
      const values = [];
      const seen = [];
      const item = opcua.ClientMonitoredItem.create(
        await subscription,
        { nodeId: nodeId(node), attributeId: AttributeIds.Value },
        { samplingInterval: 0, queueSize: 100, ...parameters },
        TimestampsToReturn.Both,
      );
      item.on("changed", (value) => {
        values.push(value);
        seen.push(shown(value));
      });
      await new Promise((created, refused) => {
        item.on("initialized", created).on("err", (cause) => refused(new Error(cause)));
      });
      const until = (value) => eventually(() => seen.at(-1) === value, `${node} = ${value}`);
      return { item, values, seen, until };
    },
  };
}

/** The value if it is good, otherwise the name of the status, such as "BadNotWritable". */
export function shown({ statusCode, value }) {
  return statusCode.isGoodish() ? value.value : statusCode.name;
}
